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

// A Plan is an order of elimination, and what it would cost.
type Plan struct {
	// FactorWork and SolveWork estimate one Factorize and one Solve, in the
	// simplex method's units.
	FactorWork, SolveWork int64

	rows    int
	columns [][]lu.Entry
	dense   []int32 // the column of each node from rows on
	graph   graph
	order   []int32 // the nodes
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

// ProductWork returns the work of forming A·Θ·Aᵀ, and so a floor for FactorWork.
func ProductWork(rows int, columns [][]lu.Entry) (work int64) {
	dense := denseFrom(rows, columns)
	for _, column := range columns {
		n := int64(len(column))
		if work += 3 * n; len(column) < dense {
			work += n * n / 4
		}
	}
	return work
}

// NewPlan plans for the matrix with the given columns, which it keeps, and tells
// the work that this took. The plan is nil if FactorWork would be above limit,
// if L would be too large, or if stop, which it polls, returns true.
func NewPlan(rows int, columns [][]lu.Entry, limit float64, stop func() bool) (plan *Plan, work int64) {
	p, product := &Plan{rows: rows, columns: columns}, ProductWork(rows, columns)
	if !p.connect(stop) {
		return nil, 4 * product
	}
	o := newOrdering(p.graph, rows)
	p.order = o.run(limit-float64(product), stop)
	if work = 4*product + 2*o.work; p.order == nil {
		return nil, work
	}
	p.FactorWork = product + int64(o.factorWork) + 40*int64(rows)
	p.SolveWork = int64(o.entries*(0.3+2/speed())) + 20*int64(rows)
	return p, work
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
	byRow, dense := transpose(p.rows, p.columns), denseFrom(p.rows, p.columns)
	node := make([]int32, len(p.columns))
	for j, column := range p.columns {
		if len(column) >= dense {
			node[j], p.dense = int32(p.rows+len(p.dense)), append(p.dense, int32(j))
		}
	}
	start, seen := make([]int32, 1, p.rows+len(p.dense)+1), make([]int32, p.rows)
	neighbors := make([]int32, 0, 4*len(byRow.neighbors))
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
		if start = append(start, int32(len(neighbors))); len(neighbors) > maxEntries/2 || i%16 == 0 && stop() {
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
