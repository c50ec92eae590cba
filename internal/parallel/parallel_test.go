package parallel_test

import (
	"context"
	"errors"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/internal/testenv"
)

func TestEachDoesEveryTaskOnce(t *testing.T) {
	testenv.NoLeaks(t)
	for _, workers := range []int{0, 1, 3, 200} {
		for _, tasks := range []int{0, 1, 100} {
			done := make([]int, tasks)
			require.NoError(t, parallel.Each(t.Context(), workers, tasks, func(_ context.Context, worker, task int) error {
				assert.Less(t, worker, max(workers, 1))
				done[task]++
				return nil
			}))
			for _, count := range done {
				assert.Equal(t, 1, count)
			}
		}
	}
}

// runFailing runs three workers, of which two wait to be canceled.
func runFailing(ctx context.Context, fail func() error) error {
	return parallel.Run(ctx, 3, func(ctx context.Context, worker int) error {
		if worker == 1 {
			return fail()
		}
		<-ctx.Done()
		return ctx.Err()
	})
}

func TestFailureReachesTheCaller(t *testing.T) {
	testenv.NoLeaks(t)
	fault := errors.New("fault")
	require.ErrorIs(t, runFailing(t.Context(), func() error { return fault }), fault)
	assert.PanicsWithValue(t, "boom", func() { _ = runFailing(t.Context(), func() error { panic("boom") }) })

	returned, ended := false, make(chan struct{})
	go func() {
		defer close(ended)
		_ = runFailing(t.Context(), func() error { runtime.Goexit(); return nil })
		returned = true
	}()
	<-ended
	assert.False(t, returned)
}

func TestEachStartsNothingAfterCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.NoError(t, parallel.Each(ctx, 2, 5, func(context.Context, int, int) error { return errors.New("started") }))
}

func TestWorkers(t *testing.T) {
	assert.Equal(t, 3, parallel.Workers(3))
	assert.Equal(t, runtime.GOMAXPROCS(0), parallel.Workers(0))
}
