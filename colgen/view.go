package colgen

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A Node is what a [Branching], [Separator], [Reducer] or [Heuristic] sees of the
// search. It is valid during the call, and its columns must not be changed.
type Node[T any] struct {
	// Solution is the master's, and is fractional. Problem.Lazy is shown an
	// integer one, which may come from a heuristic.
	Solution[T]
	// Objective is that of the Solution, and Bound is the node's.
	Objective, Bound float64
	// Converged is false if column generation is still going on, as it may be
	// when a Heuristic is called.
	Converged bool
	// Cutoff is the objective that a new solution must beat. While there is
	// none to beat, it is +∞ when minimising and -∞ when maximising.
	Cutoff float64
	// Incumbent is the best solution so far, or nil.
	Incumbent *Solution[T]
	// Duals has the dual of each of Problem.Rows.
	Duals []float64
	// Cuts are the separated cuts that are in the master, slack ones too.
	Cuts []CutDual[T]
	// Decisions are those in force, from the root down.
	Decisions []Decision[T]
	// Reductions has the Duals.Reduction of each subproblem.
	Reductions []Decision[T]
	// Depth is 0 at the root.
	Depth int
	// Round counts the Separator's earlier calls at this node, and Objectives has
	// the Objective at each of them.
	Round      int
	Objectives []float64
	// Splits is how many a Branching should offer for the driver to choose from.
	Splits int
	// Seed follows from Options.Seed, and differs from node to node.
	Seed uint64

	driver  *driver[T]
	problem *Problem[T]
}

// Model returns the integer program over the columns generated so far, at any
// node, without cuts or decisions. Its first columns are those returned, in
// order, and Problem.Static follows. Its rows are Problem.Rows, and then one for
// each subproblem that has a Min or Max. The caller may change the model.
//
// With the caller's own Master the model is empty.
func (n *Node[T]) Model() (*lp.Model, []Column[T]) {
	if n.driver == nil || n.driver.linear == nil {
		return &lp.Model{}, nil
	}
	columns := n.driver.generated()
	return n.problem.integerModel(columns).Clone(), columns
}

// integerModel shares entries with columns and with the problem.
func (p *Problem[T]) integerModel(columns []Column[T]) *lp.Model {
	model := &lp.Model{Sense: p.Sense, Rows: slices.Clone(p.Rows)}
	limitRow := p.addLimitRows(model)
	for _, column := range columns {
		entries := slices.Clip(column.Entries)
		if i := limitRow[column.Subproblem]; i >= 0 {
			entries = append(entries, lp.Entry{Index: i, Value: 1})
		}
		model.Columns = append(model.Columns, lp.Column{Cost: column.Cost, Upper: math.Inf(1), Integer: true, Entries: entries})
	}
	model.Columns = append(model.Columns, p.Static...)
	return model
}

// addLimitRows adds the row of each subproblem's Min and Max, and returns its
// index, or -1 where there is none.
func (p *Problem[T]) addLimitRows(model *lp.Model) []int {
	rows := slices.Repeat([]int{-1}, len(p.Subproblems))
	for k := range p.Subproblems {
		if s := &p.Subproblems[k]; s.limited() {
			rows[k] = model.AddRow(s.row())
		}
	}
	return rows
}

// view shows the solved node n.
func (s *search[T]) view(n *node[T]) *Node[T] {
	view := s.viewOf(s.last.solution(), s.last.objective)
	view.Duals, view.Bound, view.Depth = s.visibleDuals(), s.sign*n.bound, n.level
	view.Round, view.Objectives = len(s.objectives), slices.Clip(s.objectives)
	for _, step := range s.path.steps {
		if step.decision != nil {
			view.Decisions = append(view.Decisions, step.decision)
		}
	}
	for k := range view.Reductions {
		view.Reductions[k] = s.path.reduction(k)
	}
	for _, row := range s.rows[s.permanent:] {
		if row.separated && row.index < len(s.last.duals) {
			view.Cuts = append(view.Cuts, CutDual[T]{row.cut, s.last.duals[row.index]})
		}
	}
	return view
}

// viewOf shows a solution that belongs to no node.
func (s *search[T]) viewOf(solution Solution[T], objective float64) *Node[T] {
	view := &Node[T]{
		Solution: solution, Objective: s.sign * objective, Bound: s.sign * math.Inf(-1), Cutoff: s.sign * s.goal.cutoff, Converged: true,
		Duals: make([]float64, len(s.problem.Rows)), Reductions: make([]Decision[T], len(s.oracles)), Splits: s.splits(),
		Seed: s.options.Seed + uint64(s.number-1)*0x9e3779b97f4a7c15, driver: s.driver, problem: s.run.problem,
	}
	if best := s.run.best.Load(); !math.IsInf(best.objective, 1) {
		view.Incumbent = &best.Solution
	}
	return view
}
