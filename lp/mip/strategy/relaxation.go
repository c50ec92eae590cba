package strategy

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/modelfile"
)

// A change gives a column new bounds. Of several for one column the last holds.
type change struct {
	Column       int
	Lower, Upper float64
}

// withOwnColumns returns a copy of model whose columns may be changed, but for their entries.
func withOwnColumns(model *lp.Model) *lp.Model {
	own := *model
	own.Columns = slices.Clone(model.Columns)
	return &own
}

// changed returns a copy of model with the changes made.
func changed(model *lp.Model, changes []change) *lp.Model {
	own := withOwnColumns(model)
	for _, c := range changes {
		own.Columns[c.Column].Lower, own.Columns[c.Column].Upper = c.Lower, c.Upper
	}
	return own
}

// relaxedBounds returns the range of a column's values, with ±∞ for a missing bound.
func relaxedBounds(column *lp.Column) (lower, upper float64) {
	lower, upper = modelfile.Bound(column.Lower), modelfile.Bound(column.Upper)
	if column.SemiContinuous {
		return min(lower, 0), max(upper, 0)
	}
	return lower, upper
}

// A relaxation solves a model's LP under one set of changes after another, each
// from the basis of the last.
type relaxation struct {
	model   *lp.Model
	solver  *lp.Solver
	applied []change
}

// A relaxed is the outcome of one LP. Its slices are nil unless that was solved,
// and are overwritten by the next solve.
type relaxed struct {
	bound                float64 // in the minimizing sense; +∞ if infeasible
	values, reducedCosts []float64
}

func newRelaxation(model *lp.Model) (*relaxation, error) {
	solver, err := lp.NewSolver(model)
	return &relaxation{model: model, solver: solver}, err
}

// reload takes column j's bounds from the model.
func (x *relaxation) reload(j int) {
	x.set(change{Column: j, Lower: x.model.Columns[j].Lower, Upper: x.model.Columns[j].Upper})
}

func (x *relaxation) set(c change) {
	_ = x.solver.SetColumnBounds(c.Column, c.Lower, c.Upper) // fails only for a bad index or NaN
}

// solve takes at most that many iterations, unless 0. An LP that fails for
// round-off proves nothing, and is no reason to give up the MIP.
func (x *relaxation) solve(ctx context.Context, changes []change, iterations int64) relaxed {
	for _, c := range x.applied {
		x.reload(c.Column)
	}
	for _, c := range changes {
		x.set(c)
	}
	x.applied = changes
	result, err := x.solver.Solve(ctx, lp.Options{IterationLimit: iterations})
	switch bound := x.model.Sense.Sign() * result.Bound; {
	case err != nil || result.Status == lp.Unbounded:
		return relaxed{bound: math.Inf(-1)}
	case result.Status == lp.Infeasible:
		return relaxed{bound: math.Inf(1)}
	case result.Status == lp.Optimal:
		return relaxed{bound: bound, values: result.Values, reducedCosts: result.ReducedCosts}
	default:
		return relaxed{bound: bound}
	}
}
