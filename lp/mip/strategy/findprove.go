package strategy

import (
	"context"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// FindThenProve solves twice: once only to find a good solution, and once to
// prove it. The second solve has that solution's cutoff from its root on, so it
// fixes more columns and builds its tree on better branches.
type FindThenProve struct {
	_ compat.Growable

	// Solver does the solves; nil means [mip.Solve].
	Solver mip.Solver
	// MinImprovement is what the first solve demands of each new solution. A
	// large value keeps it from polishing a solution that is far from the best.
	MinImprovement float64
	// NodeLimit ends the first solve. With 0 it gets half of the time up to the
	// context's deadline, or 20,000 nodes if there is none.
	NodeLimit int64
}

const defaultFindNodes = 20_000

// Solve implements [mip.Solver].
func (s FindThenProve) Solve(ctx context.Context, model *lp.Model, options mip.Options) (mip.Result, error) {
	if !(s.MinImprovement >= 0) || s.NodeLimit < 0 {
		return mip.Result{}, invalid("MinImprovement and NodeLimit must not be negative")
	}
	return execute(ctx, s.Solver, model, options, func(ctx context.Context, r *run) error {
		find := r.whole("find")
		find.options.Heuristics, find.options.Order = mip.High, mip.BestEstimate
		find.options.MinImprovement = max(s.MinImprovement, options.MinImprovement)
		find.options.NodeLimit = s.NodeLimit
		if _, timed := ctx.Deadline(); !timed && s.NodeLimit == 0 {
			find.options.NodeLimit = defaultFindNodes
		}
		findCtx, cancel := half(ctx)
		defer cancel()
		if _, _, err := r.restrict(findCtx, find); err != nil {
			return err
		}

		prove := r.whole("prove")
		if r.Values != nil && options.Heuristics == mip.Normal {
			prove.options.Heuristics = mip.Low
		}
		_, _, err := r.restrict(ctx, prove)
		return err
	})
}
