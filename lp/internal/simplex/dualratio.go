package simplex

import (
	"cmp"
	"math"
	"slices"
)

// sortFrom is the number of groups after which the ratio test sorts the
// candidates, since a scan for each further group could take quadratic time.
const sortFrom = 64

// A candidate is a nonbasic variable whose reduced cost the dual step moves
// toward the wrong sign. It gets there at the step slack/alpha.
type candidate struct {
	alpha float64 // the magnitude of its entry in the pivot row
	slack float64 // its reduced cost, positive on the feasible side
	drop  float64 // what flipping it takes off the violation; +∞ if it cannot flip
	at    int32   // in pivotRow
}

// dualRatioTest returns the entering variable with its entry in the pivot row,
// or -1 if the row's violation cannot be removed. sign is 1 if the leaving
// variable is above its upper bound and -1 if below its lower. Entries below
// least count as zero.
//
// It is the bound-flipping test with Harris's tolerance: the step goes on past
// one group of near ties after another, and these go into flips, for as long
// as some violation would remain.
func (s *Solver) dualRatioTest(sign, violation, least float64) (q int32, alpha float64) {
	violation -= s.run.primalTol / 2
	candidates := s.gatherCandidates(sign, violation, least)
	if len(candidates) > 16 {
		candidates = s.nearestCandidates(candidates, violation)
	}
	s.groups = append(s.groups[:0], 0)
	taken, largest := 0, 0.0
	for violation > 0 {
		if taken == len(candidates) {
			return -1, 0
		}
		rest := candidates[taken:]
		if len(s.groups) == sortFrom {
			slices.SortFunc(rest, func(a, b candidate) int { return cmp.Compare(a.slack/a.alpha, b.slack/b.alpha) })
			s.work += int64(sortFrom * len(rest))
		}
		if len(s.groups) >= sortFrom {
			rest = s.firstGroup(rest)
		}
		count, drop := takeUpTo(rest, s.harrisStep(rest))
		s.work += int64(2 * len(rest))
		for _, c := range candidates[taken : taken+count] {
			largest = max(largest, c.alpha)
		}
		taken, violation = taken+count, violation-drop
		s.groups = append(s.groups, taken)
	}

	// The last group makes the longest step, but a sound pivot matters more.
	for g := len(s.groups) - 2; g >= 0; g-- {
		best := candidate{}
		for _, c := range candidates[s.groups[g]:s.groups[g+1]] {
			if c.alpha > best.alpha {
				best = c
			}
		}
		if best.alpha >= min(0.3*largest, 1) {
			s.flips = s.flips[:0]
			if best.slack > 0 {
				for _, c := range candidates[:s.groups[g]] {
					s.flips = append(s.flips, s.pivotRow[c.at].Index)
				}
			}
			return s.pivotRow[best.at].Index, s.pivotRow[best.at].Value
		}
	}
	return -1, 0
}

// gatherCandidates leaves out those beyond one that ends the step by itself.
func (s *Solver) gatherCandidates(sign, violation, least float64) []candidate {
	candidates, n := s.candidates[:len(s.pivotRow)], 0
	move, d, tolerance := s.move, s.d[:len(s.move)], s.run.dualTol
	limit := math.MaxFloat64
	for at, a := range s.pivotRow {
		direction := move[a.Index]
		if direction == 0 {
			direction = math.Copysign(1, sign*a.Value)
		}
		alpha, slack := sign*a.Value*direction, d[a.Index]*direction
		// One test, which mostly fails and so is well predicted, in place of two.
		if min(alpha-least, limit*alpha-slack) < 0 {
			continue
		}
		drop := alpha * (s.up[a.Index] - s.lo[a.Index])
		candidates[n] = candidate{alpha: alpha, slack: slack, drop: drop, at: int32(at)}
		n++
		if drop >= violation && slack+tolerance < limit*alpha {
			limit = max(slack+tolerance, 0) / alpha
		}
	}
	kept := candidates[:0]
	for _, c := range candidates[:n] {
		if c.slack <= limit*c.alpha {
			kept = append(kept, c)
		}
	}
	return kept
}

// nearestCandidates cuts a long list down, by steps that grow geometrically,
// to one that still removes the violation.
func (s *Solver) nearestCandidates(candidates []candidate, violation float64) []candidate {
	taken, step := 0, 0.0
	for violation > 0 && taken < len(candidates) {
		step = 8 * max(step, s.harrisStep(candidates[taken:]))
		count, drop := takeUpTo(candidates[taken:], step)
		s.work += int64(2 * (len(candidates) - taken))
		taken, violation = taken+count, violation-drop
	}
	return candidates[:taken]
}

// firstGroup returns those of some sorted candidates that Harris's step reaches.
func (s *Solver) firstGroup(sorted []candidate) []candidate {
	step := s.harrisStep(sorted[:1])
	for at := 1; at < len(sorted); at++ {
		if sorted[at].slack > step*sorted[at].alpha {
			return sorted[:at]
		}
		step = min(step, s.harrisStep(sorted[at:at+1]))
	}
	return sorted
}

// harrisStep returns the longest step that keeps all candidates within the tolerance.
func (s *Solver) harrisStep(candidates []candidate) float64 {
	step := math.MaxFloat64
	for _, c := range candidates {
		if c.slack+s.run.dualTol < step*c.alpha {
			step = (c.slack + s.run.dualTol) / c.alpha
		}
	}
	// Round-off must not exclude the candidate that set the step.
	return max(step, 0) * (1 + 1e-15)
}

// takeUpTo moves the candidates that step reaches to the front, and returns
// their number and the sum of their drops.
func takeUpTo(candidates []candidate, step float64) (count int, drop float64) {
	for at, c := range candidates {
		if !(c.slack > step*c.alpha) {
			candidates[at], candidates[count] = candidates[count], c
			count++
			drop += c.drop
		}
	}
	return count, drop
}
