package lu

import (
	"math"

	"github.com/gomory/gomory/lp/internal/buffer"
	"github.com/gomory/gomory/lp/internal/simd"
)

// eliminateDense finishes a kernel that has filled in, column by column from
// the sparsest, with partial pivoting. Each column is brought up to date only
// when its turn comes, so that it stays in cache meanwhile.
func (f *Factors) eliminateDense(stop func() bool) {
	e := &f.elim
	k := &e.kernel
	rows := k.denseRows[:0]
	for i, rank := range e.rowRank {
		if rank < 0 {
			rows = append(rows, int32(i))
		}
	}
	columns := k.denseColumns[:0]
	for _, p := range k.byColumn.first {
		for ; p >= 0; p = k.byColumn.next[p] {
			columns = append(columns, p)
		}
	}
	k.denseRows, k.denseColumns = rows, columns
	m, firstSlot, done := len(rows), len(f.slots), 0
	k.dense = buffer.Resize(k.dense, m*m)
	place := k.seen // by row: its index in rows
	for at, i := range rows {
		place[i] = int32(at)
	}
	for _, p := range columns {
		if done == m || m > 200 && stop() {
			return
		}
		x := k.dense[done*m : (done+1)*m]
		clear(x)
		for _, a := range k.column(p) {
			x[place[a.Index]] = a.Value
		}
		for t := range done {
			if u := x[t]; math.Abs(u) > negligible {
				simd.AddScaled(x[t+1:], -u, k.dense[t*m+t+1:(t+1)*m])
				e.kernelU = append(e.kernelU, Entry{Value: u, Index: int32(firstSlot + t), Link: p})
				f.Work += int64(4 + (m-t)/4)
			}
		}
		best := done + largestAt(x[done:])
		if math.Abs(x[best]) <= e.least {
			continue
		}
		for t := 0; t <= done; t++ {
			k.dense[t*m+done], k.dense[t*m+best] = k.dense[t*m+best], k.dense[t*m+done]
		}
		rows[done], rows[best] = rows[best], rows[done]
		place[rows[done]], place[rows[best]] = int32(done), int32(best)
		inverse := 1 / x[done]
		for at := done + 1; at < m; at++ {
			if x[at] *= inverse; math.Abs(x[at]) > negligible {
				f.lByColumn = append(f.lByColumn, Entry{Value: x[at], Index: rows[at]})
			}
		}
		f.pivot(rows[done], p, x[done])
		done++
	}
}

// largestAt returns the index of the element of greatest magnitude.
func largestAt(x []float64) int {
	best, largest := 0, 0.0
	for i, v := range x {
		if math.Abs(v) > largest {
			best, largest = i, math.Abs(v)
		}
	}
	return best
}
