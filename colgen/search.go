package colgen

import (
	"container/heap"
	"context"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/lp"
)

// Solve finds an integer solution of problem by branch and price. At each node
// it generates columns, now and then runs the heuristics, adds the Separator's
// cuts and splits by the Branching.
//
// If ctx ends or a limit is reached, it returns the best solution and bound,
// and no error. If the relaxation is unbounded, the status is Unknown and the
// Ending is Diverged.
func Solve[T any](ctx context.Context, problem Problem[T], options Options) (Result[T], error) {
	if problem.Master != nil {
		return Result[T]{}, invalid("Solve needs Rows: a Master of the caller's own serves only Relax")
	}
	driver, err := NewDriver(problem)
	if err != nil {
		return Result[T]{}, err
	}
	if err := driver.begin(options); err != nil {
		return Result[T]{}, err
	}
	s := &search[T]{Driver: driver, objective: math.Inf(1), closed: math.Inf(1), nextHeuristics: 1}
	s.goal.integral, s.onRound = problem.Integral, s.afterRound
	if err := s.run(ctx); err != nil {
		return Result[T]{}, err
	}
	if s.brokenPromise() {
		return Result[T]{}, invalid("the problem is Integral, but a solution has the objective %v", s.sign*s.objective)
	}
	return s.finish(), nil
}

// brokenPromise reports whether the incumbent shows that bounds were rounded
// without right. A continuous column may merely not be at its best.
func (s *search[T]) brokenPromise() bool {
	continuous := slices.ContainsFunc(s.static, func(c lp.Column) bool { return c.Cost != 0 && !c.Integer })
	return s.goal.integral && !continuous && fraction(s.objective) > 10*integerTolerance+1e-11*math.Abs(s.objective)
}

// A search is one run of branch and price.
type search[T any] struct {
	*Driver[T]
	result    Result[T] // its Solution is the incumbent
	objective float64   // of the incumbent

	current *node[T]
	open    queue[T]
	closed  float64 // the least bound of the nodes that are done with
	created int64

	ending         Ending // of the last column generation at the current node
	interrupted    bool
	diving         bool
	diveSteps      int64
	nextHeuristics int64 // the node at which they next run
	reported       time.Time
}

// run plunges into the first child of each node, and otherwise takes the open
// node of the best bound.
func (s *search[T]) run(ctx context.Context) error {
	s.current = &node[T]{bound: math.Inf(-1)}
	for s.current != nil {
		n := s.current
		var children []*node[T]
		if !s.goal.reached(n.bound) {
			if limit := s.options.NodeLimit; limit > 0 && s.result.Nodes >= limit {
				return nil
			}
			s.result.Nodes++
			var err error
			if children, err = s.process(ctx, n); err != nil || s.interrupted {
				return err
			}
		}
		s.advance(children)
	}
	return nil
}

func (s *search[T]) advance(children []*node[T]) {
	if len(children) == 0 {
		if bound := s.current.bound; bound < s.closed && !s.goal.reached(bound) {
			s.result.Reason = s.obstacle()
		}
		s.closed, s.current = min(s.closed, s.current.bound), nil
		if len(s.open) > 0 {
			s.current = heap.Pop(&s.open).(queued[T]).node //nolint:forcetypeassert // the queue holds nothing else
		}
		return
	}
	s.current = children[0]
	for k := len(children) - 1; k > 0; k-- {
		s.created++
		children[k].order = s.created
		heap.Push(&s.open, queued[T]{children[k], s.goal.round(children[k].bound)})
	}
}

// obstacle says why the current node is given up without a proof.
func (s *search[T]) obstacle() string {
	switch {
	case s.ending.obstacle() != "":
		return s.ending.obstacle()
	case s.integer() || s.goal.reached(s.last.feasibleObjective()):
		return "rounding errors keep a node's bound just short of a proof"
	case s.problem.Branching == nil:
		return "the master's solution is fractional, and the problem has no Branching"
	}
	return "the master's solution is fractional, and the Branching found no split"
}

// process solves a node and returns its children, or none if it is done with.
func (s *search[T]) process(ctx context.Context, n *node[T]) ([]*node[T], error) {
	open, err := s.visit(ctx, n)
	n.start = nil
	if open && err == nil {
		open, err = s.runHeuristics(ctx, n)
	}
	for round := 0; open && err == nil && s.problem.Separator != nil && round < maxCutRounds; round++ {
		view := s.view(n)
		view.Round = round
		var cut bool
		if cut, err = s.separate(ctx, view); !cut || err != nil {
			break
		}
		open, err = s.solveNode(ctx, n)
	}
	if !open || err != nil {
		return nil, err
	}
	return s.branch(ctx, n)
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
	first := n.depth == 0 && s.columns.clock == 0
	var guess []float64
	if first {
		guess = s.problem.StartDuals
	}
	s.last.solved = false
	var ending Ending
	if n.bound, ending, err = s.generate(ctx, n.bound, guess); err != nil {
		return false, err
	}
	if first {
		s.result.Ending, s.result.RootBound, s.result.Duals = ending, s.sign*n.bound, s.visibleDuals()
	}
	if !s.diving {
		s.ending = ending
	}
	s.interrupted = s.interrupted || ending == Interrupted
	// Without a proof the master's objective still tells that going on is in
	// vain. The node's bound then stays as weak as it is. But a proved bound
	// that just fails to round up would cost a whole unit, and branching mends it.
	objective := s.last.feasibleObjective()
	nearMiss := ending == Converged && s.goal.integral && !s.diving && !math.IsInf(objective, 1) && !s.integer()
	return !s.interrupted && !s.goal.reached(n.bound) && (nearMiss || !s.goal.reached(objective)), nil
}

// afterRound takes a master's solution if it happens to be integer.
func (s *search[T]) afterRound(bound float64) {
	if !s.diving {
		s.current.bound = max(s.current.bound, bound)
	}
	if s.last.feasibleObjective() < s.goal.cutoff && s.integer() {
		// If rounding makes it break a row, it is merely no solution.
		_ = s.offer(s.last.solution())
	}
	if s.options.Progress != nil && (s.result.Nodes == 1 && !s.diving || time.Since(s.reported) > time.Second/5) {
		s.progress()
	}
}

func fraction(x float64) float64 { return math.Abs(x - math.Round(x)) }

// integer reports whether the last master's solution is.
func (s *search[T]) integer() bool {
	for _, r := range s.last.support {
		if fraction(r.weight) > integerTolerance {
			return false
		}
	}
	return s.fractionalStatic() < 0
}

// fractionalStatic returns the most fractional integer static column, or -1.
func (s *search[T]) fractionalStatic() int {
	best, most := -1, integerTolerance
	for j, x := range s.last.values {
		if s.static[j].Integer && fraction(x) > most {
			best, most = j, fraction(x)
		}
	}
	return best
}

// globalBound is the least bound of any part of the tree.
func (s *search[T]) globalBound() float64 {
	bound := s.closed
	if s.current != nil {
		bound = min(bound, s.current.bound)
	}
	if len(s.open) > 0 {
		bound = min(bound, s.open[0].key)
	}
	return min(s.goal.round(bound), s.objective)
}

func (s *search[T]) progress() {
	stage, steps := "branching", s.result.Nodes
	switch {
	case s.diving:
		stage, steps = "diving", s.diveSteps
	case s.result.Nodes == 1:
		stage, steps = "pricing", s.iterations
	}
	s.reported = time.Now()
	s.report(stage, s.objective, s.globalBound(), steps)
}

func (s *search[T]) finish() Result[T] {
	result, bound := s.result, s.globalBound()
	proved := s.goal.reached(bound)
	if !s.goal.integral && !math.IsInf(s.goal.cutoff, 0) {
		proved = proved || s.goal.cutoff-bound <= optimalityTolerance*max(1, math.Abs(s.goal.cutoff))
	}
	switch found := !math.IsInf(s.objective, 1); {
	case found && proved:
		result.Status = lp.Optimal
	case found:
		result.Status = lp.Feasible
	case math.IsInf(bound, 1):
		result.Status = lp.Infeasible
	case proved:
		result.Status = lp.Cutoff
	}
	if proved {
		result.Reason = ""
	}
	if result.Nodes == 0 {
		result.RootBound = s.sign * bound
	}
	result.Objective, result.Bound = s.sign*s.objective, s.sign*bound
	result.Generated, result.Iterations = s.generated(), s.iterations
	return result
}

// queue is a heap of nodes by rounded bound, and then the newest first, so that
// the search is depth first as long as the bound does not move.
type queue[T any] []queued[T]

type queued[T any] struct {
	*node[T]
	key float64
}

func (q *queue[T]) Len() int      { return len(*q) }
func (q *queue[T]) Swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *queue[T]) Push(x any)    { *q = append(*q, x.(queued[T])) } //nolint:forcetypeassert // only advance pushes

func (q *queue[T]) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return a.key < b.key || a.key == b.key && a.order > b.order
}

func (q *queue[T]) Pop() any {
	n := len(*q) - 1
	last := (*q)[n]
	(*q)[n], *q = queued[T]{}, (*q)[:n]
	return last
}
