package sparse

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCrossTakesTheCheaperOfEachGroup(t *testing.T) {
	a := New(make([]Kind, 7), 0, 0)
	for j, rows := range [][]int32{{0, 5}, {2}, {1, 3}, {4}, {0}, {2, 5}, {1}, {3, 4}, {6}} {
		a.Append([]float64{1, 1, 5, 5, 2, 2, 3, 3, 9}[j], rows)
	}
	assert.Equal(t, []int32{0, 1, 0, 1, 1, 0, 6}, a.Index().Components(Range(9)))
	assert.ElementsMatch(t, []int32{0, 1, 6, 7, 8}, a.Cross([]int32{0, 1, 2, 3, 8}, []int32{4, 5, 6, 7, 8}))
}
