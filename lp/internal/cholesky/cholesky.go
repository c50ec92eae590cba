// Package cholesky solves the normal equations A·Θ·Aᵀ·y = r of an interior-point
// method, for a fixed sparse A and a changing positive diagonal Θ.
//
// The factorisation is supernodal and left-looking (Ng and Peyton, 1993). A
// dense column of A would fill the whole matrix, so it borders the matrix of the
// other columns instead:
//
//	[ AΘAᵀ   a  ]
//	[  aᵀ  −1/θ ]
//
// That is L·S·Lᵀ, where the diagonal S is 1 for a row and −1 for a dense column.
// A node is a row or a dense column.
package cholesky

import (
	"math"

	"github.com/gomory/gomory/lp/internal/lu"
	"github.com/gomory/gomory/lp/internal/simd"
)

// maxEntries bounds the size of L: 1 GB, or half that with 32-bit addresses.
const maxEntries = min(1<<27, math.MaxInt>>5)

// A Plan is an order of elimination, and what it would cost. Finding it can take
// long, so that is done in instalments. All work is in the simplex method's units.
type Plan struct {
	rows      int
	columns   [][]lu.Entry
	denseFrom int   // the length from which a column borders the matrix
	product   int64 // the work of forming A·Θ·Aᵀ
	edges     int64 // the most neighbors that the graph can list
	tooLarge  bool

	dense    []int32 // the column of each node from rows on
	graph    graph
	ordering ordering
}

// A graph lists the neighbors of each node.
type graph struct{ start, neighbors []int32 }

func (g graph) of(i int32) []int32 { return g.neighbors[g.start[i]:g.start[i+1]] }

// denseFrom returns the length from which a column borders the matrix.
func denseFrom(rows int, columns [][]lu.Entry) int {
	entries, count := 0, 0
	for _, column := range columns {
		entries += len(column)
	}
	length := max(10*entries/(len(columns)+1), 50+int(3*math.Sqrt(float64(rows))))
	for _, column := range columns {
		if len(column) >= length {
			count++
		}
	}
	if 4*count > rows {
		return math.MaxInt
	}
	return length
}

// NewPlan starts a plan for the matrix with the given columns, which it keeps.
func NewPlan(rows int, columns [][]lu.Entry) *Plan {
	p := &Plan{rows: rows, columns: columns, denseFrom: denseFrom(rows, columns)}
	reach := make([]int64, rows)
	for _, column := range columns {
		n, others := int64(len(column)), int64(len(column)-1)
		if len(column) >= p.denseFrom {
			others, p.edges = 1, p.edges+n
		}
		p.product += 3*n + n*others/4
		for _, a := range column {
			reach[a.Index] += others
		}
	}
	for _, count := range reach {
		p.edges += min(count, int64(rows))
	}
	return p
}

// Advance goes on until the plan is complete, which it reports, until Work
// reaches allowance, or until stop, which it polls, returns true.
func (p *Plan) Advance(allowance int64, stop func() bool) bool {
	if p.graph.start == nil {
		if p.tooLarge || p.FirstWork() > allowance || !p.connect(stop) {
			return false
		}
		p.ordering.start(p.graph, p.rows)
	}
	return p.ordering.run(allowance-p.FirstWork(), stop)
}

// FirstWork returns the least allowance with which Advance begins.
func (p *Plan) FirstWork() int64 { return 4*p.product + 3*p.edges }

// TooLarge reports whether the plan has been given up for the size of L.
func (p *Plan) TooLarge() bool { return p.tooLarge || p.ordering.entries > maxEntries }

// Work returns what the plan has taken so far.
func (p *Plan) Work() int64 {
	if p.graph.start == nil {
		return 0
	}
	return p.FirstWork() + p.ordering.work
}

// Costs estimates the work of one Factorize and of one Solve. They are floors until
// the plan is complete, which it never will be if L is too large.
func (p *Plan) Costs() (factorize, solve int64) {
	o := &p.ordering
	return p.product + int64(o.factorWork) + 40*int64(p.rows), int64(o.entries*(0.3+2/speed())) + 20*int64(p.rows)
}

// speed returns the multiplications of a dense product per unit of work.
func speed() float64 {
	if simd.Accelerated {
		return 24
	}
	return 3
}

// connect builds the graph of the bordered matrix.
func (p *Plan) connect(stop func() bool) bool {
	byRow, node := transpose(p.rows, p.columns), make([]int32, len(p.columns))
	p.dense = nil
	for j, column := range p.columns {
		if len(column) >= p.denseFrom {
			node[j], p.dense = int32(p.rows+len(p.dense)), append(p.dense, int32(j))
		}
	}
	start, seen := make([]int32, 1, p.rows+len(p.dense)+1), make([]int32, p.rows)
	neighbors := make([]int32, 0, min(p.edges, maxEntries/2))
	for i := range int32(p.rows) {
		seen[i] = i + 1
		for _, j := range byRow.of(i) {
			if node[j] > 0 {
				neighbors = append(neighbors, node[j])
				continue
			}
			for _, a := range p.columns[j] {
				if seen[a.Index] != i+1 {
					seen[a.Index], neighbors = i+1, append(neighbors, a.Index)
				}
			}
		}
		start = append(start, int32(len(neighbors)))
		if p.tooLarge = len(neighbors)+len(node)+p.rows > maxEntries/2; p.tooLarge || i%16 == 0 && stop() {
			return false
		}
	}
	for _, j := range p.dense {
		for _, a := range p.columns[j] {
			neighbors = append(neighbors, a.Index)
		}
		start = append(start, int32(len(neighbors)))
	}
	p.graph = graph{start, neighbors}
	return true
}

// transpose lists the columns of each row.
func transpose(rows int, columns [][]lu.Entry) graph {
	start := make([]int32, rows+1)
	for _, column := range columns {
		for _, a := range column {
			start[a.Index]++
		}
	}
	for i := range rows {
		start[i+1] += start[i]
	}
	list := make([]int32, start[rows])
	for j, column := range columns {
		for _, a := range column {
			start[a.Index]--
			list[start[a.Index]] = int32(j)
		}
	}
	return graph{start, list}
}
