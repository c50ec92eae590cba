package search

import (
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/cuts"
	"github.com/gomory/gomory/lp/mip/internal/presolve"
)

const maxRestarts = 12

// worthRestarting reports whether so many integer columns are fixed globally
// that presolve is likely to gain more than the tree so far is worth.
func (w *worker) worthRestarting() bool {
	if w.NoPresolve || w.wandering || w.restarts >= maxRestarts || w.NodeLimit > 0 && w.queue != nil {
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
	case w.Work()-w.treeStart < 2*w.treeStart:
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
	states, n, m := w.lp.Basis(nil), len(lower), int(w.p.NumRows())
	next := stage{
		p: w.p.WithBounds(lower, upper), maps: w.maps, history: w.history, restarts: w.restarts + 1,
		uncutBound: w.uncutBound, cutsBanned: w.cutsBanned || w.noCuts.Load(), longBanned: w.shortCuts.Load(),
		basis: &startBasis{columns: states[:n], rows: states[n : n+m], cuts: states[n+m:]},
	}
	for _, c := range w.lp.Cuts {
		next.cuts = append(next.cuts, c.Row())
	}
	return next
}

// A startBasis is the basis of the last run. A nil one stands for none.
type startBasis struct{ columns, rows, cuts []simplex.State }

func (b *startBasis) reduce(m *presolve.Map) {
	if b != nil {
		b.columns, b.rows = gather(b.columns, m.Cols), gather(b.rows, m.Rows)
	}
}

// resume gives the LP the cuts and the basis of the last run. Lazy rows, which
// are already there, start out slack.
func (w *worker) resume() {
	if w.basis == nil {
		return
	}
	states := slices.Concat(w.basis.columns, w.basis.rows, slices.Repeat([]simplex.State{simplex.Basic}, len(w.lp.Cuts)))
	for k, row := range w.stage.cuts {
		if len(row.Index) > 0 {
			w.lp.AddCut(cuts.NewCut(w.p, row.Index, row.Value, row.Upper), false)
			states = append(states, w.basis.cuts[k])
		}
	}
	w.lp.SetBasis(states)
}

// gather returns the elements of list at the given places.
func gather[T any](list []T, places []int32) []T {
	gathered := make([]T, len(places))
	for k, place := range places {
		gathered[k] = list[place]
	}
	return gathered
}
