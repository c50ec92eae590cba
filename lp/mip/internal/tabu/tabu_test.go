package tabu

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip/internal/brute"
)

func TestFindsMostSolutionsAndNoFalseOnes(t *testing.T) {
	feasible, found := 0, 0
	for seed := range uint64(400) {
		model := brute.Generate(seed)
		if status, _ := brute.Optimum(model); status != lp.Infeasible {
			feasible++
		}
		if x := New(brute.Problem(model), nil, rand.New(rand.NewPCG(seed, 0))).Run(t.Context(), 100_000); x != nil {
			require.NoError(t, model.Verify(x, 1e-6), "seed %d", seed)
			found++
		}
	}
	require.Greater(t, found, feasible*9/10)
}

func TestColorsAGraphBySwaps(t *testing.T) {
	const vertices, colors, edges = 100, 4, 400
	random, model := rand.New(rand.NewPCG(1, 2)), &lp.Model{}
	for v := range vertices {
		model.AddRow(lp.Exactly(1))
		for range colors {
			model.AddColumn(lp.Binary(0, lp.Entry{Index: v, Value: 1}))
		}
	}
	for range edges {
		u, v := random.IntN(vertices), random.IntN(vertices)
		for c := 0; c < colors && u%colors != v%colors; c++ {
			model.AddRow(lp.AtMost(1), lp.Entry{Index: u*colors + c, Value: 1}, lp.Entry{Index: v*colors + c, Value: 1})
		}
	}
	require.NoError(t, model.Verify(New(brute.Problem(model), nil, random).Run(t.Context(), 100_000_000), 1e-6))
}
