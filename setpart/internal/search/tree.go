package search

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// resolution is the share by which two objectives must differ for the MIP solver
// to tell them apart.
const resolution = 1e-9

// A program is the integer program over the columns of some matrix that can be
// in a solution cheaper than the cutoff.
type program struct {
	*sparse.Matrix
	columnOf []int32
	cutoff   float64
	// factor scales small costs up, as the MIP solver's tolerances are absolute.
	factor float64
	// shift is taken off the objective, so that a grain is above its resolution.
	shift float64
}

// promising is reduced-cost fixing: it returns the columns of a that can be in a
// solution cheaper than cutoff.
func (w *worker) promising(a *sparse.Matrix, duals lagrange.Duals, cutoff float64) (columns []int32, nonzeros int) {
	room := w.room(cutoff, duals.Bound)
	for _, dual := range duals.Rows {
		room += noise(dual)
	}
	for j := range int32(a.Columns()) {
		if a.ReducedCost(j, duals.Rows) <= room {
			columns = append(columns, j)
			nonzeros += len(a.Column(j))
		}
	}
	w.spend(int64(a.Nonzeros()))
	return columns, nonzeros
}

func (w *worker) newProgram(a *sparse.Matrix, duals lagrange.Duals, cutoff float64) program {
	columns, _ := w.promising(a, duals, cutoff)
	p := program{cutoff: cutoff, factor: 1}
	earnings := 0.0 // the most that negative costs give
	for _, j := range columns {
		earnings -= min(0, a.Cost[j])
	}
	p.columnOf = slices.DeleteFunc(columns, func(j int32) bool { return a.Cost[j] > 0 && a.Cost[j]-earnings > cutoff+noise(earnings) })
	p.Matrix = a.Select(p.columnOf)
	if w.grain == 0 {
		size, largest := math.Abs(cutoff), 0.0
		for _, cost := range p.Cost {
			largest = max(largest, math.Abs(cost))
		}
		if size == 0 || size > largest {
			size = largest
		}
		// A power of two scales without rounding.
		_, exponent := math.Frexp(max(size, 1e-6*largest))
		p.factor = math.Ldexp(1, min(900, max(0, 10-exponent)))
	} else if middle := 0.05 / resolution * w.grain; w.exact(cutoff) && math.Abs(cutoff) > middle {
		// Any nearer to 0, the solver would allow too little for its own rounding.
		p.shift = w.grain*math.Ceil(cutoff/w.grain) - middle
	}
	return p
}

// resolves reports whether a proof about solutions cheaper than cutoff is as
// exact as the costs call for. If not, the next attempt has a better shift.
func (p program) resolves(w *worker, cutoff float64) bool {
	return !w.exact(cutoff) || resolution*math.Abs(cutoff-p.shift) <= 0.1*w.grain
}

// cost returns the cost that an objective of the MIP stands for.
func (p program) cost(objective float64) float64 { return objective/p.factor + p.shift }

// solve passes each better solution to found. The result's Bound is unscaled,
// and holds for the solutions that beat the cutoff.
func (p program) solve(ctx context.Context, w *worker, options mip.Options, found func(columns []int32)) (mip.Result, error) {
	options.Workers, options.Seed, options.Gap = 1, w.random.Uint64(), -1
	if !math.IsInf(p.cutoff, 1) {
		options.Cutoff = new(p.factor * (p.cutoff - p.shift))
	}
	options.Incumbent = func(values []float64, _ float64) {
		var columns []int32
		for k, x := range values {
			if x > 0.5 {
				columns = append(columns, p.columnOf[k])
			}
		}
		found(columns)
	}
	model := p.Model(p.factor)
	model.Constant = -p.factor * p.shift
	result, err := mip.Solve(ctx, model, options)
	if err != nil {
		return result, fmt.Errorf("setpart: %w", err)
	}
	if result.Values != nil {
		options.Incumbent(result.Values, result.Objective)
	}
	result.Bound = p.cost(result.Bound)
	w.spend(50_000 + 300*int64(p.Nonzeros()) + result.Iterations*pivotWork(p.Rows(), p.Nonzeros()))
	return result, nil
}

// pivotWork estimates the work of one simplex iteration.
func pivotWork(rows, nonzeros int) int64 { return 500 + 30*int64(rows) + int64(nonzeros)/2 }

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

// closeGap is the [board.gap] below which a proof is usually in reach.
const closeGap = 2

// allowance returns how much work an attempt may take for each unit spent so
// far: much if a proof is in reach, and little if the search is the better bet.
func allowance(w *worker) float64 {
	switch gap := w.gap(); {
	case math.IsNaN(gap):
		return 0.5
	case gap < closeGap:
		return 2 * float64(w.options.Workers)
	case gap < 5:
		return 0.3
	}
	return 0.05
}

func (t *tree) try(ctx context.Context, w *worker) error {
	_, cutoff := w.incumbent()
	columns, nonzeros := w.promising(w.a, w.duals(), cutoff)
	t.due = w.spent + max(w.spent/8, 200*int64(w.a.Nonzeros()))
	// A root takes some tens of pivots for each row.
	expected := max(4*t.cost, 30*int64(w.a.Rows())*pivotWork(w.a.Rows(), nonzeros))
	if w.spent < 100*int64(w.a.Nonzeros()) || float64(expected) > allowance(w)*float64(w.spent) || len(columns) > 1_000_000 {
		return nil
	}

	before := w.spent
	t.nodes = min(1<<60, max(200, 8*t.nodes))
	if w.gap() < closeGap {
		t.nodes = max(t.nodes, 3000)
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
