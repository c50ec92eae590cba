package anneal

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/knapsack"
)

// A Mover makes ruin-and-recreate moves on a router's plan. A ruin takes some
// shipments off their paths, and may ban an arc or waive one's toll. The
// shipments are then routed again one by one, each at least marginal cost.
type Mover struct {
	*router
	nearby *openDistances
	// baseWeight is the typical cost of a unit of flow on a full arc, and so the
	// scale of the penalty weights. baseFixed is the typical fixed cost.
	baseWeight, baseFixed float64
	tries                 int64
	// repairs is the most shipments that a repair tries to move away.
	repairs int

	loose  []int32   // the shipments without a path
	owed   []float64 // by loose shipment: what its new path is expected to cost
	banned []int32
	waived []int32
	gains  []knapsack.Piece
}

const (
	// nearMiss is how far over its threshold a move is still worth repairing,
	// in typical costs of a shipment on an arc.
	nearMiss = 4
	// keptDetour is the share of its present detour that a shipment is expected
	// to keep. Counting on it abandons hopeless moves much sooner.
	keptDetour = 0.8
)

// NewMover returns the moves for p.
func NewMover(p *graph.Problem, seed uint64) *Mover {
	m := &Mover{router: newRouter(p, seed), owed: make([]float64, len(p.Shipments))}
	m.nearby = newOpenDistances(m.router)
	full := make([]float64, p.Arcs())
	for a, f := range p.Fixed {
		full[a] = m.nearby.unit[a] + f/max(p.Limit[a], p.MeanDemand)
	}
	m.baseWeight, m.baseFixed, m.repairs = positiveMedian(full, 1), positiveMedian(p.Fixed, 0), firstRepairs
	return m
}

// positiveMedian is not misled by free arcs, or by dummy ones at a huge cost.
func positiveMedian(values []float64, otherwise float64) float64 {
	positive := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x < 1e-100 })
	if len(positive) == 0 {
		return otherwise
	}
	slices.Sort(positive)
	return positive[len(positive)/2]
}

// A treeMove is the [neighborhood.NeighborhoodMove] of one kind of ruin, which
// reports whether it found something to do.
type treeMove struct {
	*Mover
	ruin func() bool
}

// moves returns the tree moves, each as often as it should be tried, with those that
// change the design scaled. Set shares do better here than neighborhood.Adaptive,
// which neglects these: they succeed seldom, but matter most.
func (m *Mover) moves(design float64) (moves []neighborhood.NeighborhoodMove[*graph.Plan]) {
	for _, kind := range [...]struct {
		ruin  func() bool
		share float64
	}{
		{m.closeArc, 16 * design}, {m.openArc, 16 * design}, {m.swapArcs, 12 * design}, {m.relieveArc, 12 * design},
		{m.cutBranch, 28}, {m.clearJunction, 48}, {m.thinTree, 8}, {m.displace, 12},
	} {
		for range int(math.Round(kind.share)) {
			moves = append(moves, treeMove{m, kind.ruin})
		}
	}
	return moves
}

func (t treeMove) Try(_ context.Context, p *graph.Plan, threshold float64) (neighborhood.Outcome, error) {
	m := t.Mover
	if m.plan != p {
		m.attach(p)
	}
	m.commit()
	m.tries++
	start := m.mark()
	complete := t.ruin() && m.recreate(threshold+nearMiss*m.baseWeight*m.MeanDemand)
	if complete {
		m.repair(threshold)
	}
	m.release()
	if complete && p.Cost() < threshold {
		return neighborhood.Moved, nil
	}
	m.undo(start)
	return neighborhood.Missed, nil
}

// recreate routes the loose shipments, mostly in random order and sometimes
// largest first. It gives up once the plan looks set to reach the threshold.
func (m *Mover) recreate(threshold float64) bool {
	loose := m.loose
	m.loose = m.loose[:0]
	var owed float64
	for i, k := range loose {
		owed += m.owed[k]
		j := m.dice.below(i + 1)
		loose[i], loose[j] = loose[j], k
	}
	if len(loose) > 1 && m.dice.unit() < 0.3 {
		slices.SortFunc(loose, func(a, b int32) int { return cmp.Compare(m.Shipments[b].Demand, m.Shipments[a].Demand) })
	}
	// Those that follow may share an arc that the first opens, or need the room on a full one.
	t := tariff{penalty: 1, toll: 0.55 + 0.45*m.dice.unit(), price: m.dice.unit()}
	for i, k := range loose {
		if i == len(loose)-1 {
			t.price = 0
		}
		s := &m.Shipments[k]
		owed -= m.owed[k]
		budget := threshold - m.plan.Cost() - owed - s.Demand*m.remaining[m.Cell(s.Tree, s.Origin)]
		if budget <= 0 || !m.insert(k, t, budget) {
			return false
		}
	}
	return m.plan.Cost() < threshold
}

// repair tries to bring a plan that only its penalty keeps over the threshold
// under it, by moving shipments off the arcs that the move overloaded.
func (m *Mover) repair(threshold float64) {
	for i := 0; i < m.repairs && m.plan.Objective < threshold && m.plan.Cost() >= threshold; i++ {
		a := m.overloadedArc()
		if a == graph.None {
			return
		}
		before, cost := m.mark(), m.plan.Cost()
		m.takeRider(a)
		if !m.recreate(cost * (1 - 1e-12)) {
			m.undo(before)
		}
	}
}

// overloadedArc returns an overloaded arc on a path that this move laid, or none.
func (m *Mover) overloadedArc() int32 {
	if len(m.journal) == 0 {
		return graph.None
	}
	for i, left := m.dice.below(len(m.journal)), len(m.journal); left > 0; i, left = i+1, left-1 {
		if i == len(m.journal) {
			i = 0
		}
		if m.journal[i].start != graph.None {
			continue
		}
		s := &m.Shipments[m.journal[i].shipment]
		for v := s.Origin; v != m.Roots[s.Tree]; {
			a := m.plan.Next[m.Cell(s.Tree, v)]
			if m.lanes[a].room < 0 {
				return a
			}
			v = m.Head[a]
		}
	}
	return graph.None
}

// take removes shipment k, which has a path.
func (m *Mover) take(k int32) {
	s := &m.Shipments[k]
	least := m.remaining[m.Cell(s.Tree, s.Origin)]
	m.owed[k] = s.Demand * (least + keptDetour*(m.length[k]-least))
	m.loose = append(m.loose, k)
	m.remove(k)
}

// takeRiders removes the shipments on arc a whose index is in [from, to).
func (m *Mover) takeRiders(a, from, to int32) {
	set := m.ridersOf(a)
	for w := from >> 6; w<<6 < to; w++ {
		word := set[w]
		if w<<6 < from {
			word &= math.MaxUint64 << (from & 63)
		}
		if rest := to - w<<6; rest < 64 {
			word &= 1<<rest - 1
		}
		for ; word != 0; word &= word - 1 {
			m.take(w<<6 + int32(bits.TrailingZeros64(word)))
		}
	}
}

// takeBranch removes the shipments of a tree that leave node v.
func (m *Mover) takeBranch(tree, v int32) {
	if a := m.plan.Next[m.Cell(tree, v)]; a != graph.None {
		m.takeRiders(a, m.First[tree], m.First[tree+1])
	}
}

// takeRider removes a random shipment on arc a with those that pass its origin,
// which would hold it to its path, or else with all of its tree on the arc.
func (m *Mover) takeRider(a int32) {
	if m.lanes[a].riders == 0 {
		return
	}
	s := &m.Shipments[m.rider(a, m.dice.below(int(m.lanes[a].riders)))]
	if m.dice.unit() < 0.3 {
		m.takeBranch(s.Tree, m.Tail[a])
	} else {
		m.takeBranch(s.Tree, s.Origin)
	}
}

// shut empties arc a and bans it for this move.
func (m *Mover) shut(a int32) {
	m.takeRiders(a, 0, int32(len(m.Shipments)))
	m.ban(a)
}

func (m *Mover) ban(a int32) {
	m.lanes[a].banned = true
	m.banned = append(m.banned, a)
}

// release ends the move's bans and waivers.
func (m *Mover) release() {
	for _, a := range m.banned {
		m.lanes[a].banned = false
	}
	for _, a := range m.waived {
		if l := &m.lanes[a]; l.riders == 0 {
			l.toll = m.tolls[a]
		}
	}
	m.banned, m.waived, m.loose = m.banned[:0], m.waived[:0], m.loose[:0]
}

// reweigh multiplies the penalty weights of the overloaded arcs by up, and of
// the others by down. What a weight has had to gain is the price of a full arc.
func (m *Mover) reweigh(up, down float64) {
	m.plan.Penalty = 0
	least, most := 0.15*m.baseWeight, 1e9*m.baseWeight
	for _, a := range m.allowed {
		l := &m.lanes[a]
		if l.room < 0 {
			l.weight = min(l.weight*up, most)
			m.plan.Penalty += l.weight * m.excess(-l.room)
		} else if l.weight > least {
			l.weight *= down
		}
		if l.price = 0; l.room < m.MeanDemand {
			l.price = min(max(0, l.weight-least), m.baseWeight)
		}
	}
}

// Random returns a source that draws from the mover's own.
func (m *Mover) Random() *rand.Rand { return rand.New(&m.dice) }
