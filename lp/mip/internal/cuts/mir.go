package cuts

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// minFraction keeps the rounded limit away from whole numbers, where the cut
// would be weak or its entries huge.
const minFraction = 0.01

// A rounding is the mixed-integer rounding of an inequality divided by a scale.
type rounding struct {
	inverse float64 // of the scale
	limit   float64 // rounded down
	f       float64 // the fraction that the limit lost
	stretch float64 // 1/(1−f)
}

func newRounding(limit, scale float64) (rounding, bool) {
	r := rounding{inverse: 1 / scale, limit: math.Floor(limit / scale)}
	r.f = limit/scale - r.limit
	r.stretch = 1 / (1 - r.f)
	return r, r.f >= minFraction && r.f <= 1-minFraction && math.Abs(r.limit) < 1e8
}

// integer returns the cut's entry for an integer variable with the entry a.
func (r *rounding) integer(a float64) float64 {
	a *= r.inverse
	down := math.Floor(a)
	if rest := a - down - r.f; rest > 0 {
		return down + rest*r.stretch
	}
	return down
}

// continuous returns the cut's entry for a continuous variable with the entry a.
func (r *rounding) continuous(a float64) float64 { return min(a, 0) * r.inverse * r.stretch }

// emitRounding emits the rounding of Σ terms ≤ limit under the given scale.
func (s *Separator) emitRounding(limit, scale float64) bool {
	r, ok := newRounding(limit, scale)
	if !ok || s.baseSize*r.inverse*r.stretch > 1e9 {
		return false
	}
	s.resultSize = 1e-3 * s.baseSize * r.inverse * r.stretch
	limit = r.limit
	for k := range s.terms {
		if t := &s.terms[k]; t.integer {
			limit -= s.addTerm(t, r.integer(t.coef))
		} else {
			limit -= s.addTerm(t, r.continuous(t.coef))
		}
	}
	return s.emit(limit)
}

// A trial compares roundings of the shifted base by their efficacy.
type trial struct {
	*Separator
	// The value and squared norm of the continuous terms that rounding keeps.
	continuous, squares float64
	efficacy, scale     float64 // of the best so far
}

// try reports whether the rounding under scale is the best so far.
func (t *trial) try(limit, scale float64) bool {
	r, ok := newRounding(limit, scale)
	if !ok {
		return false
	}
	factor := r.inverse * r.stretch
	violation, squares := factor*t.continuous-r.limit, factor*factor*t.squares
	for _, k := range t.active {
		a := r.integer(t.terms[k].coef)
		violation += a * t.terms[k].value
		squares += a * a
	}
	t.Work += 2 * int64(len(t.active))
	if violation <= t.efficacy*math.Sqrt(squares) {
		return false
	}
	squares = factor * factor * t.squares
	for k := range t.terms {
		if u := &t.terms[k]; u.integer {
			a := r.integer(u.coef)
			squares += a * a
		}
	}
	t.Work += 2 * int64(len(t.terms))
	efficacy := violation / math.Sqrt(squares)
	if squares == 0 || efficacy <= t.efficacy*(1+1e-6) {
		return false
	}
	t.efficacy, t.scale = efficacy, scale
	return true
}

// roundBest emits the best rounding of Σ terms ≤ limit that it finds by trying
// scales and then the other bounds of integer variables (Marchand and Wolsey,
// "Aggregation and mixed integer rounding to solve MIPs", 2001).
func (s *Separator) roundBest(limit float64) bool {
	t := trial{Separator: s, efficacy: minEfficacy}
	for k := range s.terms {
		if u := &s.terms[k]; !u.integer && u.coef < 0 {
			t.continuous += u.coef * u.value
			t.squares += u.coef * u.coef
		}
	}
	for _, scale := range s.candidateScales() {
		t.try(limit, scale)
	}
	if t.scale == 0 {
		return false
	}
	for scale, k := t.scale, 0; k < 3; k++ {
		scale /= 2
		t.try(limit, scale)
	}
	for _, k := range s.active[:min(len(s.active), 20)] {
		if u := &s.terms[k]; u.width < 1e6 {
			if change := u.flip(); t.try(limit+change, t.scale) {
				limit += change
			} else {
				u.flip()
			}
		}
	}
	return s.emitRounding(limit, t.scale)
}

// candidateScales returns 1, the entries of the integer terms that are furthest
// from their bounds, and one scale above those.
func (s *Separator) candidateScales() []float64 {
	const most = 10
	if len(s.active) > most {
		slices.SortFunc(s.active, func(a, b int32) int { return problem.Descending(s.terms[a].value, s.terms[b].value, a, b) })
	}
	s.scales = append(s.scales[:0], 1)
	largest := 0.0
	for _, k := range s.active {
		a := math.Abs(s.terms[k].coef)
		largest = max(largest, a)
		if len(s.scales) <= most && a > 1e-4 && !slices.ContainsFunc(s.scales, func(b float64) bool { return math.Abs(a-b) < 1e-6*a }) {
			s.scales = append(s.scales, a)
		}
	}
	s.scales = append(s.scales, largest+1)
	return s.scales
}
