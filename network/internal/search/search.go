// Package search is the default method. It shares the workers among the relaxation,
// a population of annealing runs, and the proof.
package search

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/internal/timeshare"
	"github.com/gomory/gomory/network/internal/anneal"
	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/record"
	"github.com/gomory/gomory/network/internal/relax"
	"github.com/gomory/gomory/scaling"
)

// Lengths of annealing runs, in tries for each shipment.
const (
	firstTries   = 40  // mends the greedy design
	interimTries = 100 // and growing, while the relaxation is being solved
	openingTries = 150 // finds the optimum of a small instance
	coolingTries = 800 // the shortest run worth breeding from
)

const (
	openingRuns = 12
	// mainRuns is the number of runs on one worker. More give a richer population, and
	// fewer better members.
	mainRuns = 40
	// The most shares of the time left that the ascent, its strengthening and the scaling take.
	ascentShare, strengtheningShare, scalingShare = 0.3, 0.05, 0.1
	// Scaling takes scalingRounds of the step scalingAlpha. It drops too much, so the
	// sharper guide keeps unscaledShare of the plain one.
	scalingRounds, scalingAlpha, scalingTolerance, unscaledShare = 15, 0.15, 0.05, 0.4
)

// A search is one run of the default method.
type search struct {
	*record.Record
	movers     []*anneal.Mover   // by worker
	first      *graph.Plan       // routes every shipment, perhaps over capacity
	relaxation *relax.Lagrangian // nil if the instance is too large for it
	root       *relax.State      // the relaxation's best state
	prover     *prover           // nil if the instance is too large for a tree
	// guides are relaxed designs: the relaxation's, then sharper ones.
	guides [][]float64
	// interim is the relaxed design while it is still being improved.
	interim atomic.Pointer[[]float64]
}

// largestRelaxation is the most potentials that the relaxation may have. Its
// tables then take 1.5 GB.
const largestRelaxation = 20_000_000

// Solve leaves what it finds in the record.
func Solve(ctx context.Context, r *record.Record) error {
	s := &search{Record: r}
	for w := range r.Options.Workers {
		s.movers = append(s.movers, anneal.NewMover(r.Problem, r.Options.Seed+uint64(w)<<32))
	}
	// Step 1: a first design, at once.
	if err := s.begin(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	// Step 2: the bound, and the promising arcs.
	if err := s.relaxBesideSearch(ctx); err != nil {
		return err
	}
	// Step 3: a short epoch, after which small instances are ripe for a proof.
	opening := s.openingEpoch(ctx)
	if err := s.evolve(ctx, opening, 0, nil); err != nil {
		return err
	}
	s.prover.advance(ctx, opening.converged())
	// Step 4: one epoch for all the time there is, or else ever longer ones. The tree
	// grows between their runs, and branch and cut has a try beside each.
	for round, previous := 0, opening; ctx.Err() == nil; round++ {
		attempt := s.planAttempt(ctx, round, previous.converged())
		e, last := s.mainEpoch(ctx, round)
		e.planScouts()
		err := s.evolve(ctx, e, attempt.workers, func(ctx context.Context) error { return s.settle(ctx, attempt) })
		if previous = e; err != nil || last {
			return err
		}
	}
	return nil
}

// left returns the time to the deadline, and whether that paces the search.
func (s *search) left(ctx context.Context) (time.Duration, bool) {
	deadline, ok := ctx.Deadline()
	return max(time.Until(deadline), time.Microsecond), ok && s.Options.IterationLimit == 0
}

// within returns a context for a phase that may take a share of the time left.
func (s *search) within(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if _, paced := s.left(ctx); paced {
		return timeshare.Of(ctx, share)
	}
	return context.WithCancel(ctx)
}

// nominalTime is roughly what so many tree moves take. It only sizes the runs.
func (s *search) nominalTime(tries int64) time.Duration {
	return time.Duration(float64(tries) * float64(2*time.Microsecond) * math.Sqrt(max(1, float64(len(s.Shipments))/400)))
}

// quickRun returns an unguided run of so many tries per shipment, or of a small
// share of the limit if that is less.
func (s *search) quickRun(ctx context.Context, tries int64) anneal.Recipe {
	r := anneal.Recipe{Guide: make([]float64, s.Arcs()), Start: s.first, Heat: quickHeat, Firmness: quickFirmness}
	r.Length.Tries = tries * int64(len(s.Shipments)+10)
	if limit := s.Options.IterationLimit; limit > 0 {
		r.Length.Tries = min(r.Length.Tries, limit/20+1)
	} else if left, paced := s.left(ctx); paced && s.nominalTime(r.Length.Tries) > left/100 {
		r.Length = anneal.Allowance{Span: min(s.nominalTime(r.Length.Tries), left/10)}
	}
	return r
}

func (s *search) begin(ctx context.Context) error {
	m := s.movers[0]
	if s.first = m.Prepare(ctx, anneal.Recipe{Guide: make([]float64, s.Arcs()), Fresh: true}); s.first == nil {
		return nil
	}
	if first := s.first.Clone(); s.Appraise(first) {
		s.Offer(first, "start")
	}
	s.Prove(m.LeastFlowCost(), "start")
	_, err := m.Anneal(ctx, s.Record, s.quickRun(ctx, firstTries))
	return err
}

// relaxBesideSearch has the first worker relax, while the others anneal with
// what it has so far.
func (s *search) relaxBesideSearch(ctx context.Context) error {
	meanwhile, stop := context.WithCancel(ctx)
	defer stop()
	return parallel.Run(ctx, len(s.movers), func(ctx context.Context, w int) error {
		if w == 0 {
			defer stop()
			return s.relax(ctx)
		}
		for tries := int64(interimTries); s.Options.IterationLimit == 0 && meanwhile.Err() == nil; tries += tries / 2 {
			run := s.quickRun(ctx, tries)
			if guide := s.interim.Load(); guide != nil {
				run = interimRecipe(run, *guide)
			}
			if _, err := s.movers[w].Anneal(meanwhile, s.Record, run); err != nil {
				return err
			}
		}
		return nil
	})
}

// relax finds the bound and the guides.
func (s *search) relax(ctx context.Context) error {
	if float64(s.Nodes)*float64(len(s.Shipments)+len(s.Roots)) > largestRelaxation {
		s.guides = [][]float64{graph.Filled(s.Arcs(), 0.5)}
		return nil
	}
	ascent, cancel := s.within(ctx, ascentShare)
	defer cancel()
	l := relax.New(ascent, s.Problem)
	enough := min(s.Target(), 2*s.MostCost+1)
	progress := func() {
		s.interim.Store(new(slices.Clone(l.Y)))
		s.Prove(l.Value(), "relaxation")
	}
	l.Solve(ascent, enough, progress)
	brief, cancel := s.within(ctx, strengtheningShare)
	defer cancel()
	strengthening := l.Strengthen(brief, enough, progress)
	plain := slices.Clone(l.Y)
	if s.guides = [][]float64{plain}; ctx.Err() != nil || math.IsInf(l.Value(), -1) {
		return nil
	}
	if s.relaxation, s.root = l, l.Save(); l.HasFlows() {
		s.prover = s.newProver(s.root, l.Value(), strengthening)
	}

	sharpening, cancel := s.within(ctx, scalingShare)
	defer cancel()
	l.Fractional = strengthening < wholeWorth*(s.Cutoff()-l.Value())
	_, err := scaling.Solve(sharpening, scaling.Problem{Relaxer: l, Capacities: s.Limit},
		scaling.Options{Alpha: scalingAlpha, IterationLimit: scalingRounds, Tolerance: scalingTolerance})
	sharp := slices.Clone(l.Y)
	for a, y := range plain {
		sharp[a] += unscaledShare * (y - sharp[a])
	}
	s.guides, l.Fractional = append(s.guides, sharp), false
	return err
}

// effort returns the time since began if the clock paces the search, and else nominal.
func (s *search) effort(ctx context.Context, began time.Time, nominal time.Duration) time.Duration {
	if _, paced := s.left(ctx); paced {
		return time.Since(began)
	}
	return nominal
}

// openingEpoch is empty if it would take much of the limit.
func (s *search) openingEpoch(ctx context.Context) *epoch {
	const runs = openingRuns
	tries := openingTries * int64(len(s.Shipments)+10)
	left, paced := s.left(ctx)
	if limit := s.Options.IterationLimit; limit > 0 && runs*tries > limit/5 ||
		paced && s.nominalTime(runs*tries) > left/20*time.Duration(min(len(s.movers), runs)) {
		return s.newEpoch(anneal.Allowance{}, anneal.Allowance{}, runs)
	}
	e := s.newEpoch(anneal.Allowance{Tries: runs * tries}, anneal.Allowance{Tries: tries}, runs)
	e.size, e.plain = runs/2, true
	return e
}

// mainEpoch shares the limit among many runs, or few if they would be too short
// to cool. It reports whether the epoch uses the limit up.
func (s *search) mainEpoch(ctx context.Context, round int) (_ *epoch, last bool) {
	runs := int64(mainRuns * math.Sqrt(float64(len(s.movers))))
	runs = max(runs, 8*int64(len(s.movers)))
	shortest := coolingTries * int64(len(s.Shipments)+10)
	if left, paced := s.left(ctx); paced {
		span := min(left, max(left/time.Duration(runs)*time.Duration(len(s.movers)), s.nominalTime(shortest)))
		fitting := int64(left/span) * int64(len(s.movers))
		e := s.newEpoch(anneal.Allowance{Span: left}, anneal.Allowance{Span: span}, fitting)
		e.plenty = min(1, float64(fitting)/float64(runs))
		return e, true
	}
	total := runs * shortest << min(round, 20) / 4
	if limit := s.Options.IterationLimit; limit > 0 {
		total, last = max(limit-s.Count(0), 1), true
	}
	runs = max(min(runs, total/shortest), int64(len(s.movers)))
	return s.newEpoch(anneal.Allowance{Tries: total}, anneal.Allowance{Tries: (total + runs - 1) / runs}, runs), last
}

// evolve breeds an epoch on all workers. So many of them first give their turn
// to aside.
func (s *search) evolve(ctx context.Context, e *epoch, lent int, aside func(context.Context) error) error {
	var once sync.Once
	return parallel.Run(ctx, len(s.movers), func(ctx context.Context, w int) (err error) {
		if w < lent {
			once.Do(func() { err = aside(ctx) })
		}
		if err != nil {
			return err
		}
		return e.breed(ctx, w)
	})
}
