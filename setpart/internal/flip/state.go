// Package flip is Umetani's local search over all 0-1 vectors, in which a row
// covered too seldom or too often is charged an adaptive weight.
package flip

import (
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// A State is a 0-1 vector x, the penalty weights, and the tables from which the
// change of the penalised cost z̃ under any one flip is read in O(1). It is a
// [neighborhood.Penalized].
type State struct {
	a        *sparse.Matrix
	negative []int32 // the columns with a negative cost
	all      []int32 // every column, once a move has needed that
	scale    float64 // a typical cost per row

	chosen sparse.Set
	count  []int32 // s_i, the number of chosen columns in row i
	// sole is the exclusive or of a row's chosen columns, and so the column
	// itself where count is 1.
	sole        []int32
	over, under []float64  // w⁺ and w⁻; 0 where that side cannot be violated
	bare        sparse.Set // rows covered too seldom
	crowded     sparse.Set // rows covered too often

	// add[j] is Δp↑ + Δq↑, the change of the penalty on adding a column j that
	// is not chosen. drop[j] is Δp↓ + Δq↓, kept for chosen columns.
	add, drop          []float64
	objective, penalty float64

	// The side rows have a weight for each unit of their excess. sideCost is the
	// cost of that and of their slacks, and is not a part of penalty.
	activities, sideWeights, saved []float64
	sideCost                       float64
	brokenSides                    int

	// refreshAt is the work at which the tables are next recomputed, to stop
	// rounding errors from piling up.
	work, refreshAt int64

	incumbent float64
	found     func(columns []int32)
	shift     []int32 // scratch by row, zero between uses
}

// NewState returns the state x = 0. It calls found with each feasible solution
// evaluated that beats the incumbent; found may keep it.
func NewState(a *sparse.Matrix, found func(columns []int32)) *State {
	m, n := a.Rows(), a.Columns()
	s := &State{
		a: a, scale: a.CostScale(),
		chosen: sparse.NewSet(n), bare: sparse.NewSet(m), crowded: sparse.NewSet(m),
		count: make([]int32, m), sole: make([]int32, m), shift: make([]int32, m),
		over: make([]float64, m), under: make([]float64, m),
		add: make([]float64, n), drop: make([]float64, n),
		activities: make([]float64, len(a.Sides)), sideWeights: slices.Repeat([]float64{firstWeight * a.CostScale()}, len(a.Sides)),
		incumbent: math.Inf(1), found: found,
	}
	for j, price := range s.a.Cost {
		if price < 0 {
			s.negative = append(s.negative, int32(j))
		}
	}
	for i, kind := range a.Kind {
		if kind.Exclusive() {
			s.over[i] = firstWeight * s.scale
		}
		if kind.Needed() {
			s.under[i] = firstWeight * s.scale
			s.bare.Add(int32(i))
		}
	}
	s.refresh()
	s.consider()
	return s
}

// Cost returns z̃(x).
func (s *State) Cost() float64 { return s.objective + s.penalty + s.sideCost }

// Incumbent returns z*, the cost of the best feasible solution known.
func (s *State) Incumbent() float64 { return s.incumbent }

// Columns returns the chosen columns, valid until the next move.
func (s *State) Columns() []int32 { return s.chosen.Items }

// Violations returns the number of violated rows.
func (s *State) Violations() int { return len(s.bare.Items) + len(s.crowded.Items) + s.brokenSides }

// Work returns the effort so far, about one for each nonzero touched.
func (s *State) Work() int64 { return s.work }

// Has reports whether column j is chosen.
func (s *State) Has(j int32) bool { return s.chosen.Has(j) }

// Change returns the change of z̃ if column j is flipped.
func (s *State) Change(j int32) float64 {
	if s.chosen.Has(j) {
		return s.drop[j] - s.a.Cost[j] + s.sideChange(j, -1)
	}
	return s.a.Cost[j] + s.add[j] + s.sideChange(j, 1)
}

// Flip adds column j if it is not chosen, and otherwise drops it.
func (s *State) Flip(j int32) {
	if s.chosen.Has(j) {
		s.remove(j)
	} else {
		s.insert(j)
	}
	if s.retotalSides(); s.Violations() == 0 {
		s.penalty = 0
		if s.Cost() < s.incumbent {
			s.record(nil)
		}
	}
}

// insert is eq. 5. A row's term in add changes only between the counts 0 and 1,
// and its term in drop only between 1 and 2.
func (s *State) insert(j int32) {
	s.objective += s.a.Cost[j]
	s.penalty += s.add[j]
	s.a.Shift(s.activities, j, 1)
	s.chosen.Add(j)
	for _, i := range s.a.Column(j) {
		switch s.count[i] {
		case 0:
			s.spread(i, s.under[i]+s.over[i])
			if s.a.Kind[i].Needed() {
				s.bare.Remove(i)
			}
		case 1:
			s.drop[s.sole[i]] -= s.under[i] + s.over[i]
			if s.a.Kind[i].Exclusive() {
				s.crowded.Add(i)
			}
		}
		s.count[i]++
		s.sole[i] ^= j
	}
	s.drop[j] = s.dropPenalty(j)
}

// remove is eq. 6.
func (s *State) remove(j int32) {
	s.objective -= s.a.Cost[j]
	s.penalty += s.drop[j]
	s.a.Shift(s.activities, j, -1)
	s.chosen.Remove(j)
	for _, i := range s.a.Column(j) {
		s.count[i]--
		s.sole[i] ^= j
		switch s.count[i] {
		case 0:
			s.spread(i, -s.under[i]-s.over[i])
			if s.a.Kind[i].Needed() {
				s.bare.Add(i)
			}
		case 1:
			s.drop[s.sole[i]] += s.under[i] + s.over[i]
			if s.a.Kind[i].Exclusive() {
				s.crowded.Remove(i)
			}
		}
	}
}

// spread adds change to the add entry of every column in row i.
func (s *State) spread(i int32, change float64) {
	row, add := s.a.Row(i), s.add
	for _, j := range row {
		add[j] += change
	}
	s.work += int64(len(row)) + 1
}

func (s *State) dropPenalty(j int32) float64 {
	sum := 0.0
	for _, i := range s.a.Column(j) {
		if s.count[i] == 1 {
			sum += s.under[i]
		} else {
			sum -= s.over[i]
		}
	}
	return sum
}

// refresh computes all tables and totals from the weights, by eq. 4.
func (s *State) refresh() {
	term := slices.Clone(s.over)
	for i, count := range s.count {
		if count == 0 {
			term[i] = -s.under[i]
		}
	}
	for j := range s.add {
		sum := 0.0
		for _, i := range s.a.Column(int32(j)) {
			sum += term[i]
		}
		s.add[j] = sum
	}
	s.retotal()
	s.work += int64(s.a.Nonzeros())
	s.refreshAt = s.work + 200*int64(s.a.Nonzeros())
}

// retotal recomputes what costs only as much as the chosen columns do.
func (s *State) retotal() {
	s.objective, s.penalty = 0, 0
	for _, j := range s.chosen.Items {
		s.objective += s.a.Cost[j]
		s.drop[j] = s.dropPenalty(j)
	}
	for _, i := range s.bare.Items {
		s.penalty += s.under[i]
	}
	for _, i := range s.crowded.Items {
		s.penalty += s.over[i] * float64(s.count[i]-1)
	}
	s.activities = s.a.Activities(s.chosen.Items)
	s.retotalSides()
	s.work += int64(s.a.Rows()) + 1
}

// consider records the neighbour that flips the given distinct columns, if it is
// feasible and a new best. It does not move there.
func (s *State) consider(flips ...int32) {
	violations := s.Violations() - s.brokenSides // record sees to the side rows
	for _, j := range flips {
		step := int32(1)
		if s.chosen.Has(j) {
			step = -1
		}
		for _, i := range s.a.Column(j) {
			before := s.count[i] + s.shift[i]
			s.shift[i] += step
			switch low := min(before, before+step); {
			case low == 0 && s.a.Kind[i].Needed():
				violations -= int(step)
			case low == 1 && s.a.Kind[i].Exclusive():
				violations += int(step)
			}
		}
	}
	for _, j := range flips {
		for _, i := range s.a.Column(j) {
			s.shift[i] = 0
		}
		s.work += 3 * int64(len(s.a.Column(j)))
	}
	if violations == 0 {
		s.record(flips)
	}
}

func (s *State) record(flips []int32) {
	columns := append([]int32{}, s.chosen.Items...)
	s.work += int64(len(columns) * len(s.activities))
	for _, j := range flips {
		if at := slices.Index(columns, j); at >= 0 {
			columns = slices.Delete(columns, at, at+1)
		} else {
			columns = append(columns, j)
		}
	}
	if cost := s.a.Total(columns); cost < s.incumbent {
		s.incumbent = cost
		s.found(columns)
	}
}

// cleared returns the change of penalty below which a neighbour may be
// feasible, with room for rounding.
func (s *State) cleared() float64 { return -s.penalty + 1e-7*(s.penalty+s.scale) }
