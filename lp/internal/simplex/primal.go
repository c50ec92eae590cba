package simplex

import (
	"math"

	"github.com/gomory/gomory/lp/internal/buffer"
	"github.com/gomory/gomory/lp/internal/lu"
)

// primal is the primal simplex method with projected steepest-edge pricing
// (Forrest and Goldfarb, 1992). It starts from a feasible basis and stays
// feasible for the working bounds, which it widens where it must.
func (s *Solver) primal() Status {
	s.resetReference()
	s.beginPrimal()
	stalled, lenient := 0, false
	for {
		q := s.steepestColumn()
		if q < 0 {
			if len(s.deferred) == 0 {
				return Optimal
			}
			if lenient && !s.endPolish() {
				return Failed
			}
			lenient = true
			s.beginPrimal()
			continue
		}
		if s.mustStop() {
			return Stopped
		}
		switch outcome := s.primalIteration(q, lenient); {
		case outcome == pivoted:
			stalled, lenient = 0, false
		case outcome == degenerate:
			if stalled, lenient = stalled+1, false; stalled >= primalStallLimit {
				s.perturbBounds()
				stalled = -primalStallLimit
			}
		case s.factors.Updates() > 0:
			s.factored = false
		case outcome == unblocked && s.recordRay(q):
			return Unbounded
		default:
			s.putOff(q)
		}
		if !s.factored {
			if status := s.rebuild(); status != Optimal {
				return status
			}
			s.beginPrimal()
		}
	}
}

// resetReference measures edges in the space of the variables now nonbasic,
// where each has length 1.
func (s *Solver) resetReference() {
	s.gamma, s.reference = buffer.Filled(s.gamma, len(s.columns), 1), buffer.Resize(s.reference, len(s.columns))
	for k, state := range s.state {
		s.reference[k] = state != Basic
	}
	s.work += int64(len(s.columns))
}

// beginPrimal widens the bounds that round-off has broken, and lists the
// variables that would lower the objective.
func (s *Solver) beginPrimal() {
	for p, k := range s.basic {
		if row := &s.rows[p]; row.violation() > s.run.primalTol {
			s.setWorkingBounds(k, min(row.lo, row.x-s.run.primalTol), max(row.up, row.x+s.run.primalTol))
		}
	}
	s.list, s.deferred = s.list[:0], s.deferred[:0]
	for k, active := range s.byRow.active {
		if s.listed[k] = active && s.dualViolation(int32(k)) > s.run.dualTol; s.listed[k] {
			s.list = append(s.list, int32(k))
		}
	}
	s.work += int64(len(s.columns))
}

// perturbBounds breaks ties in the ratio test by widening the bounds on which
// basic variables sit. A fixed one needs none: once it leaves it stays out.
func (s *Solver) perturbBounds() {
	size, near := stallPerturbation*s.run.perturbation, 2*s.run.primalTol
	for p, k := range s.basic {
		row := &s.rows[p]
		lo, up := row.lo, row.up
		if lo >= up {
			continue
		}
		if row.x-lo < near {
			lo -= (1 + s.uniform()) * (size*(1+math.Abs(lo)) + near)
		}
		if up-row.x < near {
			up += (1 + s.uniform()) * (size*(1+math.Abs(up)) + near)
		}
		s.setWorkingBounds(k, lo, up)
	}
}

// steepestColumn returns the variable with the steepest descending edge, or -1.
func (s *Solver) steepestColumn() int32 {
	list, tolerance := s.list, s.run.dualTol
	chosen, best := int32(-1), 0.0
	for at := 0; at < len(list); at++ {
		k := list[at]
		v := s.dualViolation(k)
		if !(v > tolerance) || !s.byRow.active[k] {
			s.listed[k] = false
			list[at] = list[len(list)-1]
			list = list[:len(list)-1]
			at--
		} else if v*v > best*s.gamma[k] {
			chosen, best = k, v*v/s.gamma[k]
		}
	}
	s.list = list
	s.work += int64(len(list))
	return chosen
}

// primalIteration moves variable q until it or a basic variable meets a bound.
func (s *Solver) primalIteration(q int32, lenient bool) step {
	direction := -math.Copysign(1, s.d[q])
	s.solveColumn(q)
	p, length := s.primalRatioTest(direction, smallestPivot)
	if p < 0 && !s.isBoxed(q) {
		if least := s.faintBlocker(q, direction); least > 0 {
			p, length = s.primalRatioTest(direction, least)
		}
	}
	if width := s.up[q] - s.lo[q]; width <= length {
		if !isFinite(width) {
			return unblocked
		}
		s.moveBasics(direction * width)
		s.flip(q)
		s.iterations++
		return pivoted
	}
	pivot := s.column.Value[p]
	if math.Abs(pivot) < doubtfulPivot && !lenient {
		return doubtful
	}
	s.factors.BtranLeaving(&s.rho, p)
	if !pivotsAgree(lu.Dot(s.columns[q], s.rho.Value), pivot, s.allowedMismatch()) {
		return doubtful
	}

	leaving, side := s.basic[p], AtLower
	if direction*pivot < 0 {
		side = AtUpper
	}
	if length < 0 {
		s.shiftBoundToValue(p, side)
		length = 0
	}
	s.price(&s.rho)
	dualStep := s.d[q] / pivot
	s.updateColumns(p, q, dualStep)
	s.moveBasics(direction * length)
	s.rows[p].weight = max(s.rho.SquaredNorm()/(pivot*pivot), minWeight)
	s.exchange(p, q, side, s.x[q]+direction*length, dualStep)
	if !s.listed[leaving] {
		s.listed[leaving] = true
		s.list = append(s.list, leaving)
	}
	if length*math.Abs(pivot) <= s.run.primalTol {
		return degenerate
	}
	return pivoted
}

// shiftBoundToValue lets a variable that is slightly past a bound leave where it is.
func (s *Solver) shiftBoundToValue(p int32, side State) {
	row := s.rows[p]
	fixed := row.lo >= row.up
	if fixed || side == AtLower {
		row.lo = row.x
	}
	if fixed || side == AtUpper {
		row.up = row.x
	}
	s.setWorkingBounds(s.basic[p], row.lo, row.up)
}

// primalRatioTest is Harris's: among the variables that block within the
// longest step that the tolerance allows, it takes the largest pivot, of
// those not below least. It returns that position and its step, or -1 and +∞.
func (s *Solver) primalRatioTest(direction, least float64) (p int32, length float64) {
	candidates, tolerance, limit := s.candidates[:0], s.run.primalTol, math.MaxFloat64
	for _, i := range s.column.Index {
		row, alpha := &s.rows[i], direction*s.column.Value[i]
		room := row.x - row.lo
		if alpha < 0 {
			room, alpha = row.up-row.x, -alpha
		}
		if room > limit*alpha || alpha < least || !isFinite(room) {
			continue
		}
		candidates = append(candidates, candidate{alpha: alpha, slack: room, at: i})
		if room+tolerance < limit*alpha {
			limit = max(room+tolerance, 0) / alpha * (1 + 1e-15)
		}
	}
	s.work += int64(2 * len(s.column.Index))
	p, length = -1, math.Inf(1)
	largest := 0.0
	for _, c := range candidates {
		if c.slack <= limit*c.alpha && c.alpha > largest {
			p, length, largest = c.at, c.slack/c.alpha, c.alpha
		}
	}
	return p, length
}

// faintBlocker is asked before an edge is called endless. It returns the
// size of an entry below smallestPivot that would block it, if computing that entry
// by row too shows that it is no round-off; else 0.
func (s *Solver) faintBlocker(q int32, direction float64) float64 {
	p, _ := s.primalRatioTest(direction, 0)
	if p < 0 {
		return 0
	}
	s.factors.BtranLeaving(&s.rho, p)
	if !pivotsAgree(lu.Dot(s.columns[q], s.rho.Value), s.column.Value[p], faintMismatch) {
		return 0
	}
	return math.Abs(s.column.Value[p])
}

// moveBasics takes a step along the entering column. It resets the dual weights
// that this outdates: chooseRow corrects a weight that is too small, but would
// never look at a row whose weight is too large.
func (s *Solver) moveBasics(step float64) {
	for _, i := range s.column.Index {
		s.rows[i].x -= step * s.column.Value[i]
		s.rows[i].weight = 1
	}
}

// updateColumns updates the reduced costs, and each edge weight by
// γ_k += (α_k/α_q)²·γ_q − 2(α_k/α_q)·a_kᵀτ, where α is the pivot row and τ is
// B⁻ᵀ times the reference part of the entering column.
func (s *Solver) updateColumns(p, q int32, dualStep float64) {
	own := 0.0
	if s.reference[q] {
		own = 1
	}
	weight := own
	s.tau.Clear()
	for _, i := range s.column.Index {
		if alpha := s.column.Value[i]; s.reference[s.basic[i]] {
			s.tau.Set(i, alpha)
			weight += alpha * alpha
		}
	}
	s.factors.Btran(&s.tau)
	inverse, tau, count := 1/s.column.Value[p], s.tau.Value, 0
	for _, a := range s.pivotRow {
		k, ratio := a.Index, a.Value*inverse
		s.d[k] -= dualStep * a.Value
		gamma := s.gamma[k] + ratio*(ratio*weight-2*lu.Dot(s.columns[k], tau))
		count += 3 + len(s.columns[k])
		if !(gamma >= minWeight) {
			gamma = 1 + own*ratio*ratio
		}
		s.gamma[k] = gamma
		if s.dualViolation(k) > s.run.dualTol && !s.listed[k] {
			s.listed[k] = true
			s.list = append(s.list, k)
		}
	}
	s.gamma[s.basic[p]] = max(weight*inverse*inverse, minWeight)
	s.work += int64(count + 2*len(s.column.Index))
}
