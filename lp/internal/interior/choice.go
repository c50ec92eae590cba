package interior

import (
	"cmp"
	"slices"
)

// A Solver analyses a problem, which tells what solving it would cost, and may then
// solve it: as it is, or through its dual where that is cheaper. All work is in the
// simplex method's units.
type Solver struct {
	sides []*method // the primal, and perhaps the dual
	dual  *dual
}

// New returns a solver for p, which must not change while that is in use. All its
// long work polls stop, and ends if that returns true.
func New(p Problem, stop func() bool) *Solver {
	s := &Solver{sides: []*method{newMethod(p, stop)}}
	if others := len(p.Columns) - p.Rows; others < p.Rows {
		if s.dual = newDual(&p); s.dual != nil {
			s.sides = append(s.sides, newMethod(s.dual.Problem, stop))
		}
	}
	return s
}

// leastInstalment is the least work on one side before the two are compared again.
const leastInstalment = 1 << 20

// Analyze goes on with the analysis until Work reaches allowance, and reports
// whether it is complete. For a problem that is too large it never is. It works on the
// side whose floor is lower, so the dearer one is seldom finished.
func (s *Solver) Analyze(allowance int64) bool {
	for {
		side := s.cheapest()
		before, left := side.total(), allowance-s.Work()
		if len(s.sides) > 1 {
			left = min(left, max(leastInstalment, before/4, side.plan.FirstWork()-before+1))
		}
		if side.analyze(before+left) && side == s.cheapest() {
			return true
		}
		if side.total() == before || side.stop() {
			return false
		}
	}
}

func (s *Solver) cheapest() *method {
	return slices.MinFunc(s.sides, func(a, b *method) int { return cmp.Compare(a.cost(), b.cost()) })
}

// Work returns the effort so far.
func (s *Solver) Work() (work int64) {
	for _, side := range s.sides {
		work += side.total()
	}
	return work
}

// Cost returns the likely work of Solve, or a floor for it during the analysis.
func (s *Solver) Cost() int64 { return s.cheapest().cost() }

// Solve returns a nearly optimal point, or nil if it finds none. The analysis must be
// complete. Each factorisation asks workers how many goroutines it may use, on which the
// point does not depend.
func (s *Solver) Solve(workers func() int) *Point {
	side := s.cheapest()
	point := side.solve(workers)
	if point != nil && side != s.sides[0] {
		return s.dual.restore(point)
	}
	return point
}
