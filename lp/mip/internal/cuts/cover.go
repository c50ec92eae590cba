package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/gomory/gomory/lp/mip/internal/clique"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// An item is a literal in a knapsack.
type item struct {
	weight, value float64
	literal       clique.Literal
	group         int32 // at most one item of a group is true
	profit        int   // its entry in the cut
	inCover       bool
}

// Covers separates lifted cover cuts from the knapsacks that single rows imply.
func (s *Separator) Covers(budget int64, random *rand.Rand) {
	s.eachKnapsack(budget, random, func(capacity float64) {
		if s.chooseCover(capacity) {
			s.liftSimultaneously(capacity)
		}
	})
}

// eachKnapsack calls visit with s.items set to each knapsack, each item in its
// own group, and those with a positive value first, best for a cover first.
func (s *Separator) eachKnapsack(budget int64, random *rand.Rand, visit func(capacity float64)) {
	s.eachRow(budget, random, func(i int32) {
		for _, sign := range s.signs(i) {
			if limit, ok := s.shift(sign, true); ok {
				if capacity, ok := s.relaxToKnapsack(limit); ok {
					visit(capacity)
				}
			}
		}
	})
}

// relaxToKnapsack keeps the binary terms and puts the others at their least.
// It fails on a knapsack with equal weights, whose covers are implied.
func (s *Separator) relaxToKnapsack(limit float64) (capacity float64, ok bool) {
	s.items = s.items[:0]
	positive, uneven := 0, false
	for k := range s.terms {
		t := &s.terms[k]
		if t.coef < 0 {
			limit += t.flip()
		}
		if !t.integer || t.variable >= s.n || s.vars[t.variable].lower != 0 || t.width != 1 {
			continue
		}
		s.items = append(s.items, item{weight: t.coef, value: t.value, literal: clique.Of(t.variable, !t.fromUpper), group: int32(k)})
		uneven = uneven || t.coef != s.items[0].weight
		if last := len(s.items) - 1; t.value > problem.Feasibility {
			s.items[positive], s.items[last] = s.items[last], s.items[positive]
			positive++
		}
	}
	if !problem.Finite(limit) || limit <= 0 || !uneven && (len(s.items) == 0 || problem.Whole(limit/s.items[0].weight)) {
		return 0, false
	}
	slices.SortFunc(s.items[:positive], func(a, b item) int {
		return problem.Descending((a.value-1-1e-6)/a.weight, (b.value-1-1e-6)/b.weight, int32(a.literal), int32(b.literal))
	})
	s.Work += int64(len(s.terms) + 10*positive)
	// The margin keeps rounding error from making a set that fits look a cover.
	return limit + problem.Feasibility*max(1, 1e-3*limit), true
}

// chooseCover marks a minimal set of items from different groups that does not
// fit, greedily by value. It reports whether there is one among those in use.
func (s *Separator) chooseCover(capacity float64) bool {
	var cover []int32
	excess := -capacity
	for k := 0; k < len(s.items) && s.items[k].value > problem.Feasibility && excess <= 0; k++ {
		it := &s.items[k]
		s.Work += int64(len(cover))
		rival := slices.IndexFunc(cover, func(c int32) bool { return s.items[c].group == it.group })
		if rival < 0 {
			cover, excess = append(cover, int32(k)), excess+it.weight
		} else if gain := it.weight - s.items[cover[rival]].weight; gain > 0 {
			cover[rival], excess = int32(k), excess+gain
		}
	}
	if excess <= 0 {
		return false
	}
	slices.SortFunc(cover, func(a, b int32) int { return problem.Descending(-s.items[a].value, -s.items[b].value, a, b) })
	for _, k := range cover {
		if it := &s.items[k]; it.weight < excess {
			excess -= it.weight
		} else {
			it.inCover = true
		}
	}
	return true
}

// liftSimultaneously lifts the cover by the superadditive function of Letchford
// and Souli, "On lifted cover inequalities: a new lifting procedure with unusual
// properties" (2019). Cut the cover's weights off at the level at which they
// just fill the knapsack; an item then counts as many as it outweighs.
func (s *Separator) liftSimultaneously(capacity float64) {
	var weights []float64
	for _, it := range s.items {
		if it.inCover {
			weights = append(weights, it.weight)
		}
	}
	slices.Sort(weights)
	level, room := 0.0, capacity
	for k, w := range weights {
		if level = room / float64(len(weights)-k); w > level {
			break
		}
		room -= w
	}
	sums, total := make([]float64, 0, len(weights)), 0.0
	for _, w := range slices.Backward(weights) {
		total += math.Min(w, level)
		sums = append(sums, total)
	}
	for k := range s.items {
		it := &s.items[k]
		if it.profit = sort.SearchFloat64s(sums, it.weight*(1-1e-12)); it.inCover {
			it.profit = max(it.profit, 1)
		}
	}
	s.emitItems(len(weights) - 1)
}

// emitItems emits the cut Σ profit·literal ≤ most.
func (s *Separator) emitItems(most int) {
	limit := float64(most)
	for _, it := range s.items {
		if it.profit > 0 {
			limit -= s.addLiteral(it.literal, float64(it.profit))
		}
	}
	s.emit(limit)
}
