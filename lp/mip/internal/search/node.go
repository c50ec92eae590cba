package search

import (
	"math"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/tree"
)

// solveNode solves the relaxation of n, whose domain is set, and tightens it
// until n is closed or has to be split. It returns false if it was interrupted.
func (w *worker) solveNode(n tree.Node, distant bool) (*tree.Fork, bool) {
	for round := 0; ; round++ {
		if !w.d.Propagate() {
			w.Learn(0)
			return nil, true
		}
		before := w.lp.Iterations()
		status := w.relaxation()
		w.nodeIterations += w.lp.Iterations() - before
		if round == 0 && !n.IsRoot() {
			w.observe(n, status)
		}
		switch status {
		case simplex.Optimal:
		case simplex.Stopped:
			return nil, false
		case simplex.Infeasible, simplex.Cutoff:
			w.Learn(status)
			return nil, true
		case simplex.Failed, simplex.Unbounded:
			if status == simplex.Unbounded && len(w.p.Guards) > 0 {
				return w.splitUnbounded(n), w.ctx.Err() == nil
			}
			return w.splitBlindly(n), true
		}
		if len(w.fractional) == 0 {
			if w.submitRelaxation() {
				continue
			}
			if w.bound > w.Limit() {
				return nil, true
			}
			return w.splitBlindly(n), w.ctx.Err() == nil
		}
		if round == 0 && w.improveNode(n, distant) || !w.fixByReducedCosts() {
			continue
		}
		if w.bound > w.Limit() {
			return nil, true
		}
		if choice, tightened := w.chooseBranch(); !tightened {
			return w.split(n, choice), true
		}
	}
}

// relaxation solves the LP, and on success notes its bound and solution.
func (w *worker) relaxation() simplex.Status {
	status := w.lp.Optimize(w.ctx, w.Limit(), simplex.Limits{Progress: w.meanwhile})
	if status == simplex.Optimal {
		w.proved = w.lp.LowerBound()
		w.bound = max(w.bound, w.proved)
		w.x = append(w.x[:0], w.lp.Values()...)
		w.fractional = w.lp.Fractional(w.fractional[:0], w.x)
		w.lp.Age()
		w.Spend(int64(3*len(w.x)) + 300)
	}
	return status
}

// observe records what the branching that made n has gained.
func (w *worker) observe(n tree.Node, status simplex.Status) {
	closed := status == simplex.Infeasible || status == simplex.Cutoff
	w.history.Branched(n.Col, n.Side, w.inferences, closed)
	if status == simplex.Optimal || status == simplex.Cutoff {
		w.history.Observe(n.Col, n.Side, n.Distance(), w.lp.Value()-n.Objective)
	}
}

// submitRelaxation offers the LP's solution, which is whole. It reports whether
// lazy rows have cut it off, so that the LP must be solved again.
func (w *worker) submitRelaxation() bool {
	w.Submit(w.x)
	return w.addLazyRows()
}

// improveNode runs the heuristics and separators that are due. It reports
// whether the LP must be solved again.
func (w *worker) improveNode(n tree.Node, distant bool) bool {
	if w.Heuristics > 0 {
		w.heuristics.RoundFreely(w.x, w.lp.Value(), w.fractional)
		if distant {
			w.setGuide()
			w.dive()
		}
	}
	if n.IsRoot() {
		return false
	}
	w.auditCuts(n.Depth())
	return distant && w.separateInTree()
}

// fixByReducedCosts bounds the integer columns that cannot move far without
// taking the objective over the limit. It returns false if what follows from
// that cuts off the LP's solution.
func (w *worker) fixByReducedCosts() bool {
	room := w.Limit() - w.proved
	if !problem.Finite(room) || room < 0 {
		return true
	}
	d, costs, from := w.d, w.lp.ReducedCosts(), w.d.Len()
	for _, j := range w.lp.Integers() {
		if cost := costs[j]; math.Abs(cost)*(d.Upper[j]-d.Lower[j]) > room {
			if c, ok := reach(j, w.x[j], cost, room); ok && !d.Holds(c) {
				w.restrict(c)
			}
		}
	}
	if !d.Propagate() {
		return false
	}
	if d.Level() == 0 {
		return w.withinDomain()
	}
	for k := from; k < d.Len(); k++ {
		if j := d.At(k).Col; w.p.IsInteger(j) && w.outside(j) {
			return false
		}
	}
	return true
}

// reach returns how far an integer column can move from the bound at, where it
// has the given reduced cost, before the objective has risen by room.
func reach(j int32, at, cost, room float64) (domain.Change, bool) {
	steps := problem.Floor((room + problem.Epsilon) / math.Abs(cost))
	ok := math.Abs(cost) > 10*simplex.Tolerance && steps < 1e8
	if cost > 0 {
		return domain.AtMost(j, math.RoundToEven(at)+steps), ok
	}
	return domain.AtLeast(j, math.RoundToEven(at)-steps), ok
}

// outside reports whether the domain has moved past the LP's value of column j
// since the LP was solved.
func (w *worker) outside(j int32) bool {
	if w.x[j] >= w.d.Lower[j]-problem.Feasibility && w.x[j] <= w.d.Upper[j]+problem.Feasibility {
		return false
	}
	lower, upper := w.lp.ColumnBounds(int(j))
	return lower != w.d.Lower[j] || upper != w.d.Upper[j]
}

func (w *worker) withinDomain() bool {
	for _, j := range w.lp.Integers() {
		if w.outside(j) {
			return false
		}
	}
	return true
}

// split forks n on the chosen column.
func (w *worker) split(n tree.Node, c candidate) *tree.Fork {
	f := n.Split(w.fixings, w.lp.Encode())
	f.Col, f.Value, f.Objective = c.col, c.value, w.lp.Value()
	for side := range 2 {
		f.Bound[side] = max(w.bound, c.bound[side])
		f.Estimate[side] = w.bound + c.others + c.rise[side]
	}
	return f
}

// splitBlindly handles a node whose LP has failed, or has a solution that is
// nearly whole and yet of no use. It splits the column that is furthest from
// whole. If all are fixed, it solves for the others from scratch.
func (w *worker) splitBlindly(n tree.Node) *tree.Fork {
	d := w.d
	best, furthest := candidate{bound: [2]float64{w.bound, w.bound}}, -1.0
	for _, j := range w.lp.Integers() {
		v := 0.0
		if w.x != nil {
			v = w.x[j]
		}
		whole := max(d.Lower[j], min(d.Upper[j], math.RoundToEven(v)))
		if off := math.Abs(v - whole); !d.Fixed(j) && off > furthest && math.Abs(whole) < 1e14 {
			best.col, best.value, furthest = j, min(whole+0.5, d.Upper[j]-0.5), off
		}
	}
	if furthest >= 0 && n.Depth() < 1000+2*len(d.Lower) {
		return w.split(n, best)
	}
	if furthest >= 0 || !w.settleLeaf() {
		w.lose(w.bound)
	}
	return nil
}

// settleLeaf solves a node whose integer columns are fixed, and reports whether
// its best solution is now known or of no use.
func (w *worker) settleLeaf() bool {
	for range 100 {
		_, _, rows := w.shared()
		x, status := w.complete(w.p.WithRows(rows...), w.d.Lower)
		if status != simplex.Optimal {
			return status == simplex.Infeasible
		}
		if w.p.Objective(x) > w.Limit() {
			return true
		}
		if result := w.submit(x); result != excluded {
			return result != broken && w.p.Objective(x) > w.Limit()-Resolution(w.Limit())
		}
	}
	return false
}
