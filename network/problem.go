package network

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// none stands for a missing arc, node or shipment.
const none = -1

// A shipment is all the commodities of one origin and destination, which the
// in-tree rule sends along the same path.
type shipment struct {
	origin int32
	tree   int32 // indexes problem.roots
	demand float64
}

// A problem is an instance laid out for the solvers. Arcs and nodes keep their
// indices. It is never changed once built, so workers share it.
type problem struct {
	instance   *Instance
	nodes      int
	tail, head []int32
	fixed      []float64
	// limit is the capacity, capped by the total demand, with room for the
	// rounding of a sum.
	limit   []float64
	out, in [][]int32 // by node, without loops

	roots     []int32     // by tree: the destination
	unit      [][]float64 // by tree and arc; trees with the same costs share a slice
	shipments []shipment  // ordered by tree
	first     []int32     // by tree, and one more: where its shipments begin
	shipment  []int32     // by commodity; none if it starts at its destination

	totalDemand, meanDemand float64
	// integral is true if every solution's cost is a whole number.
	integral bool
}

// loadSlack is the relative excess over a capacity that counts as rounding.
// It is less than Verify allows.
const loadSlack = 1e-10

func newProblem(in *Instance) *problem {
	n, m := len(in.Nodes), len(in.Arcs)
	p := &problem{instance: in, nodes: n, tail: make([]int32, m), head: make([]int32, m),
		fixed: make([]float64, m), limit: make([]float64, m), out: make([][]int32, n), in: make([][]int32, n)}
	total := p.mergeCommodities()
	p.totalDemand = total
	p.meanDemand = cmp.Or(total/float64(max(len(p.shipments), 1)), 1)
	for a, arc := range in.Arcs {
		p.tail[a], p.head[a], p.fixed[a] = int32(arc.From), int32(arc.To), arc.FixedCost
		p.limit[a] = min(arc.Capacity, total) * (1 + loadSlack)
		if arc.From != arc.To {
			p.out[arc.From] = append(p.out[arc.From], int32(a))
			p.in[arc.To] = append(p.in[arc.To], int32(a))
		}
	}
	p.tabulateUnitCosts()
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	p.integral = !slices.ContainsFunc(p.fixed, fractional) &&
		!slices.ContainsFunc(p.shipments, func(s shipment) bool { return fractional(s.demand) }) &&
		!slices.ContainsFunc(p.unit, func(u []float64) bool { return slices.ContainsFunc(u, fractional) })
	return p
}

// mergeCommodities makes the shipments and trees, and returns the total demand.
func (p *problem) mergeCommodities() (total float64) {
	commodities := p.instance.Commodities
	order := sequence(len(commodities))
	slices.SortStableFunc(order, func(i, j int32) int {
		a, b := &commodities[i], &commodities[j]
		return cmp.Or(cmp.Compare(a.Destination, b.Destination), cmp.Compare(a.Origin, b.Origin))
	})
	p.shipment = make([]int32, len(commodities))
	origin, root := none, none
	for _, k := range order {
		c := &commodities[k]
		if c.Origin == c.Destination {
			p.shipment[k] = none
			continue
		}
		if c.Destination != root {
			origin, root = none, c.Destination
			p.roots = append(p.roots, int32(root))
			p.first = append(p.first, int32(len(p.shipments)))
		}
		if c.Origin != origin {
			origin = c.Origin
			p.shipments = append(p.shipments, shipment{origin: int32(origin), tree: int32(len(p.roots) - 1)})
		}
		p.shipment[k] = int32(len(p.shipments) - 1)
		p.shipments[p.shipment[k]].demand += c.Demand
		total += c.Demand
	}
	p.first = append(p.first, int32(len(p.shipments)))
	return total
}

func (p *problem) tabulateUnitCosts() {
	plain := make([]float64, p.arcs())
	special := make([][]float64, p.nodes)
	for a, arc := range p.instance.Arcs {
		plain[a] = arc.UnitCost
	}
	for a, arc := range p.instance.Arcs {
		for d, c := range arc.UnitCostTo {
			if special[d] == nil {
				special[d] = slices.Clone(plain)
			}
			special[d][a] = c
		}
	}
	for _, root := range p.roots {
		if special[root] == nil {
			special[root] = plain
		}
		p.unit = append(p.unit, special[root])
	}
}

func (p *problem) arcs() int { return len(p.tail) }

// cell indexes the tables that have an entry per tree and node.
func (p *problem) cell(tree, node int32) int { return int(tree)*p.nodes + int(node) }

// usable reports whether arc a could be on the path of shipment s.
func (p *problem) usable(s *shipment, a int32) bool {
	return s.demand <= p.limit[a] && p.head[a] != s.origin && p.tail[a] != p.roots[s.tree] && p.tail[a] != p.head[a]
}

// spreadCosts returns a tree's unit costs with each fixed cost spread over the
// arc's capacity, which are the lengths of the weak relaxation.
func (p *problem) spreadCosts(tree int) []float64 {
	lengths := slices.Clone(p.unit[tree])
	for a, limit := range p.limit {
		lengths[a] += p.fixed[a] / max(limit, 1e-3*p.meanDemand)
	}
	return lengths
}

// ceiling returns a cost that no solution exceeds.
func (p *problem) ceiling() float64 {
	var sum float64
	for _, f := range p.fixed {
		sum += f
	}
	for t := range p.roots {
		var longest float64
		for _, arcs := range p.out {
			var dearest float64
			for _, a := range arcs {
				dearest = max(dearest, p.unit[t][a])
			}
			longest += dearest
		}
		for _, s := range p.shipments[p.first[t]:p.first[t+1]] {
			sum += s.demand * longest
		}
	}
	return sum
}

// route yields shipment k's arcs in the trees next. If those do not lead to its
// root, it stops where they do, or after as many arcs as there are nodes.
func (p *problem) route(next []int32, k int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		s := p.shipments[k]
		for v, steps := s.origin, 0; v != p.roots[s.tree] && steps < p.nodes; steps++ {
			a := next[p.cell(s.tree, v)]
			if a == none || !yield(a) {
				return
			}
			v = p.head[a]
		}
	}
}

// paths reads each commodity's path from the trees next.
func (p *problem) paths(next []int32) [][]int {
	paths := make([][]int, len(p.shipment))
	for k, i := range p.shipment {
		if i == none {
			continue
		}
		for a := range p.route(next, i) {
			paths[k] = append(paths[k], int(a))
		}
	}
	return paths
}

// sequence returns 0, 1, …, n−1.
func sequence(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func filled[T any](n int, value T) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = value
	}
	return s
}
