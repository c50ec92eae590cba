package cuts

import (
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A network is a set of rows, its nodes, of which no column other than a binary
// one is in more than two. Those columns are its arcs.
type network struct {
	nodes      []int32
	ends       [][2]end    // by column
	capacities []*capacity // by column; nil if it has none
}

// An end is the entry of an arc in a node; the value is 0 if there is none.
type end struct {
	value float64
	node  int32 // a place in nodes
}

// findNetwork chooses nodes greedily. Equations go first, since conservation of
// flow is mostly written as one, and capacities never are.
func findNetwork(p *problem.Problem) *network {
	net := &network{ends: make([][2]end, p.NumCols()), capacities: make([]*capacity, p.NumCols())}
	for _, equations := range [2]bool{true, false} {
		for i := range p.NumRows() {
			if row := p.Row(i); (row.Lower == row.Upper) == equations && !net.noteCapacity(p, i) && net.admits(p, row) {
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
	modules                  *capacity
}

// carried returns what a flow with the entry size counts for in the cut-set
// inequality of a set that needs the given amount.
func (f *flow) carried(size, need float64, x []float64) float64 {
	least := min(size*f.value, min(need, size*f.capacity)*f.opening)
	if f.integer {
		least = min(size, need) * f.value
	}
	if f.modules != nil {
		return min(least, f.modules.carried(size, need, x))
	}
	return least
}

// A support is the part of the network that has flow at the point. Each node is
// the equation Σ entry·flow + need = 0.
type support struct {
	nodes problem.Matrix
	need  []float64 // by node; not finite if it has a free variable
	flows []flow    // by variable
	// partial says whether some flow has a fractional switch or module.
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
				u.flows[e.variable] = flow{e.value, e.capacity, e.opening, e.open == alwaysOpen && s.vars[e.variable].integer, s.capacityOf(e)}
				u.partial = u.partial || s.isPartial(e)
			}
		}
		u.nodes.Append(index, value)
	}
	return u
}

func (s *Separator) isPartial(e *arc) bool {
	c := s.capacityOf(e)
	return problem.Fractional(e.opening) || c != nil && slices.ContainsFunc(c.modules, func(m module) bool { return problem.Fractional(s.point.X[m.column]) })
}
