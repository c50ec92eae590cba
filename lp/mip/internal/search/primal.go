package search

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/jump"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// maxNesting is the depth of MIPs within MIPs at which no further one is solved.
const maxNesting = 2

// effort scales a budget of work by the effort for heuristics.
func (w *worker) effort(work int64) int64 { return int64(w.Heuristics * float64(work)) }

// mostlyContinuous reports whether so few columns are integer that fixing them leaves
// an LP as large as the whole.
func (w *worker) mostlyContinuous() bool { return 20*len(w.lp.Integers()) < len(w.p.Cost) }

// treeIsCheaper reports whether the root should do without neighbourhoods: each would
// solve such an LP afresh, for the price of many nodes.
func (w *worker) treeIsCheaper() bool {
	return w.depth == 0 && w.NodeLimit == 0 && w.mostlyContinuous() && problem.Finite(w.Limit())
}

// jump runs the feasibility jump, which needs no LP.
func (w *worker) jump(budget int64) {
	x, work := jump.Search(w.ctx, w.withinGlobalBounds(), w.random, w.effort(budget))
	if w.Spend(work); x != nil && w.p.Feasible(x) {
		w.Submit(x)
	}
}

// quickHeuristics looks for a solution before the cuts make the LP slower.
func (w *worker) quickHeuristics() ending {
	if w.Heuristics == 0 || len(w.fractional) == 0 || w.restarts > 0 {
		return proceeding
	}
	budget := min(w.effort(2*w.rootWork+200*min(w.p.Size(), 20_000)), w.searchBudget())
	if !w.heuristics.Round(w.x, 0.5, budget) {
		w.heuristics.Round(w.x, problem.Feasibility, budget)
	}
	if w.bound <= w.Limit() {
		w.heuristics.Dive(budget)
	}
	if (w.depth == 0 || w.wandering) && !problem.Finite(w.Limit()) {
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

// rootHeuristics dives, and then searches neighbourhoods while that pays.
func (w *worker) rootHeuristics() ending {
	if w.Heuristics == 0 || len(w.fractional) == 0 {
		return proceeding
	}
	w.report("heuristics")
	budget := w.searchBudget()
	end := w.Work() + max(w.effort(w.Work()/2), 2*budget)
	w.heuristics.Dive(budget)
	for misses := 0; ; {
		if result := w.perform(w.reconsider, w.takeTurnsAtRoot); result != proceeding {
			return result
		}
		if w.depth >= maxNesting || w.treeIsCheaper() || misses >= 3-w.depth || len(w.fractional) == 0 || w.Work() > end || w.beyond(0.4) || w.stopped() {
			return proceeding
		}
		w.setGuide()
		if misses++; w.heuristics.Search(w.guide, budget) {
			misses, end = 0, end+budget/2
		}
	}
}

// searchBudget returns the work that one neighbourhood or long dive may take.
func (w *worker) searchBudget() int64 {
	budget := w.firstBudget()
	if w.workLimit > 0 {
		return min(budget, w.workLimit/6)
	}
	if w.queue == nil {
		return budget + w.effort(w.Work()/16)
	}
	return budget + w.effort(w.treeStart/16+(w.Work()-w.treeStart)/100)
}

// firstBudget is searchBudget before it grows with the work done.
func (w *worker) firstBudget() int64 { return w.effort(2*w.rootWork + 2000*min(w.p.Size(), 10_000)) }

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
func (w *worker) allowance(share float64, spent int64, wins int, calls float64) int64 {
	share *= 0.15 + 6*float64(wins+1)/(calls+8)
	if !problem.Finite(w.Limit()) {
		share *= 3
	}
	return w.effort(int64(share*float64(w.Work()-w.treeStart-w.diveWork-w.searchWork))) - spent
}

// dive dives from the node in hand, if that is due.
func (w *worker) dive() {
	if w.allowance(0.05, w.diveWork, w.diveWins, float64(w.diveCalls)) <= 0 {
		return
	}
	before := w.Work()
	if w.diveCalls++; w.heuristics.Dive(w.searchBudget()) {
		w.diveWins++
	}
	w.diveWork += w.Work() - before
}

// coreIsCheaper reports whether a wide problem lacks only a solution at its bound. A
// node pays for all columns, and one of a neighbourhood for few.
func (w *worker) coreIsCheaper() bool { return w.p.IsWide() && w.stepsLeft() < fewSteps }

func (w *worker) searchAllowance() int64 {
	if w.depth > 0 {
		return 0
	}
	share := 0.15
	switch {
	case w.coreIsCheaper() && w.NodeLimit == 0:
		share *= 15
	case w.coreIsCheaper() || w.searchWins > 0 && w.farFromProof:
		share *= 3
	}
	return w.allowance(share, w.searchWork, w.searchWins, w.searchCalls)
}

// searchNeighborhoods solves heuristics' MIPs while they are due.
func (w *worker) searchNeighborhoods() {
	for w.searchAllowance() > 0 && w.mayGoOn() {
		bound, _ := w.queue.State()
		if bound > w.Limit() || math.IsInf(bound, 1) {
			return
		}
		// A caller who limits the nodes counts on them to limit the time.
		w.farFromProof = w.NodeLimit == 0 && bound-w.rootBound < 0.2*(w.Limit()-w.rootBound) && w.Limit()-bound > 0.02*math.Abs(bound)
		w.retreat(0)
		if w.lastFork = nil; !w.catchUp() {
			return
		}
		w.searchOnce()
	}
}

// searchOnce searches one neighbourhood, or wanders if they have all gone stale.
func (w *worker) searchOnce() {
	before, budget := w.Work(), w.searchBudget()
	var improved bool
	if w.stale >= staleAfter && w.farFromProof && 3*w.wanderWork < 2*w.searchWork {
		improved = w.wander()
		w.wanderWork += w.Work() - before + w.p.Size()
	} else {
		improved = w.heuristics.Search(w.guide, budget)
	}
	if w.stale++; improved {
		w.searchWins++
	}
	w.searchCalls += min(1, 0.2+2*float64(w.Work()-before)/float64(budget+1))
	w.searchWork += w.Work() - before + w.p.Size() + 1000
}

// betweenRounds looks for solutions now and then while cuts are added.
func (w *worker) betweenRounds(round int) {
	if w.Heuristics == 0 || len(w.fractional) == 0 || round%5 != 4 {
		return
	}
	w.heuristics.Round(w.x, 0.2+0.6*w.random.Float64(), w.rootWork)
	if round%10 == 9 && w.depth == 0 && !w.assisted && !w.treeIsCheaper() && w.bound <= w.Limit() {
		w.setGuide()
		w.heuristics.Search(w.guide, w.searchBudget())
	}
}

// sprintSize is the largest problem that is first tried by branching alone.
const sprintSize = 5000

// sprint gives plain branch and bound a little work. On many small problems
// that finishes before the first rounds of cuts would.
func (w *worker) sprint() ending {
	if w.depth > 0 || w.restarts > 0 || w.p.Size() > sprintSize || len(w.fractional) == 0 ||
		w.Heuristics == 0 || w.Cuts == 0 || w.NoPresolve || w.Lazy != nil || w.NodeLimit > 0 && w.NodeLimit < 100 {
		return proceeding
	}
	limit := w.Limit()
	config := w.nested(limit+Resolution(limit), 1500*w.p.Size(), w.random.Uint64())
	config.Cuts, config.Heuristics, config.NoPresolve, config.NodeLimit, config.Priorities = 0, 0, true, 100, w.priorities
	out := w.solveNested(w.ctx, w.withinGlobalBounds(), config)
	if w.Spend(out.Work); out.Values != nil {
		w.Submit(out.Values)
	}
	if w.settledBy(out) {
		return exhausted
	}
	return w.reconsider()
}
