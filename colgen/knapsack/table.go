package knapsack

import (
	"math"
	"slices"

	"github.com/gomory/gomory/colgen/knapsack/internal/maxplus"
)

// impossible is the profit of a room that cannot be filled enough. It stays
// negative whatever profits are added to it.
const impossible = -8 * maxProfit

// A table bounds the profit of the items from j on in a given room. A cell is
// 2^shift units of size. Sizes and rooms are both rounded down to cells, so
// whatever fits in truth fits in the table.
//
// Row j is asked only after a larger item has been taken, so it ends at the room
// that item j-1 leaves. The rows of items too large for that share their memory.
//
// When profits are nearly proportional to sizes, as they become when bins can be
// filled well, what a coarse table gains by overfilling drowns all differences
// between selections. A tilted table has no such gain. It holds the profit less
// tilt for each unit of room, used or not, and the lookup adds the true room back.
type table struct {
	shift uint
	tilt  float64
	rows  [][]int64
	cells []int64
}

func (t *table) size() int { return len(t.cells) }

// above and below round a product outward.
func above(rate float64, size int64) int64 {
	return int64(math.Ceil(rate * float64(size) * (1 + 1e-15)))
}

func below(rate float64, size int64) int64 { return int64(rate * float64(size) * (1 - 1e-15)) }

// measure returns the number of cells at a shift.
func measure(items []item, capacity int64, shift uint) float64 {
	cells := 0.0
	for j := 1; j <= len(items); j++ {
		if room := capacity - items[j-1].size; j == len(items) || items[j].size <= room {
			cells += float64(room>>shift + 1)
		}
	}
	return cells
}

// fill builds the finest table of at most budget cells, or of one cell a row.
func (t *table) fill(items []item, capacity, waste int64, budget int) {
	n := len(items)
	for t.shift = 0; capacity>>t.shift > 0 && measure(items, capacity, t.shift) > float64(budget); {
		t.shift++
	}
	size := int(measure(items, capacity, t.shift))
	t.cells = slices.Grow(t.cells[:0], size)[:size]
	t.rows = zeroed(t.rows, n+1)
	free := t.cells
	for j := n; j >= 1; j-- {
		room := capacity - items[j-1].size
		width := int(room>>t.shift) + 1
		if j < n && items[j].size > room {
			t.rows[j] = t.rows[j+1][:width]
			continue
		}
		t.rows[j], free = free[:width], free[width:]
		if j < n {
			t.addItem(t.rows[j], t.rows[j+1], &items[j], room)
			continue
		}
		for c := range t.rows[n] {
			unused := int64(c) << t.shift
			t.rows[n][c] = -below(t.tilt, unused)
			if unused > waste && (t.shift == 0 || t.tilt > 0) {
				t.rows[n][c] = impossible
			}
		}
	}
}

// addItem takes the copies of an item in bundles of 1, 2, 4, ..., of which any
// count is a sum.
func (t *table) addItem(row, next []int64, it *item, room int64) {
	left := it.limit
	if it.size > 0 {
		left = min(left, room/it.size)
	}
	bundle := int64(1)
	switch first := int(it.size >> t.shift); {
	case t.tilt > 0:
		copy(row, next)
	case t.shift == 0 && left > 1 && it.size > 0 && left == room/it.size:
		// The limit does not bind, so one pass can build on its own results.
		copy(row[:first], next)
		for c := first; c < len(row); c += first {
			maxplus.Merge(row[c:min(c+first, len(row))], next[c:], row[c-first:], it.profit)
		}
		return
	default:
		copy(row[:first], next)
		maxplus.Merge(row[first:], next[first:], next, it.profit)
		left, bundle = left-1, 2
	}
	for ; left > 0; bundle *= 2 {
		count := min(bundle, left)
		left -= count
		size, profit := count*it.size, count*it.profit
		if cells := int(size >> t.shift); t.tilt > 0 {
			mergeEither(row, cells, profit-below(t.tilt, size))
		} else {
			maxplus.Merge(row[cells:], row[cells:], row, profit)
		}
	}
}

// mergeEither is for a tilted table, in which less room can be worth more. The
// room that a bundle leaves lies in one of two cells.
func mergeEither(row []int64, cells int, profit int64) {
	high := row[cells:]
	low := row[:len(high)]
	for c := len(high) - 1; c > 0; c-- {
		high[c] = max(high[c], max(low[c], low[c-1])+profit)
	}
	high[0] = max(high[0], low[0]+profit)
}
