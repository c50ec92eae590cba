package search

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gomory/gomory/network/internal/anneal"
	"github.com/gomory/gomory/network/internal/graph"
)

// A member is the outcome of an annealing run. It is never changed.
type member struct {
	*graph.Plan
	open    []bool
	weights []float64
}

func newMember(p *graph.Problem, from *graph.Plan, weights []float64) *member {
	m := &member{Plan: from, open: make([]bool, p.Arcs()), weights: weights}
	for _, a := range from.Next {
		if a != graph.None {
			m.open[a] = true
		}
	}
	return m
}

// distance counts the arcs that are open in one design and not the other.
func (m *member) distance(other *member) (count int) {
	for a, open := range m.open {
		if open != other.open[a] {
			count++
		}
	}
	return count
}

// An epoch is a population of designs, bred by all workers until its allowance
// is spent. Early runs start afresh from the relaxation's guides. Later ones
// are guided by a few parents, so they keep what those agree on and settle the
// rest anew. The population shrinks toward the end, to gather on the best.
type epoch struct {
	*search
	length, run anneal.Allowance
	size        int     // of the population at first
	plain       bool    // no MIPs, and no turns for the tree
	plenty      float64 // the share of the usual number of runs that there is time for
	began       time.Time
	scouting    scouting

	mu       sync.Mutex
	members  []*member     // by rising cost
	archive  []*graph.Plan // the best plans of all runs, however alike, by rising cost
	runs     int
	repeats  int // runs that found the best cost again
	failures int // runs in a row without a feasible plan
	spent    int64
	mixes    int // recombinations of the archive
	// The plans that the next MIP takes from a run's stages, and from the archive.
	stagePlans, archivePlans int
}

const (
	archiveSize = 30
	// convergedRepeats is how often the best cost must be found again.
	convergedRepeats = 3
	// Children find their parents' cost easily, so theirs count only from earliestInbred of the epoch on.
	earliestInbred = 0.6
	// kinship is the share of the open arcs within which two designs count as one, at
	// the start of an epoch.
	kinship = 0.08
	// runsPerMember sizes the population.
	runsPerMember = 5
	// A MIP takes at most this part of a run's time, or of the epoch's on each worker.
	polishParts, mixParts = 6, 40
)

// newEpoch starts with the best plan so far, and expects so many runs.
func (s *search) newEpoch(length, run anneal.Allowance, runs int64) *epoch {
	e := &epoch{search: s, length: length, run: run, size: max(int(runs/runsPerMember), len(s.movers)), plenty: 1, began: time.Now(), stagePlans: 8, archivePlans: 5}
	if best, _ := s.State(); best != nil {
		e.members, e.archive = []*member{newMember(s.Problem, best, nil)}, []*graph.Plan{best}
	}
	return e
}

// done returns the share of the allowance that is spent.
func (e *epoch) done() float64 {
	switch {
	case e.length.Tries > 0:
		return float64(e.spent) / float64(e.length.Tries)
	case e.length.Span > 0:
		return float64(time.Since(e.began)) / float64(e.length.Span)
	}
	return 1
}

// converged reports whether annealing seems to have nothing more to find.
func (e *epoch) converged() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.repeats >= convergedRepeats && (e.runs <= e.size+len(e.movers) || e.done() >= earliestInbred)
}

// breed makes runs on one worker until the epoch ends.
func (e *epoch) breed(ctx context.Context, worker int) error {
	m := e.movers[worker]
	random := m.Random()
	for ctx.Err() == nil {
		if err := e.mixIfDue(ctx, random.Uint64()); err != nil {
			return err
		}
		if err := e.prover.work(ctx, worker); err != nil {
			return err
		}
		if err := e.scout(ctx, worker, random); err != nil {
			return err
		}
		began := time.Now()
		recipe, ok := e.nextRecipe(random)
		if !ok {
			break
		}
		h, err := m.Anneal(ctx, e.Record, recipe)
		if err != nil {
			return err
		}
		child, err := e.polish(ctx, h, random.Uint64())
		if err != nil {
			return err
		}
		if e.admit(child, h.Weights); !e.plain {
			e.prover.earn(ctx, e.effort(ctx, began, e.nominalTime(recipe.Length.Tries)), e.plenty, e.converged())
		}
	}
	return nil
}

// admit adds a run's best plan, if it had one. Of two designs that are nearly
// the same only the better stays, or the population would soon be one design.
func (e *epoch) admit(child *graph.Plan, weights []float64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if child == nil {
		e.failures++
		return
	}
	e.failures = 0
	byCost := func(a, b *graph.Plan) int { return cmp.Compare(a.Objective, b.Objective) }
	at, known := slices.BinarySearchFunc(e.archive, child, byCost)
	if !known {
		e.archive = slices.Insert(e.archive, at, child)
		e.archive = e.archive[:min(len(e.archive), archiveSize)]
	}
	if at == 0 {
		if e.repeats++; !known {
			e.repeats = 0
		}
	}
	candidates := append(slices.Clone(e.members), newMember(e.Problem, child, weights))
	slices.SortStableFunc(candidates, func(a, b *member) int { return byCost(a.Plan, b.Plan) })
	left := max(0, 1-e.done())
	near := int(kinship * left * floats.Sum(e.guides[0]))
	e.members = nil
	for _, m := range candidates {
		distinct := !slices.ContainsFunc(e.members, func(better *member) bool { return better.distance(m) <= near })
		if distinct && len(e.members) < 2+int(left*float64(e.size-1)) {
			e.members = append(e.members, m)
		}
	}
}

// polish has a MIP pick the best paths from a run's last stages. That can also
// make a feasible plan out of infeasible ones.
func (e *epoch) polish(ctx context.Context, h anneal.Harvest, seed uint64) (*graph.Plan, error) {
	if e.plain || ctx.Err() != nil {
		return h.Best, nil
	}
	e.mu.Lock()
	plans := slices.Clone(h.Stages[max(0, len(h.Stages)-e.stagePlans):])
	e.mu.Unlock()
	if h.Best != nil {
		plans = append(plans, h.Best)
	}
	slices.Reverse(plans)
	better, complete, err := e.recombine(ctx, plans, e.run.Span/polishParts, seed)
	e.resize(&e.stagePlans, complete, anneal.Stages-5)
	return cmp.Or(better, h.Best), err
}

// mixIfDue has a MIP pick the best paths from the archive, at set points of the epoch.
func (e *epoch) mixIfDue(ctx context.Context, seed uint64) error {
	points := [...]float64{0.4, 0.55, 0.7, 0.82, 0.93}
	e.mu.Lock()
	plans, done := slices.Clone(e.archive[:min(len(e.archive), e.archivePlans)]), e.done()
	due := !e.plain && len(plans) > 1 && e.mixes < len(points) && done >= points[e.mixes] && done < 1
	for due && e.mixes < len(points) && done >= points[e.mixes] {
		e.mixes++
	}
	e.mu.Unlock()
	if !due {
		return nil
	}
	child, complete, err := e.recombine(ctx, plans, e.length.Span/mixParts*time.Duration(min(len(e.movers), 2)), seed)
	e.resize(&e.archivePlans, complete, archiveSize)
	if child != nil {
		e.admit(child, nil)
	}
	return err
}

// resize keeps a MIP at about the size that can be finished.
func (e *epoch) resize(plans *int, complete bool, most int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if complete {
		*plans = min(*plans+1+*plans/5, most)
	} else {
		*plans = max(*plans*2/3, 2)
	}
}
