package branch

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/network/internal/exact"
	"github.com/gomory/gomory/network/internal/graph/graphtest"
	"github.com/gomory/gomory/network/internal/record"
	"github.com/gomory/gomory/network/internal/relax"
)

// With no local search and a poor cutoff, the tree must find the optimum of the whole
// arc-flow model itself, and its bound must never pass that.
func TestTreeAgreesWithTheMIP(t *testing.T) {
	seeds, nodes := uint64(24), int64(0)
	if testing.Short() {
		seeds = 4
	}
	for seed := range seeds {
		p := graphtest.Random(seed, 6, 24, 16, []float64{2.5, 4, 12}[seed%3])
		want, err := mip.Solve(t.Context(), exact.NewArcFlow(p, p.EveryChoice(), true).Model, mip.Options{Workers: 1, Gap: -1})
		require.NoError(t, err)
		if want.Status != lp.Optimal {
			continue
		}
		r := record.New(p, record.Options{Workers: 1, Solver: mip.SolverFunc(mip.Solve), Cutoff: new(1.03 * want.Objective)}, func() {})
		l := relax.New(t.Context(), p)
		l.Solve(t.Context(), math.Inf(1), func() {})
		l.Strengthen(t.Context(), math.Inf(1), func() {})
		tree := New(r, l.Save(), l.Value())
		l.Fractional = seed%2 == 0
		for w, more := tree.NewWorker(l), true; more; {
			more, err = w.Step(t.Context(), int64(seed/2%2)<<40)
			require.NoError(t, err)
			_, bound := r.State()
			require.LessOrEqual(t, bound, want.Objective+1e-3, seed)
		}
		require.True(t, r.Settled(), seed)
		require.InDelta(t, want.Objective, r.Target(), 1e-3, seed)
		solved, _ := tree.Nodes()
		nodes += solved
	}
	require.Greater(t, nodes, 2*int64(seeds))
}
