package search

import (
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/presolve"
)

const maxRestarts = 12

// worthRestarting reports whether so many integer columns are fixed globally
// that presolve is likely to gain more than the tree so far is worth.
func (w *worker) worthRestarting() bool {
	if w.NoPresolve || w.restarts >= maxRestarts || w.NodeLimit > 0 && w.queue != nil {
		return false
	}
	fixed := 0
	for _, j := range w.lp.Integers() {
		if w.d.GlobalLower[j] == w.d.GlobalUpper[j] {
			fixed++
		}
	}
	share := float64(fixed) / float64(len(w.lp.Integers())+1)
	switch {
	case w.queue == nil:
		return share >= 0.15
	case w.closedWeight*float64(w.Workers) > 0.4:
		return false
	case w.nodes.Load()-w.firstNode < 1000:
		return share >= 0.25
	}
	return share >= 0.5
}

// nextStage returns the problem within the global bounds, and what the next run
// can use of this one.
func (w *worker) nextStage() stage {
	w.catchUp()
	w.retreat(0)
	lower, upper := slices.Clone(w.p.Lower), slices.Clone(w.p.Upper)
	for j := range w.p.NumCols() {
		if w.p.IsInteger(j) || w.d.Fixed(j) {
			lower[j], upper[j] = w.d.Lower[j], w.d.Upper[j]
		}
	}
	next := stage{p: w.p.WithBounds(lower, upper), maps: w.maps, history: w.history, restarts: w.restarts + 1}
	for _, c := range w.lp.Cuts {
		next.cuts = append(next.cuts, c.Row())
	}
	if len(next.cuts) == 0 {
		states, n := w.lp.Basis(nil), len(lower)
		next.basis = &startBasis{columns: states[:n], rows: states[n:]}
	}
	return next
}

// A startBasis is the basis of the last run. A nil one stands for none.
type startBasis struct{ columns, rows []simplex.State }

func (b *startBasis) reduce(m *presolve.Map) {
	if b != nil {
		b.columns, b.rows = gather(b.columns, m.Cols), gather(b.rows, m.Rows)
	}
}

func (b *startBasis) install(w *worker) {
	if b != nil {
		w.lp.SetBasis(slices.Concat(b.columns, b.rows, slices.Repeat([]simplex.State{simplex.Basic}, len(w.lp.Cuts))))
	}
}

// gather returns the elements of list at the given places.
func gather[T any](list []T, places []int32) []T {
	gathered := make([]T, len(places))
	for k, place := range places {
		gathered[k] = list[place]
	}
	return gathered
}
