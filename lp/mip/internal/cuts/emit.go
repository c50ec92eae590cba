package cuts

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// maxSpread is the largest ratio between two entries of a cut.
	maxSpread = 1e6
	// maxIntegerSpread holds where the smaller is that of an integer column,
	// since the next round would divide by it and so magnify all errors.
	maxIntegerSpread = 1e4
)

// emit finishes the cut "result ≤ limit", and keeps it if it is violated,
// sparse and numerically harmless.
func (s *Separator) emit(limit float64) bool {
	defer func() {
		s.result.Clear()
		s.resultSize = 0
	}()
	s.Work += 4 * int64(len(s.result.Index))
	limit, ok := s.dropSmall(limit + 1e-13*s.resultSize)
	if !ok || len(s.index) == 0 || len(s.index) > s.MaxLength {
		return false
	}
	limit = s.rescale(s.tightenCoefficients(limit))
	norm := 0.0
	for _, a := range s.value {
		norm += a * a
	}
	violation := problem.Dot(s.index, s.value, s.point.X) - limit
	if !(violation > minEfficacy*math.Sqrt(norm)) || violation < 10*problem.Feasibility || math.Abs(limit) > 1e9 {
		return false
	}
	s.found = append(s.found, NewCut(s.p, slices.Clone(s.index), slices.Clone(s.value), limit))
	return true
}

// dropSmall gathers the entries of the result. It replaces fixed columns and
// small entries by their bounds, and fails if such a bound is missing.
func (s *Separator) dropSmall(limit float64) (float64, bool) {
	largest := 0.0
	for _, j := range s.result.Index {
		if a := math.Abs(s.result.Dense[j]); a > largest && s.vars[j].lower != s.vars[j].upper {
			largest = a
		}
	}
	s.index, s.value = s.index[:0], s.value[:0]
	for _, j := range s.result.Index {
		a, v := s.result.Dense[j], &s.vars[j]
		bound := v.lower
		if a < 0 {
			bound = v.upper
		}
		spread := maxSpread
		if v.integer && v.upper-v.lower > 1 {
			spread = maxIntegerSpread
		}
		switch {
		case math.Abs(a)*spread > largest && v.lower != v.upper:
			s.index, s.value = append(s.index, j), append(s.value, a)
		case math.Abs(a) <= 1e-13*largest && !(math.Abs(bound) < 1e6): // what cancellation leaves
		case problem.Finite(bound):
			limit -= a * bound
		default:
			return 0, false
		}
	}
	return limit, largest > 1e-4 && largest > 1e-5*s.resultSize
}

// tightenCoefficients shrinks the entries of integer columns that exceed the
// most by which the cut can be violated.
func (s *Separator) tightenCoefficients(limit float64) float64 {
	excess, largest := -limit, 0.0
	for k, j := range s.index {
		excess += max(s.value[k]*s.vars[j].lower, s.value[k]*s.vars[j].upper)
		largest = max(largest, math.Abs(s.value[k]))
	}
	if !(excess < largest) || excess < 1e-4*largest {
		return limit
	}
	for k, j := range s.index {
		if a, v := s.value[k], &s.vars[j]; v.integer && math.Abs(a) > excess {
			s.value[k] = math.Copysign(excess, a)
			limit -= max((a-s.value[k])*v.lower, (a-s.value[k])*v.upper)
		}
	}
	return limit
}

// rescale makes the entries whole if small factors do that, so that the cut's
// slack is an integer in later rounds. Otherwise the largest becomes about 1.
func (s *Separator) rescale(limit float64) float64 {
	smallest, largest, integer := math.Inf(1), 0.0, true
	for k, j := range s.index {
		a := math.Abs(s.value[k])
		smallest, largest, integer = min(smallest, a), max(largest, a), integer && s.vars[j].integer
	}
	for q := 1.0; integer && q <= 12 && q*largest <= 1000*smallest; q++ {
		if rounded, ok := s.roundScaled(q/smallest, limit); ok {
			return rounded
		}
	}
	_, exponent := math.Frexp(largest)
	scale := math.Ldexp(1, 1-exponent)
	for k := range s.value {
		s.value[k] *= scale
	}
	return limit*scale + problem.Epsilon // a margin for the rounding error
}

// roundScaled scales the cut if that leaves all entries nearly whole.
func (s *Separator) roundScaled(scale, limit float64) (float64, bool) {
	limit *= scale
	for k, j := range s.index {
		miss := math.RoundToEven(scale*s.value[k]) - scale*s.value[k]
		if math.Abs(miss) > 1e-9 {
			return 0, false
		}
		if loss := max(miss*s.vars[j].lower, miss*s.vars[j].upper); math.Abs(loss) < 1e-3 {
			limit += loss
		} else if math.Abs(miss) > 1e-13 {
			return 0, false
		}
	}
	for k := range s.value {
		s.value[k] = math.RoundToEven(scale * s.value[k])
	}
	return math.Floor(limit + 1e-5), true
}
