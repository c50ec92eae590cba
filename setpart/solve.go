package setpart

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/enum"
	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart/internal/search"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Method selects the algorithm.
type Method int

// The two methods.
const (
	// Default is local search around Lagrangian duals, with branch and cut to
	// prove what it can. Without a limit it runs until it has a proof.
	Default Method = iota
	// Paper is Umetani's 2-flip search with nothing added. It has no bound, and
	// so runs to its limit. With neither a deadline nor a WorkLimit it ends
	// after 20,000 descents in a row that find nothing better.
	Paper
)

// String returns the constant's name in lower case.
func (m Method) String() string {
	return enum.Name(m, "default", "paper")
}

// Options steer [Solve]. The zero value is the best default.
type Options struct {
	_ compat.Growable

	Method Method
	// Workers is the number of goroutines that search; 0 means GOMAXPROCS.
	// With one worker and no deadline, a run repeats exactly.
	Workers int
	// Seed drives all random choices.
	Seed uint64
	// Cutoff, if not nil, admits only solutions that are strictly better. If it
	// is proved that there is none, the status is [lp.Cutoff].
	Cutoff *float64
	// WorkLimit ends the search once all workers together have done this much
	// work; 0 means no limit. A unit is about one nonzero touched, and a core
	// does some hundreds of millions a second. A step that has begun is finished.
	WorkLimit int64
	// Progress, if not nil, is told of each better solution or bound. Its Steps
	// are units of work.
	Progress func(lp.Progress)
}

// Result is what [Solve] has established.
type Result struct {
	_ compat.Growable

	// Status is Optimal, Infeasible or Cutoff only with a proof. Optimal allows
	// no gap. With whole costs it is exact, and a search that ends at an objective
	// beyond 1e12 times their common divisor is only Feasible. With other costs,
	// or a continuous column that has one, objectives within one part in 1e9 count as equal.
	Status lp.Status
	// Objective is that of Columns. Without a solution it is +∞ when minimising
	// and -∞ when maximising.
	Objective float64
	// Bound is proved: no solution is better. Without a proof it is -∞ when
	// minimising and +∞ when maximising, and the opposite if Infeasible.
	Bound float64
	// Columns is the best solution in ascending order, or nil if there is none.
	// It has passed [Verify].
	Columns []int
	// Continuous has the value of each continuous column that is not 0 in that
	// solution, in ascending order of column. Such columns are not among Columns.
	Continuous []lp.Entry
	// Violated helps to explain why there is no solution. If the status is
	// Unknown, it has the rows that the closest attempt covered too seldom or too
	// often, and the side rows that it broke. If it is Infeasible, it has the rows that nothing covers, or that
	// nothing can cover given what other rows force, or that the fixed columns cover
	// too often, or the side rows that no choice of columns can meet; a deeper proof
	// names none.
	Violated []int
	// ListShare is the share of the columns whose neighbour list the Paper
	// method built.
	ListShare float64
	// Work is the effort spent, in the units of Options.WorkLimit.
	Work int64
}

// Solve looks for the best choice of columns. When ctx ends it returns the best
// solution and bound so far, and no error.
func Solve(ctx context.Context, in *Instance, options Options) (Result, error) {
	if err := in.validate(); err != nil {
		return Result{}, err
	}
	if err := options.validate(); err != nil {
		return Result{}, err
	}
	rest, part := in, sparse.Part{}
	if !in.plain() {
		var broken []int32
		if rest, part, broken = in.unfixed(); broken != nil {
			return in.result(in, search.Result{Bound: math.Inf(1), Violated: broken}, math.Inf(1))
		}
	}
	method := search.Run
	if options.Method == Paper {
		method = search.Paper
	}
	settings := rest.settings(options)
	found := search.Result{Bound: math.Inf(1), Closed: true, Violated: rest.emptyRows()}
	if len(found.Violated) == 0 {
		var err error
		if found, err = method(ctx, rest.matrix, settings); err != nil {
			return Result{}, err
		}
	}
	if rest != in {
		found.Violated = slices.Sorted(slices.Values(sparse.Gather(part.RowOf, found.Violated)))
		if found.Columns != nil {
			found.Columns = append(sparse.Gather(part.ColumnOf, found.Columns), in.taken...)
			slices.Sort(found.Columns)
		}
	}
	return in.result(rest, found, settings.Cutoff)
}

func (o Options) validate() error {
	switch {
	case o.Method != Default && o.Method != Paper:
		return invalid("the method %d is unknown", o.Method)
	case o.Workers < 0 || o.WorkLimit < 0:
		return invalid("Workers and WorkLimit must not be negative")
	case o.Cutoff != nil && math.IsNaN(*o.Cutoff):
		return invalid("the cutoff is NaN")
	}
	return nil
}

// settings puts the options in terms of the matrix.
func (in *Instance) settings(options Options) search.Options {
	settings := search.Options{
		Workers: parallel.Workers(options.Workers), Seed: options.Seed, WorkLimit: options.WorkLimit, Cutoff: math.Inf(1),
	}
	if options.Cutoff != nil {
		// The margin keeps out a solution that only rounding makes better.
		settings.Cutoff = in.inward(*options.Cutoff)
		if !math.IsInf(settings.Cutoff, 0) {
			settings.Cutoff -= 1e-13 * (math.Abs(*options.Cutoff) + math.Abs(in.constant))
		}
	}
	if start := time.Now(); options.Progress != nil {
		settings.Progress = func(stage string, cost, bound float64, work int64) {
			options.Progress(lp.Progress{
				Elapsed: time.Since(start), Stage: stage, Objective: in.outward(cost), Bound: in.outward(bound), Steps: work,
			})
		}
	}
	return settings
}

// emptyRows returns the rows that need a column and have none.
func (in *Instance) emptyRows() (rows []int32) {
	for i, kind := range in.matrix.Kind {
		if kind.Needed() && len(in.matrix.Row(int32(i))) == 0 {
			rows = append(rows, int32(i))
		}
	}
	return rows
}

// result reports what a search has found. Its bound is in the terms of searched, and its
// rows and columns are the instance's.
func (in *Instance) result(searched *Instance, found search.Result, cutoff float64) (Result, error) {
	result := Result{
		Objective: in.outward(math.Inf(1)), Bound: searched.outward(found.Bound), ListShare: found.ListShare, Work: found.Work,
	}
	if found.Columns == nil {
		if len(found.Violated) > 0 {
			result.Violated = widen(found.Violated)
		}
		switch {
		case math.IsInf(found.Bound, 1):
			result.Status = lp.Infeasible
		case found.Closed && !math.IsInf(cutoff, 1):
			result.Status = lp.Cutoff
		}
		return result, nil
	}
	result.Status, result.Columns = lp.Feasible, widen(found.Columns)
	var err error
	if result.Objective, result.Continuous, err = in.verify(result.Columns); err != nil {
		return Result{}, fmt.Errorf("setpart: internal error, the solution found is wrong: %w", err)
	}
	if found.Closed {
		result.Status, result.Bound = lp.Optimal, result.Objective
	}
	return result, nil
}
