package strategy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// Fix is branch-and-bound fixing. It sets a binary column to 1 and runs a short
// search under the incumbent's cutoff. If that search ends, no better solution
// has the column at 1, and it is fixed to 0 for good. Each fixing makes the next
// search shorter, until the model that is left is small enough to solve.
//
// It needs a good incumbent, so give one as Options.Start if you have it. Under a
// deadline the first solve gets at most half of the time, and the fixing half of the rest.
type Fix struct {
	_ compat.Growable

	// Solver does the solves; nil means [mip.Solve].
	Solver mip.Solver
	// NodeLimit ends each search of the last pass; 0 means 100. The passes
	// start at one node, and each has ten times the nodes of the one before.
	NodeLimit int64
}

const (
	defaultProbeNodes = 100
	// incumbentNodes ends the solve that looks for an incumbent.
	incumbentNodes = 1000
)

// Solve implements [mip.Solver].
func (s Fix) Solve(ctx context.Context, model *lp.Model, options mip.Options) (mip.Result, error) {
	if s.NodeLimit < 0 {
		return mip.Result{}, invalid("the node limit is %d", s.NodeLimit)
	}
	return execute(ctx, s.Solver, model, options, func(ctx context.Context, r *run) error {
		first := r.whole("incumbent")
		first.options.NodeLimit = incumbentNodes
		firstCtx, cancel := half(ctx)
		defer cancel()
		if _, _, err := r.restrict(firstCtx, first); err != nil || r.over(ctx) {
			return err
		}

		rest := r.whole("after fixing")
		rest.model = withOwnColumns(model)
		fixCtx, cancel := half(ctx)
		defer cancel()
		for nodes, limit := int64(1), cmp.Or(s.NodeLimit, defaultProbeNodes); ; nodes = min(10*nodes, limit) {
			if err := fixPass(fixCtx, r, &rest, nodes); err != nil {
				return err
			}
			if nodes == limit || r.over(fixCtx) {
				break
			}
		}

		_, _, err := r.restrict(ctx, rest)
		return err
	})
}

// fixPass tries to fix each free binary of rest's model to 0, and lowers
// rest.elsewhere to the bound of what it takes away.
func fixPass(ctx context.Context, r *run, rest *task, nodes int64) error {
	relaxation, err := newRelaxation(rest.model)
	if err != nil {
		return err
	}
	for _, j := range fixCandidates(rest.model, relaxation.solve(ctx, nil, 0)) {
		if r.over(ctx) {
			break
		}
		if r.Values != nil && r.Values[j] == 1 {
			continue
		}
		// The relaxation alone settles most columns, at a fraction of a search's cost.
		atOne := []change{{Column: j, Lower: 1, Upper: 1}}
		bound := relaxation.solve(ctx, atOne, 0).bound
		if !r.Closes(bound) {
			probe := task{stage: "fixing", model: changed(rest.model, atOne), options: r.options, elsewhere: math.Inf(-1)}
			probe.options.NodeLimit, probe.options.Heuristics = nodes, mip.Off
			if bound, _, err = r.restrict(ctx, probe); err != nil {
				return err
			}
		}
		if r.Closes(bound) {
			rest.model.Columns[j].Upper = 0
			rest.elsewhere = min(rest.elsewhere, bound)
			relaxation.reload(j)
		}
	}
	return nil
}

// fixCandidates returns the free binaries, those with the worst reduced cost first.
func fixCandidates(model *lp.Model, root relaxed) []int {
	var candidates []int
	for j, column := range model.Columns {
		if column.Integer && !column.SemiContinuous && column.Lower == 0 && column.Upper == 1 {
			candidates = append(candidates, j)
		}
	}
	if costs, sign := root.reducedCosts, model.Sense.Sign(); costs != nil {
		slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(sign*costs[b], sign*costs[a]) })
	}
	return candidates
}
