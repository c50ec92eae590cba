package heuristic

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// Pump is the objective feasibility pump (Achterberg and Berthold, "Improving
// the feasibility pump", 2007). It rounds the LP solution with propagation,
// finds the point of the relaxation that is nearest to that, and repeats; the
// true objective has a share that fades. The LP must be at an optimum.
func (h *Set) Pump(budget int64) bool {
	h.lp.Flush()
	solver := h.lp.Clone()
	defer func() { h.Spend(solver.Work()) }()
	end := h.Work() + budget
	x, seen := slices.Clone(h.lp.Values()), map[uint64]bool{}
	share, noise := h.objectiveWeight(), 0.0
	for round := 0; round < 200 && h.Work()+solver.Work() < end; round++ {
		target, whole := h.roundForPump(x, noise)
		if whole && h.excursion(func() bool { return h.fixAll(target, budget) && h.finish(budget) }) {
			return true
		}
		key := uint64(0)
		for _, j := range h.lp.Integers() {
			key = problem.Mix(key, uint64(int64(target[j])))
		}
		if noise *= 0.5; seen[key] {
			noise = min(2*noise+0.2, 0.7)
		}
		seen[key], share = true, 0.85*share
		for j := range h.p.NumCols() {
			solver.SetCost(int(j), share*h.p.Cost[j]+h.pull(j, x[j], target[j]))
		}
		if solver.Solve(h.ctx, simplex.Limits{Iterations: h.iterationsFor(end - h.Work() - solver.Work())}) != simplex.Optimal {
			return false
		}
		copy(x, solver.Values())
	}
	return false
}

// objectiveWeight returns the factor that gives the costs the norm of the distance.
func (h *Set) objectiveWeight() float64 {
	squares := 0.0
	for _, c := range h.p.Cost {
		squares += c * c
	}
	if squares == 0 {
		return 0
	}
	return math.Sqrt(float64(len(h.lp.Integers())) / squares)
}

// pull returns the slope of the distance of column j from its target, at x.
func (h *Set) pull(j int32, x, target float64) float64 {
	lower, upper := h.d.Lower[j], h.d.Upper[j]
	switch {
	case h.p.Kind[j] != problem.Integer:
	case target <= lower || x > target+problem.Feasibility && problem.Finite(lower):
		return 1
	case target >= upper || x < target-problem.Feasibility && problem.Finite(upper):
		return -1
	}
	return 0
}

// roundForPump rounds x at random thresholds, each column within the bounds that
// the earlier ones imply. It reports whether propagation found no contradiction.
func (h *Set) roundForPump(x []float64, noise float64) (target []float64, whole bool) {
	level := h.d.Level()
	defer h.d.Backtrack(level)
	order := slices.Clone(h.lp.Integers())
	for _, j := range order {
		h.key[j] = min(x[j]-h.d.Lower[j], 1) + (noise+1e-3)*h.random.Float64()
	}
	problem.SortByKey(order, h.key)
	h.Spend(30 * int64(len(order)))
	target, whole = slices.Clone(x), true
	for _, j := range order {
		spread := 0.2 + noise
		if problem.Fractional(x[j]) {
			spread += noise
		}
		target[j] = h.clamp(j, x[j]+spread*(h.random.Float64()-h.random.Float64()))
		if !h.d.Fixed(j) && h.ctx.Err() == nil && !h.tryFix(j, target[j]) {
			whole = false
		}
	}
	return target, whole
}
