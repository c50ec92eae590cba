// Package sparsetest makes matrices for tests.
package sparsetest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Random returns a matrix whose rows have the given kinds at random. A column has
// one to four rows and a whole cost from 1 to 20. No row is empty if there are at
// least as many columns as rows.
func Random(random *rand.Rand, rows, columns int, kinds ...sparse.Kind) *sparse.Matrix {
	kind := make([]sparse.Kind, rows)
	for i := range kind {
		kind[i] = kinds[random.IntN(len(kinds))]
	}
	a := sparse.New(kind, columns, 0)
	for j := range columns {
		column := []int32{int32(j % rows)}
		for range random.IntN(4) {
			column = append(column, random.Int32N(int32(rows)))
		}
		slices.Sort(column)
		a.Append(float64(1+random.IntN(20)), slices.Compact(column))
	}
	return a.Index()
}

// WithSides returns a with some side rows, whose coefficients are whole and from -1 to
// 3. Each admits about the given activity, and half of them have a slack.
func WithSides(random *rand.Rand, a *sparse.Matrix, count int, activity float64) *sparse.Matrix {
	sides := make([]sparse.Side, count)
	for r := range sides {
		side := &sides[r]
		side.Lower, side.Upper = [...]float64{math.Inf(-1), activity - 1}[random.IntN(2)], [...]float64{math.Inf(1), activity + 1}[random.IntN(2)]
		slacks := []sparse.Slack{{Amount: [...]float64{1, math.Inf(1)}[random.IntN(2)], Price: float64(random.IntN(3))}}
		switch form := random.IntN(4); {
		case form == 0 && !math.IsInf(side.Lower, 0):
			side.Below = slacks
		case form == 1 && !math.IsInf(side.Upper, 0):
			side.Above = slacks
		}
	}
	b := sparse.New(a.Kind, a.Columns(), a.Nonzeros()).WithSides(sides)
	for j := range int32(a.Columns()) {
		var terms []sparse.Term
		for r := range int32(count) {
			if value := float64(random.IntN(2) * (random.IntN(5) - 1)); value != 0 {
				terms = append(terms, sparse.Term{Side: r, Value: value})
			}
		}
		b.Append(a.Cost[j], a.Column(j), terms...)
	}
	return b.Index()
}
