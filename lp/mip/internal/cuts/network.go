package cuts

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A network is a set of rows, its nodes, of which no column other than a binary
// one is in more than two. Those columns are its arcs.
type network struct {
	nodes []int32
	ends  [][2]end // by column
}

// An end is the entry of an arc in a node; the value is 0 if there is none.
type end struct {
	value float64
	node  int32 // a place in nodes
}

// findNetwork chooses nodes greedily. Equations go first, since conservation of
// flow is mostly written as one, and capacities never are.
func findNetwork(p *problem.Problem) *network {
	net := &network{ends: make([][2]end, p.NumCols())}
	for _, equations := range [2]bool{true, false} {
		for i := range p.NumRows() {
			if row := p.Row(i); (row.Lower == row.Upper) == equations && net.admits(p, row) {
				net.add(p, i)
			}
		}
	}
	return net
}

func (net *network) admits(p *problem.Problem, row problem.Row) bool {
	arcs := 0
	for _, j := range row.Index {
		if !p.IsBinary(j) {
			if arcs++; net.ends[j][1].value != 0 {
				return false
			}
		}
	}
	// An inequality with one arc is that arc's capacity.
	return arcs > 1 || arcs == 1 && row.Lower == row.Upper
}

func (net *network) add(p *problem.Problem, i int32) {
	index, value := p.Rows.Line(i)
	for k, j := range index {
		if ends := &net.ends[j]; !p.IsBinary(j) {
			ends[0], ends[1] = end{value[k], int32(len(net.nodes))}, ends[0]
		}
	}
	net.nodes = append(net.nodes, i)
}

// A flow is a variable that is away from its bound at the point, as an arc.
type flow struct {
	value, capacity, opening float64
	integer                  bool
}

// carried returns what a flow with the entry size counts for in the cut-set
// inequality of a set that needs the given amount.
func (f *flow) carried(size, need float64) float64 {
	if f.integer {
		return math.Min(size, need) * f.value
	}
	return math.Min(size*f.value, math.Min(need, size*f.capacity)*f.opening)
}

// A support is the part of the network that has flow at the point. Each node is
// the equation Σ entry·flow + need = 0.
type support struct {
	nodes problem.Matrix
	need  []float64 // by node; not finite if it has a free variable
	flows []flow    // by variable
	// partial says whether some flow is through a switch that is partly open.
	partial bool
}

func (s *Separator) loadSupport() *support {
	u := &support{flows: make([]flow, len(s.vars))}
	var index []int32
	var value []float64
	for _, i := range s.network.nodes {
		s.base.Clear()
		s.addRow(i, 1)
		u.need, index, value = append(u.need, -s.toArcs(1)), index[:0], value[:0]
		for k := range s.arcs {
			if e := &s.arcs[k]; e.value > problem.Feasibility {
				index, value = append(index, e.variable), append(value, e.coef)
				u.flows[e.variable] = flow{e.value, e.capacity, e.opening, e.open == alwaysOpen && s.vars[e.variable].integer}
				u.partial = u.partial || problem.Fractional(e.opening)
			}
		}
		u.nodes.Append(index, value)
	}
	return u
}
