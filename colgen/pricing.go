package colgen

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp"
)

// A round is what the oracles said about one vector of duals. Its slices are by
// subproblem, and its reduced costs leave out the rows of Min and Max.
type round[T any] struct {
	added     int
	complete  bool         // every subproblem was asked
	bounded   bool         // and gave a bound
	bounds    []float64    // on the reduced cost; -∞ for none
	estimates []float64    // of the least reduced cost
	best      []*record[T] // of the columns returned, or nil
	found     []*record[T] // all that the last stage returned
	tilt      float64      // its size in this round
	doubtful  bool         // a column had a negative violation
}

// price asks the oracles about the duals at, the quick ones first, until some
// return a column that improves the master at its own duals. If those are nil,
// every column is taken.
//
// It returns nil if the run has stopped, or the master has changed so that the
// round counts for nothing.
func (g *generation[T]) price(ctx context.Context, at dualPoint, master []float64) (*round[T], error) {
	r := g.newRound(ctx)
	if r == nil {
		return nil, nil
	}
	quick := 0
	for _, oracles := range g.oracles {
		quick = max(quick, len(oracles)-1)
	}
	last := quick
	if g.task.quick && quick > 0 {
		last--
	}
	for stage := 0; stage <= last && r.added == 0; stage++ {
		if ok, err := g.consult(ctx, g.choose(r, stage, stage == quick), at.duals, r); !ok {
			return nil, err
		}
		g.take(r, master)
	}
	r.bounded = !slices.Contains(r.bounds, math.Inf(-1))
	return r, g.checkBounds(r, at.duals)
}

// newRound returns nil, and stops the run, if there may be no more.
func (g *generation[T]) newRound(ctx context.Context) *round[T] {
	if ctx.Err() != nil || !g.rounds.take() {
		g.stop(Interrupted)
		return nil
	}
	g.count++
	g.headroom.Round()
	n := len(g.oracles)
	return &round[T]{bounds: slices.Repeat([]float64{math.Inf(-1)}, n), estimates: make([]float64, n), best: make([]*record[T], n)}
}

// choose returns the oracle that each subproblem has for a stage, or nil.
func (g *generation[T]) choose(r *round[T], stage int, exact bool) []PricingOracle[T] {
	chosen := make([]PricingOracle[T], len(g.oracles))
	r.complete = true
	for k, oracles := range g.oracles {
		switch _, upper := g.weightRange(k); {
		case upper == 0:
			r.bounds[k] = 0
		case exact:
			chosen[k] = g.exact(k)
		case stage < len(oracles)-1:
			chosen[k] = oracles[stage]
		default:
			r.complete = false
		}
	}
	return chosen
}

// consult calls those of oracles that are not nil, in parallel, and receives
// their answers in order. It reports whether the round can go on.
func (g *generation[T]) consult(ctx context.Context, oracles []PricingOracle[T], duals []float64, r *round[T]) (bool, error) {
	g.key.Release()
	start, common := g.meter.Now(), g.question(duals)
	answers, shifts := make([]Priced[T], len(oracles)), make([]float64, len(oracles))
	err := parallel.Each(ctx, g.pricers(), len(oracles), func(ctx context.Context, _, k int) (err error) {
		if oracles[k] == nil {
			return nil
		}
		var own Duals[T]
		own, shifts[k] = g.address(common, k)
		if g.key.Oracle(k, g.forked[k], func() { answers[k], err = ask(ctx, oracles[k], own) }); err != nil {
			return fmt.Errorf("colgen: pricing subproblem %d: %w", k, err)
		}
		return nil
	})
	if ctx.Err() != nil {
		g.stop(Interrupted)
		return false, nil
	}
	r.found, r.tilt = r.found[:0], common.tilt
	for k := 0; k < len(oracles) && err == nil; k++ {
		if oracles[k] != nil {
			g.meter.Count(callTime + oracleRowTime*float64(len(duals)))
			err = g.receive(k, answers[k], shifts[k], duals, r)
		}
	}
	g.spent.pricing += g.meter.Now() - start
	var changed bool
	if r.doubtful && err == nil {
		changed, err = g.doubt()
	}
	if !changed && err == nil {
		changed, err = g.withdraw()
	}
	if changed {
		g.restart()
	}
	return !changed && err == nil, err
}

// receive checks one oracle's answer, and keeps the columns that the node can use.
func (g *generation[T]) receive(k int, answer Priced[T], shift float64, duals []float64, r *round[T]) error {
	bound := math.Inf(-1)
	if answer.Bound != nil {
		if bound = g.sign * *answer.Bound; math.IsNaN(bound) {
			return invalid("the oracle of subproblem %d gave the bound NaN", k)
		}
		// The oracle's sums have carried the tilt, and its rounding errors.
		bound += shift - 4*epsilon*shift
	}
	r.bounds[k] = max(r.bounds[k], bound)
	r.best[k], r.estimates[k] = nil, max(bound, g.threshold(k, duals))
	for _, column := range answer.Columns {
		column.Subproblem = k
		if err := g.problem.validateColumn(&column, g.listedRows(len(duals))); err != nil {
			return err
		}
		candidate := newRecord(newColumn(column, false))
		if !g.allowed(candidate) {
			if _, filter := candidate.refusedBy.decision.(variableFilter[T]); filter || candidate.refusedBy.decision == nil {
				continue
			}
			return invalid("the oracle of subproblem %d returned the column %v, which breaks the decision %+v",
				k, column.Value, candidate.refusedBy.decision)
		}
		violation := g.violation(candidate.column)
		reduced := g.reducedCost(candidate, duals) + r.tilt*violation
		if g.contradicts(candidate, reduced, bound, duals, r.tilt) {
			return g.wrongBound(candidate, reduced, bound)
		}
		r.bounds[k], r.doubtful = min(r.bounds[k], reduced), r.doubtful || violation < 0
		if violation > 0 {
			continue
		}
		if r.best[k] == nil || reduced < r.estimates[k] {
			r.best[k], r.estimates[k] = candidate, reduced
		}
		g.elastic.observe(column.Cost)
		r.found = append(r.found, candidate)
	}
	return nil
}

// take admits the columns found that improve the master at its duals, or all if
// those are nil.
func (g *generation[T]) take(r *round[T], master []float64) {
	for _, candidate := range r.found {
		if master == nil || g.improves(candidate, master) {
			g.path.overfilling = g.path.overfilling || !g.fits(candidate)
			if g.admit(candidate) {
				r.added++
			}
		}
	}
}

// checkBounds holds the oracles' bounds against the columns of the master's
// solution. That catches most oracles that overlook a dual, before they prove
// something false.
func (g *generation[T]) checkBounds(r *round[T], duals []float64) error {
	if !g.last.solved || g.path.activity != nil || g.owners != nil {
		return nil
	}
	for _, column := range g.last.support {
		bound := r.bounds[column.Subproblem]
		if math.IsInf(bound, -1) || !g.allowed(column) {
			continue
		}
		reduced := g.reducedCost(column, duals) + r.tilt*g.violation(column.column)
		if !column.given && g.contradicts(column, reduced, bound, duals, r.tilt) {
			return g.wrongBound(column, reduced, bound)
		}
		r.bounds[column.Subproblem] = min(bound, reduced)
	}
	return nil
}

func (d *driver[T]) contradicts(r *record[T], reduced, bound float64, duals []float64, tilt float64) bool {
	if reduced >= bound {
		return false
	}
	magnitude := max(1, d.elastic.ray) + math.Abs(r.Cost) + tilt
	for _, e := range r.Entries {
		magnitude += math.Abs(e.Value * duals[e.Index])
	}
	return bound-reduced > 10*optimalityTolerance*magnitude
}

func (d *driver[T]) wrongBound(r *record[T], reduced, bound float64) error {
	return invalid("the oracle of subproblem %d gave the bound %g, but its column %v has the better reduced cost %g",
		r.Subproblem, d.sign*bound, r.Value, d.sign*reduced)
}

// reducedCost leaves out the row of the subproblem's Min and Max.
func (d *driver[T]) reducedCost(r *record[T], duals []float64) float64 {
	cost := r.Cost - r.price(duals)
	if d.lifter != nil {
		d.columns.lifted = d.lifter.Lift(d.columns.lifted[:0], r.Column)
		cost -= dot(d.columns.lifted, duals)
	}
	for _, e := range d.cutEntries(r) {
		cost -= e.value * duals[e.row.index]
	}
	return d.sign * cost
}

// gain is the reduced cost in the whole master, negated.
func (d *driver[T]) gain(r *record[T], duals []float64) float64 {
	return d.threshold(r.Subproblem, duals) - d.reducedCost(r, duals)
}

// improves reports whether the LP solver would let the column enter.
func (d *driver[T]) improves(r *record[T], duals []float64) bool {
	return d.gain(r, duals) > d.tolerance(r)
}

func (d *driver[T]) tolerance(r *record[T]) float64 {
	if d.elastic.ray > 0 {
		// What counts is the product with the ray, whatever the column costs.
		return d.elastic.ray*lp.Tolerance/10 - d.sign*r.Cost
	}
	return lp.Tolerance + 1e-12*math.Abs(r.Cost)
}
