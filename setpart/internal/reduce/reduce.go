// Package reduce shrinks an instance without changing its optimum.
package reduce

import (
	"context"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// slack stands in RowOf and ColumnOf for a row or column that the original does not have.
const slack = -1

// A Reduced instance has only partitioning, covering and side rows. Each of the
// first two has a column, and each column one of them. A column with a negative
// cost has a partitioning row, or harms a side row.
type Reduced struct {
	sparse.Part
	// Fixed are original columns that belong to every expanded solution.
	Fixed []int32
	// Impossible, unless empty, proves that the original has no solution: these
	// original rows had no column left, or are side rows out of reach. The rest
	// is then of no use.
	Impossible []int32

	// Each rule marks what it removes, and apply does so.
	dropRow, dropColumn []bool // dropRow goes on with the side rows
	taken               []int32
	kind                []sparse.Kind
	marked              bool
}

// Expand returns the original's columns, ascending, for those of the reduced
// instance.
func (r *Reduced) Expand(columns []int32) []int32 {
	all := append(sparse.Gather(r.ColumnOf, columns), r.Fixed...)
	all = slices.DeleteFunc(all, func(j int32) bool { return j == slack })
	slices.Sort(all)
	return all
}

// Reduce applies the rules in rounds, while a round removes enough to pay for
// the next. If ctx ends it stops early.
func Reduce(ctx context.Context, a *sparse.Matrix) *Reduced {
	r := &Reduced{Part: withSlacks(a)}
	r.reset()
	if r.applyRules(ctx); len(r.Impossible) == 0 && ctx.Err() == nil {
		r.giveEachColumnARow()
	}
	return r
}

func (r *Reduced) applyRules(ctx context.Context) {
	rules := []func(context.Context){r.boundSides, r.dropDuplicates, r.dropDearColumns, r.dropSubsets, r.dropImpliedRows}
	for round := 1; ; round++ {
		before := r.Nonzeros()
		if !r.settle() || ctx.Err() != nil {
			return
		}
		for _, rule := range rules {
			if rule(ctx); ctx.Err() != nil || r.marked && !r.settle() {
				return
			}
		}
		if removed := before - r.Nonzeros(); removed == 0 || round == 20 || removed < before/50 && before > 200_000 {
			return
		}
	}
}

// withSlacks turns each packing row into a partitioning row with a free column
// of its own.
func withSlacks(a *sparse.Matrix) sparse.Part {
	part := sparse.Part{Matrix: a, RowOf: sparse.Range(a.Rows() + len(a.Sides)), ColumnOf: sparse.Range(a.Columns())}
	if !a.Has(sparse.Pack) {
		return part
	}
	b := sparse.New(slices.Clone(a.Kind), a.Columns()+a.Rows(), a.Nonzeros()+a.Rows()).WithSides(a.Sides)
	for _, j := range part.ColumnOf {
		b.Append(a.Cost[j], a.Column(j), a.Terms(j)...)
	}
	for i, kind := range a.Kind {
		if kind == sparse.Pack {
			b.Kind[i] = sparse.Partition
			b.Append(0, []int32{int32(i)})
			part.ColumnOf = append(part.ColumnOf, slack)
		}
	}
	part.Matrix = b.Index()
	return part
}

func (r *Reduced) reset() {
	r.dropRow, r.dropColumn = make([]bool, len(r.RowOf)), make([]bool, r.Columns())
	r.kind, r.taken, r.marked = slices.Clone(r.Kind), nil, false
}

func (r *Reduced) remove(j int32) { r.dropColumn[j], r.marked = true, true }

// settle carries out the marks with all that they force. It returns false if
// that proves the instance infeasible.
func (r *Reduced) settle() bool {
	r.propagate()
	if len(r.Impossible) > 0 {
		return false
	}
	if r.marked {
		r.apply()
	}
	return true
}

// propagate fixes each column that is the last of a row, and removes those that
// clash with it. Then it decides the columns that nothing constrains.
func (r *Reduced) propagate() {
	left := make([]int32, r.Rows())
	var queue []int32
	for i := range int32(r.Rows()) {
		left[i] = int32(len(r.Row(i)))
	}
	count := func(j int32) {
		for _, i := range r.Column(j) {
			if left[i]--; left[i] == 1 {
				queue = append(queue, i)
			}
		}
	}
	for i, columns := range left {
		if columns == 1 {
			queue = append(queue, int32(i))
		}
	}
	for j, dropped := range r.dropColumn {
		if dropped {
			count(int32(j))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if i := queue[0]; !r.dropRow[i] && left[i] == 1 {
			at := slices.IndexFunc(r.Row(i), func(j int32) bool { return !r.dropColumn[j] })
			r.fix(r.Row(i)[at], count)
		}
	}
	r.decideFreeColumns()
	for i, columns := range left {
		if columns == 0 && !r.dropRow[i] {
			r.Impossible = append(r.Impossible, r.RowOf[i])
		}
	}
}

// fix takes column j, and tells removed of each column that clashes with it.
func (r *Reduced) fix(j int32, removed func(int32)) {
	r.Fixed, r.taken = append(r.Fixed, r.ColumnOf[j]), append(r.taken, j)
	r.remove(j)
	for _, i := range r.Column(j) {
		if !r.dropRow[i] && r.kind[i].Exclusive() {
			for _, k := range r.Row(i) {
				if !r.dropColumn[k] {
					r.remove(k)
					removed(k)
				}
			}
		}
		r.dropRow[i] = true
	}
}

// decideFreeColumns takes each column that earns money and can clash with
// nothing, and then removes those that cover nothing and are not wanted otherwise.
func (r *Reduced) decideFreeColumns() {
	for j, cost := range r.Cost {
		if cost < 0 && !r.dropColumn[j] && !slices.ContainsFunc(r.Column(int32(j)), r.isExclusive) && !r.Harms(int32(j)) {
			r.fix(int32(j), nil)
		}
	}
	for j := range int32(r.Columns()) {
		if !r.dropColumn[j] && !slices.ContainsFunc(r.Column(j), r.isLive) && !r.wanted(j) {
			r.remove(j)
		}
	}
}

// wanted reports whether column j may be worth taking though its rows are covered.
func (r *Reduced) wanted(j int32) bool { return r.Cost[j] < 0 || r.Helps(j) }

func (r *Reduced) isLive(i int32) bool      { return !r.dropRow[i] }
func (r *Reduced) isExclusive(i int32) bool { return !r.dropRow[i] && r.kind[i].Exclusive() }

// apply builds the matrix without what is marked.
func (r *Reduced) apply() {
	var next sparse.Part
	var kind []sparse.Kind
	var sides []sparse.Side
	m, shifted := r.Rows(), r.SidesAfter(r.taken)
	place := make([]int32, len(r.RowOf))
	for i, dropped := range r.dropRow {
		switch {
		case dropped:
			continue
		case i < m:
			place[i], kind = int32(len(kind)), append(kind, r.kind[i])
		default:
			place[i], sides = int32(len(sides)), append(sides, shifted[i-m])
		}
		next.RowOf = append(next.RowOf, r.RowOf[i])
	}
	columns, nonzeros := 0, 0
	for j, dropped := range r.dropColumn {
		if !dropped {
			columns++
			nonzeros += len(r.Column(int32(j)))
		}
	}
	next.Matrix, next.ColumnOf = sparse.New(kind, columns, nonzeros).WithSides(sides), make([]int32, 0, columns)
	var rows []int32
	var terms []sparse.Term
	for j, dropped := range r.dropColumn {
		if dropped {
			continue
		}
		rows, terms = rows[:0], terms[:0]
		for _, i := range r.Column(int32(j)) {
			if !r.dropRow[i] {
				rows = append(rows, place[i])
			}
		}
		for _, term := range r.Terms(int32(j)) {
			if i := m + int(term.Side); !r.dropRow[i] {
				terms = append(terms, sparse.Term{Side: place[i], Value: term.Value})
			}
		}
		next.Append(r.Cost[j], rows, terms...)
		next.ColumnOf = append(next.ColumnOf, r.ColumnOf[j])
	}
	r.Part = next
	r.Index()
	r.reset()
}
