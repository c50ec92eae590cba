package heuristic

import (
	"math"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// The rules by which a dive picks a column and a direction (Berthold, "Primal
// heuristics for mixed integer programs", 2006).
const (
	upwardDive = iota
	pseudocostDive
	guidedDive
	lockDive
	lengthDive
	fractionalDive
	numDives
)

// maxBacktracks is how often a dive may go back beyond its last decision.
const maxBacktracks = 10

// Dive rounds columns and re-solves the LP, which must be at an optimum, until
// the solution is whole or the work is spent. The rules take turns.
func (h *Set) Dive(budget int64) bool {
	guided := h.incumbent() != nil
	rule := pick(h.dives, func(k int) float64 {
		if k == guidedDive && !guided {
			return 0
		}
		return 1
	})
	return h.play(&h.dives[rule], func() bool {
		return h.excursion(func() bool { return h.descend(rule, h.Work()+budget) })
	})
}

// A decision is a level of a dive, and whether its opposite has been tried.
type decision struct {
	change  domain.Change
	flipped bool
}

// descend dives from an optimum of the LP until the work reaches end.
func (h *Set) descend(rule int, end int64) bool {
	var path []decision
	base, backtracks, improved := h.d.Level(), 0, false
	for {
		h.x = append(h.x[:0], h.lp.Values()...)
		if h.fractional = h.lp.Fractional(h.fractional[:0], h.x); len(h.fractional) == 0 {
			return h.Submit(h.x) || improved
		}
		improved = h.RoundFreely(h.x, h.lp.Value(), h.fractional) || improved
		for _, c := range h.choose(rule) {
			if !h.d.Holds(c) && !h.d.Holds(h.d.Opposite(c)) {
				if path = append(path, decision{change: c}); !h.d.Branch(c) {
					break
				}
			}
		}
		for {
			status := simplex.Infeasible
			if !h.d.Failed() {
				status = h.lp.Optimize(h.ctx, h.Limit(), simplex.Limits{Iterations: h.iterationsFor(end - h.Work())})
			}
			if h.Work() > end || status == simplex.Stopped || status == simplex.Failed || status == simplex.Unbounded {
				return improved
			}
			if status == simplex.Optimal {
				break
			}
			h.Learn(status)
			for len(path) > 0 && path[len(path)-1].flipped {
				path, backtracks = path[:len(path)-1], backtracks+1
			}
			if len(path) == 0 || backtracks > maxBacktracks || backtracks > 1 && problem.Finite(h.Limit()) {
				return improved
			}
			last := &path[len(path)-1]
			last.flipped = true
			h.d.Backtrack(base + len(path) - 1)
			h.d.Branch(h.d.Opposite(last.change))
		}
	}
}

// choose returns the next roundings: one, or a few where very many columns are
// fractional and an LP for each would take too long.
func (h *Set) choose(rule int) []domain.Change {
	guide := h.incumbent()
	for _, j := range h.fractional {
		_, h.key[j] = h.rate(rule, j, guide)
		if !h.p.IsBinary(j) {
			h.key[j] -= 1e3
		}
		if (h.down[j] == 0 || h.up[j] == 0) && rule != upwardDive && rule != lengthDive {
			h.key[j] -= 1e6 // it can be rounded at the end
		}
	}
	problem.SortByKey(h.fractional, h.key)
	h.Spend(int64(len(h.x) + 20*len(h.fractional)))
	changes := make([]domain.Change, 1+len(h.fractional)/100)
	for k, j := range h.fractional[:len(changes)] {
		changes[k] = domain.AtMost(j, math.Floor(h.x[j]))
		if up, _ := h.rate(rule, j, guide); up {
			changes[k] = h.d.Opposite(changes[k])
		}
	}
	return changes
}

// rate returns the direction in which a rule rounds column j, and how much it
// would like to.
func (h *Set) rate(rule int, j int32, guide []float64) (up bool, score float64) {
	f := h.x[j] - math.Floor(h.x[j])
	distance := func() float64 {
		if up {
			return 1 - f
		}
		return f
	}
	up = f > 0.5
	switch rule {
	case upwardDive:
		up = true
	case guidedDive:
		up = guide[j] > h.x[j]
	case lockDive:
		if h.up[j] != h.down[j] {
			up = h.up[j] < h.down[j]
		}
		return up, -float64(min(h.up[j], h.down[j])) - distance()
	case lengthDive:
		up = h.p.Cost[j] >= 0
		return up, -math.Log(distance() * (math.Abs(h.p.Cost[j]) + 1e-6) / float64(h.p.Cols.Len(j)+1))
	case pseudocostDive:
		lower, higher := h.history.Expect(j, f)
		if f > 0.3 && f < 0.7 {
			up = higher < lower
		}
		if up {
			return up, math.Log(math.Sqrt(f) * (1 + lower) / (1 + higher))
		}
		return up, math.Log(math.Sqrt(1-f) * (1 + higher) / (1 + lower))
	}
	return up, -distance() + 0.05*h.random.Float64()
}
