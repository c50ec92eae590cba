package flip

import (
	"math"
	"slices"
)

// The paper leaves these open. Weights are in units of the typical cost per row.
const (
	firstWeight = 2.0
	// Weights stay in a range in which the tables keep their precision.
	leastWeight, mostWeight = 1e-6, 1e7
	// blindStep stands for z* − z̃ while there is no incumbent, as a share of
	// the penalty.
	blindStep = 0.2
	// Relax aims to make this share of the chosen columns worth dropping, by a
	// factor α within these limits.
	droppedShare          = 0.1
	leastAlpha, mostAlpha = 0.9, 0.97
)

// Tighten is eq. 3 with the numerator z* − z̃(x): it raises the weights of the
// violated rows just enough to lift z̃(x) by gap, to the incumbent's cost.
func (s *State) Tighten(gap float64) {
	if math.IsInf(gap, 1) {
		gap = blindStep * (s.penalty + s.sideCost)
	}
	squares, excesses := float64(len(s.bare.Items)), s.excesses()
	for _, excess := range excesses {
		squares += excess * excess
	}
	for _, i := range s.crowded.Items {
		excess := float64(s.count[i] - 1)
		squares += excess * excess
	}
	if squares == 0 || !(gap > 0) {
		return
	}
	step, most := gap/squares, mostWeight*s.scale
	for r, excess := range excesses {
		s.sideWeights[r] = min(most, s.sideWeights[r]+step*excess)
	}
	for _, i := range s.bare.Items {
		rise := min(step, most-s.under[i])
		s.under[i] += rise
		s.spread(i, -rise)
	}
	for _, i := range s.crowded.Items {
		rise := min(step*float64(s.count[i]-1), most-s.over[i])
		s.over[i] += rise
		s.spread(i, rise)
	}
	s.settle()
}

// Relax multiplies all weights by α < 1.
func (s *State) Relax() {
	alpha := s.alpha()
	for i := range s.over {
		s.over[i] *= alpha
		s.under[i] *= alpha
	}
	for j := range s.add {
		s.add[j] *= alpha
	}
	for r, weight := range s.sideWeights {
		s.sideWeights[r] = max(alpha*weight, leastWeight*s.scale)
	}
	s.work += int64(len(s.add))
	s.settle()
}

// alpha is just small enough to move x. A fixed factor either leaves x where it
// is for many rounds or, on other instances, wipes out what the weights have
// learnt before x is ever feasible.
func (s *State) alpha() float64 {
	var ratios []float64
	for _, j := range s.chosen.Items {
		if s.drop[j] > 0 {
			ratios = append(ratios, s.a.Cost[j]/s.drop[j])
		}
	}
	if len(ratios) == 0 {
		return mostAlpha
	}
	slices.Sort(ratios)
	ratio := ratios[len(ratios)-1-int(droppedShare*float64(len(ratios)))]
	return min(mostAlpha, max(leastAlpha, 0.999*ratio))
}

// settle brings the totals up to date after a change of weights.
func (s *State) settle() {
	if s.work < s.refreshAt {
		s.retotal()
		return
	}
	for i, kind := range s.a.Kind {
		if kind.Exclusive() {
			s.over[i] = max(s.over[i], leastWeight*s.scale)
		}
		if kind.Needed() {
			s.under[i] = max(s.under[i], leastWeight*s.scale)
		}
	}
	s.refresh()
}
