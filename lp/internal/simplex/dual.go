package simplex

import (
	"math"

	"github.com/gomory/gomory/lp/internal/lu"
)

// minWeight keeps round-off from driving an edge weight to zero.
const minWeight = 1e-4

// dual is the dual simplex method with steepest-edge pricing (Forrest and
// Goldfarb, 1992), laid out as in Koberstein's thesis (2005). It reaches a
// primal feasible basis that is optimal for the working costs.
func (s *Solver) dual(cold bool) Status {
	if cold {
		s.perturbCosts(coldPerturbation)
		if s.needsPhaseOne() {
			if status := s.dualPhaseOne(); status != Optimal {
				return status
			}
		}
	}
	return s.dualLoop(true)
}

func (s *Solver) isBoxed(k int32) bool { return isFinite(s.up[k] - s.lo[k]) }

func (s *Solver) needsPhaseOne() bool {
	for k, active := range s.byRow.active {
		if active && s.dualViolation(int32(k)) > s.run.dualTol && !s.isBoxed(int32(k)) {
			return true
		}
	}
	return false
}

// dualPhaseOne minimises the dual violations, by solving the program with
// each missing bound replaced by ±1 and each other one by 0. If some remain,
// phase two shifts them away, and the primal simplex then finds the ray.
func (s *Solver) dualPhaseOne() Status {
	const freeWeight = 1000 // free variables are the most urgent to get into the basis
	for k := range s.columns {
		lo, up := 0.0, 0.0
		if !isFinite(s.lower[k]) {
			lo = -1
		}
		if !isFinite(s.upper[k]) {
			up = 1
		}
		if lo < 0 && up > 0 {
			lo, up = -freeWeight, freeWeight
		}
		s.setWorkingBounds(int32(k), lo, up)
	}
	s.computePrimal()
	s.run.detour.phaseOne = true
	status := s.dualLoop(false)
	s.run.detour.phaseOne = false
	s.restoreBounds()
	if status == rerouted {
		return status
	}
	if status == Stopped || !s.refresh() {
		return Stopped
	}
	return Optimal
}

// dualLoop iterates to an optimum of the working program. Only with the true
// bounds can it prove infeasibility or the cutoff.
func (s *Solver) dualLoop(trueBounds bool) Status {
	s.beginDual()
	stalled, lenient := 0, false
	for {
		if trueBounds && s.reachedCutoff() {
			return Cutoff
		}
		p := s.chooseRow()
		if p < 0 {
			if len(s.deferred) == 0 {
				return Optimal
			}
			if lenient {
				return Failed
			}
			lenient = true
			s.listViolatedRows()
			continue
		}
		if s.mustStop() {
			return Stopped
		}
		switch outcome := s.dualIteration(p, lenient); {
		case outcome == pivoted:
			stalled, lenient = 0, false
		case outcome == degenerate:
			if stalled, lenient = stalled+1, false; stalled >= dualStallLimit {
				s.perturbCosts(stallPerturbation)
				stalled = -10 * dualStallLimit
			}
		case outcome == unblocked && trueBounds && s.provesInfeasible(p):
			return Infeasible
		case s.factors.Updates() > 0:
			s.factored = false
		case outcome == unblocked && s.tolerate(p):
		default:
			s.putOff(p)
		}
		if !s.factored {
			if status := s.rebuild(); status != Optimal {
				return status
			}
			s.beginDual()
		}
	}
}

// beginDual makes the basis dual feasible: by a flip where a variable has two
// bounds, and else by shifting its cost.
func (s *Solver) beginDual() {
	flipped := false
	for at, active := range s.byRow.active {
		k := int32(at)
		if !active || s.dualViolation(k) <= s.run.dualTol {
			continue
		}
		if s.isBoxed(k) {
			s.flip(k)
			flipped = true
		} else {
			// Going somewhat past zero keeps these from all tying for entry.
			s.shiftCost(k, s.move[k]*((1+s.uniform())*s.run.dualTol+0.1*math.Abs(s.d[k]))-s.d[k])
		}
	}
	if flipped {
		s.computePrimal()
	}
	s.objective = s.value(s.c)
	s.listViolatedRows()
	s.work += int64(2 * len(s.columns))
}

func (s *Solver) shiftCost(k int32, shift float64) {
	s.c[k] += shift
	s.d[k] += shift
	s.objective += shift * s.x[k]
	s.costsShifted = true
}

// perturbCosts breaks ties among the reduced costs. It moves nonbasic costs
// alone, each in its feasible direction, so the duals stay as they are.
func (s *Solver) perturbCosts(share float64) {
	sum, count := 0.0, 0
	for _, c := range s.cost {
		if c != 0 {
			sum += math.Abs(c)
			count++
		}
	}
	typical := 1.0
	if count > 0 {
		typical = sum / float64(count)
	}
	if typical > 1 {
		typical = math.Sqrt(typical)
	}
	size := share * s.run.perturbation
	for k, active := range s.byRow.active {
		if !active {
			continue
		}
		direction := s.move[k]
		if s.dualViolation(int32(k)) > s.run.dualTol && s.isBoxed(int32(k)) {
			direction = -direction // it is about to flip
		}
		s.shiftCost(int32(k), direction*(1+s.uniform())*(size*(typical+math.Abs(s.cost[k]))+2*s.run.dualTol))
	}
	s.work += int64(3 * len(s.columns))
}

func (s *Solver) listViolatedRows() {
	s.list, s.deferred = s.list[:0], s.deferred[:0]
	for p := range s.rows {
		if s.listed[p] = s.rows[p].violation() > s.run.primalTol; s.listed[p] {
			s.list = append(s.list, int32(p))
		}
	}
}

// putOff keeps pricing from choosing i until the list is next built.
func (s *Solver) putOff(i int32) {
	s.deferred = append(s.deferred, i)
	for at, other := range s.list {
		if other == i {
			s.list[at] = s.list[len(s.list)-1]
			s.list = s.list[:len(s.list)-1]
			return
		}
	}
}

// chooseRow returns the position with the steepest violation, or -1, and sets
// rho to its row of B⁻¹. That gives the true weight, and a choice that was due
// to a weight far too small is made again.
func (s *Solver) chooseRow() int32 {
	for {
		p := s.steepestRow()
		if p < 0 {
			return p
		}
		s.factors.BtranLeaving(&s.rho, p)
		row := &s.rows[p]
		estimate := row.weight
		if row.weight = max(s.rho.SquaredNorm(), minWeight); !(estimate < 0.25*row.weight) {
			return p
		}
	}
}

func (s *Solver) steepestRow() int32 {
	rows, list, tolerance := s.rows, s.list, s.run.primalTol
	chosen, best := int32(-1), 0.0
	for at := 0; at < len(list); at++ {
		p := list[at]
		row := &rows[p]
		v := row.violation()
		if !(v > tolerance) {
			s.listed[p] = false
			list[at] = list[len(list)-1]
			list = list[:len(list)-1]
			at--
		} else if v*v > best*row.weight {
			chosen, best = p, v*v/row.weight
		}
	}
	s.list = list
	s.work += int64(len(list))
	return chosen
}

// dualIteration drives the variable at position p to the bound that it violates.
func (s *Solver) dualIteration(p int32, lenient bool) step {
	row := &s.rows[p]
	side, sign, target := AtLower, -1.0, row.lo
	if row.x > row.up {
		side, sign, target = AtUpper, 1, row.up
	}
	s.price(&s.rho)
	least, violation := smallestPivot, math.Abs(row.x-target)
	if lenient {
		least /= 100
	}
	q, alpha := s.dualRatioTest(sign, violation, least)
	if q < 0 {
		q, alpha = s.faintCandidate(p, sign, violation)
	}
	if q < 0 {
		return unblocked
	}
	if math.Abs(alpha) < doubtfulPivot && !lenient {
		return doubtful
	}
	s.solveColumnAndTau(q)
	pivot := s.column.Value[p]
	if !pivotsAgree(alpha, pivot, s.allowedMismatch()) {
		return doubtful
	}

	outcome := pivoted
	if math.Abs(s.d[q]) <= s.run.dualTol || s.dualViolation(q) > 0 {
		outcome = degenerate
	}
	if s.dualViolation(q) > 0 {
		s.shiftCost(q, -s.d[q])
	}
	s.applyFlips()
	primalStep, dualStep := (row.x-target)/pivot, s.d[q]/alpha
	s.objective += s.d[q] * primalStep
	if dualStep != 0 {
		lu.AddScaled(s.d, -dualStep, s.pivotRow)
	}
	s.work += int64(2 * len(s.pivotRow))
	s.updateRows(p, primalStep)
	s.exchange(p, q, side, s.x[q]+primalStep, dualStep)
	s.listIfViolated(p)
	return outcome
}

// faintCandidate is asked before a violation is called incurable. It repeats the
// ratio test with entries of any size, and accepts the pivot if computing it by
// column too shows that it is no round-off.
func (s *Solver) faintCandidate(p int32, sign, violation float64) (q int32, alpha float64) {
	if q, alpha = s.dualRatioTest(sign, violation, 0); q >= 0 {
		if s.solveColumn(q); pivotsAgree(alpha, s.column.Value[p], faintMismatch) {
			return q, alpha
		}
	}
	return -1, 0
}

// allowedMismatch is lax for fresh factors, which cannot be bettered.
func (s *Solver) allowedMismatch() float64 {
	if s.factors.Updates() == 0 {
		return 1e4 * pivotMismatch
	}
	return pivotMismatch
}

func (s *Solver) listIfViolated(p int32) {
	if !s.listed[p] && s.rows[p].violates(s.run.primalTol) {
		s.listed[p] = true
		s.list = append(s.list, p)
	}
}

// applyFlips moves the variables that the ratio test stepped over to their other bounds.
func (s *Solver) applyFlips() {
	if len(s.flips) == 0 {
		return
	}
	v := &s.extra
	v.Clear()
	for _, k := range s.flips {
		before := s.x[k]
		s.flip(k)
		s.objective += s.d[k] * (s.x[k] - before)
		v.Add(s.x[k]-before, s.columns[k])
	}
	s.factors.Ftran(v)
	for _, p := range v.Index {
		s.rows[p].x -= v.Value[p]
		s.listIfViolated(p)
	}
}

// solveColumnAndTau is solveColumn, and sets tau to B⁻¹ρ as well.
func (s *Solver) solveColumnAndTau(q int32) {
	s.column.Clear()
	s.column.Add(1, s.columns[q])
	s.tau.Clear()
	for _, i := range s.rho.Index {
		s.tau.Set(i, s.rho.Value[i])
	}
	s.factors.FtranPair(&s.column, &s.tau)
}

// updateRows takes a step along the entering column α, and updates each weight
// by w_i += (α_i/α_p)²·w_p − 2(α_i/α_p)·τ_i, where τ = B⁻¹ρ.
func (s *Solver) updateRows(p int32, primalStep float64) {
	rows, tolerance := s.rows, s.run.primalTol
	column, tau, listed := s.column.Value[:len(rows)], s.tau.Value[:len(rows)], s.listed[:len(rows)]
	weight, cross := rows[p].weight/(column[p]*column[p]), -2/column[p]
	for _, i := range s.column.Index {
		row, alpha := &rows[i], column[i]
		row.x -= primalStep * alpha
		if row.weight += alpha * (alpha*weight + cross*tau[i]); !(row.weight >= minWeight) {
			row.weight = minWeight
		}
		if !listed[i] && row.violates(tolerance) {
			listed[i] = true
			s.list = append(s.list, i)
		}
	}
	rows[p].weight = max(weight, minWeight)
	s.work += int64(3*len(s.column.Index) + len(s.rho.Index))
}

// reachedCutoff reports whether the dual objective has passed the cutoff, and
// still has with the perturbation taken out. Failed checks become rarer.
func (s *Solver) reachedCutoff() bool {
	r := &s.run
	if !r.limits.HasCutoff || s.objective < r.limits.Cutoff || s.iterations < r.nextCutoffCheck {
		return false
	}
	if s.lagrangianBound() >= r.limits.Cutoff {
		return true
	}
	r.cutoffCheckFrequency = 2*r.cutoffCheckFrequency + 2
	r.nextCutoffCheck = s.iterations + r.cutoffCheckFrequency
	s.beginDual()
	return false
}
