package search

import (
	"github.com/gomory/gomory/lp/mip/internal/jump"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// maxNesting is the depth of MIPs within MIPs at which no further one is solved.
const maxNesting = 2

// effort scales a budget of work by the effort for heuristics.
func (w *worker) effort(work int64) int64 { return int64(w.Heuristics * float64(work)) }

// jump runs the feasibility jump, which needs no LP.
func (w *worker) jump(budget int64) {
	x, work := jump.Search(w.ctx, w.p.WithBounds(w.d.GlobalLower, w.d.GlobalUpper), w.random, w.effort(budget))
	if w.Spend(work); x != nil && w.p.Feasible(x) {
		w.Submit(x)
	}
}

// quickHeuristics looks for a solution before the cuts make the LP slower.
func (w *worker) quickHeuristics() ending {
	if w.Heuristics == 0 || len(w.fractional) == 0 || w.restarts > 0 {
		return proceeding
	}
	budget := w.effort(2*w.rootWork + 200*min(w.p.Size(), 20_000))
	if !w.heuristics.Round(w.x, 0.5, budget) {
		w.heuristics.Round(w.x, problem.Feasibility, budget)
	}
	if w.bound <= w.Limit() {
		w.heuristics.Dive(budget)
	}
	if w.depth == 0 && !problem.Finite(w.Limit()) {
		w.findFirst(budget)
	}
	if result := w.reconsider(); result != proceeding || w.depth > 0 {
		return result
	}
	// Where most columns are far from the basis, a good solution fixes them.
	if len(w.lp.Integers()) > 5*int(w.p.NumRows()) && len(w.fractional) > 0 {
		w.setGuide()
		w.heuristics.Search(w.guide, budget)
	}
	return w.reconsider()
}

// rootHeuristics dives and searches neighbourhoods while that pays.
func (w *worker) rootHeuristics() ending {
	if w.Heuristics == 0 || len(w.fractional) == 0 {
		return proceeding
	}
	w.report("heuristics")
	budget := w.effort(2*w.rootWork + 2000*min(w.p.Size(), 10_000))
	steps := []func() bool{func() bool { return w.heuristics.Dive(budget) }}
	if w.depth < maxNesting {
		search := func() bool { w.setGuide(); return w.heuristics.Search(w.guide, budget) }
		steps = append(steps, search, search)
		if w.depth == 0 {
			steps = append(steps, search)
		}
	}
	end := w.Work() + max(w.effort(w.Work()/2), 3*budget/2)
	for k := 0; k < len(steps) && k < 10 && len(w.fractional) > 0 && w.Work() < end && !w.stopped(); k++ {
		if steps[k]() && k > 0 {
			steps = append(steps, steps[1])
		}
		if result := w.reconsider(); result != proceeding {
			return result
		}
	}
	return proceeding
}

// findFirst tries harder for a first solution.
func (w *worker) findFirst(budget int64) {
	if !w.heuristics.Dive(budget) && !w.heuristics.Pump(2*budget) {
		w.jump(budget / 2)
	}
}

// setGuide keeps the LP's solution for the neighbourhoods.
func (w *worker) setGuide() {
	w.guide.X = append(w.guide.X[:0], w.x...)
	w.guide.ReducedCosts = append(w.guide.ReducedCosts[:0], w.lp.ReducedCosts()...)
}

// allowance returns the work that a kind of heuristic may still spend: a share
// of the tree's work, which grows with the rate of its successes.
func (w *worker) allowance(share float64, spent int64, wins, calls int) int64 {
	share *= 0.3 + 6*float64(wins+1)/float64(calls+8)
	if !problem.Finite(w.Limit()) {
		share *= 3
	}
	return w.effort(int64(share*float64(w.Work()-w.treeStart-w.diveWork-w.searchWork))) - spent
}

// dive dives from the node in hand, if that is due.
func (w *worker) dive() {
	if w.allowance(0.05, w.diveWork, w.diveWins, w.diveCalls) <= 0 {
		return
	}
	before := w.Work()
	if w.diveCalls++; w.heuristics.Dive(2*w.rootWork + 1000*min(w.p.Size(), 10_000)) {
		w.diveWins++
	}
	w.diveWork += w.Work() - before
}

// searchNeighborhoods solves a heuristic's MIP, if that is due.
func (w *worker) searchNeighborhoods() {
	if w.depth >= maxNesting-1 || w.allowance(0.15, w.searchWork, w.searchWins, w.searchCalls) <= 0 {
		return
	}
	if bound, _ := w.queue.State(); bound > w.Limit() || !problem.Finite(bound) || !w.mayGoOn() {
		return
	}
	w.retreat(0)
	if !w.catchUp() {
		return
	}
	before := w.Work()
	w.lastFork = nil
	budget := 2*w.rootWork + 2000*min(w.p.Size(), 10_000) + (before-w.treeStart)/50
	if w.searchCalls++; w.heuristics.Search(w.guide, budget) {
		w.searchWins++
	}
	w.searchWork += w.Work() - before
}

// betweenRounds looks for solutions now and then while cuts are added.
func (w *worker) betweenRounds(round int) {
	if w.Heuristics == 0 || len(w.fractional) == 0 || round%5 != 4 {
		return
	}
	w.heuristics.Round(w.x, 0.2+0.6*w.random.Float64(), w.rootWork)
	if round == 9 && w.depth == 0 && w.bound <= w.Limit() {
		w.setGuide()
		w.heuristics.Search(w.guide, w.effort(w.Work()/2))
	}
}
