package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/cuts"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/heuristic"
	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/pseudocost"
	"github.com/gomory/gomory/lp/mip/internal/relax"
	"github.com/gomory/gomory/lp/mip/internal/tree"
)

// A worker solves nodes on one goroutine.
type worker struct {
	*run
	ctx        context.Context // the solve's, or one that ends sooner
	assisted   bool            // whether other workers are looking for solutions at the root
	id         int
	d          *domain.Domain
	lp         *relax.LP
	history    *pseudocost.Table
	random     *rand.Rand
	heuristics *heuristic.Set
	separator  *cuts.Separator
	merits     [numSeparators]merit
	cutPool    *cuts.Pool
	domainCuts []problem.Row // the rows that d has beyond the problem's and the lazy ones
	meanwhile  func(int64)   // called now and then by the first LP, or nil

	// The node in hand.
	path       []level // path[k] opened level k+1 of the domain
	branchings []domain.Change
	route      []tree.Node
	inferences int // the bound changes that its branching implied
	bound      float64
	proved     float64 // by the duals of its last LP
	x          []float64
	fractional []int32
	fixings    []domain.Change
	lastFork   *tree.Fork // the fork that the LP's basis is at, or nil

	// How much of the shared state has been taken in.
	seenNews              int64
	seenGlobals, seenLazy int
	seenLimit             float64

	audit   audit
	clauses clauseSearch
	local   localSearch
	brancher
	penalizer
	learner
	ledger
	guide heuristic.Guide
	stack []tree.Node
}

// A ledger is where a worker's effort has gone, in units of about one entry
// touched. It steers the search in place of a clock, so that runs repeat.
type ledger struct {
	extra int64 // work that no part counts for itself

	// The parts of the work in the tree that have budgets.
	branchWork, diveWork, searchWork, cutWork int64
	treeStart, polledAt                       int64

	latticeWork, latticeBudget int64 // spent, and for the next turn; negative if there is none

	solved, nodeIterations int64
	improvedAt             int64 // what solved was when the limit last fell
	diveWins, searchWins   int
	diveCalls              int
	stale                  int     // neighbourhoods searched since the limit last fell
	wanderWork             int64   // a part of searchWork
	searchCalls            float64 // cheap ones count for less than 1
	farFromProof           bool    // whether the gap is wide, and the tree has done little about it
	closedWeight           float64 // the share of the tree that it has closed
}

// newWorker returns the first worker, or nil if the context ends on the way.
func (r *run) newWorker() *worker {
	w := &worker{run: r, ctx: r.ctx, d: domain.New(r.p), history: r.stage.history, random: r.solve.random}
	if w.history == nil {
		w.history = pseudocost.New(r.p.NumCols())
	}
	if r.ctx.Err() != nil {
		return nil
	}
	if w.lp, w.cutPool = relax.New(r.p, w.d), cuts.NewPool(r.p.NumCols()); r.ctx.Err() != nil {
		return nil
	}
	w.equip()
	return w
}

func (w *worker) equip() {
	w.bound, w.seenLimit = math.Inf(-1), math.Inf(1)
	w.heuristics = heuristic.New(w.ctx, w, w.p, w.d, w.lp, w.history, w.random)
}

// fork returns another worker in the state of w, which is at the root.
func (w *worker) fork(ctx context.Context, id int) *worker {
	f := &worker{
		run: w.run, ctx: ctx, id: id, d: domain.New(w.p.WithBounds(w.d.Lower, w.d.Upper)), history: w.history.Share(),
		random: rand.New(rand.NewPCG(w.random.Uint64(), uint64(id))), cutPool: w.cutPool.Clone(), seenLazy: w.seenLazy,
	}
	_, _, lazyRows := w.shared()
	for _, row := range slices.Concat(w.domainCuts, lazyRows[:w.seenLazy]) {
		f.d.AddRow(row)
	}
	f.lp = w.lp.Fork(f.d)
	f.guide = heuristic.Guide{X: slices.Clone(w.guide.X), ReducedCosts: slices.Clone(w.guide.ReducedCosts)}
	f.equip()
	return f
}

// settle adds the worker's effort to the solve's.
func (w *worker) settle() {
	w.iterations.Add(w.lp.Iterations())
	w.work.Add(w.Work())
	w.unsettled.Add(-w.polledAt)
}

// Work implements [heuristic.Host], as do the next five methods.
func (w *worker) Work() int64 {
	work := w.extra + w.lp.Work() + w.d.Work + w.cutPool.Work + w.penalties.Work
	if w.separator != nil {
		work += w.separator.Work
	}
	return work
}

func (w *worker) Spend(work int64) { w.extra += work }

func (w *worker) Limit() float64 { return w.limit.Load() }

func (w *worker) Solutions() [][]float64 {
	solutions, _, _ := w.shared()
	return solutions
}

func (w *worker) Submit(x []float64) bool {
	w.Spend(3*w.p.Size() + 2*w.input.Size())
	return w.submit(x) == accepted
}

func (w *worker) Explore(sub *problem.Problem, budget int64) (improved, complete bool) {
	cutoff := w.Limit()
	config := w.nested(cutoff+Resolution(cutoff), budget, w.random.Uint64())
	config.history, config.Priorities, config.onlyShort = w.history, w.priorities, w.shortCuts.Load()
	if w.cutsBanned || w.noCuts.Load() {
		config.Cuts = 0
	}
	if _, _, rows := w.shared(); len(rows) > 0 {
		sub = sub.WithRows(rows...)
	}
	out := w.solveNested(w.ctx, sub, config)
	w.Spend(out.Work)
	return out.Values != nil && w.Submit(out.Values), out.Complete
}

// stopped reports whether the worker should give up. It is asked between steps,
// which is also when the caller is polled.
func (w *worker) stopped() bool {
	w.poll()
	return w.ctx.Err() != nil || w.beyond(1)
}

// beyond reports whether a heuristic's MIP has used more than a share of its work.
func (w *worker) beyond(share float64) bool {
	return w.workLimit > 0 && float64(w.work.Load()+w.Work()) > share*float64(w.workLimit)
}

// catchUp takes in what holds globally: the limit on the objective, what the
// root's reduced costs make of it, and the bounds that workers have published.
// It goes back to level 0 if there is any, and returns false if nothing is left.
func (w *worker) catchUp() bool {
	news := w.news.Load()
	if news == w.seenNews {
		return !w.d.Failed() || w.d.Level() > 0
	}
	w.seenNews = news
	w.retreat(0)
	_, globals, _ := w.shared()
	for _, c := range globals[w.seenGlobals:] {
		w.d.Tighten(c)
	}
	w.seenGlobals = len(globals)
	if limit := w.Limit(); limit < w.seenLimit {
		w.seenLimit, w.stale, w.improvedAt = limit, 0, w.solved
		w.d.LimitObjective(w.p.Cost, limit-w.p.Offset)
		if w.id == 0 || w.queue != nil { // an assistant would race with the root
			w.root.fix(w.d, limit)
		}
	}
	w.addLazyRows()
	return w.d.Propagate()
}

// addLazyRows puts the new lazy rows into the LP and the domain. It reports
// whether the LP's last solution breaks one.
func (w *worker) addLazyRows() (violated bool) {
	if w.Lazy == nil {
		return false
	}
	_, _, rows := w.shared()
	for _, row := range rows[w.seenLazy:] {
		w.d.AddRow(row)
		for _, c := range cuts.FromRow(w.p, row) {
			w.lp.AddCut(c, true)
			violated = violated || w.x != nil && problem.Dot(c.Index, c.Value, w.x) > c.Upper+2*simplex.Tolerance
		}
	}
	w.seenLazy = len(rows)
	return violated
}

// retreat goes back to an ancestor of the node in hand.
func (w *worker) retreat(level int) {
	w.d.Backtrack(level)
	w.path = w.path[:min(level, len(w.path))]
}

// restrict applies a bound that holds in the node in hand.
func (w *worker) restrict(c domain.Change) {
	w.d.Tighten(c)
	if w.d.Level() > 0 {
		w.fixings = append(w.fixings, c)
	} else if w.queue != nil {
		w.publish(c)
	}
}

// withinGlobalBounds returns the problem as far as it is still of use. It shares
// the domain's bounds, so it lasts only until those change.
func (w *worker) withinGlobalBounds() *problem.Problem {
	return w.p.WithBounds(w.d.GlobalLower, w.d.GlobalUpper)
}
