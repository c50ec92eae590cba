package binpack

import (
	"cmp"
	"context"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
)

// A triple is the subset-row cut of Jepsen, Petersen, Spoorendonk and Pisinger
// (2008) on three kinds of demand 1: at most one bin holds two or more of them.
type triple [3]int

func (t triple) Row() lp.Row { return lp.AtMost(1) }

func (t triple) Coefficient(column colgen.Column[*layout]) float64 {
	count := 0
	for _, part := range column.Value.kinds {
		if part.Item == t[0] || part.Item == t[1] || part.Item == t[2] {
			count++
		}
	}
	return float64(count / 2)
}

// Each cut slows the master and the pricer, so few are taken.
const (
	rootRounds   = 10
	nodeRounds   = 1
	cutsPerRound = 30
	cutsPerKind  = 3
	minActivity  = 1.05
	// maxTripleKinds bounds the square table of shared weights.
	maxTripleKinds = 2000
)

// A brokenTriple is a triple with its activity.
type brokenTriple struct {
	triple
	activity float64
}

// Separate returns the most broken triples, spread over many kinds.
func (p *pricer) Separate(ctx context.Context, node *colgen.Node[*layout]) ([]colgen.Cut[*layout], error) {
	if node.Round >= rootRounds || node.Depth > 0 && node.Round >= nodeRounds {
		return nil, nil
	}
	broken := p.brokenTriples(ctx, node.Columns)
	slices.SortStableFunc(broken, func(a, b brokenTriple) int { return cmp.Compare(b.activity, a.activity) })
	var cuts []colgen.Cut[*layout]
	uses := make([]int, len(p.sizes))
	for _, b := range broken {
		if len(cuts) < cutsPerRound && max(uses[b.triple[0]], uses[b.triple[1]], uses[b.triple[2]]) < cutsPerKind {
			cuts = append(cuts, b.triple)
			for _, kind := range b.triple {
				uses[kind]++
			}
		}
	}
	return cuts, nil
}

// brokenTriples looks at each kind with each two of its neighbours. A broken
// triple has a kind that shares bins with both the others, since the bins of one
// pair weigh at most 1.
func (p *pricer) brokenTriples(ctx context.Context, columns []colgen.Weighted[*layout]) []brokenTriple {
	kinds, bins := p.distinctKinds(columns)
	n := len(kinds)
	if n > maxTripleKinds {
		return nil
	}
	shared := sharedWeights(bins, columns)
	var broken []brokenTriple
	var neighbors []int
	for i := 0; i < n && ctx.Err() == nil; i++ {
		neighbors = neighbors[:0]
		for j := range n {
			if j != i && shared[i*n+j] > 0 {
				neighbors = append(neighbors, j)
			}
		}
		for x, j := range neighbors {
			for _, k := range neighbors[x+1:] {
				activity := shared[i*n+j] + shared[i*n+k] + shared[j*n+k]
				if activity < minActivity || shared[j*n+k] > 0 && j < i { // a triangle counts once
					continue
				}
				for _, c := range bins[i] {
					if slices.Contains(bins[j], c) && slices.Contains(bins[k], c) {
						activity -= 2 * columns[c].Weight
					}
				}
				if activity >= minActivity {
					broken = append(broken, brokenTriple{triple{kinds[i], kinds[j], kinds[k]}, activity})
				}
			}
		}
	}
	return broken
}

// distinctKinds returns the kinds of demand 1 that are in fractional columns, and
// those columns. Of kinds that are always together it keeps one.
func (p *pricer) distinctKinds(columns []colgen.Weighted[*layout]) (kinds []int, bins [][]int) {
	byKind := make([][]int, len(p.sizes))
	for c, column := range columns {
		for _, part := range column.Value.kinds {
			if p.demands[part.Item] == 1 && fractional(column.Weight) {
				byKind[part.Item] = append(byKind[part.Item], c)
			}
		}
	}
	for kind, own := range byKind {
		if len(own) > 0 && !slices.ContainsFunc(bins, func(other []int) bool { return slices.Equal(own, other) }) {
			kinds, bins = append(kinds, kind), append(bins, own)
		}
	}
	return kinds, bins
}

// sharedWeights returns, for lists i and j of n, at i·n+j the weight of the
// columns in both.
func sharedWeights(bins [][]int, columns []colgen.Weighted[*layout]) []float64 {
	n := len(bins)
	members := make([][]int, len(columns))
	for i, own := range bins {
		for _, c := range own {
			members[c] = append(members[c], i)
		}
	}
	shared := make([]float64, n*n)
	for c, list := range members {
		for _, i := range list {
			for _, j := range list {
				shared[i*n+j] += columns[c].Weight
			}
		}
	}
	return shared
}
