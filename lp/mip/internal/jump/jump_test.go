package jump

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
		if x, _ := Search(t.Context(), brute.Problem(model), rand.New(rand.NewPCG(seed, 0)), 50_000); x != nil {
			require.NoError(t, model.Verify(x, 1e-6), "seed %d", seed)
			found++
		}
	}
	require.Greater(t, found, feasible*8/10)
}
