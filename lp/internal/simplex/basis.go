package simplex

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/buffer"
	"github.com/gomory/gomory/lp/internal/lu"
)

// variable returns the inner number of the API's variable k.
func (s *Solver) variable(k int) int32 {
	if k < len(s.ofColumn) {
		return s.ofColumn[k]
	}
	return s.ofRow[k-len(s.ofColumn)]
}

// State returns the state of variable k.
func (s *Solver) State(k int) State { return s.state[s.variable(k)] }

// Basis returns the states of all columns and then all rows, in dst's storage.
func (s *Solver) Basis(dst []State) []State {
	dst = slices.Grow(dst[:0], len(s.state))
	for _, k := range s.ofColumn {
		dst = append(dst, s.state[k])
	}
	for _, k := range s.ofRow {
		dst = append(dst, s.state[k])
	}
	return dst
}

// SetBasis sets the states of all columns and then all rows. The next solve
// repairs a basis that is singular or of the wrong size.
func (s *Solver) SetBasis(states []State) {
	s.warm = true
	s.out.forget()
	for at, state := range states {
		k := s.variable(at)
		if state == s.state[k] {
			continue
		}
		if state == Basic || s.state[k] == Basic {
			s.factored, s.dualsKnown = false, false
		}
		s.state[k] = state
		if state != Basic {
			s.place(k)
		}
	}
	s.collectBasis()
}

// collectBasis brings the list of basic variables in line with the states.
// Those that stay keep their order and their weights.
func (s *Solver) collectBasis() {
	kept := 0
	for p, k := range s.basic {
		s.position[k] = -1
		if s.state[k] == Basic {
			s.basic[kept], s.rows[kept], s.position[k] = k, s.rows[p], int32(kept)
			kept++
		}
	}
	s.basic, s.rows = s.basic[:kept], s.rows[:kept]
	for k, state := range s.state {
		if state == Basic && s.position[k] < 0 {
			s.appendBasic(int32(k))
		}
	}
}

func (s *Solver) appendBasic(k int32) {
	s.state[k], s.position[k], s.move[k] = Basic, int32(len(s.basic)), 0
	s.basic = append(s.basic, k)
	s.rows = append(s.rows, basicValue{x: s.x[k], lo: s.lo[k], up: s.up[k], weight: 1})
	s.setActive(k, false)
}

// place puts nonbasic variable k on the bound that its state names, or on the
// one that it has.
func (s *Solver) place(k int32) {
	lo, up := s.lo[k], s.up[k]
	switch {
	case isFinite(up) && (s.state[k] == AtUpper || !isFinite(lo)):
		s.state[k], s.x[k], s.move[k] = AtUpper, up, -1
	case isFinite(lo):
		s.state[k], s.x[k], s.move[k] = AtLower, lo, 1
	default:
		s.state[k], s.x[k], s.move[k] = AtZero, 0, 0
	}
	if lo >= up {
		s.move[k] = 0
	}
	s.setActive(k, lo < up)
}

// flip moves a boxed nonbasic variable to its other bound.
func (s *Solver) flip(k int32) {
	if s.state[k] == AtLower {
		s.state[k], s.x[k], s.move[k] = AtUpper, s.up[k], -1
	} else {
		s.state[k], s.x[k], s.move[k] = AtLower, s.lo[k], 1
	}
}

// setWorkingBounds changes the bounds that the iterations see. A nonbasic
// variable goes to the bound that keeps it dual feasible.
func (s *Solver) setWorkingBounds(k int32, lo, up float64) {
	wasFixed := s.lo[k] >= s.up[k]
	s.lo[k], s.up[k] = lo, up
	if p := s.position[k]; p >= 0 {
		s.rows[p].lo, s.rows[p].up = lo, up
		return
	}
	if lo < up && s.dualsKnown {
		if wasFixed {
			s.d[k] = s.c[k] - lu.Dot(s.columns[k], s.y)
		}
		if s.d[k] > s.run.dualTol {
			s.state[k] = AtLower
		} else if s.d[k] < -s.run.dualTol {
			s.state[k] = AtUpper
		}
	}
	s.place(k)
}

// restoreBounds makes the working bounds the true ones.
func (s *Solver) restoreBounds() {
	n := len(s.lower)
	lower, upper, lo, up := s.lower, s.upper[:n], s.lo[:n], s.up[:n]
	for k := range lower {
		if lo[k] != lower[k] || up[k] != upper[k] {
			s.setWorkingBounds(int32(k), lower[k], upper[k])
		}
	}
	s.work += int64(n)
}

// restoreCosts makes the working costs the true ones.
func (s *Solver) restoreCosts() {
	if s.costsShifted {
		copy(s.c, s.cost)
		s.costsShifted, s.dualsKnown = false, false
	}
}

// factorize factorises the basis. Where that is singular, activities take the
// places of the dependent columns. It reports false if the run was stopped.
func (s *Solver) factorize() bool {
	for !s.factorizeOnce() {
		if s.run.stopped {
			return false
		}
		s.repairBasis()
	}
	return true
}

// factorizeOnce reports whether the basis is square and regular.
func (s *Solver) factorizeOnce() bool {
	if s.stop == nil {
		s.stop = s.cancelled
	}
	s.basisColumns = buffer.Resize(s.basisColumns, len(s.basic))
	for p, k := range s.basic {
		s.basisColumns[p] = s.columns[k]
	}
	s.factored = s.factors.Factorize(s.NumRows(), s.basisColumns, s.stop)
	return s.factored
}

func (s *Solver) repairBasis() {
	if len(s.basic) == s.NumRows() {
		s.run.repairs++
		s.factors.Threshold = min(0.9, 0.25*float64(s.run.repairs))
	}
	for p, k := range s.basic {
		if !s.factors.ColumnPivoted(p) {
			s.state[k] = AtLower
			if row := s.rows[p]; math.Abs(row.up-row.x) < math.Abs(row.x-row.lo) {
				s.state[k] = AtUpper
			}
			s.place(k)
		}
	}
	s.completeBasis()
}

// completeBasis adds the activities of the rows in which the factors found no pivot.
func (s *Solver) completeBasis() {
	s.collectBasis()
	for i, k := range s.ofRow {
		if !s.factors.RowPivoted(i) && s.state[k] != Basic {
			s.appendBasic(k)
		}
	}
	s.dualsKnown = false
}

// exchange makes variable q basic at position p with the given value, and puts
// the variable that leaves on the bound that side names. The vectors rho and
// column must be those of this pivot, and dualStep is d_q over the pivot.
func (s *Solver) exchange(p, q int32, side State, value, dualStep float64) {
	leaving := s.basic[p]
	if dualStep != 0 {
		for _, i := range s.rho.Index {
			s.y[i] += dualStep * s.rho.Value[i]
		}
	}
	s.d[q], s.d[leaving] = 0, -dualStep
	s.state[q], s.position[q], s.move[q] = Basic, p, 0
	s.setActive(q, false)
	s.state[leaving], s.position[leaving] = side, -1
	s.place(leaving)
	s.basic[p] = q
	row := &s.rows[p]
	row.x, row.lo, row.up = value, s.lo[q], s.up[q]
	s.iterations++
	if s.factors.Full() {
		s.factored = false
		return
	}
	s.factors.Update(p, s.column.Value[p])
	if !s.run.limits.Probe && s.factorsStale() {
		s.factored = false
	}
}

// factorsStale counts a refresh of the solution into the cost of refactorising.
func (s *Solver) factorsStale() bool {
	return s.factors.Stale(int64(s.nonzeros + 6*len(s.columns) + 2000))
}

// solveColumn sets column to B⁻¹ times variable q's column.
func (s *Solver) solveColumn(q int32) {
	s.column.Clear()
	s.column.Add(1, s.columns[q])
	s.factors.FtranEntering(&s.column)
}

// pivotsAgree compares the pivot as computed by row and by column.
func pivotsAgree(byRow, byColumn, tolerance float64) bool {
	return math.Abs(byRow-byColumn) <= tolerance*math.Abs(byColumn) && byColumn != 0
}
