package cuts

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A term is coef·y in a shifted base, where y is the distance of a variable
// from one of its bounds, between 0 and width.
type term struct {
	coef, value, width float64
	variable           int32
	bound              int32 // the variable bound that y is measured from, or -1
	fromUpper          bool
	integer            bool
}

// flip measures a term of finite width from its other bound, and returns what
// that adds to the limit of the inequality.
func (t *term) flip() float64 {
	t.coef, t.value, t.fromUpper = -t.coef, t.width-t.value, !t.fromUpper
	return t.coef * t.width
}

// shift writes sign·base ≤ 0 as Σ terms ≤ limit, each variable measured from
// its nearest bound. It fails on a free variable, and where no integer term is
// away from its bound, since then there is nothing to round.
func (s *Separator) shift(sign float64, variableBounds bool) (limit float64, ok bool) {
	s.terms = s.terms[:0]
	s.shifted.Clear()
	s.Work += 3 * int64(len(s.base.Index))
	for _, k := range s.base.Index {
		a, v := sign*s.base.Dense[k], &s.vars[k]
		switch {
		case math.Abs(a) < 1e-12:
		case v.lower == v.upper:
			limit -= a * v.lower
		case v.integer && k < s.n:
			s.shifted.Add(k, a)
		default:
			limit -= s.shiftVariable(k, a, variableBounds)
		}
	}
	for _, j := range s.shifted.Index {
		if a := s.shifted.Dense[j]; math.Abs(a) >= 1e-12 {
			limit -= s.shiftVariable(j, a, false)
		}
	}
	s.active = s.active[:0]
	for k := range s.terms {
		if t := &s.terms[k]; t.integer && t.value > problem.Feasibility {
			s.active = append(s.active, int32(k))
		}
	}
	return limit, len(s.active) > 0 && problem.Finite(limit)
}

// shiftVariable appends the term for a times variable k, and returns the constant part.
func (s *Separator) shiftVariable(k int32, a float64, variableBounds bool) float64 {
	v := &s.vars[k]
	below, above := int32(-1), int32(-1)
	toLower, toUpper := v.value-v.lower, v.upper-v.value
	if variableBounds && v.below >= 0 {
		below, toLower = v.below, v.value-s.bounds[v.below].at(s.point.X)
	}
	if variableBounds && v.above >= 0 {
		above, toUpper = v.above, s.bounds[v.above].at(s.point.X)-v.value
	}
	fromUpper := toUpper < toLower
	if math.Abs(toUpper-toLower) <= problem.Feasibility {
		// On a tie, the bound that gives a positive term lets rounding drop it.
		fromUpper = a < 0
		if (above >= 0) != (below >= 0) && a > 0 {
			fromUpper = above >= 0
		}
	}
	t := term{coef: a, value: max(toLower, 0), width: v.upper - v.lower, variable: k, bound: below, integer: v.integer}
	origin := v.lower
	if fromUpper {
		t.coef, t.value, t.bound, t.fromUpper, origin = -a, max(toUpper, 0), above, true, v.upper
	}
	if t.bound >= 0 {
		b := &s.bounds[t.bound]
		origin, t.width = b.base, math.Inf(1)
		s.shifted.Add(b.binary, a*b.slope)
	}
	s.terms = append(s.terms, t)
	return a * origin
}

// addTerm adds a times the distance t to the cut being built, and returns the
// constant part.
func (s *Separator) addTerm(t *term, a float64) float64 {
	if a == 0 {
		return 0
	}
	origin := s.vars[t.variable].lower
	if t.fromUpper {
		a, origin = -a, s.vars[t.variable].upper
	}
	s.add(t.variable, a)
	if t.bound >= 0 {
		b := &s.bounds[t.bound]
		s.add(b.binary, -a*b.slope)
		origin = b.base
	}
	s.resultSize = max(s.resultSize, 1e-3*math.Abs(a*origin))
	return -a * origin
}
