package search

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// staleAfter is the number of neighbourhoods in a row that fail to improve a
// solution before it is taken for a local optimum.
const staleAfter = 20

// wander starts afresh far from the incumbent, and improves what it finds there by
// neighbourhoods of its own, however poor that is at first. Only the result has
// to beat the incumbent, or to give it something in a crossover.
func (w *worker) wander() bool {
	solutions := w.Solutions()
	if len(solutions) == 0 {
		return false
	}
	away, ok := w.heuristics.AwayFrom(solutions[len(solutions)-1])
	if !ok {
		return false
	}
	config := w.nested(math.Inf(1), 100*w.firstBudget(), w.random.Uint64())
	config.history, config.Priorities, config.Cuts, config.NodeLimit, config.wandering = w.history, w.priorities, 0, 1, true
	_, _, rows := w.shared()
	out := w.solveNested(w.ctx, w.p.WithRows(append([]problem.Row{away}, rows...)...), config)
	if w.Spend(out.Work); out.Values == nil {
		return false
	}
	return w.Submit(out.Values) || w.heuristics.Cross(out.Values, w.guide, w.searchBudget())
}

// descend is all that a wandering search does after its first relaxation.
func (w *worker) descend() ending {
	for misses := 0; misses < staleAfter && !w.stopped() && len(w.fractional) > 0; misses++ {
		w.setGuide()
		if w.heuristics.Search(w.guide, w.workLimit/100) {
			misses = 0
		}
		if result := w.evaluateRoot(); result != proceeding {
			return result
		}
	}
	return interrupted
}
