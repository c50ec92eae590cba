package presolve

import (
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
)

type kind int8

// The reductions that postsolve has to undo. A row that was merely dropped
// needs no record: it is basic with dual 0, which is how all rows start.
const (
	fixedColumn  kind = iota // column was fixed at value
	boundRow                 // row, with pivot in column alone, became bounds
	forcingRow               // row fixed its columns to reach side
	parallelRow              // row was pivot times row other
	tightRow                 // row became an equation at side
	handedBounds             // in row, column (entry pivot) took the bounds of other (entry value)
	freeColumn               // column was substituted by the equation row = value
	slackColumn              // singleton column was absorbed into the equation row = value
)

// A record is what it takes to undo one reduction.
type record struct {
	kind                  kind
	side                  simplex.State
	moved                 sides
	row, column, other    int32
	pivot, value, cost    float64
	rowTerms, columnTerms extent // without the pivot
}

// sides says which bounds a reduction tightened.
type sides struct{ lower, upper bool }

func (s sides) has(state simplex.State) bool {
	return state == simplex.AtLower && s.lower || state == simplex.AtUpper && s.upper
}

type term struct {
	index int32
	value float64
}

// An extent is a part of reducer.saved.
type extent struct{ start, end int32 }

func (r *reducer) terms(e extent) []term { return r.saved[e.start:e.end] }

func (r *reducer) saveRow(i, except int32) extent {
	start := len(r.saved)
	for _, id := range r.rows[i] {
		if c := &r.cells[id]; c.column != except {
			r.saved = append(r.saved, term{c.column, c.value})
		}
	}
	return extent{int32(start), int32(len(r.saved))}
}

func (r *reducer) saveColumn(j, except int32) extent {
	start := len(r.saved)
	for _, id := range r.columns[j] {
		if c := &r.cells[id]; c.row != except {
			r.saved = append(r.saved, term{c.row, c.value})
		}
	}
	return extent{int32(start), int32(len(r.saved))}
}

// A solution is a basic solution of the original size.
type solution struct {
	x, d, y       []float64
	columns, rows []simplex.State
}

func (s *solution) states() []simplex.State { return slices.Concat(s.columns, s.rows) }

// postsolve expands the solution of the reduced program, whose columns and rows
// have the given original indices.
func (r *reducer) postsolve(small *simplex.Solver, columns, rows []int32) *solution {
	m, n := len(r.rows), len(r.columns)
	s := &solution{
		x: make([]float64, n), d: make([]float64, n), y: make([]float64, m),
		columns: make([]simplex.State, n), rows: slices.Repeat([]simplex.State{simplex.Basic}, m),
	}
	x, d, y := small.Values(), small.ReducedCosts(), small.Duals()
	for at, j := range columns {
		s.x[j], s.d[j], s.columns[j] = x[at], d[at], small.State(at)
		if r.lower[j] == r.upper[j] {
			s.columns[j] = pressed(s.columns[j], d[at])
		}
	}
	for at, i := range rows {
		s.y[i], s.rows[i] = y[at], small.State(len(columns)+at)
	}
	for at := range slices.Backward(r.undo) {
		rec := &r.undo[at]
		s.undo(rec, r.terms(rec.rowTerms), r.terms(rec.columnTerms))
	}
	return s
}

func (s *solution) undo(rec *record, rowTerms, columnTerms []term) {
	i, j := rec.row, rec.column
	switch rec.kind {
	case fixedColumn:
		s.x[j], s.d[j], s.columns[j] = rec.value, rec.cost-dot(columnTerms, s.y), rec.side
	case boundRow:
		if side, held := s.heldBy(j, rec.moved); held {
			s.y[i], s.rows[i] = s.d[j]/rec.pivot, oriented(side, rec.pivot)
			s.d[j], s.columns[j] = 0, simplex.Basic
		}
	case forcingRow:
		s.undoForcing(i, rec.side, rowTerms)
	case parallelRow:
		if side := pressed(s.rows[rec.other], s.y[rec.other]); rec.moved.has(side) {
			s.y[i], s.rows[i] = s.y[rec.other]/rec.pivot, oriented(side, rec.pivot)
			s.y[rec.other], s.rows[rec.other] = 0, simplex.Basic
		} else {
			s.rows[rec.other] = side
		}
	case tightRow:
		if s.rows[i] != simplex.Basic {
			s.rows[i] = rec.side
		}
	case handedBounds:
		if side, held := s.heldBy(j, rec.moved); held {
			step := s.d[j] / rec.pivot
			s.y[i] += step
			s.d[rec.other], s.columns[rec.other] = -step*rec.value, opposite(oriented(side, rec.pivot*rec.value))
			s.d[j], s.columns[j] = 0, simplex.Basic
		}
	case freeColumn:
		s.x[j], s.d[j], s.columns[j] = (rec.value-dot(rowTerms, s.x))/rec.pivot, 0, simplex.Basic
		s.y[i], s.rows[i] = (rec.cost-dot(columnTerms, s.y))/rec.pivot, simplex.AtLower
	case slackColumn:
		s.x[j], s.d[j] = (rec.value-dot(rowTerms, s.x))/rec.pivot, -rec.pivot*s.y[i]
		s.columns[j], s.rows[i] = opposite(oriented(pressed(s.rows[i], s.y[i]), rec.pivot)), simplex.AtLower
		s.y[i] += rec.cost / rec.pivot
	}
}

// heldBy reports whether column j rests on a bound that a reduction gave it.
func (s *solution) heldBy(j int32, moved sides) (side simplex.State, held bool) {
	s.columns[j] = pressed(s.columns[j], s.d[j])
	return s.columns[j], moved.has(s.columns[j])
}

// undoForcing gives the row the least dual that makes all its columns' reduced
// costs feasible. The column that sets that dual becomes basic.
func (s *solution) undoForcing(i int32, side simplex.State, terms []term) {
	sign := 1.0
	if side == simplex.AtUpper {
		sign = -1
	}
	entering := int32(-1)
	for _, t := range terms {
		if y := s.d[t.index] / t.value; sign*y > sign*s.y[i] {
			s.y[i], entering = y, t.index
		}
	}
	if entering < 0 {
		return
	}
	for _, t := range terms {
		s.d[t.index] -= s.y[i] * t.value
	}
	s.d[entering], s.columns[entering], s.rows[i] = 0, simplex.Basic, side
}

// pressed returns the bound against which its reduced cost presses a nonbasic
// variable. It differs from state only where both bounds were the same.
func pressed(state simplex.State, d float64) simplex.State {
	if state == simplex.AtUpper && d > simplex.Tolerance || state == simplex.AtLower && d < -simplex.Tolerance {
		return opposite(state)
	}
	return state
}

func opposite(state simplex.State) simplex.State {
	switch state {
	case simplex.AtLower:
		return simplex.AtUpper
	case simplex.AtUpper:
		return simplex.AtLower
	default:
		return state
	}
}

// oriented returns the state of factor times a variable in the given state.
func oriented(state simplex.State, factor float64) simplex.State {
	if factor < 0 {
		return opposite(state)
	}
	return state
}

func dot(terms []term, dense []float64) float64 {
	sum := 0.0
	for _, t := range terms {
		sum += t.value * dense[t.index]
	}
	return sum
}
