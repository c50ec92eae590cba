// Package lagrange finds near-optimal duals without a simplex method, and
// chooses cores of promising columns by them.
package lagrange

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Duals are multipliers of the rows with the bound that they prove.
type Duals struct {
	Rows  []float64
	Bound float64
	// Work is the effort that was spent, about one for each nonzero touched.
	Work int64
}

// Start returns each row's least cost per row covered, among its columns.
func Start(a *sparse.Matrix) []float64 {
	duals := make([]float64, a.Rows())
	for i := range duals {
		duals[i] = math.Inf(1)
	}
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
		duals[i] = project(a.Kind[i], dual)
	}
	return duals
}

// project gives a dual the sign that its row demands.
func project(kind sparse.Kind, dual float64) float64 {
	if kind == sparse.Cover && dual < 0 || kind == sparse.Pack && dual > 0 {
		return 0
	}
	return dual
}

// Bound returns the Lagrangian bound Σ u_i + Σ min(0, reduced cost) of the duals
// u, which must have the right signs. If slack is not nil it receives the
// subgradient.
func Bound(a *sparse.Matrix, duals, slack []float64) float64 {
	bound := 0.0
	for _, dual := range duals {
		bound += dual
	}
	for i := range slack {
		slack[i] = 1
	}
	for j := range int32(a.Columns()) {
		if reduced := a.ReducedCost(j, duals); reduced < 0 {
			bound += reduced
			if slack != nil {
				for _, i := range a.Column(j) {
					slack[i]--
				}
			}
		}
	}
	return bound
}

// Ceiling returns a cost that no solution without needless columns reaches. A
// bound above it proves that there is none.
func Ceiling(a *sparse.Matrix) float64 {
	most := 0.0
	for _, cost := range a.Cost {
		if cost > most {
			most = cost
		}
	}
	return (most + a.CostScale()) * float64(a.Rows()+1)
}

// Volume improves the duals start by Barahona and Anbil's volume algorithm: a
// subgradient method that steps from the best point so far along a running
// mean of the subgradients.
func Volume(ctx context.Context, a *sparse.Matrix, start []float64, iterations int) Duals {
	m := a.Rows()
	best := Duals{Rows: slices.Clone(start)}
	direction, slack, trial := make([]float64, m), make([]float64, m), make([]float64, m)
	best.Bound = Bound(a, best.Rows, direction)
	moves := make([]bool, m)
	pace := pace{length: 0.1, memory: 0.1, checkpoint: best.Bound}
	least, ceiling := 0.01*a.CostScale(), Ceiling(a)
	for k := 1; k <= iterations && ctx.Err() == nil; k++ {
		norm, size := 0.0, 0.0
		for i, d := range direction {
			// A dual that its sign holds at 0 plays no part in the step.
			if moves[i] = best.Rows[i] != 0 || project(a.Kind[i], d) == d; moves[i] {
				norm += d * d
			}
			size += math.Abs(best.Rows[i]) + least
		}
		if norm < 1e-12 || best.Bound > ceiling {
			break
		}
		// The step aims at a bound 5% higher.
		step := pace.length * 0.05 * size / norm
		for i, d := range direction {
			trial[i] = project(a.Kind[i], best.Rows[i]+step*d)
		}
		bound := Bound(a, trial, slack)
		agree := blend(direction, slack, moves, pace.memory)
		pace.judge(bound > best.Bound, agree)
		if bound > best.Bound {
			best.Rows, trial, best.Bound = trial, best.Rows, bound
		}
		if k%100 == 0 {
			pace.review(best.Bound, size)
		}
		best.Work += int64(a.Nonzeros() + 4*a.Columns() + 8*m)
	}
	return best
}

// blend moves direction toward slack by the weight, of at most limit, that makes
// it shortest. It reports whether the two then point the same way.
func blend(direction, slack []float64, moves []bool, limit float64) bool {
	var dd, ds, ss float64
	for i, d := range direction {
		if moves[i] {
			dd += d * d
			ds += d * slack[i]
			ss += slack[i] * slack[i]
		}
	}
	weight := min(limit, max(limit/10, (dd-ds)/(dd-2*ds+ss+1e-12)))
	for i := range direction {
		direction[i] += weight * (slack[i] - direction[i])
	}
	return ds >= 0
}

// pace adapts the step length and the weight of a new subgradient.
type pace struct {
	length, memory, checkpoint float64
	failures                   int
}

func (p *pace) judge(improved, agree bool) {
	switch {
	case improved && agree:
		p.length, p.failures = min(2, 2*p.length), 0
	case improved:
		p.length, p.failures = min(2, 1.1*p.length), 0
	case p.failures == 9:
		p.length, p.failures = max(1e-4, 0.67*p.length), 0
	default:
		p.failures++
	}
}

// review lengthens the memory when progress has slowed.
func (p *pace) review(bound, size float64) {
	if bound-p.checkpoint < 0.01*size && p.memory > 0.005 {
		p.memory /= 2
	}
	p.checkpoint = bound
}
