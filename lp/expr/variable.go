package expr

import (
	"errors"
	"math"

	"github.com/gomory/gomory/lp"
)

// A Var is a variable of a [Model]. It is comparable, so it can be a map's key.
type Var struct {
	model *Model
	index int
	err   error // why there is no such variable
}

var errZeroVar = errors.New("a variable was never declared, as if from a map that lacks its key")

// Index returns the variable's column in the [lp.Model], or -1 if it is faulty.
func (v Var) Index() int {
	if v.fault() != nil {
		return -1
	}
	return v.index
}

func (v Var) fault() error {
	if v.model == nil && v.err == nil {
		return errZeroVar
	}
	return v.err
}

// Value picks the variable's value from those of a result, or NaN if there are
// none. It picks from any other slice by column too, such as the reduced costs.
func (v Var) Value(values []float64) float64 { return at(values, v.Index()) }

// Set applies further options to the variable, such as a bound of its own within a family.
func (v Var) Set(options ...Option) {
	switch {
	case v.fault() == nil:
		v.model.columns[v.index].apply(options)
	case v.model != nil:
		v.model.report("an option", v.err)
	}
}

// Expr returns 1 times v, and so implements [Linear].
func (v Var) Expr() Expr { return v.Times(1) }

// Times returns v times a number.
func (v Var) Times(factor float64) Expr {
	if err := v.fault(); err != nil {
		return Expr{err: err}
	}
	return Expr{model: v.model, first: lp.Entry{Index: v.index, Value: factor}}
}

// Plus returns v plus all the terms.
func (v Var) Plus(terms ...Linear) Expr { return v.Expr().Plus(terms...) }

// Minus returns v minus all the terms.
func (v Var) Minus(terms ...Linear) Expr { return v.Expr().Minus(terms...) }

// AtMost returns the constraint v ≤ b. Unlike the option [Upper], it makes a row.
func (v Var) AtMost(b float64) Constraint { return v.Expr().AtMost(b) }

// AtLeast returns the constraint v ≥ b.
func (v Var) AtLeast(b float64) Constraint { return v.Expr().AtLeast(b) }

// Exactly returns the constraint v = b.
func (v Var) Exactly(b float64) Constraint { return v.Expr().Exactly(b) }

// Between returns the constraint lower ≤ v ≤ upper.
func (v Var) Between(lower, upper float64) Constraint { return v.Expr().Between(lower, upper) }

// LE returns the constraint v ≤ right.
func (v Var) LE(right Linear) Constraint { return v.Expr().LE(right) }

// GE returns the constraint v ≥ right.
func (v Var) GE(right Linear) Constraint { return v.Expr().GE(right) }

// EQ returns the constraint v = right.
func (v Var) EQ(right Linear) Constraint { return v.Expr().EQ(right) }

// An Option is a [Kind], a [Lower] or an [Upper]. Options apply from left to right.
type Option interface {
	apply(*domain)
}

// A Kind says what values a variable takes.
type Kind int

// The kinds. With none of them a variable is continuous and at least 0.
const (
	// Integer asks for whole numbers.
	Integer Kind = iota + 1
	// Binary is Integer with the bounds 0 and 1, which later options replace.
	Binary
	// Free removes the lower bound.
	Free
	// SemiContinuous allows 0 as well as the values between the bounds.
	SemiContinuous
)

// Lower is the option of a lower bound, as in expr.Lower(-5).
type Lower float64

// Upper is the option of an upper bound, as in expr.Upper(stock).
type Upper float64

// A domain holds no pointers, so that the garbage collector skips millions of them.
type domain struct {
	lower, upper  float64
	integer, semi bool
}

func newDomain(options []Option) domain {
	d := domain{upper: math.Inf(1)}
	d.apply(options)
	return d
}

func (d *domain) apply(options []Option) {
	for _, option := range options {
		if option != nil {
			option.apply(d)
		}
	}
}

func (k Kind) apply(d *domain) {
	switch k {
	case Integer:
		d.integer = true
	case Binary:
		d.integer, d.lower, d.upper = true, max(d.lower, 0), min(d.upper, 1)
	case Free:
		d.lower = math.Inf(-1)
	case SemiContinuous:
		d.semi = true
	}
}

func (l Lower) apply(d *domain) { d.lower = float64(l) }
func (u Upper) apply(d *domain) { d.upper = float64(u) }
