package colgen

import (
	"context"
	"math"
	"math/rand/v2"
	"time"
)

// A search is one worker's part in branch and price: in the whole tree, or in the
// small one of a heuristic.
type search[T any] struct {
	*driver[T]
	run    *run[T]
	tree   *tree[T]
	index  int  // among the tree's workers
	local  bool // whether the tree is a heuristic's
	random *rand.Rand

	// These are for a heuristic: its guide and rounds, and whether a narrower search
	// that took its place was complete.
	within   *guide[T]
	budget   int64
	narrowed bool

	current     *node[T]
	number      int64     // of the current node, from 1
	solved      int64     // nodes, by this search
	outcome     outcome   // of the last column generation there
	objectives  []float64 // at each call of the Separator there
	aim         float64   // the cutoff up to which it was to be enumerated
	deferred    bool      // whether that has been done
	interrupted bool
	diving      bool // whether the master is not that of the current node
	diveBegan   time.Time
	hasty       bool // whether masters are left unconverged

	heeded       *incumbent[T]
	improvements int // the solutions that this search has found
	suggested    int // how many of the run's suggestions it has taken
	enumeration  enumeration
	strongEffort float64
	early        earlyHeuristics
}

func newSearch[T any](d *driver[T], r *run[T], t *tree[T], index int) *search[T] {
	s := &search[T]{driver: d, run: r, tree: t, index: index, random: rand.New(rand.NewPCG(r.options.Seed, uint64(index)))}
	s.goal.integral, s.onRound, s.onEstimate = r.problem.Integral, s.afterRound, s.afterEstimate
	s.enumeration = newEnumeration(d.worker)
	return s
}

// work solves nodes until the tree is done with, and runs heuristics while there
// is no node for this worker.
func (s *search[T]) work(ctx context.Context) error {
	defer s.key.Release()
	for ctx.Err() == nil && !s.interrupted {
		n, over := s.tree.take(s.index)
		if over {
			break
		}
		var err error
		if n != nil {
			err = s.plunge(ctx, n)
		} else {
			err = s.idle(ctx)
		}
		if err != nil {
			return err
		}
	}
	s.tree.stop()
	return nil
}

// plunge solves a node, and then its first child, as long as that is worth it.
func (s *search[T]) plunge(ctx context.Context, n *node[T]) error {
	for n != nil {
		s.heed()
		s.current, s.outcome = n, outcome{}
		var children []*node[T]
		reason := ""
		if !s.goal.reached(n.bound) && s.tree.count() {
			s.number = s.tree.nodes.Load()
			var err error
			if children, err = s.process(ctx); err != nil {
				return err
			}
			if len(children) == 0 && !s.interrupted && !s.goal.reached(s.current.bound) {
				reason = s.obstacle()
			}
		}
		if s.interrupted {
			children = nil
		}
		if len(children) == 0 {
			s.tree.leave(s.current.bound, reason)
		}
		n = s.tree.advance(s.index, children, s.goal)
	}
	return nil
}

// obstacle says why the current node is given up without a proof.
func (s *search[T]) obstacle() string {
	switch {
	case s.outcome.ending.obstacle() != "":
		return s.outcome.ending.obstacle()
	case s.integerSolution() != nil || s.goal.reached(s.last.feasibleObjective()):
		return "rounding errors keep a node's bound just short of a proof"
	case s.bounder == nil && len(s.fractionalStatics()) > 0:
		return "one of the Master's Values is fractional, and it is no Bounder"
	case s.problem.Branching == nil:
		return "the master's solution is fractional, and the problem has no Branching"
	case s.remover == nil:
		return "the Master's solution is fractional, and it is no Remover"
	}
	return "the master's solution is fractional, and the Branching found no split"
}

// process solves the current node and returns its children, or none if it is done with.
func (s *search[T]) process(ctx context.Context) ([]*node[T], error) {
	n := s.current
	s.objectives, s.deferred, s.aim = s.objectives[:0], false, math.Inf(1)
	began := s.meter.Now()
	open, err := s.visit(ctx, n)
	s.solved++
	if s.enumeration.observe(s.meter.Now()-began, s.solved); n.level == 0 {
		s.enumeration.node /= rootWorth
	}
	if n.start = nil; err == nil && !s.interrupted {
		s.observeRise(n)
	}
	if open && err == nil {
		open, err = s.runHeuristics(ctx, beforeCuts)
	}
	if open && err == nil {
		open, err = s.strengthen(ctx)
	}
	cutoff := s.goal.cutoff
	if open && err == nil {
		open, err = s.runHeuristics(ctx, beforeBranching)
	}
	if open && err == nil && s.goal.cutoff < cutoff {
		open, err = s.strengthen(ctx)
	}
	if s.deferred && err == nil && !s.goal.reached(s.current.bound) {
		again := s.current.child()
		again.start = s.save(s.spareColumns())
		return []*node[T]{again}, nil
	}
	if !open || err != nil {
		return nil, err
	}
	children, err := s.branch(ctx)
	if len(children) == 0 && err == nil && s.current.level == 0 && !s.interrupted {
		err = s.lastResort(ctx)
	}
	return children, err
}

// strengthen shrinks the subproblems and adds cuts, solving the node again after
// each change, until it can be finished or nothing more is found.
func (s *search[T]) strengthen(ctx context.Context) (open bool, err error) {
	for open = true; open && err == nil; {
		changed, err := s.reduce(ctx)
		if !changed && err == nil {
			if s.deferred, err = s.enumerate(ctx); s.deferred || err != nil {
				return false, err
			}
			changed, err = s.cut(ctx)
		}
		if s.interrupted = s.interrupted || ctx.Err() != nil; !changed || err != nil || s.interrupted {
			return err == nil && !s.interrupted, err
		}
		if open, err = s.solveNode(ctx, s.current); err != nil {
			return false, err
		}
		if open && s.current.level == 0 {
			if open, err = s.runHeuristics(ctx, beforeCuts); err != nil {
				return false, err
			}
		}
	}
	return open, err
}

// cut adds the lazy rows that an integer solution breaks, or else the Separator's
// cuts, and reports whether there were any.
func (s *search[T]) cut(ctx context.Context) (bool, error) {
	if s.problem.Lazy != nil && s.last.solved {
		if solution := s.integerSolution(); solution != nil {
			view := s.view(s.current)
			view.Solution = *solution
			return s.separate(ctx, s.problem.Lazy, view)
		}
	}
	if s.problem.Separator == nil || s.linear == nil || !s.last.solved || s.tailingOff() {
		return false, nil
	}
	view := s.view(s.current)
	s.objectives = append(s.objectives, s.sign*s.last.objective)
	return s.separate(ctx, s.problem.Separator, view)
}

// tailingOff reports whether many rounds of cuts have ceased to move the objective.
func (s *search[T]) tailingOff() bool {
	n := len(s.objectives)
	if n < maxCutRounds {
		return false
	}
	recent, all := s.last.objective-s.sign*s.objectives[n-10], s.last.objective-s.sign*s.objectives[0]
	return !(recent > 0.01*all+optimalityTolerance*math.Abs(s.last.objective))
}

// visit enters a node and solves it.
func (s *search[T]) visit(ctx context.Context, n *node[T]) (open bool, err error) {
	if err := s.enter(n); err != nil {
		return false, err
	}
	return s.solveNode(ctx, n)
}

// solveNode generates columns at the node that was entered last, and reports
// whether it is left with a solution that is worth pursuing.
func (s *search[T]) solveNode(ctx context.Context, n *node[T]) (open bool, err error) {
	t := task{bound: n.relaxedBound(), first: n.depth == 0 && s.columns.clock == 0, heuristic: s.local || s.diving}
	t.rough = s.diving || s.problem.Separator != nil && s.problem.Branching != nil
	if s.hasty {
		t.rounds = hastyRounds
	}
	o, err := s.generate(ctx, t)
	if err != nil {
		return false, err
	}
	if n.bound = max(n.bound, o.bound); t.first && !s.local {
		s.run.root = Result[T]{Ending: o.ending, RootBound: s.sign * n.bound, Duals: s.visibleDuals()}
	}
	if !s.diving {
		s.outcome = o
		s.tree.raise(s.index, n.bound)
	}
	s.interrupted = s.interrupted || o.ending == Interrupted
	if s.interrupted || s.goal.reached(n.bound) {
		return false, nil
	}
	if t.rounds > 0 && o.count >= t.rounds {
		return s.last.solved, nil
	}
	// Without a proof the master's objective still tells that going on is in
	// vain. The node's bound then stays as weak as it is. But a proved bound
	// that just fails to round up would cost a whole unit, and branching mends it.
	objective := s.last.feasibleObjective()
	if !s.goal.reached(objective) {
		return true, nil
	}
	return o.ending == Converged && s.goal.integral && !t.heuristic && !math.IsInf(objective, 1) && s.integerSolution() == nil, nil
}

// afterRound takes in what other workers have found, and a master's solution if it
// happens to be integer.
func (s *search[T]) afterRound(ctx context.Context, bound float64) error {
	if !s.diving && bound > s.current.bound {
		s.current.bound = bound
		s.tree.raise(s.index, bound)
	}
	if err := s.takeOffers(ctx); err != nil {
		return err
	}
	if s.heed(); s.last.feasibleObjective() < s.goal.cutoff {
		if err := s.offerMaster(ctx); err != nil {
			return err
		}
	}
	atRoot := s.current.level == 0 && !s.diving && !s.local
	if atRoot || s.run.progressDue() {
		s.progress()
	}
	if atRoot && s.last.solved {
		return s.runEarlyHeuristics(ctx)
	}
	return nil
}
