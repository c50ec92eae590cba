package lu

import "math"

// Each pivot in a row of a column passes over that whole column. A few columns that
// grow long among many short ones would take quadratic time, and be the last pivots
// anyway. So they are deferred: left out of the kernel, and brought up to date at once.

// A column is deferred from longColumn entries on, if it has longRatio times the mean.
const longColumn, longRatio = 64, 12

// A deferral is a column that lacks the updates of the slots from one on.
type deferral struct{ position, slot int32 }

// deferLong defers the long ones of some columns, which have just been updated.
func (f *Factors) deferLong(positions []int32) {
	k := &f.elim.kernel
	for _, p := range positions {
		length := int(k.columns[p].len())
		if length < longColumn || int64(length)*int64(len(k.columns)-len(f.slots)) < longRatio*int64(k.nonzeros) {
			continue
		}
		k.deferred = append(k.deferred, deferral{p, int32(len(f.slots))})
		k.byColumn.remove(p)
		k.nonzeros -= length
		for _, a := range k.column(p) {
			k.takeFromRow(a.Index, p)
			k.byRow.remove(a.Index)
			k.byRow.insert(a.Index, k.rows[a.Index].len())
		}
	}
}

// resume returns the deferred columns to the kernel, and reports whether there were any.
func (f *Factors) resume() bool {
	e := &f.elim
	k := &e.kernel
	if len(k.deferred) == 0 {
		return false
	}
	var rows []int32
	for i, rank := range e.rowRank {
		if rank < 0 {
			rows = append(rows, int32(i))
			k.byRow.remove(int32(i))
		}
	}
	for _, d := range k.deferred {
		work := k.multiplier
		AddScaled(work, 1, k.column(d.position))
		for slot := d.slot; int(slot) < len(f.slots); slot++ {
			u := work[f.rowOfSlot[slot]]
			if work[f.rowOfSlot[slot]] = 0; math.Abs(u) > negligible {
				e.kernelU = append(e.kernelU, Entry{Value: u, Index: slot, Link: d.position})
				AddScaled(work, -u, f.lByColumn[f.lStart[slot]:f.lStart[slot+1]])
				f.Work += int64(4 + f.lStart[slot+1] - f.lStart[slot])
			}
		}
		k.reload(d.position, rows)
		f.Work += int64(len(e.rowRank) - int(d.slot))
	}
	for _, i := range rows {
		k.byRow.insert(i, k.rows[i].len())
	}
	k.deferred = k.deferred[:0]
	return true
}

// reload moves column p from multiplier, where it is in the given rows, into the kernel.
func (k *kernel) reload(p int32, rows []int32) {
	line := &k.columns[p]
	line.end, k.largest[p] = line.start, 0
	for _, i := range rows {
		value := k.multiplier[i]
		if k.multiplier[i] = 0; math.Abs(value) > negligible {
			k.addEntry(p, i, value)
			k.largest[p] = larger(k.largest[p], math.Abs(value))
		}
	}
	k.nonzeros += int(line.len())
	k.byColumn.insert(p, line.len())
}
