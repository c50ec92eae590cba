package cuts

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// maxLevels is the most sets of a chain that are mixed.
	maxLevels = 20
	// revisedLevels is how many of the last sets are chosen anew when one is added.
	revisedLevels = 3
)

// A chain is the sets that a nodeSet has been while it grew, its levels.
//
// Their cut-set inequalities can be mixed (Günlük and Pochet, "Mixing mixed-integer
// inequalities", 2001). Take levels with rising needs d₁ < … < dₖ, and let w be for
// each arc the sum of dᵢ − dᵢ₋₁ over the levels that it flows into. Then
// Σ min(x, w·y) ≥ dₖ: the flows supply the last level that has no open switch,
// and each level after it has one.
type chain struct {
	needs  []float64
	chosen []bool
	spans  []span
	latest []int32   // by variable: its last span, if it has one
	top    []float64 // top[l] is the highest need among the chosen levels before l

	best      []bool
	violation float64 // of best, as a share of its need
}

// A span is the levels from ≤ l < to that a variable flows into.
type span struct {
	size               float64
	variable, from, to int32
}

func (c *chain) reset() {
	c.needs, c.chosen, c.spans, c.best, c.violation = c.needs[:0], c.chosen[:0], c.spans[:0], c.best[:0], 1-violatedSupply
}

// addLevel notes the set as it is, and looks for the best mixture that ends in it.
func (t *nodeSet) addLevel() {
	c := &t.chain
	level := int32(len(c.needs))
	if level == maxLevels {
		return
	}
	c.needs, c.chosen = append(c.needs, t.demand), append(c.chosen, true)
	for _, k := range t.boundary.Index {
		size, at := -t.boundary.Dense[k], int(c.latest[k])
		switch {
		case size <= 0:
		case at < len(c.spans) && c.spans[at].variable == k:
			c.spans[at].size, c.spans[at].to = max(c.spans[at].size, size), level+1
		default:
			c.latest[k], c.spans = int32(len(c.spans)), append(c.spans, span{size, k, level, level + 1})
		}
	}
	violation := t.mixedViolation()
	for l := level - 1; l >= max(0, level-revisedLevels); l-- {
		c.chosen[l] = !c.chosen[l]
		if other := t.mixedViolation(); other > violation+problem.Epsilon {
			violation = other
		} else {
			c.chosen[l] = !c.chosen[l]
		}
	}
	if violation > c.violation && slices.Contains(c.chosen[:level], true) {
		c.violation, c.best = violation, append(c.best[:0], c.chosen...)
	}
}

// mixedViolation returns the share of its need that the chosen mixture lacks.
func (t *nodeSet) mixedViolation() float64 {
	c := &t.chain
	c.top = append(c.top[:0], 0)
	need, supply := 0.0, 0.0
	for l, d := range c.needs {
		if c.chosen[l] && d > need {
			need = d
		}
		c.top = append(c.top, need)
	}
	for _, e := range c.spans {
		if w := c.top[e.to] - c.top[e.from]; w > 0 {
			supply += t.flows[e.variable].carried(e.size, w, t.point.X)
		}
	}
	t.Work += int64(len(c.needs) + 2*len(c.spans))
	if need < leastNeed {
		return math.Inf(-1)
	}
	return 1 - supply/need
}

// emitMixture emits the mixed inequality of the best levels.
func (t *nodeSet) emitMixture() {
	hash := uint64(0)
	for l, chosen := range t.chain.best {
		if hash += problem.HashEntry(t.members[l], t.weights[l]); chosen {
			hash = problem.Mix(hash, 1)
		}
	}
	if t.tried[hash] {
		return
	}
	t.tried[hash] = true
	t.base.Clear()
	t.path.reset()
	need := 0.0
	for l, chosen := range t.chain.best {
		if t.addRow(t.network.nodes[t.members[l]], t.weights[l]); chosen {
			need = t.mix(need, -t.toArcs(1))
		}
	}
	t.emitInflows(need)
}

// mix adds to the path the inflows among the arcs, which have to bring in need,
// if that is more than the last level's. It returns the larger need.
func (s *Separator) mix(last, need float64) float64 {
	if !problem.Finite(need) || need <= last {
		return last
	}
	p := &s.path
	for _, e := range s.arcs {
		if e.coef >= 0 {
			continue
		}
		if k, known := p.place[e.variable]; known {
			p.arcs[k].coef, p.arcs[k].demand = min(p.arcs[k].coef, e.coef), p.arcs[k].demand+need-last
		} else {
			p.place[e.variable] = len(p.arcs)
			p.arcs = append(p.arcs, pathArc{arc: e, demand: need - last})
		}
	}
	s.Work += 20 * int64(len(s.arcs))
	return need
}

// emitInflows emits the inequality of the inflows that mix has gathered.
func (s *Separator) emitInflows(need float64) bool {
	if !(need > 1e-6*s.baseSize) {
		return false
	}
	limit := -need
	for k := range s.path.arcs {
		e := &s.path.arcs[k]
		switch most, c := min(e.demand, -e.coef*e.capacity), s.capacityOf(&e.arc); {
		case c != nil && s.prefersModules(e, c):
			limit -= s.addCapacity(c, -e.coef, e.demand)
		case e.open == alwaysOpen && s.vars[e.variable].integer:
			limit -= s.addTerm(&e.term, max(e.coef, -e.demand))
		case e.open != alwaysOpen && e.prefersSwitch(-most):
			limit -= s.addSwitch(&e.arc, -most)
		default:
			limit -= s.addTerm(&e.term, e.coef)
		}
	}
	return s.emit(limit)
}

// prefersModules is like prefersSwitch. On a tie, a switch of the arc's own goes first.
func (s *Separator) prefersModules(e *pathArc, c *capacity) bool {
	lead := min(-e.coef*e.value, min(e.demand, -e.coef*e.capacity)*e.opening) - c.carried(-e.coef, e.demand, s.point.X)
	return lead > problem.Epsilon || lead > -problem.Epsilon && (e.open == alwaysOpen || len(c.modules) > 1)
}
