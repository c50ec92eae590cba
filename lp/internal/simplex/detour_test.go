package simplex_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp/internal/lptest"
	"github.com/gomory/gomory/lp/internal/simplex"
)

// boxedInPart bounds most columns, so that most programs have an optimum.
func boxedInPart(rng *rand.Rand, m int) *simplex.Problem {
	p := lptest.Random(rng, m, 2*m, 6)
	for j := range p.Cost {
		if rng.IntN(8) > 0 {
			p.ColLower[j], p.ColUpper[j] = max(p.ColLower[j], -9), min(p.ColUpper[j], 9)
		}
	}
	return p
}

func TestCrossoverLeavesLittleToDoAndChangesNoAnswer(t *testing.T) {
	var optima, crossed, others int
	var plainIterations, cleanUp int64
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 5))
		p := boxedInPart(rng, 1+rng.IntN(80))
		if seed%5 == 0 {
			p.RowLower[0], p.RowUpper[0] = 500, 500
		}
		plain, s := simplex.New(p), simplex.New(p)
		status := plain.Solve(t.Context(), simplex.Limits{})
		took := s.Detour(t.Context(), simplex.Limits{})
		before := s.Iterations()
		require.Equal(t, status, s.Solve(t.Context(), simplex.Limits{}), "seed %d", seed)
		if status != simplex.Optimal {
			others++
			continue
		}
		require.InDelta(t, plain.Objective(), s.Objective(), 1e-7*(1+math.Abs(plain.Objective())), "seed %d", seed)
		if optima++; took {
			crossed++
			plainIterations, cleanUp = plainIterations+plain.Iterations(), cleanUp+s.Iterations()-before
		}
	}
	require.Greater(t, others, 50)
	require.Greater(t, optima, 200)
	require.Greater(t, crossed, optima*95/100)
	require.Less(t, 100*cleanUp, plainIterations)
}

func TestAStoppedDetourCanBeResumed(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 6))
		p := boxedInPart(rng, 60)
		clear(p.Cost[30:]) // a large optimal face needs many pushes
		plain, s := simplex.New(p), simplex.New(p)
		status := plain.Solve(t.Context(), simplex.Limits{})
		limit := 1 + rng.Int64N(8)
		s.Detour(&testenv.Countdown{Context: t.Context(), Looks: rng.IntN(60)}, simplex.Limits{Iterations: limit})
		require.LessOrEqual(t, s.Iterations(), limit)
		require.Equal(t, status, s.Solve(t.Context(), simplex.Limits{}), "seed %d", seed)
		require.InDelta(t, math.Atan(plain.Bound()), math.Atan(s.Bound()), 1e-9, "seed %d", seed)
	}
}
