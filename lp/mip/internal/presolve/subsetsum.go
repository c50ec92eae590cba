package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// maxSpan is the widest range of activities, and maxSummands the most entries, for
	// which a row's sums are listed. A longer row hardly ever misses one.
	maxSpan, maxSummands = 1 << 17, 400
	// maxCopies is the widest range of a column in such a row.
	maxCopies = 32
)

// attainableBounds moves the bounds of each integer row to the nearest activities that
// it can have, which a dynamic program lists. It takes into account the rows that allow
// only one of some binary columns.
func (s *state) attainableBounds() {
	limit := s.budget()
	packs := make([]bool, len(s.rows))
	for i, row := range s.rows {
		packs[i] = s.rowUpper[i] == 1 && !slices.ContainsFunc(row, func(e entry) bool { return e.value != 1 || !s.isBinary(e.index) })
	}
	overlap := problem.NewSum(int32(len(s.rows)))
	for i := range int32(len(s.rows)) {
		if s.stopped() || s.work > limit {
			return
		}
		if s.isKnapsack(i) {
			s.roundToSums(i, s.groupByPacking(i, packs, overlap))
		}
	}
}

// isKnapsack reports whether row i has small whole terms, and no entry of size 1, with
// which it seldom misses a sum.
func (s *state) isKnapsack(i int32) bool {
	row, span := s.rows[i], 0.0
	if len(row) < 2 || len(row) > maxSummands || s.drift[i] > 0 {
		return false
	}
	for _, e := range row {
		width := s.upper[e.index] - s.lower[e.index]
		if s.work++; !s.isInteger(e.index) || e.value != math.Trunc(e.value) || math.Abs(e.value) == 1 || !(width <= maxCopies) ||
			math.Abs(s.lower[e.index]) > largestBound {
			return false
		}
		span += math.Abs(e.value) * width
	}
	return span <= maxSpan
}

// A summand is an entry of a row. Of those in one group, at most one is not zero.
type summand struct {
	entry
	group int32 // a packing row, or negative for an entry on its own
}

// groupByPacking returns the entries of row i, each in the packing row that has most of them.
func (s *state) groupByPacking(i int32, packs []bool, overlap *problem.Sum) []summand {
	overlap.Clear()
	for _, e := range s.rows[i] {
		for _, c := range s.cols[e.index] {
			if packs[c.index] {
				overlap.Add(c.index, 1)
			}
		}
		s.work += 2 * int64(len(s.cols[e.index]))
	}
	summands := make([]summand, len(s.rows[i]))
	for k, e := range s.rows[i] {
		summands[k] = summand{e, -1 - int32(k)}
		most := 1.0
		for _, c := range s.cols[e.index] {
			if overlap.Dense[c.index] > most {
				summands[k].group, most = c.index, overlap.Dense[c.index]
			}
		}
	}
	slices.SortStableFunc(summands, func(a, b summand) int { return cmp.Compare(a.group, b.group) })
	return summands
}

func (s *state) roundToSums(i int32, summands []summand) {
	sums, least := bitset{1}, 0.0 // bit k says that least + k is a sum
	var options []float64
	for k, e := range summands {
		for v := s.lower[e.index]; v <= s.upper[e.index]; v++ {
			options = append(options, v*e.value)
		}
		if k+1 == len(summands) || summands[k+1].group != e.group {
			slices.Sort(options)
			options = slices.Compact(options)
			sums, least = sums.plus(options), least+options[0]
			s.work += int64(len(sums) * len(options))
			options = options[:0]
		}
	}
	last := float64(64*len(sums) - 1)
	low, high := max(0, problem.Ceil(s.rowLower[i]-least)), min(last, problem.Floor(s.rowUpper[i]-least))
	for low <= high && !sums.has(int(low)) {
		low++
	}
	for low <= high && !sums.has(int(high)) {
		high--
	}
	if s.infeasible = low > high; s.infeasible {
		return
	}
	// A missing bound stays so, or the row would lock its columns both ways.
	lower, upper := s.rowLower[i], s.rowUpper[i]
	if problem.Finite(lower) {
		lower = least + low
	}
	if problem.Finite(upper) {
		upper = least + high
	}
	if lower > s.rowLower[i] || upper < s.rowUpper[i] {
		s.setRowBounds(i, lower, upper)
		s.changes++
	}
}

type bitset []uint64

func (b bitset) has(k int) bool { return b[k/64]>>(k%64)&1 == 1 }

// plus returns all sums of a member and an option, less the first and least option.
func (b bitset) plus(options []float64) bitset {
	sums := make(bitset, len(b)+int(options[len(options)-1]-options[0])/64+1)
	for _, option := range options {
		shift := int(option - options[0])
		words, bits := shift/64, shift%64
		for k, word := range b {
			sums[k+words] |= word << bits
			sums[k+words+1] |= word >> (64 - bits)
		}
	}
	return sums
}
