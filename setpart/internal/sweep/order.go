package sweep

import (
	"cmp"
	"context"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

const (
	// A spectral order is taken if it shrinks the span to this share.
	clearlyBetter = 0.8
	// mostBlocks keeps the blocks large enough to be worth a layout each.
	mostBlocks = 8
)

// An Order is a sequence of the rows in which to sweep.
type Order struct {
	// Blocks are the parts of the sequence. No column has rows in two of them.
	Blocks [][]int32
	// Span is the mean distance from a column's first row to its last.
	Span float64
	// Work is the effort that finding it took.
	Work int64
}

// FindOrder returns an order in which the columns are compact. That is the rows'
// own, which is often that of time, unless a spectral order is clearly better.
func FindOrder(ctx context.Context, a *sparse.Matrix) Order {
	g := newAffinity(ctx, a)
	own, spectral := sparse.Range(a.Rows()), make([]int32, 0, a.Rows())
	for i := range int32(a.Rows()) {
		if g.reached[i] == 0 {
			spectral = append(spectral, g.lineUp(ctx, i)...)
		}
	}
	component := a.Components(sparse.Range(a.Columns()))
	for _, rows := range [...][]int32{own, spectral} {
		slices.SortStableFunc(rows, func(i, k int32) int { return cmp.Compare(component[i], component[k]) })
	}
	order, rows := Order{Span: span(a, own), Work: g.work + 2*int64(a.Nonzeros())}, own
	if other := span(a, spectral); other < clearlyBetter*order.Span {
		order.Span, rows = other, spectral
	}
	from := 0
	for to := 1; to <= len(rows); to++ {
		if to == len(rows) || component[rows[to]] != component[rows[to-1]] && min(to-from, len(rows)-to)*mostBlocks >= len(rows) {
			order.Blocks, from = append(order.Blocks, rows[from:to]), to
		}
	}
	return order
}

// places returns the position in order of each row that it has.
func places(a *sparse.Matrix, order []int32) []int32 {
	place := make([]int32, a.Rows())
	for k, i := range order {
		place[i] = int32(k)
	}
	return place
}

// span measures a sample of the columns.
func span(a *sparse.Matrix, order []int32) float64 {
	place := places(a, order)
	sum, count := 0.0, 0.0
	for j := 0; j < a.Columns(); j += 1 + a.Columns()/20_000 {
		first, last := int32(len(place)), int32(0)
		for _, i := range a.Column(int32(j)) {
			first, last = min(first, place[i]), max(last, place[i])
		}
		sum, count = sum+float64(last-first), count+1
	}
	return sum / count
}

// An affinity graph ties each row to those that most often share a column with it.
type affinity struct {
	ties [][]tie
	// By row: the last search that reached it, and its position on a line.
	reached  []int
	searches int
	position []float64
	work     int64
}

type tie struct {
	row      int32
	strength float64
}

func newAffinity(ctx context.Context, a *sparse.Matrix) *affinity {
	const sample, mostTies = 1000, 24
	m := a.Rows()
	g := &affinity{ties: make([][]tie, m), reached: make([]int, m), position: make([]float64, m)}
	count := make([]int32, m)
	var others []int32
	for i := int32(0); int(i) < m && ctx.Err() == nil; i++ {
		columns := a.Row(i)
		others = others[:0]
		for at := 0; at < len(columns); at += 1 + len(columns)/sample {
			for _, k := range a.Column(columns[at]) {
				if count[k]++; count[k] == 1 {
					others = append(others, k)
				}
			}
			g.work += int64(20 + len(a.Column(columns[at])))
		}
		slices.SortFunc(others, func(k, l int32) int { return cmp.Or(cmp.Compare(count[l], count[k]), cmp.Compare(k, l)) })
		for _, k := range others[:min(len(others), mostTies)] {
			// Cubes leave little but the ties between a task and those right after it.
			if share := float64(count[k]) / float64(count[i]); k != i {
				g.ties[i] = append(g.ties[i], tie{k, share * share * share})
				g.ties[k] = append(g.ties[k], tie{i, share * share * share})
			}
		}
		for _, k := range others {
			count[k] = 0
		}
	}
	return g
}

// spread returns the rows connected to start, breadth first, and sets their
// positions to that order.
func (g *affinity) spread(start int32) []int32 {
	g.searches++
	rows := []int32{start}
	g.reached[start] = g.searches
	for at := 0; at < len(rows); at++ {
		g.position[rows[at]] = float64(at)
		for _, t := range g.ties[rows[at]] {
			if g.reached[t.row] != g.searches {
				g.reached[t.row] = g.searches
				rows = append(rows, t.row)
			}
		}
	}
	return rows
}

// lineUp returns the rows connected to start, from one end to the other. It
// smooths a breadth-first order, which is power iteration toward the Fiedler vector.
func (g *affinity) lineUp(ctx context.Context, start int32) []int32 {
	rows := g.spread(start)
	rows = g.spread(rows[len(rows)-1])
	for round := 0; round < min(500, len(rows)/2) && ctx.Err() == nil; round++ {
		mean := 0.0
		for _, i := range rows {
			sum, total := 0.0, 0.0
			for _, t := range g.ties[i] {
				sum, total = sum+t.strength*g.position[t.row], total+t.strength
			}
			g.position[i] = sum / total
			mean += g.position[i] / float64(len(rows))
			g.work += int64(len(g.ties[i]))
		}
		for _, i := range rows {
			g.position[i] -= mean
		}
	}
	slices.SortStableFunc(rows, func(i, k int32) int { return cmp.Compare(g.position[i], g.position[k]) })
	return rows
}
