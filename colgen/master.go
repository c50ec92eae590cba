package colgen

import (
	"context"
	"fmt"
	"math"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// A Master is the linear program over the columns generated so far. The driver
// builds the usual one from Problem.Rows; write your own to add rows lazily, or
// to change the program between runs of a [Driver].
//
// Solve may append rows. While a run lasts, rows keep their indices. A Master
// may also be a [Lifter], a [Remover] and a [Bounder].
//
// [Solve] searches the tree of such a Master on one worker, without dives and
// without a Separator. It branches by taking columns out, so only on a Remover.
// The decisions must be no rows, but [OnVariables] serves for variables of 0 or 1
// in subproblems with a Max of 1, and leads to a proof if their Min is 1 too.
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
	// Integer, if not nil, tells for each of Values whether [Solve] must make it
	// whole. That takes a [Bounder].
	Integer []bool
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

// A Bounder is a [Master] on whose Relaxation.Values the driver can branch.
type Bounder interface {
	// SetBounds keeps value j between lower and upper, as well as within its own
	// bounds. It undoes the last call for j.
	SetBounds(j int, lower, upper float64) error
}

// NewMaster returns the usual [Master], a [Remover] and [Bounder], for a caller who
// wraps it or writes the loop. It starts as the relaxation of model, whose columns are
// reported in Relaxation.Values.
func NewMaster[T any](model *lp.Model) (Master[T], error) {
	if model != nil && len(model.Sets)+len(model.Indicators) > 0 {
		return nil, invalid("the model of a Master cannot have special ordered sets or indicator rows")
	}
	master, err := newLinearMaster[T](model)
	if err != nil {
		return nil, err
	}
	return master, nil
}

// linearMaster keeps the static columns first, and the added ones after them.
type linearMaster[T any] struct {
	solver  *lp.Solver
	static  int
	bounds  []lp.Row // of the static columns
	integer []bool
	gapped  bool      // whether one is semi-continuous
	last    lp.Result // valid until the solver changes
	added   []lp.Column
}

func newLinearMaster[T any](model *lp.Model) (*linearMaster[T], error) {
	solver, err := lp.NewSolver(model)
	if err != nil {
		return nil, fmt.Errorf("colgen: %w", err)
	}
	m := &linearMaster[T]{solver: solver, static: len(model.Columns)}
	for _, column := range model.Columns {
		m.bounds, m.integer = append(m.bounds, lp.Row{Lower: column.Lower, Upper: column.Upper}), append(m.integer, column.Integer)
		m.gapped = m.gapped || column.SemiContinuous
	}
	return m, nil
}

func (m *linearMaster[T]) SetBounds(j int, lower, upper float64) error {
	if j < 0 || j >= m.static {
		return invalid("there is no value %d", j)
	}
	return m.solver.SetColumnBounds(j, max(lower, m.bounds[j].Lower), min(upper, m.bounds[j].Upper))
}

func (m *linearMaster[T]) Add(columns ...Column[T]) error {
	m.added = m.added[:0]
	for _, column := range columns {
		m.added = append(m.added, lp.Column{Cost: column.Cost, Upper: math.Inf(1), Entries: column.Entries})
	}
	return m.solver.AddColumns(m.added...)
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
	m.last = result
	relaxation := Relaxation{Status: result.Status, Objective: result.Objective}
	switch result.Status {
	case lp.Optimal:
		relaxation.Values, relaxation.Weights = result.Values[:m.static], result.Values[m.static:]
		relaxation.Duals, relaxation.Integer = result.Duals, m.integer
	case lp.Infeasible:
		relaxation.Duals = result.Farkas
	default:
	}
	return relaxation, nil
}
