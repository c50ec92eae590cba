package network

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gomory/gomory/internal/compat"
)

// A Solution is a design with its routing. Arcs and commodities are indices
// into the instance.
type Solution struct {
	_ compat.Growable

	// Paths has each commodity's arcs, from origin to destination.
	Paths [][]int
	// Open lists the arcs that some path uses, in rising order.
	Open []int
	// Loads has the total demand on each arc of the instance.
	Loads []float64
	// Trees has the in-tree of each destination, in rising order of node.
	Trees []Tree
	// FixedCost and FlowCost are the two parts of the objective.
	FixedCost, FlowCost float64
}

// A Tree is the load plan for one destination.
type Tree struct {
	_ compat.Growable

	Destination int
	// Next maps a node to the arc by which all flow for Destination leaves it.
	Next map[int]int
}

// Cost returns the objective: fixed plus flow cost.
func (s *Solution) Cost() float64 { return s.FixedCost + s.FlowCost }

// Verify checks that paths, one per commodity, solve the instance, and returns
// their objective. Each must lead from its origin to its destination, those to
// one destination must form an in-tree, and no load may exceed its capacity by
// more than a billionth of it. The error names the first fault. Verify shares no
// logic with the solvers.
func Verify(in *Instance, paths [][]int) (objective float64, err error) {
	solution, err := NewSolution(in, paths)
	if err != nil {
		return 0, err
	}
	return solution.Cost(), nil
}

// NewSolution returns the design that paths make, or the error of [Verify].
func NewSolution(in *Instance, paths [][]int) (*Solution, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if len(paths) != len(in.Commodities) {
		return nil, invalid("%d paths for %d commodities", len(paths), len(in.Commodities))
	}
	s := &Solution{Paths: make([][]int, len(paths)), Loads: make([]float64, len(in.Arcs))}
	trees := map[int]map[int]int{}
	used := make([]bool, len(in.Arcs))
	for k, c := range in.Commodities {
		if trees[c.Destination] == nil {
			trees[c.Destination] = map[int]int{}
		}
		if err := verifyPath(in, c, paths[k], trees[c.Destination]); err != nil {
			return nil, fmt.Errorf("network: %s %w", in.commodityName(k), err)
		}
		s.Paths[k] = append([]int{}, paths[k]...)
		for _, a := range paths[k] {
			used[a] = true
			s.Loads[a] += c.Demand
			s.FlowCost += c.Demand * in.Arcs[a].unitCost(c.Destination)
		}
	}
	for a, arc := range in.Arcs {
		if s.Loads[a] > arc.Capacity*(1+1e-9) {
			return nil, fmt.Errorf("network: %s carries %g, over its capacity of %g", in.arcName(a), s.Loads[a], arc.Capacity)
		}
		if used[a] {
			s.Open = append(s.Open, a)
			s.FixedCost += arc.FixedCost
		}
	}
	for _, d := range slices.Sorted(maps.Keys(trees)) {
		s.Trees = append(s.Trees, Tree{Destination: d, Next: trees[d]})
	}
	return s, nil
}

// verifyPath also enters the path in its destination's tree. A path with a
// cycle would have to leave some node by two arcs, so it fails as well.
func verifyPath(in *Instance, c Commodity, path []int, next map[int]int) error {
	at := c.Origin
	for _, a := range path {
		switch other, seen := next[at]; {
		case a < 0 || a >= len(in.Arcs):
			return fmt.Errorf("uses arc %d, of %d arcs", a, len(in.Arcs))
		case at == c.Destination:
			return fmt.Errorf("goes on past its destination by %s", in.arcName(a))
		case in.Arcs[a].From != at:
			return fmt.Errorf("is at %s and cannot take %s", in.nodeName(at), in.arcName(a))
		case seen && other != a:
			return fmt.Errorf("takes %s, but flow for its destination also takes %s", in.arcName(a), in.arcName(other))
		}
		next[at] = a
		at = in.Arcs[a].To
	}
	if at != c.Destination {
		return fmt.Errorf("ends at %s", in.nodeName(at))
	}
	return nil
}
