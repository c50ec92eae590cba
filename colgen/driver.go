package colgen

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp"
)

// Relax solves the linear relaxation of problem by column generation.
//
// If ctx ends or a limit is reached, it returns the last feasible master and
// the best bound, and no error.
func Relax[T any](ctx context.Context, problem Problem[T], options Options) (Result[T], error) {
	driver, err := NewDriver(problem)
	if err != nil {
		return Result[T]{}, err
	}
	return driver.Relax(ctx, options)
}

// A Driver keeps a problem's master and pool from one run to the next, so that
// the caller can resume, or change its own [Master] and solve again. It is not
// safe for concurrent use, and is of no more use after an error. Get one from
// [NewDriver].
type Driver[T any] struct {
	// Inside the driver every objective, bound and reduced cost is multiplied
	// by sign, so that less is better. Costs and duals keep the problem's sense.
	problem Problem[T]
	sign    float64

	master  Master[T]
	linear  *linearMaster[T] // the master if it is the usual one, else nil
	lifter  Lifter[T]
	remover Remover

	// The usual master's rows are the problem's, then one for each limited
	// subproblem, then the cuts and decisions, which come and go.
	rows      []*row[T]
	permanent int
	limitRow  []int // by subproblem; -1 if it has none
	static    []lp.Column

	columns pool[T]
	elastic elastic
	path    path[T]
	serial  int // counts the times that a row or decision came into force

	// The rest lasts for one run.
	options    Options
	goal       goal
	last       point[T]
	iterations int64
	start      time.Time
	onRound    func(bound float64) // called after each feasible master and each better bound
}

// NewDriver checks problem and builds its master.
func NewDriver[T any](problem Problem[T]) (*Driver[T], error) {
	if err := problem.validate(); err != nil {
		return nil, err
	}
	d := &Driver[T]{problem: problem, sign: problem.Sense.Sign(), master: problem.Master}
	d.limitRow = slices.Repeat([]int{-1}, len(problem.Subproblems))
	d.columns.twins = map[uint64]*record[T]{}
	if d.master == nil {
		if err := d.buildMaster(); err != nil {
			return nil, err
		}
	}
	d.lifter, _ = d.master.(Lifter[T])
	d.remover, _ = d.master.(Remover)
	if err := d.Add(problem.Start...); err != nil {
		return nil, err
	}
	return d, nil
}

func (d *Driver[T]) buildMaster() error {
	model := lp.Model{Sense: d.problem.Sense, Rows: slices.Clone(d.problem.Rows), Columns: d.problem.Static}
	for k := range d.problem.Subproblems {
		if s := &d.problem.Subproblems[k]; s.limited() {
			d.limitRow[k] = model.AddRow(s.row())
		}
	}
	for i, bounds := range model.Rows {
		d.rows = append(d.rows, &row[T]{Row: bounds, index: i})
	}
	d.permanent = len(d.rows)
	d.static = slices.Clone(d.problem.Static)
	for _, column := range d.static {
		d.elastic.observe(column.Cost)
	}
	var err error
	d.linear, err = newLinearMaster[T](&model)
	d.master = d.linear
	return err
}

// Add puts columns into the master, but for those that it has. Columns reach
// the caller's own Master through Add or Problem.Start, never directly.
func (d *Driver[T]) Add(columns ...Column[T]) error {
	for _, column := range columns {
		if err := d.problem.validateColumn(&column, d.listedRows(math.MaxInt)); err != nil {
			return err
		}
	}
	for _, column := range columns {
		d.elastic.observe(column.Cost)
		d.admit(&record[T]{Column: column, position: pooled, given: true})
	}
	return d.flush()
}

// listedRows returns the number of rows that a column's Entries may name, given
// how many the master has.
func (d *Driver[T]) listedRows(all int) int {
	if d.linear != nil {
		return len(d.problem.Rows)
	}
	return all
}

// Relax is like the function [Relax], and starts where the last run ended.
func (d *Driver[T]) Relax(ctx context.Context, options Options) (Result[T], error) {
	if err := d.begin(options); err != nil {
		return Result[T]{}, err
	}
	d.goal.gap = max(options.Gap, 0)
	d.onRound = func(bound float64) { d.report("pricing", d.last.feasibleObjective(), bound, d.iterations) }
	bound, ending, err := d.generate(ctx, math.Inf(-1), d.problem.StartDuals)
	if err != nil {
		return Result[T]{}, err
	}
	objective := d.last.feasibleObjective()
	result := Result[T]{Ending: ending, Duals: d.visibleDuals(), Generated: d.generated(), Iterations: d.iterations}
	switch {
	case ending == Diverged:
		result.Status, objective, bound = lp.Unbounded, math.Inf(-1), math.Inf(-1)
	case math.IsInf(bound, 1):
		result.Status, objective = lp.Infeasible, bound
	case d.goal.reached(bound) || ending == Converged && objective >= d.goal.cutoff:
		result.Status, objective = lp.Cutoff, math.Inf(1)
	case objective >= d.goal.cutoff:
		result.Status, objective = lp.Unknown, math.Inf(1)
	case ending == Converged || ending == Bounded:
		result.Status = lp.Optimal
	default:
		result.Status = lp.Feasible
	}
	if result.Status == lp.Feasible || result.Status == lp.Unknown {
		result.Reason = ending.obstacle()
	}
	if result.Status.HasSolution() {
		result.Solution, bound = d.last.solution(), min(bound, objective)
	}
	result.Objective, result.Bound, result.RootBound = d.sign*objective, d.sign*bound, d.sign*bound
	return result, nil
}

// begin resets what lasts for one run.
func (d *Driver[T]) begin(options Options) error {
	if err := options.validate(); err != nil {
		return err
	}
	options.Workers = parallel.Workers(options.Workers)
	d.options, d.iterations, d.start = options, 0, time.Now()
	d.goal, d.last = goal{cutoff: math.Inf(1)}, point[T]{}
	if options.Cutoff != nil {
		d.goal.cutoff = d.sign * *options.Cutoff
	}
	return nil
}

func (d *Driver[T]) report(stage string, objective, bound float64, steps int64) {
	if d.options.Progress != nil {
		d.options.Progress(lp.Progress{
			Elapsed: time.Since(d.start), Stage: stage, Steps: steps,
			Objective: d.sign * objective, Bound: d.sign * min(bound, objective),
		})
	}
}

func (d *Driver[T]) visibleDuals() []float64 {
	if !d.last.solved {
		return nil
	}
	return slices.Clone(d.last.duals[:d.listedRows(len(d.last.duals))])
}

// A point is a copy of the master's last optimal solution.
type point[T any] struct {
	solved     bool
	artificial bool // whether it needs an artificial column, and so is not feasible
	objective  float64
	support    []*record[T] // the generated columns of positive weight
	weight     float64      // their total
	values     []float64
	duals      []float64
}

// feasibleObjective is +∞ unless the point satisfies the rows.
func (p *point[T]) feasibleObjective() float64 {
	if !p.solved || p.artificial {
		return math.Inf(1)
	}
	return p.objective
}

func (p *point[T]) solution() Solution[T] {
	solution := Solution[T]{Columns: make([]Weighted[T], len(p.support))}
	for k, r := range p.support {
		solution.Columns[k] = Weighted[T]{r.Column, r.weight}
	}
	if len(p.values) > 0 {
		solution.Values = slices.Clone(p.values)
	}
	return solution
}

// negligible is the weight below which a column counts as unused.
const negligible = 1e-9

// solveMaster solves the master, and records an optimal solution in d.last.
func (d *Driver[T]) solveMaster(ctx context.Context) (Relaxation, error) {
	relaxation, err := d.master.Solve(ctx)
	switch {
	case ctx.Err() != nil:
		return Relaxation{}, nil
	case err != nil:
		return relaxation, fmt.Errorf("colgen: master: %w", err)
	case relaxation.Status == lp.Infeasible || relaxation.Status == lp.Unbounded:
		d.last.solved = false
		return relaxation, nil
	case relaxation.Status != lp.Optimal:
		return relaxation, fmt.Errorf("colgen: the master ended with the status %v", relaxation.Status)
	case len(relaxation.Weights) != len(d.columns.active):
		return relaxation, invalid("the master has %d weights for %d columns: it must be new, and get columns only from the driver", len(relaxation.Weights), len(d.columns.active))
	case len(relaxation.Duals) < d.columns.rowsNamed:
		return relaxation, invalid("the master has %d duals, but a column has an entry in row %d", len(relaxation.Duals), d.columns.rowsNamed-1)
	}
	d.record(relaxation)
	return relaxation, nil
}

func (d *Driver[T]) record(relaxation Relaxation) {
	p := &d.last
	*p = point[T]{
		solved: true, objective: d.sign * relaxation.Objective, support: p.support[:0],
		values: append(p.values[:0], relaxation.Values...), duals: append(p.duals[:0], relaxation.Duals...),
	}
	for j, r := range d.columns.active {
		r.weight = relaxation.Weights[j]
		r.basic = r.weight > negligible
		if d.linear != nil {
			r.basic = d.linear.basis.Columns[d.linear.static+j] == lp.Basic
		}
		if r.basic {
			r.used = d.columns.clock
		}
		switch {
		case r.artificial():
			// One that is held at 0 can be off by the rounding error of a large row.
			p.artificial = p.artificial || r.weight > lp.Tolerance && !r.held
		case r.weight > negligible:
			p.support = append(p.support, r)
			p.weight += r.weight
		}
	}
	for i, row := range d.rows {
		row.status = d.linear.basis.Rows[i]
	}
	if d.linear != nil {
		d.path.staticStatus = append(d.path.staticStatus[:0], d.linear.basis.Columns[:d.linear.static]...)
	}
	d.columns.clock++
}
