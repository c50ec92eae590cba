package anneal

import (
	"github.com/gomory/gomory/network/internal/graph"
)

// A tariff has the shares of the lanes' charges that a path search counts.
type tariff struct{ penalty, toll, price float64 }

// insert gives shipment k its cheapest path, unless that costs budget or more above
// the shipment's least flow cost.
func (r *router) insert(k int32, t tariff, budget float64) bool {
	s := &r.Shipments[k]
	last := int32(graph.None)
	if r.plan.Next[r.Cell(s.Tree, s.Origin)] == graph.None {
		if last = r.search(s, t, budget); last == graph.None {
			return false
		}
	}
	r.graft(k, last)
	return true
}

// graft adds to shipment k's tree the path that search found, which ends with
// the arc last, and loads the shipment.
func (r *router) graft(k, last int32) {
	for a := last; a != graph.None; a = r.labels[r.Tail[a]].via {
		r.plan.Next[r.Cell(r.Shipments[k].Tree, r.Tail[a])] = a
	}
	r.journal = append(r.journal, edit{k, graph.None})
	r.lay(k)
}

// search is A* on marginal cost, from the origin until it meets the tree, which it
// must then follow. It returns the arc by which the best path joins the tree, or none.
// This is the hot loop of the default method.
func (r *router) search(s *graph.Shipment, t tariff, best float64) (last int32) {
	base, root, unit := int(s.Tree)*r.Nodes, r.Roots[s.Tree], r.Unit[s.Tree]
	next, remaining := r.plan.Next[base:][:r.Nodes], r.remaining[base:][:r.Nodes]
	q, priced, lanes, labels := s.Demand, t.price*s.Demand, r.lanes, r.labels
	if r.stamp++; r.stamp == 0 {
		clear(labels)
		r.stamp = 1
	}
	labels[s.Origin] = nodeLabel{0, graph.None, r.stamp}
	r.queue, last = r.queue[:0], graph.None
	for at := (graph.Label{Node: s.Origin}); at.Key < best; at = r.queue.Pop() {
		if at.Key <= labels[at.Node].key {
			cell := base + int(at.Node)
			for _, e := range r.exits[r.exitStart[cell]:r.exitStart[cell+1]] {
				key := at.Key + q*e.detour
				if key >= best {
					break
				}
				l := &lanes[e.arc]
				key += t.toll*l.toll + priced*l.price
				if l.room < q {
					key += t.penalty * r.charge(l, q)
				}
				if key >= best || l.banned {
					continue
				}
				if e.head != root && next[e.head] == graph.None {
					if to := &labels[e.head]; to.stamp != r.stamp || key < to.key {
						*to = nodeLabel{key, e.arc, r.stamp}
						r.queue.Push(key, e.head)
					}
					continue
				}
				key -= q * remaining[e.head]
				for v := e.head; v != root; {
					a := next[v]
					l := &lanes[a]
					if key += q*unit[a] + priced*l.price; l.room < q {
						key += t.penalty * r.charge(l, q)
					}
					v = r.Head[a]
				}
				if key < best {
					best, last = key, e.arc
				}
			}
		}
		if len(r.queue) == 0 {
			break
		}
	}
	return last
}

// charge is the penalty for q more units on a lane that lacks the room.
func (r *router) charge(l *lane, q float64) float64 {
	if l.room < 0 {
		return l.weight * q * (1 + r.curve*(q-2*l.room))
	}
	over := q - l.room
	return l.weight * (r.flat + over*(1+r.curve*over))
}

// excess is an overload as its penalty counts it. The flat part draws the search
// to plans with none. The square makes a small one, which is soon repaired,
// cheap beside a large one, which calls for another arc.
func (r *router) excess(over float64) float64 {
	if over <= 0 {
		return 0
	}
	return r.flat + over*(1+r.curve*over)
}
