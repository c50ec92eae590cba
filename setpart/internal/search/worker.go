package search

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// A worker shares its effort among a few tactics. It counts effort in work and
// never looks at the clock, so a run repeats exactly, and a short run is the
// beginning of a long one.
type worker struct {
	*shared
	random *rand.Rand
	spent  int64
	gained float64 // the share of the gap that the present try has closed
	// settled is the work by which the first walk has got going. Regions of the
	// poor solutions before that are not worth searching.
	settled   int64
	lineage   lineage
	candidate candidate
	// breadth is how many columns for each row a core of a partitioning instance has.
	breadth int
	// wary is set once the MIP solver has taken for a solution what is none here.
	wary bool
}

// A tactic is one way to improve the incumbent or the bound.
type tactic interface {
	// share returns the part of the worker's effort that it now deserves.
	share(w *worker) float64
	// try does one piece of work.
	try(ctx context.Context, w *worker) error
}

// The tactics' shares of a worker's effort, while each applies. They need not sum to 1.
const (
	walkShare   = 0.45 // each of the long walk and the feasibility walk
	regionShare = 0.14 // each size of region
	subMIPShare = 0.08
	dualShare   = 0.2
	sweepShare  = 0.6
	// Without a solution, sweeps are by far the likeliest to find one.
	firstSweepShare = 8
)

const (
	// worthwhile is the share of the gap that a try must close to count as a success.
	worthwhile = 0.002
	// leastWork is charged for any try, so that a work limit is always reached.
	leastWork = 1000
)

// run always turns to the tactic that is furthest behind its share. A try that
// succeeds is not charged, so whatever pays on this instance gets more.
func (w *worker) run(ctx context.Context, proves bool) error {
	tactics := []tactic{&longWalk{coldBest: math.Inf(1)}, &regionWalk{size: 0.12}, &regionWalk{size: 0.25}, &regionWalk{size: 0.5}, &subMIP{size: 0.2}}
	if w.a.Has(sparse.Partition) {
		tactics = append(tactics, &feasibilityWalk{})
	}
	if !w.a.Has(sparse.Cover) {
		tactics = append(tactics, &beamSearch{})
	}
	if proves {
		tactics = append(tactics, &dualAscent{})
	}
	if proves && !w.options.NoTree {
		tactics = append(tactics, &tree{})
	}
	charged := make([]float64, len(tactics))
	for ctx.Err() == nil {
		next := 0
		for k, t := range tactics {
			if t.share(w) > 0 && charged[k] < charged[next] {
				next = k
			}
		}
		for k := range charged {
			// A tactic that had to sit out has no claim to catch up.
			charged[k] = max(charged[k], charged[next])
		}
		before, share := w.spent, tactics[next].share(w)
		w.gained = 0
		if err := tactics[next].try(ctx, w); err != nil {
			return err
		}
		w.spend(leastWork)
		if w.gained < worthwhile {
			charged[next] += float64(w.spent-before) / share
		}
	}
	return nil
}

// offer passes a feasible solution to the record, and notes what it gains.
func (w *worker) offer(columns []int32, stage string) {
	if gain := w.shared.offer(columns, stage); gain > 0 {
		_, cost := w.incumbent()
		w.gained += gain / (cost - w.duals().Bound)
	}
}

func (w *worker) spend(work int64) {
	w.spent += work
	w.shared.spend(work)
}

// dualAscent is the tactic of improving the duals, for as long as that closes a fair
// part of the gap.
type dualAscent struct{ rounds, failures int }

const (
	mostRounds = 32 // of sifting in one try
	// The ascent ends after so many tries that closed less than fairRise of the gap.
	mostFailures, fairRise = 2, 0.003
)

func (t *dualAscent) share(w *worker) float64 {
	if t.failures == mostFailures || w.spent < 3*w.duals().Work {
		return 0
	}
	return dualShare
}

func (t *dualAscent) try(ctx context.Context, w *worker) error {
	old := w.duals()
	t.rounds = min(mostRounds, max(firstRounds, t.rounds*3/2))
	duals := lagrange.Sift(ctx, w.a, old.Rows, t.rounds)
	w.adopt(duals)
	w.spend(duals.Work)
	if _, cutoff := w.incumbent(); duals.Bound-old.Bound <= fairRise*min(cutoff-old.Bound, math.Abs(old.Bound)) {
		t.failures++
	}
	return nil
}
