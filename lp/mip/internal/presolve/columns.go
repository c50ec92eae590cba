package presolve

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// reduceColumn applies the reductions that need only column j and its rows.
func (s *state) reduceColumn(j int32) {
	if width := s.upper[j] - s.lower[j]; width <= 1e-11 {
		for _, e := range s.cols[j] {
			s.addDrift(e.index, width*math.Abs(e.value))
		}
		s.fix(j, max(s.lower[j], min(s.upper[j], math.Round(s.lower[j]))))
		return
	}
	if s.pinned(j) {
		return
	}
	s.work += int64(len(s.cols[j]))
	if !s.KeepAll {
		for _, direction := range [2]float64{-1, 1} {
			if s.cost[j]*direction <= 0 && !s.colGone[j] {
				s.pushColumn(j, direction)
			}
		}
	}
	if !s.colGone[j] && len(s.cols[j]) == 1 {
		s.singletonColumn(j)
	}
}

// pushColumn moves column j in a direction that does not raise the objective,
// as far as that is safe whatever the other columns are.
func (s *state) pushColumn(j int32, direction float64) {
	bound := s.lower[j]
	if direction > 0 {
		bound = s.upper[j]
	}
	blocking, last := 0, entry{}
	for _, e := range s.cols[j] {
		if _, blocks := s.locks(e.index, direction*e.value); blocks {
			blocking, last = blocking+1, e
		}
	}
	switch {
	case blocking == 0 && problem.Finite(bound):
		s.fix(j, bound)
	case blocking == 0 && s.cost[j] == 0:
		s.dropUnbounded(j)
	case blocking == 1 && !s.isEquation(last.index) && s.makeEquation(j, last, direction, bound):
	case blocking > 0 && s.isInteger(j) && !s.isBinary(j):
		s.dualBound(j, direction)
	}
}

// dropUnbounded removes a column without cost that can satisfy all its rows by
// going far enough, and those rows with it.
func (s *state) dropUnbounded(j int32) {
	restore := s.settleStep(j)
	for len(s.cols[j]) > 0 {
		s.removeRow(s.cols[j][0].index)
	}
	s.removeColumn(j, restore)
}

// makeEquation handles a column that only the row of e blocks, and that reaches
// this row before its own bound: some optimum has the row tight.
func (s *state) makeEquation(j int32, e entry, direction, bound float64) bool {
	i := e.index
	side := s.rowLower[i]
	if direction*e.value > 0 {
		side = s.rowUpper[i]
	}
	if s.cost[j] == 0 && len(s.cols[j]) == 1 || s.isInteger(j) && !s.wholeWithout(i, j, e.value, side) {
		return false
	}
	reach, upper := s.impliedBounds(i, j, e.value, s.activity(i))
	if direction > 0 {
		reach = upper
	}
	if problem.Finite(bound) && direction*(reach-bound) > problem.Epsilon {
		return false
	}
	s.setRowBounds(i, side, side)
	s.changes++
	return true
}

// dualBound cuts off the values of an integer column that lie beyond the point
// from which all rows that block its move in direction hold anyway.
func (s *state) dualBound(j int32, direction float64) {
	// In terms of y = -direction·x, which we would like to be small.
	enough := math.Inf(-1)
	for _, e := range s.cols[j] {
		i, a := e.index, -direction*e.value
		if blocks, _ := s.locks(i, a); !blocks {
			continue
		}
		least, most := s.activity(i).without(s.termRange(j, e.value))
		if a > 0 {
			enough = max(enough, (s.rowLower[i]-least)/a)
		} else {
			enough = max(enough, (s.rowUpper[i]-most)/a)
		}
		if !(enough < largestBound) {
			return
		}
	}
	enough = max(math.Ceil(enough-1e-12)+0, -largestBound)
	if direction < 0 {
		s.tighten(j, s.lower[j], max(enough, s.lower[j]))
	} else {
		s.tighten(j, min(0-enough, s.upper[j]), s.upper[j])
	}
}

// singletonColumn removes a column that is no more than the slack of its row.
func (s *state) singletonColumn(j int32) {
	i, a := s.cols[j][0].index, s.cols[j][0].value
	least, most := s.termRange(j, a)
	switch {
	case s.isEquation(i) && s.stablePivot(i, a, 1e-4) && (!s.isInteger(j) || s.wholeWithout(i, j, a, s.rowLower[i])) && s.keepsObjective(j, i, a):
		base, terms := s.solveFor(i, j, a)
		s.substituteCost(j, base, terms)
		s.removeColumn(j, step{col: j, base: base, terms: terms})
	case !s.isEquation(i) && !s.KeepAll && s.cost[j] == 0 && !s.isInteger(j):
		s.removeColumn(j, s.settleStep(j))
	default:
		return
	}
	s.setRowBounds(i, s.rowLower[i]-most, s.rowUpper[i]-least)
}

// smallestPivot keeps a row's tolerance from growing into a column's whole step.
const smallestPivot = 1e-3

// stablePivot reports whether a is at least the given share of every entry of row i,
// and not tiny.
func (s *state) stablePivot(i int32, a, share float64) bool {
	s.work += int64(len(s.rows[i]))
	return math.Abs(a) > smallestPivot && !slices.ContainsFunc(s.rows[i], func(e entry) bool { return share*math.Abs(e.value) > math.Abs(a) })
}

// substituteFree eliminates columns whose bounds their rows imply, by means of
// an equation, where that adds hardly any entries.
func (s *state) substituteFree() {
	limit := s.budget()
	for j := range int32(len(s.cols)) {
		if s.stopped() || s.work > limit {
			return
		}
		pivot, found := s.choosePivot(j)
		if found && !s.pinned(j) && s.accurate(j, pivot.index, pivot.value) && s.impliedFree(j) && s.keepsObjective(j, pivot.index, pivot.value) {
			base, terms := s.solveFor(pivot.index, j, pivot.value)
			s.inheritDrift(j, pivot.index, pivot.value)
			s.removeRow(pivot.index)
			s.substitute(j, base, terms)
		}
	}
}

// choosePivot returns the entry of column j in the shortest equation that suits.
func (s *state) choosePivot(j int32) (pivot entry, found bool) {
	height := len(s.cols[j])
	for _, e := range s.cols[j] {
		i, width := e.index, len(s.rows[e.index])
		if !s.isEquation(i) || (width-1)*(height-1) > width+height+2 || found && width >= len(s.rows[pivot.index]) {
			continue
		}
		if (!s.isInteger(j) || s.wholeWithout(i, j, e.value, s.rowLower[i])) && s.stablePivot(i, e.value, 0.01) {
			pivot, found = e, true
		}
	}
	// A binary column is worth more as something to branch on.
	return pivot, found && (!s.isBinary(j) || len(s.rows[pivot.index]) <= 3)
}

func (s *state) impliedFree(j int32) bool {
	below, above := !problem.Finite(s.lower[j]), !problem.Finite(s.upper[j])
	for _, e := range s.cols[j] {
		if below && above {
			break
		}
		if math.Abs(e.value) > smallestPivot {
			lower, upper := s.impliedBounds(e.index, j, e.value, s.activity(e.index))
			below, above = below || lower >= s.lower[j]-problem.Epsilon, above || upper <= s.upper[j]+problem.Epsilon
		}
	}
	return below && above
}

// impliedIntegers marks the continuous columns that an equation makes whole,
// and those that are whole at whichever row or bound stops them.
func (s *state) impliedIntegers() {
	limit := s.budget()
	for j := range int32(len(s.cols)) {
		if s.stopped() || s.work > limit {
			return
		}
		if !s.colGone[j] && !s.isInteger(j) && !s.pinned(j) && s.impliedWhole(j) {
			s.kind[j] = problem.Implied
			s.setBounds(j, problem.Ceil(s.lower[j]), problem.Floor(s.upper[j]))
			s.infeasible = s.infeasible || s.lower[j] > s.upper[j]
			s.changes++
		}
	}
}

func (s *state) impliedWhole(j int32) bool {
	wholeBound := func(b float64) bool { return !problem.Finite(b) || problem.Whole(b) }
	everywhere := !s.KeepAll && wholeBound(s.lower[j]) && wholeBound(s.upper[j])
	for _, e := range s.cols[j] {
		i := e.index
		if s.isEquation(i) && s.wholeWithout(i, j, e.value, s.rowLower[i]) {
			return true
		}
		everywhere = everywhere && wholeBound(s.rowLower[i]/e.value) && wholeBound(s.rowUpper[i]/e.value) &&
			s.wholeWithout(i, j, e.value, 0)
	}
	return everywhere
}
