package colgen

import (
	"context"
	"math"
	"slices"
)

// dive looks for an integer solution below the solved node n. It fixes columns
// of the solution and generates columns for what is left, again and again
// (Joncour, Michel, Sadykov, Sverdlov and Vanderbeck 2010). When it comes back
// from a failure it may try the next column instead, at the price of one
// discrepancy, and then never picks the tabu columns tried before.
func (s *search[T]) dive(ctx context.Context, n *node[T], tabu []*record[T], discrepancies int) error {
	children, choice := s.diveChildren(n, tabu, discrepancies)
	if len(children) > 1 {
		start := s.saveBasis()
		for _, child := range children {
			child.start = start
		}
	}
	for k, child := range children {
		if s.interrupted || s.goal.reached(n.bound) {
			break
		}
		s.diveSteps++
		open, err := s.visit(ctx, child)
		if open && err == nil {
			err = s.dive(ctx, child, tabu, max(0, discrepancies-k))
		}
		if err != nil {
			return err
		}
		if choice {
			tabu = append(slices.Clip(tabu), child.fixings[0].column)
		}
	}
	return nil
}

// diveChildren returns the next step, and the alternatives to it. Whole parts of
// weights are fixed first and all at once, since that costs nothing. Then a
// column is rounded up, which is a choice among columns, and in the end the
// static columns are rounded.
func (s *search[T]) diveChildren(n *node[T], tabu []*record[T], discrepancies int) (children []*node[T], choice bool) {
	if s.integer() {
		return nil, false
	}
	whole := n.child()
	var fractional []scored[T]
	for _, r := range s.last.support {
		free := r.weight - r.fixed
		switch {
		case slices.Contains(tabu, r):
		case free >= 1-integerTolerance:
			whole.fixings = append(whole.fixings, fixing[T]{r, math.Floor(free + integerTolerance)})
		case free > integerTolerance:
			fractional = append(fractional, scored[T]{r, free})
		}
	}
	if len(whole.fixings) > 0 {
		return []*node[T]{whole}, false
	}
	for _, r := range top(fractional, discrepancies+1) {
		child := n.child()
		child.fixings = []fixing[T]{{r, 1}}
		children = append(children, child)
	}
	if len(children) > 0 {
		return children, true
	}
	children = s.splitStatic(n)
	return children[:min(len(children), discrepancies+1)], false
}
