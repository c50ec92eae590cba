package cuts

import (
	"maps"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// maxAge is how many selections in a row may pass a cut over before the
	// pool forgets it.
	maxAge = 20
	// maxCosine is how nearly parallel two cuts of one selection may be.
	maxCosine = 0.9
	// maxComparisons bounds the work of telling that, which nothing interrupts.
	maxComparisons = 10_000_000
)

type pooled struct {
	*Cut
	hash  uint64
	score float64
	age   int
}

// A Pool holds the cuts that are not in the relaxation, and selects from them.
type Pool struct {
	// Work counts the entries touched.
	Work int64

	cuts   []pooled
	limits map[uint64]float64 // by hash of the direction: the least limit stored

	// The entries of the cuts selected so far, as a linked list for each column.
	heads   []int32
	links   []link
	cosines *problem.Sum
}

type link struct {
	value     float64
	cut, next int32
}

// NewPool returns an empty pool for cuts in n columns.
func NewPool(n int32) *Pool { return &Pool{limits: map[uint64]float64{}, heads: make([]int32, n)} }

// Clone returns a pool with the same cuts.
func (p *Pool) Clone() *Pool {
	return &Pool{cuts: slices.Clone(p.cuts), limits: maps.Clone(p.limits), heads: make([]int32, len(p.heads))}
}

// Clear forgets all cuts.
func (p *Pool) Clear() {
	p.cuts = nil
	clear(p.limits)
}

// Len returns the number of cuts in the pool.
func (p *Pool) Len() int { return len(p.cuts) }

// Add stores the cuts, but for those no tighter than a parallel one that it has.
func (p *Pool) Add(cuts ...*Cut) {
	for _, c := range cuts {
		hash := uint64(0)
		for k, j := range c.Index {
			hash += problem.HashEntry(j, c.Value[k]/c.norm)
		}
		p.Work += 2 * int64(len(c.Index))
		if limit, known := p.limits[hash]; !known || c.Upper/c.norm < limit-problem.Feasibility {
			p.limits[hash] = c.Upper / c.norm
			p.cuts = append(p.cuts, pooled{Cut: c, hash: hash})
		}
	}
}

// Select takes out of the pool up to most cuts that x violates, deep and sparse
// ones first, no two nearly parallel, with about entries entries at most.
func (p *Pool) Select(x []float64, most, entries int) []*Cut {
	var violated []int32
	for k := range p.cuts {
		c := &p.cuts[k]
		p.Work += int64(len(c.Index))
		if efficacy := c.Efficacy(x); efficacy > minEfficacy {
			c.score = efficacy / math.Sqrt(float64(len(c.Index)+10))
			violated = append(violated, int32(k))
		}
		c.age++
	}
	slices.SortFunc(violated, func(a, b int32) int { return problem.Descending(p.cuts[a].score, p.cuts[b].score, a, b) })
	var selected []*Cut
	end := p.Work + maxComparisons
	p.links, p.cosines = append(p.links[:0], link{}), problem.NewSum(int32(min(most, len(violated))))
	for _, k := range violated {
		c := &p.cuts[k]
		if len(selected) == most || len(p.links) > entries || p.Work > end {
			break
		}
		if !p.nearlyParallel(c.Cut) {
			p.note(c.Cut, int32(len(selected)))
			selected, c.age = append(selected, c.Cut), maxAge+1
		}
	}
	for _, c := range selected {
		for _, j := range c.Index {
			p.heads[j] = 0
		}
	}
	p.cuts = slices.DeleteFunc(p.cuts, func(c pooled) bool {
		if c.age > maxAge {
			delete(p.limits, c.hash)
		}
		return c.age > maxAge
	})
	return selected
}

func (p *Pool) note(c *Cut, number int32) {
	for k, j := range c.Index {
		p.links = append(p.links, link{value: c.Value[k] / c.norm, cut: number, next: p.heads[j]})
		p.heads[j] = int32(len(p.links) - 1)
	}
}

func (p *Pool) nearlyParallel(c *Cut) bool {
	p.cosines.Clear()
	for k, j := range c.Index {
		for at := p.heads[j]; at != 0; at = p.links[at].next {
			p.cosines.Add(p.links[at].cut, p.links[at].value*c.Value[k])
			p.Work++
		}
	}
	return slices.ContainsFunc(p.cosines.Index, func(k int32) bool { return p.cosines.Dense[k] > maxCosine*c.norm })
}
