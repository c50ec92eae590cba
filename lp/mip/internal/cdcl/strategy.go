package cdcl

import (
	"math"
	"math/bits"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// decay is the share of its activity that a column keeps at each conflict.
	decay = 0.95
	// firstPeriod is the number of conflicts of the first period. Each starts from other
	// values and is longer; they restart eagerly and patiently by turns.
	firstPeriod = 1000
	// lubyUnit is the number of conflicts in the shortest run of a patient period.
	lubyUnit = 100
	// An eager period restarts when the glue of late is worse than the mean by this factor.
	glueMargin = 1.1
)

// A strategy decides on the columns that have been in recent conflicts (Moskewicz et al.,
// "Chaff", 2001), and gives them the values that they last had.
type strategy struct {
	order     heap
	increment float64

	hint  []float64 // by column: the caller's value
	phase []float64 // by column: the value to try
	// target has the values of the longest trail of this period, which a patient one
	// returns to (Biere and Fleury, "Chasing target phases", 2020).
	target  []float64
	longest int

	period, periodEnd   int64
	restarts, restartAt int64 // the latter counts conflicts
	recentGlue, allGlue float64
}

// loadStrategy starts with each column at the bound from which fewer rows can break.
func (s *Solver) loadStrategy() {
	p, n := s.p, s.p.NumCols()
	s.order, s.increment, s.periodEnd = newHeap(n), 1, firstPeriod
	s.hint, s.phase, s.target = make([]float64, n), make([]float64, n), make([]float64, n)
	down, up := p.Locks()
	for j := range n {
		if s.hint[j] = p.Lower[j]; up[j] < down[j] && p.Cost[j] <= 0 || up[j] == 0 && down[j] > 0 {
			s.hint[j] = p.Upper[j]
		}
		if math.Abs(s.hint[j]) > 1e6 {
			s.hint[j] = 0
		}
	}
	s.Suggest(s.hint)
}

// Suggest has the search go on from the point x, first with the columns that it raises.
func (s *Solver) Suggest(x []float64) {
	s.backtrack(0)
	for j := range s.p.NumCols() {
		s.hint[j] = math.RoundToEven(x[j])
		if s.p.Kind[j] == problem.Integer {
			raised := max(0, min(x[j]-s.root[2*j], 1))
			s.order.activity[j] += 1e-3 * s.increment * (raised + 1e-3*float64(s.p.NumCols()-j)/float64(s.p.NumCols()))
			s.order.promote(j)
		}
	}
	s.rephase(s.hint)
	s.Work += 20 * int64(len(x))
}

func (s *Solver) rephase(x []float64) {
	copy(s.phase, x)
	copy(s.target, x)
	s.longest = 0
}

func (s *Solver) patient() bool { return s.period%2 == 0 }

// decide opens a level with a bound that takes the most active open column towards its
// value. It returns false if there is no such column.
func (s *Solver) decide() bool {
	for len(s.order.columns) > 0 {
		j := s.order.columns[0]
		lower, upper := s.Bounds(j)
		if s.Work += 30; lower == upper {
			s.order.pop()
			continue
		}
		value := s.phase[j]
		if s.patient() {
			value = s.target[j]
		}
		if value = max(lower, min(upper, value)); !(math.Abs(value) < largestBound) {
			s.failed, s.rejected = true, true
			return false
		}
		s.levels = append(s.levels, int32(len(s.trail)))
		if value > lower {
			s.raise(2*j, value, decided, 0)
		} else {
			s.raise(2*j+1, 0-value, decided, 0)
		}
		return true
	}
	return false
}

// release is told of a column that is about to lose a bound.
func (s *Solver) release(j int32) {
	if s.p.Kind[j] == problem.Continuous {
		return
	}
	lower, upper := s.Bounds(j)
	s.phase[j] = max(lower, min(upper, s.phase[j]))
	// An implied column is left to the caller's LP, unless it is nearly binary.
	if s.order.place[j] < 0 && (s.p.Kind[j] == problem.Integer || s.start[2*j]+s.start[2*j+1] == -1) {
		s.order.promote(j)
	}
}

func (s *Solver) bump(j int32) {
	s.Work += 20
	if s.order.activity[j] += s.increment; s.order.place[j] >= 0 {
		s.order.promote(j)
	}
}

// noteConflict is called before the jump back from each conflict.
func (s *Solver) noteConflict(glue int32) {
	const rescale, recentWeight, allWeight = 1e100, 1.0 / 32, 1.0 / 4096
	if s.increment /= decay; s.increment > rescale {
		s.increment /= rescale
		for j := range s.order.activity {
			s.order.activity[j] /= rescale
		}
	}
	s.recentGlue += (float64(glue) - s.recentGlue) * max(recentWeight, 1/float64(s.Conflicts))
	s.allGlue += (float64(glue) - s.allGlue) * max(allWeight, 1/float64(s.Conflicts))
	if sound := int(s.levels[len(s.levels)-1]); s.patient() && sound > s.longest {
		s.longest = sound
		for _, t := range s.trail[:sound] {
			if j := t.slot >> 1; t.slot&1 == 0 {
				s.target[j] = max(s.target[j], t.value)
			} else {
				s.target[j] = min(s.target[j], -t.value)
			}
		}
		s.Work += int64(sound)
	}
}

// Glue returns the mean number of levels in a learnt clause. The fewer, the more it says.
func (s *Solver) Glue() float64 { return s.allGlue }

func (s *Solver) restartIsDue() bool {
	return s.Conflicts > s.restartAt && (s.patient() || s.recentGlue > glueMargin*s.allGlue || s.Conflicts >= s.periodEnd)
}

// restart goes back to level 0, where clauses are forgotten and periods begin.
func (s *Solver) restart() {
	s.backtrack(0)
	if s.crowded() {
		s.forget()
	}
	if s.Conflicts >= s.periodEnd {
		s.period++
		s.periodEnd, s.restarts = s.Conflicts+firstPeriod*(1+s.period/2), 0
		if s.period%4 == 0 {
			s.rephase(s.hint)
		} else if s.patient() {
			s.rephase(s.phase)
		}
		s.Work += int64(len(s.phase))
	}
	const leastRun = 10
	if s.restartAt = s.Conflicts + leastRun; s.patient() {
		s.restarts++
		s.restartAt = min(s.Conflicts+lubyUnit*luby(s.restarts), s.periodEnd)
	}
}

// luby returns term k of 1, 1, 2, 1, 1, 2, 4, …
func luby(k int64) int64 {
	for {
		half := int64(1) << (bits.Len64(uint64(k)) - 1)
		if k == 2*half-1 {
			return half
		}
		k -= half - 1
	}
}
