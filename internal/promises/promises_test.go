// Package promises_test holds every solver to what the root package's tour says
// that all of them share.
package promises_test

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
)

// usual is the size of a problem that takes some searching.
const usual = 14

// forEach runs a test on each solver, and fails it if a goroutine is left running.
func forEach(t *testing.T, test func(*testing.T, solver)) {
	t.Helper()
	for name, s := range solvers() {
		t.Run(name, func(t *testing.T) {
			testenv.NoLeaks(t)
			test(t, s)
		})
	}
}

func finish(t *testing.T, solve call) answer {
	t.Helper()
	full, err := solve(t.Context(), 1, nil)
	require.NoError(t, err)
	require.True(t, full.status.HasSolution(), full.status)
	return full
}

// assertAgree checks that neither run's claims contradict the other's.
func assertAgree(t *testing.T, full, other answer) {
	t.Helper()
	assert.Contains(t, []lp.Status{lp.Optimal, lp.Feasible, lp.Unknown}, other.status)
	assert.LessOrEqual(t, other.bound, full.objective+1e-6)
	if other.status.HasSolution() {
		assert.GreaterOrEqual(t, other.objective, full.bound-1e-6)
	}
	if other.status == lp.Optimal {
		assert.LessOrEqual(t, other.objective, full.objective+1e-6)
	}
}

func TestEmptyAndOneElementProblems(t *testing.T) {
	forEach(t, func(t *testing.T, s solver) {
		for size := range 2 {
			got := finish(t, s(t, size))
			assert.InDelta(t, size, got.objective, 1e-9)
			assert.LessOrEqual(t, got.bound, float64(size))
		}
	})
}

func TestContextEndsBeforeOrDuringTheRun(t *testing.T) {
	forEach(t, func(t *testing.T, s solver) {
		solve := s(t, usual)
		full := finish(t, solve)
		for _, reports := range []int64{0, 1, 2, 4} {
			ctx, cancel := context.WithCancel(t.Context())
			if reports == 0 {
				cancel()
			}
			var seen atomic.Int64
			got, err := solve(ctx, 2, func(lp.Progress) {
				if seen.Add(1) == reports {
					cancel()
				}
			})
			cancel()
			require.NoError(t, err)
			assertAgree(t, full, got)
		}
	})
}

func TestConcurrentRunsOnOneProblemRepeat(t *testing.T) {
	forEach(t, func(t *testing.T, s solver) {
		solve := s(t, usual)
		full := finish(t, solve)
		var runs sync.WaitGroup
		for _, workers := range []int{1, 1, 3} {
			runs.Go(func() {
				got, err := solve(t.Context(), workers, nil)
				if assert.NoError(t, err) && workers == 1 {
					assert.Equal(t, full, got)
				}
				assertAgree(t, full, got)
			})
		}
		runs.Wait()
	})
}
