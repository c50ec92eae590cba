package walk

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
	"github.com/gomory/gomory/setpart/internal/sparse/sparsetest"
)

func (w *Walk) violatedRows() []int32 {
	rows := slices.Clone(w.violated.Items)
	for _, r := range w.brokenSides() {
		rows = append(rows, int32(w.a.Rows())+r)
	}
	return rows
}

// newWalk sorts the columns, so that the short cut over common prefixes is used. The
// seeds from 20 on have side rows.
func newWalk(seed uint64) *Walk {
	random := rand.New(rand.NewPCG(seed, 0))
	a := sparsetest.Random(random, 14, 120, sparse.Partition, sparse.Kind(seed%2))
	order := sparse.Range(a.Columns())
	slices.SortFunc(order, func(j, k int32) int { return slices.Compare(a.Column(j), a.Column(k)) })
	a = sparsetest.WithSides(random, a.Select(order), int(seed/20*2), 4)
	return New(a, lagrange.Start(a), nil, Settings{Learning: 0.1, Crowding: 2, Overlap: 1.5, Tenure: 1}, random)
}

func TestTablesEqualRecomputation(t *testing.T) {
	for seed := range uint64(40) {
		w := newWalk(seed)
		for range 300 {
			w.Run(t.Context(), 1)
			require.ElementsMatch(t, w.a.Violated(w.Columns()), w.violatedRows())
			require.InDeltaSlice(t, w.a.Activities(w.Columns()), w.activities, 1e-9)
			slots, rows, losses := slices.Clone(w.slots), slices.Clone(w.rows), slices.Clone(w.loss)
			for _, j := range w.Columns() {
				w.appraise(j)
			}
			for i := range rows {
				w.describe(int32(i))
			}
			w.reprice()
			require.True(t, slices.Equal(slots, w.slots) && slices.Equal(rows, w.rows))
			for j, loss := range losses {
				// A rescaling rounds each of at most four rows, and the sum.
				if max(loss-w.loss[j], w.loss[j]-loss) > 5 {
					t.Fatalf("seed %d: column %d has the loss %d, not %d", seed, j, loss, w.loss[j])
				}
			}
		}
		require.Empty(t, w.a.Violated(w.Best), "seed %d", seed)
		require.InDelta(t, w.a.Total(w.Best), w.Cost, 0)
	}
}

// moveCost prices the compound move that adds j, with no short cut.
func moveCost(w *Walk, j int32) int64 {
	cost, clashes := w.loss[j], map[int32]int64{}
	for _, i := range w.a.Column(j) {
		if len(w.cover[i]) == 1 {
			clashes[w.cover[i][0]] += w.under[i] + w.over[i]
		} else if len(w.cover[i]) > 1 {
			cost += w.under[i] + w.over[i]
		}
	}
	activities := slices.Clone(w.activities)
	w.a.Shift(activities, j, 1)
	for k, clash := range clashes {
		if cost += min(clash, w.gain(k)); clash >= w.gain(k) {
			w.a.Shift(activities, k, -1)
		}
	}
	regret := 0.0
	for r, activity := range activities {
		regret += w.sides[r].regret(activity)
	}
	return cost + w.ticks(regret)
}

func TestBestColumnIsTheBest(t *testing.T) {
	checked := 0
	for seed := range uint64(40) {
		w := newWalk(seed)
		for range 200 {
			w.Run(t.Context(), 1)
			// Only then does the sum never fall, which the short cuts rely on.
			if slices.ContainsFunc(w.Columns(), func(k int32) bool { return w.gain(k) < 0 }) {
				continue
			}
			for _, i := range w.violated.Items {
				if len(w.cover[i]) > 0 {
					continue
				}
				least := int64(math.MaxInt64)
				for _, j := range w.a.Row(i) {
					if w.barred[j] <= w.step {
						least = min(least, moveCost(w, j))
					}
				}
				// The regret is rounded to ticks in two parts.
				require.InDelta(t, least, moveCost(w, w.bestColumn(i, 0)), float64(len(w.sides)))
				checked++
			}
		}
	}
	require.Greater(t, checked, 500)
}
