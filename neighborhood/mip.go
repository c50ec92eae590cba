package neighborhood

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// An Assignment is the state that a [MIP] move searches from. Get one from
// [NewAssignment].
type Assignment struct {
	_ compat.Growable

	// Values has one value per column of the model. They need not be feasible.
	Values []float64
	// Objective is the model's objective at Values, negated if it is maximised
	// so that less is better, or +∞ if Values is no solution.
	Objective float64
}

// NewAssignment returns the state for a copy of values, with the Objective that
// they have in model.
func NewAssignment(model *lp.Model, values []float64) *Assignment {
	a := &Assignment{Values: slices.Clone(values), Objective: math.Inf(1)}
	if model.Verify(values, mip.Tolerance) == nil {
		a.Objective = model.Sense.Sign() * model.Objective(values)
	}
	return a
}

// Cost returns Objective.
func (a *Assignment) Cost() float64 { return a.Objective }

// Clone returns a copy that shares no memory with a.
func (a *Assignment) Clone() *Assignment {
	return &Assignment{Values: slices.Clone(a.Values), Objective: a.Objective}
}

// MIPOptions steer a [MIP] move. The zero value is a good default.
type MIPOptions struct {
	_ compat.Growable

	// Columns lists the binary columns that measure distance. The other
	// columns are free. Nil means every binary column.
	Columns []int
	// Radius is M: the most of those now at 1 that may go to 0. 0 means 20.
	Radius int
	// MustDrop makes at least one of them go to 0, as in the paper.
	MustDrop bool
	// Beta, above 1, divides the radius after a search that reached a limit
	// with nothing found. 0 means 2.
	Beta float64
	// TimeLimit limits each search. 0 means 100 s, and a negative value no limit.
	TimeLimit time.Duration
	// Solver makes each search; nil means [mip.Solve].
	Solver mip.Solver
	// Search is handed to Solver, with its Cutoff replaced by the threshold.
	// Set NodeLimit and one worker here for a run that repeats exactly.
	Search mip.Options
}

// MIP is the move that has a MIP solver search near an [Assignment]. With L
// binary columns at 1, it adds the row "their sum ≥ L − M" to the model and asks
// for a solution below the threshold. Any number of columns may go from 0 to 1.
//
// Try reports Moved if the solver found one, and Exhausted if it proved that
// there is none. If it reached a limit first, M becomes ⌊M/β⌋ for all later
// tries, and Try reports Missed, or Exhausted once M is 0. So [Descend] with
// this one move is the published MIP neighbourhood search.
type MIP struct {
	model   *lp.Model
	options MIPOptions
	radius  int
}

// NewMIP returns the move for a model, which must not change while it is used.
func NewMIP(model *lp.Model, options MIPOptions) (*MIP, error) {
	if err := model.Validate(); err != nil {
		return nil, fmt.Errorf("neighborhood: %w", err)
	}
	if options.Beta = cmp.Or(options.Beta, 2); !(options.Beta > 1) || options.Radius < 0 {
		return nil, invalid("Beta is %g and Radius %d; they must be above 1 and not negative", options.Beta, options.Radius)
	}
	binary := func(j int) bool {
		c := &model.Columns[j]
		return c.Integer && c.Lower >= 0 && c.Upper <= 1
	}
	for _, j := range options.Columns {
		if j < 0 || j >= len(model.Columns) || !binary(j) {
			return nil, invalid("column %d is not a binary column of the model", j)
		}
	}
	columns := slices.Compact(slices.Sorted(slices.Values(options.Columns)))
	for j := range model.Columns {
		if options.Columns == nil && binary(j) {
			columns = append(columns, j)
		}
	}
	options.Columns, options.TimeLimit = columns, cmp.Or(options.TimeLimit, 100*time.Second)
	if options.Solver == nil {
		options.Solver = mip.SolverFunc(mip.Solve)
	}
	return &MIP{model: model, options: options, radius: cmp.Or(options.Radius, 20)}, nil
}

// Radius returns M as it now is.
func (m *MIP) Radius() int { return m.radius }

// Try searches the neighbourhood of state once.
func (m *MIP) Try(ctx context.Context, state *Assignment, threshold float64) (Outcome, error) {
	if state == nil || len(state.Values) != len(m.model.Columns) {
		return Missed, invalid("the assignment needs a value for each of the %d columns", len(m.model.Columns))
	}
	if m.radius == 0 {
		return Exhausted, nil
	}
	result, err := m.search(ctx, state, threshold)
	if err != nil {
		return Missed, fmt.Errorf("neighborhood: %w", err)
	}
	switch cost := m.model.Sense.Sign() * result.Objective; {
	case result.Status.HasSolution() && cost < threshold:
		state.Values, state.Objective = result.Values, cost
		return Moved, nil
	case result.Status == lp.Unbounded:
		return Missed, invalid("the model is unbounded")
	case result.Status == lp.Infeasible, result.Status == lp.Cutoff, result.Status == lp.Optimal:
		return Exhausted, nil
	case ctx.Err() != nil:
		return Missed, nil
	}
	if m.radius = int(float64(m.radius) / m.options.Beta); m.radius == 0 {
		return Exhausted, nil
	}
	return Missed, nil
}

func (m *MIP) search(ctx context.Context, state *Assignment, threshold float64) (mip.Result, error) {
	var ones []lp.Entry
	for _, j := range m.options.Columns {
		if state.Values[j] > 0.5 {
			ones = append(ones, lp.Entry{Index: j, Value: 1})
		}
	}
	row := lp.AtLeast(float64(len(ones) - m.radius))
	if m.options.MustDrop {
		row.Upper = float64(len(ones) - 1)
	}
	model := m.model.Clone()
	model.AddRow(row, ones...)

	options := m.options.Search
	if options.Cutoff = nil; threshold < math.Inf(1) {
		options.Cutoff = new(model.Sense.Sign() * threshold)
	}
	if m.options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, m.options.TimeLimit)
		defer cancel()
	}
	return m.options.Solver.Solve(ctx, model, options)
}
