package heuristic

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// usesFew reports whether x has nine in ten integer columns at their lower bounds.
func (h *Set) usesFew(x []float64) bool {
	used := 0
	for _, j := range h.lp.Integers() {
		if x[j] > h.p.Lower[j] {
			used++
		}
	}
	return 10*used < len(h.lp.Integers())
}

// rankSupport returns the open columns that target uses. Mostly it gives the lowest
// keys to those near one of them, by way of the columns with small reduced costs,
// which are what could take their place. Now and then the keys are just random.
func (h *Set) rankSupport(open []int32, guide Guide, target []float64) []int32 {
	used := slices.DeleteFunc(slices.Clone(open), func(j int32) bool { return target[j] <= h.d.Lower[j] })
	for _, j := range open {
		h.key[j] = -math.Abs(guide.ReducedCosts[j]) * (0.2 + h.random.Float64())
	}
	problem.SortByKey(open, h.key)
	links := slices.Concat(used, open[:min(len(open), 10*len(used))])
	for _, j := range links {
		h.key[j] = h.random.Float64()
	}
	if len(used) > 0 && h.random.Float64() >= 0.3 {
		h.walk(links, h.random.Int32N(int32(len(used))))
	}
	return used
}

// walk goes at random from one of the columns links to another in a common row,
// often returning to links[seed], and lowers a column's key by 1 at each visit.
func (h *Set) walk(links []int32, seed int32) {
	var columns problem.Matrix
	for _, j := range links {
		columns.Append(h.p.Cols.Line(j))
	}
	rows, at := columns.Transpose(int(h.p.NumRows())), seed
	for range 20 * len(links) {
		index, _ := columns.Line(at)
		if len(index) == 0 || h.random.IntN(6) == 0 {
			at = seed
			continue
		}
		others, _ := rows.Line(index[h.random.IntN(len(index))])
		at = others[h.random.IntN(len(others))]
		h.key[links[at]]--
	}
	h.Spend(200 * int64(len(links)))
}

// AwayFrom returns a row that holds for the solutions that use at most half of the
// binary columns that x uses, and false if x uses too few for that to mean much.
func (h *Set) AwayFrom(x []float64) (problem.Row, bool) {
	row := problem.Row{Lower: math.Inf(-1)}
	for _, j := range h.lp.Integers() {
		if h.p.IsBinary(j) && x[j] > 0.5 {
			row.Index, row.Value = append(row.Index, j), append(row.Value, 1)
		}
	}
	row.Upper = float64(len(row.Index) / 2)
	return row, len(row.Index) >= 4
}

// Cross searches among the solutions that keep what x shares with the incumbent.
// The domain must be at level 0.
func (h *Set) Cross(x []float64, guide Guide, budget int64) bool {
	sub := h.restrict(crossover, guide, [][]float64{x, h.incumbent()}, 1)
	if h.d.Backtrack(0); sub == nil {
		return false
	}
	improved, _ := h.Explore(sub, budget)
	return improved
}
