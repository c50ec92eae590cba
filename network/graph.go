package network

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
)

// Graph returns the instance's network for gonum's algorithms. Node v has the ID
// v. Arc a is the line with the ID a, whose weight is its UnitCost. The weight of
// an edge is the least of its parallel lines'.
func (in *Instance) Graph() (*multi.WeightedDirectedGraph, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	g := multi.NewWeightedDirectedGraph()
	g.EdgeWeightFunc = leastWeight
	for v := range in.Nodes {
		g.AddNode(multi.Node(v))
	}
	for a, arc := range in.Arcs {
		g.SetWeightedLine(multi.WeightedLine{F: multi.Node(arc.From), T: multi.Node(arc.To), W: arc.UnitCost, UID: int64(a)})
	}
	return g, nil
}

func leastWeight(lines graph.WeightedLines) float64 {
	var least float64
	if lines == nil {
		return least
	}
	for i := 0; lines.Next(); i++ {
		if weight := lines.WeightedLine().Weight(); i == 0 || weight < least {
			least = weight
		}
	}
	lines.Reset()
	return least
}

// FromGraph returns an instance with g's nodes and arcs, to which the caller
// adds commodities, and the index of each node ID. Nodes are in order of ID and
// named by it. An undirected edge becomes two arcs, each with its own fixed cost.
//
// The function arc gives the costs and capacity of each arc; its From and To are
// ignored. It is handed the two ends and, if g is a [graph.Multigraph], the ID
// of the line, and else 0.
func FromGraph(g graph.Graph, arc func(from, to graph.Node, line int64) Arc) (*Instance, map[int64]int, error) {
	if g == nil || arc == nil {
		return nil, nil, invalid("FromGraph needs a graph and a function")
	}
	sorted := func(nodes graph.Nodes) []graph.Node {
		return slices.SortedFunc(slices.Values(graph.NodesOf(nodes)), func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	}
	in, index, nodes := &Instance{}, map[int64]int{}, sorted(g.Nodes())
	for v, node := range nodes {
		index[node.ID()] = v
		in.Nodes = append(in.Nodes, strconv.FormatInt(node.ID(), 10))
	}
	for _, from := range nodes {
		for _, to := range sorted(g.From(from.ID())) {
			for _, line := range lineIDs(g, from, to) {
				a := arc(from, to, line)
				a.From, a.To, a.UnitCostTo = index[from.ID()], index[to.ID()], maps.Clone(a.UnitCostTo)
				in.Arcs = append(in.Arcs, a)
			}
		}
	}
	if err := in.Validate(); err != nil {
		return nil, nil, err
	}
	return in, index, nil
}

func lineIDs(g graph.Graph, from, to graph.Node) (ids []int64) {
	m, ok := g.(graph.Multigraph)
	if !ok {
		return []int64{0}
	}
	for lines := m.Lines(from.ID(), to.ID()); lines.Next(); {
		ids = append(ids, lines.Line().ID())
	}
	slices.Sort(ids)
	return ids
}
