package flip

import (
	"math"
	"slices"
)

// A side row's penalty is its weight times its excess. That is not linear in the
// columns, so there is no table for it: a flip is priced from the column's terms.

// sidePenalty returns the cost of side row r's slacks, plus its weighted excess.
func (s *State) sidePenalty(r int32, activity float64) float64 {
	cost, excess := s.a.Sides[r].Charge(activity)
	return cost + s.sideWeights[r]*math.Abs(excess)
}

// sideChange returns the change of the side rows' penalties if column j is added,
// or with sign -1 dropped.
func (s *State) sideChange(j int32, sign float64) float64 {
	change := 0.0
	for _, term := range s.a.Terms(j) {
		activity := s.activities[term.Side]
		change += s.sidePenalty(term.Side, activity+sign*term.Value) - s.sidePenalty(term.Side, activity)
		s.work += 5
	}
	return change
}

// swapSideChange returns that change if the chosen column j is swapped for k.
func (s *State) swapSideChange(j, k int32) float64 {
	if len(s.activities) == 0 {
		return 0
	}
	change := s.sideChange(j, -1)
	// Adding j's terms back could leave a rounding error behind.
	s.saved = s.saved[:0]
	for _, term := range s.a.Terms(j) {
		s.saved = append(s.saved, s.activities[term.Side])
	}
	s.a.Shift(s.activities, j, -1)
	change += s.sideChange(k, 1)
	for at, term := range s.a.Terms(j) {
		s.activities[term.Side] = s.saved[at]
	}
	return change
}

// retotalSides sums the side rows' penalties and counts the violated ones.
func (s *State) retotalSides() {
	s.sideCost, s.brokenSides = 0, 0
	for r, activity := range s.activities {
		s.sideCost += s.sidePenalty(int32(r), activity)
		if _, excess := s.a.Sides[r].Charge(activity); excess != 0 {
			s.brokenSides++
		}
	}
	s.work += 5 * int64(len(s.activities))
}

// excesses returns by how much each side row is violated.
func (s *State) excesses() []float64 {
	excesses := slices.Clone(s.activities)
	for r, activity := range excesses {
		_, excess := s.a.Sides[r].Charge(activity)
		excesses[r] = math.Abs(excess)
	}
	return excesses
}
