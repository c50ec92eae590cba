package strategy

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// TwoStage solves a model whose costs have two far-apart sizes. The first stage
// drops the small costs. The large ones often have a common divisor, which
// prunes much of the tree, and its solutions are nearly optimal. The second stage
// solves the full model with the first's bound on the large costs as a row.
//
// The answer is right for any costs: the large ones need not outweigh the small.
// Under a deadline the first stage gets half of the time.
type TwoStage struct {
	_ compat.Growable

	// Solver does the solves; nil means [mip.Solve].
	Solver mip.Solver
	// Threshold is the magnitude from which a cost is large. With 0 it is put at
	// the widest step between the costs' magnitudes. If no step is a factor of 100
	// or more, there is only one stage.
	Threshold float64
}

// Solve implements [mip.Solver].
func (s TwoStage) Solve(ctx context.Context, model *lp.Model, options mip.Options) (mip.Result, error) {
	if !(s.Threshold >= 0) {
		return mip.Result{}, invalid("the threshold is %g", s.Threshold)
	}
	return execute(ctx, s.Solver, model, options, func(ctx context.Context, r *run) error {
		coarse, large, leastSmall := s.dropSmallCosts(model)
		fine := r.whole("all costs")
		if coarse != nil {
			coarseCtx, cancel := half(ctx)
			defer cancel()
			bound, _, err := r.solve(coarseCtx, task{stage: "large costs", model: coarse, options: options, elsewhere: math.Inf(-1), ownObjective: true})
			if err != nil {
				return err
			}
			if math.IsInf(bound, 1) {
				r.Raise(bound)
			} else if !math.IsInf(bound, -1) {
				r.Raise(bound + leastSmall + r.Sign*model.Constant)
				fine.model = model.Clone()
				fine.model.AddRow(lp.AtLeast(bound-mip.Tolerance*max(1, math.Abs(bound))), large...)
			}
		}
		_, _, err := r.restrict(ctx, fine)
		return err
	})
}

// dropSmallCosts returns the model with only its large costs, or nil if it has
// not both kinds. In the minimizing sense it also returns the large costs, and
// the least that the small ones can add within the columns' bounds.
func (s TwoStage) dropSmallCosts(model *lp.Model) (coarse *lp.Model, large []lp.Entry, leastSmall float64) {
	threshold := s.Threshold
	if threshold == 0 {
		threshold = widestStep(model)
	}
	coarse = withOwnColumns(model)
	coarse.Constant = 0
	dropped := false
	for j := range coarse.Columns {
		column := &coarse.Columns[j]
		switch cost := model.Sense.Sign() * column.Cost; {
		case cost == 0:
		case math.Abs(cost) >= threshold:
			large = append(large, lp.Entry{Index: j, Value: cost})
		default:
			lower, upper := relaxedBounds(column)
			leastSmall += min(cost*lower, cost*upper)
			column.Cost, dropped = 0, true
		}
	}
	if !dropped || large == nil {
		return nil, nil, 0
	}
	return coarse, large, leastSmall
}

// widestStep returns the magnitude above the widest step between the costs, or 0.
func widestStep(model *lp.Model) (threshold float64) {
	var sizes []float64
	for j := range model.Columns {
		if cost := model.Columns[j].Cost; cost != 0 {
			sizes = append(sizes, math.Abs(cost))
		}
	}
	slices.Sort(sizes)
	widest := 100.0
	for k := 1; k < len(sizes); k++ {
		if step := sizes[k] / sizes[k-1]; step >= widest {
			widest, threshold = step, sizes[k]
		}
	}
	return threshold
}
