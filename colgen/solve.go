package colgen

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gomory/gomory/colgen/internal/pseudocost"
	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp"
)

// Solve finds an integer solution of problem by branch and price. At each node
// it generates columns, adds the Separator's cuts, now and then runs the
// heuristics, and splits by the Branching.
//
// If ctx ends or a limit is reached, it returns the best solution and bound,
// and no error. If the relaxation is unbounded, the status is Unknown and the
// Ending is Diverged.
func Solve[T any](ctx context.Context, problem Problem[T], options Options) (Result[T], error) {
	if err := problem.validate(); err != nil {
		return Result[T]{}, err
	}
	if usual, ok := problem.Master.(*linearMaster[T]); ok && usual.gapped {
		return Result[T]{}, invalid("Solve cannot take a Master with a semi-continuous column")
	}
	if err := options.validate(); err != nil {
		return Result[T]{}, err
	}
	if e := problem.Exchange; e != nil && e.used.Swap(true) {
		return Result[T]{}, invalid("the Exchange has served another Solve; give each its own")
	}
	options.Workers = parallel.Workers(options.Workers)
	searches, err := newSearches(ctx, &problem, options)
	if err != nil {
		return Result[T]{}, err
	}
	first := searches[0]
	if err := first.takeStart(ctx); err != nil {
		return Result[T]{}, err
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	first.tree.stop = stop
	err = parallel.Run(running, len(searches), func(ctx context.Context, w int) error { return searches[w].work(ctx) })
	if err == nil {
		err = first.lastOffers(context.WithoutCancel(ctx))
	}
	if err != nil {
		return Result[T]{}, err
	}
	if best := first.run.best.Load(); first.run.brokenPromise(best.objective) {
		return Result[T]{}, invalid("the problem is Integral, but a solution has the objective %v", first.sign*best.objective)
	}
	return finish(searches), nil
}

// A run is what the workers of one call of Solve share, with the searches of their
// heuristics.
type run[T any] struct {
	problem *Problem[T]
	options Options
	sign    float64
	start   time.Time
	tree    *tree[T]
	rounds  rounds
	root    Result[T] // what the root's first run of column generation gave

	best       atomic.Pointer[incumbent[T]]
	guide      atomic.Pointer[guide[T]]
	heuristics schedule
	// localCosts are the pseudocosts of the heuristics' searches.
	localCosts pseudocost.Table

	suggestions suggestions[T]
	reporting   sync.Mutex // orders the calls of Progress
	reported    atomic.Int64
}

// newSearches returns one for each worker. Only the first has the start columns.
func newSearches[T any](ctx context.Context, problem *Problem[T], options Options) ([]*search[T], error) {
	r := &run[T]{problem: problem, options: options, sign: problem.Sense.Sign(), start: time.Now()}
	r.rounds.limit = options.IterationLimit
	r.best.Store(&incumbent[T]{objective: math.Inf(1)})
	n := options.Workers
	if problem.Master != nil {
		n = 1
	}
	r.tree = newTree(&node[T]{bound: math.Inf(-1)}, n, options.NodeLimit, &pseudocost.Table{})
	searches := make([]*search[T], n)
	for index, w := range newWorkers(problem, n, meters(ctx, options, r.start)) {
		d, err := newDriver(*problem)
		if err != nil {
			return nil, err
		}
		w.pricers = func() int { return 1 + options.Workers - n + int(r.tree.waiting.Load()) }
		d.begin(w, options, &r.rounds, r.start)
		searches[index] = newSearch(d, r, r.tree, index)
	}
	defer searches[0].key.Release()
	return searches, searches[0].add(problem.Start...)
}

// brokenPromise reports whether an objective shows that bounds were rounded
// without right. A continuous column may merely not be at its best.
func (r *run[T]) brokenPromise(objective float64) bool {
	continuous := r.problem.Master != nil || slices.ContainsFunc(r.problem.Static, func(c lp.Column) bool { return c.Cost != 0 && !c.Integer }) ||
		slices.ContainsFunc(r.problem.Subproblems, func(s Subproblem[T]) bool { _, ok := s.Oracle.(Blender[T]); return ok })
	return r.problem.Integral && !continuous && fraction(objective) > 10*integerTolerance+1e-11*math.Abs(objective)
}

func finish[T any](searches []*search[T]) Result[T] {
	s := searches[0]
	s.heed()
	result, best, bound := s.run.root, s.run.best.Load(), s.globalBound()
	proved := s.goal.reached(bound)
	if !s.goal.integral && !math.IsInf(s.goal.cutoff, 0) {
		proved = proved || s.goal.cutoff-bound <= optimalityTolerance*max(1, math.Abs(s.goal.cutoff))
	}
	switch found := !math.IsInf(best.objective, 1); {
	case found && proved:
		result.Status = lp.Optimal
	case found:
		result.Status = lp.Feasible
	case math.IsInf(bound, 1):
		result.Status = lp.Infeasible
	case proved:
		result.Status = lp.Cutoff
	}
	if !proved {
		result.Reason = s.tree.reason
	}
	if result.Nodes = s.tree.nodes.Load(); result.Nodes == 0 {
		result.RootBound = s.sign * bound
	}
	for _, other := range searches[1:] {
		for _, r := range other.columns.all {
			s.stock(r.column)
		}
	}
	result.Solution, result.Objective, result.Bound = best.Solution, s.sign*best.objective, s.sign*bound
	result.Generated, result.Iterations = s.generated(), s.rounds.Load()
	s.run.problem.Exchange.publishBound(result.Bound)
	return result
}

// globalBound is the least bound of any part of the whole tree.
func (s *search[T]) globalBound() float64 {
	return min(s.goal.round(s.run.tree.bound()), s.run.best.Load().objective)
}

// progress reports the incumbent and the bound.
func (s *search[T]) progress() {
	r := s.run
	r.reported.Store(int64(time.Since(r.start)))
	if r.options.Progress == nil && r.problem.Exchange == nil {
		return
	}
	stage, steps := "branching", r.tree.nodes.Load()
	switch {
	case s.diving || s.local:
		stage, steps = "diving", r.heuristics.diveSteps.Load()
	case steps <= 1:
		stage, steps = "pricing", r.rounds.Load()
	}
	if r.options.Progress != nil {
		s.key.Hold()
	}
	r.reporting.Lock()
	defer r.reporting.Unlock()
	bound := s.globalBound()
	r.problem.Exchange.publishBound(s.sign * bound)
	if r.options.Progress != nil {
		objective := r.best.Load().objective
		r.options.Progress(lp.Progress{
			Elapsed: time.Since(r.start), Stage: stage, Steps: steps, Objective: s.sign * objective, Bound: s.sign * min(bound, objective),
		})
	}
}

// progressDue reports whether the last report is a fifth of a second old.
func (r *run[T]) progressDue() bool {
	return time.Since(r.start)-time.Duration(r.reported.Load()) > time.Second/5
}
