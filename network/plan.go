package network

import "slices"

// A plan is an in-tree for each destination: the state of the local search.
type plan struct {
	next []int32 // by cell: the arc that leaves the node, or none
	// cost is the objective, and penalty the charge for the overloaded arcs.
	cost, penalty float64
	overloaded    int
}

func (p *plan) Cost() float64  { return p.cost + p.penalty }
func (p *plan) Feasible() bool { return p.overloaded == 0 }

func (p *plan) Clone() *plan {
	clone := *p
	clone.next = slices.Clone(p.next)
	return &clone
}

// emptyPlan returns a plan in which no shipment has a path.
func (p *problem) emptyPlan() *plan {
	return &plan{next: filled[int32](len(p.roots)*p.nodes, none)}
}

// appraise sets a plan's totals at the true costs, drops the tree arcs that
// nothing uses, and reports whether the plan is a solution.
func (p *problem) appraise(trees *plan) bool {
	next, loads := trees.next, filled(p.arcs(), -1.0)
	*trees = *p.emptyPlan()
	for k, s := range p.shipments {
		at := s.origin
		for a := range p.route(next, int32(k)) {
			if loads[a] < 0 {
				trees.cost += p.fixed[a]
			}
			loads[a] = max(loads[a], 0) + s.demand
			trees.cost += s.demand * p.unit[s.tree][a]
			trees.next[p.cell(s.tree, at)], at = a, p.head[a]
		}
		if at != p.roots[s.tree] {
			return false
		}
	}
	for a, load := range loads {
		if load > p.limit[a] {
			trees.overloaded++
		}
	}
	return trees.overloaded == 0
}
