// Package clique stores sets of binary literals of which at most one is true.
package clique

import (
	"cmp"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A Literal says that a binary column is 1 (2j+1) or that it is 0 (2j).
type Literal int32

// Of returns the literal x[j] = 1 if one is true, and x[j] = 0 if not.
func Of(j int32, one bool) Literal {
	if one {
		return Literal(2*j + 1)
	}
	return Literal(2 * j)
}

// Col returns the literal's column.
func (l Literal) Col() int32 { return int32(l >> 1) }

// One reports whether the literal says that its column is 1.
func (l Literal) One() bool { return l&1 == 1 }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// Value returns how true the literal is at x, from 0 to 1.
func (l Literal) Value(x []float64) float64 {
	if l.One() {
		return x[l>>1]
	}
	return 1 - x[l>>1]
}

// A Table is a conflict graph, stored as cliques that cover its edges. It does
// not change once built, so goroutines may share it.
type Table struct {
	start    []int32
	literals []Literal
	first    []int32 // by literal: where its cliques start in within
	within   []int32
}

// New returns the cliques that the rows of p imply, with the given edges.
func New(p *problem.Problem, edges [][2]Literal) *Table {
	t := &Table{start: []int32{0}}
	var items []item
	for i := range p.NumRows() {
		row := p.Row(i)
		items = t.extract(p, row, 1, row.Upper, items)
		items = t.extract(p, row, -1, -row.Lower, items)
	}
	for _, edge := range edges {
		t.literals = append(t.literals, edge[0], edge[1])
		t.start = append(t.start, int32(len(t.literals)))
	}
	t.first = make([]int32, 2*p.NumCols()+1)
	for _, l := range t.literals {
		t.first[l+1]++
	}
	for l := range 2 * p.NumCols() {
		t.first[l+1] += t.first[l]
	}
	next := slices.Clone(t.first)
	t.within = make([]int32, len(t.literals))
	for c := range int32(t.Len()) {
		for _, l := range t.Clique(c) {
			t.within[next[l]] = c
			next[l]++
		}
	}
	return t
}

// Len returns the number of cliques.
func (t *Table) Len() int { return len(t.start) - 1 }

// Clique returns the literals of clique c.
func (t *Table) Clique(c int32) []Literal { return t.literals[t.start[c]:t.start[c+1]] }

// Containing returns the cliques that have l, in rising order.
func (t *Table) Containing(l Literal) []int32 { return t.within[t.first[l]:t.first[l+1]] }

// An item is a literal with its weight in a knapsack.
type item struct {
	weight  float64
	literal Literal
}

// extract adds the cliques of sign·row ≤ limit: the heaviest literals, no two
// of which fit together, and lighter ones each with those it does not fit with.
func (t *Table) extract(p *problem.Problem, row problem.Row, sign, limit float64, items []item) []item {
	if !problem.Finite(limit) {
		return items
	}
	items = items[:0]
	heaviest, magnitude, even := 0.0, 0.0, true
	for k, j := range row.Index {
		a := sign * row.Value[k]
		least := min(a*p.Lower[j], a*p.Upper[j])
		limit, magnitude = limit-least, magnitude+max(least, -least)
		if p.IsBinary(j) {
			weight := max(a, -a)
			even = even && (len(items) == 0 || weight == heaviest)
			heaviest = max(heaviest, weight)
			items = append(items, item{weight, Of(j, a > 0)})
		}
	}
	limit += problem.Feasibility * max(1, 1e-3*heaviest, 1e-8*magnitude)
	if len(items) < 2 || !(2*heaviest > limit) {
		return items
	}
	if !even {
		slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
	}
	size := 1
	for size < len(items) && items[size-1].weight+items[size].weight > limit {
		size++
	}
	if size < 2 {
		return items
	}
	t.add(items[:size-1], items[size-1])
	budget := 10 * len(items)
	for _, light := range items[size:] {
		for size > 0 && items[size-1].weight+light.weight <= limit {
			size--
		}
		if budget -= size; size == 0 || budget < 0 {
			break
		}
		t.add(items[:size], light)
	}
	return items
}

func (t *Table) add(items []item, last item) {
	for _, it := range items {
		t.literals = append(t.literals, it.literal)
	}
	t.literals = append(t.literals, last.literal)
	t.start = append(t.start, int32(len(t.literals)))
}

// An Extender grows cliques of one table. It is for one goroutine.
type Extender struct {
	// Work counts the literals touched.
	Work int64

	table      *Table
	stamp      []int64 // by clique
	seen       []int64 // by literal
	now        int64
	candidates []Literal
}

// NewExtender returns an Extender for t.
func NewExtender(t *Table) *Extender {
	return &Extender{table: t, stamp: make([]int64, t.Len()), seen: make([]int64, len(t.first))}
}

// Extend appends to a clique literals that conflict with all of it, and for
// which usable is true, until there are no more or Work reaches limit.
func (e *Extender) Extend(members []Literal, usable func(Literal) bool, limit int64) []Literal {
	t := e.table
	seed := slices.MinFunc(members, func(a, b Literal) int { return len(t.Containing(a)) - len(t.Containing(b)) })
	e.now++
	for _, l := range members {
		e.seen[l], e.seen[l.Not()] = e.now, e.now
	}
	e.candidates = e.candidates[:0]
	for _, c := range t.Containing(seed) {
		e.Work += int64(len(t.Clique(c)))
		for _, l := range t.Clique(c) {
			if e.seen[l] != e.now && usable(l) {
				e.seen[l], e.seen[l.Not()] = e.now, e.now
				e.candidates = append(e.candidates, l)
			}
		}
	}
	for _, l := range members {
		if e.Work > limit {
			return members
		}
		if l != seed && len(e.candidates) > 0 {
			e.keepNeighbors(l)
		}
	}
	for len(e.candidates) > 0 && e.Work <= limit {
		l := e.candidates[len(e.candidates)-1]
		e.candidates = e.candidates[:len(e.candidates)-1]
		members = append(members, l)
		e.keepNeighbors(l)
	}
	return members
}

// keepNeighbors drops the candidates that share no clique with l.
func (e *Extender) keepNeighbors(l Literal) {
	e.now++
	for _, c := range e.table.Containing(l) {
		e.stamp[c] = e.now
	}
	e.Work += int64(len(e.table.Containing(l)))
	kept := e.candidates[:0]
	for _, candidate := range e.candidates {
		for _, c := range e.table.Containing(candidate) {
			e.Work++
			if e.stamp[c] == e.now {
				kept = append(kept, candidate)
				break
			}
		}
	}
	e.candidates = kept
}
