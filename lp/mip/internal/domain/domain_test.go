package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/mip/internal/brute"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

func satisfies(x []float64, changes []Change) bool {
	return !slices.ContainsFunc(changes, func(c Change) bool {
		return c.Upper && x[c.Col] > c.Value+1e-7 || !c.Upper && x[c.Col] < c.Value-1e-7
	})
}

func (d *Domain) contains(x []float64) bool {
	for j, v := range x {
		if v < d.Lower[j]-1e-6 || v > d.Upper[j]+1e-6 {
			return false
		}
	}
	return !d.Failed()
}

// A random walk through the tree, with learning and a falling objective limit,
// never loses a solution that follows its branchings.
func TestPropagationAndNogoodsKeepAllSolutions(t *testing.T) {
	conflicts, deductions := 0, int64(0)
	for seed := range uint64(1200) {
		model, random := brute.Generate(seed), rand.New(rand.NewPCG(seed, 3))
		p := brute.Problem(model)
		solutions, _ := brute.Solutions(model)
		d := New(p)
		if seed%4 < 2 {
			d.Capacity = 2
		}
		if len(solutions) > 0 && seed%3 > 0 {
			limit := p.Objective(solutions[random.IntN(len(solutions))])
			d.LimitObjective(p.Cost, limit-p.Offset)
			solutions = slices.DeleteFunc(solutions, func(x []float64) bool { return p.Objective(x) > limit })
		}
		var path []Change
		for step := 0; step < 100 && (d.Propagate() || d.Level() > 0); step++ {
			for _, x := range solutions {
				if satisfies(x, path) && !d.contains(x) {
					t.Fatalf("seed %d: %v is lost under %v", seed, x, path)
				}
			}
			if conflict, ok := d.Learn(); ok {
				conflicts++
				require.False(t, slices.ContainsFunc(solutions, func(x []float64) bool { return satisfies(x, conflict) }), "seed %d: %v", seed, conflict)
			}
			if j := random.Int32N(p.NumCols()); d.Failed() || step%12 == 11 {
				path = path[:random.IntN(max(1, len(path)))]
				d.Backtrack(len(path))
			} else if p.Kind[j] == problem.Integer && !d.Fixed(j) {
				path = append(path, [2]Change{AtMost(j, d.Upper[j]-1), AtLeast(j, d.Lower[j]+1)}[random.IntN(2)])
				d.Branch(path[len(path)-1])
			}
		}
		d.Backtrack(0)
		require.True(t, len(solutions) == 0 || d.contains(solutions[0]), "seed %d", seed)
		require.Equal(t, d.GlobalLower, d.Lower)
		require.Equal(t, d.GlobalUpper, d.Upper)
		deductions += d.Deductions
	}
	require.Greater(t, conflicts, 500)
	require.Greater(t, deductions, int64(100))
}

func TestLearnFromKeepsOnlyTheBoundsThatMatter(t *testing.T) {
	p := &problem.Problem{
		Cost: make([]float64, 3), Lower: make([]float64, 3), Upper: []float64{1, 1, 1},
		Kind: slices.Repeat([]problem.Kind{problem.Integer}, 3),
	}
	d := New(p)
	for j := range int32(3) {
		require.True(t, d.Branch(AtLeast(j, 1)))
	}
	conflict, ok := d.LearnFrom([]int32{0, 1, 2}, []float64{5, 1, 5}, 8)
	require.True(t, ok)
	require.Equal(t, []Change{AtLeast(2, 1), AtLeast(0, 1)}, conflict)

	d.Backtrack(0)
	require.True(t, d.Branch(AtLeast(2, 1)))
	require.Equal(t, []float64{0, 1, 1}, d.Upper)
	_, ok = d.LearnFrom([]int32{2}, []float64{1}, 1)
	require.False(t, ok, "the inequality holds")
}
