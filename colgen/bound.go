package colgen

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

const (
	// optimalityTolerance is the relative gap that counts as rounding error.
	optimalityTolerance = 1e-6
	// integerTolerance is how far a whole number may be off.
	integerTolerance = 1e-6
	// epsilon is twice the relative error of one floating-point operation.
	epsilon = 0x1p-52
)

// A goal says which bounds end the work on a node.
type goal struct {
	cutoff   float64 // only solutions below it are wanted
	slack    float64 // how far under the cutoff a bound may stay, by Options.Gap
	gap      float64 // the relative gap at which the linear program counts as solved
	integral bool
}

// round lifts a bound to the next objective that a solution can have. The
// margin is far above the error that an oracle's float64 sums can carry.
func (g *goal) round(bound float64) float64 {
	if !g.integral || math.IsInf(bound, 0) {
		return bound
	}
	return math.Ceil(bound-integerTolerance-1e-11*math.Abs(bound)) + 0 // + 0 turns -0 into 0
}

// target is the greatest objective that a wanted solution can have.
func (g *goal) target() float64 {
	if g.integral {
		return math.Ceil(g.cutoff-integerTolerance) - 1
	}
	return g.cutoff
}

// margin widens an objective by more than rounding errors can hide.
func (g *goal) margin(objective float64) float64 {
	return objective + 10*integerTolerance + 1e-10*math.Abs(objective)
}

// reached reports whether a node with this bound holds nothing that is wanted.
func (g *goal) reached(bound float64) bool {
	if math.IsInf(g.cutoff, 0) {
		return bound >= g.cutoff
	}
	if g.integral {
		return g.round(bound) >= g.cutoff-g.slack
	}
	return bound >= g.cutoff-max(g.slack, 1e-9*max(1, math.Abs(g.cutoff)))
}

// closeEnough reports whether a feasible master need not be improved. With an
// integral objective the bound is final once both round to the same number. But
// dives and branching follow the solution, so it must also be nearer to the
// bound than to that number.
func (g *goal) closeEnough(objective, bound float64) bool {
	if g.integral {
		return objective-bound <= g.round(bound)-objective+integerTolerance
	}
	return objective < g.cutoff && objective-bound <= g.gap*math.Abs(objective)
}

// A node may leave tailShare of its gap to its cuts and children. A relative gap
// above widestGap is likely the incumbent's fault, and counts as that.
const tailShare, widestGap = 0.04, 0.02

// farFrom reports whether the rest of column generation would move the bound by
// little, beside its distance from the cutoff.
func (g *goal) farFrom(objective, bound float64) bool {
	tail := tailShare * min(g.target()-g.slack-objective, widestGap*math.Abs(objective))
	if g.integral && tail < 1 && g.round(bound) < g.round(objective) {
		return false // a whole unit is at stake
	}
	return !math.IsInf(g.cutoff, 1) && objective-bound <= tail
}

// A dualPoint is a vector of duals, with a lower bound on the part of the
// Lagrangian function that does not depend on the oracles. That part is
// concave, so a mixture of two dualPoints is a dualPoint.
type dualPoint struct {
	duals []float64
	value float64
}

// masterDuals returns the duals of the last master.
func (d *driver[T]) masterDuals() dualPoint {
	duals := slices.Clone(d.last.duals)
	if d.linear == nil {
		return dualPoint{duals, d.last.objective}
	}
	return d.evaluate(duals)
}

// evaluate computes the value of any duals of the usual master, after setting
// those of the wrong sign to 0. It trusts nothing that the LP solver says, and
// subtracts what rounding can have added. The rows of Min and Max are left out,
// since lagrangian enforces them exactly.
func (d *driver[T]) evaluate(duals []float64) dualPoint {
	var sum, magnitude, terms float64
	add := func(term float64) { sum, magnitude, terms = sum+term, magnitude+math.Abs(term), terms+1 }
	for i, row := range d.rows {
		side := row.Lower
		if d.sign*duals[i] < 0 {
			side = row.Upper
		}
		if !finite(side) {
			duals[i] = 0
		} else if i < len(d.problem.Rows) || i >= d.permanent {
			add(d.sign * duals[i] * side)
		}
	}
	for _, column := range d.static {
		reduced := d.sign * (column.Cost - dot(column.Entries, duals))
		side := column.Lower
		if reduced < 0 {
			side = column.Upper
		}
		if finite(side) {
			add(reduced * side)
		} else if math.Abs(reduced) > 10*lp.Tolerance*max(1, math.Abs(column.Cost)) {
			return dualPoint{duals, math.Inf(-1)}
		}
	}
	for _, r := range d.path.fixed {
		add(r.fixed * d.reducedCost(r, duals))
	}
	return dualPoint{duals, sum - terms*epsilon*magnitude}
}

// lagrangian adds to value the most that columns can gain, given the least
// reduced cost of each subproblem. Where neither Max nor MinCost limits their
// weight, unlimited does, and only +∞ makes the result a proof.
func (d *driver[T]) lagrangian(value float64, least []float64, unlimited float64) float64 {
	steepest := 0.0 // among the subproblems that have no Max
	for k, reduced := range least {
		lower, upper := d.weightRange(k)
		switch {
		case reduced > 0 && lower > 0:
			if math.IsInf(reduced, 1) {
				return reduced
			}
			value += lower * reduced
		case reduced >= 0 || upper == 0:
		case math.IsInf(upper, 1):
			steepest = max(steepest, -reduced)
		default:
			value += upper * reduced
		}
	}
	switch {
	case steepest == 0:
		return value
	case d.problem.MinCost > 0 && !math.IsInf(steepest, 1):
		// z ≥ value − steepest·(z/MinCost − fixed weight), solved for z.
		return (value + steepest*d.path.fixedTotal) / (1 + steepest/d.problem.MinCost)
	}
	return value - steepest*unlimited
}

// weightRange returns the bounds on the weight of a subproblem's columns, less
// what a dive has fixed.
func (d *driver[T]) weightRange(k int) (lower, upper float64) {
	row := d.problem.Subproblems[k].row()
	fixed := 0.0
	if d.path.fixedWeight != nil {
		fixed = d.path.fixedWeight[k]
	}
	return max(0, row.Lower-fixed), max(0, row.Upper-fixed)
}
