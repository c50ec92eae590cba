package mip_test

import (
	"context"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/lpfile"
	"github.com/gomory/gomory/lp/mip"
)

// finish solves a model that branching on its columns would not finish in years.
func finish(t *testing.T, model *lp.Model, noPresolve bool) mip.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	result, err := mip.Solve(ctx, model, mip.Options{Workers: 1, Gap: -1, NoPresolve: noPresolve})
	require.NoError(t, err)
	return result
}

func TestThinRegions(t *testing.T) {
	for _, noPresolve := range []bool{false, true} {
		model, err := lpfile.ReadFile(filepath.Join("testdata", "free-integers.lp"))
		require.NoError(t, err)
		result := finish(t, model, noPresolve)
		require.Equal(t, lp.Optimal, result.Status)
		require.Equal(t, [2]float64{1, 1}, [2]float64{result.Objective, result.Bound})

		// Its right-hand side is the largest that cannot be met.
		model, err = lpfile.ReadFile(filepath.Join("testdata", "equality-knapsack.lp"))
		require.NoError(t, err)
		require.Equal(t, lp.Infeasible, finish(t, model, noPresolve).Status)
		model.Rows[0] = lp.Exactly(model.Rows[0].Lower + 1)
		require.Equal(t, lp.Optimal, finish(t, model, noPresolve).Status)
	}
}

// One side of the switch is unbounded, and the other holds a dive of 10⁸ steps.
func TestADiveOnWideColumnsIsLeft(t *testing.T) {
	model, err := lpfile.ReadFile(filepath.Join("testdata", "endless-dive.lp"))
	require.NoError(t, err)
	require.Equal(t, lp.Unbounded, finish(t, model, false).Status)
}

// The least sum of free multiples that reaches b is the next multiple of the divisor.
func TestFreeIntegersReachTheirDivisor(t *testing.T) {
	for seed := range seeds(60) {
		random := rand.New(rand.NewPCG(seed, 9))
		b, factor := 1+random.IntN(1000), 1+random.IntN(7)
		model, divisor := &lp.Model{Rows: []lp.Row{lp.AtLeast(float64(b))}}, 0
		for range 2 + random.IntN(4) {
			a := factor * (1000 + random.IntN(2_000_000))
			model.AddColumn(lp.Column{Cost: float64(a), Lower: -inf, Upper: inf, Integer: true, Entries: []lp.Entry{{Value: float64(a)}}})
			for a != 0 {
				divisor, a = a, divisor%a
			}
		}
		result, want := finish(t, model, seed%2 == 0), float64((b+divisor-1)/divisor*divisor)
		require.Equal(t, lp.Optimal, result.Status, "seed %d", seed)
		require.Equal(t, [2]float64{want, want}, [2]float64{result.Objective, result.Bound}, "seed %d", seed)
	}
}
