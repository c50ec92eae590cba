package anneal

import (
	"math"
	"slices"

	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/knapsack"
)

// closeArc shuts an arc, more likely one that carries little for its cost.
func (m *Mover) closeArc() bool {
	a, b := m.pick(m.allowed, true), m.pick(m.allowed, true)
	if a == graph.None || b == graph.None {
		return false
	}
	if m.load(b)*m.Fixed[a] < m.load(a)*m.Fixed[b] {
		a = b
	}
	m.shut(a)
	return true
}

// openArc opens an arc for the shipments that it would shorten, and sometimes
// shuts an arc that they leave with little.
func (m *Mover) openArc() bool {
	a := m.pick(m.allowed, false)
	if a == graph.None || !m.attract(a, 0.25*m.Fixed[a]) {
		return false
	}
	if m.dice.unit() < 0.4 {
		emptiest, least := int32(graph.None), math.Inf(1)
		for _, b := range m.trail {
			if use := m.load(b) / m.Fixed[b] * (1 + m.dice.unit()); m.lanes[b].riders > 0 && use < least {
				emptiest, least = b, use
			}
		}
		if emptiest != graph.None {
			m.shut(emptiest)
		}
	}
	return true
}

// swapArcs opens an arc and shuts one that shares an end with it.
func (m *Mover) swapArcs() bool {
	a := m.pick(m.allowed, false)
	b := m.pick(m.beside(a), true)
	if b == graph.None {
		return false
	}
	m.attract(a, 0)
	m.shut(b)
	return true
}

// relieveArc opens an arc beside a full one, and takes some load off that.
func (m *Mover) relieveArc() bool {
	full := m.pickFull()
	a := m.pick(m.beside(full), false)
	if a == graph.None {
		return false
	}
	m.attract(a, 0)
	for range 1 + m.dice.below(4) {
		m.takeRider(full)
	}
	return true
}

// cutBranch takes out a branch of one tree, and mostly sends it another way.
func (m *Mover) cutBranch() bool {
	s := &m.Shipments[m.dice.below(len(m.Shipments))]
	a := m.plan.Next[m.Cell(s.Tree, s.Origin)]
	for m.Head[a] != m.Roots[s.Tree] && m.dice.below(3) == 0 {
		a = m.plan.Next[m.Cell(s.Tree, m.Head[a])]
	}
	m.takeBranch(s.Tree, m.Tail[a])
	if m.dice.unit() < 0.6 {
		m.ban(a)
	}
	return true
}

// clearJunction takes a few shipments off the arcs out of a node, or into one,
// so that they can trade places.
func (m *Mover) clearJunction() bool {
	a := m.pickFull()
	if a == graph.None {
		return false
	}
	m.takeRider(a)
	arcs := m.beside(a)
	for range 1 + m.dice.below(9) {
		if b := m.pick(arcs, true); b != graph.None {
			m.takeRider(b)
		}
	}
	return true
}

// thinTree takes out a few of one tree's main branches.
func (m *Mover) thinTree() bool {
	t := m.Shipments[m.dice.below(len(m.Shipments))].Tree
	for range 2 + m.dice.below(3) {
		if a := m.pick(m.ins[m.Roots[t]], true); a != graph.None {
			m.takeBranch(t, m.Tail[a])
		}
	}
	return true
}

// displace gives a branch its best way as if capacities were ample, and takes
// others off the arcs that lack the room.
func (m *Mover) displace() bool {
	k := int32(m.dice.below(len(m.Shipments)))
	s := &m.Shipments[k]
	present := &m.lanes[m.plan.Next[m.Cell(s.Tree, s.Origin)]]
	m.takeBranch(s.Tree, s.Origin)
	present.banned = m.dice.below(2) == 0
	last := m.search(s, tariff{toll: 1}, math.Inf(1))
	if present.banned = false; last == graph.None {
		return false
	}
	m.graft(k, last)
	m.loose = slices.DeleteFunc(m.loose, func(j int32) bool { return j == k })
	var following float64
	for _, j := range m.loose {
		following += m.Shipments[j].Demand
	}
	for v := s.Origin; v != m.Roots[s.Tree] && m.length[k] >= 0; {
		a := m.plan.Next[m.Cell(s.Tree, v)]
		for i := 0; i < 3 && m.lanes[a].room < following; i++ {
			m.takeRider(a)
		}
		v = m.Head[a]
	}
	return true
}

// attract waives arc a's toll and removes about as many of the shipments that
// it would shorten as it can carry, unless they would gain less than least.
func (m *Mover) attract(a int32, least float64) bool {
	to, from := m.nearby.to(m.Tail[a], m.tries), m.nearby.from(m.Head[a], m.tries)
	gains, demand, total := m.gains[:0], 0.0, 0.0
	hope := 0.1 * m.baseWeight * m.dice.unit()
	for t, root := range m.Roots {
		onward := m.Unit[t][a] + from[root] - hope
		shipments := m.Shipments[m.First[t]:m.First[t+1]]
		for i, length := range m.length[m.First[t]:][:len(shipments)] {
			if s := &shipments[i]; length-to[s.Origin] > onward {
				gain := length - to[s.Origin] - onward
				gains = append(gains, knapsack.Piece{From: m.First[t] + int32(i), Weight: s.Demand, Ratio: gain})
				demand, total = demand+s.Demand, total+s.Demand*gain
			}
		}
	}
	if m.gains = gains; total < least {
		return false
	}
	room := 1.2 * m.lanes[a].room
	if demand > room {
		for i := range gains {
			gains[i].Ratio *= 1 + m.dice.unit()
		}
		whole, _ := knapsack.Fill(gains, room)
		gains = gains[:min(whole+1, len(gains))]
	}
	for _, g := range gains {
		s := &m.Shipments[g.From]
		m.takeBranch(s.Tree, s.Origin)
	}
	m.lanes[a].toll = 0
	m.waived = append(m.waived, a)
	return true
}

// pick returns a random arc of the list that is open, or one that is shut. It
// returns none if a few draws find no such arc.
func (m *Mover) pick(arcs []int32, open bool) int32 {
	for i := 0; i < 16 && len(arcs) > 0; i++ {
		if a := arcs[m.dice.below(len(arcs))]; m.lanes[a].riders > 0 == open {
			return a
		}
	}
	return graph.None
}

// pickFull returns the fuller of two random open arcs, or none.
func (m *Mover) pickFull() int32 {
	a, b := m.pick(m.allowed, true), m.pick(m.allowed, true)
	if a == graph.None || b != graph.None && m.lanes[b].room < m.lanes[a].room {
		return b
	}
	return a
}

// beside returns the allowed arcs with a's tail, or those with its head.
func (m *Mover) beside(a int32) []int32 {
	switch {
	case a == graph.None:
		return nil
	case m.dice.below(2) == 0:
		return m.outs[m.Tail[a]]
	}
	return m.ins[m.Head[a]]
}

// openDistances has the distances between nodes over the open arcs, at mean
// unit costs. They only suggest moves, so they may be a little out of date.
type openDistances struct {
	router  *router
	unit    []float64
	out, in [][]int32   // the arcs that were open at the last look
	rows    [][]float64 // to each node, and then from each; empty until needed
	expiry  int64       // in tries
	paths   *graph.Dijkstra
}

func newOpenDistances(r *router) *openDistances {
	d := &openDistances{router: r, unit: make([]float64, r.Arcs()), out: make([][]int32, r.Nodes), in: make([][]int32, r.Nodes),
		rows: make([][]float64, 2*r.Nodes), paths: graph.NewDijkstra(r.Nodes)}
	for _, unit := range r.Unit {
		for a, c := range unit {
			d.unit[a] += c / float64(len(r.Unit))
		}
	}
	return d
}

func (d *openDistances) to(v int32, now int64) []float64 {
	return d.row(int(v), v, d.in, d.router.Tail, now)
}

func (d *openDistances) from(v int32, now int64) []float64 {
	return d.row(d.router.Nodes+int(v), v, d.out, d.router.Head, now)
}

func (d *openDistances) row(i int, v int32, arcs [][]int32, end []int32, now int64) []float64 {
	if r := d.router; now >= d.expiry {
		d.expiry = now + 30*int64(r.Nodes)
		for w := range r.Nodes {
			d.out[w], d.in[w], d.rows[w], d.rows[r.Nodes+w] = d.out[w][:0], d.in[w][:0], d.rows[w][:0], d.rows[r.Nodes+w][:0]
		}
		for _, a := range r.allowed {
			if r.lanes[a].riders > 0 {
				d.out[r.Tail[a]], d.in[r.Head[a]] = append(d.out[r.Tail[a]], a), append(d.in[r.Head[a]], a)
			}
		}
	}
	if len(d.rows[i]) == 0 {
		d.paths.Run(v, arcs, end, d.unit)
		d.rows[i] = append(d.rows[i], d.paths.Distance...)
	}
	return d.rows[i]
}
