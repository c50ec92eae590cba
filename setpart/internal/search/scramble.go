package search

import (
	"context"
	"slices"

	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/walk"
)

// scramble is the tactic of a walk for any partition at all. It ignores the costs
// and keeps to the shortest columns, which fit together most easily.
type scramble struct {
	stroll   *stroll
	restarts int
}

func (t *scramble) share(w *worker) float64 {
	if solution, _ := w.incumbent(); solution != nil || w.settled == 0 || w.spent < w.settled {
		t.stroll = nil
		return 0
	}
	return 0.45
}

func (t *scramble) try(ctx context.Context, w *worker) error {
	if t.stroll == nil || t.stroll.Work() > int64(1+t.restarts/3)*4000*t.stroll.nonzeros {
		// Cores of 40, 120 and 360 columns a row take turns.
		t.stroll = w.newBlindStroll(ctx, [...]int{40, 120, 360}[t.restarts%3])
		if t.restarts++; t.stroll == nil {
			return nil
		}
	}
	if t.stroll.advance(ctx, w, min(20_000_000, 100*t.stroll.nonzeros)); t.stroll.Best != nil {
		w.offer(t.stroll.best(), "search")
	}
	w.approach(t.stroll.Violations(), t.stroll.columns)
	return nil
}

// newBlindStroll returns a walk on about breadth short columns for each row, in
// which all partitions cost the same. If ctx ends it returns nil.
func (w *worker) newBlindStroll(ctx context.Context, breadth int) *stroll {
	a := w.a
	length := make([]float64, a.Columns())
	for j := range length {
		length[j] = float64(len(a.Column(int32(j)))) + w.random.Float64()
	}
	core := lagrange.Core(ctx, a, length, breadth*a.Rows())
	if a.Sort(ctx, core, func(j, k int32) int { return slices.Compare(a.Column(j), a.Column(k)) }); ctx.Err() != nil {
		return nil
	}
	matrix := a.Select(core)
	for j := range matrix.Cost {
		matrix.Cost[j] = float64(len(matrix.Column(int32(j))))
	}
	w.spend(int64(2*a.Nonzeros() + 100*len(core)))
	settings := walk.Settings{Learning: 0.01 * w.jitter(2), Crowding: 2, Overlap: 2.2, Tenure: 1}
	duals := slices.Repeat([]float64{1}, a.Rows())
	return &stroll{Walk: walk.New(matrix, duals, nil, settings, w.random), core: core, nonzeros: int64(matrix.Nonzeros())}
}
