package lu

import (
	"math"

	"github.com/gomory/gomory/lp/internal/buffer"
)

// maxUpdates bounds the updates between factorisations, and so their round-off.
const maxUpdates = 400

// elimination is the working storage of Factorize. Until assemble renumbers
// them, its entries are indexed by row and position.
type elimination struct {
	rowRank, columnRank   []int32 // the slot, or -1 while not pivoted
	rowCount, columnCount []int32 // of entries in the part not yet pivoted
	rowStart, rowColumns  []int32 // the pattern by row, without rows of unit columns
	stack                 []int32
	least                 float64 // pivot
	singletons            int32   // the slots found before the kernel
	kernelU               []Entry // Index is the slot of the row, Link the position
	kernel                kernel
}

// Factorize factorises the matrix with m rows and the given columns. It reports
// whether that is square and regular. If not, the factors are unusable, and
// RowPivoted and ColumnPivoted describe a largest regular part. It polls stop
// during long work and gives up if that returns true.
func (f *Factors) Factorize(m int, columns [][]Entry, stop func() bool) bool {
	before := f.Work
	f.reset(m, len(columns))
	f.pivotUnitColumns(columns)
	f.indexRows(columns)
	f.pivotColumnSingletons(columns)
	f.pivotRowSingletons(columns)
	f.elim.singletons = int32(len(f.slots))
	if len(f.slots) < min(m, len(columns)) {
		f.eliminateKernel(columns, stop)
	}
	if len(f.slots) < max(m, len(columns)) {
		return false
	}
	f.assembleL()
	f.assembleU(columns)
	f.Work += int64(20*m + 8*(len(f.uByColumn)+len(f.lByColumn)))
	f.buildWork = f.Work - before
	return true
}

// RowPivoted reports whether the last Factorize found a pivot in row i.
func (f *Factors) RowPivoted(i int) bool { return f.elim.rowRank[i] >= 0 }

// ColumnPivoted reports whether the last Factorize found a pivot at position p.
func (f *Factors) ColumnPivoted(p int) bool { return f.elim.columnRank[p] >= 0 }

func (f *Factors) reset(m, n int) {
	e := &f.elim
	f.capacity = m + maxUpdates
	f.slots = buffer.Resize(f.slots, f.capacity)[:0]
	f.rowOfSlot = buffer.Resize(f.rowOfSlot, f.capacity)
	f.work = buffer.Filled(f.work, f.capacity, 0)
	f.marks = buffer.Filled(f.marks, (f.capacity+63)>>6, 0)
	f.spike, f.unitRow = buffer.Resize(f.spike, f.capacity), buffer.Resize(f.unitRow, f.capacity)
	f.lStart, f.lByColumn, f.lSlots = append(f.lStart[:0], 0), f.lByColumn[:0], f.lSlots[:0]
	f.etas, f.etaEntries, f.retired, f.updateWork = f.etas[:0], f.etaEntries[:0], f.retired[:0], 0
	f.clock++
	f.base = f.clock
	e.rowRank, e.columnRank = buffer.Filled(e.rowRank, m, -1), buffer.Filled(e.columnRank, n, -1)
	e.rowCount, e.columnCount = buffer.Filled(e.rowCount, m, 0), buffer.Filled(e.columnCount, n, 0)
	e.kernelU, e.least = e.kernelU[:0], max(f.LeastPivot, singular)
}

// pivot gives the next slot to an entry. Its column of L is what has been
// appended to lByColumn since the last pivot.
func (f *Factors) pivot(row, position int32, value float64) {
	k := int32(len(f.slots))
	f.elim.rowRank[row], f.elim.columnRank[position] = k, k
	f.rowOfSlot[k] = row
	f.slots = append(f.slots, slot{inverse: 1 / value, position: position})
	if int(f.lStart[k]) < len(f.lByColumn) {
		f.lSlots = append(f.lSlots, k)
	}
	f.lStart = append(f.lStart, int32(len(f.lByColumn)))
}

func (f *Factors) pivotUnitColumns(columns [][]Entry) {
	for p, column := range columns {
		if len(column) == 1 && f.elim.rowRank[column[0].Index] < 0 && math.Abs(column[0].Value) > f.elim.least {
			f.pivot(column[0].Index, int32(p), column[0].Value)
		}
	}
}

// indexRows counts the remaining entries and lists them by row.
func (f *Factors) indexRows(columns [][]Entry) {
	e := &f.elim
	for p, column := range columns {
		if e.columnRank[p] >= 0 {
			continue
		}
		for _, a := range column {
			if e.rowRank[a.Index] < 0 {
				e.rowCount[a.Index]++
				e.columnCount[p]++
			}
		}
	}
	e.rowStart = buffer.Resize(e.rowStart, len(e.rowCount)+1)
	total := int32(0)
	for i, count := range e.rowCount {
		total += count
		e.rowStart[i] = total
	}
	e.rowStart[len(e.rowCount)] = total
	e.rowColumns = buffer.Resize(e.rowColumns, int(total))
	for p, column := range columns {
		if e.columnCount[p] == 0 {
			continue
		}
		for _, a := range column {
			if e.rowRank[a.Index] < 0 {
				e.rowStart[a.Index]--
				e.rowColumns[e.rowStart[a.Index]] = int32(p)
			}
		}
	}
}

// pushSingletons starts the stack with the lines that have one entry left.
func (e *elimination) pushSingletons(counts, ranks []int32) {
	e.stack = e.stack[:0]
	for i, count := range counts {
		if count == 1 && ranks[i] < 0 {
			e.stack = append(e.stack, int32(i))
		}
	}
}

func (f *Factors) pivotColumnSingletons(columns [][]Entry) {
	e := &f.elim
	e.pushSingletons(e.columnCount, e.columnRank)
	for next := 0; next < len(e.stack); next++ {
		p := e.stack[next]
		for _, a := range columns[p] {
			if e.rowRank[a.Index] >= 0 || math.Abs(a.Value) <= f.elim.least {
				continue
			}
			f.pivot(a.Index, p, a.Value)
			for _, q := range e.rowColumns[e.rowStart[a.Index]:e.rowStart[a.Index+1]] {
				if e.columnCount[q]--; e.columnCount[q] == 1 {
					e.stack = append(e.stack, q)
				}
			}
			break
		}
	}
}

// pivotRowSingletons needs no threshold: these pivots change no other entry.
func (f *Factors) pivotRowSingletons(columns [][]Entry) {
	e := &f.elim
	e.pushSingletons(e.rowCount, e.rowRank)
	for next := 0; next < len(e.stack); next++ {
		i := e.stack[next]
		for _, p := range e.rowColumns[e.rowStart[i]:e.rowStart[i+1]] {
			if e.columnRank[p] >= 0 {
				continue
			}
			value := columns[p][find(columns[p], i)].Value
			if math.Abs(value) <= f.elim.least {
				break
			}
			for _, a := range columns[p] {
				if a.Index == i || e.rowRank[a.Index] >= 0 {
					continue
				}
				f.lByColumn = append(f.lByColumn, Entry{Value: a.Value / value, Index: a.Index})
				if e.rowCount[a.Index]--; e.rowCount[a.Index] == 1 {
					e.stack = append(e.stack, a.Index)
				}
			}
			f.pivot(i, p, value)
			break
		}
	}
}

// find returns where line has its entry for index, which must exist.
func find(line []Entry, index int32) int {
	at := 0
	for line[at].Index != index {
		at++
	}
	return at
}

// assembleL renumbers L by slot and makes its copy by row.
func (f *Factors) assembleL() {
	e := &f.elim
	f.slotOfRow = append(f.slotOfRow[:0], e.rowRank...)
	f.slotOf = append(f.slotOf[:0], e.columnRank...)
	start := buffer.Filled(f.lRowStart, f.capacity+1, 0)
	for i := range f.lByColumn {
		a := &f.lByColumn[i]
		a.Index = e.rowRank[a.Index]
		start[a.Index]++
	}
	for k := 1; k < len(start); k++ {
		start[k] += start[k-1]
	}
	f.lByRow = buffer.Resize(f.lByRow, len(f.lByColumn))
	for _, k := range f.lSlots {
		for at := f.lStart[k]; at < f.lStart[k+1]; at++ {
			a := &f.lByColumn[at]
			a.Link = k
			start[a.Index]--
			f.lByRow[start[a.Index]] = Entry{Value: a.Value, Index: k, Link: a.Index}
		}
	}
	f.lRowStart = start
}

// assembleU builds U by column and by row. In the rows pivoted before the
// kernel its entries are those of the basis itself.
func (f *Factors) assembleU(columns [][]Entry) {
	e := &f.elim
	fromKernel, inRow := e.columnCount, e.rowCount
	clear(fromKernel)
	clear(inRow)
	for _, a := range e.kernelU {
		fromKernel[a.Link]++
		inRow[a.Index]++
	}
	size := len(e.kernelU)
	for _, column := range columns {
		size += len(column)
	}
	u, end := buffer.Resize(f.uByColumn, size), int32(0)
	for k := range f.slots {
		s := &f.slots[k]
		s.start = end
		above := min(int32(k), e.singletons)
		for _, a := range columns[s.position] {
			if rank := e.rowRank[a.Index]; rank < above {
				u[end] = Entry{Value: a.Value, Index: rank, Link: int32(k)}
				end++
				inRow[rank]++
			}
		}
		s.end = end
		end += fromKernel[s.position]
	}
	for _, a := range e.kernelU {
		a.Link = e.columnRank[a.Link]
		s := &f.slots[a.Link]
		u[s.end] = a
		s.end++
	}
	f.uByColumn, f.freshEntries = u[:end], int(end)

	const spare = 4 // room for updates, so that most rows never move
	total := int32(0)
	for k := range f.slots {
		f.slots[k].row = span{total, total, total + inRow[k] + spare}
		total += inRow[k] + spare
	}
	f.uByRow = buffer.Resize(f.uByRow, 2*int(total))[:total]
	for k := range f.slots {
		s := &f.slots[k]
		for at := s.start; at < s.end; at++ {
			row := &f.slots[u[at].Index].row
			f.uByRow[row.end] = Entry{Value: u[at].Value, Index: int32(k)}
			row.end++
			u[at].Value *= s.inverse
		}
	}
}
