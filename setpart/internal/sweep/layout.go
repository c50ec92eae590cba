package sweep

import (
	"cmp"
	"context"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// A Layout is some columns of a matrix, laid out for a sweep: the rows are in
// its order, and the columns sorted so that those that begin alike are neighbors.
type Layout struct {
	a        *sparse.Matrix
	columnOf []int32
	energy   []float64 // balanced
	// Work is the effort that laying it out took.
	Work int64
}

// NewLayout lays out the given columns of a, of which none may be empty, for a sweep
// over rows in that order. They must have no other rows. Energy, by column of a, is
// what a sweep tries to keep low; a difference of 1 counts as much as a factor of e
// in the number of ways to go on. If ctx ends it returns nil.
func NewLayout(ctx context.Context, a *sparse.Matrix, columns []int32, energy []float64, rows []int32) *Layout {
	// Balance spreads slowly along the order, and a sweep suffers from what is left.
	const rounds = 100
	renamed := renameRows(ctx, a, columns, rows)
	sorted := sparse.Range(renamed.Columns())
	renamed.Sort(ctx, sorted, func(j, k int32) int {
		if order := compare(renamed.Column(j), renamed.Column(k)); order != 0 {
			return order
		}
		return cmp.Compare(energy[columns[j]], energy[columns[k]])
	})
	if ctx.Err() != nil {
		return nil
	}
	l := &Layout{a: renamed.Select(sorted), columnOf: sparse.Gather(columns, sorted)}
	l.energy = sparse.Gather(energy, l.columnOf)
	l.Work = int64(20*l.a.Nonzeros()+100*len(columns)) + Balance(ctx, l.a, l.energy, rounds)
	if ctx.Err() != nil {
		return nil
	}
	return l
}

// renameRows returns the columns, without an index, with each row replaced by
// its position in order.
func renameRows(ctx context.Context, a *sparse.Matrix, columns, order []int32) *sparse.Matrix {
	place, nonzeros := places(a, order), 0
	for _, j := range columns {
		nonzeros += len(a.Column(j))
	}
	renamed := sparse.New(make([]sparse.Kind, len(order)), len(columns), nonzeros)
	var rows []int32
	for k, j := range columns {
		if sparse.Ended(ctx, int32(k)) {
			break
		}
		rows = rows[:0]
		for _, i := range a.Column(j) {
			rows = append(rows, place[i])
		}
		slices.Sort(rows)
		renamed.Append(0, rows)
	}
	return renamed
}

// compare is the lexicographic order, but with a column after those that extend it.
func compare(a, b []int32) int {
	for k := range min(len(a), len(b)) {
		if a[k] != b[k] {
			return int(a[k] - b[k])
		}
	}
	return len(b) - len(a)
}
