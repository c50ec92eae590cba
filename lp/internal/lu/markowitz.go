package lu

import (
	"math"

	"github.com/gomory/gomory/lp/internal/buffer"
)

const (
	// searchLimit is how many lines with a stable pivot the search compares.
	searchLimit = 4
	// denseFrom is the density at which the kernel is finished as a dense matrix.
	denseFrom = 0.4
	// pollEvery is the work between two polls of the stop function.
	pollEvery = 1 << 20
)

// kernel is the part of the basis that has no singleton: values by column,
// and the pattern alone by row.
type kernel struct {
	columns, rows           []span
	entries                 []Entry
	pattern                 []int32
	largest                 []float64 // magnitude, by column
	byColumn, byRow         buckets
	multiplier              []float64 // by row; nonzero in the pivot column alone
	seen                    []int32   // by row: the last visit that met it
	visit                   int32
	nonzeros                int
	deferred                []deferral
	dense                   []float64
	denseRows, denseColumns []int32
}

// buckets holds lines in doubly linked lists, one for each count of entries.
type buckets struct {
	first, next []int32
	previous    []int32 // −1−count at the head of a list
}

func (b *buckets) reset(lines, maxCount int) {
	b.first = buffer.Filled(b.first, maxCount+1, -1)
	b.next, b.previous = buffer.Resize(b.next, lines), buffer.Resize(b.previous, lines)
}

func (b *buckets) insert(i, count int32) {
	head := b.first[count]
	b.next[i], b.previous[i], b.first[count] = head, -1-count, i
	if head >= 0 {
		b.previous[head] = i
	}
}

func (b *buckets) remove(i int32) {
	previous, next := b.previous[i], b.next[i]
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.first[-1-previous] = next
	}
	if next >= 0 {
		b.previous[next] = previous
	}
}

func (k *kernel) column(p int32) []Entry { return k.entries[k.columns[p].start:k.columns[p].end] }
func (k *kernel) row(i int32) []int32    { return k.pattern[k.rows[i].start:k.rows[i].end] }

// eliminateKernel is Gaussian elimination with the pivot rule of Markowitz
// (1957) under a stability threshold, organised as by Suhl and Suhl (1990).
func (f *Factors) eliminateKernel(columns [][]Entry, stop func() bool) {
	k := &f.elim.kernel
	f.loadKernel(columns)
	threshold := max(f.Threshold, DefaultThreshold)
	poll := f.Work + pollEvery
	for mayDefer := true; ; {
		m, n := len(k.rows)-len(f.slots), len(k.columns)-len(f.slots)
		dense := min(m, n) >= 12 && float64(k.nonzeros) > denseFrom*float64(m)*float64(n-len(k.deferred))
		row, position := int32(-1), int32(-1)
		if !dense && n > len(k.deferred) {
			row, position = k.choosePivot(int32(max(m, n)), threshold, f.elim.least)
		}
		switch {
		case row >= 0:
			if f.eliminate(row, position); mayDefer {
				f.deferLong(k.row(row))
			}
		case f.resume():
			mayDefer = false
		case dense:
			f.eliminateDense(stop)
			return
		default:
			return
		}
		if f.Work > poll {
			if poll = f.Work + pollEvery; stop() {
				return
			}
		}
	}
}

func (f *Factors) loadKernel(columns [][]Entry) {
	e := &f.elim
	k, m, n := &e.kernel, len(e.rowRank), len(columns)
	k.columns, k.rows, k.largest = buffer.Resize(k.columns, n), buffer.Resize(k.rows, m), buffer.Resize(k.largest, n)
	k.multiplier, k.seen, k.visit = buffer.Filled(k.multiplier, m, 0), buffer.Filled(k.seen, m, 0), 0
	k.byColumn.reset(n, max(m, n)-len(f.slots))
	k.byRow.reset(m, max(m, n)-len(f.slots))
	total := int32(0)
	k.nonzeros, k.deferred = 0, k.deferred[:0]
	for i, count := range e.rowCount {
		if e.rowRank[i] < 0 {
			k.rows[i] = span{total, total, total + 2*count + 2}
			total += 2*count + 2
			k.nonzeros += int(count)
			k.byRow.insert(int32(i), count)
		}
	}
	k.pattern = buffer.Resize(k.pattern, int(total))
	k.entries = buffer.Resize(k.entries, 2*k.nonzeros+2*(n-len(f.slots)))
	total = 0
	for p, column := range columns {
		if e.columnRank[p] >= 0 {
			continue
		}
		end, largest := total, 0.0
		for _, a := range column {
			if e.rowRank[a.Index] < 0 {
				k.entries[end] = a
				end++
				largest = larger(largest, math.Abs(a.Value))
				k.pattern[k.rows[a.Index].end] = int32(p)
				k.rows[a.Index].end++
			}
		}
		k.columns[p], k.largest[p] = span{total, end, 2*end - total + 2}, largest
		k.byColumn.insert(int32(p), end-total)
		total = k.columns[p].limit
	}
	f.Work += int64(4 * k.nonzeros)
}

// larger is max without the care for NaN and signed zeros, which is slow.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// choosePivot returns a stable entry that causes little fill, or -1 if there is none.
func (k *kernel) choosePivot(maxCount int32, threshold, floor float64) (row, position int32) {
	row, position = -1, -1
	best, searched := int64(math.MaxInt64), 0
	for count := int32(1); count <= maxCount; count++ {
		others := int64(count - 1)
		for p := k.byColumn.first[count]; p >= 0; p = k.byColumn.next[p] {
			least := larger(threshold*k.largest[p], floor)
			for _, a := range k.column(p) {
				if merit := others * int64(k.rows[a.Index].len()-1); merit < best && math.Abs(a.Value) >= least {
					best, row, position = merit, a.Index, p
				}
			}
			if searched++; row >= 0 && (searched >= searchLimit || best <= others*others) {
				return row, position
			}
		}
		for i := k.byRow.first[count]; i >= 0; i = k.byRow.next[i] {
			for _, p := range k.row(i) {
				merit := others * int64(k.columns[p].len()-1)
				if merit >= best {
					continue
				}
				if column := k.column(p); math.Abs(column[find(column, i)].Value) >= larger(threshold*k.largest[p], floor) {
					best, row, position = merit, i, p
				}
			}
			if searched++; row >= 0 && (searched >= searchLimit || best <= others*int64(count)) {
				return row, position
			}
		}
	}
	return row, position
}

// eliminate pivots on one entry of the kernel.
func (f *Factors) eliminate(row, position int32) {
	e := &f.elim
	k := &e.kernel
	k.byColumn.remove(position)
	k.byRow.remove(row)
	value := k.takeFromColumn(position, row)
	k.takeFromRow(row, position)
	start := len(f.lByColumn)
	for _, a := range k.column(position) {
		k.multiplier[a.Index] = a.Value / value
		f.lByColumn = append(f.lByColumn, Entry{Value: a.Value / value, Index: a.Index})
		k.takeFromRow(a.Index, position)
	}
	multipliers := f.lByColumn[start:]
	k.nonzeros -= len(multipliers)
	for _, p := range k.row(row) {
		u := k.takeFromColumn(p, row)
		e.kernelU = append(e.kernelU, Entry{Value: u, Index: int32(len(f.slots)), Link: p})
		k.updateColumn(p, u, multipliers)
		k.byColumn.remove(p)
		k.byColumn.insert(p, k.columns[p].len())
		f.Work += int64(20 + 3*int(k.columns[p].len()) + len(multipliers))
	}
	for _, a := range multipliers {
		k.multiplier[a.Index] = 0
		k.byRow.remove(a.Index)
		k.byRow.insert(a.Index, k.rows[a.Index].len())
	}
	f.Work += int64(60 + 20*len(multipliers))
	f.pivot(row, position, value)
}

// updateColumn subtracts u times the multipliers from column p.
func (k *kernel) updateColumn(p int32, u float64, multipliers []Entry) {
	k.visit++
	column, multiplier, seen, visit := k.column(p), k.multiplier, k.seen, k.visit
	largest, kept := 0.0, 0
	for _, a := range column {
		a.Value -= u * multiplier[a.Index]
		seen[a.Index] = visit
		if size := math.Abs(a.Value); size > negligible {
			column[kept] = a
			kept++
			largest = larger(largest, size)
		} else {
			k.takeFromRow(a.Index, p)
		}
	}
	line := &k.columns[p]
	line.end = line.start + int32(kept)
	for _, a := range multipliers {
		if seen[a.Index] != visit {
			k.addEntry(p, a.Index, -u*a.Value)
			largest = larger(largest, math.Abs(u*a.Value))
		}
	}
	k.largest[p] = largest
	k.nonzeros += int(line.len()) - len(column)
}

func (k *kernel) addEntry(p, i int32, value float64) {
	line, row := &k.columns[p], &k.rows[i]
	if line.end == line.limit {
		k.entries = relocate(k.entries, line, line.len()+4)
	}
	if row.end == row.limit {
		k.pattern = relocate(k.pattern, row, row.len()+4)
	}
	k.entries[line.end], k.pattern[row.end] = Entry{Value: value, Index: i}, p
	line.end++
	row.end++
}

func (k *kernel) takeFromColumn(p, row int32) float64 {
	column := k.column(p)
	at := find(column, row)
	value := column[at].Value
	column[at] = column[len(column)-1]
	k.columns[p].end--
	k.nonzeros--
	return value
}

func (k *kernel) takeFromRow(i, position int32) {
	row, at := k.row(i), 0
	for row[at] != position {
		at++
	}
	row[at] = row[len(row)-1]
	k.rows[i].end--
}
