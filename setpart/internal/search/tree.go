package search

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// tree is the tactic of branch and cut on the whole instance, the only one that
// can close a duality gap. Each attempt starts from the latest incumbent, with
// fewer columns and more nodes than the last.
type tree struct {
	nodes int64 // the last attempt's limit
	cost  int64 // and its work
	due   int64 // the worker's work at which to look again
}

func (t *tree) share(w *worker) float64 {
	if w.spent < t.due {
		return 0
	}
	return 1e9 // it keeps its own account
}

const (
	// Below a [shared.gap] of closeGap a proof is usually in reach, and above farGap hardly ever.
	closeGap, farGap = 2, 5
	mostTreeColumns  = 1_000_000
	// The node limit of a first attempt, and the least one when the gap is close.
	firstNodes, closeNodes = 200, 3000
)

// allowance returns how much work an attempt may take for each unit spent so
// far: much if a proof is in reach, and little if the search is the better bet.
func allowance(w *worker) float64 {
	const unsolved, near, middling, far = 0.5, 2, 0.3, 0.05
	switch gap := w.gap(); {
	case math.IsNaN(gap):
		return unsolved
	case gap < closeGap:
		return near * float64(w.options.Workers)
	case gap < farGap:
		return middling
	}
	return far
}

func (t *tree) try(ctx context.Context, w *worker) error {
	_, cutoff := w.incumbent()
	columns, nonzeros := w.promising(w.a, w.duals(), cutoff)
	t.due = w.spent + max(w.spent/8, 200*int64(w.a.Nonzeros()))
	// A root takes some tens of pivots for each row.
	expected := max(4*t.cost, 30*int64(w.a.Rows())*pivotWork(w.a.Rows(), nonzeros))
	if w.spent < 100*int64(w.a.Nonzeros()) || float64(expected) > allowance(w)*float64(w.spent) || len(columns) > mostTreeColumns {
		return nil
	}

	before := w.spent
	t.nodes = min(1<<60, max(firstNodes, 8*t.nodes))
	if w.gap() < closeGap {
		t.nodes = max(t.nodes, closeNodes)
	}
	p := w.newProgram(w.a, w.duals(), cutoff)
	prove := func(bound float64) {
		if _, latest := w.incumbent(); p.resolves(w, latest) {
			w.prove(bound, "tree")
		}
	}
	options := mip.Options{NodeLimit: t.nodes, Cuts: mip.Low, Branching: mip.Low, Progress: func(progress lp.Progress) {
		prove(min(cutoff, p.cost(progress.Bound)))
	}}
	if !math.IsInf(cutoff, 1) {
		options.Heuristics = mip.Off // the other tactics do better
	}
	result, err := p.solve(ctx, w, options, func(columns []int32) { w.offer(columns, "tree") })
	if err != nil {
		return err
	}
	switch result.Status {
	case lp.Infeasible:
		w.prove(math.Inf(1), "tree")
	case lp.Optimal, lp.Cutoff:
		prove(math.Inf(1))
	default:
		prove(min(cutoff, result.Bound))
	}
	t.cost = w.spent - before
	return nil
}
