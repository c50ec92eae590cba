package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/interior"
	"github.com/gomory/gomory/lp/internal/lu"
)

// The least pivots of the first basis and of a push. What ignoring a smaller one
// breaks, the simplex method mends.
const (
	guessPivot = 1e-3
	pushPivot  = 1e-5
)

// crossOver moves from a nearly optimal point to a nearly optimal basis, by the
// pushes of Megiddo (1991) as in Bixby and Saltzman (1994). If the run is stopped it
// leaves some basis.
//
// Meanwhile the basic values and d are those of the point, not of the basis: a
// basic variable may have a reduced cost, and a nonbasic one that is AtZero may
// lie anywhere between its bounds.
func (s *Solver) crossOver(point *interior.Point) {
	s.restoreCosts()
	s.restoreBounds()
	s.dualsKnown = false
	if s.guessBasis(point) && s.pushDuals() {
		s.pushPrimals()
	}
	for k, state := range s.state {
		if state == AtZero {
			s.place(int32(k))
		}
	}
	for p := range s.rows {
		s.rows[p].weight = 1
	}
}

// guessBasis puts each variable on a bound, or else zeroes its reduced cost,
// whichever is the smaller change. The basis is a largest well-conditioned set of
// the latter, filled up with activities.
func (s *Solver) guessBasis(point *interior.Point) bool {
	s.basic, s.rows = s.basic[:0], s.rows[:0]
	for at, x := range point.Values {
		k, d := int32(at), point.ReducedCosts[at]
		s.position[k], s.d[k] = -1, d
		switch {
		case s.lo[k] >= s.up[k] || x-s.lo[k] <= d:
			s.state[k] = AtLower
			s.place(k)
		case s.up[k]-x <= -d:
			s.state[k] = AtUpper
			s.place(k)
		default:
			s.x[k], s.d[k] = x, 0
			s.appendBasic(k)
		}
	}
	s.factors.LeastPivot = guessPivot
	s.factorizeOnce()
	s.factors.LeastPivot = 0
	for p, k := range s.basic {
		if !s.factors.ColumnPivoted(p) {
			s.state[k] = AtZero
			s.setActive(k, true)
		}
	}
	s.completeBasis()
	return !s.run.stopped && (s.factored || s.factorize())
}

// pushDuals takes the reduced cost of each basic variable to zero, unless that of
// a nonbasic one gets there first and the two change places.
func (s *Solver) pushDuals() bool {
	pending := slices.DeleteFunc(slices.Clone(s.basic), func(k int32) bool { return s.d[k] == 0 })
	slices.SortStableFunc(pending, func(a, b int32) int { return cmp.Compare(math.Abs(s.d[b]), math.Abs(s.d[a])) })
	for _, k := range pending {
		if !s.readyToPush() {
			return false
		}
		if p := s.position[k]; p >= 0 {
			s.pushDual(p)
		}
	}
	return true
}

func (s *Solver) pushDual(p int32) {
	k := s.basic[p]
	s.factors.BtranLeaving(&s.rho, p)
	s.price(&s.rho)
	d, best := s.d[k], candidate{}
	for _, c := range s.gatherCandidates(math.Copysign(1, d), 0, pushPivot) {
		if c.alpha > best.alpha && c.slack < math.Abs(d)*c.alpha {
			best = c
		}
	}
	s.work += int64(3 * len(s.pivotRow))
	if best.alpha == 0 {
		lu.AddScaled(s.d, -d, s.pivotRow)
		s.d[k] = 0
		return
	}
	q, alpha := s.pivotRow[best.at].Index, s.pivotRow[best.at].Value
	if s.solveColumn(q); !pivotsAgree(alpha, s.column.Value[p], 1e4*pivotMismatch) {
		s.factored = false
		return
	}
	step := math.Copysign(max(best.slack, 0)/best.alpha, d)
	lu.AddScaled(s.d, -step, s.pivotRow)
	side := AtLower
	if d < 0 {
		side = AtUpper
	}
	s.exchange(p, q, side, s.x[q], 0)
	s.d[k] = d - step
}

// pushPrimals takes each nonbasic variable that is off its bounds to the nearer
// one, unless a basic one meets a bound first and the two change places.
func (s *Solver) pushPrimals() {
	for k, state := range s.state {
		if state != AtZero {
			continue
		}
		if !s.readyToPush() {
			return
		}
		s.pushPrimal(int32(k))
	}
}

func (s *Solver) readyToPush() bool {
	if s.mustStop() {
		return false
	}
	return s.factored || !s.poll() && s.factorize()
}

func (s *Solver) pushPrimal(q int32) {
	x := s.x[q]
	if s.state[q] = AtLower; s.up[q]-x < x-s.lo[q] {
		s.state[q] = AtUpper
	}
	s.place(q)
	direction, distance := math.Copysign(1, s.x[q]-x), math.Abs(s.x[q]-x)
	s.solveColumn(q)
	p, length := s.primalRatioTest(direction, pushPivot)
	if length >= distance {
		s.moveBasics(direction * distance)
		return
	}
	s.factors.BtranLeaving(&s.rho, p)
	pivot, side := s.column.Value[p], AtLower
	if !pivotsAgree(lu.Dot(s.columns[q], s.rho.Value), pivot, 1e4*pivotMismatch) {
		s.factored = false
		return
	}
	if direction*pivot < 0 {
		side = AtUpper
	}
	step := direction * max(length, 0)
	s.moveBasics(step)
	s.exchange(p, q, side, x+step, 0)
}
