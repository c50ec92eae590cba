package binpack

import (
	"context"
	"slices"
	"sort"
)

// The reduction is that of Martello and Toth (1990), with a limit on the waste. An
// item of more than half a bin gets the one or two companions that dominate all
// others: whatever else it could share its bin with can trade places with them.
// Companions that leave more unused than a wanted packing does in all need not be
// dominated, and where bins must be nearly full that leaves few.

const (
	// maxRoom is the largest room for which the sums of items are listed. Where any
	// waste is allowed, that seldom fixes a bin and must cost next to nothing.
	maxRoom, maxLooseRoom = 1 << 20, 1 << 12
	// maxSumWords bounds the work on those lists, to about half a second.
	maxSumWords = 1 << 29
	// searchWords is what looking up an item's companions counts for.
	searchWords = 32
)

// A reduction is the state of [grouped.dominantBins].
type reduction struct {
	*grouped
	waste int64
	left  []int64 // by kind
	small []int   // the kinds of at most half a bin that are left, the largest first
	bins  Packing
	sums  []uint64 // a set
	words int      // of sums, written so far
}

// dominantBins returns bins with which a packing of at most so many bins can begin,
// if there is one.
func (s *grouped) dominantBins(ctx context.Context, bins int64) Packing {
	r := reduction{grouped: s, waste: s.waste(bins), left: slices.Clone(s.demands)}
	large := sort.Search(len(s.sizes), func(k int) bool { return 2*s.sizes[k] <= s.capacity })
	for k := large; k < len(s.sizes); k++ {
		r.small = append(r.small, k)
	}
	for before := -1; before < len(r.bins) && r.words <= maxSumWords; {
		before, r.words = len(r.bins), r.words+searchWords*large
		for kind := 0; kind < large && ctx.Err() == nil; kind++ {
			for r.left[kind] > 0 {
				companions, found := r.dominant(s.capacity - s.sizes[kind])
				if !found {
					break
				}
				r.fix(append(Pattern{{kind, 1}}, companions...))
			}
		}
	}
	return r.bins
}

// dominant returns the companions for a room, if some dominate.
func (r *reduction) dominant(room int64) (companions Pattern, found bool) {
	fitting := r.small[sort.Search(len(r.small), func(k int) bool { return r.sizes[r.small[k]] <= room }):]
	if len(fitting) == 0 {
		return nil, true
	}
	largest := r.sizes[fitting[0]]
	if largest == room || 2*r.sizes[fitting[len(fitting)-1]] > room {
		return Pattern{{fitting[0], 1}}, true
	}
	if room > maxRoom || room > maxLooseRoom && r.waste >= room || r.words > maxSumWords {
		return nil, false
	}
	// Two that fill the room dominate all sets that have one of them.
	pair, unique := r.exactPair(fitting, room)
	if !unique {
		return nil, false
	}
	companions = pair
	if pair == nil {
		companions = Pattern{{fitting[0], 1}}
	}
	// A set that is no larger than the first companion is dominated as well.
	return companions, !r.reaches(fitting, pair, max(room-r.waste, r.sizes[companions[0].Item]+1), room)
}

// exactPair returns two items that fill the room or nil, and false if there is a choice.
func (r *reduction) exactPair(fitting []int, room int64) (pair Pattern, unique bool) {
	r.words += len(fitting)
	for i, j := 0, len(fitting)-1; i <= j; {
		a, b := fitting[i], fitting[j]
		switch sum := r.sizes[a] + r.sizes[b]; {
		case sum < room:
			j--
		case sum > room || a == b && r.left[a] < 2:
			i++
		case pair != nil:
			return nil, false
		default:
			pair, i = Pattern{{a, 1}}.add(b, 1), i+1
		}
	}
	return pair, true
}

// reaches reports whether some of the fitting items that are left, of other kinds than
// those excepted, have a total size from least to most. Least is positive.
func (r *reduction) reaches(fitting []int, except Pattern, least, most int64) bool {
	words := int(most>>6) + 1
	r.sums = slices.Grow(r.sums[:0], words)[:words]
	clear(r.sums)
	r.sums[0] = 1
	total := int64(0)
	for _, kind := range slices.Backward(fitting) {
		if except.count(kind) > 0 {
			continue
		}
		// Any number of copies is a sum of bundles of 1, 2, 4, ...
		for left, bundle := min(r.left[kind], most/r.sizes[kind]), int64(1); left > 0; left, bundle = left-bundle, 2*bundle {
			size := min(bundle, left) * r.sizes[kind]
			total = min(total+size, most)
			addToAll(r.sums[:total>>6+1], size)
			r.words += int((total-size)>>6) + 1
		}
		if total >= least && holdsAny(r.sums, least, most) {
			return true
		}
	}
	return false
}

// addToAll extends a set by each of its numbers plus size, as far as it has words.
func addToAll(set []uint64, size int64) {
	high, bits := set[size>>6:], uint(size&63)
	low := set[:len(high)]
	for w := len(high) - 1; w > 0; w-- {
		high[w] |= low[w]<<bits | low[w-1]>>1>>(63-bits)
	}
	high[0] |= low[0] << bits
}

// holdsAny reports whether a set has a number from least to most.
func holdsAny(set []uint64, least, most int64) bool {
	mask := ^uint64(0) << (least & 63)
	for _, word := range set[least>>6 : most>>6] {
		if word&mask != 0 {
			return true
		}
		mask = ^uint64(0)
	}
	return set[most>>6]&mask<<(63-most&63) != 0
}

// fix fills as many bins with a pattern as there are items for. With fewer items left
// it still dominates.
func (r *reduction) fix(pattern Pattern) {
	bins := r.left[pattern[0].Item]
	for _, part := range pattern {
		bins = min(bins, r.left[part.Item]/part.Count)
	}
	for _, part := range pattern {
		r.left[part.Item] -= bins * part.Count
		if k, found := slices.BinarySearch(r.small, part.Item); found && r.left[part.Item] == 0 {
			r.small = slices.Delete(r.small, k, k+1)
		}
	}
	r.bins = append(r.bins, Batch{pattern, bins})
}
