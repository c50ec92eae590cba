package cuts

import (
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A Tableau is the optimal basis of the relaxation that the point solves.
type Tableau interface {
	// BasicVariable returns the variable in position p of the basis.
	BasicVariable(p int) int
	// InverseRow returns the row weights that add up to tableau row p.
	InverseRow(p int) (index []int32, value []float64)
}

// Gomory separates Gomory's mixed-integer cuts: it rounds the tableau rows of
// up to most integer variables, the most fractional first.
func (s *Separator) Gomory(tableau Tableau, most int, budget int64, random *rand.Rand) {
	s.allow(budget)
	var positions []int32
	score := make([]float64, len(s.point.Activity))
	for p := range score {
		v := &s.vars[tableau.BasicVariable(p)]
		if f := v.value - math.Floor(v.value); v.integer && f > minFraction && f < 1-minFraction {
			positions, score[p] = append(positions, int32(p)), f*(1-f)*(1+random.Float64())
		}
	}
	problem.SortByKey(positions, score)
	for _, p := range positions[:min(most, len(positions))] {
		if s.spent() {
			return
		}
		if s.combine(tableau.InverseRow(int(p))) {
			s.roundTableauRow()
		}
	}
}

// combine makes the base a weighted sum of rows. Any weights give a valid base,
// so it leaves out the negligible ones. It fails if they are spread too widely.
func (s *Separator) combine(index []int32, weight []float64) bool {
	s.base.Clear()
	s.Work += 20 * int64(len(index))
	for k, i := range index {
		if w := math.Abs(weight[k]); w > 1e7 {
			return false
		} else if w > 1e-11 {
			s.addRow(i, weight[k])
		}
	}
	count := 0
	for _, k := range s.base.Index {
		if v := &s.vars[k]; math.Abs(s.base.Dense[k]) > problem.Epsilon && v.lower != v.upper {
			count++
		}
	}
	return count <= 3*s.MaxLength
}

// roundTableauRow emits the textbook cut of the base, and the best rounding of
// it with variable bounds.
func (s *Separator) roundTableauRow() {
	if limit, ok := s.shift(1, false); ok {
		s.emitRounding(limit, 1)
	}
	for _, sign := range bothSigns {
		if limit, ok := s.shift(sign, true); ok {
			s.roundBest(limit)
		}
	}
}
