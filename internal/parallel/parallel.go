// Package parallel runs workers on goroutines under the module's rules: none
// outlives the call, and a panic in one surfaces on the caller's goroutine.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the number of workers that an option of n asks for: n itself
// if it is positive, and otherwise GOMAXPROCS.
func Workers(n int) int {
	if n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// Run calls work once for each worker from 0 to workers-1, all at the same time,
// and waits for them. The first to fail or panic cancels the context that the
// others were given. Run then panics with the same value, or returns that first
// error. The end of ctx is not an error. One worker runs on the caller's goroutine.
//
// Workers that wait for each other must also watch their context, and release
// locks with defer, or a panic in one would leave the others waiting.
func Run(ctx context.Context, workers int, work func(ctx context.Context, worker int) error) error {
	if workers == 1 {
		return work(ctx, 0)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		group    sync.WaitGroup
		firstErr atomic.Pointer[error]
		abort    atomic.Pointer[func()] // repeats a panic or a runtime.Goexit
	)
	for worker := range workers {
		group.Go(func() {
			returned := false
			defer func() {
				if returned {
					return
				}
				repeat := runtime.Goexit
				if value := recover(); value != nil {
					repeat = func() { panic(value) }
				}
				abort.CompareAndSwap(nil, &repeat)
				cancel()
			}()
			if err := work(ctx, worker); err != nil {
				firstErr.CompareAndSwap(nil, &err)
				cancel()
			}
			returned = true
		})
	}
	group.Wait()
	if repeat := abort.Load(); repeat != nil {
		(*repeat)()
	}
	if err := firstErr.Load(); err != nil {
		return *err
	}
	return nil
}

// Each calls do for each task from 0 to tasks-1, handing them in order to at
// most the given number of workers. Errors and panics are as for [Run]. Once the
// context has ended no further task starts, and that is not an error.
func Each(ctx context.Context, workers, tasks int, do func(ctx context.Context, worker, task int) error) error {
	var next atomic.Int64
	return Run(ctx, min(max(workers, 1), tasks), func(ctx context.Context, worker int) error {
		for ctx.Err() == nil {
			task := int(next.Add(1)) - 1
			if task >= tasks {
				break
			}
			if err := do(ctx, worker, task); err != nil {
				return err
			}
		}
		return nil
	})
}
