package cuts

import (
	"math/bits"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/clique"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// maxVertices bounds the graphs and matrices that are stored as bits.
const maxVertices = 2048

type bitset []uint64

func (b bitset) has(k int) bool { return b[k>>6]>>(k&63)&1 == 1 }

func (b bitset) add(k int) { b[k>>6] |= 1 << (k & 63) }

func (b bitset) toggle(k int) { b[k>>6] ^= 1 << (k & 63) }

// each yields the members in rising order.
func (b bitset) each(yield func(int) bool) {
	for w, word := range b {
		for ; word != 0; word &= word - 1 {
			if !yield(w<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

func newBitsets(count, size int) []bitset {
	words := (size + 63) / 64
	store, sets := make([]uint64, count*words), make([]bitset, count)
	for k := range sets {
		sets[k] = store[k*words : (k+1)*words]
	}
	return sets
}

// A cliqueSearch looks for heavy cliques among the fractional literals.
type cliqueSearch struct {
	*Separator
	literals  []clique.Literal // heaviest first
	weight    []float64
	neighbors []bitset
	levels    []bitset // the candidates at each depth
	members   []int
	best      []int
	heaviest  float64
	steps     int
}

// Cliques separates the cuts "at most one of these literals is true". It finds
// a heavy clique around each fractional literal by a truncated branch and bound,
// and extends it by literals that are false at the point.
func (s *Separator) Cliques(budget int64) {
	s.allow(budget)
	c := cliqueSearch{Separator: s}
	if c.buildGraph(); len(c.literals) < 2 {
		return
	}
	covered := make([]bool, len(c.literals))
	for v := range c.literals {
		if s.spent() {
			return
		}
		if covered[v] {
			continue
		}
		c.members, c.best, c.heaviest, c.steps = append(c.members[:0], v), nil, 1+10*minEfficacy, 0
		copy(c.levels[0], c.neighbors[v])
		if c.grow(0, c.weight[v]); c.best == nil {
			continue
		}
		members := make([]clique.Literal, len(c.best))
		for k, u := range c.best {
			members[k], covered[u] = c.literals[u], true
		}
		s.emitClique(members, budget/20)
	}
}

func (c *cliqueSearch) buildGraph() {
	x := c.point.X
	for j := range c.n {
		if c.p.IsBinary(j) && problem.Fractional(x[j]) {
			for _, l := range [2]clique.Literal{clique.Of(j, true), clique.Of(j, false)} {
				if len(c.cliques.Containing(l)) > 0 {
					c.literals = append(c.literals, l)
				}
			}
		}
	}
	slices.SortFunc(c.literals, func(a, b clique.Literal) int { return problem.Descending(a.Value(x), b.Value(x), int32(a), int32(b)) })
	c.literals = c.literals[:min(len(c.literals), maxVertices)]
	var memberships []int64 // clique and vertex
	for v, l := range c.literals {
		c.weight = append(c.weight, l.Value(x))
		for _, q := range c.cliques.Containing(l) {
			memberships = append(memberships, int64(q)<<32|int64(v))
		}
	}
	slices.Sort(memberships)
	c.Work += 10 * int64(len(memberships))
	c.neighbors, c.levels = newBitsets(len(c.literals), len(c.literals)), newBitsets(65, len(c.literals))
	members := make(bitset, len(c.levels[0]))
	for from, to := 0, 0; from < len(memberships); from = to {
		clear(members)
		for ; to < len(memberships) && memberships[to]>>32 == memberships[from]>>32; to++ {
			members.add(int(int32(memberships[to])))
		}
		for _, m := range memberships[from:to] {
			for w, word := range members {
				c.neighbors[int32(m)][w] |= word
			}
		}
		c.Work += int64((to - from) * len(members) / 2)
	}
	for v, neighbors := range c.neighbors {
		if neighbors.has(v) {
			neighbors.toggle(v)
		}
	}
}

// grow extends the members, of the given weight, by the candidates at depth.
func (c *cliqueSearch) grow(depth int, weight float64) {
	candidates, rest := c.levels[depth], 0.0
	for v := range candidates.each {
		rest += c.weight[v]
		c.Work++
	}
	if c.steps++; weight > c.heaviest && (rest == 0 || depth+1 == len(c.levels)) {
		c.best, c.heaviest = slices.Clone(c.members), weight
	}
	for v := range candidates.each {
		if weight+rest <= c.heaviest || c.steps > 100 || depth+1 == len(c.levels) {
			return
		}
		candidates.toggle(v)
		for w := range candidates {
			c.levels[depth+1][w] = candidates[w] & c.neighbors[v][w]
		}
		c.Work += int64(len(candidates))
		c.members = append(c.members, v)
		c.grow(depth+1, weight+c.weight[v])
		c.members, rest = c.members[:len(c.members)-1], rest-c.weight[v]
	}
}

func (s *Separator) emitClique(members []clique.Literal, budget int64) {
	if s.extender == nil {
		s.extender = clique.NewExtender(s.cliques)
	}
	s.extender.Work = 0
	free := func(l clique.Literal) bool { return s.vars[l.Col()].lower != s.vars[l.Col()].upper }
	members = s.extender.Extend(members, free, budget)
	s.Work += s.extender.Work
	limit := 1.0
	for _, l := range members[:min(len(members), s.MaxLength)] {
		limit -= s.addLiteral(l, 1)
	}
	s.emit(limit)
}
