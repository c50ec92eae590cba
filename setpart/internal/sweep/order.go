package sweep

import (
	"cmp"
	"context"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// An Order is a sequence of the rows in which to sweep.
type Order struct {
	// Place is the position of each row.
	Place []int32
	// Span is the mean distance from a column's first row to its last.
	Span float64
	// Work is the effort that finding it took.
	Work int64
}

// FindOrder returns an order in which the columns are compact. That is the rows'
// own, which is often that of time, unless a spectral order is clearly better.
func FindOrder(ctx context.Context, a *sparse.Matrix) Order {
	g := newAffinity(ctx, a)
	own := Order{Place: sparse.Range(a.Rows())}
	spectral := Order{Place: make([]int32, a.Rows())}
	visited, placed := make([]bool, a.Rows()), int32(0)
	for i := range int32(a.Rows()) {
		if !visited[i] {
			for _, k := range g.lineUp(ctx, i) {
				visited[k], spectral.Place[k] = true, placed
				placed++
			}
		}
	}
	own.Span, spectral.Span = span(a, own.Place), span(a, spectral.Place)
	if spectral.Span < 0.8*own.Span {
		own = spectral
	}
	own.Work = g.work
	return own
}

// span measures a sample of the columns.
func span(a *sparse.Matrix, place []int32) float64 {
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
