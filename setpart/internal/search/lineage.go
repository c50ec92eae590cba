package search

import (
	"math"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

const (
	// stagnationPasses is the least work on regions, in passes over the matrix, for which
	// a lineage must have gained nothing before it is given up.
	stagnationPasses = 2000
	// A solution is worth a restart if its gap is under this multiple of the incumbent's.
	restartGap = 1.5
)

// A lineage is the solution whose regions a worker searches, with its history. As a rule
// it follows the incumbent. But regions gain most on a solution that is new to them, so
// when they stagnate it restarts from the best other one that a sweep or a walk has found.
type lineage struct {
	// current is best, or a neighbour of about its cost.
	current, best []int32
	cost          float64 // of best
	apart         bool    // whether it comes from a restart, and has not caught up
	// work is that done on its regions, and gainedAt what it was at the last real gain.
	work, gainedAt int64
}

// A candidate is a solution to restart from.
type candidate struct {
	columns []int32
	cost    float64
}

// nominate keeps a partition that owes nothing to the incumbent, if it is the best such.
func (w *worker) nominate(columns []int32) {
	_, toBeat := w.incumbent()
	cost := w.a.Total(columns)
	if cost > toBeat && !math.IsInf(cost, 1) && !w.a.Has(sparse.Cover) && (w.candidate.columns == nil || cost < w.candidate.cost) {
		w.candidate = candidate{columns, cost}
	}
}

// solution returns the one to search a region of. There must be an incumbent.
func (w *worker) solution() []int32 {
	l := &w.lineage
	stagnant := l.work-l.gainedAt > max(l.gainedAt, stagnationPasses*int64(w.a.Nonzeros()))
	if best, _ := w.incumbent(); stagnant && l.apart {
		w.offer(w.a.Cross(best, l.best), "region")
	}
	best, cost := w.incumbent()
	switch bound := w.duals().Bound; {
	case stagnant && w.candidate.columns != nil && w.candidate.cost-bound < restartGap*(cost-bound):
		*l = lineage{current: w.candidate.columns, best: w.candidate.columns, cost: w.candidate.cost, apart: true}
		w.candidate = candidate{}
	case l.best == nil, stagnant && l.apart:
		*l = lineage{current: best, best: best, cost: cost}
	case !l.apart && cost < l.cost:
		l.improve(best, cost, bound)
	}
	return l.current
}

func (l *lineage) improve(columns []int32, cost, bound float64) {
	if l.cost-cost > worthwhile*(cost-bound) {
		l.gainedAt = l.work
	}
	l.current, l.best, l.cost = columns, columns, cost
}

// follow offers a neighbour of the lineage's current solution. The worker goes on from it
// if it is better than that, and to cross plateaus even if it is a little worse.
func (w *worker) follow(solution []int32, stage string) {
	l, cost, bound := &w.lineage, w.a.Total(solution), w.duals().Bound
	slack := (l.cost - bound) / float64(len(solution)) * w.random.ExpFloat64()
	if cost < l.cost {
		l.improve(solution, cost, bound)
	} else if cost < max(l.cost+slack, w.a.Total(l.current)) {
		l.current = solution
	}
	if _, toBeat := w.incumbent(); cost < toBeat {
		l.apart = false
	}
	w.offer(solution, stage)
}
