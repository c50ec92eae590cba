package lu

import (
	"math"
	"math/bits"
)

// The loops of this file are most of a simplex iteration, so they are written
// out in three forms. The sparse form follows the bit set. The dense form scans
// every slot, and so saves setting a bit per operation. The flat form runs
// through all entries of a factor without a branch, which wins where lines are
// so short that mispredicting their ends costs more than the wasted work.

// matters reports whether x is more than round-off. It is faster than math.Abs.
func matters(x float64) bool { return x*x > negligible*negligible }

// flatIsFaster estimates, in entries processed, the cost of skipping the zeros
// among lines of a factor that has the given number of entries.
func flatIsFaster(entries, lines int, density float64) bool {
	const perLine = 14
	return float64(entries) < density*float64(entries+perLine*lines)
}

// Ftran replaces v, indexed by row, with B⁻¹v, indexed by position.
func (f *Factors) Ftran(v *Vector) { f.ftran(v, false) }

// FtranEntering is Ftran for the column that the next Update brings in.
func (f *Factors) FtranEntering(v *Vector) { f.ftran(v, true) }

// Btran replaces v, indexed by position, with B⁻ᵀv, indexed by row.
func (f *Factors) Btran(v *Vector) { f.btran(v, false) }

// BtranLeaving sets v to row position of B⁻¹, and prepares an Update of that position.
func (f *Factors) BtranLeaving(v *Vector, position int32) {
	v.Clear()
	v.Set(position, 1)
	f.btran(v, true)
}

func (f *Factors) ftran(v *Vector, keep bool) {
	sparse := v.expectSparse()
	f.load(v, f.slotOfRow, sparse)
	switch {
	case sparse:
		f.forwardLSparse()
	case flatIsFaster(len(f.lByColumn), len(f.lSlots), v.density/2):
		sweepForward(f.work, f.lByColumn)
		f.Work += int64(len(f.lByColumn))
	default:
		f.forwardLDense()
	}
	f.forwardEtas(sparse)
	if keep {
		f.spike = f.collect(f.spike, sparse)
	}
	switch {
	case sparse:
		f.backwardUSparse(v)
	case flatIsFaster(len(f.uByColumn), len(f.slots), v.density):
		f.backwardUFlat(v)
	default:
		f.backwardUDense(v)
	}
	v.recordDensity()
}

func (f *Factors) btran(v *Vector, keep bool) {
	sparse := v.expectSparse()
	first := f.load(v, f.slotOf, sparse)
	if sparse {
		f.forwardUSparse(first)
	} else {
		f.forwardUDense(first)
	}
	if keep {
		f.unitRow = f.collect(f.unitRow, sparse)
	}
	f.backwardEtas(sparse)
	switch {
	case sparse:
		f.backwardLSparse(v)
	case flatIsFaster(len(f.lByRow), len(f.slots), v.density):
		f.backwardLFlat(v)
	default:
		f.backwardLDense(v)
	}
	v.recordDensity()
}

func mark(marks []uint64, k int32) { marks[k>>6] |= 1 << (uint(k) & 63) }

func (f *Factors) liveMarks() []uint64 { return f.marks[:(len(f.slots)+63)>>6] }

// load moves v into the work vector and returns the first slot that it fills.
func (f *Factors) load(v *Vector, slotOf []int32, sparse bool) int {
	work, value, first := f.work, v.Value, int32(len(f.slots))
	for _, i := range v.Index {
		k := slotOf[i]
		work[k] += value[i]
		value[i] = 0
		first = min(first, k)
		if sparse {
			mark(f.marks, k)
		}
	}
	f.Work += int64(len(v.Index))
	v.Index = v.Index[:0]
	return int(first)
}

// collect returns the nonzeros of the work vector, in dst's storage.
func (f *Factors) collect(dst []Entry, sparse bool) []Entry {
	dst, n := dst[:len(f.slots)], 0
	if !sparse {
		for k, x := range f.work[:len(f.slots)] {
			dst[n] = Entry{Value: x, Index: int32(k)}
			if matters(x) {
				n++
			}
		}
		return dst[:n]
	}
	for w, word := range f.liveMarks() {
		for ; word != 0; word &= word - 1 {
			k := w<<6 | bits.TrailingZeros64(word)
			if x := f.work[k]; matters(x) {
				dst[n] = Entry{Value: x, Index: int32(k)}
				n++
			}
		}
	}
	return dst[:n]
}

func (f *Factors) forwardLDense() {
	work, start, entries, count := f.work, f.lStart, f.lByColumn, len(f.lSlots)
	for _, k := range f.lSlots {
		if x := work[k]; matters(x) {
			line := entries[start[k]:start[k+1]]
			AddScaled(work, -x, line)
			count += len(line)
		}
	}
	f.Work += int64(count)
}

func (f *Factors) forwardLSparse() {
	if len(f.lSlots) == 0 {
		return
	}
	work, marks, start, entries, count := f.work, f.marks, f.lStart, f.lByColumn, 0
	last := int(f.lSlots[len(f.lSlots)-1])
	for w := int(f.lSlots[0]) >> 6; w <= last>>6; w++ {
		for word := marks[w]; word != 0; {
			b := bits.TrailingZeros64(word)
			k := w<<6 | b
			if k > last {
				break
			}
			if x := work[k]; matters(x) {
				line := entries[start[k]:start[k+1]]
				AddScaledMarking(work, marks, -x, line)
				count += 2 + len(line)
			}
			word = marks[w] & (^uint64(1) << (uint(b) & 63))
		}
	}
	f.Work += int64(count)
}

func (f *Factors) forwardEtas(sparse bool) {
	work := f.work
	for i := range f.etas {
		t := &f.etas[i]
		x := work[t.from] - Dot(f.etaEntries[t.start:t.end], work)
		work[t.from] = 0
		work[t.to] = x
		if sparse && x != 0 {
			mark(f.marks, t.to)
		}
	}
	f.Work += int64(len(f.etaEntries) + len(f.etas))
}

func (f *Factors) backwardUDense(v *Vector) {
	slots, entries, value := f.slots, f.uByColumn, v.Value
	work, index, n, count := f.work[:len(slots)], v.Index[:len(value)], 0, len(slots)
	for k := len(slots) - 1; k >= 0; k-- {
		s := &slots[k]
		x := work[k]
		work[k] = 0
		if matters(x * s.inverse) {
			value[s.position] = x * s.inverse
			index[n] = s.position
			n++
			AddScaled(work, -x, entries[s.start:s.end])
			count += int(s.end - s.start)
		}
	}
	v.Index = index[:n]
	f.Work += int64(count)
}

func (f *Factors) backwardUSparse(v *Vector) {
	slots, entries, value := f.slots, f.uByColumn, v.Value
	work, marks, index, n, count := f.work, f.liveMarks(), v.Index[:len(value)], 0, 0
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << (uint(b) & 63)
			k := w<<6 | b
			s := &slots[k]
			x := work[k]
			work[k] = 0
			if matters(x * s.inverse) {
				value[s.position] = x * s.inverse
				index[n] = s.position
				n++
				AddScaledMarking(work, marks, -x, entries[s.start:s.end])
				count += 4 + int(s.end-s.start)
			}
		}
	}
	v.Index = index[:n]
	f.Work += int64(count + len(marks))
}

func (f *Factors) forwardUDense(first int) {
	slots, entries := f.slots, f.uByRow
	work, count := f.work[:len(slots)], len(slots)-first
	for k := first; k < len(slots); k++ {
		s := &slots[k]
		x := work[k] * s.inverse
		if matters(x) {
			AddScaled(work, -x, entries[s.row.start:s.row.end])
			count += int(s.row.len())
		} else {
			x = 0
		}
		work[k] = x
	}
	f.Work += int64(count)
}

func (f *Factors) forwardUSparse(first int) {
	slots, entries, work, marks, count := f.slots, f.uByRow, f.work, f.liveMarks(), 0
	for w := first >> 6; w < len(marks); w++ {
		for word := marks[w]; word != 0; {
			b := bits.TrailingZeros64(word)
			k := w<<6 | b
			s := &slots[k]
			x := work[k] * s.inverse
			if matters(x) {
				AddScaledMarking(work, marks, -x, entries[s.row.start:s.row.end])
				count += 4 + int(s.row.len())
			} else {
				x = 0
			}
			work[k] = x
			word = marks[w] & (^uint64(1) << (uint(b) & 63))
		}
	}
	f.Work += int64(count + len(marks))
}

func (f *Factors) backwardEtas(sparse bool) {
	work, count := f.work, len(f.etas)
	for i := len(f.etas) - 1; i >= 0; i-- {
		t := &f.etas[i]
		x := work[t.to]
		if x == 0 {
			continue
		}
		work[t.to] = 0
		work[t.from] = x
		line := f.etaEntries[t.start:t.end]
		count += len(line)
		if sparse {
			mark(f.marks, t.from)
			AddScaledMarking(work, f.marks, -x, line)
		} else {
			AddScaled(work, -x, line)
		}
	}
	f.Work += int64(count)
}

func (f *Factors) backwardLDense(v *Vector) {
	start, entries, value, rows := f.lRowStart, f.lByRow, v.Value, f.rowOfSlot
	work, index, n, count := f.work[:len(f.slots)], v.Index[:len(value)], 0, len(f.slots)
	for k := len(work) - 1; k >= 0; k-- {
		x := work[k]
		work[k] = 0
		if matters(x) {
			value[rows[k]] = x
			index[n] = rows[k]
			n++
			line := entries[start[k]:start[k+1]]
			AddScaled(work, -x, line)
			count += len(line)
		}
	}
	v.Index = index[:n]
	f.Work += int64(count)
}

func (f *Factors) backwardLSparse(v *Vector) {
	start, entries, value, rows := f.lRowStart, f.lByRow, v.Value, f.rowOfSlot
	work, marks, index, n, count := f.work, f.liveMarks(), v.Index[:len(value)], 0, 0
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << (uint(b) & 63)
			k := w<<6 | b
			x := work[k]
			work[k] = 0
			if matters(x) {
				value[rows[k]] = x
				index[n] = rows[k]
				n++
				line := entries[start[k]:start[k+1]]
				AddScaledMarking(work, marks, -x, line)
				count += 4 + len(line)
			}
		}
	}
	v.Index = index[:n]
	f.Work += int64(count + len(marks))
}

func (f *Factors) backwardUFlat(v *Vector) {
	slots, entries := f.slots, f.uByColumn
	work := f.work[:len(slots)]
	sweepBackward(work, entries)
	value := v.Value
	index, n := v.Index[:len(value)], 0
	for p, k := range f.slotOf[:len(value)] {
		n = keep(value, index, n, p, work[k]*slots[k].inverse)
	}
	clear(work)
	v.Index = index[:n]
	f.Work += int64(len(entries) + len(value))
}

func (f *Factors) backwardLFlat(v *Vector) {
	work, entries := f.work[:len(f.slots)], f.lByRow
	sweepBackward(work, entries)
	value := v.Value
	index, n := v.Index[:len(value)], 0
	for i, k := range f.slotOfRow[:len(value)] {
		n = keep(value, index, n, i, work[k])
	}
	clear(work)
	v.Index = index[:n]
	f.Work += int64(len(entries) + len(value))
}

// keep stores x, or 0 if it is round-off, as element i of a result that has n
// nonzeros so far, and returns their new number. It compiles without a branch.
func keep(value []float64, index []int32, n, i int, x float64) int {
	var one uint64
	if matters(x) {
		one = 1
	}
	value[i], index[n] = math.Float64frombits(math.Float64bits(x)&-one), int32(i)
	return n + int(one)
}
