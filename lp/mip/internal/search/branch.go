package search

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// reliable is the number of observations from which a pseudocost is trusted.
	reliable = 6
	// lookahead is how many columns in a row strong branching tries in vain.
	lookahead = 8
)

// A candidate is a column that the node in hand may be split on.
type candidate struct {
	col          int32
	value, score float64
	rise, bound  [2]float64 // by child: expected and proved
	// others is the rise expected of making the other columns whole.
	others float64
}

// A brancher is a worker's storage for choosing a branch.
type brancher struct {
	candidates    []candidate
	snapshot      simplex.Snapshot
	probed        []int32
	probes, rises int64 // children solved roughly, and those that told something
}

// chooseBranch is reliability branching (Achterberg, Koch and Martin, "Branching
// rules revisited", 2005): it trusts the pseudocosts that rest on enough
// observations, and for the others solves both children roughly. If one of
// those is empty, it tightens the node instead.
func (w *worker) chooseBranch() (best candidate, tightened bool) {
	total := w.listCandidates()
	trust := w.trust()
	if w.fixByPenalties() {
		return best, true
	}
	best.score = -1
	unreliable := w.candidates[:0]
	for _, c := range w.candidates {
		if w.history.Count(c.col) < trust {
			unreliable = append(unreliable, c)
		} else if c.score > best.score {
			best = c
		}
	}
	if len(unreliable) > 0 {
		slices.SortFunc(unreliable, func(a, b candidate) int { return problem.Descending(a.score, b.score, a.col, b.col) })
		before := w.Work()
		best, tightened = w.strongBranch(unreliable, best)
		w.branchWork += w.Work() - before
	}
	best.others += total
	return best, tightened
}

// listCandidates scores the fractional columns of the highest rank, and returns
// the rise expected of making all fractional columns whole.
func (w *worker) listCandidates() (total float64) {
	w.candidates = w.candidates[:0]
	top := w.fractional[0]
	for _, j := range w.fractional {
		c := candidate{col: j, value: w.x[j], bound: [2]float64{w.bound, w.bound}}
		c.rise[0], c.rise[1] = w.history.Expect(j, c.value-math.Floor(c.value))
		c.others = -min(c.rise[0], c.rise[1])
		total -= c.others
		if w.outranks(j, top) {
			top, w.candidates = j, w.candidates[:0]
		}
		if !w.outranks(top, j) {
			c.score = w.history.Score(j, c.rise[0], c.rise[1])
			w.candidates = append(w.candidates, c)
		}
	}
	w.Spend(30 * int64(len(w.fractional)))
	return total
}

func (w *worker) outranks(j, k int32) bool {
	if w.priorities != nil && w.priorities[j] != w.priorities[k] {
		return w.priorities[j] > w.priorities[k]
	}
	return w.p.Kind[j] == problem.Integer && w.p.Kind[k] == problem.Implied
}

// trust returns the observations that make a pseudocost reliable. They fall to
// none as strong branching uses up its share of the work.
func (w *worker) trust() int32 {
	if w.Branching == 0 || w.workLimit > 0 && w.branchWork > w.workLimit/5 {
		return 0
	}
	nodeWork := w.Work() - w.treeStart - w.branchWork - w.diveWork - w.searchWork
	budget := w.Branching * (0.5*float64(nodeWork) + 2*float64(w.rootWork) + 1000*float64(w.p.Size()))
	// Where the children's bounds seldom rise, solving them tells little.
	telling := float64(w.rises+10) / float64(w.probes+10)
	budget *= min(1, 0.05+3*telling*telling)
	switch used := float64(w.branchWork) / budget; {
	case used < 0.5:
		return int32(math.Ceil(reliable * min(w.Branching, 2)))
	case used < 1:
		return 2
	case used < 2:
		return 1
	}
	return 0
}

// strongBranch tries candidates in order, and returns the best of them and best.
func (w *worker) strongBranch(candidates []candidate, best candidate) (candidate, bool) {
	w.lp.Flush()
	w.lp.Save(&w.snapshot)
	iterations := max(20, min(200, 2*w.nodeIterations/w.solved))
	if w.solved == 1 {
		iterations = 100
	}
	misses := 0
	for k, c := range candidates {
		if misses >= lookahead || k > 0 && (k >= 100 || w.beyond(0.6) || w.ctx.Err() != nil) {
			break
		}
		down := domain.AtMost(c.col, math.Floor(c.value))
		for side, change := range [2]domain.Change{down, w.d.Opposite(down)} {
			if !w.probe(&c, uint8(side), change, iterations) {
				w.restrict(w.d.Opposite(change))
				return best, true
			}
		}
		c.score = w.history.Score(c.col, c.rise[0], c.rise[1])
		if misses++; c.score > best.score {
			best, misses = c, 0
		}
	}
	return best, false
}

// probe solves one child of c with limited iterations, notes its rise and bound
// in c, and returns false if it is empty.
func (w *worker) probe(c *candidate, side uint8, change domain.Change, iterations int64) bool {
	level, from, parent := w.d.Level(), w.d.Len(), w.lp.Value()
	status := simplex.Infeasible
	if w.d.Branch(change) {
		status = w.lp.Optimize(w.ctx, w.Limit(), simplex.Limits{Iterations: iterations, Probe: true})
		defer w.lp.Restore(&w.snapshot)
	}
	defer w.d.Backtrack(level)
	empty := status == simplex.Infeasible || status == simplex.Cutoff
	w.history.Branched(c.col, side, w.d.Len()-from, empty)
	if status == simplex.Optimal || status == simplex.Stopped || status == simplex.Cutoff {
		c.rise[side] = max(0, w.lp.Value()-parent)
		w.history.Observe(c.col, side, math.Abs(change.Value-c.value), c.rise[side])
	}
	if w.probes++; empty || c.rise[side] > 10*Resolution(parent) {
		w.rises++
	}
	if empty {
		w.Learn(status)
	} else if status == simplex.Optimal {
		c.bound[side] = max(c.bound[side], w.lp.LowerBound())
		if w.probed = w.lp.Fractional(w.probed[:0], w.lp.Values()); len(w.probed) == 0 && w.p.Feasible(w.lp.Values()) {
			w.Submit(w.lp.Values())
		}
	}
	return !empty
}
