package search

import (
	"context"
	"slices"

	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/walk"
)

// feasibilityWalk is the tactic of a walk for any partition at all. It ignores the
// costs and keeps to the shortest columns, which fit together most easily.
type feasibilityWalk struct {
	walk     *coreWalk
	restarts int
}

func (t *feasibilityWalk) share(w *worker) float64 {
	if solution, _ := w.incumbent(); solution != nil || w.settled == 0 || w.spent < w.settled {
		t.walk = nil
		return 0
	}
	return walkShare
}

func (t *feasibilityWalk) try(ctx context.Context, w *worker) error {
	// Cores of these many columns a row take turns, each time round for more passes.
	const passes = 4000
	breadths := [...]int{partitionCore / 3, partitionCore, 3 * partitionCore}
	if t.walk == nil || t.walk.Work() > int64(1+t.restarts/len(breadths))*passes*t.walk.nonzeros {
		t.walk = w.newFeasibilityWalk(ctx, breadths[t.restarts%len(breadths)])
		if t.restarts++; t.walk == nil {
			return nil
		}
	}
	if t.walk.advance(ctx, w, t.walk.turn()); t.walk.Best != nil {
		w.offer(t.walk.best(), "search")
	}
	w.approach(t.walk.Violations(), t.walk.columns)
	return nil
}

// newFeasibilityWalk returns a walk on about breadth short columns for each row, in
// which all partitions cost the same. If ctx ends it returns nil.
func (w *worker) newFeasibilityWalk(ctx context.Context, breadth int) *coreWalk {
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
	const learning = 0.01
	settings := walk.Settings{Learning: learning * w.jitter(2), Crowding: 2, Overlap: overlap, Tenure: 1}
	duals := append(slices.Repeat([]float64{1}, a.Rows()), make([]float64, len(a.Sides))...)
	return &coreWalk{Walk: walk.New(matrix, duals, nil, settings, w.random), core: core, nonzeros: int64(matrix.Nonzeros())}
}
