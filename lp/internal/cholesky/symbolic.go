package cholesky

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/gomory/gomory/lp/internal/lu"
	"github.com/gomory/gomory/lp/internal/simd"
)

const (
	strip = simd.StripRows
	// maxWidth keeps the product of two panels' strips in cache.
	maxWidth = 128
)

// Factors holds L. Its nodes are numbered in order of elimination.
type Factors struct {
	rank    []int32 // the node of each row, and then of each dense column
	rows    int
	dense   []int32
	panels  []panel
	panelOf []int32   // by node
	inverse []float64 // of the diagonal of L; 0 where a node depends on earlier ones

	// A, with each column sorted by node, and the places in it of each node's row.
	entries   []lu.Entry // Index is a node, Link a column
	columnEnd []int32
	byNode    graph
	border    []int32 // by column: its node if it is dense, else 0

	updates     []update // by target
	firstUpdate []int32  // by panel, and one more
	tasks       []task
	products    float64       // of a factorisation, roughly
	finished    []atomic.Bool // by panel
	workspaces  []*workspace

	x []float64 // by node, and one more for padding
}

// A panel is a run of columns of L that share a pattern. Its values are cut
// into strips, which is the layout that [simd.Product] wants.
type panel struct {
	first, width int
	sign         float64
	rows         []int32 // ascending, from its own nodes on; padded to whole strips with a node past the last
	height       int     // without the padding
	values       []float64
}

func (p *panel) strip(row int) []float64 { return p.values[(row&^(strip-1))*p.width:] }

// at returns where a row starts in values. Its entries are a strip's height apart.
func (p *panel) at(row int) int { return (row&^(strip-1))*p.width + row&(strip-1) }

// NewFactors lays out L for a complete plan. It returns nil if stop, which it polls, returns true.
func (p *Plan) NewFactors(stop func() bool) *Factors {
	n := len(p.ordering.order)
	parent, count := p.eliminationTree(stop)
	if parent == nil {
		return nil
	}
	f := &Factors{
		rows: p.rows, dense: p.dense, rank: make([]int32, n), panelOf: make([]int32, n), inverse: make([]float64, n),
		x: make([]float64, n+1),
	}
	post := postorder(parent, count)
	order := make([]int32, n)
	for k, old := range post {
		order[k], f.rank[p.ordering.order[old]] = p.ordering.order[old], int32(k)
	}
	for k, old := range post {
		sign := 1.0
		if int(order[k]) >= p.rows {
			sign = -1
		}
		f.addColumn(k, int(count[old]), sign, k > 0 && parent[post[k-1]] == old)
	}
	if !f.findRows(p.graph, order, stop) {
		return nil
	}
	f.copyMatrix(p.columns)
	f.schedule()
	return f
}

// eliminationTree returns, by place in the order, each node's parent or -1 and
// the entries below its diagonal. Row k of L is the union of the paths from its
// entries in the matrix up to k (Liu, 1990).
func (p *Plan) eliminationTree(stop func() bool) (parent, count []int32) {
	n := len(p.ordering.order)
	rank, seen := make([]int32, n), make([]int32, n)
	parent, count = slices.Repeat([]int32{-1}, n), make([]int32, n)
	for k, i := range p.ordering.order {
		rank[i] = int32(k)
	}
	for k := range int32(n) {
		seen[k] = k
		for _, i := range p.graph.of(p.ordering.order[k]) {
			for j := rank[i]; j < k && seen[j] != k; j = parent[j] {
				seen[j] = k
				if count[j]++; parent[j] < 0 {
					parent[j] = k
				}
			}
		}
		if k%64 == 0 && stop() {
			return nil, nil
		}
	}
	return parent, count
}

// postorder lists each subtree in one piece, and the child with the longest
// column just before its parent, with which it may then share a panel.
func postorder(parent, count []int32) []int32 {
	n := len(parent)
	size, heir := make([]int32, n), slices.Repeat([]int32{-1}, n)
	for j, up := range parent {
		if size[j]++; up >= 0 {
			if size[up] += size[j]; heir[up] < 0 || count[j] >= count[heir[up]] {
				heir[up] = int32(j)
			}
		}
	}
	// free[j] is the first place in j's piece that no child has taken.
	post, free, roots := make([]int32, n), make([]int32, n), int32(0)
	place := make([]int32, n)
	for j, up := range slices.Backward(parent) {
		switch {
		case up < 0:
			free[j], roots = roots, roots+size[j]
		case heir[up] == int32(j):
			free[j] = place[up] - size[j]
		default:
			free[j], free[up] = free[up], free[up]+size[j]
		}
		place[j] = free[j] + size[j] - 1
		post[place[j]] = int32(j)
	}
	return post
}

// addColumn puts node k, which has count entries below its diagonal, in the last
// panel if it is the parent of that and few zeros have to be stored for it.
func (f *Factors) addColumn(k, count int, sign float64, isParent bool) {
	if isParent {
		p := &f.panels[len(f.panels)-1]
		height := p.width + 1 + count
		if zeros := (height - p.height) * p.width; p.sign == sign && p.width < maxWidth && zeros <= 8+height/2 {
			p.width, p.height, f.panelOf[k] = p.width+1, height, f.panelOf[k-1]
			return
		}
	}
	f.panelOf[k] = int32(len(f.panels))
	f.panels = append(f.panels, panel{first: k, width: 1, height: 1 + count, sign: sign})
}

func padded(height int) int { return (height + strip - 1) &^ (strip - 1) }

// findRows allocates the panels and lists their rows, by the paths of eliminationTree.
func (f *Factors) findRows(g graph, order []int32, stop func() bool) bool {
	rowCount, valueCount := int64(0), int64(0)
	for _, p := range f.panels {
		rowCount, valueCount = rowCount+int64(padded(p.height)), valueCount+int64(padded(p.height))*int64(p.width)
	}
	if valueCount > 2*maxEntries {
		return false
	}
	rows, values := slices.Repeat([]int32{int32(len(order))}, int(rowCount)), make([]float64, valueCount)
	for at := range f.panels {
		p := &f.panels[at]
		height := padded(p.height)
		p.rows, rows, p.values, values = rows[:0:height], rows[height:], values[:height*p.width], values[height*p.width:]
	}
	for at, node := range order {
		k, own := int32(at), &f.panels[f.panelOf[at]]
		own.rows = append(own.rows, k)
		for _, i := range g.of(node) {
			for j := f.rank[i]; j < k; {
				p := &f.panels[f.panelOf[j]]
				if p.rows[len(p.rows)-1] == k {
					break
				}
				p.rows = append(p.rows, k)
				j = p.rows[p.width]
			}
		}
		if k%64 == 0 && stop() {
			return false
		}
	}
	for at := range f.panels {
		p := &f.panels[at]
		p.rows = p.rows[:cap(p.rows)]
	}
	return true
}

// copyMatrix stores A in the form that assemble wants.
func (f *Factors) copyMatrix(columns [][]lu.Entry) {
	start, total := make([]int32, len(f.rank)+1), 0
	for _, column := range columns {
		total += len(column)
	}
	f.entries, f.columnEnd, f.border = make([]lu.Entry, 0, total), make([]int32, len(columns)), make([]int32, len(columns))
	for j, column := range columns {
		for _, a := range column {
			f.entries = append(f.entries, lu.Entry{Value: a.Value, Index: f.rank[a.Index], Link: int32(j)})
			start[f.rank[a.Index]]++
		}
		slices.SortFunc(f.entries[len(f.entries)-len(column):], func(a, b lu.Entry) int { return cmp.Compare(a.Index, b.Index) })
		f.columnEnd[j] = int32(len(f.entries))
	}
	for k := range f.rank {
		start[k+1] += start[k]
	}
	places := make([]int32, total)
	for at, a := range slices.Backward(f.entries) {
		start[a.Index]--
		places[start[a.Index]] = int32(at)
	}
	f.byNode = graph{start, places}
	for t, j := range f.dense {
		f.border[j] = f.rank[f.rows+t]
	}
}
