package cuts

import (
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// LiftAndProject separates strengthened lift-and-project cuts by the membership
// LP of Bonami, "On optimizing over lift-and-project closures" (2012).
//
// The point x lies between the two sides of the branching on column k, whose
// fraction is f, if x = y + (x − y) with y/f in the relaxation, (x − y)/(1 − f)
// too, and y[k] = f·⌈x[k]⌉. That is an LP in y with the relaxation's matrix and
// other bounds. If the most that y[k] can be falls short, the tableau row of k
// yields the deepest cut, though its basis may be infeasible for the relaxation.
//
// The solver is a copy of the relaxation at the point, and is used up.
func (s *Separator) LiftAndProject(solver *simplex.Solver, most int, budget int64, random *rand.Rand) {
	s.allow(budget)
	var columns []int32
	score := make([]float64, s.n)
	for j := range s.n {
		solver.SetCost(int(j), 0)
		v := &s.vars[j]
		if f := v.value - math.Floor(v.value); v.integer && f > 0.05 && f < 0.95 {
			columns, score[j] = append(columns, j), f*(1-f)*(1+random.Float64())
		}
	}
	problem.SortByKey(columns, score)
	for _, k := range columns[:min(most, len(columns))] {
		if s.spent() {
			return
		}
		before := solver.Work()
		s.project(solver, k)
		s.Work += solver.Work() - before + 4*int64(len(s.vars))
	}
}

func (s *Separator) project(solver *simplex.Solver, k int32) {
	x := s.vars[k].value
	f := x - math.Floor(x)
	for i := range s.vars {
		v := &s.vars[i]
		value := max(v.lower, min(v.upper, v.value))
		lower, upper := max(f*v.lower, value-(1-f)*v.upper), min(f*v.upper, value-(1-f)*v.lower)
		lower, upper = min(lower, f*v.value), max(upper, f*v.value) // y = f·x is always feasible
		if i < int(s.n) {
			solver.SetColumnBounds(i, lower, upper)
		} else {
			solver.SetRowBounds(i-int(s.n), lower, upper)
		}
	}
	solver.SetCost(int(k), -1)
	defer solver.SetCost(int(k), 0)
	if solver.Solve(s.ctx, simplex.Limits{Iterations: 300}) != simplex.Optimal || solver.Values()[k] > f*math.Ceil(x)-1e-4 {
		return
	}
	for p := range solver.NumRows() {
		if solver.BasicVariable(p) == int(k) && s.combine(solver.InverseRow(p)) {
			s.roundProjection(f)
		}
	}
}

// roundProjection emits the Gomory cut of the base, a tableau row, with
// each variable measured from the bound that held it in the membership LP.
func (s *Separator) roundProjection(f float64) {
	s.terms = s.terms[:0]
	limit := 0.0
	for _, i := range s.base.Index {
		a, v := s.base.Dense[i], &s.vars[i]
		if math.Abs(a) < 1e-12 {
			continue
		}
		// Maximising y[k] pushes y[i] down where a > 0. There f·lower binds
		// before x − (1−f)·upper does, or not; and likewise upwards.
		fromUpper := v.value-(1-f)*v.upper > f*v.lower
		if a < 0 {
			fromUpper = f*v.upper < v.value-(1-f)*v.lower
		}
		t, origin := term{coef: a, variable: i, bound: -1, integer: v.integer}, v.lower
		if fromUpper {
			t.coef, t.fromUpper, origin = -a, true, v.upper
		}
		if limit -= a * origin; v.lower != v.upper {
			s.terms = append(s.terms, t)
		}
	}
	s.emitRounding(limit, 1)
}
