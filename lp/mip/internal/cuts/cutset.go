package cuts

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// maxSetNodes is the size to which a set of nodes is grown.
	maxSetNodes = 60
	// maxNeighbors is how many nodes are compared for one step of growth.
	maxNeighbors = 8
	// maxIdleSteps is how many steps in a row may fail to give a better set.
	maxIdleSteps = 12
	// roundedSetNodes is the size up to which each set is also rounded, which
	// finds the cuts of arcs that are full.
	roundedSetNodes = 4
	// violatedSupply is the share of its need below which a set gives a cut.
	violatedSupply = 0.99
	// leastNeed is the need below which a set is taken to have none.
	leastNeed = 1e-3
)

// A nodeSet is a weighted sum of nodes in which the arcs between them cancel.
type nodeSet struct {
	*Separator
	*support
	members  []int32
	weights  []float64
	inside   []bool       // by node
	boundary *problem.Sum // by variable: an inflow is negative
	demand   float64
	hash     uint64
	tried    map[uint64]bool
	chain    chain
}

// CutSets separates the cut-set inequalities of fixed-charge networks (Ortega and
// Wolsey, "A branch-and-cut algorithm for the single-commodity, uncapacitated,
// fixed-charge network flow problem", 2003).
//
// If a set of nodes needs d, its inflows x with switches y have Σ min(x, d·y) ≥ d.
// From each node it grows a set, always by the neighbour that leaves the least
// share of the need supplied in this sense.
func (s *Separator) CutSets(budget int64, random *rand.Rand) {
	count := len(s.network.nodes)
	if count == 0 {
		return
	}
	set := nodeSet{Separator: s, support: s.loadSupport(), inside: make([]bool, count), boundary: problem.NewSum(int32(len(s.vars))), tried: map[uint64]bool{}}
	set.chain.reset()
	set.chain.latest = make([]int32, len(s.vars))
	s.allow(budget)
	for _, node := range random.Perm(count) {
		if !set.partial || s.spent() {
			return
		}
		if need := set.need[node]; math.Abs(need) > problem.Feasibility && problem.Finite(need) {
			set.growFrom(int32(node), math.Copysign(1, need), random)
			set.walkFrom(int32(node), math.Copysign(1, need), random)
		}
	}
}

// growFrom emits the cut of each set that is better than all smaller ones and the next.
func (t *nodeSet) growFrom(node int32, weight float64, random *rand.Rand) {
	defer t.finish()
	t.join(node, weight)
	supply, best := t.supply(), math.Inf(1)
	for idle := 0; idle < maxIdleSteps && !t.spent(); idle++ {
		node, weight, next := t.bestNeighbor(random)
		if supply < min(best, violatedSupply) && next >= supply || len(t.members) <= roundedSetNodes {
			t.emitCuts(supply < violatedSupply)
		}
		if supply < best {
			best, idle = supply, 0
		}
		if weight == 0 {
			return
		}
		t.join(node, weight)
		supply = next
	}
}

// walkFrom grows the set along one random path of flow, for the sake of its mixture.
func (t *nodeSet) walkFrom(node int32, weight float64, random *rand.Rand) {
	defer t.finish()
	for weight != 0 && len(t.members) < maxLevels {
		t.join(node, weight)
		index, _ := t.nodes.Line(node)
		weight = 0
		for ways, k := 0, 0; k < len(index); k++ {
			if j := index[k]; j < t.n {
				for _, e := range t.network.ends[j] {
					if w := t.canceling(j, e); w != 0 {
						if ways++; random.IntN(ways) == 0 {
							node, weight = e.node, w
						}
					}
				}
			}
		}
	}
}

// canceling returns the weight with which the end e of arc j can join the set, or 0.
func (t *nodeSet) canceling(j int32, e end) float64 {
	if e.value == 0 || t.inside[e.node] || !problem.Finite(t.need[e.node]) {
		return 0
	}
	if w := -t.boundary.Dense[j] / e.value; math.Abs(w) < 1e3 && math.Abs(w) > 1e-3 {
		return w
	}
	return 0
}

func (t *nodeSet) join(node int32, weight float64) {
	t.shiftBy(node, weight)
	t.members, t.weights, t.inside[node] = append(t.members, node), append(t.weights, weight), true
	t.hash += problem.HashEntry(node, weight)
	t.boundary.Compact(problem.Epsilon)
	t.addLevel()
}

func (t *nodeSet) shiftBy(node int32, weight float64) {
	index, value := t.nodes.Line(node)
	t.boundary.AddScaled(weight, index, value)
	t.demand += weight * t.need[node]
	t.Work += int64(len(index))
}

// finish emits the best mixture of the sets so far, and empties the set.
func (t *nodeSet) finish() {
	if len(t.chain.best) > 0 {
		t.emitMixture()
	}
	t.chain.reset()
	for _, node := range t.members {
		t.inside[node] = false
	}
	t.boundary.Clear()
	t.members, t.weights, t.demand, t.hash = t.members[:0], t.weights[:0], 0, 0
}

// supply returns the share of its need that the set gets in its inequality.
func (t *nodeSet) supply() float64 {
	if t.demand < leastNeed {
		return math.Inf(1)
	}
	total := 0.0
	for _, k := range t.boundary.Index {
		if a := t.boundary.Dense[k]; a < -problem.Epsilon {
			total += t.flows[k].carried(-a, t.demand, t.point.X)
		}
	}
	t.Work += 2 * int64(len(t.boundary.Index))
	return total / t.demand
}

// bestNeighbor returns the node to join next and the supply with it. The weight is 0
// if there is none.
func (t *nodeSet) bestNeighbor(random *rand.Rand) (node int32, weight, supply float64) {
	supply = math.Inf(1)
	count, compared := len(t.boundary.Index), 0
	if count == 0 || len(t.members) == maxSetNodes {
		return 0, 0, supply
	}
	for step, first := 0, random.IntN(count); step < count && compared < maxNeighbors; step++ {
		j := t.boundary.Index[(first+step)%count]
		if j >= t.n {
			continue
		}
		for _, e := range t.network.ends[j] {
			w := t.canceling(j, e)
			if w == 0 {
				continue
			}
			t.shiftBy(e.node, w)
			if with := t.supply(); with < supply {
				node, weight, supply = e.node, w, with
			}
			t.shiftBy(e.node, -w)
			compared++
		}
	}
	return node, weight, supply
}

// emitCuts adds up the true rows of the set, so that no cut rests on the search.
func (t *nodeSet) emitCuts(violated bool) {
	if t.tried[t.hash] {
		return
	}
	t.tried[t.hash] = true
	t.base.Clear()
	for k, node := range t.members {
		t.addRow(t.network.nodes[node], t.weights[k])
	}
	if !problem.Finite(t.baseSize) {
		return
	}
	demand := t.toArcs(1)
	t.path.reset()
	emitted := violated && t.emitInflows(t.mix(0, -demand))
	if !slices.ContainsFunc(t.arcs, func(e arc) bool { return t.isPartial(&e) }) {
		return
	}
	if excess, ok := t.chooseFlowCover(demand); ok && !emitted {
		t.emitFlowCover(excess)
	}
	if t.replaceInflows() || !emitted {
		if limit, ok := t.shift(1, true); ok {
			t.roundBest(limit)
		}
	}
}
