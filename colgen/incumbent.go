package colgen

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// An incumbent is the best solution at some time. It never changes.
type incumbent[T any] struct {
	Solution[T]
	terms     []term[T]
	objective float64 // +∞ if there is none
}

// heed makes the best solution of any worker the one to beat, and pools its columns.
func (s *search[T]) heed() {
	best := s.run.best.Load()
	if best == s.heeded {
		return
	}
	if s.heeded = best; best.objective < s.goal.cutoff {
		s.goal.cutoff, s.goal.slack = best.objective, max(s.options.Gap, 0)*math.Abs(best.objective)
	}
	for _, t := range best.terms {
		s.stock(t.column)
	}
}

func fraction(x float64) float64 { return math.Abs(x - math.Round(x)) }

// fractionalStatics lists the static columns that should be whole and are not.
func (d *driver[T]) fractionalStatics() []int {
	var fractional []int
	for j, integer := range d.last.integer {
		if integer && fraction(d.last.values[j]) > integerTolerance {
			fractional = append(fractional, j)
		}
	}
	return fractional
}

// integerSolution returns the last master's solution if it is integer, or can be
// blended into one, and otherwise nil.
func (s *search[T]) integerSolution() *Solution[T] {
	blend := map[int]Blender[T]{}
	for _, r := range s.last.support {
		if fraction(r.weight) > integerTolerance {
			blender, ok := s.exact(r.Subproblem).(Blender[T])
			if !ok {
				return nil
			}
			blend[r.Subproblem] = blender
		}
	}
	if len(s.fractionalStatics()) > 0 {
		return nil
	}
	solution := s.last.solution()
	for k := 0; len(blend) > 0; k++ {
		blender, ok := blend[k]
		if !ok {
			continue
		}
		delete(blend, k)
		own := func(column Weighted[T]) bool { return column.Subproblem == k }
		parts := slices.DeleteFunc(slices.Clone(solution.Columns), func(column Weighted[T]) bool { return !own(column) })
		s.key.Release()
		s.key.Oracle(k, s.forked[k], func() { parts = blender.Blend(parts) })
		solution.Columns = slices.DeleteFunc(solution.Columns, own)
		for _, part := range parts {
			if part.Subproblem = k; fraction(part.Weight) > integerTolerance {
				return nil
			}
			solution.Columns = append(solution.Columns, part)
		}
	}
	return &solution
}

// errNoSolution marks a candidate that breaks a row or is not integer.
var errNoSolution = errors.New("it returned no solution")

// offerMaster offers the last master's solution, if it is integer.
func (s *search[T]) offerMaster(ctx context.Context) error {
	solution := s.integerSolution()
	switch {
	case solution == nil:
		return nil
	case s.linear == nil:
		// Only the caller's own Master knows its rows.
		s.accept(s.snap(*solution, s.last.integer), s.last.objective, false)
		return nil
	}
	// If rounding makes it break a row, it is merely no solution.
	return ignoreNoSolution(s.offer(ctx, *solution, false))
}

func ignoreNoSolution(err error) error {
	if errors.Is(err, errNoSolution) {
		return nil
	}
	return err
}

// offer makes a solution the incumbent if it beats the cutoff and passes the lazy
// rows. It rounds what should be whole, and fills in missing values of the static
// columns. The caller's solutions are given.
func (s *search[T]) offer(ctx context.Context, solution Solution[T], given bool) error {
	problem := s.run.problem
	for _, column := range solution.Columns {
		if err := problem.validateColumn(&column.Column, s.listedRows(math.MaxInt)); err != nil {
			return fmt.Errorf("%w: %w", errNoSolution, err)
		}
	}
	if s.linear == nil {
		s.run.suggestions.propose(solution)
		return nil
	}
	if len(solution.Values) != len(problem.Static) && len(solution.Values) > 0 {
		return fmt.Errorf("%w: %d values for %d static columns", errNoSolution, len(solution.Values), len(problem.Static))
	}
	solution = s.snap(solution, s.linear.integer)
	columns, values := make([]Column[T], len(solution.Columns)), make([]float64, len(solution.Columns))
	for j, column := range solution.Columns {
		columns[j], values[j] = column.Column, column.Weight
	}
	model := problem.integerModel(columns)
	if len(solution.Values) < len(problem.Static) {
		var err error
		if solution.Values, err = s.complete(ctx, model, values); solution.Values == nil {
			return err
		}
	}
	values = slices.Concat(values, solution.Values)
	if err := model.Verify(values, mip.Tolerance); err != nil {
		return fmt.Errorf("%w: %w", errNoSolution, err)
	}
	objective := s.sign * model.Objective(values)
	if problem.Lazy != nil && s.beats(objective) {
		broken, err := s.broken(ctx, problem.Lazy, s.viewOf(solution, objective))
		if ctx.Err() != nil {
			return nil
		}
		if len(broken) > 0 || err != nil {
			return err
		}
	}
	s.accept(solution, objective, given)
	return nil
}

// snap rounds the weights and values that should be whole and nearly are.
func (s *search[T]) snap(solution Solution[T], integer []bool) Solution[T] {
	round := func(x float64) float64 {
		if fraction(x) <= 10*integerTolerance {
			return math.Round(x) + 0
		}
		return x
	}
	var clean Solution[T]
	for _, column := range solution.Columns {
		if column.Weight = round(column.Weight); column.Weight != 0 {
			clean.Columns = append(clean.Columns, column)
		}
	}
	for j, x := range solution.Values {
		if j < len(integer) && integer[j] {
			x = round(x)
		}
		clean.Values = append(clean.Values, x)
	}
	return clean
}

// complete returns the best values of the static columns for given weights of the
// model's other columns. It returns nil and no error if ctx ends first.
func (s *search[T]) complete(ctx context.Context, model *lp.Model, weights []float64) ([]float64, error) {
	fixed := *model
	fixed.Columns = slices.Clone(model.Columns)
	for j, weight := range weights {
		fixed.Columns[j].Lower, fixed.Columns[j].Upper = weight, weight
	}
	result, err := mip.Solve(ctx, &fixed, mip.Options{Workers: 1, Gap: -1, NodeLimit: restrictedNodes, Cuts: mip.Low})
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", errNoSolution, err)
	case result.Status == lp.Infeasible:
		return nil, fmt.Errorf("%w: no values of the static columns make its columns meet the rows", errNoSolution)
	case !result.Status.HasSolution():
		return nil, nil
	}
	return result.Values[len(weights):], nil
}

// beats reports whether an objective is better than the cutoff. The same sum in
// another order is no improvement.
func (s *search[T]) beats(objective float64) bool {
	return objective+1e-12*math.Abs(objective) < s.goal.cutoff
}

// accept makes a feasible solution the incumbent, if it is better.
func (s *search[T]) accept(solution Solution[T], objective float64, given bool) {
	if s.goal.integral && fraction(objective) <= 10*integerTolerance {
		objective = math.Round(objective)
	}
	if s.heed(); !s.beats(objective) {
		return
	}
	better := &incumbent[T]{Solution: solution, objective: objective}
	for k, column := range solution.Columns {
		// A blend need not be a column that its oracle would count.
		_, blends := s.exact(column.Subproblem).(Blender[T])
		better.terms = append(better.terms, term[T]{newColumn(column.Column, given || blends || s.isGiven(column.Column)), column.Weight})
		solution.Columns[k].Entries = better.terms[k].Entries
	}
	for !s.run.best.CompareAndSwap(s.heeded, better) {
		if s.heed(); !s.beats(objective) {
			return
		}
	}
	s.heed()
	s.improvements++
	s.run.problem.Exchange.publishBest(solution, s.sign*objective, s.sign)
	s.progress()
	if len(s.run.tree.working) > 1 && s.goal.reached(s.globalBound()) {
		s.run.tree.stop()
	}
}

// isGiven reports whether a column came from the caller.
func (d *driver[T]) isGiven(column Column[T]) bool {
	c := newColumn(column, false)
	for r := d.columns.twins[c.hash]; r != nil; r = r.twin {
		if r.same(c) {
			return r.given
		}
	}
	return false
}

// takeStart takes the caller's StartSolution, and looks for a better one among the
// start columns.
func (s *search[T]) takeStart(ctx context.Context) error {
	defer s.key.Release()
	s.current = &node[T]{bound: math.Inf(-1)}
	if start := s.problem.StartSolution; start != nil {
		if err := s.offer(context.WithoutCancel(ctx), *start, true); err != nil {
			return callersFault("StartSolution", err)
		}
	}
	if len(s.problem.Start) == 0 || s.options.NoRestrictedMaster || s.linear == nil {
		return nil
	}
	return s.solveRestricted(ctx, s.columns.all, onStart)
}

// callersFault is the error for a solution from the caller that offer has refused.
func callersFault(source string, err error) error {
	if errors.Is(err, errNoSolution) {
		return fmt.Errorf("colgen: %s: %w: %w", source, lp.ErrInvalid, err)
	}
	return fmt.Errorf("colgen: %s: %w", source, err)
}
