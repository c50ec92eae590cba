package reduce

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/setpart/internal/sparse"
	"github.com/gomory/gomory/setpart/internal/sparse/sparsetest"
)

// enumerate returns a cheapest solution and its cost, or +∞.
func enumerate(a *sparse.Matrix) (best []int32, least float64) {
	least = math.Inf(1)
	for mask := range 1 << a.Columns() {
		var columns []int32
		for j := range int32(a.Columns()) {
			if mask>>j&1 == 1 {
				columns = append(columns, j)
			}
		}
		if cost := a.Total(columns); cost < least && len(a.Violated(columns)) == 0 {
			best, least = columns, cost
		}
	}
	return best, least
}

func TestReduceKeepsTheOptimum(t *testing.T) {
	for seed := range uint64(6000) {
		random := rand.New(rand.NewPCG(seed, 0))
		a := sparsetest.Random(random, 1+random.IntN(6), random.IntN(10), sparse.Kind(seed%3), sparse.Kind(seed/3%3))
		for j := range a.Cost {
			a.Cost[j] -= float64(seed / 9 % 2 * 6)
		}
		a = sparsetest.WithSides(random, a, int(seed/18%3), float64(random.IntN(4)))
		_, want := enumerate(a)
		r := Reduce(t.Context(), a)
		if len(r.Impossible) > 0 {
			require.True(t, math.IsInf(want, 1), "seed %d", seed)
			continue
		}
		require.False(t, r.Has(sparse.Pack))
		for j := range int32(r.Columns()) {
			require.NotEmpty(t, r.Column(j), "seed %d", seed)
		}
		columns, got := enumerate(r.Matrix)
		require.Equal(t, math.IsInf(want, 1), math.IsInf(got, 1), "seed %d", seed)
		if !math.IsInf(got, 1) {
			require.Empty(t, a.Violated(r.Expand(columns)), "seed %d", seed)
			require.InDelta(t, want, a.Total(r.Expand(columns)), 0, "seed %d", seed)
		}
	}
}

func TestEachRuleRemovesItsOwn(t *testing.T) {
	// Nothing reduces a cycle of five rows, each of them in two columns of cost 2.
	for name, c := range map[string]struct {
		kind  sparse.Kind
		cost  float64
		extra []int32
	}{
		"duplicate": {sparse.Partition, 3, []int32{0, 1}},
		"dear":      {sparse.Cover, 7, []int32{0, 1, 2}},
		"subset":    {sparse.Cover, 2, []int32{3}},
		"empty":     {sparse.Partition, 0, nil},
	} {
		// The sixth row is a copy of the fifth.
		a := sparse.New([]sparse.Kind{c.kind, c.kind, c.kind, c.kind, c.kind, c.kind}, 0, 0)
		for _, rows := range [][]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4, 5}, {0, 4, 5}} {
			a.Append(2, rows)
		}
		a.Append(c.cost, c.extra)
		r := Reduce(t.Context(), a.Index())
		require.Equal(t, sparse.Range(5), r.ColumnOf, name)
		require.Equal(t, sparse.Range(5), r.RowOf, name)
	}
}
