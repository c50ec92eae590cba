// Package sparse holds the 0-1 matrix on which all of setpart's methods work.
package sparse

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// Kind says how often a row must be covered.
type Kind uint8

// The three kinds of row.
const (
	Partition Kind = iota // exactly once
	Cover                 // at least once
	Pack                  // at most once
)

// Needed reports whether a row of this kind is violated when nothing covers it.
func (k Kind) Needed() bool { return k != Pack }

// Exclusive reports whether a row of this kind is violated when covered twice.
func (k Kind) Exclusive() bool { return k != Cover }

// A Matrix is a minimisation over 0-1 columns, stored by column and by row at
// eight bytes a nonzero. Once [Matrix.Index] has run it is only read, so
// goroutines may share it.
//
// Its rows are set rows. Where side rows are numbered with them, as in a slice of
// duals, they come after: side row r is row Rows()+r.
type Matrix struct {
	Kind  []Kind
	Cost  []float64
	Sides []Side

	columnStart, rowIndex []int32
	rowStart, columnIndex []int32
	termStart             []int32 // by column; nil without side rows
	terms                 []Term
}

// New returns a matrix with no columns, and room for the given numbers of
// columns and nonzeros. It keeps kind.
func New(kind []Kind, columns, nonzeros int) *Matrix {
	return &Matrix{
		Kind:        kind,
		Cost:        make([]float64, 0, columns),
		columnStart: make([]int32, 1, columns+1),
		rowIndex:    make([]int32, 0, nonzeros),
	}
}

// WithSides gives a matrix that has no columns yet its side rows, and returns it.
func (a *Matrix) WithSides(sides []Side) *Matrix {
	if len(sides) > 0 {
		a.Sides, a.termStart = sides, make([]int32, 1, cap(a.columnStart))
	}
	return a
}

// Append adds a column. Its rows are distinct and ascending, and so are its terms.
func (a *Matrix) Append(cost float64, rows []int32, terms ...Term) {
	if len(a.Sides) > 0 {
		a.terms = append(a.terms, terms...)
		a.termStart = append(a.termStart, int32(len(a.terms)))
	}
	a.Cost = append(a.Cost, cost)
	a.rowIndex = append(a.rowIndex, rows...)
	a.columnStart = append(a.columnStart, int32(len(a.rowIndex)))
}

// Index builds the copy by row, after the last Append, and returns a.
func (a *Matrix) Index() *Matrix {
	start := make([]int32, a.Rows()+1)
	for _, i := range a.rowIndex {
		start[i+1]++
	}
	for i := range a.Rows() {
		start[i+1] += start[i]
	}
	next := slices.Clone(start)
	index := make([]int32, len(a.rowIndex))
	for j := range int32(a.Columns()) {
		for _, i := range a.Column(j) {
			index[next[i]] = j
			next[i]++
		}
	}
	a.rowStart, a.columnIndex = start, index
	return a
}

// Rows returns the number of set rows.
func (a *Matrix) Rows() int { return len(a.Kind) }

// Columns returns the number of columns.
func (a *Matrix) Columns() int { return len(a.Cost) }

// Nonzeros returns the number of ones.
func (a *Matrix) Nonzeros() int { return len(a.rowIndex) }

// Column returns the rows of column j in ascending order, not to be changed.
func (a *Matrix) Column(j int32) []int32 { return a.rowIndex[a.columnStart[j]:a.columnStart[j+1]] }

// Row returns the columns of row i in ascending order, not to be changed.
func (a *Matrix) Row(i int32) []int32 { return a.columnIndex[a.rowStart[i]:a.rowStart[i+1]] }

// Total returns the cost of the given columns with that of the slacks that they
// need, or +∞ if they violate a side row.
func (a *Matrix) Total(columns []int32) float64 {
	if len(a.Sides) == 0 {
		return a.Sum(columns)
	}
	return a.Sum(columns) + a.SlackCost(a.Activities(columns))
}

// Sum returns the cost of the given columns alone.
func (a *Matrix) Sum(columns []int32) float64 {
	sum := 0.0
	for _, j := range columns {
		sum += a.Cost[j]
	}
	return sum
}

// Has reports whether some row is of the given kind.
func (a *Matrix) Has(kind Kind) bool { return slices.Contains(a.Kind, kind) }

// Exclusive reports whether row i is violated when covered twice.
func (a *Matrix) Exclusive(i int32) bool { return a.Kind[i].Exclusive() }

// SetReducedCost returns column j's cost less the duals of its set rows. It leaves
// out the side rows so as to be small enough to inline.
func (a *Matrix) SetReducedCost(j int32, duals []float64) float64 {
	cost := a.Cost[j]
	for _, i := range a.Column(j) {
		cost -= duals[i]
	}
	return cost
}

// SideValue returns what column j's terms are worth at the duals of all rows.
func (a *Matrix) SideValue(j int32, duals []float64) float64 {
	value := 0.0
	for _, term := range a.Terms(j) {
		value += term.Value * duals[len(a.Kind)+int(term.Side)]
	}
	return value
}

// ReducedCosts returns the reduced cost of every column, in dst if it has room.
func (a *Matrix) ReducedCosts(dst, duals []float64) []float64 {
	dst = slices.Grow(dst[:0], a.Columns())[:a.Columns()]
	for j := range dst {
		dst[j] = a.SetReducedCost(int32(j), duals) - a.SideValue(int32(j), duals)
	}
	return dst
}

// Violated returns the rows that the given columns cover too seldom or too often,
// and the side rows that they break.
func (a *Matrix) Violated(columns []int32) []int32 {
	count := make([]int32, a.Rows())
	for _, j := range columns {
		for _, i := range a.Column(j) {
			count[i]++
		}
	}
	var rows []int32
	for i, kind := range a.Kind {
		if count[i] == 0 && kind.Needed() || count[i] > 1 && kind.Exclusive() {
			rows = append(rows, int32(i))
		}
	}
	for r, activity := range a.Activities(columns) {
		if _, excess := a.Sides[r].Charge(activity); excess != 0 {
			rows = append(rows, int32(a.Rows()+r))
		}
	}
	return rows
}

// Select returns the matrix of the given columns, in their order, on all rows.
func (a *Matrix) Select(columns []int32) *Matrix {
	nonzeros := 0
	for _, j := range columns {
		nonzeros += len(a.Column(j))
	}
	b := New(a.Kind, len(columns), nonzeros).WithSides(a.Sides)
	for _, j := range columns {
		b.Append(a.Cost[j], a.Column(j), a.Terms(j)...)
	}
	return b.Index()
}

// Sort sorts columns, of which none is empty, by their first row and then by
// compare. If ctx ends it leaves them in any order.
func (a *Matrix) Sort(ctx context.Context, columns []int32, compare func(j, k int32) int) {
	byFirst := make([][]int32, a.Rows())
	for _, j := range columns {
		first := a.Column(j)[0]
		byFirst[first] = append(byFirst[first], j)
	}
	for _, alike := range byFirst {
		if len(alike) > 1 && ctx.Err() == nil {
			slices.SortFunc(alike, compare)
		}
		columns = columns[copy(columns, alike):]
	}
}

// Ended is for a pass over the columns. It looks at ctx once in many.
func Ended(ctx context.Context, j int32) bool { return j&0x3fff == 0x3fff && ctx.Err() != nil }

// CostScale returns a typical cost per row covered, which is positive.
func (a *Matrix) CostScale() float64 {
	sum := 0.0
	for _, cost := range a.Cost {
		sum += math.Abs(cost)
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(max(1, a.Nonzeros()))
}

// Hash returns a hash of a column's rows, whose high bits are the best mixed.
func Hash(rows []int32) uint64 {
	var hash uint64
	for _, i := range rows {
		hash = Mix(hash, uint64(i))
	}
	return hash
}

// Mix returns the hash with one more word in it.
func Mix(hash, word uint64) uint64 {
	return (bits.RotateLeft64(hash, 23) + word + 1) * 0x9e3779b97f4a7c15
}
