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
		if a.SetReducedCost(j, duals.Rows)-a.SideValue(j, duals.Rows) <= room {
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
		size, largest := math.Abs(cutoff), p.DearestSlack()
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
	model := p.Model(p.factor)
	model.Constant = -p.factor * p.shift
	options.Incumbent = func(values []float64, _ float64) { found(sparse.Gather(p.columnOf, p.chosen(values))) }
	if w.wary {
		options.Lazy = func(values []float64) []mip.Constraint {
			if p.agrees(model, values) {
				return nil
			}
			options.Incumbent(values, 0)
			return []mip.Constraint{p.noGood(values)}
		}
	}
	result, err := mip.Solve(ctx, model, options)
	if err != nil {
		return result, fmt.Errorf("setpart: %w", err)
	}
	if result.Values != nil {
		if options.Incumbent(result.Values, result.Objective); !p.agrees(model, result.Values) {
			w.wary, result.Status = true, lp.Feasible // only its bound holds
		}
	}
	result.Bound = p.cost(result.Bound)
	w.spend(50_000 + 300*int64(p.Nonzeros()) + result.Iterations*pivotWork(p.Rows()+len(p.Sides), p.Nonzeros()+p.NumTerms()))
	return result, nil
}

// chosen returns the program's columns that are at 1.
func (p program) chosen(values []float64) (columns []int32) {
	for k, x := range values[:p.Columns()] {
		if x > 0.5 {
			columns = append(columns, int32(k))
		}
	}
	return columns
}

// agrees reports whether a solution of the model is one here too, and costs no more.
// The MIP solver's tolerances let it break a side row a little.
func (p program) agrees(model *lp.Model, values []float64) bool {
	if len(p.Sides) == 0 {
		return true
	}
	claimed := model.Objective(values)
	return p.factor*(p.Total(p.chosen(values))-p.shift) <= claimed+max(mip.Tolerance, resolution*math.Abs(claimed))
}

// noGood returns the row that only the columns at 1 in values break.
func (p program) noGood(values []float64) mip.Constraint {
	row := mip.Constraint{Row: lp.AtLeast(1), Entries: make([]lp.Entry, p.Columns())}
	for k := range row.Entries {
		row.Entries[k] = lp.Entry{Index: k, Value: 1}
	}
	for _, k := range p.chosen(values) {
		row.Entries[k].Value = -1
		row.Row.Lower--
	}
	return row
}

// pivotWork estimates the work of one simplex iteration.
func pivotWork(rows, nonzeros int) int64 { return 500 + 30*int64(rows) + int64(nonzeros)/2 }
