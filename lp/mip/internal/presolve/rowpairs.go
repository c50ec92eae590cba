package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A hashed line is sorted next to the lines that may be multiples of it.
type hashed struct {
	hash  uint64
	pivot float64 // the entry with the lowest index
	line  int32
}

// groupParallel calls visit with each group of lines that hash alike once they
// are divided by their pivots.
func (s *state) groupParallel(lines [][]entry, visit func([]hashed)) {
	list := make([]hashed, 0, len(lines))
	for i, line := range lines {
		if len(line) == 0 {
			continue
		}
		if s.stopped() {
			return
		}
		h := hashed{line: int32(i), pivot: slices.MinFunc(line, func(a, b entry) int { return int(a.index - b.index) }).value}
		for _, e := range line {
			h.hash += problem.HashEntry(e.index, e.value/h.pivot)
		}
		list = append(list, h)
		s.work += int64(2*len(line) + 10)
	}
	slices.SortFunc(list, func(a, b hashed) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return int(a.line - b.line)
	})
	for from, to := 0, 1; from < len(list) && !s.stopped(); from, to = to, to+1 {
		for to < len(list) && list[to].hash == list[from].hash {
			to++
		}
		if to-from > 1 {
			visit(list[from:to])
		}
	}
}

// isMultiple reports whether line b is ratio times line a. Dense is zero, and
// long enough for their indices.
func isMultiple(a, b []entry, ratio float64, dense []float64) bool {
	scatter(a, dense)
	defer unscatter(a, dense)
	return len(a) == len(b) && !slices.ContainsFunc(b, func(e entry) bool {
		return math.Abs(e.value-ratio*dense[e.index]) > 1e-12*math.Abs(e.value)
	})
}

func scatter(line []entry, dense []float64) {
	for _, e := range line {
		dense[e.index] = e.value
	}
}

func unscatter(line []entry, dense []float64) {
	for _, e := range line {
		dense[e.index] = 0
	}
}

// parallelRows keeps one of each set of rows that are multiples of each other.
func (s *state) parallelRows() {
	s.groupParallel(s.rows, func(group []hashed) {
		kept := slices.MaxFunc(group, func(a, b hashed) int { return cmp.Compare(math.Abs(a.pivot), math.Abs(b.pivot)) })
		for _, other := range group {
			i, ratio := kept.line, other.pivot/kept.pivot
			if other.line == i || math.Abs(ratio) < 1e-6 || !isMultiple(s.rows[i], s.rows[other.line], ratio, s.dense) {
				continue
			}
			lower, upper := s.rowLower[other.line]/ratio, s.rowUpper[other.line]/ratio
			if ratio < 0 {
				lower, upper = upper, lower
			}
			lower, upper = max(lower, s.rowLower[i]), min(upper, s.rowUpper[i])
			if problem.Finite(upper-lower) && upper-lower > 1e5 && !problem.Finite(s.rowUpper[i]-s.rowLower[i]) {
				continue // two big-M rows can be tightened, and their range cannot
			}
			s.drift[i] = max(s.drift[i], s.drift[other.line]/math.Abs(ratio))
			if math.Abs(upper-lower) <= 1e-13*max(1, min(math.Abs(lower), math.Abs(upper))) {
				lower = upper
			}
			s.setRowBounds(i, lower, upper)
			s.removeRow(other.line)
		}
	})
}

// signature has a bit for each index of a line, so that most lines that do not
// contain another are told at once.
func signature(line []entry) (bits uint64) {
	for _, e := range line {
		bits |= bit(e.index)
	}
	return bits
}

func bit(index int32) uint64 { return 1 << (uint32(index) * 0x9e3779b1 >> 26) }

// nestedRows compares each row with those that have all its columns.
func (s *state) nestedRows() {
	limit := s.budget()
	signatures := make([]uint64, len(s.rows))
	for i, row := range s.rows {
		signatures[i] = signature(row)
	}
	var outers []int32
	for i := range int32(len(s.rows)) {
		inner := s.rows[i]
		if s.stopped() || s.work > limit {
			return
		}
		if len(inner) < 2 {
			continue
		}
		rarest := slices.MinFunc(inner, func(a, b entry) int { return len(s.cols[a.index]) - len(s.cols[b.index]) })
		outers = outers[:0]
		for _, e := range s.cols[rarest.index] {
			if e.index != i && signatures[i]&^signatures[e.index] == 0 && len(s.rows[e.index]) >= len(inner) {
				outers = append(outers, e.index)
			}
		}
		s.work += int64(len(inner) + len(s.cols[rarest.index]))
		scatter(inner, s.dense)
		for _, outer := range outers {
			if s.work <= limit {
				s.compareNested(i, outer)
			}
		}
		unscatter(inner, s.dense)
	}
}

// compareNested reduces row outer by means of row inner, which is in s.dense.
func (s *state) compareNested(inner, outer int32) {
	shared, low, high := 0, math.Inf(1), math.Inf(-1)
	for _, e := range s.rows[outer] {
		if a := s.dense[e.index]; a != 0 {
			shared, low, high = shared+1, min(low, e.value/a), max(high, e.value/a)
		}
	}
	s.work += int64(len(s.rows[outer]))
	if shared < len(s.rows[inner]) || low*high <= 0 {
		return
	}
	ratio := low
	if high < 0 {
		ratio = high
	}
	if math.Abs(ratio) > 1e6 || math.Abs(ratio) < 1e-6 {
		return
	}
	if s.isEquation(inner) && (high-low <= 1e-12*math.Abs(ratio) && math.Abs(ratio) < 1e3 || s.isPartition(inner)) {
		s.subtractEquation(inner, outer, ratio)
	} else {
		s.dropDominatedSides(inner, outer, ratio)
	}
}

// isPartition reports whether the equation i picks one of some binary columns.
func (s *state) isPartition(i int32) bool {
	return s.rowLower[i] == 1 && !slices.ContainsFunc(s.rows[i], func(e entry) bool { return e.value != 1 || !s.isBinary(e.index) })
}

// subtractEquation takes ratio times the equation inner off row outer, which
// cancels at least one entry and shrinks the others.
func (s *state) subtractEquation(inner, outer int32, ratio float64) {
	s.drift[outer] += math.Abs(ratio) * s.drift[inner]
	s.shiftRow(outer, -ratio*s.rowLower[inner])
	for k := range s.rows[inner] {
		e := s.rows[inner][k]
		s.addTo(outer, e.index, -ratio*e.value)
	}
	s.changes++
}

// dropDominatedSides drops the bounds of row outer that follow from ratio times
// row inner and the range of what is left over.
func (s *state) dropDominatedSides(inner, outer int32, ratio float64) {
	least, most := ratio*s.rowLower[inner], ratio*s.rowUpper[inner]
	if ratio < 0 {
		least, most = most, least
	}
	for _, e := range s.rows[outer] {
		if rest := cancel(e.value, -ratio*s.dense[e.index]); rest != 0 {
			low, high := s.termRange(e.index, rest)
			least, most = least+low, most+high
		}
	}
	if least >= s.rowLower[outer]-problem.Epsilon && most <= s.rowUpper[outer]+problem.Epsilon {
		s.removeRow(outer)
	}
}
