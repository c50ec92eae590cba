package presolve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/internal/lptest"
	"github.com/gomory/gomory/lp/internal/simplex"
)

// The simplex method would mend a wrong postsolve unseen, so this test demands
// that the restored basis is optimal as it stands.
func TestPostsolveRestoresAnOptimalBasis(t *testing.T) {
	used := map[kind]int{}
	for seed := range uint64(6000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		m := 1 + rng.IntN(12)
		p := lptest.Random(rng, m, 1+rng.IntN(2*m), 3)
		direct, restored := simplex.New(p), simplex.New(p)
		if direct.Solve(t.Context(), simplex.Limits{}) != simplex.Optimal {
			continue
		}
		r := newReducer(restored.Problem())
		require.True(t, r.reduce(t.Context()), "seed %d", seed)
		problem, columns, rows := r.reduced()
		small := simplex.New(problem)
		require.Equal(t, simplex.Optimal, small.Solve(t.Context(), simplex.Limits{}), "seed %d", seed)
		tolerance := 1e-7 * (1 + math.Abs(direct.Objective()))
		require.InDelta(t, direct.Objective(), small.Objective()+r.constant, tolerance, "seed %d", seed)

		solution := r.postsolve(small, columns, rows)
		restored.SetBasis(solution.states())
		require.Equal(t, simplex.Optimal, restored.Solve(t.Context(), simplex.Limits{}), "seed %d", seed)
		require.Zero(t, restored.Iterations(), "seed %d", seed)
		require.InDeltaSlice(t, restored.Values(), solution.x, tolerance, "seed %d", seed)
		require.InDeltaSlice(t, restored.Duals(), solution.y, tolerance, "seed %d", seed)
		for _, rec := range r.undo {
			used[rec.kind]++
		}
	}
	for k := fixedColumn; k <= slackColumn; k++ {
		assert.Positive(t, used[k], "no test of reduction %d", k)
	}
}
