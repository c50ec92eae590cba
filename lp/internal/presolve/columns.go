package presolve

import (
	"math"

	"github.com/gomory/gomory/lp/internal/simplex"
)

// dualMargin is how clearly a reduced cost or dual must have one sign.
const dualMargin = 1e-6

// interval is a closed range.
type interval struct{ lo, up float64 }

// reduceColumns fixes the columns whose bounds meet, or whose reduced cost has
// the same sign for all duals that could be optimal.
func (r *reducer) reduceColumns() {
	r.freeSingletons()
	duals := r.dualRanges()
	for column, gone := range r.colGone {
		j := int32(column)
		if gone {
			continue
		}
		if r.lower[j] == r.upper[j] {
			r.fix(j, simplex.AtLower)
			continue
		}
		// By the rows' senses alone, a sign that may be zero is enough.
		weak, strong := interval{r.cost[j], r.cost[j]}, interval{r.cost[j], r.cost[j]}
		for _, id := range r.columns[j] {
			c := &r.cells[id]
			weak.subtract(c.value, r.dualSigns(c.row))
			strong.subtract(c.value, duals[c.row])
		}
		switch {
		case isFinite(r.lower[j]) && (weak.lo >= 0 || strong.lo > dualMargin):
			r.fix(j, simplex.AtLower)
		case isFinite(r.upper[j]) && (weak.up <= 0 || strong.up < -dualMargin):
			r.fix(j, simplex.AtUpper)
		}
	}
	for i, y := range duals {
		switch row := int32(i); {
		case r.rowGone[i] || r.isEquation(row):
		case y.lo > dualMargin:
			r.makeEquation(row, simplex.AtLower)
		case y.up < -dualMargin:
			r.makeEquation(row, simplex.AtUpper)
		}
	}
}

// freeSingletons drops the bound toward which its cost drives a singleton column, if its
// inequality stops it first. That row is then known to be tight.
func (r *reducer) freeSingletons() {
	for j, column := range r.columns {
		if len(column) != 1 || r.cost[j] == 0 || r.lower[j] == r.upper[j] {
			continue
		}
		c := &r.cells[column[0]]
		if r.isEquation(c.row) || !r.isCheap(c.row) {
			continue
		}
		switch lo, up := r.impliedBounds(c); {
		case r.cost[j] > 0 && isFinite(r.lower[j]) && lo >= r.lower[j]:
			r.lower[j], r.changed[c.row] = math.Inf(-1), true
		case r.cost[j] < 0 && isFinite(r.upper[j]) && up <= r.upper[j]:
			r.upper[j], r.changed[c.row] = math.Inf(1), true
		}
	}
}

func (v *interval) subtract(a float64, y interval) {
	if a < 0 {
		y.lo, y.up = y.up, y.lo
	}
	v.lo -= a * y.up
	v.up -= a * y.lo
}

// dualSigns returns the range that a row's sense allows its dual.
func (r *reducer) dualSigns(i int32) (y interval) {
	if isFinite(r.rowLower[i]) {
		y.up = math.Inf(1)
	}
	if isFinite(r.rowUpper[i]) {
		y.lo = math.Inf(-1)
	}
	return y
}

// dualRanges narrows dualSigns by the singleton columns: one that lacks a
// bound cannot have a reduced cost that would send it there.
func (r *reducer) dualRanges() []interval {
	duals := r.duals
	for i := range duals {
		duals[i] = r.dualSigns(int32(i))
	}
	for j, column := range r.columns {
		if len(column) != 1 {
			continue
		}
		c, lo, up := &r.cells[column[0]], math.Inf(-1), math.Inf(1)
		if !isFinite(r.lower[j]) {
			lo = r.cost[j]
		}
		if !isFinite(r.upper[j]) {
			up = r.cost[j]
		}
		lo, up = divided(lo, up, c.value)
		y := &duals[c.row]
		y.lo, y.up = max(y.lo, lo), min(y.up, up)
		r.hopeless = r.hopeless || y.lo > y.up+slack
	}
	return duals
}

// fix removes column j at the bound that side names.
func (r *reducer) fix(j int32, side simplex.State) {
	value := r.lower[j]
	if side == simplex.AtUpper {
		value = r.upper[j]
	}
	r.undo = append(r.undo, record{kind: fixedColumn, column: j, side: side, value: value, cost: r.cost[j], columnTerms: r.saveColumn(j, -1)})
	r.constant += r.cost[j] * value
	for _, id := range r.columns[j] {
		r.shiftRow(r.cells[id].row, -r.cells[id].value*value)
	}
	r.dropColumn(j)
}

// makeEquation holds a row at a side that some optimum has it on.
func (r *reducer) makeEquation(i int32, side simplex.State) {
	value := r.rowLower[i]
	if side == simplex.AtUpper {
		value = r.rowUpper[i]
	}
	if !isFinite(value) {
		r.hopeless = true
		return
	}
	r.rowLower[i], r.rowUpper[i] = value, value
	r.undo = append(r.undo, record{kind: tightRow, row: i, side: side})
}
