package cuts

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/clique"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// alwaysOpen is the switch of an arc that has none.
const alwaysOpen clique.Literal = -1

// An arc is a variable seen as a flow: its distance from a bound, which is at
// most capacity, and zero unless the literal open is true.
type arc struct {
	term
	capacity float64
	open     clique.Literal
	opening  float64 // the value of open
	inCover  bool
}

// arcOf returns a times variable k as an arc, and the constant part.
func (s *Separator) arcOf(k int32, a float64) (arc, float64) {
	v := &s.vars[k]
	e := arc{term: term{coef: a, value: v.value - v.lower, variable: k, bound: -1}, capacity: v.upper - v.lower, open: alwaysOpen, opening: 1}
	if k >= s.n && v.upper-v.value < e.value || !problem.Finite(v.lower) {
		e.coef, e.value, e.fromUpper = -a, v.upper-v.value, true
		return e, a * v.upper
	}
	if v.integer && k < s.n && v.lower == 0 && v.upper == 1 {
		e.open = clique.Of(k, true)
	} else if v.above >= 0 {
		if b := &s.bounds[v.above]; b.base+min(b.slope, 0) <= v.lower+1e-11 && b.base+max(b.slope, 0) > v.lower {
			e.open, e.capacity = clique.Of(b.binary, b.slope > 0), min(e.capacity, b.base+max(b.slope, 0)-v.lower)
		}
	}
	if e.open != alwaysOpen {
		e.opening = e.open.Value(s.point.X)
	}
	return e, a * v.lower
}

// toArcs writes sign·base ≤ 0 as Σ coef·flow ≤ demand, which is infinite or
// NaN if a variable is free.
func (s *Separator) toArcs(sign float64) (demand float64) {
	s.arcs = s.arcs[:0]
	s.Work += 4 * int64(len(s.base.Index))
	for _, k := range s.base.Index {
		if a := sign * s.base.Dense[k]; math.Abs(a) >= 1e-12 {
			e, constant := s.arcOf(k, a)
			if demand -= constant; e.capacity > 0 {
				s.arcs = append(s.arcs, e)
			}
		}
	}
	return demand
}

// addSwitch adds a times the switch of e to the cut being built, and returns
// the constant part.
func (s *Separator) addSwitch(e *arc, a float64) float64 {
	if e.open == alwaysOpen {
		return a
	}
	return s.addLiteral(e.open, a)
}

// FlowCovers separates flow cover cuts (Padberg, Van Roy and Wolsey, "Valid
// linear inequalities for fixed charge problems", 1985) from single rows and
// sums of rows, lifted by mixed-integer rounding.
func (s *Separator) FlowCovers(budget int64, random *rand.Rand) {
	s.eachRow(budget, random, func(i int32) {
		if s.whole[i] {
			return
		}
		s.aggregate(i, random, func(sign float64) bool {
			excess, ok := s.chooseFlowCover(s.toArcs(sign))
			return ok && s.emitFlowCover(excess)
		})
	})
}

// chooseFlowCover marks arcs such that the capacity of those coming in exceeds
// the demand and the capacity of those going out; it returns by how much. It
// starts from all inflows in use, and spends the excess where it gains most.
func (s *Separator) chooseFlowCover(demand float64) (excess float64, ok bool) {
	excess = -demand
	var movable []int32
	gain := make([]float64, len(s.arcs))
	for k := range s.arcs {
		e := &s.arcs[k]
		if e.value <= problem.Feasibility || !problem.Finite(e.capacity) {
			continue
		}
		size, use := math.Abs(e.coef)*e.capacity, e.opening
		if e.open == alwaysOpen {
			use = e.value / e.capacity
		}
		ok = ok || problem.Fractional(e.opening)
		if gain[k] = use / size; e.coef > 0 {
			e.inCover, excess, gain[k] = true, excess+size, (1-use)/size
		}
		if gain[k]*size > problem.Feasibility {
			movable = append(movable, int32(k))
		}
	}
	if !ok || !problem.Finite(demand) {
		return 0, false
	}
	problem.SortByKey(movable, gain)
	margin := 1e-4 * max(1, 1e-2*math.Abs(demand))
	for _, k := range movable {
		if e := &s.arcs[k]; excess-math.Abs(e.coef)*e.capacity > margin {
			e.inCover, excess = !e.inCover, excess-math.Abs(e.coef)*e.capacity
		}
	}
	return excess, excess > margin
}

// emitFlowCover emits the most violated lifting of the cover, among those that
// round by the capacity of a fractional arc or by the largest in the cover.
func (s *Separator) emitFlowCover(excess float64) bool {
	s.scales = s.scales[:0]
	largest := 0.0
	for k := range s.arcs {
		e := &s.arcs[k]
		size := math.Abs(e.coef) * e.capacity
		if e.inCover {
			largest = max(largest, size)
		}
		if problem.Fractional(e.opening) && len(s.scales) < 5 && !slices.Contains(s.scales, size) {
			s.scales = append(s.scales, size)
		}
	}
	best, bestScale := 1e-3*excess, 0.0
	for _, scale := range append(s.scales, largest) {
		if scale <= excess*(1+1e-6) || scale > 1e6*excess {
			continue
		}
		violation := excess
		for k := range s.arcs {
			e := &s.arcs[k]
			flow, open, constant := e.lift(excess, scale)
			violation += flow*e.value + open*e.opening + constant
		}
		if s.Work += 4 * int64(len(s.arcs)); violation > best {
			best, bestScale = violation, scale
		}
	}
	if bestScale == 0 {
		return false
	}
	limit := -excess
	for k := range s.arcs {
		e := &s.arcs[k]
		flow, open, constant := e.lift(excess, bestScale)
		limit -= s.addTerm(&e.term, flow) + s.addSwitch(e, open) + constant
	}
	return s.emit(limit)
}

// lift returns the part flow·y + open·z + constant of arc e, with the flow y and
// the switch z, in the cut "Σ parts ≤ −excess". Each flow is written as its
// capacity times z less a remainder, with 1 − z for z in the cover, and the
// row is rounded under the given scale.
func (e *arc) lift(excess, scale float64) (flow, open, constant float64) {
	round := func(a float64) float64 {
		down := math.Floor(a / scale)
		return down*excess + max(0, a-down*scale-(scale-excess))
	}
	size := e.coef * e.capacity
	switch {
	case !problem.Finite(size):
		return min(e.coef, 0), 0, 0
	case e.inCover && e.coef > 0:
		return e.coef, -size - round(-size), round(-size)
	case e.inCover:
		return 0, -round(-size), round(-size)
	case e.coef > 0 && e.coef*e.value+(round(size)-size)*e.opening >= 0 && round(size) > 0:
		return e.coef, round(size) - size, 0
	case e.coef > 0:
		return 0, 0, 0
	case e.prefersSwitch(round(size)):
		return 0, round(size), 0
	}
	return e.coef, 0, 0
}

// prefersSwitch reports whether an arc with a negative entry should be in a cut by
// its switch, with the given entry, rather than by its flow. On a tie, as for an
// unused arc, it should if that entry is less than the full flow: the relaxation opens
// a switch no further than the flow demands.
func (e *arc) prefersSwitch(entry float64) bool {
	lead := entry*e.opening - e.coef*e.value
	return lead > problem.Epsilon || lead > -problem.Epsilon && entry > (1-1e-3)*e.coef*e.capacity
}
