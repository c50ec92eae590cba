package knapsack

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
)

// An Oracle is the exact [colgen.PricingOracle] of one [Bin], and also a
// [colgen.Forker], [colgen.Reducer] and [colgen.Enumerator].
//
// It obeys [colgen.RyanFoster], and the branchings on variables if variable i is
// the count of item i, as in [Counts]. It obeys your own decisions by passing over
// the patterns that they forbid, which is slow if those are many. It cannot price
// your own cuts, and returns an error for them.
//
// It reuses its memory, so each subproblem needs one of its own.
type Oracle[T any] struct {
	model   *model
	value   func(Pattern) T
	pattern func(T) Pattern

	residual residual
	solver   Solver
	tables   []float64 // of Reduce
}

// NewOracle returns the oracle for a bin, in a master with these rows. It copies
// the bin, and keeps the rows to tell what still fits in a dive. Set
// Subproblem.Max to the bin's Count, as [NewProblem] does.
func NewOracle(rows []lp.Row, bin Bin) (*Oracle[Pattern], error) {
	m, err := newModel(rows, bin)
	if err != nil {
		return nil, err
	}
	same := func(pattern Pattern) Pattern { return pattern }
	return &Oracle[Pattern]{model: m, value: same, pattern: same}, nil
}

// Adapt returns an oracle like the given one for a problem whose columns have
// values of another type, as when only some subproblems are knapsacks. The
// function value may keep its argument, and pattern undoes it. Both may be called
// concurrently.
func Adapt[T any](oracle *Oracle[Pattern], value func(Pattern) T, pattern func(T) Pattern) *Oracle[T] {
	if oracle == nil || value == nil || pattern == nil {
		return &Oracle[T]{}
	}
	return &Oracle[T]{model: oracle.model, value: value, pattern: pattern}
}

// Fork returns a copy for another worker.
func (o *Oracle[T]) Fork() colgen.PricingOracle[T] {
	return &Oracle[T]{model: o.model, value: o.value, pattern: o.pattern}
}

// spread is the number of columns of one round that an item may be in. More save
// rounds and slow the master.
const spread = 5

// Price returns the best column and its bound. Unless the bin's Count is 1, it
// adds many good columns that differ much from each other.
func (o *Oracle[T]) Price(ctx context.Context, duals colgen.Duals[T]) (colgen.Priced[T], error) {
	r, sign := &o.residual, duals.Sense.Sign()
	if feasible, err := o.restrict(duals); err != nil || !feasible {
		return colgen.Priced[T]{Bound: new(sign * math.Inf(1))}, err
	}
	r.Threshold, r.Precision = -sign*duals.Threshold-r.base, r.precision()
	if count := o.model.Count; count == nil || *count > 1 {
		r.Spread = spread
	} else if r.plain() {
		// The best pattern costs little more than a proof that none is of use,
		// and gives the driver a better bound and a subgradient.
		r.Threshold = math.Inf(-1)
	}
	selections, most := o.solver.solve(ctx, &r.Instance)
	if math.IsInf(most, 1) {
		return colgen.Priced[T]{}, nil
	}
	return colgen.Priced[T]{Columns: o.columns(selections), Bound: new(-sign * (r.base + most))}, nil
}

// Enumerate returns all allowed columns whose reduced cost is within limit,
// unless there are more than most.
func (o *Oracle[T]) Enumerate(ctx context.Context, duals colgen.Duals[T], limit float64, most int) (columns []colgen.Column[T], complete bool, err error) {
	if feasible, err := o.restrictWithin(duals, limit); err != nil || !feasible {
		return nil, err == nil, err
	}
	selections, complete := o.solver.enumerate(ctx, o.residual.Instance, most)
	return o.columns(selections), complete, nil
}

func (o *Oracle[T]) columns(selections [][]Pick) []colgen.Column[T] {
	columns := make([]colgen.Column[T], len(selections))
	for k, picks := range selections {
		columns[k] = o.column(picks)
	}
	return columns
}

func (o *Oracle[T]) column(picks []Pick) colgen.Column[T] {
	pattern := o.residual.pattern(picks)
	cost, entries := o.model.terms(pattern)
	return colgen.Column[T]{Cost: cost, Entries: entries, Value: o.value(pattern)}
}

// restrict sets up the residual knapsack of a question, and reports whether that
// may have a pattern.
func (o *Oracle[T]) restrict(duals colgen.Duals[T]) (feasible bool, err error) {
	if err := o.validate(duals); err != nil {
		return false, err
	}
	r, spans := &o.residual, o.model.spans
	own, reduced := duals.Reduction.(*reduction[T])
	if reduced = reduced && own.model == o.model; reduced {
		if spans = own.spans; own.empty {
			return false, nil
		}
	}
	r.reset(o.model, spans)
	if !r.setProfits(duals.Rows, duals.Variables, duals.Sense.Sign()) {
		return false, invalid("a dual is not a number, or is above %g", maxMagnitude)
	}
	if duals.Fixed != nil {
		r.fitInto(duals.Fixed, duals.Sense.Sign())
	}
	if !r.obeyRanges(duals.Ranges) {
		return false, nil
	}
	obeyed := r.obeyPairs(duals.Pairs)
	if !obeyed || len(duals.Decisions) > 0 || duals.Reduction != nil && !reduced {
		r.accepts = o.allowedBy(duals)
	}
	return r.packForced(), nil
}

func (o *Oracle[T]) allowedBy(duals colgen.Duals[T]) func([]Pick) bool {
	return func(picks []Pick) bool { return duals.Allows(o.column(picks)) }
}

// limitTolerance widens a limit on reduced costs, relative to it and absolutely,
// so that rounding errors lose no column.
const limitTolerance = 1e-9

// restrictWithin is restrict, with a threshold that all patterns within limit pass.
func (o *Oracle[T]) restrictWithin(duals colgen.Duals[T], limit float64) (feasible bool, err error) {
	if math.IsNaN(limit) {
		return false, invalid("the limit is NaN")
	}
	if feasible, err := o.restrict(duals); err != nil || !feasible {
		return false, err
	}
	r := &o.residual
	if r.Threshold = -duals.Sense.Sign()*limit - r.base; !math.IsInf(limit, 0) {
		r.Threshold -= limitTolerance * (1 + math.Abs(limit) + math.Abs(r.base))
	}
	return true, nil
}

func (o *Oracle[T]) validate(duals colgen.Duals[T]) error {
	if o.model == nil {
		return invalid("an Oracle must come from NewOracle, or from Adapt with no nil argument")
	}
	rows, items := len(o.model.rows), len(o.model.Items)
	switch {
	case len(duals.Rows) < rows || duals.Fixed != nil && len(duals.Fixed) < rows:
		return invalid("the oracle was made for %d rows, but the master has fewer", rows)
	case len(duals.Cuts) > 0:
		return invalid("an Oracle cannot price the caller's own cuts; see Solver")
	case math.IsNaN(duals.Threshold):
		return invalid("the threshold is NaN")
	case slices.ContainsFunc(duals.Variables, func(e lp.Entry) bool { return e.Index < 0 || e.Index >= items }),
		slices.ContainsFunc(duals.Ranges, func(r colgen.Range) bool { return r.Index < 0 || r.Index >= items }):
		return invalid("the branching has a variable that is none of the %d items; see Counts", items)
	}
	return nil
}
