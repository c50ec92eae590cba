package branch

import (
	"cmp"
	"slices"
	"sync"

	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/relax"
)

// A side is one of the two answers to a split.
type side int

const (
	without side = iota
	with
)

// A split asks whether an arc is open or, unless tree is None, whether it is the way
// by which that tree leaves its tail.
type split struct {
	tree, arc int32
	// stakes are, by side, how much of the relaxed solution must change, in units of cost.
	stakes [2]float64
	value  float64 // of the relaxation that was split
	// fractional says that the relaxed solution is on neither side.
	fractional bool
	// score is the product of the two rises to expect, and known whether both have been seen.
	score float64
	known bool
}

// apply narrows a domain to one side.
func (s *split) apply(d relax.Domain, to side) {
	switch {
	case s.tree == graph.None && to == without:
		d.Close(s.arc)
	case s.tree == graph.None:
		d.Open[s.arc] = true
	case to == without:
		d.Exclude(s.tree, s.arc)
	default:
		for _, other := range d.Out[d.Tail[s.arc]] {
			if other != s.arc {
				d.Exclude(s.tree, other)
			}
		}
	}
}

// A tally sums the rises of the bound that some splits brought, and their stakes.
type tally struct{ rise, stake, count float64 }

func (t *tally) add(rise, stake float64) {
	t.rise, t.stake, t.count = t.rise+rise, t.stake+stake, t.count+1
}

// pseudocosts learn the rise of the bound for each unit at stake. They are safe for
// concurrent use.
type pseudocosts struct {
	*graph.Problem
	// detour is the typical cost of a unit of flow on a full arc.
	detour float64

	mutex  sync.Mutex
	byArc  [][2]tally  // the arcs' splits, and then those of each tree on each arc
	byKind [2][2]tally // all the arcs' splits, and all the trees'
}

const (
	// leastShare is how far from 0 and 1 a share must be to count as fractional.
	leastShare = 0.03
	// firstYield is the rise for each unit at stake before any has been seen.
	firstYield = 0.1
)

// treeBias scales the expected score of a tree's split. Trees' splits are so many that
// the best of them is mostly an error of the estimate, and an arc's also lets the fixing
// remove much.
const treeBias = 0.02

func newPseudocosts(p *graph.Problem) *pseudocosts {
	c := &pseudocosts{Problem: p, byArc: make([][2]tally, p.Arcs()*(1+len(p.Roots)))}
	costs := p.SpreadCosts(0)
	slices.Sort(costs)
	c.detour = costs[len(costs)/2]
	return c
}

func (c *pseudocosts) tallies(s *split) (own, kind *[2]tally) {
	return &c.byArc[int(s.tree+1)*c.Arcs()+int(s.arc)], &c.byKind[min(s.tree+1, 1)]
}

// learn notes the rise on one side of a split.
func (c *pseudocosts) learn(s *split, of side, rise float64) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	own, kind := c.tallies(s)
	own[of].add(max(0, rise), s.stakes[of])
	kind[of].add(max(0, rise), s.stakes[of])
}

// expect returns the rise to expect on one side. The mean of its kind counts as half
// an observation.
func (c *pseudocosts) expect(s *split, of side) float64 {
	own, kind := c.tallies(s)
	yield := firstYield
	if kind[of].stake > 0 {
		yield = (kind[of].rise/kind[of].stake*kind[of].count + firstYield) / (kind[of].count + 1)
	}
	if own[of].stake > 0 {
		yield = (own[of].rise/own[of].stake*own[of].count + yield/2) / (own[of].count + 0.5)
	}
	return yield * s.stakes[of]
}

// rank returns the splits of a relaxed solution by falling score, and only the fractional
// ones if there are such. There is none if nothing that it uses is in doubt. Each side is a
// smaller domain.
func (c *pseudocosts) rank(state *relax.State, d relax.Domain, value float64) (splits []split) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	// whole is what would be at stake if the share were 1.
	consider := func(tree, a int32, share, whole, bias float64) {
		s := split{tree: tree, arc: a, value: value, fractional: share > leastShare && share < 1-leastShare}
		share = min(max(share, leastShare/3), 1-leastShare/3)
		s.stakes = [2]float64{without: whole * share, with: whole * (1 - share)}
		own, _ := c.tallies(&s)
		s.score, s.known = bias*c.expect(&s, without)*c.expect(&s, with), min(own[without].count, own[with].count) > 0
		splits = append(splits, s)
	}
	used := make([]bool, c.Arcs())
	state.TreeArcs(func(tree, a int32, share, load float64) {
		if !d.Admits(tree, a) {
			return
		}
		if used[a] = true; slices.ContainsFunc(c.Out[c.Tail[a]], func(b int32) bool { return b != a && d.Admits(tree, b) }) {
			consider(tree, a, share, c.detour*load/share, treeBias)
		}
	})
	for a := range int32(c.Arcs()) {
		if used[a] && !d.Open[a] && c.Fixed[a] > 0 {
			consider(graph.None, a, state.Y(a), c.Fixed[a], 1)
		}
	}
	if slices.ContainsFunc(splits, func(s split) bool { return s.fractional }) {
		splits = slices.DeleteFunc(splits, func(s split) bool { return !s.fractional })
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(b.score, a.score) })
	return splits
}
