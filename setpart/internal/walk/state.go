package walk

import (
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Prices are whole numbers, which never drift and compare without a branch.
const (
	ticksPerScale = 1 << 20
	mostTicks     = 1 << 44
)

// state is the chosen columns with the tables that price a move.
type state struct {
	a    *sparse.Matrix
	tick float64 // the cost that one unit of a price stands for

	price   []int64 // by column: its cost less its terms at the side rows' duals
	dual    []int64 // by row
	reduced []int64 // by column: price less the duals
	// under and over are the weights: what a row costs while it is bare, and
	// for each column too many. Their resting values are the dual and its
	// negative, except that a covering row's over is always 0.
	under, over []int64
	loss        []int64 // by column: its price less the under of all its rows

	chosen   sparse.Set
	cover    [][]int32 // by row: its chosen columns
	violated sparse.Set
	crowded  int // violated rows that are covered too often
	cost     float64

	// stopgap is by row the cheapest column that can clash with no other row, or
	// none. Of the bare rows, stranded have none, and those of the rest cost repair.
	stopgap  []int32
	stranded int
	repair   float64

	sides []sideRow
	// activities are those of the side rows, and patched what the stopgaps would add.
	activities, patched []float64
	staged, broken      []int32 // scratch

	// Each chosen column has a slot, so that the inner loop reads two small
	// arrays. Slot 0 stands for the columns of a row covered more than once.
	rows  []row
	slots []slot
	slot  []int32 // by column
	spare []int32
	stamp int64
	work  int64
}

type row struct {
	clash int64 // under + over if the row is covered, else 0
	slot  int32
}

type slot struct {
	gain int64 // by how much the penalised cost rises if the column is dropped
	// left is what remains of gain for the column being priced, if stamp is its.
	left, stamp int64
}

func newState(a *sparse.Matrix, duals []float64) state {
	m, n := a.Rows(), a.Columns()
	s := state{
		a: a, tick: scale(a, duals[:m]) / ticksPerScale,
		price: make([]int64, n), reduced: make([]int64, n), loss: make([]int64, n), slot: make([]int32, n),
		dual: make([]int64, m), under: make([]int64, m), over: make([]int64, m),
		cover: make([][]int32, m), stopgap: make([]int32, m), rows: make([]row, m),
		chosen: sparse.NewSet(n), violated: sparse.NewSet(m),
		sides: newSideRows(a, duals), activities: make([]float64, len(a.Sides)), patched: make([]float64, len(a.Sides)),
		slots: []slot{{gain: math.MaxInt64 / 2}},
		work:  int64(2*a.Nonzeros() + 10*n + 20*m),
	}
	room := make([]int32, 3*m)
	for i := range m {
		s.dual[i], s.stopgap[i] = s.ticks(duals[i]), none
		s.cover[i] = room[3*i : 3*i : 3*i+3]
	}
	for j := range int32(n) {
		rows := a.Column(j)
		s.price[j] = s.ticks(a.Cost[j] - a.SideValue(j, duals))
		s.reduced[j] = s.price[j]
		for _, i := range rows {
			s.reduced[j] -= s.dual[i]
		}
		if len(rows) == 1 || !slices.ContainsFunc(rows, a.Exclusive) {
			s.offerStopgap(j)
		}
	}
	for i := range int32(m) {
		s.violated.Add(i)
		s.countBare(i, 1)
	}
	return s
}

// scale returns a typical price of a row, which is positive.
func scale(a *sparse.Matrix, duals []float64) float64 {
	sum := 0.0
	for _, dual := range duals {
		sum += math.Abs(dual)
	}
	if sum == 0 {
		return a.CostScale()
	}
	return sum / float64(len(duals))
}

func (s *state) ticks(cost float64) int64 {
	return int64(min(mostTicks, max(-mostTicks, math.Round(cost/s.tick))))
}

func (s *state) offerStopgap(j int32) {
	for _, i := range s.a.Column(j) {
		if k := s.stopgap[i]; k == none || s.a.Cost[j] < s.a.Cost[k] {
			s.stopgap[i] = j
		}
	}
}

func (s *state) gain(j int32) int64 { return s.slots[s.slot[j]].gain }

func (s *state) countBare(i int32, sign int) {
	if j := s.stopgap[i]; j == none {
		s.stranded += sign
	} else {
		s.repair += float64(sign) * s.a.Cost[j]
		s.a.Shift(s.patched, j, float64(sign))
	}
}

// describe brings rows[i] up to date.
func (s *state) describe(i int32) {
	switch len(s.cover[i]) {
	case 0:
		s.rows[i] = row{}
	case 1:
		s.rows[i] = row{clash: s.under[i] + s.over[i], slot: s.slot[s.cover[i][0]]}
	default:
		s.rows[i] = row{clash: s.under[i] + s.over[i]}
	}
}

// appraise computes the gain of the chosen column j.
func (s *state) appraise(j int32) {
	gain := -s.price[j]
	for _, i := range s.a.Column(j) {
		if len(s.cover[i]) == 1 {
			gain += s.under[i]
		} else {
			gain -= s.over[i]
		}
	}
	s.slots[s.slot[j]].gain = gain
}

func (s *state) add(j int32) {
	if len(s.spare) == 0 {
		s.spare = append(s.spare, int32(len(s.slots)))
		s.slots = append(s.slots, slot{})
	}
	s.slot[j], s.spare = s.spare[len(s.spare)-1], s.spare[:len(s.spare)-1]
	s.chosen.Add(j)
	s.cost += s.a.Cost[j]
	s.a.Shift(s.activities, j, 1)
	for _, i := range s.a.Column(j) {
		s.cover[i] = append(s.cover[i], j)
		s.describe(i)
		switch len(s.cover[i]) {
		case 1:
			s.violated.Remove(i)
			s.countBare(i, -1)
		case 2:
			s.slots[s.slot[s.cover[i][0]]].gain -= s.rows[i].clash
			if s.a.Kind[i].Exclusive() {
				s.violated.Add(i)
				s.crowded++
			}
		}
	}
	s.appraise(j)
	s.work += 30 * int64(len(s.a.Column(j)))
}

func (s *state) drop(j int32) {
	s.spare = append(s.spare, s.slot[j])
	s.chosen.Remove(j)
	s.cost -= s.a.Cost[j]
	s.a.Shift(s.activities, j, -1)
	for _, i := range s.a.Column(j) {
		cover, at := s.cover[i], 0
		for cover[at] != j {
			at++
		}
		cover[at] = cover[len(cover)-1]
		s.cover[i] = cover[:len(cover)-1]
		s.describe(i)
		switch len(s.cover[i]) {
		case 0:
			s.violated.Add(i)
			s.countBare(i, 1)
		case 1:
			s.slots[s.slot[cover[0]]].gain += s.rows[i].clash
			if s.a.Kind[i].Exclusive() {
				s.violated.Remove(i)
				s.crowded--
			}
		}
	}
}

// penalized returns the cost with the weights of the violated rows.
func (s *state) penalized() float64 {
	var sum int64
	for _, i := range s.violated.Items {
		if count := int64(len(s.cover[i])); count == 0 {
			sum += s.under[i]
		} else {
			sum += (count - 1) * s.over[i]
		}
	}
	cost := s.cost + float64(sum)*s.tick
	for r, activity := range s.activities {
		cost += s.sides[r].penalty(activity)
	}
	return cost
}
