package reduce

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// boundSides compares each side row with the extremes of its activity. It removes
// the bounds that always hold, the rows that have none left, and the columns that break
// a row whatever else is taken.
func (r *Reduced) boundSides(context.Context) {
	if len(r.Sides) == 0 {
		return
	}
	least, most := r.Extremes()
	beyond := func(side int32, least, most float64) bool {
		_, above := r.Sides[side].Charge(least)
		_, below := r.Sides[side].Charge(most)
		return above > 0 || below < 0
	}
	own := *r.Matrix // which may still be the caller's
	own.Sides, r.Matrix = slices.Clone(own.Sides), &own
	for k := range r.Sides {
		side, i := &r.Sides[k], r.Rows()+k
		if beyond(int32(k), least[k], most[k]) {
			r.Impossible, r.marked = append(r.Impossible, r.RowOf[i]), true
		}
		if side.Lower <= least[k] && !math.IsInf(side.Lower, -1) {
			side.Lower, side.Below, r.marked = math.Inf(-1), nil, true
		}
		if side.Upper >= most[k] && !math.IsInf(side.Upper, 1) {
			side.Upper, side.Above, r.marked = math.Inf(1), nil, true
		}
		if math.IsInf(side.Lower, -1) && math.IsInf(side.Upper, 1) {
			r.dropRow[i], r.marked = true, true
		}
	}
	for j := int32(0); int(j) < r.Columns() && len(r.Impossible) == 0; j++ {
		if slices.ContainsFunc(r.Terms(j), func(t sparse.Term) bool {
			return beyond(t.Side, least[t.Side]+max(0, t.Value), most[t.Side]+min(0, t.Value))
		}) {
			r.remove(j)
		}
	}
}

// giveEachColumnARow adds a packing row, with its slack, for each column that is only
// in side rows. The searches reach columns through their rows.
func (r *Reduced) giveEachColumnARow() {
	m, loose := r.Rows(), 0
	for j := int32(0); len(r.Sides) > 0 && int(j) < r.Columns(); j++ {
		if len(r.Column(j)) == 0 {
			loose++
		}
	}
	if loose == 0 {
		return
	}
	kinds := append(slices.Clone(r.Kind), slices.Repeat([]sparse.Kind{sparse.Partition}, loose)...)
	b, next := sparse.New(kinds, r.Columns()+loose, r.Nonzeros()+2*loose).WithSides(r.Sides), int32(m)
	for j := range int32(r.Columns()) {
		rows := r.Column(j)
		if len(rows) == 0 {
			rows, next = []int32{next}, next+1
		}
		b.Append(r.Cost[j], rows, r.Terms(j)...)
	}
	for k := range loose {
		b.Append(0, []int32{int32(m + k)})
	}
	added := slices.Repeat([]int32{slack}, loose)
	r.Part = sparse.Part{Matrix: b.Index(), RowOf: slices.Insert(r.RowOf, m, added...), ColumnOf: append(r.ColumnOf, added...)}
}
