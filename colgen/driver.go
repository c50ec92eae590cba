package colgen

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/gomory/gomory/colgen/internal/share"
	"github.com/gomory/gomory/lp"
)

// A driver is a master with its pool, and the loop that generates columns for it.
type driver[T any] struct {
	// Inside the driver every objective, bound and reduced cost is multiplied
	// by sign, so that less is better. Costs and duals keep the problem's sense.
	problem Problem[T]
	sign    float64

	master  Master[T]
	linear  *linearMaster[T] // the master if it is the usual one, else nil
	lifter  Lifter[T]
	remover Remover
	bounder Bounder

	// The usual master's rows are the problem's, then one for each limited
	// subproblem, then the cuts and decisions, which come and go.
	rows      []*row[T]
	permanent int
	limitRow  []int // by subproblem; -1 if it has none
	static    []lp.Column
	// owners is nil but in a heuristic's search. There it gives for each of the
	// problem's rows the subproblem that must cover it, as in a neighborhood.
	// The settled rows are empty in the master: the tilt enforces them.
	owners  []int
	settled int
	cascade bool // whether a large master is narrowed down further, and never solved

	columns  pool[T]
	elastic  elastic
	box      dualBox
	quality  float64 // the Lagrangian function at the rows' centre, or -∞ if they have none
	path     path[T]
	tilt     tilt
	tiltRule *variableRule[T] // whose variables the tilt names
	serial   int              // counts the times that a row or decision came into force

	*worker[T]
	options Options
	goal    goal
	last    point[T]
	spent   efforts
	rounds  *rounds
	start   time.Time
	// onRound is called after each master and each better bound, and onEstimate
	// with each estimate of the solution that comes without a master.
	onRound    func(ctx context.Context, bound float64) error
	onEstimate func(ctx context.Context, solution []term[T], rough bool) error
}

// rounds counts the rounds of pricing, for all workers of a run.
type rounds struct {
	atomic.Int64
	limit int64   // 0 for none
	outer *rounds // that they count toward as well, or nil
	// A heuristic's rounds also end when its worker's meter shows until.
	meter *share.Meter
	until float64
}

// take reports whether there may be another round, and counts it.
func (r *rounds) take() bool {
	if r.Add(1) > r.limit && r.limit > 0 || r.meter != nil && r.meter.Now() > r.until || r.outer != nil && !r.outer.take() {
		r.Add(-1)
		return false
	}
	return true
}

// newDriver builds the master of a valid problem, without its Start.
func newDriver[T any](problem Problem[T]) (*driver[T], error) {
	d := &driver[T]{problem: problem, sign: problem.Sense.Sign(), master: problem.Master, worker: &worker[T]{}, quality: math.Inf(-1)}
	d.limitRow = slices.Repeat([]int{-1}, len(problem.Subproblems))
	d.columns.twins = map[uint64]*record[T]{}
	if d.master == nil {
		if err := d.buildMaster(); err != nil {
			return nil, err
		}
	}
	d.lifter, _ = d.master.(Lifter[T])
	d.remover, _ = d.master.(Remover)
	d.bounder, _ = d.master.(Bounder)
	return d, nil
}

func (d *driver[T]) buildMaster() error {
	model := lp.Model{Sense: d.problem.Sense, Rows: slices.Clone(d.problem.Rows), Columns: d.problem.Static}
	d.limitRow = d.problem.addLimitRows(&model)
	for i, bounds := range model.Rows {
		d.rows = append(d.rows, &row[T]{constraint: &constraint[T]{Row: bounds}, index: i})
	}
	d.permanent = len(d.rows)
	d.static = slices.Clone(d.problem.Static)
	for _, column := range d.static {
		d.elastic.observe(column.Cost)
		for _, e := range column.Entries {
			row := d.rows[e.Index]
			row.relievable = row.relievable || e.Value*column.Lower < 0 || e.Value*column.Upper < 0
		}
	}
	var err error
	d.linear, err = newLinearMaster[T](&model)
	d.master = d.linear
	return err
}

// add checks the caller's columns, and puts those into the master that it lacks.
func (d *driver[T]) add(columns ...Column[T]) error {
	for _, column := range columns {
		if err := d.problem.validateColumn(&column, d.listedRows(math.MaxInt)); err != nil {
			return err
		}
	}
	for _, column := range columns {
		d.admit(newRecord(newColumn(column, true)))
	}
	return d.flush()
}

// listedRows returns the number of rows that a column's Entries may name, given
// how many the master has.
func (d *driver[T]) listedRows(all int) int {
	if d.linear != nil {
		return len(d.problem.Rows)
	}
	return all
}

// meters returns the maker of a run's meters, which read the clock unless the run
// must repeat exactly.
func meters(ctx context.Context, options Options, start time.Time) func() *share.Meter {
	_, deadline := ctx.Deadline()
	if options.Workers > 1 || deadline && options.IterationLimit == 0 && options.NodeLimit == 0 {
		return func() *share.Meter { return share.Clock(start) }
	}
	return func() *share.Meter { return &share.Meter{} }
}

// begin resets what lasts for one run.
func (d *driver[T]) begin(w *worker[T], options Options, counter *rounds, start time.Time) {
	d.worker, d.options, d.rounds, d.start = w, options, counter, start
	d.onEstimate = func(context.Context, []term[T], bool) error { return nil }
	d.goal, d.last = goal{cutoff: math.Inf(1)}, point[T]{}
	if options.Cutoff != nil {
		d.goal.cutoff = d.sign * *options.Cutoff
	}
}

func (d *driver[T]) report(stage string, objective, bound float64, steps int64) {
	if d.options.Progress != nil {
		d.options.Progress(lp.Progress{
			Elapsed: time.Since(d.start), Stage: stage, Steps: steps,
			Objective: d.sign * objective, Bound: d.sign * min(bound, objective),
		})
	}
}

func (d *driver[T]) visibleDuals() []float64 {
	if !d.last.solved {
		return nil
	}
	return slices.Clone(d.last.duals[:d.listedRows(len(d.last.duals))])
}

// efforts are what a driver has spent on each part of a round.
type efforts struct{ master, pricing, pool float64 }
