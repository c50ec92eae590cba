package expr

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// A Constraint is a relation such as x + y ≤ 4. It takes effect when it is given
// to [Model.Add], [Model.If], [Model.Unless] or [Lazy].
type Constraint struct {
	sum          Expr
	lower, upper float64
	stated       bool // false in the zero value
}

var errZeroConstraint = errors.New("it was never stated, as if from a map that lacks its key")

// AtMost returns the constraint e ≤ b.
func (e Expr) AtMost(b float64) Constraint { return e.Between(math.Inf(-1), b) }

// AtLeast returns the constraint e ≥ b.
func (e Expr) AtLeast(b float64) Constraint { return e.Between(b, math.Inf(1)) }

// Exactly returns the constraint e = b.
func (e Expr) Exactly(b float64) Constraint { return e.Between(b, b) }

// Between returns the constraint lower ≤ e ≤ upper.
func (e Expr) Between(lower, upper float64) Constraint { return Constraint{e, lower, upper, true} }

// LE returns the constraint e ≤ right.
func (e Expr) LE(right Linear) Constraint { return e.Minus(right).AtMost(0) }

// GE returns the constraint e ≥ right.
func (e Expr) GE(right Linear) Constraint { return e.Minus(right).AtLeast(0) }

// EQ returns the constraint e = right.
func (e Expr) EQ(right Linear) Constraint { return e.Minus(right).Exactly(0) }

// bounds returns those of the terms alone, with the constant moved across.
func (c *Constraint) bounds() lp.Row {
	move := func(side float64) float64 {
		if math.Abs(side) >= infinity && !math.IsNaN(c.sum.constant) {
			return side
		}
		return side - c.sum.constant
	}
	return lp.Between(move(c.lower), move(c.upper))
}

// Lazy returns constraints in the form that the callback [mip.Options.Lazy] returns.
// The solver passes over those that hold. A faulty one gets bounds of NaN, which
// end the solve with an error, and [Model.Solve] then names the fault.
func Lazy(constraints ...Constraint) []mip.Constraint {
	rows := make([]mip.Constraint, len(constraints))
	for k, c := range constraints {
		rows[k] = mip.Constraint{Row: c.bounds(), Entries: slices.Collect(c.sum.terms)}
		err := c.sum.err
		if !c.stated {
			err = fmt.Errorf("a constraint: %w", errZeroConstraint)
		}
		if err != nil {
			rows[k].Row = lp.Row{Name: err.Error(), Lower: math.NaN(), Upper: math.NaN()}
		}
	}
	return rows
}

// A Row is a constraint that has been added to a model.
type Row struct {
	place int // the index plus 1, so that the zero value is no row
}

// Index returns the row's index in the [lp.Model], or -1 for the zero Row.
func (r Row) Index() int { return r.place - 1 }

// Dual picks the row's dual from those of a result, or NaN if there are none. It is
// the rate at which the optimum changes as the constraint's right side goes up.
func (r Row) Dual(duals []float64) float64 { return at(duals, r.Index()) }

// Entry returns a coefficient in this row, for a column that is generated later.
func (r Row) Entry(value float64) lp.Entry { return lp.Entry{Index: r.Index(), Value: value} }
