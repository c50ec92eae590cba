package anneal

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/network/internal/graph"
)

// A lane is what a path search reads of an arc, together in memory.
type lane struct {
	room   float64 // the limit less the load; negative when overloaded
	weight float64 // the penalty per unit of overload
	toll   float64 // what routing is charged for opening it; 0 while it is open
	price  float64 // what a unit of its room is worth to others; 0 unless it is full
	riders int32
	banned bool
}

// An exit is an arc out of a node, as one tree sees it.
type exit struct {
	arc, head int32
	// detour is how much longer the shortest way to the root is by this arc.
	detour float64
}

// A router edits a plan shipment by shipment, and can undo its edits. It keeps
// the tables that follow from the plan. One router serves one goroutine.
type router struct {
	*graph.Problem
	plan *graph.Plan
	dice dice

	flat, curve float64   // see excess
	charged     []float64 // by arc: the fixed cost that the plan is charged
	lanes       []lane
	tolls       []float64 // by arc: its toll while shut
	through     []int32   // by cell: the shipments that leave the node
	riders      []uint64  // by arc: the set of shipments on it
	words       int       // per set
	length      []float64 // by shipment: the unit cost of its path; negative while it has none

	// The arcs that routing may use, and what follows from them.
	allowed   []int32
	outs, ins [][]int32 // by node
	remaining []float64 // by cell: the least unit cost to the root
	exits     []exit    // by cell, in rising detour
	exitStart []int32

	// The path search's memory.
	labels []nodeLabel
	stamp  uint32
	queue  graph.Queue

	journal []edit
	trail   []int32 // the paths that the journal's removals took out
}

type nodeLabel struct {
	key   float64
	via   int32
	stamp uint32
}

// An edit is the insertion of a shipment, or its removal from the path that
// begins at trail[start].
type edit struct{ shipment, start int32 }

func newRouter(p *graph.Problem, seed uint64) *router {
	cells, words := len(p.Roots)*p.Nodes, (len(p.Shipments)+63)/64
	return &router{Problem: p, charged: slices.Clone(p.Fixed), flat: 0.55 * p.MeanDemand, curve: 0.05 / p.MeanDemand, dice: dice{*rand.NewPCG(seed, 0x726f75746572)},
		lanes: make([]lane, p.Arcs()), tolls: slices.Clone(p.Fixed), through: make([]int32, cells),
		riders: make([]uint64, p.Arcs()*words), words: words, length: make([]float64, len(p.Shipments)),
		remaining: make([]float64, cells), exitStart: make([]int32, cells+1), labels: make([]nodeLabel, p.Nodes)}
}

// allow limits routing to the chosen arcs. They must include every arc of any
// plan that is attached afterwards. If ctx ends, the router is unusable.
func (r *router) allow(ctx context.Context, chosen []bool) {
	r.allowed = r.allowed[:0]
	in, out := make([][]int32, r.Nodes), make([][]int32, r.Nodes)
	for a := range int32(len(chosen)) {
		if chosen[a] && r.Tail[a] != r.Head[a] {
			r.allowed = append(r.allowed, a)
			in[r.Head[a]] = append(in[r.Head[a]], a)
			out[r.Tail[a]] = append(out[r.Tail[a]], a)
		}
	}
	r.ins, r.outs = in, out
	paths := graph.NewDijkstra(r.Nodes)
	r.exits = r.exits[:0]
	for t, root := range r.Roots {
		if ctx.Err() != nil {
			return
		}
		paths.Run(root, in, r.Tail, r.Unit[t])
		for v, distance := range paths.Distance {
			start := len(r.exits)
			for _, a := range out[v] {
				if w := r.Head[a]; paths.Distance[w] < math.Inf(1) {
					r.exits = append(r.exits, exit{a, w, max(0, r.Unit[t][a]+paths.Distance[w]-distance)})
				}
			}
			slices.SortFunc(r.exits[start:], func(a, b exit) int { return cmp.Compare(a.detour, b.detour) })
			cell := r.Cell(int32(t), int32(v))
			r.remaining[cell], r.exitStart[cell+1] = distance, int32(len(r.exits))
		}
	}
}

// attach makes p the plan to edit, and works out its tables and totals afresh,
// which also rids them of rounding drift. Shipments that p's trees do not lead
// to their root are left without a path.
func (r *router) attach(p *graph.Plan) {
	next := slices.Clone(p.Next)
	*p = graph.Plan{Next: p.Next}
	r.plan = p
	for cell := range p.Next {
		p.Next[cell], r.through[cell] = graph.None, 0
	}
	clear(r.riders)
	for a := range r.lanes {
		r.lanes[a] = lane{room: r.Limit[a], weight: r.lanes[a].weight, price: r.lanes[a].price, toll: r.tolls[a]}
	}
	for k, s := range r.Shipments {
		path, v := r.trail[:0], s.Origin
		for v != r.Roots[s.Tree] && len(path) < r.Nodes && next[r.Cell(s.Tree, v)] != graph.None {
			path = append(path, next[r.Cell(s.Tree, v)])
			v = r.Head[path[len(path)-1]]
		}
		r.trail, r.length[k] = path, -1
		if v == r.Roots[s.Tree] {
			r.replay(int32(k), path)
		}
	}
	r.commit()
}

// LeastFlowCost is what the shipments cost by their shortest allowed paths.
func (r *router) LeastFlowCost() (cost float64) {
	for _, s := range r.Shipments {
		cost += s.Demand * r.remaining[r.Cell(s.Tree, s.Origin)]
	}
	return cost
}

// commit forgets the edits so far.
func (r *router) commit() { r.journal, r.trail = r.journal[:0], r.trail[:0] }

// A mark is a point in the journal to which undo can return.
type mark struct {
	edits         int
	cost, penalty float64
}

func (r *router) mark() mark { return mark{len(r.journal), r.plan.Objective, r.plan.Penalty} }

func (r *router) undo(to mark) {
	for i := len(r.journal) - 1; i >= to.edits; i-- {
		if e := r.journal[i]; e.start == graph.None {
			r.lift(e.shipment)
		} else {
			r.replay(e.shipment, r.trail[e.start:])
		}
	}
	r.journal, r.plan.Objective, r.plan.Penalty = r.journal[:to.edits], to.cost, to.penalty
}

// remove takes shipment k off its path.
func (r *router) remove(k int32) {
	r.journal = append(r.journal, edit{k, int32(len(r.trail))})
	r.lift(k)
}

// lift unloads shipment k, and appends its path to the trail.
func (r *router) lift(k int32) {
	s, p := &r.Shipments[k], r.plan
	base, root := int(s.Tree)*r.Nodes, r.Roots[s.Tree]
	for v := s.Origin; v != root; {
		cell := base + int(v)
		a := p.Next[cell]
		if r.through[cell]--; r.through[cell] == 0 {
			p.Next[cell] = graph.None
		}
		l := &r.lanes[a]
		if l.room < 0 {
			p.Penalty -= l.weight * (r.excess(-l.room) - r.excess(-l.room-s.Demand))
			if l.room+s.Demand >= 0 {
				if p.Overloaded--; p.Overloaded == 0 {
					p.Penalty = 0
				}
			}
		}
		l.room += s.Demand
		if l.riders--; l.riders == 0 {
			l.toll = r.tolls[a]
			p.Objective -= r.charged[a]
		}
		r.riders[int(a)*r.words+int(k>>6)] ^= 1 << (k & 63)
		r.trail = append(r.trail, a)
		v = r.Head[a]
	}
	p.Objective -= s.Demand * r.length[k]
	r.length[k] = -1
}

// replay loads shipment k on the path with which arcs begins.
func (r *router) replay(k int32, arcs []int32) {
	s := &r.Shipments[k]
	for i, v := 0, s.Origin; v != r.Roots[s.Tree]; i++ {
		r.plan.Next[r.Cell(s.Tree, v)] = arcs[i]
		v = r.Head[arcs[i]]
	}
	r.lay(k)
}

// lay loads shipment k along its tree.
func (r *router) lay(k int32) {
	s, p := &r.Shipments[k], r.plan
	base, root, unit := int(s.Tree)*r.Nodes, r.Roots[s.Tree], r.Unit[s.Tree]
	var length float64
	for v := s.Origin; v != root; {
		cell := base + int(v)
		a := p.Next[cell]
		r.through[cell]++
		l := &r.lanes[a]
		if l.room < s.Demand {
			p.Penalty += r.charge(l, s.Demand)
			if l.room >= 0 {
				p.Overloaded++
			}
		}
		l.room -= s.Demand
		if l.riders++; l.riders == 1 {
			l.toll = 0
			p.Objective += r.charged[a]
		}
		r.riders[int(a)*r.words+int(k>>6)] ^= 1 << (k & 63)
		length += unit[a]
		v = r.Head[a]
	}
	p.Objective += s.Demand * length
	r.length[k] = length
}

func (r *router) load(a int32) float64 { return r.Limit[a] - r.lanes[a].room }

func (r *router) ridersOf(a int32) []uint64 { return r.riders[int(a)*r.words:][:r.words] }

// rider returns the nth shipment on arc a, counted from 0.
func (r *router) rider(a int32, n int) int32 {
	set, w := r.ridersOf(a), 0
	for ; n >= bits.OnesCount64(set[w]); w++ {
		n -= bits.OnesCount64(set[w])
	}
	word := set[w]
	for range n {
		word &= word - 1
	}
	return int32(w<<6 + bits.TrailingZeros64(word))
}

// dice are the moves' random numbers. A move draws dozens, so they skip
// rand.Rand's interface call and its care for the last bit of uniformity.
type dice struct{ rand.PCG }

func (d *dice) below(n int) int { return int((d.Uint64() >> 32) * uint64(n) >> 32) }
func (d *dice) unit() float64   { return float64(int64(d.Uint64()>>11)) / (1 << 53) }
