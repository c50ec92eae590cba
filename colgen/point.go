package colgen

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A point is a copy of the master's last optimal solution.
type point[T any] struct {
	solved     bool
	artificial bool // whether it needs an artificial column, and so is not feasible
	boxed      bool // whether one of those is a side of the box
	objective  float64
	support    []*record[T] // the generated columns of positive weight
	weight     float64      // their total
	values     []float64
	integer    []bool // by value; may be nil
	duals      []float64
}

// feasibleObjective is +∞ unless the point satisfies the rows.
func (p *point[T]) feasibleObjective() float64 {
	if !p.solved || p.artificial {
		return math.Inf(1)
	}
	return p.objective
}

func (p *point[T]) solution() Solution[T] {
	solution := Solution[T]{Columns: make([]Weighted[T], len(p.support))}
	for k, r := range p.support {
		solution.Columns[k] = Weighted[T]{r.Column, r.weight}
	}
	if len(p.values) > 0 {
		solution.Values = slices.Clone(p.values)
	}
	return solution
}

func (p *point[T]) terms() []term[T] {
	terms := make([]term[T], len(p.support))
	for k, r := range p.support {
		terms[k] = term[T]{r.column, r.weight}
	}
	return terms
}

// negligible is the weight below which a column counts as unused.
const negligible = 1e-9

// solveMaster solves the master, and records an optimal solution in d.last.
func (d *driver[T]) solveMaster(ctx context.Context) (Relaxation, error) {
	d.key.Release()
	start := d.meter.Now()
	relaxation, err := d.master.Solve(ctx)
	d.meter.Count(callTime)
	if d.linear != nil {
		d.meter.Count(d.simplexTime(d.linear.last.Iterations))
	}
	d.spent.master += d.meter.Now() - start
	switch {
	case ctx.Err() != nil:
		return Relaxation{}, nil
	case err != nil:
		return relaxation, fmt.Errorf("colgen: master: %w", err)
	case relaxation.Status == lp.Infeasible || relaxation.Status == lp.Unbounded:
		d.last.solved = false
		return relaxation, nil
	case relaxation.Status != lp.Optimal:
		return relaxation, fmt.Errorf("colgen: the master ended with the status %v", relaxation.Status)
	case len(relaxation.Weights) != len(d.columns.active):
		return relaxation, invalid("the master has %d weights for %d columns: it must be new, and get columns only from the driver", len(relaxation.Weights), len(d.columns.active))
	case relaxation.Integer != nil && len(relaxation.Integer) != len(relaxation.Values):
		return relaxation, invalid("the master has %d marks in Integer for %d Values", len(relaxation.Integer), len(relaxation.Values))
	case len(relaxation.Duals) < d.columns.rowsNamed:
		return relaxation, invalid("the master has %d duals, but a column has an entry in row %d", len(relaxation.Duals), d.columns.rowsNamed-1)
	}
	d.record(relaxation)
	return relaxation, nil
}

// simplexTime estimates the time of a solve of the usual master.
func (d *driver[T]) simplexTime(iterations int64) float64 {
	entries := 0
	for _, r := range d.columns.active {
		entries += 2 + len(r.Entries)
	}
	return float64(iterations+3) * (entryTime*float64(entries) + pivotRowTime*float64(len(d.rows)))
}

func (d *driver[T]) record(relaxation Relaxation) {
	p := &d.last
	*p = point[T]{
		solved: true, objective: d.sign * relaxation.Objective, support: p.support[:0],
		values: append(p.values[:0], relaxation.Values...), duals: append(p.duals[:0], relaxation.Duals...),
		integer: append(p.integer[:0], relaxation.Integer...),
	}
	for j, r := range d.columns.active {
		r.weight = relaxation.Weights[j]
		r.basic = r.weight > negligible
		if d.linear != nil {
			r.basic = d.linear.last.Basis.Columns[d.linear.static+j] == lp.Basic
			r.loss = d.sign * d.linear.last.ReducedCosts[d.linear.static+j]
		}
		if r.basic {
			r.used = d.columns.clock
		}
		switch {
		case r.artificial():
			// One that is held at 0 can be off by the rounding error of a large row.
			if r.weight > lp.Tolerance && !r.held {
				p.artificial, p.boxed = true, p.boxed || d.boxes(r.relaxes)
			}
		case r.weight > negligible:
			p.support = append(p.support, r)
			p.weight += r.weight
		}
	}
	for i, row := range d.rows {
		row.status = d.linear.last.Basis.Rows[i]
	}
	if d.linear != nil {
		d.path.staticStatus = append(d.path.staticStatus[:0], d.linear.last.Basis.Columns[:d.linear.static]...)
	}
	d.columns.clock++
}
