// Package sparsetest makes matrices for tests.
package sparsetest

import (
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
