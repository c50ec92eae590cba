// Package interior is a primal-dual interior-point method: Mehrotra's predictor
// and corrector (1992), with Gondzio's further correctors (1996).
//
// It proves nothing. It finds a point near the middle of the optimal face, from
// which the simplex method can start, or gives up.
package interior

import (
	"math"

	"github.com/gomory/gomory/lp/internal/cholesky"
	"github.com/gomory/gomory/lp/internal/lu"
)

const (
	// converged is the relative error at which the method ends, and usable the
	// most that a point may have if it ends for lack of progress.
	converged = 1e-9
	usable    = 1e-4
	// diverged is the growth of the error at which it gives up.
	diverged = 1e4
	// patience is the number of iterations in which the error has to fall by a tenth.
	patience      = 12
	maxIterations = 200
	// The iterations, and the solves in each, that an estimate assumes.
	usualIterations = 25
	usualSolves     = 4
)

// Problem is to minimise Cost·x subject to Ax = 0 and Lower ≤ x ≤ Upper.
type Problem struct {
	Rows               int
	Columns            [][]lu.Entry
	Cost, Lower, Upper []float64
}

// A Point is nearly optimal. Both its slices are by variable.
type Point struct {
	Values, ReducedCosts []float64

	duals []float64 // by row
}

// A method works on one problem as it is given.
type method struct {
	work    int64
	problem Problem
	plan    *cholesky.Plan
	factors *cholesky.Factors
	stop    func() bool
	workers func() int

	// The program without its fixed variables: min cᵀx, Ax = b.
	kept     []int32
	columns  [][]lu.Entry
	b, c     []float64
	bounds   []bound
	free     []int32
	nonzeros int

	iterate
	residuals
	theta        []float64 // by variable: the weights of the normal equations
	step, trial  iterate
	target, sum  []float64 // by bound and by variable: right-hand sides of Newton's equations
	rest, change []float64 // by row, for refinement
}

// A bound is the constraint sign·(x[variable] − value) = slack ≥ 0.
type bound struct {
	variable    int32
	sign, value float64
}

// An iterate is a point or a direction.
type iterate struct {
	x, y     []float64 // by variable and by row
	slack, z []float64 // by bound
}

// LeastCost is a rough floor for Cost, from the size of a problem alone.
func LeastCost(nonzeros, variables int) int64 {
	return usualIterations * usualSolves * passWork(nonzeros, variables)
}

// passWork is what goes with one solve, in products with A and passes over vectors.
func passWork(nonzeros, variables int) int64 { return 2*int64(nonzeros) + 20*int64(variables) }

func newMethod(p Problem, stop func() bool) *method {
	s := &method{problem: p, stop: stop, b: make([]float64, p.Rows)}
	s.dropFixedVariables()
	s.plan = cholesky.NewPlan(p.Rows, s.columns)
	return s
}

// analyze goes on with the analysis until total reaches allowance, and reports whether
// it is complete.
func (s *method) analyze(allowance int64) bool {
	return len(s.bounds) > 0 && s.plan.Advance(allowance, s.stop)
}

// total is the effort so far.
func (s *method) total() int64 { return s.work + s.plan.Work() }

// cost is the likely work of solve, or a floor for it during the analysis.
func (s *method) cost() int64 {
	if len(s.bounds) == 0 || s.plan.TooLarge() {
		return math.MaxInt64
	}
	return usualIterations * (s.factorWork() + usualSolves*s.solveWork())
}

func (s *method) dropFixedVariables() {
	p := &s.problem
	n := len(p.Columns)
	s.kept, s.columns, s.c, s.bounds = make([]int32, 0, n), make([][]lu.Entry, 0, n), make([]float64, 0, n), make([]bound, 0, n)
	for k, column := range p.Columns {
		lower, upper, j := p.Lower[k], p.Upper[k], int32(len(s.kept))
		if lower >= upper {
			lu.AddScaled(s.b, -lower, column)
			continue
		}
		s.kept, s.columns, s.c = append(s.kept, int32(k)), append(s.columns, column), append(s.c, p.Cost[k])
		s.nonzeros += len(column)
		if !math.IsInf(lower, 0) {
			s.bounds = append(s.bounds, bound{j, 1, lower})
		}
		if !math.IsInf(upper, 0) {
			s.bounds = append(s.bounds, bound{j, -1, upper})
		} else if math.IsInf(lower, 0) {
			s.free = append(s.free, j)
		}
	}
}

func (s *method) factorWork() int64 {
	work, _ := s.plan.Costs()
	return work
}

func (s *method) solveWork() int64 {
	_, work := s.plan.Costs()
	return work + passWork(s.nonzeros, len(s.columns))
}

func (s *method) solve(workers func() int) *Point {
	s.workers = workers
	if s.factors = s.plan.NewFactors(s.stop); s.factors == nil {
		return nil
	}
	if s.allocate(); !s.start() {
		return nil
	}
	return s.followPath()
}

// followPath iterates until the error is small, or stalls or grows as it does
// where there is no optimum.
func (s *method) followPath() (best *Point) {
	least, milestone, deadline := math.Inf(1), math.Inf(1), patience
	for iteration := range maxIterations {
		s.measure()
		miss, progress := max(s.primalError, s.dualError, s.gap), s.mu+s.primalSize+s.dualSize
		if miss < min(least, usable) {
			least, best = miss, s.record(best)
		}
		if !(miss > converged && miss < diverged*least && progress < diverged*milestone) {
			break
		}
		if progress < 0.9*milestone {
			if milestone, deadline = progress, iteration+patience; best != nil {
				deadline = iteration + patience/3
			}
		}
		if iteration == deadline {
			break
		}
		if !s.factorize() || !s.advance() {
			return nil
		}
	}
	return best
}

func (s *method) allocate() {
	m, n, count := len(s.b), len(s.c), len(s.bounds)
	for _, v := range [...]*iterate{&s.iterate, &s.step, &s.trial} {
		*v = iterate{x: make([]float64, n), y: make([]float64, m), slack: make([]float64, count), z: make([]float64, count)}
	}
	s.residuals = residuals{ofRow: make([]float64, m), ofCost: make([]float64, n), ofBound: make([]float64, count)}
	s.theta, s.sum, s.target = make([]float64, n), make([]float64, n), make([]float64, count)
	s.rest, s.change = make([]float64, m), make([]float64, m)
}

// record writes the iterate in the problem's terms, in point's storage if it has any.
func (s *method) record(point *Point) *Point {
	if point == nil {
		point = &Point{}
	}
	p := &s.problem
	point.Values, point.ReducedCosts = append(point.Values[:0], p.Lower...), append(point.ReducedCosts[:0], p.Cost...)
	for k, column := range p.Columns {
		if p.Lower[k] >= p.Upper[k] {
			point.ReducedCosts[k] -= lu.Dot(column, s.y)
		}
	}
	point.duals = append(point.duals[:0], s.y...)
	for j, k := range s.kept {
		point.Values[k], point.ReducedCosts[k] = min(max(s.x[j], p.Lower[k]), p.Upper[k]), 0
	}
	for at, b := range s.bounds {
		point.ReducedCosts[s.kept[b.variable]] += b.sign * s.z[at]
	}
	return point
}
