package scaling

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// A Relaxer is a fixed-charge problem whose design variables y may be
// fractional. Design variable i has a row "flow ≤ capacity · y".
type Relaxer interface {
	// Relax solves the problem with the row "flow ≤ working[i] · y" for each
	// i. So that the true capacity still holds, y's upper bound must be the
	// true capacity over working[i], or 1 where both are 0. The slice is read
	// only, and valid during the call.
	Relax(ctx context.Context, working []float64) (Relaxation, error)
}

// RelaxerFunc makes a function a [Relaxer].
type RelaxerFunc func(ctx context.Context, working []float64) (Relaxation, error)

// Relax calls f.
func (f RelaxerFunc) Relax(ctx context.Context, working []float64) (Relaxation, error) {
	return f(ctx, working)
}

// A Relaxation is the answer of a [Relaxer].
type Relaxation struct {
	_ compat.Growable

	// Status is Optimal, or Feasible for an approximate answer. Any other
	// status ends the scaling.
	Status    lp.Status
	Objective float64
	// Design has the value of each y. It need last only until the next call.
	Design []float64
}

// A Problem is a minimisation to scale.
type Problem struct {
	_ compat.Growable

	Relaxer Relaxer
	// Capacities has the true capacity of each design variable. Where there is
	// no limit, give the most flow that could arise.
	Capacities []float64
}

// Options steer [Solve]. The zero value is a good default.
type Options struct {
	_ compat.Growable

	// Alpha, in (0, 1], is how far a round pulls each working capacity toward
	// its flow. A small value is slower and less greedy. 0 means 0.2.
	Alpha float64
	// Gamma is the number of fractional design variables at which to stop.
	Gamma int
	// IterationLimit is the most rounds to make. Scaling need not converge, so
	// 0 means 100.
	IterationLimit int64
	// Tolerance is how near to 0 or 1 counts as being there. 0 means 0.001.
	Tolerance float64
	// Progress, if set, is called after each round.
	Progress func(lp.Progress)
}

// Result is the last round that was completed.
type Result struct {
	_ compat.Growable

	// Status is Feasible if a round was completed, which promises no integer
	// solution. Otherwise it is the first relaxation's: Infeasible, Unbounded
	// or Unknown.
	Status lp.Status
	// Bound is the value of the first round, if that was solved to optimality,
	// and else -∞. The values of later rounds bound nothing.
	Bound float64
	// Design has the values of y, and Working the capacities that gave them.
	Design, Working []float64
	// Dropped lists the design variables that went to 0, and Kept the others.
	// Fractional lists those of Kept that did not go to 1.
	Kept, Dropped, Fractional []int
	// Converged is true if at most Gamma are fractional.
	Converged  bool
	Iterations int64
}

// floor is the least working capacity, as a share of the true one. It keeps the
// relaxation's coefficients in a range that an LP solver can handle.
const floor = 1e-4

// Solve re-solves the relaxation, each time with every working capacity b set
// to α·b·y + (1 − α)·b, until at most γ design variables are fractional. When
// ctx ends it returns the last complete round.
func Solve(ctx context.Context, problem Problem, options Options) (Result, error) {
	result := Result{Bound: math.Inf(-1)}
	if err := validate(problem, options); err != nil {
		return result, err
	}
	began := time.Now()
	alpha, rounds := cmp.Or(options.Alpha, 0.2), cmp.Or(options.IterationLimit, 100)
	working := slices.Clone(problem.Capacities)
	for !result.Converged && result.Iterations < rounds && ctx.Err() == nil {
		point, err := problem.Relaxer.Relax(ctx, working)
		if err != nil {
			return result, fmt.Errorf("scaling: round %d: %w", result.Iterations+1, err)
		}
		if !point.Status.HasSolution() {
			if result.Iterations == 0 {
				result.Status = point.Status
			}
			break
		}
		if err := result.record(point, working, options); err != nil {
			return result, err
		}
		for i, y := range point.Design {
			b := problem.Capacities[i]
			working[i] = min(b, max(floor*b, working[i]*(alpha*y+1-alpha)))
		}
		if options.Progress != nil {
			options.Progress(lp.Progress{Elapsed: time.Since(began), Stage: "scaling",
				Objective: math.Inf(1), Bound: result.Bound, Steps: result.Iterations})
		}
	}
	return result, nil
}

func (r *Result) record(point Relaxation, working []float64, options Options) error {
	if len(point.Design) != len(working) {
		return invalid("the relaxation gave %d design values for %d capacities", len(point.Design), len(working))
	}
	if i := slices.IndexFunc(point.Design, func(y float64) bool { return math.IsNaN(y) || math.IsInf(y, 0) }); i >= 0 {
		return invalid("the relaxation gave design variable %d the value %g", i, point.Design[i])
	}
	if r.Iterations++; r.Iterations == 1 && point.Status == lp.Optimal {
		r.Bound = point.Objective
	}
	r.Status, r.Design, r.Working = lp.Feasible, slices.Clone(point.Design), slices.Clone(working)
	r.Kept, r.Dropped, r.Fractional = nil, nil, nil
	tolerance := cmp.Or(options.Tolerance, 1e-3)
	for i, y := range point.Design {
		if y <= tolerance {
			r.Dropped = append(r.Dropped, i)
			continue
		}
		r.Kept = append(r.Kept, i)
		if math.Abs(y-1) > tolerance {
			r.Fractional = append(r.Fractional, i)
		}
	}
	r.Converged = len(r.Fractional) <= options.Gamma
	return nil
}

func validate(problem Problem, options Options) error {
	switch {
	case problem.Relaxer == nil:
		return invalid("the relaxation is nil")
	case !(options.Alpha >= 0 && options.Alpha <= 1):
		return invalid("Alpha is %g, outside [0, 1]", options.Alpha)
	case !(options.Tolerance >= 0 && options.Tolerance < 0.5):
		return invalid("Tolerance is %g, outside [0, 0.5)", options.Tolerance)
	case options.Gamma < 0 || options.IterationLimit < 0:
		return invalid("Gamma and IterationLimit must not be negative")
	}
	for i, b := range problem.Capacities {
		if !(b >= 0) || math.IsInf(b, 0) {
			return invalid("capacity %d is %g; it must be finite and at least 0", i, b)
		}
	}
	return nil
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("scaling: %w: %s", lp.ErrInvalid, fmt.Sprintf(format, args...))
}
