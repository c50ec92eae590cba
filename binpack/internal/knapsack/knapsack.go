// Package knapsack solves the bounded knapsack problems that price bin packing:
// with conflicts, penalties on groups of items, and a limit on the waste.
//
// A table by dynamic programming bounds what the smaller items can still earn,
// and a depth-first search follows it. When the table has a cell for each unit
// of capacity and there are no conflicts or penalties, the search walks straight
// to the optimum. Otherwise the table is a relaxation, with as many units to a
// cell as memory demands, and the search is branch and bound. Profits are
// rounded up to fixed point, so that no rounding error can hide a solution.
package knapsack

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// An Item can be taken up to Limit times.
type Item struct {
	Size, Limit int64
	Profit      float64
	// Conflicts are the other items that cannot be taken with it. If a lists b,
	// b lists a.
	Conflicts []int
	// Groups has, for each group that one copy counts in, how much it counts.
	Groups []Membership
}

// Membership is an item's part in a group.
type Membership struct {
	Group int
	Count int64
}

// A Problem asks for selections that are worth more than Threshold.
type Problem struct {
	Capacity int64
	// Waste is the most capacity that a selection may leave unused. It is worth
	// limiting only if [FitsTable].
	Waste int64
	Items []Item
	// Penalties has what each group costs for every two that are counted in it,
	// of which there are at most eight in a selection.
	Penalties []float64
	Threshold float64
	// Precision is by how much, relative to the largest profit, a selection may
	// beat the best one found and yet be overlooked. The bound allows for it.
	Precision float64
	// Spread is the number of selections that one item may appear in. At 0 only
	// the best is returned.
	Spread int
	// Exact asks for the best selection however long that takes. Otherwise a
	// search that is slow ends as soon as it has any above the threshold.
	Exact bool
}

// A Pick is so many copies of an item.
type Pick struct {
	Item  int
	Count int64
}

// A Solver keeps its memory, and what it has learnt about the size of table that
// pays, between problems. The zero value is ready for use.
type Solver struct {
	items         []item // by falling size
	table, tilted table  // the second is in use if it has a tilt
	search

	capacity, waste int64
	scale           float64 // fixed-point units in a profit of 1
	penalties       []int64
	budget          int // cells
	leads           []lead
}

// item is an Item in fixed point, with its conflicts by position.
type item struct {
	size, limit, profit int64
	index               int
	conflicts           []int
	groups              []Membership
	density             float64 // the greatest profit per size from here on
}

// A lead is an item as the largest of a selection.
type lead struct {
	position int
	bound    int64
}

// The table's sizes, in cells of eight bytes.
const (
	minCells    = 1 << 15
	coarseCells = 1 << 21 // the most for a table that is not exact
	exactCells  = 1 << 24
)

// maxLeadWork bounds the steps spent on each further selection.
const maxLeadWork = 4096

// FitsTable reports whether so many items can have an exact table.
func FitsTable(items int, capacity int64) bool {
	return float64(items)*float64(capacity) <= exactCells
}

// Solve returns selections worth more than the threshold, the best first, and a
// worth that none exceeds. If ctx ends, that bound is +∞.
func (s *Solver) Solve(ctx context.Context, p *Problem) (selections [][]Pick, bound float64) {
	s.load(p)
	need := int64(max(-1, min(math.Floor(p.Threshold*s.scale), 2*maxProfit)))
	upper, ok := s.optimize(ctx, p, need)
	if !ok {
		return nil, math.Inf(1)
	}
	if s.found {
		selections = append(selections, s.selection())
		if p.Spread > 0 {
			selections = s.diversify(selections, need, p.Spread)
		}
	}
	return selections, math.Nextafter(float64(upper)/s.scale, math.Inf(1))
}

// maxProfit bounds the sum of all profits in fixed point.
const maxProfit = 1 << 58

func (s *Solver) load(p *Problem) {
	s.capacity, s.waste, s.items = p.Capacity, p.Waste, s.items[:0]
	total, largest := 0.0, 0.0
	for i, it := range p.Items {
		limit := it.Limit
		if it.Size > 0 {
			limit = min(limit, p.Capacity/it.Size)
		}
		// An item of no profit can only serve to fill the knapsack.
		if limit > 0 && (it.Profit > 0 || p.Waste < p.Capacity) {
			s.items = append(s.items, item{size: it.Size, limit: limit, index: i, groups: it.Groups})
			total, largest = total+math.Abs(it.Profit)*float64(limit), max(largest, it.Profit)
		}
	}
	slices.SortFunc(s.items, func(a, b item) int { return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(a.index, b.index)) })
	// A power of two scales without error.
	_, exponent := math.Frexp(max(total, math.Abs(p.Threshold), 1e-200))
	s.scale = math.Ldexp(maxProfit, -exponent)
	s.slack = int64(p.Precision * largest * s.scale)

	position := slices.Repeat([]int{-1}, len(p.Items))
	density := 0.0
	for j := len(s.items) - 1; j >= 0; j-- {
		it := &s.items[j]
		position[it.index], it.profit = j, int64(math.Ceil(p.Items[it.index].Profit*s.scale))
		if it.profit > 0 {
			density = max(density, float64(it.profit)/float64(it.size)*(1+1e-15))
		}
		it.density = density
		for _, other := range p.Items[it.index].Conflicts {
			if position[other] > j { // the search meets the larger item first
				it.conflicts = append(it.conflicts, position[other])
			}
		}
	}
	s.penalties = s.penalties[:0]
	for _, penalty := range p.Penalties {
		s.penalties = append(s.penalties, int64(min(maxProfit, penalty*s.scale)))
	}
	s.counted = zeroed(s.counted, len(p.Penalties))
	s.blocked = zeroed(s.blocked, len(s.items))
}

func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// optimize finds the best selection above need, and returns a bound on all. It
// refines the table until the search takes no longer than building the table.
func (s *Solver) optimize(ctx context.Context, p *Problem, need int64) (upper int64, ok bool) {
	most := coarseCells
	if FitsTable(len(s.items), s.capacity) {
		most = exactCells
	}
	s.budget = min(most, max(s.budget, minCells))
	if s.waste < s.capacity {
		s.budget = most
	}
	s.begin(ctx, need)
	if need < 0 && s.waste >= s.capacity {
		s.keep(0)
	}
	for {
		s.table.fill(s.items, s.capacity, s.waste, s.budget)
		if s.tilted.tilt = 0; s.table.shift > 0 && need > 0 && s.budget > minCells {
			s.tilted.tilt = float64(need) / float64(s.capacity)
			s.tilted.fill(s.items, s.capacity, s.waste, s.budget)
		}
		finest := s.table.shift == 0 || s.budget >= most
		effort := int64(s.table.size()/2 + minCells)
		s.work, s.patient = effort, finest
		if finest && p.Exact {
			s.work = math.MaxInt64
		}
		upper = s.searchLeads()
		switch {
		case ctx.Err() != nil:
			return 0, false
		case finest && s.work <= 0:
			return upper, true
		case s.work > 0:
			if s.work > effort-effort/16 {
				s.budget /= 2
			}
			return upper, true
		}
		s.budget = min(most, 4*s.budget)
		if s.found && !p.Exact {
			return upper, true
		}
	}
}

// searchLeads tries the leads from the most promising down, until the work runs
// out, and returns a bound on all selections.
func (s *Solver) searchLeads() int64 {
	s.leads = s.leads[:0]
	for j := range s.items {
		s.leads = append(s.leads, lead{j, s.leadBound(j)})
	}
	slices.SortFunc(s.leads, func(a, b lead) int { return cmp.Or(cmp.Compare(b.bound, a.bound), cmp.Compare(a.position, b.position)) })
	for _, l := range s.leads {
		if l.bound <= s.bar {
			break
		}
		if s.tryCounts(l.position, s.capacity, 0, 0); s.exhausted() {
			return max(l.bound, s.bar)
		}
	}
	return s.bar
}

// leadBound bounds the selections whose largest item is j.
func (s *Solver) leadBound(j int) int64 {
	it := &s.items[j]
	if it.limit > manyCopies {
		return min(it.limit*max(0, it.profit)+s.anyRest(j+1, s.capacity-it.size), s.densityBound(j, s.capacity))
	}
	bound := int64(impossible)
	for count := int64(1); count <= it.limit; count++ {
		bound = max(bound, count*it.profit+s.rest(j+1, s.capacity-count*it.size))
	}
	return bound
}

// diversify adds a good selection for each lead, of the items that have not yet
// appeared spread times. Together they come near to a packing of all items,
// which tells a master far more than many variants of the best one.
func (s *Solver) diversify(selections [][]Pick, need int64, spread int) [][]Pick {
	appearances := make([]int, len(s.items))
	count := func() {
		for _, pick := range s.best {
			if appearances[pick.Item]++; appearances[pick.Item] == spread {
				s.blocked[pick.Item]++
			}
		}
	}
	count()
	if len(s.best) == 0 {
		return selections
	}
	first := s.best[0].Item
	for _, l := range s.leads {
		if l.bound <= need+s.slack || s.ended {
			break
		}
		if l.position == first || s.blocked[l.position] > 0 {
			continue
		}
		s.begin(s.ctx, need)
		s.work, s.patient = int64(min(8*len(s.items)+256, maxLeadWork)), false
		if s.tryCounts(l.position, s.capacity, 0, 0); s.found {
			selections = append(selections, s.selection())
			count()
		}
	}
	return selections
}

// selection returns the best one found, by the caller's indices.
func (s *Solver) selection() []Pick {
	picks := make([]Pick, len(s.best))
	for k, pick := range s.best {
		picks[k] = Pick{s.items[pick.Item].index, pick.Count}
	}
	return picks
}
