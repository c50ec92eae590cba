package neighborhood

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/internal/timeshare"
)

// A Pool keeps copies of the best feasible states offered to it, no two of the
// same cost. It is safe for concurrent use. The zero value keeps one state.
type Pool[S Cloner[S]] struct {
	// Size is the number of states to keep; at least 1 is. Set it before use.
	Size int

	mu     sync.Mutex
	states []S // by rising cost
}

// Offer keeps a copy of state if it is among the best, and reports whether it
// is the very best.
func (p *Pool[S]) Offer(state S) bool {
	cost := state.Cost()
	if !(cost < math.Inf(1)) || !feasible(state) {
		return false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	size := max(p.Size, 1)
	i, _ := slices.BinarySearchFunc(p.states, below(cost), func(s S, c float64) int { return cmp.Compare(s.Cost(), c) })
	if i >= size || i < len(p.states) && cost >= below(p.states[i].Cost()) {
		return false
	}
	p.states = slices.Insert(p.states[:min(len(p.states), size-1)], i, state.Clone())
	return i == 0
}

// Best returns a copy of the best state, or false if the pool is empty.
func (p *Pool[S]) Best() (S, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.states) == 0 {
		var none S
		return none, false
	}
	return p.states[0].Clone(), true
}

// Cost returns the cost of the best state, or +∞ if the pool is empty.
func (p *Pool[S]) Cost() float64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.states) == 0 {
		return math.Inf(1)
	}
	return p.states[0].Cost()
}

// States returns copies of all the states, best first.
func (p *Pool[S]) States() []S {
	p.mu.Lock()
	defer p.mu.Unlock()
	states := make([]S, len(p.states))
	for i, s := range p.states {
		states[i] = s.Clone()
	}
	return states
}

// ParallelOptions steer [Parallel].
type ParallelOptions struct {
	_ compat.Growable

	// Workers is the number of goroutines. 0 means GOMAXPROCS.
	Workers int
	// Seed gives each run a different seed.
	Seed uint64
	// RunLimit is the number of runs, all workers' together. 0 means that
	// they go on until the context ends. With a limit and a deadline, each run's
	// context ends after its share of the time left.
	RunLimit int64
}

// Parallel makes independent runs on several goroutines, which share the best.
// Each run is handed a copy of the pool's best state, or of start while the
// pool is empty, and a seed. It builds moves of its own, searches, and returns
// its best state, which is offered to the pool.
//
// The first error ends all runs and is returned. A panic in run is raised
// again on the caller's goroutine, once all runs have ended.
func Parallel[S Cloner[S]](ctx context.Context, start S, pool *Pool[S], run func(ctx context.Context, state S, seed uint64) (S, error), options ParallelOptions) error {
	if pool == nil || run == nil {
		return invalid("Parallel needs a pool and a run")
	}
	if options.Workers < 0 || options.RunLimit < 0 {
		return invalid("Workers and RunLimit must not be negative")
	}
	pool.Offer(start)
	var mu sync.Mutex
	var runs int64
	next := func() (state S, number int64, ok bool) {
		mu.Lock()
		defer mu.Unlock()
		if runs++; options.RunLimit > 0 && runs > options.RunLimit {
			return state, 0, false
		}
		if state, ok = pool.Best(); !ok {
			state = start.Clone()
		}
		return state, runs, true
	}
	workers := parallel.Workers(options.Workers)
	return parallel.Run(ctx, workers, func(ctx context.Context, _ int) error {
		for ctx.Err() == nil {
			state, number, ok := next()
			if !ok {
				break
			}
			turns := 1 + max(0, options.RunLimit-number)/int64(workers)
			own, cancel := timeshare.Of(ctx, 1/float64(turns))
			best, err := run(own, state, options.Seed+uint64(number)*0x9e3779b97f4a7c15)
			cancel()
			if err != nil {
				return err
			}
			pool.Offer(best)
		}
		return nil
	})
}
