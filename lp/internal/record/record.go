// Package record keeps the books of a MIP solver that works through other
// solvers: the best verified solution, the best bound, and the status that
// follows from the two. No status is taken on another solver's word alone.
package record

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// A Record holds objective values multiplied by Sign, so that less is better.
type Record struct {
	Sign              float64
	Values            []float64 // the incumbent, or nil
	Objective         float64   // of Values, or +∞
	Bound             float64
	Unbounded         bool
	Nodes, Iterations int64

	model     *lp.Model
	options   mip.Options
	cutoff    float64 // +∞ if there is none
	solutions int64
	start     time.Time
}

// New checks the model and the options, and takes the start solution if it is feasible.
func New(model *lp.Model, options mip.Options) (*Record, error) {
	if err := model.Validate(); err != nil {
		return nil, err
	}
	r := &Record{
		Sign: model.Sense.Sign(), Objective: math.Inf(1), Bound: math.Inf(-1),
		model: model, options: options, cutoff: math.Inf(1), start: time.Now(),
	}
	if options.Cutoff != nil {
		r.cutoff = r.Sign * *options.Cutoff
	}
	switch {
	case slices.ContainsFunc([]float64{r.cutoff, options.Gap, options.AbsoluteGap, options.MinImprovement}, math.IsNaN):
		return nil, fmt.Errorf("%w: an option is NaN", lp.ErrInvalid)
	case options.NodeLimit < 0 || options.SolutionLimit < 0 || options.MinImprovement < 0:
		return nil, fmt.Errorf("%w: a limit or MinImprovement is negative", lp.ErrInvalid)
	case options.Start != nil && len(options.Start) != len(model.Columns):
		return nil, fmt.Errorf("%w: Start has %d values for %d columns", lp.ErrInvalid, len(options.Start), len(model.Columns))
	}
	if start := r.Clean(options.Start); start != nil && len(r.Broken(start)) == 0 {
		r.Offer(start)
	}
	return r, nil
}

// Clean returns a copy of values with whole numbers in the integer columns, or
// nil if that is not a solution of the model.
func (r *Record) Clean(values []float64) []float64 {
	if values == nil || len(values) != len(r.model.Columns) {
		return nil
	}
	values = slices.Clone(values)
	for j, x := range values {
		if whole := math.Round(x); r.model.Columns[j].Integer && math.Abs(x-whole) <= 10*mip.Tolerance {
			values[j] = whole + 0
		}
	}
	if r.model.Verify(values, mip.Tolerance) != nil {
		return nil
	}
	return values
}

// Broken returns the rows of the options' Lazy callback that values break.
func (r *Record) Broken(values []float64) []mip.Constraint {
	if r.options.Lazy == nil {
		return nil
	}
	var broken []mip.Constraint
	for _, constraint := range r.options.Lazy(values) {
		if Breaks(values, constraint, mip.Tolerance) {
			broken = append(broken, constraint)
		}
	}
	return broken
}

// Breaks reports whether values break the constraint, in the sense of
// [lp.Model.Verify]. A constraint on a column that does not exist is broken.
func Breaks(values []float64, constraint mip.Constraint, tolerance float64) bool {
	activity, largest := 0.0, 1.0
	for _, e := range constraint.Entries {
		if e.Index < 0 || e.Index >= len(values) {
			return true
		}
		activity += e.Value * values[e.Index]
		largest = max(largest, math.Abs(e.Value*values[e.Index]))
	}
	return !(activity >= constraint.Row.Lower-tolerance*largest && activity <= constraint.Row.Upper+tolerance*largest)
}

// Offer makes values the incumbent if they are feasible and better. They must
// already have passed the Lazy callback.
func (r *Record) Offer(values []float64) {
	if values = r.Clean(values); values == nil || r.enoughSolutions() {
		return
	}
	objective := r.Sign * r.model.Objective(values)
	if objective >= r.Objective || objective >= r.cutoff-1e-9*max(1, math.Abs(objective)) {
		return
	}
	r.Values, r.Objective = values, objective
	r.solutions++
	if r.options.Incumbent != nil {
		r.options.Incumbent(slices.Clone(values), r.Sign*objective)
	}
}

// Raise records a proved bound.
func (r *Record) Raise(bound float64) {
	if bound > r.Bound {
		r.Bound = bound
	}
}

// RelativeGap returns the gap that the options ask for, which is not negative.
func (r *Record) RelativeGap() float64 { return max(cmp.Or(r.options.Gap, mip.DefaultGap), 0) }

// Gap returns how far a bound may lie below an objective that is to be optimal.
func (r *Record) Gap(objective float64) float64 {
	return max(r.RelativeGap()*math.Abs(objective), r.options.AbsoluteGap, mip.Tolerance)
}

// Target returns the value that a solution has to beat to be of interest.
func (r *Record) Target() float64 {
	if r.Values == nil {
		return r.cutoff
	}
	return r.Objective - max(r.Gap(r.Objective), r.options.MinImprovement)
}

// reaches compares a bound with a value, with room for round-off.
func reaches(bound, value float64) bool {
	return bound >= value || bound >= value-1e-9*max(1, math.Abs(value))
}

// Closes reports whether a bound shows that no solution is of interest.
func (r *Record) Closes(bound float64) bool { return reaches(bound, r.Target()) }

func (r *Record) enoughSolutions() bool {
	return r.options.SolutionLimit > 0 && r.solutions >= r.options.SolutionLimit
}

// Done reports whether the model is solved or a work limit is reached.
func (r *Record) Done() bool {
	return r.Unbounded || r.Closes(r.Bound) || r.enoughSolutions() || r.options.NodeLimit > 0 && r.Nodes >= r.options.NodeLimit
}

// Report tells the Progress callback the state, with nodes that are not yet counted.
func (r *Record) Report(stage string, nodes int64) {
	if r.options.Progress != nil {
		r.options.Progress(lp.Progress{
			Elapsed: time.Since(r.start), Stage: stage, Steps: r.Nodes + nodes,
			Objective: r.Sign * r.Objective, Bound: r.Sign * min(r.Bound, r.Objective),
		})
	}
}

// Result returns what is established, in the model's own sense.
func (r *Record) Result() mip.Result {
	result := mip.Result{
		Objective: r.Sign * r.Objective, Bound: r.Sign * min(r.Bound, r.Objective),
		Values: r.Values, Nodes: r.Nodes, Iterations: r.Iterations,
	}
	switch {
	case r.Unbounded:
		result.Status, result.Objective, result.Bound = lp.Unbounded, r.Sign*math.Inf(-1), r.Sign*math.Inf(-1)
	case r.Values != nil && reaches(r.Bound, r.Objective-r.Gap(r.Objective)):
		result.Status = lp.Optimal
	case r.Values != nil:
		result.Status = lp.Feasible
	case math.IsInf(r.Bound, 1):
		result.Status = lp.Infeasible
	case reaches(r.Bound, r.cutoff):
		result.Status = lp.Cutoff
	}
	return result
}
