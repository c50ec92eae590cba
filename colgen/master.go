package colgen

import (
	"context"
	"fmt"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// A Master is the linear program over the columns generated so far. The driver
// builds the usual one from Problem.Rows; write your own to add rows lazily, or
// to change the program between runs of a [Driver].
//
// Solve may append rows. While a run lasts, rows keep their indices. A Master
// may also be a [Lifter] and a [Remover].
type Master[T any] interface {
	// Add appends columns, with the bounds 0 and +∞. It must not keep the
	// slice, or change their Entries.
	Add(columns ...Column[T]) error
	// Solve solves the program, in the problem's Sense.
	Solve(ctx context.Context) (Relaxation, error)
}

// A Relaxation is the solution of a [Master]. Its slices need last only until
// the Master's next call.
type Relaxation struct {
	_ compat.Growable

	// Status is Optimal, Infeasible or Unbounded, unless the context ended.
	Status    lp.Status
	Objective float64
	// Weights has one value for each column added and not removed, in order.
	Weights []float64
	// Duals has one value for each row. If the status is Infeasible it is the
	// Farkas certificate of package lp, or nil if no column can help.
	Duals []float64
	// Values are those of the Master's other columns. They are optional.
	Values []float64
}

// A Lifter is a [Master] with rows that a column's Entries do not list.
type Lifter[T any] interface {
	// Lift appends the column's entries in those rows to entries. Calls may be
	// concurrent with each other.
	Lift(entries []lp.Entry, column Column[T]) []lp.Entry
}

// A Remover is a [Master] that can give columns back. The driver then moves
// unused columns to its pool, and adds them again when they are of use.
type Remover interface {
	// Remove deletes the columns at these ascending positions of
	// Relaxation.Weights. The others keep their order.
	Remove(positions ...int) error
}

// NewMaster returns the usual [Master], a [Remover], for a caller who wraps it
// or writes the loop. It starts as the relaxation of model, whose columns are
// reported in Relaxation.Values.
func NewMaster[T any](model *lp.Model) (Master[T], error) {
	master, err := newLinearMaster[T](model)
	if err != nil {
		return nil, err
	}
	return master, nil
}

// linearMaster keeps the static columns first, and the added ones after them.
type linearMaster[T any] struct {
	solver *lp.Solver
	static int
	basis  lp.Basis // of the last solve, valid until the solver changes
}

func newLinearMaster[T any](model *lp.Model) (*linearMaster[T], error) {
	solver, err := lp.NewSolver(model)
	if err != nil {
		return nil, fmt.Errorf("colgen: %w", err)
	}
	return &linearMaster[T]{solver: solver, static: len(model.Columns)}, nil
}

func (m *linearMaster[T]) Add(columns ...Column[T]) error {
	added := make([]lp.Column, len(columns))
	for j, column := range columns {
		added[j] = lp.NonNegative(column.Cost, column.Entries...)
	}
	return m.solver.AddColumns(added...)
}

func (m *linearMaster[T]) Remove(positions ...int) error {
	indices := make([]int, len(positions))
	for k, position := range positions {
		if position < 0 {
			return invalid("there is no column at position %d", position)
		}
		indices[k] = m.static + position
	}
	return m.solver.RemoveColumns(indices...)
}

func (m *linearMaster[T]) Solve(ctx context.Context) (Relaxation, error) {
	result, err := m.solver.Solve(ctx, lp.Options{NoPresolve: true})
	if err != nil {
		return Relaxation{}, err
	}
	m.basis = result.Basis
	relaxation := Relaxation{Status: result.Status, Objective: result.Objective}
	switch result.Status {
	case lp.Optimal:
		relaxation.Values, relaxation.Weights = result.Values[:m.static], result.Values[m.static:]
		relaxation.Duals = result.Duals
	case lp.Infeasible:
		relaxation.Duals = result.Farkas
	default:
	}
	return relaxation, nil
}
