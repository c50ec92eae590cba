package presolve

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
)

// An activity is the range of a row within its columns' bounds.
type activity struct {
	least, most extreme
	largest     float64 // coefficient, in magnitude
}

// An extreme is a sum of which some terms may be infinite.
type extreme struct {
	sum      float64 // of the finite terms
	infinite int32
}

func (e *extreme) add(term float64) {
	if isFinite(term) {
		e.sum += term
	} else {
		e.infinite++
	}
}

// without returns the sum less one of its terms; otherwise if that is infinite.
func (e extreme) without(term, otherwise float64) float64 {
	switch {
	case e.infinite == 0:
		return e.sum - term
	case e.infinite == 1 && !isFinite(term):
		return e.sum
	}
	return otherwise
}

// span returns the least and the most that a cell adds to its row.
func (r *reducer) span(c *cell) (least, most float64) {
	if c.value < 0 {
		return c.value * r.upper[c.column], c.value * r.lower[c.column]
	}
	return c.value * r.lower[c.column], c.value * r.upper[c.column]
}

func (r *reducer) activity(i int32) *activity {
	a := &r.activities[i]
	if r.changed[i] {
		*a, r.changed[i] = activity{}, false
		for _, id := range r.rows[i] {
			least, most := r.span(&r.cells[id])
			a.least.add(least)
			a.most.add(most)
			a.largest = max(a.largest, math.Abs(r.cells[id].value))
		}
	}
	return a
}

// reduceRows removes the rows that are bounds in disguise, that cannot be
// violated, that force all their columns, or that equate two columns.
func (r *reducer) reduceRows() {
	for row, gone := range r.rowGone {
		i := int32(row)
		if gone {
			continue
		}
		if len(r.rows[i]) == 1 {
			r.rowToBounds(i)
			continue
		}
		if len(r.rows[i]) == 2 && r.isEquation(i) && r.substituteDoubleton(i) {
			continue
		}
		a := r.activity(i)
		least, most := a.least.without(0, math.Inf(-1)), a.most.without(0, math.Inf(1))
		switch lo, up := r.rowLower[i], r.rowUpper[i]; {
		case least > up+simplex.Tolerance || most < lo-simplex.Tolerance:
			r.hopeless = true
		case least >= lo-slack && most <= up+slack:
			r.dropRow(i)
		case least >= up-slack*min(1, a.largest):
			r.force(i, simplex.AtUpper)
		case most <= lo+slack*min(1, a.largest):
			r.force(i, simplex.AtLower)
		}
	}
}

func (r *reducer) rowToBounds(i int32) {
	c := r.cells[r.rows[i][0]]
	lo, up := divided(r.rowLower[i], r.rowUpper[i], c.value)
	moved := r.narrowColumn(c.column, lo, up)
	r.undo = append(r.undo, record{kind: boundRow, row: i, column: c.column, pivot: c.value, moved: moved})
	r.dropRow(i)
}

// force fixes all columns of a row that can only just reach the given side.
func (r *reducer) force(i int32, side simplex.State) {
	terms := r.saveRow(i, -1)
	r.undo = append(r.undo, record{kind: forcingRow, row: i, side: side, rowTerms: terms})
	r.dropRow(i)
	for _, t := range r.terms(terms) {
		r.fix(t.index, opposite(oriented(side, t.value)))
	}
}

// mergeParallelRows keeps one of each set of rows that are multiples of each other.
func (r *reducer) mergeParallelRows() {
	r.cellOf = slices.Repeat([]int32{-1}, len(r.columns))
	first := make(map[uint64]int32, len(r.rows)-min(len(r.rows), r.removed))
	for i, row := range r.rows {
		if len(row) < 2 {
			continue
		}
		key := r.fingerprint(row)
		kept, found := first[key]
		if !found {
			first[key] = int32(i)
		} else if ratio := r.ratio(int32(i), kept); ratio != 0 {
			lo, up := divided(r.rowLower[i], r.rowUpper[i], ratio)
			moved := r.narrow(&r.rowLower[kept], &r.rowUpper[kept], lo, up)
			r.undo = append(r.undo, record{kind: parallelRow, row: int32(i), other: kept, pivot: ratio, moved: moved})
			r.dropRow(int32(i))
		}
	}
}

// fingerprint is the same for rows that are multiples of each other, in any order.
func (r *reducer) fingerprint(row []int32) uint64 {
	lead := &r.cells[row[0]]
	for _, id := range row {
		if r.cells[id].column < lead.column {
			lead = &r.cells[id]
		}
	}
	var sum uint64
	for _, id := range row {
		c := &r.cells[id]
		h := (uint64(c.column)<<32 | uint64(math.Float32bits(float32(c.value/lead.value)))) * 0x9E3779B97F4A7C15
		sum += (h ^ h>>29) * 0xBF58476D1CE4E5B9
	}
	return sum
}

// ratio returns the multiple that row i is of row other, or 0 if it is none.
func (r *reducer) ratio(i, other int32) float64 {
	if len(r.rows[i]) != len(r.rows[other]) {
		return 0
	}
	for _, id := range r.rows[other] {
		r.cellOf[r.cells[id].column] = id
	}
	ratio := 0.0
	for _, id := range r.rows[i] {
		c := r.cells[id]
		twin := r.cellOf[c.column]
		if twin < 0 || r.cells[twin].row != other {
			return 0
		}
		if q := c.value / r.cells[twin].value; ratio == 0 {
			ratio = q
		} else if math.Abs(q-ratio) > cancelled*math.Abs(ratio) {
			return 0
		}
	}
	return ratio
}
