package simplex_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/internal/lptest"
	"github.com/gomory/gomory/lp/internal/simplex"
)

// forEachOptimum calls test with solvers at the optimum of seeded programs.
func forEachOptimum(t *testing.T, test func(rng *rand.Rand, s *simplex.Solver)) {
	t.Helper()
	solved := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 4))
		m := 1 + rng.IntN(40)
		if s := simplex.New(lptest.Random(rng, m, 2*m, 6)); s.Solve(t.Context(), simplex.Limits{}) == simplex.Optimal {
			test(rng, s)
			solved++
		}
	}
	require.Greater(t, solved, 100)
}

func TestProbesBoundTheChildAndRestoreUndoesThem(t *testing.T) {
	var snapshot simplex.Snapshot
	forEachOptimum(t, func(rng *rand.Rand, s *simplex.Solver) {
		objective, values := s.Objective(), slices.Clone(s.Values())
		s.Save(&snapshot)
		for range 8 {
			for range 3 {
				j := rng.IntN(s.NumCols())
				lower, _ := s.ColumnBounds(j)
				s.SetColumnBounds(j, lower, max(lower, math.Ceil(values[j]-1)))
			}
			child := simplex.New(s.Problem())
			child.Solve(t.Context(), simplex.Limits{})
			limits := simplex.Limits{Iterations: rng.Int64N(6), Probe: rng.IntN(3) > 0, Cutoff: objective + 3, HasCutoff: true}
			status := s.Solve(t.Context(), limits)
			require.LessOrEqual(t, s.Bound(), child.Bound()+1e-6)
			if status == simplex.Optimal {
				require.InDelta(t, child.Objective(), s.Estimate(), 1e-3)
			}

			s.Restore(&snapshot)
			require.Equal(t, values, s.Values())
			before := s.Iterations()
			require.Equal(t, simplex.Optimal, s.Solve(t.Context(), simplex.Limits{}))
			require.Equal(t, before, s.Iterations())
			require.InDelta(t, objective, s.Objective(), 1e-6)
		}
	})
}

func TestInverseRowGivesATableauRow(t *testing.T) {
	forEachOptimum(t, func(rng *rand.Rand, s *simplex.Solver) {
		p, position := s.Problem(), rng.IntN(s.NumRows())
		index, value := s.InverseRow(position)
		u, row := make([]float64, s.NumRows()), make([]float64, s.NumCols()+s.NumRows())
		for at, i := range index {
			u[i], row[s.NumCols()+int(i)] = value[at], -value[at]
		}
		for j := range p.Cost {
			for at := p.Start[j]; at < p.Start[j+1]; at++ {
				row[j] += u[p.Index[at]] * p.Value[at]
			}
		}
		row[s.BasicVariable(position)]--
		for k, coefficient := range row {
			if s.State(k) == simplex.Basic {
				require.InDelta(t, 0, coefficient, 1e-7)
			}
		}
	})
}

func TestThousandsOfFlipsTakeLittleWork(t *testing.T) {
	const n, wanted = 20000, 15000
	rng := rand.New(rand.NewPCG(1, 7))
	p := &simplex.Problem{
		RowLower: []float64{wanted}, RowUpper: []float64{wanted}, Start: []int32{0}, Index: make([]int32, n),
		ColLower: make([]float64, n), ColUpper: slices.Repeat([]float64{1}, n), Value: slices.Repeat([]float64{1}, n),
	}
	for j := range int32(n) {
		p.Cost, p.Start = append(p.Cost, float64(1+rng.IntN(n))), append(p.Start, j+1)
	}
	cheapest := 0.0
	for _, cost := range slices.Sorted(slices.Values(p.Cost))[:wanted] {
		cheapest += cost
	}
	s := simplex.New(p)
	require.Equal(t, simplex.Optimal, s.Solve(t.Context(), simplex.Limits{}))
	require.InDelta(t, cheapest, s.Objective(), 1e-6)
	require.Less(t, s.Work(), int64(1000*n))
}
