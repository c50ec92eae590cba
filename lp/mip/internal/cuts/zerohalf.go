package cuts

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A parity is a sum of rows modulo 2, with the columns measured from their
// nearest bounds. Half of it, rounded down, is violated if its limit is odd and
// its slack and the distances of its odd columns add up to less than 1.
type parity struct {
	columns, rows bitset
	slack         float64
	odd           bool
	done          bool // used as a pivot
}

func odd(v float64) bool { return int64(v)&1 == 1 }

// ZeroHalf separates {0, ½}-Chvátal–Gomory cuts by Gaussian elimination modulo
// 2 (Koster, Zymolka and Kutschka, "Algorithms to separate {0, ½}-Chvátal–Gomory
// cuts", 2009).
func (s *Separator) ZeroHalf(budget int64) {
	s.allow(budget)
	rows, distances, system := s.parities()
	tried := map[uint64]bool{}
	check := func(e *parity) {
		if !e.violated(distances) {
			return
		}
		key := uint64(0)
		for _, word := range e.rows {
			key = problem.Mix(key, word)
		}
		if !tried[key] {
			tried[key] = true
			s.roundHalf(rows, e.rows)
		}
	}
	for k := range system {
		check(&system[k])
	}
	for column := range distances {
		pivot := choosePivot(system, column)
		if s.Work += 2 * int64(len(system)); s.spent() {
			return
		}
		if pivot == nil {
			continue
		}
		pivot.done = true
		for k := range system {
			if e := &system[k]; e != pivot && e.columns.has(column) && e.slack+pivot.slack < 1 && !s.spent() {
				e.add(pivot)
				s.Work += int64(len(e.columns) + len(e.rows))
				check(e)
			}
		}
	}
}

// choosePivot returns the tightest unused sum that has the column, if any.
func choosePivot(system []parity, column int) (pivot *parity) {
	for k := range system {
		if e := &system[k]; !e.done && e.columns.has(column) && (pivot == nil || e.slack < pivot.slack-problem.Feasibility) {
			pivot = e
		}
	}
	return pivot
}

func (e *parity) add(other *parity) {
	for w := range e.columns {
		e.columns[w] ^= other.columns[w]
	}
	for w := range e.rows {
		e.rows[w] ^= other.rows[w]
	}
	e.slack, e.odd = e.slack+other.slack, e.odd != other.odd
}

func (e *parity) violated(distances []float64) bool {
	if !e.odd {
		return false
	}
	total := e.slack
	for k := range e.columns.each {
		if total += distances[k]; total > 0.95 {
			return false
		}
	}
	return total <= 0.95
}

// nearest returns the bound of v that is nearer to its value.
func (v *variable) nearest() float64 {
	if v.upper-v.value < v.value-v.lower {
		return v.upper
	}
	return v.lower
}

// parities returns the nearly tight rows with whole entries, the distances of
// the integer columns that are off their bounds, furthest first, and the rows
// modulo 2 in those columns.
func (s *Separator) parities() (rows []int32, distances []float64, system []parity) {
	distance := func(j int32) float64 { return math.Abs(s.vars[j].value - s.vars[j].nearest()) }
	var columns []int32
	for j := range s.n {
		if s.vars[j].integer && distance(j) > problem.Feasibility {
			columns = append(columns, j)
		}
	}
	slices.SortFunc(columns, func(a, b int32) int { return problem.Descending(distance(a), distance(b), a, b) })
	columns = columns[:min(len(columns), maxVertices)]
	place := make([]int32, s.n) // counted from 1
	for k, j := range columns {
		place[j], distances = int32(k+1), append(distances, distance(j))
	}
	for i := range int32(len(s.point.Activity)) {
		if s.vars[s.n+i].integer && s.slack(i) < 0.5 && len(rows) < maxVertices {
			if index, _ := s.row(i); slices.ContainsFunc(index, func(j int32) bool { return place[j] > 0 }) {
				rows = append(rows, i)
			}
		}
	}
	columnSets, rowSets := newBitsets(len(rows), len(columns)), newBitsets(len(rows), len(rows))
	for r, i := range rows {
		e := parity{columns: columnSets[r], rows: rowSets[r], slack: max(0, s.slack(i)), odd: odd(s.vars[s.n+i].nearest())}
		e.rows.toggle(r)
		index, value := s.row(i)
		for k, j := range index {
			if odd(value[k]) {
				if e.odd = e.odd != odd(s.vars[j].nearest()); place[j] > 0 {
					e.columns.toggle(int(place[j] - 1))
				}
			}
		}
		s.Work += 3 * int64(len(index))
		system = append(system, e)
	}
	return rows, distances, system
}

// roundHalf emits the rounding of half the sum of the chosen rows.
func (s *Separator) roundHalf(rows []int32, chosen bitset) {
	s.base.Clear()
	for r := range chosen.each {
		s.addRow(rows[r], 0.5*s.signs(rows[r])[0])
	}
	if limit, ok := s.shift(1, false); ok {
		s.emitRounding(limit, 1)
	}
}
