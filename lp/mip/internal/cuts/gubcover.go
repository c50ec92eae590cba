package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// maxProfit bounds the tables of sequential lifting.
const maxProfit = 400

// GUBCovers separates cover cuts that are lifted one item after another, and
// exactly, given that at most one item of a clique is true (Gu, Nemhauser and
// Savelsbergh, "Lifted cover inequalities for 0-1 integer programs:
// computation", 1998). Without cliques they are ordinary lifted covers.
func (s *Separator) GUBCovers(budget int64, random *rand.Rand) {
	s.eachKnapsack(budget, random, func(capacity float64) {
		s.groupItems()
		if s.chooseCover(capacity) {
			l := lifter{Separator: s, capacity: capacity, lifted: make([]bool, len(s.items))}
			if l.lift() {
				s.emitItems(l.most)
			}
		}
	})
}

// groupItems puts each item in the clique that has the most of the items.
func (s *Separator) groupItems() {
	const looked = 12 // cliques per item
	count := map[int32]int32{}
	for _, it := range s.items {
		within := s.cliques.Containing(it.literal)
		for _, c := range within[:min(len(within), looked)] {
			count[c]++
		}
		s.Work += 20 * int64(min(len(within), looked))
	}
	for k := range s.items {
		within, best := s.cliques.Containing(s.items[k].literal), int32(1)
		for _, c := range within[:min(len(within), looked)] {
			if count[c] > best {
				best, s.items[k].group = count[c], -1-c
			}
		}
	}
}

// A lifter extends the inequality Σ profit·item ≤ most, which holds while the
// items that are not lifted yet stay at their values in the point.
type lifter struct {
	*Separator
	capacity float64 // less the items that are held at 1
	most     int
	lifted   []bool
	counted  []int32   // the lifted items with a profit, by group
	lightest []float64 // by profit: the least weight that gains at least that
	spare    []float64
}

// lift starts from the cover's fractional items. It lifts the other fractional
// items, releases those at 1, and lifts the rest if the cut is then violated.
func (l *lifter) lift() bool {
	var ones, fractional, rest []int32
	l.most = -1
	for k := range int32(len(l.items)) {
		switch it := &l.items[k]; {
		case it.inCover && it.value > 1-problem.Feasibility:
			ones, l.capacity = append(ones, k), l.capacity-it.weight
		case it.inCover:
			l.count(k, 1)
			l.most++
		case it.value > problem.Feasibility:
			fractional = append(fractional, k)
		}
	}
	if l.most < 0 || l.capacity < 0 || len(ones)+len(fractional)+l.most > maxProfit/2 {
		return false
	}
	for _, k := range fractional {
		held := slices.ContainsFunc(ones, func(one int32) bool { return l.items[one].group == l.items[k].group })
		if !held && l.items[k].weight <= l.capacity {
			l.tabulate(l.items[k].group)
			l.liftUp(k)
		}
	}
	for _, k := range ones {
		l.tabulate(math.MaxInt32)
		l.capacity += l.items[k].weight
		gain := max(0, l.best(l.capacity)-l.most)
		l.count(k, gain)
		if l.most += gain; l.most > maxProfit {
			return false
		}
	}
	violation := -float64(l.most)
	for k, it := range l.items {
		if violation += float64(it.profit) * it.value; !l.lifted[k] {
			rest = append(rest, int32(k))
		}
	}
	if violation < minEfficacy {
		return false
	}
	l.liftRest(rest)
	return true
}

// liftRest lifts a group at a time: its items exclude each other, so one table
// serves them all.
func (l *lifter) liftRest(rest []int32) {
	slices.SortFunc(rest, func(a, b int32) int {
		return problem.Descending(float64(l.items[a].group), float64(l.items[b].group), a, b)
	})
	complete := false // whether the table has all the counted items
	for from, to := 0, 0; from < len(rest) && !l.spent(); from = to {
		group := l.items[rest[from]].group
		for to < len(rest) && l.items[rest[to]].group == group {
			to++
		}
		if _, started := l.place(group); started || !complete {
			l.tabulate(group)
		}
		for _, k := range rest[from:to] {
			l.liftUp(k)
		}
		at, _ := l.place(group)
		l.extend(at, group)
		complete = true
	}
}

// liftUp gives item k the largest profit that keeps the inequality valid. The
// table must leave out its group.
func (l *lifter) liftUp(k int32) {
	l.count(k, max(0, l.most-max(0, l.best(l.capacity-l.items[k].weight))))
}

// place returns where a group starts in l.counted, and whether it is there.
func (l *lifter) place(group int32) (int, bool) {
	at := sort.Search(len(l.counted), func(i int) bool { return l.items[l.counted[i]].group >= group })
	return at, at < len(l.counted) && l.items[l.counted[at]].group == group
}

func (l *lifter) count(k int32, profit int) {
	l.items[k].profit, l.lifted[k] = profit, true
	if profit > 0 {
		at, _ := l.place(l.items[k].group)
		l.counted = slices.Insert(l.counted, at, k)
	}
}

// best returns the most profit within a weight, or -1 if that is negative.
func (l *lifter) best(weight float64) int {
	return sort.Search(len(l.lightest), func(p int) bool { return l.lightest[p] > weight }) - 1
}

// tabulate fills the table from all groups but one.
func (l *lifter) tabulate(without int32) {
	l.lightest = append(l.lightest[:0], 0)
	for at := 0; at < len(l.counted); {
		if group := l.items[l.counted[at]].group; group == without {
			at++
		} else {
			at = l.extend(at, group)
		}
	}
}

// extend adds to the table the group that starts at l.counted[at], and returns
// where the next starts. Profits beyond maxProfit count as one more than that.
func (l *lifter) extend(at int, group int32) int {
	l.spare = append(l.spare[:0], l.lightest...)
	old := l.spare
	for ; at < len(l.counted) && l.items[l.counted[at]].group == group; at++ {
		it := &l.items[l.counted[at]]
		top := min(len(old)-1+it.profit, maxProfit+1)
		for len(l.lightest) <= top {
			l.lightest = append(l.lightest, math.Inf(1))
		}
		for p := 1; p <= top; p++ {
			if w := old[max(0, p-it.profit)] + it.weight; w < l.lightest[p] {
				l.lightest[p] = w
			}
		}
		l.Work += int64(top)
	}
	return at
}
