package simplex

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp/internal/buffer"
	"github.com/gomory/gomory/lp/internal/lu"
)

const (
	// maxRounds bounds how often the dual and the primal simplex may hand
	// over to each other.
	maxRounds = 40
	// maxRepairs is the number of singular bases after which a solve gives up.
	maxRepairs = 50
	// pollEvery is the work between two looks at the context.
	pollEvery = 50000
)

// Solve optimises from the current basis, with the primal simplex if that basis
// is feasible and with the dual simplex if not.
func (s *Solver) Solve(ctx context.Context, limits Limits) Status {
	return s.solve(ctx, limits, s.iterations)
}

// Continue is Solve, for a solve that began on another solver. All effort of
// that one counts as this one's, toward the limits too.
func (s *Solver) Continue(ctx context.Context, began *Solver, limits Limits) Status {
	first := s.iterations
	s.iterations += began.iterations
	s.work += began.Work()
	return s.solve(ctx, limits, first)
}

func (s *Solver) solve(ctx context.Context, limits Limits, firstIteration int64) Status {
	s.out.forget()
	s.out.farkas, s.out.ray, s.out.feasible, s.out.calmed = s.out.farkas[:0], s.out.ray[:0], false, false
	status := Infeasible
	if s.crossed == 0 {
		s.begin(ctx, limits, firstIteration)
		if status = s.optimizeAndEndRace(); status == Failed {
			status = s.startOver()
		}
		if status == Optimal && s.dualsAreNoisy() {
			status = s.calmDuals()
		}
		s.end(status)
	}
	s.out.status = status
	return status
}

// optimizeAndEndRace leaves no goroutine behind, even if a callback panics.
func (s *Solver) optimizeAndEndRace() Status {
	defer func() {
		if d := &s.run.detour; d.rival != nil {
			d.rival.end()
			*d = detour{}
		}
	}()
	return s.optimize()
}

func (s *Solver) begin(ctx context.Context, limits Limits, firstIteration int64) {
	s.rescaleIfGrown()
	s.run = run{ctx: ctx, limits: limits, firstIteration: firstIteration, primalTol: Tolerance, primalFloor: tightest, perturbation: 1}
	if !s.warm && !limits.Probe {
		s.openDetour()
	}
	s.setDualTolerance(s.dualTolerance())
	s.factors.Threshold = lu.DefaultThreshold
	s.fitScratch()
	s.restoreCosts()
	s.restoreBounds()
	if !s.byRow.valid {
		s.buildRowCopy()
	}
}

func (s *Solver) fitScratch() {
	m, n := s.NumRows(), len(s.columns)
	for _, v := range [...]*lu.Vector{&s.rho, &s.column, &s.tau, &s.extra} {
		if len(v.Value) != m {
			v.Resize(m)
		}
	}
	if len(s.sum) != n {
		s.sum, s.marks, s.listed = buffer.Filled(s.sum, n, 0), buffer.Filled(s.marks, (n+63)>>6, 0), buffer.Filled(s.listed, n, false)
		s.pivotRow, s.candidates = buffer.Resize(s.pivotRow, n), buffer.Resize(s.candidates, n)
	}
}

// optimize alternates between the two methods. Each ends at an optimum of a
// slightly perturbed program, and the other clears up what that leaves.
func (s *Solver) optimize() Status {
	cold := !s.warm
	s.warm = true
	for round := range maxRounds {
		if round == maxRounds/2 {
			s.endPolish()
		}
		if s.cancelled() || !s.refresh() {
			return Stopped
		}
		feasible, before := s.primalFeasible(), s.iterations
		var status Status
		switch {
		case feasible && s.run.rayKnown:
			return Unbounded
		case feasible && s.dualFeasible():
			if s.run.limits.Probe || !s.tighten() {
				return Optimal
			}
			continue
		case feasible && !cold:
			status = s.primal()
		default:
			status = s.dual(cold)
			if status == Optimal && s.run.limits.Probe && s.shiftsAreSmall() && s.costSize <= firstCeiling {
				return Optimal
			}
		}
		if status != Optimal && status != Unbounded && status != rerouted {
			return status
		}
		if cold = false; s.iterations > before {
			s.run.perturbation = max(0.5*s.run.perturbation, 1e-3)
		}
		s.restoreCosts()
		s.restoreBounds()
	}
	return Failed
}

// shiftsAreSmall reports whether an optimum of the working costs is nearly one
// of the true costs.
func (s *Solver) shiftsAreSmall() bool {
	if s.costsShifted {
		for k, c := range s.cost {
			if math.Abs(s.c[k]-c) > 1e-3*(1+math.Abs(c)) {
				return false
			}
		}
	}
	return true
}

// startOver is the last resort: a cold solve with the most stable pivots.
func (s *Solver) startOver() Status {
	s.run.primalTol, s.run.primalFloor = Tolerance, Tolerance
	s.endPolish()
	s.run.repairs, s.run.perturbation = 2, 1
	s.factors.Threshold = 0.9
	s.restoreCosts()
	s.restoreBounds()
	for _, k := range s.ofColumn {
		s.state[k] = AtLower
		s.place(k)
	}
	s.collectBasis()
	for _, k := range s.ofRow {
		if s.state[k] != Basic {
			s.appendBasic(k)
		}
	}
	for p := range s.rows {
		s.rows[p].x, s.rows[p].weight = 0, 1
	}
	clear(s.y)
	s.factored, s.dualsKnown, s.warm = false, false, false
	return s.optimize()
}

// end leaves the solution ready to be read.
func (s *Solver) end(status Status) {
	s.out.estimate = s.value(s.cost)
	s.out.feasible = status == Optimal || status == Unbounded
	if status == Stopped && !s.run.limits.Probe && s.factored {
		s.restoreBounds()
		s.out.feasible = s.computePrimal() && s.primalFeasible()
	}
	s.out.objective = s.out.estimate
	if status == Stopped {
		s.out.objective = s.value(s.cost)
	}
	if s.out.feasible && s.factored && !s.out.calmed && !s.costsShifted && (s.run.limits.Refine || s.roundOffShows(s.out.objective)) {
		s.out.objective = s.refine()
		s.out.estimate = s.out.objective
	}
	s.run.ctx, s.run.limits.Progress, s.run.detour = nil, nil, detour{}
}

// cancelled reports whether the context has ended.
func (s *Solver) cancelled() bool {
	s.run.stopped = s.run.ctx != nil && s.run.ctx.Err() != nil
	return s.run.stopped
}

// mustStop reports whether no further iteration may start.
func (s *Solver) mustStop() bool {
	if limit := s.run.limits.Iterations; limit > 0 && s.iterations-s.run.firstIteration >= limit {
		return true
	}
	if s.iterations > s.run.polishUntil {
		s.endPolish()
	}
	if work := s.Work(); work >= s.run.nextPoll {
		s.run.nextPoll = work + pollEvery
		return s.cancelled()
	}
	return false
}

// rebuild refactorises in the midst of a method. It returns Optimal if the
// method can go on.
func (s *Solver) rebuild() Status {
	s.factored = false
	if s.run.detour.open && s.considerDetour() {
		return rerouted
	}
	if !s.refresh() {
		return Stopped
	}
	if s.run.repairs > maxRepairs {
		return Failed
	}
	s.reportProgress()
	return Optimal
}

func (s *Solver) reportProgress() {
	if s.run.limits.Progress != nil {
		s.run.limits.Progress(s.iterations - s.run.firstIteration)
	}
}

// A step is how one iteration ended.
type step int

const (
	pivoted    step = iota
	degenerate      // pivoted without progress
	doubtful        // not pivoted: round-off is suspected, or the pivot is tiny
	unblocked       // not pivoted: nothing limits the step
)

const (
	// The number of degenerate iterations in a row that call for a perturbation.
	dualStallLimit   = 16
	primalStallLimit = 5
	// The relative size of a perturbation at a stall, and at a cold start,
	// where a longer clean-up is worth fewer ties.
	stallPerturbation = 1e-6
	coldPerturbation  = 5e-6
)
