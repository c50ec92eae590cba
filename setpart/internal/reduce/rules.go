package reduce

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// dropDuplicates keeps the cheapest of the columns that have the same rows and terms.
func (r *Reduced) dropDuplicates(ctx context.Context) {
	// An open-addressed table of columns, each plus 1, at most half full.
	width := bits.Len(uint(r.Columns())) + 1
	table := make([]int32, 1<<width)
	for j := range int32(r.Columns()) {
		if sparse.Ended(ctx, j) {
			return
		}
		rows := r.Column(j)
		if r.mayJoinOthers(j) {
			continue
		}
		at := int(r.hash(j) >> (64 - width))
		for table[at] != 0 && !(slices.Equal(r.Column(table[at]-1), rows) && slices.Equal(r.Terms(table[at]-1), r.Terms(j))) {
			at = (at + 1) & (len(table) - 1)
		}
		switch twin := table[at] - 1; {
		case twin < 0:
			table[at] = j + 1
		case r.Cost[j] < r.Cost[twin]:
			r.remove(twin)
			table[at] = j + 1
		default:
			r.remove(j)
		}
	}
}

func (r *Reduced) hash(j int32) uint64 {
	hash := sparse.Hash(r.Column(j))
	for _, term := range r.Terms(j) {
		hash = sparse.Mix(sparse.Mix(hash, uint64(term.Side)), math.Float64bits(term.Value))
	}
	return hash
}

// mayJoinOthers reports whether column j may be worth taking beside a column that
// has all its rows. No other column can then stand in for it.
func (r *Reduced) mayJoinOthers(j int32) bool {
	return len(r.Sides) > 0 && r.wanted(j) && !slices.ContainsFunc(r.Column(j), r.isExclusive)
}

// dropDearColumns removes a column that costs more than having each of its rows
// covered separately by a column that can clash with nothing else and harms no
// side row. Those stand-ins are never removed themselves.
func (r *Reduced) dropDearColumns(context.Context) {
	alone := slices.Repeat([]float64{math.Inf(1)}, r.Rows())
	for j, cost := range r.Cost {
		if rows := r.Column(int32(j)); !r.Harms(int32(j)) && (len(rows) == 1 || !slices.ContainsFunc(rows, r.isExclusive)) {
			for _, i := range rows {
				alone[i] = min(alone[i], cost)
			}
		}
	}
	for j, cost := range r.Cost {
		sum := 0.0
		for _, i := range r.Column(int32(j)) {
			sum += alone[i]
		}
		if cost > sum && !r.Helps(int32(j)) {
			r.remove(int32(j))
		}
	}
}

// dropSubsets removes a column if another costs no more and has all its rows,
// and beyond them only covering rows, and does as well in the side rows. The search
// has a budget.
func (r *Reduced) dropSubsets(ctx context.Context) {
	if !r.Has(sparse.Cover) || r.Nonzeros() > 5_000_000 {
		return
	}
	// A signature has one bit for each row, modulo 64.
	signature := make([]uint64, r.Columns())
	for j := range signature {
		for _, i := range r.Column(int32(j)) {
			signature[j] |= 1 << (i & 63)
		}
	}
	budget := 30_000_000
	for j := range int32(r.Columns()) {
		if budget < 0 || sparse.Ended(ctx, j) {
			return
		}
		if r.mayJoinOthers(j) {
			continue
		}
		shortest := slices.MinFunc(r.Column(j), func(i, k int32) int { return len(r.Row(i)) - len(r.Row(k)) })
		budget -= len(r.Row(shortest))
		for _, k := range r.Row(shortest) {
			if signature[j]&^signature[k] != 0 || r.Cost[k] > r.Cost[j] || k == j || r.dropColumn[k] {
				continue
			}
			if budget -= 10; r.extends(r.Column(k), r.Column(j)) && r.Replaces(k, j) {
				r.remove(j)
				break
			}
		}
	}
}

// extends reports whether long is short with some covering rows more.
func (r *Reduced) extends(long, short []int32) bool {
	for _, i := range long {
		if len(short) > 0 && short[0] == i {
			short = short[1:]
		} else if len(short) > 0 && short[0] < i || r.kind[i].Exclusive() {
			return false
		}
	}
	return len(short) == 0
}

// dropImpliedRows removes a row k that is in every column of another row i.
// Whatever covers i covers k. So if k is a partitioning row, its other columns
// are of no use, and i takes over its kind.
func (r *Reduced) dropImpliedRows(ctx context.Context) {
	var common []int32
	for i := range int32(r.Rows()) {
		if r.dropRow[i] || ctx.Err() != nil {
			continue
		}
		common = r.commonRows(common, i)
		for _, k := range common {
			if k == i || r.dropRow[k] {
				continue
			}
			r.dropRow[k], r.marked = true, true
			if !r.kind[k].Exclusive() {
				continue
			}
			r.kind[i] = sparse.Partition
			for _, j := range r.Row(k) {
				if _, found := slices.BinarySearch(r.Column(j), i); !found {
					r.remove(j)
				}
			}
		}
	}
}

// commonRows returns, in dst, the rows that all remaining columns of row i have.
func (r *Reduced) commonRows(dst []int32, i int32) []int32 {
	dst = dst[:0]
	for _, j := range r.Row(i) {
		rows := r.Column(j)
		switch {
		case r.dropColumn[j]:
		case len(dst) == 0:
			dst = append(dst, rows...)
		case len(dst) == 1:
			return dst
		default:
			dst = slices.DeleteFunc(dst, func(k int32) bool {
				_, found := slices.BinarySearch(rows, k)
				return !found
			})
		}
	}
	return dst
}
