// Package presolve finds a starting basis for a linear program by solving a
// smaller one. The reductions are those of Andersen and Andersen (1995).
//
// Postsolve restores values, duals and basis, and the simplex method then
// starts on the original program from that basis, as a rule with nothing left
// to do. So no answer rests on a reduction: a program that looks infeasible or
// unbounded here is simply left to the simplex method, which proves it.
package presolve

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp/internal/simplex"
)

const (
	// slack is the violation that a reduction may overlook.
	slack = 1e-9
	// cancelled is the share of its terms below which a sum is taken for zero.
	cancelled = 1e-12
	maxPasses = 30
)

// Solve is s.Solve, from the optimal basis of the reduced program if s has no
// basis yet and its program reduces.
func Solve(ctx context.Context, s *simplex.Solver, limits simplex.Limits) simplex.Status {
	if s.Warm() {
		return s.Solve(ctx, limits)
	}
	r := newReducer(s.Problem())
	if !r.reduce(ctx) || r.removed*50 <= s.NumRows()+s.NumCols() {
		return s.Solve(ctx, limits)
	}
	problem, columns, rows := r.reduced()
	small, shifted := simplex.New(problem), limits
	shifted.Cutoff -= r.constant
	if small.Solve(ctx, shifted) != simplex.Failed {
		s.SetBasis(r.postsolve(small, columns, rows).states())
	}
	return s.Continue(ctx, small, limits)
}

// A reducer is a program in the course of being reduced.
type reducer struct {
	matrix
	cost, lower, upper []float64
	rowLower, rowUpper []float64
	constant           float64
	rowGone, colGone   []bool
	activities         []activity
	removed            int  // rows and columns
	hopeless           bool // the program looks infeasible or unbounded

	duals  []interval // by row: where an optimal dual can lie
	cellOf []int32    // by column: its cell in the row that was last compared with, or stale
	undo   []record
	saved  []term // the lines that the records refer to
}

func newReducer(p *simplex.Problem) *reducer {
	m, n := len(p.RowLower), len(p.Cost)
	return &reducer{
		matrix: newMatrix(p),
		cost:   p.Cost, lower: p.ColLower, upper: p.ColUpper, rowLower: p.RowLower, rowUpper: p.RowUpper,
		rowGone: make([]bool, m), colGone: make([]bool, n), activities: make([]activity, m), duals: make([]interval, m),
		undo: make([]record, 0, m+n), saved: make([]term, 0, len(p.Index)),
	}
}

// reduce applies the reductions until they dry up, and reports whether the result is of use.
func (r *reducer) reduce(ctx context.Context) bool {
	for i := range r.rows {
		r.hopeless = r.hopeless || !(r.rowLower[i]-r.rowUpper[i] <= slack)
	}
	for j := range r.columns {
		r.hopeless = r.hopeless || !(r.lower[j]-r.upper[j] <= slack)
	}
	steps := [...]func(){r.reduceRows, r.reduceColumns, r.substituteColumns}
	late := [...]func(){r.mergeParallelRows, r.absorbSlacks}
	for pass, next := 0, 0; pass < maxPasses; pass++ {
		before := r.removed
		for _, step := range steps {
			if r.hopeless || ctx.Err() != nil {
				return false
			}
			step()
		}
		if left := len(r.rows) + len(r.columns) - r.removed; (r.removed-before)*500 > left {
			continue
		}
		if next == len(late) {
			break
		}
		late[next]()
		next++
	}
	return !r.hopeless
}

// reduced returns what is left, and the original index of each column and row.
func (r *reducer) reduced() (p *simplex.Problem, columns, rows []int32) {
	m, n := len(r.rows), len(r.columns)
	p = &simplex.Problem{
		Cost: make([]float64, 0, n), ColLower: make([]float64, 0, n), ColUpper: make([]float64, 0, n),
		RowLower: make([]float64, 0, m), RowUpper: make([]float64, 0, m),
		Start: make([]int32, 1, n+1), Index: make([]int32, 0, len(r.cells)), Value: make([]float64, 0, len(r.cells)),
	}
	columns, rows = make([]int32, 0, n), make([]int32, 0, m)
	number := make([]int32, m)
	for i, gone := range r.rowGone {
		if !gone {
			number[i], rows = int32(len(rows)), append(rows, int32(i))
			p.RowLower, p.RowUpper = append(p.RowLower, r.rowLower[i]), append(p.RowUpper, r.rowUpper[i])
		}
	}
	for j, gone := range r.colGone {
		if gone {
			continue
		}
		columns, p.Cost = append(columns, int32(j)), append(p.Cost, r.cost[j])
		p.ColLower, p.ColUpper = append(p.ColLower, r.lower[j]), append(p.ColUpper, r.upper[j])
		for _, id := range r.columns[j] {
			p.Index, p.Value = append(p.Index, number[r.cells[id].row]), append(p.Value, r.cells[id].value)
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return p, columns, rows
}

func (r *reducer) isEquation(i int32) bool { return r.rowLower[i] == r.rowUpper[i] }

func (r *reducer) shiftRow(i int32, by float64) {
	r.rowLower[i] += by
	r.rowUpper[i] += by
}

func (r *reducer) dropRow(i int32) {
	for len(r.rows[i]) > 0 {
		r.remove(r.rows[i][len(r.rows[i])-1])
	}
	r.rowGone[i] = true
	r.removed++
}

func (r *reducer) dropColumn(j int32) {
	for len(r.columns[j]) > 0 {
		r.remove(r.columns[j][len(r.columns[j])-1])
	}
	r.colGone[j] = true
	r.removed++
}

// narrow intersects [*lower, *upper] with [lo, up], and returns the sides that moved.
func (r *reducer) narrow(lower, upper *float64, lo, up float64) (moved sides) {
	if lo > *lower+slack {
		moved.lower, *lower = true, lo
	}
	if up < *upper-slack {
		moved.upper, *upper = true, up
	}
	if *lower > *upper {
		r.hopeless = r.hopeless || *lower-*upper > slack*(1+math.Abs(*upper))
		if moved.lower {
			*lower = *upper
		} else {
			*upper = *lower
		}
	}
	return moved
}

func (r *reducer) narrowColumn(j int32, lo, up float64) sides {
	before := interval{r.lower[j], r.upper[j]}
	moved := r.narrow(&r.lower[j], &r.upper[j], lo, up)
	if before != (interval{r.lower[j], r.upper[j]}) {
		for _, id := range r.columns[j] {
			r.changed[r.cells[id].row] = true
		}
	}
	return moved
}

// divided returns the interval [lo, up] divided by a.
func divided(lo, up, a float64) (lower, upper float64) {
	if a < 0 {
		return up / a, lo / a
	}
	return lo / a, up / a
}

func isFinite(x float64) bool { return !math.IsInf(x, 0) }
