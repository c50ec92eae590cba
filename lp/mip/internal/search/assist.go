package search

import (
	"context"
	"slices"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/heuristic"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// maxAssistants is the most workers that look for solutions during the root.
	maxAssistants = 3
	// assistedSize is the least size of a problem whose root is worth their start.
	assistedSize = 2000
)

// withAssistants runs the rest of the root, which is one worker's job, while
// other workers look for solutions.
func (w *worker) withAssistants(rest func() ending) (result ending) {
	count := min(w.Workers-1, maxAssistants)
	if count == 0 || w.Heuristics == 0 || len(w.fractional) == 0 || w.p.Size() < assistedSize {
		return rest()
	}
	ctx, dismiss := context.WithCancel(w.ctx)
	defer dismiss()
	w.assisted = true
	w.shareGuide()
	jobs := []func(){func() {
		defer dismiss()
		result = rest()
	}}
	for id := 1; id <= count && ctx.Err() == nil; id++ {
		assistant := w.fork(ctx, id)
		jobs = append(jobs, func() {
			assistant.assist()
			assistant.settle()
		})
	}
	w.together(jobs)
	w.assisted = false
	return result
}

// together runs the jobs at the same time. If one panics, which is a callback's
// doing, the solve is cancelled so that the others end.
func (r *run) together(jobs []func()) {
	_ = parallel.Run(r.ctx, len(jobs), func(_ context.Context, k int) error { // no job returns an error
		finished := false
		defer func() {
			if !finished {
				r.cancel()
			}
		}()
		jobs[k]()
		finished = true
		return nil
	})
}

// shareGuide shows the root's latest solution to the assistants.
func (w *worker) shareGuide() {
	if w.assisted {
		w.rootGuide.Store(&heuristic.Guide{X: slices.Clone(w.x), ReducedCosts: slices.Clone(w.lp.ReducedCosts())})
	}
}

// assist searches neighbourhoods and dives until the worker is dismissed.
func (w *worker) assist() {
	for round := 0; w.ctx.Err() == nil && w.catchUp(); round++ {
		budget := w.searchBudget()
		if found := problem.Finite(w.Limit()); found && round%4 != 3 || !found && round%3 == 0 {
			w.heuristics.Search(*w.rootGuide.Load(), budget)
			continue
		}
		if w.relaxation() != simplex.Optimal {
			return
		}
		if !w.heuristics.Dive(budget) && !problem.Finite(w.Limit()) {
			w.heuristics.Pump(budget)
		}
	}
}
