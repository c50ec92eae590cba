package colgen

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// A Node is what a [Branching], [Separator] or [Heuristic] sees of the search.
// It is valid during the call, and its columns must not be changed.
type Node[T any] struct {
	// Solution is the master's, and is fractional.
	Solution[T]
	// Objective is that of the Solution, and Bound is the node's.
	Objective, Bound float64
	// Cutoff is the objective that a new solution must beat. While there is
	// none to beat, it is +∞ when minimising and -∞ when maximising.
	Cutoff float64
	// Duals has the dual of each of Problem.Rows.
	Duals []float64
	// Decisions are those in force, from the root down.
	Decisions []Decision[T]
	// Depth is 0 at the root.
	Depth int
	// Round counts the Separator's earlier calls at this node.
	Round int
	// Splits is how many a Branching should offer: 1 but for strong branching.
	Splits int
	// Seed follows from Options.Seed, and differs from node to node.
	Seed uint64

	driver *Driver[T]
}

// Model returns the integer program over the columns generated so far, at any
// node, without cuts or decisions. Its first columns are those returned, in
// order, and Problem.Static follows. Its rows are Problem.Rows, and then one for
// each subproblem that has a Min or Max. The caller may change the model.
func (n *Node[T]) Model() (*lp.Model, []Column[T]) {
	if n.driver == nil {
		return &lp.Model{}, nil
	}
	columns := n.driver.generated()
	return n.driver.integerModel(columns).Clone(), columns
}

// integerModel shares entries with columns and with the problem.
func (d *Driver[T]) integerModel(columns []Column[T]) *lp.Model {
	model := &lp.Model{Sense: d.problem.Sense}
	for _, row := range d.rows[:d.permanent] {
		model.Rows = append(model.Rows, row.Row)
	}
	for _, column := range columns {
		entries := slices.Clip(column.Entries)
		if i := d.limitRow[column.Subproblem]; i >= 0 {
			entries = append(entries, lp.Entry{Index: i, Value: 1})
		}
		model.Columns = append(model.Columns, lp.Integer(column.Cost, entries...))
	}
	model.Columns = append(model.Columns, d.problem.Static...)
	return model
}

func (s *search[T]) view(n *node[T]) *Node[T] {
	view := &Node[T]{
		Solution: s.last.solution(), Duals: s.visibleDuals(), Depth: n.depth, Splits: max(1, s.options.StrongBranching), driver: s.Driver,
		Objective: s.sign * s.last.objective, Bound: s.sign * n.bound, Cutoff: s.sign * s.goal.cutoff,
		Seed: s.options.Seed + uint64(s.result.Nodes-1)*0x9e3779b97f4a7c15,
	}
	for _, step := range s.path.nodes {
		if step.decision != nil {
			view.Decisions = append(view.Decisions, step.decision)
		}
	}
	return view
}

// A Heuristic looks for an integer solution, of any columns: it need not obey
// the node's decisions. It runs at the root, and then at ever rarer nodes, and
// should limit its own work.
//
// It returns the empty Solution if it finds none. A solution that breaks a row
// is an error, and one that does not beat Node.Cutoff is ignored.
type Heuristic[T any] interface {
	Search(ctx context.Context, node *Node[T]) (Solution[T], error)
}

// HeuristicFunc makes a function a [Heuristic].
type HeuristicFunc[T any] func(ctx context.Context, node *Node[T]) (Solution[T], error)

// Search calls f.
func (f HeuristicFunc[T]) Search(ctx context.Context, node *Node[T]) (Solution[T], error) {
	return f(ctx, node)
}

const (
	// heuristicSpacing is the growth of the node count between two runs of the
	// restricted master and the caller's heuristics.
	heuristicSpacing = 8
	// nodesPerDiveStep keeps dives to a share of the search.
	nodesPerDiveStep = 4
	// The restricted master gets more nodes when it is the last resort. When it is
	// not, and there is a solution, it waits until the tree has had as many.
	restrictedNodes = 200
	lastResortNodes = 20000
)

// runHeuristics runs those that are due at the solved node n, leaves n solved,
// and reports whether it is still open.
func (s *search[T]) runHeuristics(ctx context.Context, n *node[T]) (open bool, err error) {
	due := s.result.Nodes >= s.nextHeuristics
	var view *Node[T]
	if due {
		s.nextHeuristics, view = s.result.Nodes*heuristicSpacing, s.view(n)
	}
	dive := !s.options.NoDive && s.result.Nodes > nodesPerDiveStep*s.diveSteps
	if dive {
		discrepancies := 0
		if n.depth == 0 {
			discrepancies = s.options.Discrepancies
		}
		n.start, s.diving = s.saveBasis(), true
		err = s.dive(ctx, n, nil, discrepancies)
		s.diving = false
	}
	if due && err == nil {
		err = s.searchColumns(ctx, n, view)
	}
	if err != nil || s.interrupted || s.goal.reached(n.bound) {
		return false, err
	}
	if dive {
		defer func() { n.start = nil }()
		return s.visit(ctx, n)
	}
	return true, nil
}

// searchColumns runs the caller's heuristics, and then the restricted master.
func (s *search[T]) searchColumns(ctx context.Context, n *node[T], view *Node[T]) error {
	heuristics := slices.Clip(s.problem.Heuristics)
	needed := s.problem.Branching == nil || math.IsInf(s.objective, 1) || s.result.Nodes >= restrictedNodes
	if needed && !s.options.NoRestrictedMaster {
		heuristics = append(heuristics, HeuristicFunc[T](s.solveRestricted))
	}
	for k, heuristic := range heuristics {
		if s.interrupted || s.goal.reached(n.bound) {
			break
		}
		view.Cutoff = s.sign * s.goal.cutoff
		solution, err := heuristic.Search(ctx, view)
		s.interrupted = ctx.Err() != nil
		if err == nil && len(solution.Columns)+len(solution.Values) > 0 {
			if err = s.offer(solution); err != nil {
				err = fmt.Errorf("%w: it returned no solution: %w", lp.ErrInvalid, err)
			}
		}
		switch {
		case err == nil || s.interrupted:
		case k < len(s.problem.Heuristics):
			return fmt.Errorf("colgen: heuristic %d: %w", k, err)
		default:
			return fmt.Errorf("colgen: restricted master: %w", err)
		}
	}
	return nil
}

func solverOr(solver mip.Solver) mip.Solver {
	if solver == nil {
		return mip.SolverFunc(mip.Solve)
	}
	return solver
}

// solveRestricted solves the integer program over the columns generated so far.
func (s *search[T]) solveRestricted(ctx context.Context, view *Node[T]) (Solution[T], error) {
	model, columns := view.Model()
	options := mip.Options{Workers: s.options.Workers, Seed: view.Seed, Gap: -1, NodeLimit: lastResortNodes}
	if s.problem.Branching != nil {
		options.NodeLimit, options.Cuts, options.Branching = restrictedNodes, mip.Low, mip.Low
	}
	if !math.IsInf(view.Cutoff, 0) {
		options.Cutoff = &view.Cutoff
	}
	result, err := solverOr(s.options.Solver).Solve(ctx, model, options)
	if err != nil || !result.Status.HasSolution() {
		return Solution[T]{}, err
	}
	if len(result.Values) != len(model.Columns) {
		return Solution[T]{}, invalid("the solver returned %d values for %d columns", len(result.Values), len(model.Columns))
	}
	solution := Solution[T]{Values: result.Values[len(columns):]}
	for j, column := range columns {
		if result.Values[j] > 0.5 {
			solution.Columns = append(solution.Columns, Weighted[T]{column, result.Values[j]})
		}
	}
	return solution, nil
}

// offer makes a solution the incumbent if it beats the cutoff. It rounds what
// should be whole, and returns an error if the result is not feasible.
func (s *search[T]) offer(solution Solution[T]) error {
	if len(solution.Values) != len(s.static) {
		return fmt.Errorf("%d values for %d static columns", len(solution.Values), len(s.static))
	}
	var clean Solution[T]
	var columns []Column[T]
	var values []float64
	snap := func(x float64, integer bool) float64 {
		if integer && fraction(x) <= 10*integerTolerance {
			return math.Round(x) + 0
		}
		return x
	}
	for _, column := range solution.Columns {
		if err := s.problem.validateColumn(&column.Column, len(s.problem.Rows)); err != nil {
			return err
		}
		if column.Weight = snap(column.Weight, true); column.Weight != 0 {
			clean.Columns = append(clean.Columns, column)
			columns, values = append(columns, column.Column), append(values, column.Weight)
		}
	}
	for j, x := range solution.Values {
		clean.Values = append(clean.Values, snap(x, s.static[j].Integer))
	}
	values = append(values, clean.Values...)
	model := s.integerModel(columns)
	if err := model.Verify(values, mip.Tolerance); err != nil {
		return err
	}
	objective := s.sign * model.Objective(values)
	if s.goal.integral && fraction(objective) <= 10*integerTolerance {
		objective = math.Round(objective)
	}
	// The same sum in another order is no improvement.
	if objective+1e-12*math.Abs(objective) < s.goal.cutoff {
		s.result.Solution, s.objective = clean, objective
		s.goal.cutoff, s.goal.slack = objective, max(s.options.Gap, 0)*math.Abs(objective)
		s.progress()
	}
	return nil
}
