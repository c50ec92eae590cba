package heuristic

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// The neighbourhoods that are searched as smaller MIPs.
const (
	// rens keeps the columns that are whole in the LP solution (Berthold,
	// "RENS: the optimal rounding", 2014).
	rens = iota
	// rins keeps those in which it agrees with the incumbent (Danna, Rothberg
	// and Le Pape, "Exploring relaxation induced neighborhoods", 2005).
	rins
	// support keeps some of the columns that the incumbent uses, and none of the
	// others. Where it uses few, as in routing or covering, a better solution
	// differs in unused columns that no relaxation points to.
	support
	// cheap keeps the columns with large reduced costs at their bounds.
	cheap
	// region keeps the incumbent outside a connected part of the matrix.
	region
	// crossover keeps what the last few incumbents have in common.
	crossover
	// localBranching limits the binary columns that differ from the incumbent
	// (Fischetti and Lodi, "Local branching", 2003).
	localBranching
	numNeighborhoods
)

// shares weighs the work that each neighbourhood gets.
var shares = [numNeighborhoods]float64{rens: 1, rins: 2, support: 2, cheap: 0.7, region: 1.5, crossover: 0.7, localBranching: 0.2}

// wideShare is the share of cheap in a wide problem, of whose columns it keeps a core.
const wideShare = 4

// A Guide is a solution of a relaxation, with its reduced costs.
type Guide struct{ X, ReducedCosts []float64 }

// Search solves the MIP of one neighbourhood; they take turns, and each grows
// while its MIPs are easy and shrinks while they are not. The domain must be at
// level 0.
func (h *Set) Search(guide Guide, budget int64) bool {
	solutions := h.Solutions()
	sparse := len(solutions) > 0 && h.usesFew(solutions[len(solutions)-1])
	kind := pick(h.neighborhoods, func(k int) float64 {
		if len(solutions) == 0 && k != rens && k != cheap || len(solutions) < 2 && k == crossover {
			return 0
		}
		if k == support && !sparse {
			return 0
		}
		if h.neighborhoods[k].work == 0 {
			return float64(numNeighborhoods - k) // the first turns go in order
		}
		if k == cheap && h.p.IsWide() {
			return wideShare
		}
		return shares[k]
	})
	a := &h.neighborhoods[kind]
	return h.play(a, func() bool {
		sub := h.restrict(kind, guide, solutions, math.Exp(a.looseness))
		h.d.Backtrack(0)
		if h.ctx.Err() != nil {
			return false
		}
		if sub == nil {
			a.adapt(false, true, true)
			return false
		}
		before := h.Work()
		improved, complete := h.Explore(sub, budget)
		a.adapt(improved, complete, 30*(h.Work()-before) < budget)
		return improved
	})
}

// adapt sizes a neighbourhood by how its last MIP went. A MIP that runs out of
// work costs as much as many that finish, so from the first such on it grows slowly.
func (a *arm) adapt(improved, complete, trivial bool) {
	growth := 0.35
	if a.strained {
		growth = 0.07
	}
	change := -0.4
	switch {
	case complete && improved:
		change = 0.1
	case complete && trivial:
		change = 2 * growth
	case complete:
		change = growth
	case improved:
		change = -0.1
	}
	a.strained = a.strained || !complete
	a.looseness = max(-3, min(5, a.looseness+change))
}

// restrict returns the MIP of a neighbourhood, or nil if it is plainly empty.
func (h *Set) restrict(kind int, guide Guide, solutions [][]float64, looseness float64) *problem.Problem {
	open := slices.DeleteFunc(slices.Clone(h.lp.Integers()), func(j int32) bool { return h.d.Fixed(j) || h.p.Kind[j] == problem.Implied })
	h.Spend(30*int64(len(open)) + int64(len(h.key)))
	target := guide.X
	if kind != rens && kind != cheap {
		target = solutions[len(solutions)-1]
	}
	if kind == localBranching {
		return h.bounded().WithRows(h.ball(open, target, math.Ceil(10*looseness)))
	}
	var free float64
	switch kind {
	case support:
		open = h.rankSupport(open, guide, target)
		free = 0.25 * float64(len(open))
	case rens:
		free = h.rankByAgreement(open, guide, func(j int32) float64 { return math.Abs(guide.X[j] - math.RoundToEven(guide.X[j])) })
	case rins:
		free = h.rankByAgreement(open, guide, func(j int32) float64 { return math.Abs(guide.X[j] - target[j]) })
	case crossover:
		first, second := solutions[h.random.IntN(len(solutions)-1)], solutions[len(solutions)-2]
		free = 1.5 * h.rankByAgreement(open, guide, func(j int32) float64 { return math.Abs(first[j]-target[j]) + math.Abs(second[j]-target[j]) })
	case cheap:
		for _, j := range open {
			h.key[j] = (math.Abs(guide.ReducedCosts[j])+problem.Feasibility)*(1+0.5*h.random.Float64()) - math.Abs(guide.X[j]-math.RoundToEven(guide.X[j]))
		}
		free = min(0.3*float64(len(open)), 50+3*float64(h.p.NumRows()))
	case region:
		h.rankByDistance(open, guide, target)
		free = 0.2 * float64(len(open))
	}
	problem.SortByKey(open, h.key)
	h.fixUntil(open, target, int(min(max(min(free, 0.4*float64(len(open))), 10)*looseness, 0.8*float64(len(open)))))
	if kind == rens {
		h.confine(open, guide.X)
	}
	if !h.d.Propagate() {
		return nil
	}
	return h.bounded()
}

// bounded returns the problem within the domain's bounds on integer columns.
func (h *Set) bounded() *problem.Problem {
	lower, upper := slices.Clone(h.p.Lower), slices.Clone(h.p.Upper)
	for _, j := range h.lp.Integers() {
		lower[j], upper[j] = h.d.Lower[j], h.d.Upper[j]
	}
	return h.p.WithBounds(lower, upper)
}

// rankByAgreement gives the highest keys to the columns without a difference,
// above all to those with large reduced costs, and counts the others.
func (h *Set) rankByAgreement(open []int32, guide Guide, difference func(j int32) float64) (differing float64) {
	mean := problem.Epsilon
	for _, j := range open {
		mean += math.Abs(guide.ReducedCosts[j]) / float64(len(open))
	}
	for _, j := range open {
		if d := difference(j); d > problem.Feasibility {
			h.key[j] = -d * (1 + h.random.Float64())
			differing++
		} else {
			h.key[j] = (0.1 + math.Abs(guide.ReducedCosts[j])/mean) * h.random.Float64()
		}
	}
	return differing
}

// rankByDistance gives the highest keys to the columns that a search through
// the short rows, from a random column that matters, reaches last.
func (h *Set) rankByDistance(open []int32, guide Guide, target []float64) {
	p := h.p
	reached, expanded := make([]bool, p.NumCols()), make([]bool, p.NumRows())
	seeds := slices.Clone(open)
	for _, j := range seeds {
		h.key[j] = h.random.Float64() * (0.01 + min(1, math.Abs(guide.X[j]-target[j])))
	}
	problem.SortByKey(seeds, h.key)
	var queue []int32
	for next := 0; next < len(queue) || len(seeds) > 0; {
		if next == len(queue) {
			if j := seeds[0]; !reached[j] {
				reached[j], queue = true, append(queue, j)
			}
			seeds = seeds[1:]
			continue
		}
		h.key[queue[next]] = float64(next)
		rows, _ := p.Cols.Line(queue[next])
		next++
		for _, i := range rows {
			if expanded[i] || p.Rows.Len(i) > 10+len(reached)/10 {
				continue
			}
			expanded[i] = true
			index, _ := p.Rows.Line(i)
			for _, j := range index {
				if !reached[j] && !h.d.Fixed(j) {
					reached[j], queue = true, append(queue, j)
				}
			}
		}
	}
	h.Spend(2 * p.Size())
}

// fixUntil fixes the columns in order at their targets, skipping those that
// propagation refutes, until no more than free of them are left.
func (h *Set) fixUntil(order []int32, target []float64, free int) {
	left, failures := len(order), 0
	waiting := make([]bool, len(target))
	for _, j := range order {
		waiting[j] = true
	}
	h.d.Push()
	for _, j := range order {
		if left <= free || failures > 20 || h.ctx.Err() != nil {
			return
		}
		if h.d.Fixed(j) {
			continue
		}
		from := h.d.Len()
		if !h.tryFix(j, h.clamp(j, target[j])) {
			failures++
		}
		for k := from; k < h.d.Len(); k++ {
			if i := h.d.At(k).Col; waiting[i] && h.d.Fixed(i) {
				waiting[i] = false
				left--
			}
		}
	}
}

// confine keeps general integer columns next to their values in x.
func (h *Set) confine(columns []int32, x []float64) {
	for _, j := range columns {
		if problem.Fractional(x[j]) && x[j] > h.d.Lower[j] && x[j] < h.d.Upper[j] {
			h.d.Tighten(domain.AtLeast(j, math.Floor(x[j])))
			h.d.Tighten(domain.AtMost(j, math.Ceil(x[j])))
		}
	}
}

// ball returns the row that lets at most radius binary columns differ from center.
func (h *Set) ball(columns []int32, center []float64, radius float64) problem.Row {
	row := problem.Row{Lower: math.Inf(-1), Upper: radius}
	for _, j := range columns {
		if !h.p.IsBinary(j) {
			continue
		}
		a := 1.0
		if center[j] > 0.5 {
			a, row.Upper = -1, row.Upper-1
		}
		row.Index, row.Value = append(row.Index, j), append(row.Value, a)
	}
	return row
}
