package presolve

import (
	"math"

	"github.com/gomory/gomory/lp/internal/simplex"
)

const (
	// pivotShare is the least ratio of a substitution's pivot to the largest
	// entry of its row.
	pivotShare = 0.01
	// maxFill is the most nonzeros that a substitution may add to the matrix.
	maxFill = 2
	// longRow is the length from which a row's activity is not recomputed
	// within a pass, which could take quadratic time.
	longRow = 200
)

// substituteDoubleton removes one column of an equation in two, after handing
// its bounds to the other. It reports false if that would be unstable.
func (r *reducer) substituteDoubleton(i int32) bool {
	out, in := r.cells[r.rows[i][0]], r.cells[r.rows[i][1]]
	if len(r.columns[out.column]) > len(r.columns[in.column]) {
		out, in = in, out
	}
	if math.Abs(out.value) < pivotShare*math.Abs(in.value) {
		out, in = in, out
	}
	if math.Abs(in.value) < 1e-6*math.Abs(out.value) {
		return false
	}
	least, most := r.span(&out)
	lo, up := divided(r.rowLower[i]-most, r.rowLower[i]-least, in.value)
	moved := r.narrowColumn(in.column, lo, up)
	r.undo = append(r.undo, record{kind: handedBounds, row: i, column: in.column, other: out.column, pivot: in.value, value: out.value, moved: moved})
	r.substitute(out)
	return true
}

// substituteColumns removes the columns whose bounds the rows imply, each with
// an equation that defines it.
func (r *reducer) substituteColumns() {
	for i, gone := range r.rowGone {
		if !gone {
			r.activity(int32(i))
		}
	}
	for j := range r.columns {
		column := r.columns[j]
		if len(column) == 0 || !r.isImpliedFree(int32(j)) {
			continue
		}
		if c := r.cells[column[0]]; len(column) == 1 && !r.isEquation(c.row) {
			// The row's dual is this column's cost over its entry.
			side := simplex.AtLower
			if y := r.cost[j] / c.value; y < 0 || y == 0 && !isFinite(r.rowLower[c.row]) {
				side = simplex.AtUpper
			}
			if !isFinite(r.rowLower[c.row]) && !isFinite(r.rowUpper[c.row]) || !r.isStable(c) {
				continue
			}
			r.makeEquation(c.row, side)
		}
		if id := r.definingCell(column); id >= 0 {
			r.substitute(r.cells[id])
		}
	}
}

func (r *reducer) isCheap(i int32) bool { return !r.changed[i] || len(r.rows[i]) < longRow }

func (r *reducer) isStable(c cell) bool {
	return r.isCheap(c.row) && math.Abs(c.value) >= pivotShare*r.activity(c.row).largest
}

func (r *reducer) isImpliedFree(j int32) bool {
	needLower, needUpper := isFinite(r.lower[j]), isFinite(r.upper[j])
	for _, id := range r.columns[j] {
		c := &r.cells[id]
		if !r.isCheap(c.row) {
			continue
		}
		lo, up := r.impliedBounds(c)
		needLower, needUpper = needLower && lo < r.lower[j]-slack, needUpper && up > r.upper[j]+slack
	}
	return !needLower && !needUpper
}

// impliedBounds returns those that a cell's row and the others in it give its column.
func (r *reducer) impliedBounds(c *cell) (lo, up float64) {
	a := r.activity(c.row)
	if a.least.infinite > 1 && a.most.infinite > 1 {
		return math.Inf(-1), math.Inf(1)
	}
	least, most := r.span(c)
	return divided(r.rowLower[c.row]-a.most.without(most, math.Inf(1)), r.rowUpper[c.row]-a.least.without(least, math.Inf(-1)), c.value)
}

// definingCell returns the cell of a column whose equation substitutes for it
// with the least fill, or -1 if all would fill too much.
func (r *reducer) definingCell(column []int32) int32 {
	best := int32(-1)
	for _, id := range column {
		c := r.cells[id]
		if r.isEquation(c.row) && (best < 0 || len(r.rows[c.row]) < len(r.rows[r.cells[best].row])) && r.isStable(c) {
			best = id
		}
	}
	if best < 0 {
		return -1
	}
	pivot := r.cells[best]
	row := r.rows[pivot.row]
	budget := maxFill + len(row) + len(column) - 1
	if (len(row)-1)*(len(column)-1) <= budget {
		return best
	}
	if len(row) > longRow || len(column) > longRow {
		return -1
	}
	for _, down := range column {
		for _, across := range row {
			if down == best || across == best || r.find(r.cells[down].row, r.cells[across].column) >= 0 {
				continue
			}
			if budget--; budget < 0 {
				return -1
			}
		}
	}
	return best
}

// substitute eliminates the pivot's column by means of the pivot's equation.
func (r *reducer) substitute(pivot cell) {
	i, j := pivot.row, pivot.column
	rec := record{
		kind: freeColumn, row: i, column: j, pivot: pivot.value, value: r.rowLower[i], cost: r.cost[j],
		rowTerms: r.saveRow(i, j), columnTerms: r.saveColumn(j, i),
	}
	r.undo = append(r.undo, rec)
	r.dropRow(i)
	r.dropColumn(j)
	r.moveCost(&rec)
	for _, down := range r.terms(rec.columnTerms) {
		factor := -down.value / pivot.value
		r.shiftRow(down.index, factor*rec.value)
		for _, across := range r.terms(rec.rowTerms) {
			change := factor * across.value
			id := r.find(down.index, across.index)
			if id < 0 {
				r.add(down.index, across.index, change)
			} else if r.cells[id].value += change; math.Abs(r.cells[id].value) <= cancelled*math.Abs(change) {
				r.remove(id)
			}
		}
	}
}

// moveCost spreads the cost of an eliminated column over the rest of its equation.
func (r *reducer) moveCost(rec *record) {
	y := rec.cost / rec.pivot
	r.constant += y * rec.value
	for _, t := range r.terms(rec.rowTerms) {
		if r.cost[t.index] -= y * t.value; math.Abs(r.cost[t.index]) <= cancelled*math.Abs(y*t.value) {
			r.cost[t.index] = 0
		}
	}
}

// absorbSlacks turns an equation with a singleton column into a range without it.
func (r *reducer) absorbSlacks() {
	for j, column := range r.columns {
		if len(column) != 1 {
			continue
		}
		c := r.cells[column[0]]
		if !r.isEquation(c.row) || len(r.rows[c.row]) < 2 || !r.isStable(c) {
			continue
		}
		rec := record{kind: slackColumn, row: c.row, column: c.column, pivot: c.value, value: r.rowLower[c.row], cost: r.cost[j], rowTerms: r.saveRow(c.row, c.column)}
		r.undo = append(r.undo, rec)
		least, most := r.span(&c)
		r.rowLower[c.row], r.rowUpper[c.row] = rec.value-most, rec.value-least
		r.dropColumn(c.column)
		r.moveCost(&rec)
	}
}
