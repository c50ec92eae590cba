package strategy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/record"
	"github.com/gomory/gomory/lp/mip"
)

// A run is the state that the solves of one strategy share. Its objective values
// and bounds are in the minimizing sense, as in [record.Record].
type run struct {
	*record.Record
	solver  mip.Solver
	model   *lp.Model
	options mip.Options
	stop    context.CancelFunc // ends the run before its context does
}

// execute runs a strategy's steps, and returns what they have established.
func execute(ctx context.Context, solver mip.Solver, model *lp.Model, options mip.Options, steps func(context.Context, *run) error) (mip.Result, error) {
	rec, err := record.New(model, options)
	if err != nil {
		return mip.Result{}, fmt.Errorf("strategy: %w", err)
	}
	if solver == nil {
		solver = mip.SolverFunc(mip.Solve)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	r := &run{Record: rec, solver: solver, model: model, options: options, stop: stop}
	if err := steps(ctx, r); err != nil {
		return mip.Result{}, err
	}
	return r.Result(), nil
}

// over reports whether nothing more is to be done.
func (r *run) over(ctx context.Context) bool { return ctx.Err() != nil || r.Done() }

// A task is one solve of a model that has the columns of the run's.
type task struct {
	stage   string
	model   *lp.Model
	options mip.Options
	// elsewhere bounds the solutions that the task's model leaves out: +∞ if
	// there are none, and -∞ if the task says nothing of the run's bound.
	elsewhere float64
	// ownObjective says that the model's costs are not the run's.
	ownObjective bool
}

// whole returns the task of solving all of the run's model.
func (r *run) whole(stage string) task {
	return task{stage: stage, model: r.model, options: r.options, elsewhere: math.Inf(1)}
}

// solve carries out a task, and records its solutions and what it proves. It
// returns a bound on the task's model, which is -∞ if that is unbounded.
func (r *run) solve(ctx context.Context, t task) (bound float64, status lp.Status, err error) {
	if r.over(ctx) {
		return math.Inf(-1), lp.Unknown, nil
	}
	options := r.optionsFor(t)
	result, err := r.solver.Solve(ctx, t.model, options)
	if err != nil {
		return 0, lp.Unknown, err
	}
	// A solve counts as a node at least, so that a node limit ends every loop.
	r.Nodes += max(result.Nodes, 1)
	r.Iterations += result.Iterations
	r.Offer(result.Values)
	bound = r.Sign * result.Bound
	switch result.Status {
	case lp.Infeasible, lp.Cutoff:
		bound = math.Inf(1)
	case lp.Unbounded:
		bound = math.Inf(-1)
	default:
	}
	if options.Cutoff != nil {
		bound = min(bound, r.Sign**options.Cutoff)
	}
	r.Raise(min(bound, t.elsewhere))
	r.Report(t.stage, 0)
	return bound, result.Status, nil
}

// restrict is solve for a task whose solutions are all solutions of the run.
func (r *run) restrict(ctx context.Context, t task) (bound float64, status lp.Status, err error) {
	bound, status, err = r.solve(ctx, t)
	r.Unbounded = r.Unbounded || status == lp.Unbounded
	return bound, status, err
}

// optionsFor ties a task's options to the run's incumbent, limits and callbacks.
func (r *run) optionsFor(t task) mip.Options {
	options := t.options
	options.SolutionLimit = 0
	if left := r.options.NodeLimit - r.Nodes; r.options.NodeLimit > 0 {
		options.NodeLimit = min(cmp.Or(options.NodeLimit, left), left)
	}
	// The incumbent guides the heuristics where it fits, and is a cutoff elsewhere.
	fits := r.Values != nil && t.model.Verify(r.Values, mip.Tolerance) == nil
	switch {
	case fits:
		options.Start = slices.Clone(r.Values)
	case r.Values != nil:
		options.Start, options.Cutoff = nil, new(r.Sign*r.Target())
	}
	if t.ownObjective {
		options.Cutoff, options.MinImprovement = nil, 0
	}
	options.Incumbent = func(values []float64, _ float64) {
		if r.Offer(values); r.Done() {
			r.stop()
		}
	}
	if options.Progress != nil {
		options.Progress = func(p lp.Progress) {
			bound := min(r.Sign*p.Bound, t.elsewhere)
			if options.Cutoff != nil {
				bound = min(bound, r.Sign**options.Cutoff)
			}
			r.Raise(bound)
			r.Report(t.stage, p.Steps)
		}
	}
	return options
}

// half returns a context that ends half way to the deadline of ctx, if it has one.
func half(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	return context.WithCancel(ctx)
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("strategy: %w: %s", lp.ErrInvalid, fmt.Sprintf(format, args...))
}
