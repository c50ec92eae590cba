// Package probe tries both values of binary columns and compares what follows
// (Savelsbergh, "Preprocessing and probing techniques for mixed integer
// programming problems", 1994).
package probe

import (
	"context"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/clique"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// An Implication says that a bound holds whenever a literal is true.
type Implication struct {
	Then domain.Change
	If   clique.Literal
}

// A Link says that x[Col] = Base + Slope·x[Binary].
type Link struct {
	Col, Binary int32
	Base, Slope float64
}

// Findings are what probing has established for all solutions.
type Findings struct {
	Infeasible   bool
	Lower, Upper []float64
	Links        []Link
	// Implications leaves out those between two binaries of one row.
	Implications []Implication
	Work         int64
}

type prober struct {
	Findings
	p *problem.Problem
	d *domain.Domain
	// The bounds that x = 0 implies, valid for the columns stamped with x.
	lower, upper []float64
	stamp        []int32
	common       []domain.Change
	room         int // for further implications
	successes    int64
}

// Run probes the binary columns of p that are not marked in done, and marks
// them. It takes about budget work, and up to twenty times that while it pays.
func Run(ctx context.Context, p *problem.Problem, done []bool, budget int64) Findings {
	n := p.NumCols()
	b := &prober{
		p: p, d: domain.New(p), lower: make([]float64, n), upper: make([]float64, n),
		stamp: slices.Repeat([]int32{-1}, int(n)), room: 100_000 + 2*len(p.Rows.Index),
	}
	if ctx.Err() == nil {
		b.d.Propagate()
	}
	for _, j := range candidates(p, done) {
		if b.d.Failed() || ctx.Err() != nil || b.d.Work > budget+min(19*budget, b.successes*budget/10) {
			break
		}
		if done[j] = true; !b.d.Fixed(j) {
			b.probe(j)
		}
	}
	b.Infeasible, b.Lower, b.Upper, b.Work = b.d.Failed(), b.d.Lower, b.d.Upper, b.d.Work
	return b.Findings
}

// candidates lists the binary columns, those in the most rows first.
func candidates(p *problem.Problem, done []bool) []int32 {
	var keys []int64
	for j := range p.NumCols() {
		if p.IsBinary(j) && !done[j] {
			keys = append(keys, -int64(p.Cols.Len(j))<<32|int64(j))
		}
	}
	slices.Sort(keys)
	list := make([]int32, len(keys))
	for k, key := range keys {
		list[k] = int32(key)
	}
	return list
}

// probe tries both values of column j.
func (b *prober) probe(j int32) {
	d := b.d
	b.common = b.common[:0]
	for _, c := range [2]domain.Change{domain.AtMost(j, 0), domain.AtLeast(j, 1)} {
		if !d.Branch(c) {
			b.common = append(b.common[:0], d.Opposite(c))
			d.Backtrack(0)
			break
		}
		b.record(clique.Of(j, !c.Upper))
		d.Backtrack(0)
	}
	for _, c := range b.common {
		d.Tighten(c)
		if d.Fixed(c.Col) {
			b.successes++
		}
	}
	d.Propagate()
}

// record notes the consequences of the literal l, which has been propagated.
func (b *prober) record(l clique.Literal) {
	d, j := b.d, l.Col()
	d.Work += 8 * int64(d.Len())
	for k := 1; k < d.Len(); k++ {
		c := d.At(k)
		i := c.Col
		if c.Upper && c.Value != d.Upper[i] || !c.Upper && c.Value != d.Lower[i] {
			continue // a later change is tighter
		}
		if b.room > 0 && (!b.p.IsBinary(i) || !d.Direct(k, j)) {
			b.Implications = append(b.Implications, Implication{If: l, Then: c})
			b.room--
		}
		if !l.One() {
			b.lower[i], b.upper[i], b.stamp[i] = d.Lower[i], d.Upper[i], j
		} else if b.stamp[i] == j {
			b.compare(i, j)
		}
	}
}

// compare joins the bounds of column i under x[j] = 0 with the current ones.
func (b *prober) compare(i, j int32) {
	d := b.d
	b.stamp[i] = -1
	if lower := min(b.lower[i], d.Lower[i]); lower > d.GlobalLower[i] {
		b.common = append(b.common, domain.AtLeast(i, lower))
	}
	if upper := max(b.upper[i], d.Upper[i]); upper < d.GlobalUpper[i] {
		b.common = append(b.common, domain.AtMost(i, upper))
	}
	if b.lower[i] == b.upper[i] && d.Fixed(i) && b.lower[i] != d.Lower[i] {
		b.Links = append(b.Links, Link{Col: i, Binary: j, Base: b.lower[i], Slope: d.Lower[i] - b.lower[i]})
		b.successes++
	}
}

// Edges returns the pairs of literals that the implications between binary
// columns of p forbid, each once.
func Edges(p *problem.Problem, implications []Implication) [][2]clique.Literal {
	var keys []int64
	for _, imp := range implications {
		if c := imp.Then; p.IsBinary(c.Col) && p.IsBinary(imp.If.Col()) && (c.Upper && c.Value < 0.5 || !c.Upper && c.Value > 0.5) {
			other := clique.Of(c.Col, c.Upper)
			keys = append(keys, int64(min(imp.If, other))<<32|int64(max(imp.If, other)))
		}
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	edges := make([][2]clique.Literal, len(keys))
	for k, key := range keys {
		edges[k] = [2]clique.Literal{clique.Literal(key >> 32), clique.Literal(key & (1<<31 - 1))}
	}
	return edges
}
