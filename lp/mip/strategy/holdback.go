package strategy

import (
	"context"
	"errors"
	"slices"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/record"
	"github.com/gomory/gomory/lp/mip"
)

// HoldBack leaves rows out that are suspected to be cuts: rows that no good
// integer solution breaks anyway, and that only make each LP slower. Every
// solution is checked against them, and one that it breaks joins the model, so a
// wrong suspicion costs time and never the answer.
type HoldBack struct {
	_ compat.Growable

	// Solver does the solves, and must honor Options.Lazy; nil means [mip.Solve].
	Solver mip.Solver
	// Rows are the suspects. With nil they are the inequalities that are slack
	// at the optimum of the relaxation.
	Rows []int
}

// Solve implements [mip.Solver].
func (s HoldBack) Solve(ctx context.Context, model *lp.Model, options mip.Options) (mip.Result, error) {
	return execute(ctx, s.Solver, model, options, func(ctx context.Context, r *run) error {
		held, err := s.suspects(ctx, model)
		if err != nil {
			return err
		}
		if slices.Contains(held, true) {
			t := r.whole("rows held back")
			var constraints []mip.Constraint
			t.model, constraints = withoutRows(model, held)
			t.options.Lazy = lazyRows(constraints, options.Lazy)
			if _, _, err := r.solve(ctx, t); err != nil {
				return err
			}
		}
		// Work is left if the model is unbounded without those rows.
		_, _, err = r.restrict(ctx, r.whole("all rows"))
		return err
	})
}

// suspects marks the rows to hold back.
func (s HoldBack) suspects(ctx context.Context, model *lp.Model) ([]bool, error) {
	held := make([]bool, len(model.Rows))
	for _, i := range s.Rows {
		if i < 0 || i >= len(held) {
			return nil, invalid("row %d is to be held back, of %d rows", i, len(held))
		}
		held[i] = true
	}
	if s.Rows != nil {
		return held, nil
	}
	relaxation, err := lp.Solve(ctx, model, lp.Options{})
	if err != nil && !errors.Is(err, lp.ErrNumerical) {
		return nil, err
	}
	if relaxation.Status == lp.Optimal {
		for i, activity := range relaxation.Activities {
			held[i] = min(activity-model.Rows[i].Lower, model.Rows[i].Upper-activity) > mip.Tolerance
		}
	}
	return held, nil
}

// withoutRows returns the model without the held rows, and those as constraints.
func withoutRows(model *lp.Model, held []bool) (*lp.Model, []mip.Constraint) {
	rest := model.Clone()
	rest.Rows = rest.Rows[:0]
	var constraints []mip.Constraint
	place := make([]int, len(held))
	for i, row := range model.Rows {
		if held[i] {
			place[i], constraints = len(constraints), append(constraints, mip.Constraint{Row: row})
		} else {
			place[i], rest.Rows = len(rest.Rows), append(rest.Rows, row)
		}
	}
	for j := range model.Columns {
		kept := rest.Columns[j].Entries[:0]
		for _, e := range model.Columns[j].Entries {
			if k := place[e.Index]; held[e.Index] {
				constraints[k].Entries = append(constraints[k].Entries, lp.Entry{Index: j, Value: e.Value})
			} else {
				kept = append(kept, lp.Entry{Index: k, Value: e.Value})
			}
		}
		rest.Columns[j].Entries = kept
	}
	return rest, constraints
}

// lazyRows returns a Lazy callback for the constraints. It asks the caller's own,
// if there is one, only about solutions that keep them all.
func lazyRows(constraints []mip.Constraint, own func([]float64) []mip.Constraint) func([]float64) []mip.Constraint {
	return func(values []float64) (broken []mip.Constraint) {
		for _, constraint := range constraints {
			if record.Breaks(values, constraint, mip.Tolerance) {
				broken = append(broken, constraint)
			}
		}
		if broken == nil && own != nil {
			return own(values)
		}
		return broken
	}
}
