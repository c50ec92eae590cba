package branch

import (
	"context"
	"math"

	"github.com/gomory/gomory/network/internal/exact"
	"github.com/gomory/gomory/network/internal/relax"
)

// A Worker solves the nodes of a tree. It serves one goroutine.
type Worker struct {
	tree       *Tree
	relaxation *relax.Lagrangian
}

// NewWorker returns a worker that has the relaxation to itself.
func (t *Tree) NewWorker(relaxation *relax.Lagrangian) *Worker {
	return &Worker{tree: t, relaxation: relaxation}
}

const (
	// A node that looks solved goes to the MIP solver if it has at most leafSize flow
	// columns, for at most leafNodes. leafWork is the work that a column counts for.
	leafSize, leafNodes, leafWork = 5000, 200, 20_000
	// roundoff is the share of a value that is left for rounding errors.
	roundoff = 1e-11
)

// Work returns the effort so far, about one for each number read.
func (w *Worker) Work() int64 { return w.relaxation.Work }

// Step solves one node, and reports false if none is waiting. It begins no trial of a
// split after so much work on those. The record must have a cost to beat.
func (w *Worker) Step(ctx context.Context, trialWork int64) (bool, error) {
	t := w.tree
	n := t.take()
	if n == nil {
		return false, nil
	}
	children, finished, err := w.solve(ctx, n, trialWork)
	switch {
	case ctx.Err() != nil || err != nil:
		t.replace(n, n)
	case finished:
		t.replace(n, children...)
	}
	t.record.Prove(min(t.Bound(), t.record.Cutoff()), stage)
	return true, err
}

// solve returns the children of a node, or false if it can be neither split nor solved.
// If ctx ends, its answer is of no use.
func (w *Worker) solve(ctx context.Context, n *node, trialWork int64) (children []*node, finished bool, err error) {
	l, r := w.relaxation, w.tree.record
	cutoff := r.Cutoff()
	if n.bound >= cutoff {
		return nil, true, nil
	}
	bound := max(n.bound, w.ascend(ctx, n, nodePeriods, cutoff))
	if bound >= cutoff || ctx.Err() != nil || !l.Fix(ctx, cutoff) {
		return nil, true, nil
	}
	state := l.Save()
	splits := w.tree.costs.rank(state, l.Domain, l.Value())
	if size := l.Domain.Size(); len(splits) == 0 || !splits[0].fractional && size <= leafSize {
		l.Work += leafWork * int64(size)
		leaf := exact.Search{Record: r, Choices: l.Domain.Choices(), Open: l.Domain.Open, Size: cutoff, Workers: 1, Nodes: leafNodes, Hasty: true}
		reached, err := leaf.Run(ctx)
		if finished = reached >= r.Cutoff(); finished || len(splits) == 0 || err != nil {
			return nil, finished, err
		}
		bound = max(bound, reached)
	}
	return w.branch(ctx, &node{parent: state, bound: bound}, splits, trialWork), true, nil
}

// ascend returns a bound on the node's solutions.
func (w *Worker) ascend(ctx context.Context, n *node, periods int, cutoff float64) float64 {
	l, domain := w.relaxation, n.parent.Domain()
	if n.split != nil {
		n.split.apply(domain, n.side)
	}
	if !l.Load(ctx, n.parent, domain) || !l.Reoptimize(ctx, periods, cutoff*(1+2*roundoff)) {
		return math.Inf(-1)
	}
	if n.split != nil {
		w.tree.costs.learn(n.split, n.side, min(cutoff, l.Value())-n.split.value)
	}
	return l.Value() - roundoff*math.Abs(l.Value())
}
