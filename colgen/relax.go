package colgen

import (
	"context"
	"math"
	"time"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp"
)

// Relax solves the linear relaxation of problem by column generation.
//
// If ctx ends or a limit is reached, it returns the last feasible master and
// the best bound, and no error.
func Relax[T any](ctx context.Context, problem Problem[T], options Options) (Result[T], error) {
	d, err := NewDriver(problem)
	if err != nil {
		return Result[T]{}, err
	}
	return d.Relax(ctx, options)
}

// A Driver keeps a problem's master and pool from one run to the next, so that
// the caller can resume, or change its own [Master] and solve again. It is not
// safe for concurrent use, and is of no more use after an error. Get one from
// [NewDriver].
type Driver[T any] struct{ inner driver[T] }

// NewDriver checks problem and builds its master.
func NewDriver[T any](problem Problem[T]) (*Driver[T], error) {
	if err := problem.validate(); err != nil {
		return nil, err
	}
	inner, err := newDriver(problem)
	if err != nil {
		return nil, err
	}
	d := &Driver[T]{*inner}
	if err := d.Add(problem.Start...); err != nil {
		return nil, err
	}
	return d, nil
}

// Add puts columns into the master, but for those that it has. Columns reach
// the caller's own Master through Add or Problem.Start, never directly.
func (d *Driver[T]) Add(columns ...Column[T]) error { return d.inner.add(columns...) }

// Relax is like the function [Relax], and starts where the last run ended.
func (d *Driver[T]) Relax(ctx context.Context, options Options) (Result[T], error) {
	return d.inner.relax(ctx, options)
}

func (d *driver[T]) relax(ctx context.Context, options Options) (Result[T], error) {
	if err := options.validate(); err != nil {
		return Result[T]{}, err
	}
	options.Workers = parallel.Workers(options.Workers)
	start := time.Now()
	w := newWorkers(&d.problem, 1, meters(ctx, options, start))[0]
	w.pricers = func() int { return options.Workers }
	d.begin(w, options, &rounds{limit: options.IterationLimit}, start)
	d.goal.gap = max(options.Gap, 0)
	d.onRound = func(_ context.Context, bound float64) error {
		d.report("pricing", d.last.feasibleObjective(), bound, d.rounds.Load())
		return nil
	}
	outcome, err := d.generate(ctx, task{bound: math.Inf(-1), first: true})
	if err != nil {
		return Result[T]{}, err
	}
	bound, ending := outcome.bound, outcome.ending
	objective := d.last.feasibleObjective()
	result := Result[T]{Ending: ending, Duals: d.visibleDuals(), Generated: d.generated(), Iterations: d.rounds.Load()}
	switch {
	case ending == Diverged:
		result.Status, objective, bound = lp.Unbounded, math.Inf(-1), math.Inf(-1)
	case math.IsInf(bound, 1):
		result.Status, objective = lp.Infeasible, bound
	case d.goal.reached(bound) || ending == Converged && objective >= d.goal.cutoff:
		result.Status, objective = lp.Cutoff, math.Inf(1)
	case objective >= d.goal.cutoff:
		result.Status, objective = lp.Unknown, math.Inf(1)
	case ending == Converged || ending == Bounded:
		result.Status = lp.Optimal
	default:
		result.Status = lp.Feasible
	}
	if result.Status == lp.Feasible || result.Status == lp.Unknown {
		result.Reason = ending.obstacle()
	}
	if result.Status.HasSolution() {
		result.Solution, bound = d.last.solution(), min(bound, objective)
	}
	result.Objective, result.Bound, result.RootBound = d.sign*objective, d.sign*bound, d.sign*bound
	return result, nil
}
