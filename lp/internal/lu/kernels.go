package lu

import (
	"unsafe"

	"github.com/gomory/gomory/lp/internal/simd"
)

// These loops run once per nonzero of every solve, and bounds checks would be
// a third of their instructions. They are the module's only unchecked
// indexing: the caller sees to it that every index lies within the dense vector.

const entrySize = int(unsafe.Sizeof(Entry{}))

func element[T float64 | uint64](dense []T, i int32) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(dense)), uintptr(uint32(i))*8))
}

func entryAt(line []Entry, offset int) *Entry {
	return (*Entry)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(line)), offset))
}

// AddScaled does dense += x·line.
func AddScaled(dense []float64, x float64, line []Entry) {
	for at, end := 0, len(line)*entrySize; at < end; at += entrySize {
		a := entryAt(line, at)
		*element(dense, a.Index) += x * a.Value
	}
}

// AddScaledMarking is AddScaled that also sets the bit of each index in marks.
func AddScaledMarking(dense []float64, marks []uint64, x float64, line []Entry) {
	for _, a := range line {
		*element(dense, a.Index) += x * a.Value
		*element(marks, a.Index>>6) |= 1 << (uint(a.Index) & 63)
	}
}

// Dot returns the product of line and dense.
func Dot(line []Entry, dense []float64) (sum float64) {
	for _, a := range line {
		sum += a.Value * *element(dense, a.Index)
	}
	return sum
}

// sweepForward does work[Index] −= Value·work[Link] for each entry in turn.
//
//go:noinline
func sweepForward(work []float64, entries []Entry) {
	for at, end := 0, len(entries)*entrySize; at < end; at += entrySize {
		a := entryAt(entries, at)
		*element(work, a.Index) -= a.Value * *element(work, a.Link)
	}
}

// sweepBackward is sweepForward from the last entry to the first.
//
//go:noinline
func sweepBackward(work []float64, entries []Entry) {
	for at := (len(entries) - 1) * entrySize; at >= 0; at -= entrySize {
		a := entryAt(entries, at)
		*element(work, a.Index) -= a.Value * *element(work, a.Link)
	}
}

func pairAt(dense []pair, i int32) *pair {
	return (*pair)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(dense)), uintptr(uint32(i))*unsafe.Sizeof(pair{})))
}

// pairsDot is Dot for two vectors.
func pairsDot(line []Entry, work []pair) (sum pair) {
	if !simd.Accelerated || len(line) < 4 {
		return pairsDotGo(line, work)
	}
	pairsDotAVX2(&sum, &work[0], &line[0], len(line))
	return sum
}

func pairsDotGo(line []Entry, work []pair) (sum pair) {
	for _, a := range line {
		x := pairAt(work, a.Index)
		sum.v, sum.w = sum.v+a.Value*x.v, sum.w+a.Value*x.w
	}
	return sum
}

// sweepPairs is sweepForward for two vectors if step is 1, and sweepBackward if it is -1.
func sweepPairs(work []pair, entries []Entry, step int) {
	first := max(0, -step*(len(entries)-1))
	if simd.Accelerated && len(entries) > 0 {
		sweepPairsAVX2(&work[0], &entries[first], len(entries), step*entrySize)
	} else {
		sweepPairsGo(work, entries, first, step)
	}
}

func sweepPairsGo(work []pair, entries []Entry, first, step int) {
	for at := first; uint(at) < uint(len(entries)); at += step {
		a := &entries[at]
		from, to := *pairAt(work, a.Link), pairAt(work, a.Index)
		to.v, to.w = to.v-a.Value*from.v, to.w-a.Value*from.w
	}
}
