package lp

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp/internal/presolve"
	"github.com/gomory/gomory/lp/internal/simplex"
)

// Tolerance is the most by which an optimal solution breaks a bound, or a
// reduced cost has the wrong sign, round-off in very large terms apart.
const Tolerance = 1e-7

// ErrNumerical reports that round-off prevented an answer. The usual cause is
// coefficients that span very many orders of magnitude.
var ErrNumerical = errors.New("lp: round-off prevented an answer")

// Options control one solve. The zero value is the best default.
type Options struct {
	_ compat.Growable

	// Cutoff, if set, lets the solve end with the status Cutoff as soon as no
	// solution can be better than this value.
	Cutoff *float64
	// IterationLimit, if positive, is the most simplex iterations to take.
	IterationLimit int64
	// NoPresolve skips the reductions that precede a solve without a basis.
	NoPresolve bool
	// Workers is the most goroutines that a solve without a basis uses. Unlike in
	// other packages, 0 means one. With two, the simplex and an interior-point method
	// race, so the optimal basis may differ from run to run. Further ones help the
	// latter to factorise.
	Workers int
	// Progress, if set, is called now and then with the iterations so far.
	Progress func(Progress)
}

// Result is the outcome of a solve. A slice is nil where it does not apply.
type Result struct {
	_ compat.Growable

	Status Status
	// Objective is that of Values. Without a solution it is +∞ when minimising
	// and -∞ when maximising, and the opposite if Unbounded.
	Objective float64
	// Bound is a proved limit on the objective: a lower one when minimising.
	// It equals Objective at an optimum, and is infinite if none is known.
	Bound float64
	// Values and Activities are a feasible point, by column and by row. They
	// are set if the status is Optimal, Feasible or Unbounded.
	Values, Activities []float64
	// Duals and ReducedCosts are set if the status is Optimal. In both senses,
	// a row's dual is the objective's rate of change with the row's active
	// bound, and a reduced cost is the cost less the sum of dual times entry.
	Duals, ReducedCosts []float64
	// Farkas proves the status Infeasible, unless bounds cross. It weights the
	// rows so that their sum cannot hold: with y = Farkas, the sum of y[i]
	// times row i's Lower (where y[i] > 0) or Upper (where y[i] < 0) exceeds
	// the most that yᵀAx can be within the bounds of the columns.
	Farkas []float64
	// Ray proves the status Unbounded. Values plus any positive multiple of it
	// is feasible, and the objective improves along it.
	Ray []float64
	// Basis is where the solve ended.
	Basis Basis
	// Iterations counts the simplex iterations of this solve.
	Iterations int64
}

// Solve solves the linear relaxation of model. When ctx ends it returns what
// it has, with the status Feasible or Unknown and no error. The error wraps
// [ErrInvalid] or is [ErrNumerical].
func Solve(ctx context.Context, model *Model, options Options) (Result, error) {
	solver, err := NewSolver(model)
	if err != nil {
		return Result{}, err
	}
	return solver.Solve(ctx, options)
}

// Solve is like the function [Solve], but starts from the basis of the last
// solve or of [Solver.SetBasis]. The slices of the Result belong to the solver,
// and its next Solve overwrites them.
func (s *Solver) Solve(ctx context.Context, options Options) (Result, error) {
	limits := simplex.Limits{Iterations: options.IterationLimit, Workers: options.Workers}
	if options.Cutoff != nil {
		if math.IsNaN(*options.Cutoff) {
			return Result{}, invalid("the cutoff is NaN")
		}
		limits.Cutoff, limits.HasCutoff = s.sign*(*options.Cutoff-s.constant), true
	}
	first := s.engine.Iterations()
	if options.Progress != nil {
		limits.Progress = s.reporter(options.Progress)
	}
	var status simplex.Status
	if options.NoPresolve {
		status = s.engine.Solve(ctx, limits)
	} else {
		status = presolve.Solve(ctx, s.engine, limits)
	}
	if status == simplex.Failed {
		return Result{}, ErrNumerical
	}
	result := s.result(status)
	result.Iterations = s.engine.Iterations() - first
	return result, nil
}

// reporter passes the engine's progress on, ten times a second at the most.
func (s *Solver) reporter(progress func(Progress)) func(iterations int64) {
	start, last := time.Now(), time.Duration(-1<<62)
	return func(iterations int64) {
		if elapsed := time.Since(start); elapsed-last >= 100*time.Millisecond {
			last = elapsed
			progress(Progress{Elapsed: elapsed, Stage: "simplex", Objective: s.sign * math.Inf(1), Bound: s.sign * math.Inf(-1), Steps: iterations})
		}
	}
}

func (s *Solver) result(status simplex.Status) Result {
	e := s.engine
	result := Result{Objective: s.sign * math.Inf(1), Bound: s.sign*e.Bound() + s.constant, Basis: s.currentBasis()}
	if e.Feasible() {
		result.Status, result.Objective = Feasible, s.sign*e.Objective()+s.constant
		result.Values, result.Activities = e.Values(), e.Activities()
	}
	switch status {
	case simplex.Optimal:
		result.Status = Optimal
		s.duals, s.reducedCosts = s.signed(s.duals, e.Duals()), s.signed(s.reducedCosts, e.ReducedCosts())
		result.Duals, result.ReducedCosts = s.duals, s.reducedCosts
	case simplex.Infeasible:
		result.Status, result.Farkas = Infeasible, e.Farkas()
	case simplex.Unbounded:
		result.Status, result.Objective, result.Ray = Unbounded, s.sign*math.Inf(-1), e.Ray()
	case simplex.Cutoff:
		result.Status = Cutoff
	case simplex.Stopped, simplex.Failed:
	}
	return result
}

// signed returns the engine's rates of change in the model's sense, in dst's storage.
func (s *Solver) signed(dst, rates []float64) []float64 {
	dst = append(dst[:0], rates...)
	for i, x := range dst {
		dst[i] = s.sign*x + 0 // adding 0 turns −0 into 0
	}
	return dst
}
