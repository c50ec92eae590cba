// Package problem is the form in which the parts of the MIP solver share a
// model: a minimisation, stored both by row and by column.
package problem

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/precise"
)

const (
	// Feasibility is the violation of a row, bound or integrality mark that
	// counts as none.
	Feasibility = 1e-6
	// Epsilon is the difference that counts as rounding error.
	Epsilon = 1e-9
	// RoundOff is the share of a number that a few dozen operations may get wrong.
	RoundOff = 4e-15
)

// Kind is the set that a column takes its values from.
type Kind uint8

// The kinds of column.
const (
	Continuous Kind = iota
	Integer
	// Implied is a column that may be taken to be whole once all Integer
	// columns are. It counts as an integer, but is branched on last.
	Implied
)

// A Matrix holds sparse lines, which are its rows or its columns.
type Matrix struct {
	Start, Index []int32
	Value        []float64
}

// Line returns line i, which belongs to the matrix.
func (m *Matrix) Line(i int32) ([]int32, []float64) {
	from, to := m.Start[i], m.Start[i+1]
	return m.Index[from:to:to], m.Value[from:to:to]
}

// Len returns the number of entries in line i.
func (m *Matrix) Len(i int32) int { return int(m.Start[i+1] - m.Start[i]) }

// Append adds a line at the end.
func (m *Matrix) Append(index []int32, value []float64) {
	if m.Start == nil {
		m.Start = []int32{0}
	}
	m.Index = append(m.Index, index...)
	m.Value = append(m.Value, value...)
	m.Start = append(m.Start, int32(len(m.Index)))
}

// Transpose returns the matrix with its entries grouped by their index, which
// is below lines.
func (m *Matrix) Transpose(lines int) Matrix {
	t := Matrix{Start: make([]int32, lines+1), Index: make([]int32, len(m.Index)), Value: make([]float64, len(m.Index))}
	for _, i := range m.Index {
		t.Start[i+1]++
	}
	for i := range lines {
		t.Start[i+1] += t.Start[i]
	}
	next := slices.Clone(t.Start)
	for j := range int32(len(m.Start) - 1) {
		index, value := m.Line(j)
		for k, i := range index {
			t.Index[next[i]], t.Value[next[i]] = j, value[k]
			next[i]++
		}
	}
	return t
}

// A Row is the constraint Lower ≤ Σ Value·x[Index] ≤ Upper.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// A Problem is to minimise Offset + Cost·x within the bounds of the rows and
// columns. A missing bound is math.Inf, the bounds of integer columns are
// whole, and no line has a zero or repeats an index. Once built, a Problem is
// never changed, so its copies share slices.
type Problem struct {
	Offset             float64
	Cost, Lower, Upper []float64
	Kind               []Kind
	RowLower, RowUpper []float64
	Rows, Cols         Matrix
	Guards             []Guard
}

// NumCols returns the number of columns.
func (p *Problem) NumCols() int32 { return int32(len(p.Cost)) }

// NumRows returns the number of rows.
func (p *Problem) NumRows() int32 { return int32(len(p.RowLower)) }

// Size is the number of rows, columns and entries: the work of one pass.
func (p *Problem) Size() int64 { return int64(len(p.Cost) + len(p.RowLower) + len(p.Rows.Index)) }

// IsWide reports whether there are far more columns than rows, as in a restricted master.
func (p *Problem) IsWide() bool { return len(p.Cost) > 50*len(p.RowLower) }

// IsInteger reports whether column j takes whole values.
func (p *Problem) IsInteger(j int32) bool { return p.Kind[j] != Continuous }

// IsBinary reports whether column j takes the values 0 and 1.
func (p *Problem) IsBinary(j int32) bool {
	return p.Kind[j] != Continuous && p.Lower[j] == 0 && p.Upper[j] == 1
}

// Row returns row i, whose slices belong to the problem.
func (p *Problem) Row(i int32) Row {
	index, value := p.Rows.Line(i)
	return Row{Index: index, Value: value, Lower: p.RowLower[i], Upper: p.RowUpper[i]}
}

// WithBounds returns the problem with other column bounds, which it keeps.
func (p *Problem) WithBounds(lower, upper []float64) *Problem {
	q := *p
	q.Lower, q.Upper = lower, upper
	return &q
}

// WithRows returns the problem with further rows.
func (p *Problem) WithRows(rows ...Row) *Problem {
	q := *p
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	q.Rows = Matrix{slices.Clone(p.Rows.Start), slices.Clone(p.Rows.Index), slices.Clone(p.Rows.Value)}
	for _, row := range rows {
		q.Rows.Append(row.Index, row.Value)
		q.RowLower, q.RowUpper = append(q.RowLower, row.Lower), append(q.RowUpper, row.Upper)
	}
	q.Cols = q.Rows.Transpose(len(p.Cost))
	return &q
}

// WithoutRows returns the problem with its column bounds alone.
func (p *Problem) WithoutRows() *Problem {
	return &Problem{Offset: p.Offset, Cost: p.Cost, Lower: p.Lower, Upper: p.Upper, Kind: p.Kind}
}

// Objective returns the objective at x.
func (p *Problem) Objective(x []float64) float64 {
	var sum precise.Sum
	sum.Add(p.Offset, 1)
	for j, c := range p.Cost {
		if c != 0 && x[j] != 0 {
			sum.Add(c, x[j])
		}
	}
	return sum.Value()
}

// Feasible reports whether x is a solution, within Feasibility.
func (p *Problem) Feasible(x []float64) bool {
	for j, v := range x {
		slack := max(Feasibility, RoundOff*math.Abs(v))
		if !(v >= p.Lower[j]-slack && v <= p.Upper[j]+slack) || math.IsInf(v, 0) {
			return false
		}
		if p.Kind[j] != Continuous && Fractional(v) {
			return false
		}
	}
	for i := range p.NumRows() {
		if !p.Row(i).Holds(x) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Guards, func(g Guard) bool { return g.Broken(x) })
}

// Holds reports whether x satisfies the row. The tolerance grows with the
// terms only as far as rounding error does, so that a large coefficient
// on a binary column cannot hide a violation.
func (r Row) Holds(x []float64) bool {
	sum, size := 0.0, 0.0
	for k, j := range r.Index {
		term := r.Value[k] * x[j]
		sum += term
		size += math.Abs(term)
	}
	slack := max(Feasibility, RoundOff*size)
	return sum >= r.Lower-slack && sum <= r.Upper+slack
}

// Locks counts for each column the rows and guards that lowering it, and those that
// raising it, can break.
func (p *Problem) Locks() (down, up []int32) {
	down, up = make([]int32, p.NumCols()), make([]int32, p.NumCols())
	for i := range p.NumRows() {
		row := p.Row(i)
		var below, above int32
		if Finite(row.Lower) {
			below = 1
		}
		if Finite(row.Upper) {
			above = 1
		}
		for k, j := range row.Index {
			if row.Value[k] > 0 {
				down[j], up[j] = down[j]+below, up[j]+above
			} else {
				down[j], up[j] = down[j]+above, up[j]+below
			}
		}
	}
	for _, g := range p.Guards {
		if g.Upper {
			up[g.Col]++
		} else {
			down[g.Col]++
		}
		if g.When == 1 {
			up[g.Binary]++
		} else {
			down[g.Binary]++
		}
	}
	return down, up
}

// ObjectiveStep returns a number of which the objective of every solution,
// less base, is a whole multiple; the step is 0 if none is known.
func (p *Problem) ObjectiveStep() (step, base float64) {
	var costs []float64
	base = p.Offset
	for j, c := range p.Cost {
		switch {
		case c == 0:
		case p.Lower[j] == p.Upper[j]:
			base += c * p.Lower[j]
		case p.Kind[j] == Continuous:
			return 0, 0
		default:
			costs = append(costs, c)
		}
	}
	if scale := IntegralScale(costs, 1e6); scale > 0 {
		return 1 / scale, base
	}
	return 0, 0
}
