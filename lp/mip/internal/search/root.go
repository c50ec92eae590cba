package search

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/symmetry"
)

// solveRoot prepares the tree search, and often makes it needless.
func (w *worker) solveRoot() ending {
	if w.restarts == 0 {
		w.nodes.Add(1)
	}
	if result := w.perform(w.beforeRelaxation, w.searchBeforeRelaxation, w.firstRelaxation); result != proceeding {
		return result
	}
	if w.wandering {
		return w.perform(w.quickHeuristics, w.descend)
	}
	result := w.withAssistants(func() ending {
		return w.perform(w.quickHeuristics, w.sprint, w.takeTurnsAtRoot, w.cutRoot, w.rootHeuristics)
	})
	if result == proceeding {
		if result = w.reconsider(); result == proceeding {
			w.prepareTree()
		}
	}
	return result
}

// perform takes the steps in order until one ends the run.
func (w *worker) perform(steps ...func() ending) ending {
	for _, step := range steps {
		if result := step(); result != proceeding {
			return result
		}
		if w.stopped() {
			return interrupted
		}
	}
	return proceeding
}

func (w *worker) beforeRelaxation() ending {
	if !w.catchUp() {
		return exhausted
	}
	if bound := w.trivialBound(); problem.Finite(bound) {
		w.prove(w.roundUp(bound))
	}
	if w.restarts == 0 && w.depth == 0 && w.Heuristics > 0 && len(w.Solutions()) == 0 && len(w.lp.Integers()) > 0 {
		w.jump(min(20*w.p.Size(), 10_000_000))
	}
	return proceeding
}

// trivialBound returns the least objective within the column bounds.
func (w *worker) trivialBound() float64 {
	bound := w.p.Offset
	for j, c := range w.p.Cost {
		if c != 0 {
			bound += min(c*w.d.Lower[j], c*w.d.Upper[j])
		}
	}
	return bound
}

func (w *worker) firstRelaxation() ending {
	w.report("relaxation")
	w.resume()
	result := w.evaluateInTurns()
	if w.rootWork = w.Work() - w.clauses.work - w.local.work; w.restarts == 0 {
		w.uncutBound = w.bound
	}
	return result
}

// evaluateRoot solves the LP, takes in its solution if that is whole, and fixes
// what it can, until nothing changes.
func (w *worker) evaluateRoot() ending {
	for {
		if !w.catchUp() {
			return exhausted
		}
		switch w.relaxation() {
		case simplex.Optimal:
		case simplex.Infeasible, simplex.Cutoff:
			return exhausted
		case simplex.Unbounded:
			if len(w.p.Guards) == 0 {
				return unbounded
			}
			return w.goOnUnsolved()
		case simplex.Stopped:
			w.prove(w.roundUp(w.lp.LowerBound()))
			return interrupted
		case simplex.Failed:
			if w.lp.Purge(0, 1) != nil {
				continue
			}
			return w.goOnUnsolved()
		}
		w.prove(w.roundUp(w.bound))
		w.root.note(w)
		w.shareGuide()
		if len(w.fractional) == 0 && w.submitRelaxation() {
			continue
		}
		if w.bound > w.Limit() {
			return exhausted
		}
		if w.fixByReducedCosts() && w.seenNews == w.news.Load() || len(w.fractional) == 0 {
			return proceeding
		}
	}
}

// goOnUnsolved leaves a root without an optimum to the tree, which branches regardless.
func (w *worker) goOnUnsolved() ending {
	if w.fractional = w.fractional[:0]; w.x == nil {
		w.x = make([]float64, w.p.NumCols())
	}
	return proceeding
}

// reconsider evaluates the root again if there is news, and asks for a restart
// if enough columns have been fixed.
func (w *worker) reconsider() ending {
	if w.seenNews != w.news.Load() {
		if result := w.evaluateRoot(); result != proceeding {
			return result
		}
	}
	if w.worthRestarting() {
		return restarted
	}
	return proceeding
}

// prepareTree removes the cuts that would only slow the nodes down, and lets the
// domain propagate the short ones among the rest.
func (w *worker) prepareTree() {
	w.cutPool.Add(w.lp.Purge(1, 1)...)
	for _, c := range w.lp.Cuts {
		if len(c.Index) <= 30 {
			w.domainCuts = append(w.domainCuts, c.Row())
			w.d.AddRow(c.Row())
		}
	}
	w.root.x = slices.Clone(w.x)
	w.setGuide()
	w.rootBound = w.bound
	if !w.NoPresolve && w.Lazy == nil && len(w.p.Guards) == 0 && w.depth == 0 && w.NodeLimit != 1 {
		var work int64
		w.symmetries, work = symmetry.Detect(w.ctx, w.p, min(3000*w.p.Size(), 50_000_000, w.Work()+100_000))
		w.Spend(work)
	}
}

// rootCosts are, for each integer column, the most telling reduced cost that it
// has had at the root. A better incumbent can make them fix it later.
type rootCosts struct {
	x       []float64 // the last solution of the root
	columns []rootCost
}

type rootCost struct{ objective, cost, at float64 }

func (r *rootCosts) note(w *worker) {
	if r.columns == nil {
		r.columns = slices.Repeat([]rootCost{{objective: math.Inf(-1)}}, len(w.x))
	}
	objective, costs := w.proved, w.lp.ReducedCosts()
	for _, j := range w.lp.Integers() {
		if old := &r.columns[j]; costs[j] != 0 && objective+math.Abs(costs[j]) > old.objective+math.Abs(old.cost) {
			*old = rootCost{objective, costs[j], w.x[j]}
		}
	}
}

func (r *rootCosts) fix(d *domain.Domain, limit float64) {
	for j, c := range r.columns {
		if c.cost != 0 && !d.Fixed(int32(j)) && limit >= c.objective {
			if change, ok := reach(int32(j), c.at, c.cost, limit-c.objective); ok {
				d.Tighten(change)
			}
		}
	}
}
