package simplex

import "math"

// A column that is forbidden by a huge cost can end up basic at its bound. It
// then adds nothing to the objective, but makes the duals so large that their
// round-off drowns the reduced costs that matter.

const (
	// dualNoise is the round-off in a reduced cost, as a share of the largest dual.
	dualNoise = 1e-15
	// firstCeiling is a cost at which that round-off is still within Tolerance.
	firstCeiling = 1e7
)

// dualsAreNoisy reports whether round-off has raised the dual tolerance to
// where it matters for the objective.
func (s *Solver) dualsAreNoisy() bool {
	return s.run.dualTol > Tolerance && s.run.dualTol > 1e-11*math.Abs(s.value(s.cost))
}

// isIdle reports whether variable k is at the bound where it costs least.
func (s *Solver) isIdle(k int) bool {
	return math.Abs(s.x[k]-s.cheapBound(k)) <= tightest
}

func (s *Solver) cheapBound(k int) float64 {
	if s.cost[k] > 0 {
		return s.lower[k]
	}
	return s.upper[k]
}

// calmDuals goes on from an optimum with noisy duals. It lowers the costs of
// idle variables to a ceiling and solves again. If they all stay idle, that
// optimum and its duals hold for the true costs as well.
func (s *Solver) calmDuals() Status {
	s.run.limits.HasCutoff = false
	s.trueCosts = append(s.trueCosts[:0], s.cost...)
	for ceiling := firstCeiling; s.dualsAreNoisy() && s.lowerIdleCosts(ceiling); ceiling *= 100 {
		status := s.optimize()
		s.value(s.cost)
		stayed := status == Optimal
		for k, c := range s.trueCosts {
			stayed = stayed && (c == s.cost[k] || s.isIdle(k))
		}
		for k, c := range s.trueCosts {
			if p := s.position[k]; stayed && c != s.cost[k] && p >= 0 {
				s.rows[p].x = s.cheapBound(k) // its round-off would be multiplied by the cost
			}
		}
		copy(s.cost, s.trueCosts)
		copy(s.c, s.trueCosts)
		s.dualsKnown, s.costsShifted, s.run.rayKnown = false, false, false
		if s.out.calmed = stayed; stayed {
			break
		}
		s.restoreBounds()
		if status = s.optimize(); status != Optimal {
			return status
		}
	}
	return Optimal
}

// lowerIdleCosts reports whether it found any to lower.
func (s *Solver) lowerIdleCosts(ceiling float64) (found bool) {
	for k, c := range s.cost {
		if math.Abs(c) > ceiling && s.isIdle(k) {
			s.cost[k], found = math.Copysign(ceiling, c), true
		}
	}
	if found {
		s.costsShifted = true
		s.restoreCosts()
		s.restoreBounds()
	}
	return found
}
