package maxplus

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMergeInPlaceReadsOnlyOldCells(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		row := make([]int64, random.IntN(40))
		for c := range row {
			row[c] = random.Int64N(1<<61) - 1<<60
		}
		shift, profit := random.IntN(len(row)+1), random.Int64N(1<<59)-1<<58
		want := slices.Clone(row)
		for c := shift; c < len(row); c++ {
			want[c] = max(row[c], row[c-shift]+profit)
		}
		Merge(row[shift:], row[shift:], row, profit)
		require.Equal(t, want, row)
	}
}
