package lagrange

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart/internal/sparse"
	"github.com/gomory/gomory/setpart/internal/sparse/sparsetest"
)

func TestBoundIsJustUnderTheLP(t *testing.T) {
	for seed := range uint64(54) {
		random := rand.New(rand.NewPCG(seed, 0))
		a := sparsetest.Random(random, 30, 300+int(seed%2)*900, sparse.Partition, sparse.Kind(seed%3))
		a = sparsetest.WithSides(random, a, int(seed/18*2), float64(random.IntN(15)))
		want, err := lp.Solve(t.Context(), a.Model(1), lp.Options{})
		require.NoError(t, err)
		duals := Sift(t.Context(), a, Start(a), 8)
		require.LessOrEqual(t, duals.Bound, want.Objective+1e-7, "seed %d", seed)
		require.Greater(t, duals.Bound, 0.99*want.Objective, "seed %d", seed)
		require.InDelta(t, duals.Bound, Bound(a, duals.Rows, make([]float64, len(duals.Rows))), 1e-9)
	}
}

func TestCoreServesEveryRow(t *testing.T) {
	a := sparsetest.Random(rand.New(rand.NewPCG(1, 0)), 50, 5000, sparse.Partition)
	core := Core(t.Context(), a, a.Cost, 200)
	require.IsIncreasing(t, core)
	require.InDelta(t, 225, len(core), 25)
	selected := a.Select(core)
	for i := range int32(a.Rows()) {
		require.NotEmpty(t, selected.Row(i))
	}
	require.Less(t, a.Total(core)/float64(len(core)), 1.5, "about 250 columns cost 1")
}
