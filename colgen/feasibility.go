package colgen

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp"
)

// elastic is the state of the search for a feasible master, which has two
// stages. First, artificial columns let the usual master break rows at a
// penalty, which rises a few times if they stay in the solution. Then, and at
// once for any other master, the oracles price Farkas rays, which either ends
// in feasibility or proves that there is none.
type elastic struct {
	scale   float64 // the largest magnitude of a cost seen
	boost   float64 // the factor by which the penalty has had to be raised for good
	raised  int     // how often it was raised at this node
	penalty float64 // the artificials' cost in the master
	count   int     // of artificials in the master
	hard    bool    // whether they are held at 0
	ray     float64 // while a ray is priced, its factor; else 0
}

const (
	penaltyFactor = 8  // over the largest cost
	penaltyGrowth = 32 // at each raise
	maxRaises     = 2
	maxPenalty    = 1e15
	// proofFactor makes any valid cost smaller than the tolerance of a ray.
	proofFactor = 0x1p100
)

func (e *elastic) observe(cost float64) { e.scale = max(e.scale, math.Abs(cost)) }

// due is the penalty that the costs seen so far call for.
func (e *elastic) due() float64 {
	scale := e.scale
	if scale == 0 {
		scale = 1
	}
	return min(maxPenalty, penaltyFactor*scale*max(1, e.boost)*math.Pow(penaltyGrowth, float64(e.raised)))
}

// sufficed notes that the present penalty led to a feasible master.
func (e *elastic) sufficed() {
	if e.raised > 0 && e.boost <= 1 {
		e.boost = penaltyGrowth
	}
}

// setPenalty gives every artificial the penalty that is due, or holds it at 0.
func (d *driver[T]) setPenalty(hard bool) error {
	e := &d.elastic
	if e.hard == hard && e.penalty == e.due() {
		return nil
	}
	e.hard, e.penalty = hard, e.due()
	return d.priceArtificials()
}

// priceArtificials brings their costs and bounds up to date.
func (d *driver[T]) priceArtificials() error {
	if err := d.flush(); err != nil {
		return err
	}
	for _, row := range d.rows {
		for _, r := range row.artificials {
			if r == nil {
				continue
			}
			r.Cost = d.artificialCost(r)
			if err := d.linear.solver.SetCost(d.linear.static+r.position, r.Cost); err != nil {
				return err
			}
			if err := d.setBounds(r, d.elastic.hard); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *driver[T]) artificialCost(r *record[T]) float64 {
	if row := r.relaxes; d.boxes(row) {
		return r.direction*row.center + d.sign*d.box.width/row.norm
	}
	return d.sign * d.elastic.penalty
}

// addArtificial gives a row the artificial that raises (side 0) or lowers its
// activity, unless it has it.
func (d *driver[T]) addArtificial(row *row[T], side int) {
	if row.artificials[side] == nil {
		r := &record[T]{column: &column[T]{}, position: pooled, relaxes: row, direction: float64(1 - 2*side)}
		r.Cost, row.artificials[side] = d.artificialCost(r), r
		d.activate(r)
		d.elastic.count++
	}
}

func (d *driver[T]) resetPenalty() error {
	d.elastic.raised = 0
	return d.setPenalty(false)
}

func (d *driver[T]) harden() error { return d.setPenalty(true) }

// raisePenalty follows the costs, which only become known as columns do.
func (d *driver[T]) raisePenalty() error {
	if e := &d.elastic; e.count > 0 && e.due() > 2*e.penalty {
		return d.setPenalty(false)
	}
	return nil
}

// escalate acts on artificials that no column can drive out at their penalty.
func (d *driver[T]) escalate() error {
	e := &d.elastic
	if e.due() <= 2*e.penalty {
		if e.raised == maxRaises {
			return d.harden()
		}
		e.raised++
	}
	return d.setPenalty(false)
}

// repair works on an infeasible master, given its Farkas certificate.
func (g *generation[T]) repair(ctx context.Context, farkas []float64) error {
	largest := 0.0
	for _, y := range farkas {
		largest = max(largest, math.Abs(y))
	}
	switch {
	case largest == 0:
		g.bound = math.Inf(1)
		g.stop(Converged)
		return nil
	case len(farkas) < g.columns.rowsNamed || math.IsNaN(largest) || math.IsInf(largest, 0):
		return invalid("the master's Farkas certificate is too short or not finite")
	case g.linear != nil && !g.elastic.hard && g.soften(farkas, largest):
		return nil
	}
	if g.task.heuristic {
		g.stop(Unproved)
		return nil
	}
	defer func() { g.elastic.ray = 0 }()
	// The first factor leaves the costs a say, and so brings better columns.
	for _, factor := range []float64{1e4 * max(1, g.elastic.scale), proofFactor} {
		g.elastic.ray = factor
		duals := make([]float64, len(farkas))
		for i, y := range farkas {
			duals[i] = g.sign * factor * (y / largest)
		}
		if g.recall(duals) {
			return nil
		}
		round, err := g.price(ctx, dualPoint{duals: duals}, duals)
		if round == nil {
			return err
		}
		if round.added > 0 {
			return g.raisePenalty()
		}
		if factor == proofFactor {
			g.concludeInfeasible(duals, round)
		}
	}
	return nil
}

// concludeInfeasible ends a run in which a ray brought no new column.
func (g *generation[T]) concludeInfeasible(duals []float64, round *round[T]) {
	if !round.bounded {
		g.stop(Unproved)
		return
	}
	for k, bound := range round.bounds {
		if _, upper := g.weightRange(k); upper > 0 && g.threshold(k, duals)-bound > proofFactor*lp.Tolerance {
			g.stop(Stalled)
			return
		}
	}
	// That test has a tolerance. Where the ray gives a bound that has none and
	// can be compared with a cutoff, the proof must rest on that bound.
	if g.linear != nil && len(g.static) == 0 && g.problem.MinCost > 0 && !math.IsInf(g.goal.cutoff, 1) {
		if bound := g.lagrangian(g.evaluate(duals).value, round.bounds, math.Inf(1)); !g.goal.reached(bound) {
			g.bound = max(g.bound, bound)
			g.stop(Stalled)
			return
		}
	}
	g.bound = math.Inf(1)
	g.stop(Converged)
}

// soften adds an artificial for each side of a row that the certificate blames
// or that the empty solution breaks, and reports whether any was missing.
func (d *driver[T]) soften(farkas []float64, largest float64) bool {
	e, before := &d.elastic, d.elastic.count
	for i, row := range d.rows {
		blame := farkas[i] / largest
		for side, needed := range [2]bool{row.Lower > 0 || blame > negligible, row.Upper < 0 || blame < -negligible} {
			if needed {
				d.addArtificial(row, side)
			}
		}
	}
	return e.count > before
}
