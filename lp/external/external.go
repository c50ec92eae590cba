package external

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/record"
	"github.com/gomory/gomory/lp/mip"
)

// A session is one Solve, which may run its program several times.
type session struct {
	*record.Record
	program program
	path    string
	model   *lp.Model
	options mip.Options
	// plain is the model as the program sees it, with the lazy rows so far.
	plain *lp.Model
}

func solve(ctx context.Context, program program, command string, model *lp.Model, options mip.Options) (mip.Result, error) {
	s := &session{program: program, model: model, options: options}
	if err := s.solve(ctx, command); err != nil {
		return mip.Result{}, fmt.Errorf("external: %w", err)
	}
	return s.Result(), nil
}

func (s *session) solve(ctx context.Context, command string) (err error) {
	if s.Record, err = record.New(s.model, s.options); err != nil {
		return err
	}
	if s.path, err = exec.LookPath(command); err != nil {
		return err
	}
	if s.path, err = filepath.Abs(s.path); err != nil {
		return err
	}
	if s.plain, err = plainModel(s.model); err != nil {
		return err
	}
	for again := true; again && ctx.Err() == nil && !s.Done(); {
		if again, err = s.round(ctx); err != nil {
			return err
		}
		s.Report(filepath.Base(s.path), 0)
	}
	return nil
}

// round runs the program, and reports whether lazy rows call for another run.
func (s *session) round(ctx context.Context) (again bool, err error) {
	if hasCrossedBounds(s.plain) {
		s.Raise(math.Inf(1))
		return false, nil
	}
	offset, target := s.Sign*s.model.Constant, s.Target()
	out, err := s.run(ctx, s.plain, target-offset)
	if err != nil {
		return false, err
	}
	if out.verdict == noOptimum && mayBeUnbounded(s.plain) {
		return s.settle(ctx, target)
	}
	if out.verdict == noOptimum {
		s.Raise(target)
		return false, nil
	}
	objective, again, err := s.accept(out.values)
	bound := out.bound + offset
	if out.verdict == optimal {
		bound = max(bound, objective-s.Gap(objective))
	}
	s.Raise(min(bound, objective, target))
	return again, err
}

// accept verifies a solution of the plain model, if there is one, and returns its
// objective. If it breaks lazy rows they are added, and again is true.
func (s *session) accept(values []float64) (objective float64, again bool, err error) {
	if values == nil {
		return math.Inf(1), false, nil
	}
	values = values[:len(s.model.Columns)]
	clean := s.Clean(values)
	if clean == nil {
		return 0, false, errors.Join(fmt.Errorf("the solution of %s is not feasible", s.path), s.model.Verify(values, mip.Tolerance))
	}
	broken := s.Broken(clean)
	for _, constraint := range broken {
		if slices.ContainsFunc(constraint.Entries, func(e lp.Entry) bool { return e.Index >= len(clean) }) {
			return 0, false, fmt.Errorf("%w: a lazy row has an entry beyond the %d columns", lp.ErrInvalid, len(clean))
		}
		s.plain.AddRow(lp.Row{Lower: constraint.Row.Lower, Upper: constraint.Row.Upper}, constraint.Entries...)
	}
	if len(broken) == 0 {
		s.Offer(clean)
	}
	return s.Sign * s.model.Objective(clean), len(broken) > 0, s.plain.Validate()
}

// settle decides between "nothing beats target" and "unbounded". A MIP is
// unbounded exactly if it has a solution and its relaxation is unbounded.
func (s *session) settle(ctx context.Context, target float64) (again bool, err error) {
	relaxation, err := lp.Solve(ctx, s.plain, lp.Options{})
	switch {
	case err != nil:
		return false, err
	case relaxation.Status == lp.Optimal || relaxation.Status == lp.Infeasible:
		s.Raise(target)
		return false, nil
	case relaxation.Status != lp.Unbounded:
		return false, nil
	}
	aimless := s.plain.Clone()
	for j := range aimless.Columns {
		aimless.Columns[j].Cost = 0
	}
	out, err := s.run(ctx, aimless, math.Inf(1))
	if err != nil {
		return false, err
	}
	if out.verdict == noOptimum {
		s.Raise(math.Inf(1))
	}
	_, again, err = s.accept(out.values)
	// Lazy rows that are not yet known could still bound the model.
	s.Unbounded = out.values != nil && s.options.Lazy == nil
	return again, err
}
