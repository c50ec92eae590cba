// Package search runs setpart's two methods on all workers.
package search

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/reduce"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// firstRounds of sifting give duals that are good enough to begin with.
const firstRounds = 4

// Options steer a search. Calls of the callbacks never overlap.
type Options struct {
	Workers int // at least 1
	Seed    uint64
	// Cutoff admits only cheaper solutions. It is +∞ for none.
	Cutoff    float64
	WorkLimit int64
	// NoTree leaves out branch and cut on the whole instance.
	NoTree bool
	// Found is given each better solution, and may keep it.
	Found    func(columns []int32)
	Progress func(stage string, cost, bound float64, work int64)
}

// A Result is what a search has established.
type Result struct {
	// Columns is the best solution found, ascending, or nil.
	Columns []int32
	// Bound is at most the cost of any solution. Closed says that it has reached
	// the cost of Columns, or failing those the cutoff.
	Bound  float64
	Closed bool
	// Violated, if there are no Columns, are the rows that were proved impossible
	// to satisfy, or else those that the closest attempt violated.
	Violated  []int32
	ListShare float64
	Work      int64
}

// Run is the default method. It ends with a proof, at the work limit or with ctx.
func Run(ctx context.Context, original *sparse.Matrix, options Options) (Result, error) {
	reduced := reduce.Reduce(ctx, original)
	if len(reduced.Impossible) > 0 {
		return Result{Bound: math.Inf(1), Closed: true, Violated: reduced.Impossible}, nil
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	a := reduced.Matrix
	s := newShared(a, options, reduced.Expand, original.Sum(reduced.Expand(nil)), stop)
	if a.Columns() == 0 {
		s.offer(nil, "presolve")
		s.prove(math.Inf(1), "presolve")
	}
	if ctx.Err() != nil {
		return s.result(original), nil
	}

	duals := lagrange.Sift(ctx, a, lagrange.Start(a), firstRounds)
	s.record.Count(duals.Work)
	s.adopt(duals)

	err := parallel.Run(ctx, options.Workers, func(ctx context.Context, index int) error {
		w := &worker{shared: s, breadth: partitionCore, random: rand.New(rand.NewPCG(options.Seed, uint64(index)))}
		return w.run(ctx, index == 0)
	})
	return s.result(original), err
}
