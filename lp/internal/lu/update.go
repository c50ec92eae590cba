package lu

import "slices"

// Update replaces the column at position by the one last given to
// FtranEntering, whose result had the value pivot there. BtranLeaving must have
// been called for the position, and the factors must not be Full.
//
// It is the update of Forrest and Tomlin (1972). With z = U⁻ᵀe for the retiring
// slot and u its pivot, the multipliers that clear its row of U are −u·z, and
// the new pivot is u·pivot.
func (f *Factors) Update(position int32, pivot float64) {
	from, to := f.slotOf[position], int32(len(f.slots))
	inverse := f.slots[from].inverse
	f.retire(&f.slots[from])
	f.appendEta(from, to, -1/inverse, inverse)

	start := int32(len(f.uByColumn))
	for _, e := range f.spike {
		if e.Index != from {
			f.uByColumn = append(f.uByColumn, Entry{Value: e.Value * (inverse / pivot), Index: e.Index, Link: to})
			f.appendToRow(&f.slots[e.Index].row, Entry{Value: e.Value, Index: to})
		}
	}
	f.slots = append(f.slots, slot{inverse: inverse / pivot, start: start, end: int32(len(f.uByColumn)), position: position})
	f.slotOf[position] = to
	f.Work += int64(3 * len(f.spike))
	f.updateWork += int64(2*len(f.etaEntries) + len(f.uByColumn) - f.freshEntries + 8*len(f.etas))
}

// retire silences a slot, and keeps its column for revive.
func (f *Factors) retire(s *slot) {
	s.inverse = 0
	for at := s.start; at < s.end; at++ {
		f.retired = append(f.retired, f.uByColumn[at].Value)
		f.uByColumn[at].Value = 0
	}
}

// revive undoes the last retire.
func (f *Factors) revive(s *slot, inverse float64) {
	s.inverse = inverse
	kept := len(f.retired) - int(s.end-s.start)
	for at, value := range f.retired[kept:] {
		f.uByColumn[int(s.start)+at].Value = value
	}
	f.retired = f.retired[:kept]
}

// AppendRow borders the basis with one more row, whose entries by position are
// in v, and a last position that holds pivot in that row alone. It clears v.
// The factors must not be Full.
func (f *Factors) AppendRow(v *Vector, pivot float64) {
	f.forwardUSparse(f.load(v, f.slotOf, true))
	f.unitRow = f.collect(f.unitRow, true)
	clear(f.work)
	clear(f.marks)

	k, m := int32(len(f.slots)), int32(len(f.slotOf))
	f.appendEta(k, k, 1, 0)
	end := int32(len(f.uByColumn))
	f.slots = append(f.slots, slot{inverse: 1 / pivot, start: end, end: end, position: m})
	f.slotOf = append(f.slotOf, k)
	f.slotOfRow = append(f.slotOfRow, k)
	f.rowOfSlot[k] = m
}

// appendEta records factor times unitRow as a row operation.
func (f *Factors) appendEta(from, to int32, factor, inverse float64) {
	start := int32(len(f.etaEntries))
	for _, e := range f.unitRow {
		if e.Index != from {
			f.etaEntries = append(f.etaEntries, Entry{Value: factor * e.Value, Index: e.Index})
		}
	}
	f.clock++
	f.etas = append(f.etas, eta{from: from, to: to, start: start, end: int32(len(f.etaEntries)), inverse: inverse, stamp: f.clock})
}

func (f *Factors) appendToRow(row *span, e Entry) {
	if row.end == row.limit {
		f.uByRow = relocate(f.uByRow, row, row.len()+4)
	}
	f.uByRow[row.end] = e
	row.end++
}

// relocate moves a line to the end of its pool, with room for extra more elements.
func relocate[T Entry | int32](pool []T, line *span, extra int32) []T {
	start, size := int32(len(pool)), line.len()
	if cap(pool) < int(start+size+extra) {
		pool = append(make([]T, 0, 2*int(start+size+extra)), pool...)
	}
	pool = pool[:start+size+extra]
	copy(pool[start:], pool[line.start:line.end])
	*line = span{start, start + size, start + size + extra}
	return pool
}

// Stamp identifies the present state.
func (f *Factors) Stamp() Stamp {
	if len(f.etas) == 0 {
		return f.base
	}
	return f.etas[len(f.etas)-1].stamp
}

// Rollback undoes the updates made since stamp was taken. It reports false,
// and changes nothing, if that state cannot be reached by undoing updates.
func (f *Factors) Rollback(stamp Stamp) bool {
	keep := len(f.etas)
	for keep > 0 && f.etas[keep-1].stamp != stamp {
		if t := f.etas[keep-1]; t.from == t.to {
			return false
		}
		keep--
	}
	if keep == 0 && stamp != f.base {
		return false
	}
	for _, t := range slices.Backward(f.etas[keep:]) {
		s := f.slots[t.to]
		for _, e := range f.uByColumn[s.start:s.end] {
			f.slots[e.Index].row.end--
		}
		f.revive(&f.slots[t.from], t.inverse)
		f.slotOf[s.position] = t.from
		f.updateWork -= int64(2*len(f.etaEntries) + len(f.uByColumn) - f.freshEntries + 8*int(t.to-f.etas[0].to+1))
		f.slots, f.uByColumn, f.etaEntries = f.slots[:t.to], f.uByColumn[:s.start], f.etaEntries[:t.start]
	}
	f.etas = f.etas[:keep]
	return true
}
