package lu

import "github.com/gomory/gomory/lp/internal/buffer"

// A flat solve spends its time on loads and stores, which take two numbers as
// fast as one. So a second vector adds only about a quarter to its cost.

// A pair is one element of each of two vectors.
type pair struct{ v, w float64 }

// pairedFrom is the density from which a vector gains by joining a flat solve.
const pairedFrom = 0.05

// FtranPair is FtranEntering for v and Ftran for w.
func (f *Factors) FtranPair(v, w *Vector) {
	if !f.pairingPays(v.density, w.density) {
		f.FtranEntering(v)
		f.Ftran(w)
		return
	}
	if len(f.pairs) < f.capacity {
		f.pairs = buffer.Filled(f.pairs, f.capacity, pair{})
	}
	work := f.pairs[:len(f.slots)]
	for _, i := range v.Index {
		work[f.slotOfRow[i]].v = v.Value[i]
	}
	for _, i := range w.Index {
		work[f.slotOfRow[i]].w = w.Value[i]
	}
	f.Work += int64(len(v.Index) + len(w.Index) + 5*(len(f.etaEntries)+len(f.uByColumn))/4 + len(f.etas) + 2*len(v.Value))
	f.forwardLPairs(work, (v.density+w.density)/2)
	for i := range f.etas {
		t := &f.etas[i]
		x, sum := work[t.from], pairsDot(f.etaEntries[t.start:t.end], work)
		work[t.from] = pair{}
		work[t.to] = pair{x.v - sum.v, x.w - sum.w}
	}
	f.spike = collectPairs(f.spike, work)
	sweepPairs(work, f.uByColumn, -1)
	f.unloadPairs(v, w)
	clear(work)
	v.recordDensity()
	w.recordDensity()
}

func (f *Factors) pairingPays(a, b float64) bool {
	return max(a, b) >= sparseBelow && min(a, b) >= pairedFrom && flatIsFaster(len(f.uByColumn), len(f.slots), (a+b)/1.25)
}

func (f *Factors) forwardLPairs(work []pair, density float64) {
	if flatIsFaster(len(f.lByColumn), len(f.lSlots), density) {
		sweepPairs(work, f.lByColumn, 1)
		f.Work += int64(5 * len(f.lByColumn) / 4)
		return
	}
	count := len(f.lSlots)
	for _, k := range f.lSlots {
		if x := work[k]; x.v*x.v+x.w*x.w > negligible*negligible {
			line := f.lByColumn[f.lStart[k]:f.lStart[k+1]]
			sweepPairs(work, line, 1)
			count += 5 * len(line) / 4
		}
	}
	f.Work += int64(count)
}

// collectPairs returns the nonzeros of the first vector, in dst's storage.
func collectPairs(dst []Entry, work []pair) []Entry {
	dst, n := dst[:len(work)], 0
	for k, x := range work {
		dst[n].Value, dst[n].Index = x.v, int32(k)
		if matters(x.v) {
			n++
		}
	}
	return dst[:n]
}

func (f *Factors) unloadPairs(v, w *Vector) {
	work, slots, m := f.pairs, f.slots, len(v.Value)
	vValue, vIndex, vCount := v.Value, v.Index[:m], 0
	wValue, wIndex, wCount := w.Value[:m], w.Index[:m], 0
	for p, k := range f.slotOf[:m] {
		x, inverse := work[k], slots[k].inverse
		vCount = keep(vValue, vIndex, vCount, p, x.v*inverse)
		wCount = keep(wValue, wIndex, wCount, p, x.w*inverse)
	}
	v.Index, w.Index = vIndex[:vCount], wIndex[:wCount]
}
