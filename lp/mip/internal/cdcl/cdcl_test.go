package cdcl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip/internal/brute"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const ample = 1_000_000_000

// assignment returns the lower bounds of the columns.
func assignment(s *Solver) []float64 {
	x := make([]float64, s.p.NumCols())
	for j := range s.p.NumCols() {
		x[j], _ = s.Bounds(j)
	}
	return x
}

// checkClauses holds every clause and root bound against the known solutions.
func checkClauses(t *testing.T, s *Solver, known [][]float64, seed uint64) {
	t.Helper()
	for _, x := range known {
		at := func(slot int32) float64 { return x[slot>>1] * float64(1-2*(slot&1)) }
		for slot, bound := range s.root {
			require.GreaterOrEqual(t, at(int32(slot)), bound-1e-5, "seed %d", seed)
		}
		for c := range s.list {
			holds := false
			for _, l := range s.literals(int32(c)) {
				holds = holds || at(l.slot) >= float64(l.value)
			}
			if !holds {
				t.Fatalf("seed %d: the clause %v removes %v", seed, s.literals(int32(c)), x)
			}
		}
	}
}

func TestKeepsEveryOptimumOfMixedModels(t *testing.T) {
	for seed := range uint64(1500) {
		model := brute.Generate(seed)
		status, x := brute.Optimum(model)
		if status != lp.Optimal {
			continue
		}
		p := brute.Problem(model)
		s := New(t.Context(), p)
		s.LimitObjective(p.Objective(x) + 1e-5)
		require.Equal(t, Assigned, s.Search(t.Context(), ample), "seed %d", seed)
		checkClauses(t, s, [][]float64{x}, seed)
	}
}

// planted returns tight rows of all kinds around a point, which it returns too. The
// first integers columns are whole.
func planted(random *rand.Rand, n, integers, rows int) (*problem.Problem, []float64) {
	model, x := &lp.Model{}, make([]float64, n)
	for j := range n {
		lower, width := -random.IntN(2), 1+random.IntN(2)*random.IntN(6)
		model.AddColumn(lp.Column{Cost: float64(random.IntN(9) - 4), Lower: float64(lower), Upper: float64(lower + width), Integer: j < integers})
		x[j] = float64(lower + random.IntN(width+1))
	}
	for range rows {
		var entries []lp.Entry
		activity, size, unit := 0.0, 1+random.IntN(2)*random.IntN(7), [...]float64{1, 0.1}[random.IntN(2)]
		for _, j := range random.Perm(n)[:3+random.IntN(4+n/25)] {
			a := unit * float64((1+random.IntN(size))*(2*random.IntN(2)-1))
			entries, activity = append(entries, lp.Entry{Index: j, Value: a}), activity+a*x[j]
		}
		row := lp.AtMost(activity + unit*float64(random.IntN(size+1)))
		if random.IntN(4) > 0 {
			row.Lower = activity - unit*float64(random.IntN(size+1))
		}
		model.AddRow(row, entries...)
	}
	return brute.Problem(model), x
}

// minimize lowers the limit until nothing is left, and returns the last objective.
func minimize(t *testing.T, s *Solver) float64 {
	t.Helper()
	best := math.Inf(1)
	for s.Search(t.Context(), ample) == Assigned {
		x := assignment(s)
		require.True(t, s.p.Feasible(x))
		best = s.p.Objective(x)
		s.LimitObjective(best - 0.5)
	}
	require.Equal(t, Exhausted, s.Search(t.Context(), ample))
	return best
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		p, _ := planted(rand.New(rand.NewPCG(seed, 1)), 8, 8, 4)
		_, x := brute.Optimum(brute.Model(p))
		require.InDelta(t, p.Objective(x), minimize(t, New(t.Context(), p)), 1e-9, "seed %d", seed)
	}
}

func TestNoClauseRemovesAPlantedSolution(t *testing.T) {
	conflicts, forgotten := int64(0), 0
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 2))
		p, x := planted(random, 200, 200-int(seed%2)*20, 100+5*int(seed))
		s := New(t.Context(), p)
		s.capacity = 50 - firstCapacity
		s.LimitObjective(p.Objective(x) + 0.5)
		for range 10 {
			require.NotEqual(t, Exhausted, s.Search(t.Context(), 500_000), "seed %d", seed)
			elsewhere := slices.Clone(x)
			random.Shuffle(len(x), func(a, b int) { elsewhere[a], elsewhere[b] = elsewhere[b], elsewhere[a] })
			s.Suggest(elsewhere)
		}
		checkClauses(t, s, [][]float64{x}, seed)
		if conflicts += s.Conflicts; s.capacity > 50-firstCapacity {
			forgotten++
		}
	}
	require.Greater(t, conflicts, int64(5000), "too few conflicts to tell")
	require.Positive(t, forgotten)
}

func TestRejectionVisitsEverySolutionAndProvesNothing(t *testing.T) {
	for seed := range uint64(40) {
		p, _ := planted(rand.New(rand.NewPCG(seed, 3)), 6, 6, 3)
		all, _ := brute.Solutions(brute.Model(p))
		s, count := New(t.Context(), p), 0
		for ; s.Search(t.Context(), ample) == Assigned; count++ {
			s.Reject()
		}
		require.Len(t, all, count, "seed %d", seed)
		require.Equal(t, Abandoned, s.Search(t.Context(), ample))
	}
}
