package simplex

import (
	"math/bits"

	"github.com/gomory/gomory/lp/internal/buffer"
	"github.com/gomory/gomory/lp/internal/lu"
)

// rowCopy is the matrix by row. Each row lists its active variables first:
// those that are nonbasic and not fixed, and so could enter the basis. Deep in
// a branch-and-bound tree they are few, and the iterations see no others.
type rowCopy struct {
	entries []lu.Entry // Index is a variable, Link the entry's place in its column
	lines   []rowSpan
	active  []bool // by variable
	valid   bool
	version int64 // counts changes to the matrix
}

type rowSpan struct{ start, activeEnd, end int32 }

func (s *Solver) canEnter(k int) bool { return s.state[k] != Basic && s.lo[k] < s.up[k] }

func (s *Solver) buildRowCopy() {
	r := &s.byRow
	r.lines, r.active = buffer.Filled(r.lines, s.NumRows(), rowSpan{}), buffer.Resize(r.active, len(s.columns))
	r.entries = buffer.Resize(r.entries, s.nonzeros)
	for _, column := range s.columns {
		for _, a := range column {
			r.lines[a.Index].end++
		}
	}
	total := int32(0)
	for i, line := range r.lines {
		r.lines[i] = rowSpan{total, total, total + line.end}
		total += line.end
	}
	// Active entries fill a row from its start, and the others from its end.
	for k, column := range s.columns {
		active := s.canEnter(k)
		r.active[k] = active
		for at := range column {
			a := &column[at]
			if line := &r.lines[a.Index]; active {
				a.Link = line.activeEnd
				line.activeEnd++
			} else {
				line.end--
				a.Link = line.end
			}
			r.entries[a.Link] = lu.Entry{Value: a.Value, Index: int32(k), Link: int32(at)}
		}
	}
	for i := len(r.lines) - 1; i >= 0; i-- {
		r.lines[i].end, total = total, r.lines[i].start
	}
	r.valid = true
	s.work += int64(3 * s.nonzeros)
}

// setActive moves variable k to the proper part of each of its rows.
func (s *Solver) setActive(k int32, active bool) {
	r := &s.byRow
	if !r.valid || r.active[k] == active {
		return
	}
	r.active[k] = active
	column := s.columns[k]
	for at := range column {
		a := &column[at]
		line := &r.lines[a.Index]
		to := line.activeEnd
		if active {
			line.activeEnd++
		} else {
			to--
			line.activeEnd--
		}
		other := r.entries[to]
		r.entries[to], r.entries[a.Link] = r.entries[a.Link], other
		s.columns[other.Index][other.Link].Link = a.Link
		a.Link = to
	}
	s.work += int64(3 * len(column))
}

// price sets pivotRow to the nonzeros of ρᵀA among the active variables.
func (s *Solver) price(rho *lu.Vector) {
	lines, sum := s.byRow.lines, s.sum
	count := 0
	for _, i := range rho.Index {
		count += int(lines[i].activeEnd - lines[i].start)
	}
	s.work += int64(count + 2*len(rho.Index))
	// Setting a bit costs several times as much as scanning a variable.
	if count < len(sum)/5 {
		s.priceSparse(rho)
		return
	}
	s.byRow.accumulate(sum, rho)
	row, n := s.pivotRow[:len(sum)], 0
	for k, alpha := range sum {
		row[n].Value, row[n].Index = alpha, int32(k)
		if alpha*alpha > negligible*negligible {
			n++
		}
	}
	clear(sum)
	s.pivotRow = row[:n]
	s.work += int64(len(sum) / 2)
}

// accumulate adds the active part of ρᵀA to sum.
//
//go:noinline
func (r *rowCopy) accumulate(sum []float64, rho *lu.Vector) {
	for _, i := range rho.Index {
		lu.AddScaled(sum, rho.Value[i], r.entries[r.lines[i].start:r.lines[i].activeEnd])
	}
}

// priceSparse is price for a row so sparse that its nonzeros are worth tracking.
func (s *Solver) priceSparse(rho *lu.Vector) {
	lines, entries, sum, marks := s.byRow.lines, s.byRow.entries, s.sum, s.marks
	for _, i := range rho.Index {
		lu.AddScaledMarking(sum, marks, rho.Value[i], entries[lines[i].start:lines[i].activeEnd])
	}
	row, n := s.pivotRow[:len(sum)], 0
	for w, word := range marks {
		for ; word != 0; word &= word - 1 {
			k := w<<6 | bits.TrailingZeros64(word)
			alpha := sum[k]
			sum[k] = 0
			row[n].Value, row[n].Index = alpha, int32(k)
			if alpha*alpha > negligible*negligible {
				n++
			}
		}
	}
	clear(marks)
	s.pivotRow = row[:n]
	s.work += int64(n + len(marks))
}
