package network

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/internal/timeshare"
	"github.com/gomory/gomory/scaling"
)

// A search is one run of the default method.
type search struct {
	*record
	movers     []*mover    // by worker
	first      *plan       // routes every shipment, perhaps over capacity
	relaxation *lagrangian // nil if the instance is too large for it
	// guides are relaxed designs: the relaxation's, then sharper ones.
	guides [][]float64
	// interim is the relaxed design while it is still being improved.
	interim atomic.Pointer[[]float64]
}

// largestRelaxation is the most potentials that the relaxation may have. Its
// tables and their copy then take 1.6 GB.
const largestRelaxation = 20_000_000

func solveDefault(ctx context.Context, r *record) error {
	s := &search{record: r}
	for w := range r.options.Workers {
		s.movers = append(s.movers, newMover(r.problem, r.options.Seed+uint64(w)<<32))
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
	// Step 4: one epoch for all the time there is, or else ever longer ones,
	// each beside an attempt at a proof.
	for round, previous := 0, opening; ctx.Err() == nil; round++ {
		attempt := s.planAttempt(ctx, round, previous.converged())
		e, last := s.mainEpoch(ctx, round)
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
	return max(time.Until(deadline), time.Microsecond), ok && s.options.IterationLimit == 0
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
	return time.Duration(float64(tries) * float64(2*time.Microsecond) * math.Sqrt(max(1, float64(len(s.shipments))/400)))
}

// quickRun returns an unguided run of so many tries per shipment, or of a small
// share of the limit if that is less.
func (s *search) quickRun(ctx context.Context, tries int64) recipe {
	r := recipe{guide: make([]float64, s.arcs()), start: s.first, heat: 0.1, firmness: 4}
	r.length.tries = tries * int64(len(s.shipments)+10)
	if limit := s.options.IterationLimit; limit > 0 {
		r.length.tries = min(r.length.tries, limit/20+1)
	} else if left, paced := s.left(ctx); paced && s.nominalTime(r.length.tries) > left/100 {
		r.length = allowance{span: min(s.nominalTime(r.length.tries), left/10)}
	}
	return r
}

func (s *search) begin(ctx context.Context) error {
	m := s.movers[0]
	if s.first = m.prepare(ctx, recipe{guide: make([]float64, s.arcs()), fresh: true}); s.first == nil {
		return nil
	}
	if first := s.first.Clone(); s.appraise(first) {
		s.offer(first, "start")
	}
	s.prove(m.leastFlowCost(), "start")
	_, err := m.anneal(ctx, s.record, s.quickRun(ctx, 40))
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
		for tries := int64(100); s.options.IterationLimit == 0 && meanwhile.Err() == nil; tries += tries / 2 {
			run := s.quickRun(ctx, tries)
			if guide := s.interim.Load(); guide != nil {
				run.guide, run.threshold, run.fresh, run.bias, run.heat, run.firmness = *guide, 0.05, true, 0.6, 0.3, 2
			}
			if _, err := s.movers[w].anneal(meanwhile, s.record, run); err != nil {
				return err
			}
		}
		return nil
	})
}

// relax finds the bound and the guides.
func (s *search) relax(ctx context.Context) error {
	if float64(s.nodes)*float64(len(s.shipments)) > largestRelaxation {
		s.guides = [][]float64{filled(s.arcs(), 0.5)}
		return nil
	}
	ascent, cancel := s.within(ctx, 0.3)
	defer cancel()
	l := newLagrangian(ascent, s.problem)
	for steps := 0; steps < 1000 && l.ascend(ascent, 60, min(s.target(), 2*s.ceiling+1)); steps += 60 {
		s.interim.Store(new(slices.Clone(l.y)))
		s.prove(l.bound, "relaxation")
	}
	s.prove(l.bound, "relaxation")
	s.relaxation, s.guides = l, [][]float64{slices.Clone(l.y)}

	sharpening, cancel := s.within(ctx, 0.1)
	defer cancel()
	if ctx.Err() != nil {
		return nil
	}
	scaled := l.clone()
	_, err := scaling.Solve(sharpening, scaling.Problem{Relaxer: scaled, Capacities: s.limit},
		scaling.Options{Alpha: 0.15, IterationLimit: 15, Tolerance: 0.05})
	for a, y := range l.y { // scaling alone drops too much
		scaled.y[a] += 0.4 * (y - scaled.y[a])
	}
	s.guides = append(s.guides, scaled.y)
	return err
}

// openingEpoch is empty if it would take much of the limit.
func (s *search) openingEpoch(ctx context.Context) *epoch {
	const runs = 12
	tries := 150 * int64(len(s.shipments)+10)
	left, paced := s.left(ctx)
	if limit := s.options.IterationLimit; limit > 0 && runs*tries > limit/5 ||
		paced && s.nominalTime(runs*tries) > left/20*time.Duration(min(len(s.movers), runs)) {
		return s.newEpoch(allowance{}, allowance{}, runs)
	}
	e := s.newEpoch(allowance{tries: runs * tries}, allowance{tries: tries}, runs)
	e.size, e.plain = runs/2, true
	return e
}

// mainEpoch shares the limit among many runs, or few if they would be too short
// to cool. It reports whether the epoch uses the limit up.
func (s *search) mainEpoch(ctx context.Context, round int) (_ *epoch, last bool) {
	runs := int64(40 * math.Sqrt(float64(len(s.movers))))
	runs = max(runs, 8*int64(len(s.movers)))
	shortest := 800 * int64(len(s.shipments)+10)
	if left, paced := s.left(ctx); paced {
		span := min(left, max(left/time.Duration(runs)*time.Duration(len(s.movers)), s.nominalTime(shortest)))
		return s.newEpoch(allowance{span: left}, allowance{span: span}, int64(left/span)*int64(len(s.movers))), true
	}
	total := runs * shortest << min(round, 20) / 4
	if limit := s.options.IterationLimit; limit > 0 {
		total, last = max(limit-s.count(0), 1), true
	}
	runs = max(min(runs, total/shortest), int64(len(s.movers)))
	return s.newEpoch(allowance{tries: total}, allowance{tries: (total + runs - 1) / runs}, runs), last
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
		return e.breed(ctx, s.movers[w])
	})
}
