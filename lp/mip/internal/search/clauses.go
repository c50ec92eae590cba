package search

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/cdcl"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/relax"
)

// success is the share of the gap that a turn must close to count as one.
const success = 0.1

// A clauseSearch is the search by clause learning that takes turns with the tree.
type clauseSearch struct {
	*cdcl.Solver
	// work is all that it has had, firstWork the part before there was a solution, and
	// wonAt the part up to its last success.
	work, firstWork, wonAt int64
	wonLimit               float64 // the limit after that success
	guided, retired        bool
	limit                  float64 // the last that it was told
	// The LP that completes an assignment is its own, so that it stays warm.
	box *domain.Domain
	lp  *relax.LP
}

// searchClauses gives the clause search a turn, and reports whether that has left
// no solution of use. The guide is a solution of the relaxation, or nil.
func (w *worker) searchClauses(budget int64, guide []float64) (done bool) {
	c := &w.clauses
	before, earlier, first := w.Work(), c.work, !problem.Finite(w.Limit())
	gap := w.Limit() - w.provedBound()
	defer func() {
		if c.work = earlier + w.Work() - before; first {
			c.firstWork = c.work
		}
	}()
	if c.Solver == nil {
		if c.Solver, c.limit = cdcl.New(w.ctx, w.withinGlobalBounds()), math.Inf(1); c.Solver == nil {
			return false
		}
		w.Spend(c.Work)
	}
	if guide != nil && !c.guided && first {
		c.guided = true
		c.Suggest(guide)
	}
	for _, j := range w.lp.Integers() {
		c.Restrict(j, w.d.GlobalLower[j], w.d.GlobalUpper[j])
	}
	w.Spend(int64(2 * len(w.lp.Integers())))
	for w.Work() < before+budget && !c.retired && w.provedBound() <= w.Limit() {
		if limit := w.Limit(); limit < c.limit {
			c.limit = limit
			c.LimitObjective(limit)
			if solutions := w.Solutions(); len(solutions) > 0 {
				c.Suggest(solutions[len(solutions)-1])
			}
		}
		work := c.Work
		status := c.Search(w.ctx, min(before+budget-w.Work(), 10*pollEvery))
		switch w.Spend(c.Work - work); status {
		case cdcl.Exhausted:
			return true
		case cdcl.Abandoned:
			c.retired = true
		case cdcl.Assigned:
			if w.completeAssignment(before+budget) && (first || w.Limit()-w.provedBound() < (1-success)*gap) {
				c.wonAt, c.wonLimit = earlier+w.Work()-before, w.Limit()
			}
		case cdcl.Paused:
		}
		if w.stopped() || first && problem.Finite(w.Limit()) {
			break
		}
	}
	w.publishRootBounds()
	return false
}

// completeAssignment submits the clause search's assignment with the best continuous
// values, or tells it why there are none. It reports whether that was a new incumbent. If
// the work reaches end first, the assignment waits for the next turn.
func (w *worker) completeAssignment(end int64) (improved bool) {
	c := &w.clauses
	x, open := make([]float64, w.p.NumCols()), false
	for j := range w.p.NumCols() {
		lower, upper := c.Bounds(j)
		x[j], open = lower, open || lower < upper
	}
	if open {
		switch status := w.solveAssignment(end); status {
		case simplex.Optimal:
			x = slices.Clone(c.lp.Values())
		case simplex.Infeasible, simplex.Cutoff:
			if !c.Refute(c.lp.Proof(status, w.Limit())) {
				c.Reject()
			}
			return false
		case simplex.Stopped:
			return false
		case simplex.Failed, simplex.Unbounded:
			c.Reject()
			return false
		}
	}
	if improved = w.Submit(x); w.Limit() >= c.limit {
		c.Reject()
	}
	return improved
}

func (w *worker) solveAssignment(end int64) simplex.Status {
	c := &w.clauses
	if c.lp == nil {
		c.box = domain.New(w.p.WithoutRows())
		c.lp = relax.New(w.p, c.box)
		w.Spend(10 * w.p.Size())
	}
	c.box.Backtrack(0)
	c.box.Push()
	for _, j := range c.lp.Integers() {
		lower, upper := c.Bounds(j)
		c.box.Tighten(domain.AtLeast(j, lower))
		c.box.Tighten(domain.AtMost(j, upper))
	}
	work := c.lp.Work()
	// The first iterations are cheap and tell little of the price of later ones.
	iterations := 50 + min(max(end-w.Work(), 0)/(work/(c.lp.Iterations()+1)+1), 200+c.lp.Iterations())
	status := c.lp.Optimize(w.ctx, w.Limit(), simplex.Limits{Iterations: iterations})
	w.Spend(c.lp.Work() - work + 3*w.p.Size())
	return status
}

// publishRootBounds tells the workers what the clause search has fixed for good.
func (w *worker) publishRootBounds() {
	for _, j := range w.lp.Integers() {
		lower, upper := w.clauses.RootBounds(j)
		if lower > w.d.GlobalLower[j] {
			w.publish(domain.AtLeast(j, lower))
		}
		if upper < w.d.GlobalUpper[j] {
			w.publish(domain.AtMost(j, upper))
		}
	}
}
