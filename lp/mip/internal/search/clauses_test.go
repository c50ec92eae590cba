package search

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip/internal/brute"
)

func TestClauseSearchAloneAgreesWithBruteForce(t *testing.T) {
	const models = 1500
	proved := 0
	for seed := range uint64(models) {
		model := brute.Generate(seed)
		status, x := brute.Optimum(model)
		if status == lp.Unbounded {
			continue
		}
		p := brute.Problem(model)
		config := Config{Workers: 1, Cutoff: math.Inf(1), AbsoluteGap: 1e-4, Heuristics: 1}
		s := &solve{Config: config, input: p, random: rand.New(rand.NewPCG(seed, 0)), record: newRecord()}
		s.ctx, s.cancel = context.WithCancel(t.Context())
		w := newRun(s, stage{p: p}).newWorker()
		done := w.searchClauses(1e8, nil)
		if !done { // the first turn ends with the first solution
			done = w.searchClauses(1e8, nil)
		}
		if done && status == lp.Infeasible {
			require.Nil(t, s.best, "seed %d", seed)
		} else if done {
			require.InDelta(t, p.Objective(x), s.objective, 2e-4, "seed %d", seed)
			proved++
		}
		s.cancel()
	}
	require.Greater(t, proved, models*8/10)
}
