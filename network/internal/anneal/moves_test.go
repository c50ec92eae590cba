package anneal

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/network/internal/graph/graphtest"
	"github.com/gomory/gomory/network/internal/record"
)

// Each move must meet its threshold or change nothing, and keep the running
// totals equal to those worked out afresh.
func TestMovesKeepTheirContract(t *testing.T) {
	p := graphtest.Random(1, 14, 70, 130, 4)
	m, fresh := NewMover(p, 1), newRouter(p, 1)
	current := m.Prepare(t.Context(), Recipe{Guide: make([]float64, p.Arcs()), Fresh: true})
	moves := m.moves(1)
	moved := make([]int, len(moves))
	for i := range 3000 {
		if i%50 == 0 {
			m.reweigh(1.1, 0.98)
		}
		before := current.Clone()
		threshold := before.Cost() + 3000*m.dice.unit()
		outcome, err := moves[i%len(moves)].Try(t.Context(), current, threshold)
		require.NoError(t, err)
		if outcome == neighborhood.Moved {
			moved[i%len(moves)]++
			require.Less(t, current.Cost(), threshold)
		} else {
			require.Equal(t, before, current)
		}
		copy(fresh.lanes, m.lanes)
		again := current.Clone()
		fresh.attach(again)
		require.InEpsilon(t, again.Cost(), current.Cost(), 1e-9)
		require.Equal(t, again.Overloaded, current.Overloaded)
		require.True(t, slices.Equal(again.Next, current.Next) && slices.Equal(fresh.riders, m.riders) && slices.Equal(fresh.length, m.length))
		require.True(t, slices.EqualFunc(fresh.lanes, m.lanes, func(a, b lane) bool {
			return a.toll == b.toll && !b.banned && math.Abs(a.room-b.room) < 1e-9
		}))
	}
	assert.NotContains(t, moved, 0)
}

func BenchmarkTreeMoves(b *testing.B) {
	p := graphtest.Random(1, 30, 300, 400, 4)
	r := record.New(p, record.Options{}, func() {})
	run := Recipe{Guide: make([]float64, p.Arcs()), Fresh: true, Heat: 0.2, Firmness: 1, Length: Allowance{Tries: int64(b.N)}}
	b.ReportAllocs()
	b.ResetTimer()
	_, err := NewMover(p, 1).Anneal(b.Context(), r, run)
	require.NoError(b, err)
}
