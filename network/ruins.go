package network

import (
	"math"
	"slices"
)

// closeArc shuts an arc, more likely one that carries little for its cost.
func (m *mover) closeArc() bool {
	a, b := m.pick(m.allowed, true), m.pick(m.allowed, true)
	if a == none || b == none {
		return false
	}
	if m.load(b)*m.fixed[a] < m.load(a)*m.fixed[b] {
		a = b
	}
	m.shut(a)
	return true
}

// openArc opens an arc for the shipments that it would shorten, and sometimes
// shuts an arc that they leave with little.
func (m *mover) openArc() bool {
	a := m.pick(m.allowed, false)
	if a == none || !m.attract(a, 0.25*m.fixed[a]) {
		return false
	}
	if m.dice.unit() < 0.4 {
		emptiest, least := int32(none), math.Inf(1)
		for _, b := range m.trail {
			if use := m.load(b) / m.fixed[b] * (1 + m.dice.unit()); m.lanes[b].riders > 0 && use < least {
				emptiest, least = b, use
			}
		}
		if emptiest != none {
			m.shut(emptiest)
		}
	}
	return true
}

// swapArcs opens an arc and shuts one that shares an end with it.
func (m *mover) swapArcs() bool {
	a := m.pick(m.allowed, false)
	b := m.pick(m.beside(a), true)
	if b == none {
		return false
	}
	m.attract(a, 0)
	m.shut(b)
	return true
}

// relieveArc opens an arc beside a full one, and takes some load off that.
func (m *mover) relieveArc() bool {
	full := m.pickFull()
	a := m.pick(m.beside(full), false)
	if a == none {
		return false
	}
	m.attract(a, 0)
	for range 1 + m.dice.below(4) {
		m.takeRider(full)
	}
	return true
}

// cutBranch takes out a branch of one tree, and mostly sends it another way.
func (m *mover) cutBranch() bool {
	s := &m.shipments[m.dice.below(len(m.shipments))]
	a := m.plan.next[m.cell(s.tree, s.origin)]
	for m.head[a] != m.roots[s.tree] && m.dice.below(3) == 0 {
		a = m.plan.next[m.cell(s.tree, m.head[a])]
	}
	m.takeBranch(s.tree, m.tail[a])
	if m.dice.unit() < 0.6 {
		m.ban(a)
	}
	return true
}

// clearJunction takes a few shipments off the arcs out of a node, or into one,
// so that they can trade places.
func (m *mover) clearJunction() bool {
	a := m.pickFull()
	if a == none {
		return false
	}
	m.takeRider(a)
	arcs := m.beside(a)
	for range 1 + m.dice.below(9) {
		if b := m.pick(arcs, true); b != none {
			m.takeRider(b)
		}
	}
	return true
}

// thinTree takes out a few of one tree's main branches.
func (m *mover) thinTree() bool {
	t := m.shipments[m.dice.below(len(m.shipments))].tree
	for range 2 + m.dice.below(3) {
		if a := m.pick(m.ins[m.roots[t]], true); a != none {
			m.takeBranch(t, m.tail[a])
		}
	}
	return true
}

// displace gives a branch its best way as if capacities were ample, and takes
// others off the arcs that lack the room.
func (m *mover) displace() bool {
	k := int32(m.dice.below(len(m.shipments)))
	s := &m.shipments[k]
	present := &m.lanes[m.plan.next[m.cell(s.tree, s.origin)]]
	m.takeBranch(s.tree, s.origin)
	present.banned = m.dice.below(2) == 0
	last := m.search(s, 0, 1, math.Inf(1))
	if present.banned = false; last == none {
		return false
	}
	m.graft(k, last)
	m.loose = slices.DeleteFunc(m.loose, func(j int32) bool { return j == k })
	var following float64
	for _, j := range m.loose {
		following += m.shipments[j].demand
	}
	for v := s.origin; v != m.roots[s.tree] && m.length[k] >= 0; {
		a := m.plan.next[m.cell(s.tree, v)]
		for i := 0; i < 3 && m.lanes[a].room < following; i++ {
			m.takeRider(a)
		}
		v = m.head[a]
	}
	return true
}

// attract waives arc a's toll and removes about as many of the shipments that
// it would shorten as it can carry, unless they would gain less than least.
func (m *mover) attract(a int32, least float64) bool {
	to, from := m.nearby.to(m.tail[a], m.tries), m.nearby.from(m.head[a], m.tries)
	gains, demand, total := m.gains[:0], 0.0, 0.0
	hope := 0.1 * m.baseWeight * m.dice.unit()
	for t, root := range m.roots {
		onward := m.unit[t][a] + from[root] - hope
		shipments := m.shipments[m.first[t]:m.first[t+1]]
		for i, length := range m.length[m.first[t]:][:len(shipments)] {
			if s := &shipments[i]; length-to[s.origin] > onward {
				gain := length - to[s.origin] - onward
				gains = append(gains, item{shipment: m.first[t] + int32(i), weight: s.demand, ratio: gain})
				demand, total = demand+s.demand, total+s.demand*gain
			}
		}
	}
	if m.gains = gains; total < least {
		return false
	}
	room := 1.2 * m.lanes[a].room
	if demand > room {
		for i := range gains {
			gains[i].ratio *= 1 + m.dice.unit()
		}
		(&knapsack{items: gains}).fractional(room)
	}
	for _, g := range gains {
		if s := &m.shipments[g.shipment]; demand <= room || g.share > 0 {
			m.takeBranch(s.tree, s.origin)
		}
	}
	m.lanes[a].toll = 0
	m.waived = append(m.waived, a)
	return true
}

// pick returns a random arc of the list that is open, or one that is shut. It
// returns none if a few draws find no such arc.
func (m *mover) pick(arcs []int32, open bool) int32 {
	for i := 0; i < 16 && len(arcs) > 0; i++ {
		if a := arcs[m.dice.below(len(arcs))]; m.lanes[a].riders > 0 == open {
			return a
		}
	}
	return none
}

// pickFull returns the fuller of two random open arcs, or none.
func (m *mover) pickFull() int32 {
	a, b := m.pick(m.allowed, true), m.pick(m.allowed, true)
	if a == none || b != none && m.lanes[b].room < m.lanes[a].room {
		return b
	}
	return a
}

// beside returns the allowed arcs with a's tail, or those with its head.
func (m *mover) beside(a int32) []int32 {
	switch {
	case a == none:
		return nil
	case m.dice.below(2) == 0:
		return m.outs[m.tail[a]]
	}
	return m.ins[m.head[a]]
}

// openDistances has the distances between nodes over the open arcs, at mean
// unit costs. They only suggest moves, so they may be a little out of date.
type openDistances struct {
	router  *router
	unit    []float64
	out, in [][]int32   // the arcs that were open at the last look
	rows    [][]float64 // to each node, and then from each; empty until needed
	expiry  int64       // in tries
	paths   *dijkstra
}

func newOpenDistances(r *router) *openDistances {
	d := &openDistances{router: r, unit: make([]float64, r.arcs()), out: make([][]int32, r.nodes), in: make([][]int32, r.nodes),
		rows: make([][]float64, 2*r.nodes), paths: newDijkstra(r.nodes)}
	for _, unit := range r.unit {
		for a, c := range unit {
			d.unit[a] += c / float64(len(r.unit))
		}
	}
	return d
}

func (d *openDistances) to(v int32, now int64) []float64 {
	return d.row(int(v), v, d.in, d.router.tail, now)
}

func (d *openDistances) from(v int32, now int64) []float64 {
	return d.row(d.router.nodes+int(v), v, d.out, d.router.head, now)
}

func (d *openDistances) row(i int, v int32, arcs [][]int32, end []int32, now int64) []float64 {
	if r := d.router; now >= d.expiry {
		d.expiry = now + 30*int64(r.nodes)
		for w := range r.nodes {
			d.out[w], d.in[w], d.rows[w], d.rows[r.nodes+w] = d.out[w][:0], d.in[w][:0], d.rows[w][:0], d.rows[r.nodes+w][:0]
		}
		for _, a := range r.allowed {
			if r.lanes[a].riders > 0 {
				d.out[r.tail[a]], d.in[r.head[a]] = append(d.out[r.tail[a]], a), append(d.in[r.head[a]], a)
			}
		}
	}
	if len(d.rows[i]) == 0 {
		d.paths.run(v, arcs, end, d.unit)
		d.rows[i] = append(d.rows[i], d.paths.distance...)
	}
	return d.rows[i]
}
