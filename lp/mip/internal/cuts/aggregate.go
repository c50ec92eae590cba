package cuts

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// maxAggregated is the most rows that are added up for one rounding.
const maxAggregated = 7

// Rounding separates mixed-integer rounding cuts from single rows, and from
// sums of rows in which continuous columns cancel.
func (s *Separator) Rounding(budget int64, random *rand.Rand) {
	s.eachRow(budget, random, func(i int32) {
		s.aggregate(i, random, func(sign float64) bool {
			limit, ok := s.shift(sign, true)
			return ok && s.roundBest(limit)
		})
	})
}

// eachRow starts the base with each row of the problem that may yield a cut. It
// begins at a random row, since the budget may not last for all.
func (s *Separator) eachRow(budget int64, random *rand.Rand, visit func(i int32)) {
	s.allow(budget)
	m := s.p.NumRows()
	if m == 0 {
		return
	}
	first := random.Int32N(m)
	for k := range m {
		if s.spent() {
			return
		}
		if i := (first + k) % m; s.promising(i) {
			s.base.Clear()
			s.addRow(i, 1)
			visit(i)
		}
	}
}

// promising reports whether row i is nearly tight, is more than a variable
// bound, and has a fractional column or a continuous one between its bounds.
func (s *Separator) promising(i int32) bool {
	index, value := s.p.Rows.Line(i)
	s.Work += int64(len(index))
	if len(index) == 2 && s.p.IsBinary(index[0]) != s.p.IsBinary(index[1]) && !s.whole[i] {
		return false
	}
	slack := s.slack(i)
	for k, j := range index {
		v := &s.vars[j]
		if v.integer && problem.Fractional(v.value) && slack < 0.5*math.Abs(value[k]) {
			return true
		}
		if inside := min(v.value-v.lower, v.upper-v.value); !v.integer && slack+problem.Feasibility < inside*math.Abs(value[k]) {
			return true
		}
	}
	return false
}

func (s *Separator) slack(i int32) float64 {
	v := &s.vars[s.n+i]
	return min(v.value-v.lower, v.upper-v.value)
}

// signs returns the signs under which row i, as a base, is a tight inequality.
func (s *Separator) signs(i int32) []float64 {
	switch v := &s.vars[s.n+i]; {
	case v.lower == v.upper:
		return bothSigns
	case v.upper-v.value < v.value-v.lower:
		return bothSigns[:1]
	}
	return bothSigns[1:]
}

var bothSigns = []float64{1, -1}

// aggregate offers the base, which is row first, to separate, and adds further
// rows to it until that finds a cut.
func (s *Separator) aggregate(first int32, random *rand.Rand, separate func(sign float64) bool) {
	used := append(make([]int32, 0, maxAggregated), first)
	for signs := s.signs(first); ; signs = bothSigns {
		found := false
		for _, sign := range signs {
			found = separate(sign) || found
		}
		if found || len(used) == maxAggregated || len(s.base.Index) > 2*s.MaxLength {
			return
		}
		i, ok := s.eliminate(0, used, random)
		if !ok {
			return
		}
		used = append(used, i)
	}
}

// distance returns how far column j is from its nearest bound of either kind.
func (s *Separator) distance(j int32) float64 {
	v := &s.vars[j]
	d := min(v.value-v.lower, v.upper-v.value)
	if v.below >= 0 {
		d = min(d, v.value-s.bounds[v.below].at(s.point.X))
	}
	if v.above >= 0 {
		d = min(d, s.bounds[v.above].at(s.point.X)-v.value)
	}
	return d
}

// eliminate adds to the base a tight row that cancels the continuous column
// which is furthest from its bounds. A sign other than 0 admits only columns
// whose entry has that sign.
func (s *Separator) eliminate(sign float64, used []int32, random *rand.Rand) (row int32, ok bool) {
	best, column, weight := 0.0, int32(0), 0.0
	s.Work += int64(len(s.base.Index))
	for _, j := range s.base.Index {
		a := s.base.Dense[j]
		if j >= s.n || s.p.Kind[j] == problem.Integer || math.Abs(a) < 1e-9 || sign*a < 0 {
			continue
		}
		d := s.distance(j)
		score := min(d, 1e20) * math.Abs(a) * (1 + 0.5*random.Float64())
		if d <= problem.Feasibility || score <= best {
			continue
		}
		if i, entry, found := s.partner(j, a, used, random); found {
			best, column, row, weight = score, j, i, -a/entry
		}
	}
	if best == 0 {
		return 0, false
	}
	s.addRow(row, weight)
	s.base.Dense[column] = 0
	return row, true
}

// partner returns a short, tight and unused row that has column j, whose entry
// in the base is a.
func (s *Separator) partner(j int32, a float64, used []int32, random *rand.Rand) (row int32, entry float64, ok bool) {
	index, value := s.p.Cols.Line(j)
	s.Work += int64(len(index))
	best := math.Inf(1)
	for k, i := range index {
		ratio := math.Abs(a / value[k])
		if s.slack(i) > problem.Feasibility || ratio > 1e4 || ratio < 1e-4 || slices.Contains(used, i) {
			continue
		}
		score := float64(s.p.Rows.Len(i)) * (1 + random.Float64())
		if s.p.RowLower[i] != s.p.RowUpper[i] {
			score *= 2
		}
		if score < best {
			best, row, entry, ok = score, i, value[k], true
		}
	}
	return row, entry, ok
}
