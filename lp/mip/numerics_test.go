package mip_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/lpfile"
	"github.com/gomory/gomory/lp/mip"
)

// In each of these small models, rounding error that presolve or a cut
// magnifies is enough to remove the optimum.
func TestBadlyScaledModels(t *testing.T) {
	for name, optimum := range map[string]float64{
		"narrow-column": -82.0 / 3, "chain-of-equations": 73, "wide-range-1": -39, "wide-range-2": -79.0 / 3,
		"big-m-1": 151, "big-m-2": -44, "big-m-3": 48, "big-m-4": 94, "big-m-5": 666690, "big-m-6": 40, "big-m-7": 70, "big-m-8": 27,
		"big-m-schedule": 0.017496, "penalty-suboptimal": 21919.92663862, "penalty-unproved": 199366.3052,
	} {
		t.Run(name, func(t *testing.T) {
			model, err := lpfile.ReadFile(filepath.Join("testdata", name+".lp"))
			require.NoError(t, err)
			for _, options := range []mip.Options{{Workers: 1, Gap: -1}, {Workers: 1, Gap: -1, NoPresolve: true, Heuristics: mip.Off}} {
				result := solve(t, model, options)
				require.Equal(t, lp.Optimal, result.Status)
				require.InDelta(t, optimum, result.Objective, resolution(optimum))
			}
		})
	}
}

// Its one solution misses a row by less than the tolerance, so either verdict is right.
func TestATinyPivotLeavesAVerdict(t *testing.T) {
	model, err := lpfile.ReadFile(filepath.Join("testdata", "tiny-pivot.lp"))
	require.NoError(t, err)
	require.Contains(t, []lp.Status{lp.Optimal, lp.Infeasible}, solve(t, model, mip.Options{Workers: 1}).Status)
}

func TestHugeBounds(t *testing.T) {
	for _, upper := range []float64{1e9, 9e14, 1e17, math.MaxInt64} {
		model := &lp.Model{Sense: lp.Maximize, Columns: []lp.Column{{Cost: 1, Upper: upper, Integer: true}, {Cost: 5, Lower: -inf, Upper: 3, Integer: true}}}
		model.AddRow(lp.AtMost(10), lp.Entry{Index: 0, Value: 2}, lp.Entry{Index: 1, Value: 3})
		requireOptimum(t, model, 15, mip.Options{}, 0)

		binding := solve(t, single(lp.Column{Cost: -1, Upper: upper}), mip.Options{})
		require.Equal(t, []float64{upper}, binding.Values)
	}
}

func TestFarLazyRowBoundsTheModel(t *testing.T) {
	for _, limit := range []float64{2e7, 5e12} {
		lazy := func([]float64) []mip.Constraint {
			return []mip.Constraint{{Row: lp.AtMost(limit), Entries: []lp.Entry{{Value: 1}}}}
		}
		result := solve(t, single(lp.Column{Cost: -1, Upper: inf, Integer: true}), mip.Options{Lazy: lazy})
		require.Equal(t, lp.Optimal, result.Status)
		require.Equal(t, []float64{limit}, result.Values)
	}
}
