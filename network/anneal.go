package network

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/gomory/gomory/neighborhood"
)

// An allowance is the length of some work: in tries, or else in time.
type allowance struct {
	tries int64
	span  time.Duration
}

// A recipe describes one annealing run.
type recipe struct {
	// guide has, by arc, how likely it is thought to be open in a good design.
	guide []float64
	// Only arcs whose guide is at least threshold are used, and those of start.
	threshold float64
	// start is the plan to begin from. A fresh run builds its own, and takes
	// start's arcs only if the others leave a shipment without a route.
	start *plan
	fresh bool
	// weights are the penalty weights of an earlier run, or nil.
	weights []float64
	// heat is the first temperature, in typical fixed costs.
	heat float64
	// bias is how much the fixed costs are bent toward the guide at first.
	bias float64
	// firmness scales how fast overloads get dearer.
	firmness float64
	length   allowance
}

// A run cools in stages. Its temperature, its bias and its tolerance of
// overloads all fall from one to the next.
const (
	stages        = 25
	biasedStages  = 20
	lastHeat      = 0.02
	lastTolerance = 0.0035
	// weightRise is a blend's rise at a firmness of 1.
	weightRise = 0.07
)

// A harvest is what a run leaves.
type harvest struct {
	best    *plan   // nil if no plan was feasible
	stages  []*plan // each stage's best plan or, if none was feasible, its last
	weights []float64
}

// anneal makes one run, and offers what it finds to the record.
func (m *mover) anneal(ctx context.Context, r *record, recipe recipe) (h harvest, err error) {
	current := m.prepare(ctx, recipe)
	if current == nil {
		return h, nil
	}
	move := &blend{mover: m, moves: m.moves()}
	scale, began, feasibleAt := m.typicalCost(recipe.guide), time.Now(), 0
	for stage := 0; stage < stages && ctx.Err() == nil; stage++ {
		done := float64(stage) / (stages - 1)
		m.bend(recipe.guide, recipe.bias*max(0, 1-float64(stage)/biasedStages))
		m.attach(current)
		move.rise, move.tolerance = weightRise*recipe.firmness, between(0.65*recipe.heat, lastTolerance, done)
		if stage > biasedStages && stage > feasibleAt+2 {
			move.rise *= 4 // time is running out for a feasible plan
		}
		end := began.Add(recipe.length.span / stages * time.Duration(stage+1))
		result, err := move.hold(ctx, scale*between(recipe.heat, lastHeat, done), (recipe.length.tries+stages-1)/stages, end)
		if err != nil {
			return h, err
		}
		r.count(result.Iterations)
		h.stages = append(h.stages, result.Best)
		if !m.appraise(result.Best) {
			continue
		}
		feasibleAt = stage
		r.offer(result.Best, "annealing")
		// The first stages' best is mostly the start, which is known already.
		if (recipe.fresh || stage > stages/3) && (h.best == nil || result.Best.cost < h.best.cost) {
			h.best = result.Best
		}
	}
	for a := range m.lanes {
		h.weights = append(h.weights, m.lanes[a].weight)
	}
	return h, nil
}

// between interpolates geometrically.
func between(from, to, share float64) float64 { return from * math.Pow(to/from, share) }

// prepare sets the mover up for a run and returns its first plan, or nil if ctx
// ends before that is built.
func (m *mover) prepare(ctx context.Context, recipe recipe) *plan {
	chosen := make([]bool, m.arcs())
	for a, y := range recipe.guide {
		chosen[a] = y >= recipe.threshold
		m.tolls[a] = m.fixed[a] * (1 - 0.4*y) // others will likely share a promising arc
		if m.lanes[a].weight = m.baseWeight; recipe.weights != nil {
			m.lanes[a].weight = between(m.baseWeight, recipe.weights[a], 0.7)
		}
	}
	if recipe.fresh {
		m.allow(ctx, chosen)
		if p := m.construct(ctx); p != nil || recipe.start == nil {
			return p
		}
	}
	for _, a := range recipe.start.next {
		if a != none {
			chosen[a] = true
		}
	}
	if m.allow(ctx, chosen); recipe.fresh || ctx.Err() != nil {
		return m.construct(ctx)
	}
	return recipe.start.Clone()
}

// construct routes all shipments in random order. It returns nil if one has no
// route over the allowed arcs, or if ctx ends.
func (m *mover) construct(ctx context.Context) *plan {
	p := m.emptyPlan()
	m.attach(p)
	for _, k := range rand.New(&m.dice).Perm(len(m.shipments)) {
		if ctx.Err() != nil || !m.insert(int32(k), 0.5, math.Inf(1)) {
			return nil
		}
	}
	return p
}

// bend makes the arcs that the guide favours cheaper, and the others dearer.
func (m *mover) bend(guide []float64, bias float64) {
	for a, y := range guide {
		m.charged[a] = m.fixed[a] * (1 + bias*(0.2-y))
	}
}

// typicalCost is the scale of temperatures: the mean fixed cost of an open arc,
// or the cost of a detour where that is more.
func (m *mover) typicalCost(guide []float64) float64 {
	cost, arcs := m.baseFixed, 1.0
	for a, y := range guide {
		if y > 0.1 {
			cost, arcs = cost+y*m.fixed[a], arcs+y
		}
	}
	return max(cost/arcs, 0.5*m.baseWeight*m.meanDemand)
}

// A blend is the move that tries a random tree move, and now and then adapts the
// penalty weights. That changes the cost of a plan only if it is infeasible.
type blend struct {
	*mover
	moves []neighborhood.NeighborhoodMove[*plan]
	// rise is the relative rise in an overloaded arc's weight, and tolerance the
	// share of the time that an arc may be overloaded without its weight growing.
	rise, tolerance float64
	wait            int
}

func (b *blend) Try(ctx context.Context, p *plan, threshold float64) (neighborhood.Outcome, error) {
	outcome, err := b.moves[b.dice.below(len(b.moves))].Try(ctx, p, threshold)
	if b.wait--; b.wait <= 0 {
		b.wait = 50 + len(b.allowed)/2
		b.reweigh(1+b.rise, math.Pow(1+b.rise, -b.tolerance))
	}
	return outcome, err
}

// hold anneals at one temperature, for so many tries or else until end.
func (b *blend) hold(ctx context.Context, temperature float64, tries int64, end time.Time) (neighborhood.AnnealResult[*plan], error) {
	if tries == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, end)
		defer cancel()
	}
	return neighborhood.Anneal(ctx, b.plan, b, neighborhood.AnnealOptions{Seed: b.dice.Uint64(),
		IterationLimit: tries, StartTemperature: temperature, EndTemperature: temperature})
}
