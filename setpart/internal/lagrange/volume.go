// Package lagrange finds near-optimal duals without a simplex method, and
// chooses cores of promising columns by them.
package lagrange

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Duals are multipliers of the rows, and then of the side rows, with the bound that
// they prove.
type Duals struct {
	Rows  []float64
	Bound float64
	// Work is the effort that was spent, about one for each nonzero touched.
	Work int64
}

// Start returns each row's least cost per row covered, among its columns, and 0 for
// each side row.
func Start(a *sparse.Matrix) []float64 {
	duals := slices.Repeat([]float64{math.Inf(1)}, a.Rows()+len(a.Sides))
	for j := range int32(a.Columns()) {
		rows := a.Column(j)
		share := a.Cost[j] / float64(len(rows))
		for _, i := range rows {
			if share < duals[i] {
				duals[i] = share
			}
		}
	}
	for i, dual := range duals {
		if math.IsInf(dual, 1) {
			dual = 0
		}
		least, most := dualRange(a, i)
		duals[i] = min(most, max(least, dual))
	}
	return duals
}

// dualRange returns the limits of row i's dual.
func dualRange(a *sparse.Matrix, i int) (least, most float64) {
	switch {
	case i >= a.Rows():
		return a.Sides[i-a.Rows()].DualRange()
	case a.Kind[i] == sparse.Cover:
		return 0, math.Inf(1)
	case a.Kind[i] == sparse.Pack:
		return math.Inf(-1), 0
	}
	return math.Inf(-1), math.Inf(1)
}

// Bound returns the Lagrangian bound Σ u_i + Σ min(0, reduced cost) of the duals
// u, which must be in their ranges, and sets the subgradient.
func Bound(a *sparse.Matrix, duals, subgradient []float64) float64 {
	m, sided := a.Rows(), len(a.Sides) > 0
	bound := 0.0
	for i := range m {
		bound, subgradient[i] = bound+duals[i], 1
	}
	activities := subgradient[m:]
	clear(activities)
	for j := range int32(a.Columns()) {
		reduced := a.SetReducedCost(j, duals)
		if sided {
			reduced -= a.SideValue(j, duals)
		}
		if reduced < 0 {
			bound += reduced
			for _, i := range a.Column(j) {
				subgradient[i]--
			}
			a.Shift(activities, j, 1)
		}
	}
	for r, activity := range activities {
		value, wanted := a.Sides[r].Support(duals[m+r], activity)
		bound, subgradient[m+r] = bound+value, wanted-activity
	}
	return bound
}

// Ceiling returns a cost that no solution without needless columns reaches. A
// bound above it proves that there is none.
func Ceiling(a *sparse.Matrix) float64 {
	most, count := 0.0, a.Rows()+1
	for j, cost := range a.Cost {
		if cost > most {
			most = cost
		}
		if len(a.Sides) > 0 && a.Helps(int32(j)) && !slices.ContainsFunc(a.Column(int32(j)), a.Exclusive) {
			count++ // it may be needed though its rows are covered
		}
	}
	ceiling := (most + a.CostScale()) * float64(count)
	low, high := a.Extremes()
	for r := range a.Sides {
		below, _ := a.Sides[r].Charge(low[r])
		above, _ := a.Sides[r].Charge(high[r])
		ceiling += max(below, above)
	}
	return ceiling
}

// metric returns the relative size of each dual's steps. A side row may be in every
// column, and its steps are the shorter for that: this is Jacobi's scaling.
func metric(a *sparse.Matrix) []float64 {
	squares := make([]float64, len(a.Sides))
	for j := int32(0); len(squares) > 0 && int(j) < a.Columns(); j++ {
		for _, term := range a.Terms(j) {
			squares[term.Side] += term.Value * term.Value
		}
	}
	sizes := slices.Repeat([]float64{1}, a.Rows())
	meanRow := float64(1+a.Nonzeros()) / float64(1+a.Rows())
	for _, square := range squares {
		sizes = append(sizes, meanRow/max(meanRow, square))
	}
	return sizes
}

// Volume improves the duals start by Barahona and Anbil's volume algorithm: a
// subgradient method that steps from the best point so far along a running
// mean of the subgradients. Its steps go with the size of the duals, where those of
// package colgen/lagrange go with the bound; on partitioning rows, whose duals
// cancel, it gets further in the few hundred steps that a core is given.
func Volume(ctx context.Context, a *sparse.Matrix, start []float64, iterations int) Duals {
	m := len(start)
	best := Duals{Rows: slices.Clone(start)}
	direction, subgradient, trial := make([]float64, m), make([]float64, m), make([]float64, m)
	best.Bound = Bound(a, best.Rows, direction)
	least, most := make([]float64, m), make([]float64, m)
	for i := range m {
		least[i], most[i] = dualRange(a, i)
	}
	sizes, moving := metric(a), make([]float64, m)
	pace := pace{length: firstLength, memory: firstMemory, checkpoint: best.Bound}
	leastDual, ceiling := 0.01*a.CostScale(), Ceiling(a)
	for k := 1; k <= iterations && ctx.Err() == nil; k++ {
		norm, size := 0.0, 0.0
		for i, d := range direction {
			// A dual that a limit holds plays no part in the step.
			if moving[i] = sizes[i]; d < 0 && best.Rows[i] == least[i] || d > 0 && best.Rows[i] == most[i] {
				moving[i] = 0
			}
			norm += moving[i] * d * d
			size += math.Abs(best.Rows[i]) + leastDual
		}
		if norm < 1e-12 || best.Bound > ceiling {
			break
		}
		step := pace.length * aim * size / norm
		for i, d := range direction {
			trial[i] = min(most[i], max(least[i], best.Rows[i]+step*sizes[i]*d))
		}
		bound := Bound(a, trial, subgradient)
		agree := blend(direction, subgradient, moving, pace.memory)
		pace.judge(bound > best.Bound, agree)
		if bound > best.Bound {
			best.Rows, trial, best.Bound = trial, best.Rows, bound
		}
		if k%reviewPeriod == 0 {
			pace.review(best.Bound, size)
		}
		best.Work += int64(a.Nonzeros() + 2*a.NumTerms() + 4*a.Columns() + 8*m)
	}
	return best
}

// blend moves direction toward the subgradient by the weight, of at most limit, that
// makes it shortest in the metric. It reports whether the two pointed the same way.
func blend(direction, subgradient, metric []float64, limit float64) bool {
	var dd, ds, ss float64
	for i, d := range direction {
		dd += metric[i] * d * d
		ds += metric[i] * d * subgradient[i]
		ss += metric[i] * subgradient[i] * subgradient[i]
	}
	weight := min(limit, max(limit/10, (dd-ds)/(dd-2*ds+ss+1e-12)))
	for i := range direction {
		direction[i] += weight * (subgradient[i] - direction[i])
	}
	return ds >= 0
}

const (
	// aim is the rise of the bound at which a step of length 1 aims, as a share of
	// the duals' total size.
	aim                                  = 0.05
	firstLength, leastLength, mostLength = 0.1, 1e-4, 2
	// A success lengthens the step, boldly if the subgradient agrees with the
	// direction. So many failures in a row shorten it.
	boldGrowth, growth, shrinkage, patience = 2, 1.1, 0.67, 10
	// The memory, the most weight of a new subgradient, is halved whenever a period
	// has raised the bound by less than slowRise of the duals' size.
	firstMemory, leastMemory = 0.1, 0.005
	reviewPeriod, slowRise   = 100, 0.01
)

// pace adapts the step length and the weight of a new subgradient.
type pace struct {
	length, memory, checkpoint float64
	failures                   int
}

func (p *pace) judge(improved, agree bool) {
	switch {
	case improved && agree:
		p.length, p.failures = min(mostLength, boldGrowth*p.length), 0
	case improved:
		p.length, p.failures = min(mostLength, growth*p.length), 0
	case p.failures == patience-1:
		p.length, p.failures = max(leastLength, shrinkage*p.length), 0
	default:
		p.failures++
	}
}

// review lengthens the memory when progress has slowed.
func (p *pace) review(bound, size float64) {
	if bound-p.checkpoint < slowRise*size && p.memory > leastMemory {
		p.memory /= 2
	}
	p.checkpoint = bound
}
