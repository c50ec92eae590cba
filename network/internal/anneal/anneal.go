// Package anneal is the local search: simulated annealing with ruin-and-recreate
// moves on in-trees.
package anneal

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/record"
)

// An Allowance is the length of some work: in tries, or else in time.
type Allowance struct {
	Tries int64
	Span  time.Duration
}

// A Recipe describes one annealing run.
type Recipe struct {
	// Guide has, by arc, how likely it is thought to be open in a good design.
	Guide []float64
	// Only arcs whose guide is at least threshold are used, and those of start.
	Threshold float64
	// Start is the plan to begin from. A fresh run builds its own, and takes
	// start's arcs only if the others leave a shipment without a route.
	Start *graph.Plan
	Fresh bool
	// Weights are the penalty weights of an earlier run, or nil.
	Weights []float64
	// Heat is the first temperature, in typical fixed costs.
	Heat float64
	// Bias is how much the fixed costs are bent toward the guide at first.
	Bias float64
	// Firmness scales how fast overloads get dearer.
	Firmness float64
	Length   Allowance
}

// A run cools in stages. Its temperature, its bias and its tolerance of
// overloads all fall from one to the next.
const (
	Stages        = 25
	biasedStages  = 14 // the design must settle at its true costs
	urgentStage   = 20
	lastHeat      = 0.02
	lastTolerance = 0.007
	// weightRise is a blend's rise at a firmness of 1.
	weightRise = 0.12
	// The design settles first. After that the routing gets more of the moves, and
	// longer chains of repairs.
	lastDesignShare           = 0.4
	firstRepairs, lastRepairs = 8, 20
)

// A Harvest is what a run leaves.
type Harvest struct {
	Best    *graph.Plan   // nil if no plan was feasible
	Stages  []*graph.Plan // each stage's best plan or, if none was feasible, its last
	Weights []float64
}

// Anneal makes one run, and offers what it finds to the record.
func (m *Mover) Anneal(ctx context.Context, r *record.Record, recipe Recipe) (h Harvest, err error) {
	current := m.Prepare(ctx, recipe)
	if current == nil {
		return h, nil
	}
	move := &blend{Mover: m}
	scale, began, feasibleAt := m.typicalCost(recipe.Guide), time.Now(), 0
	for stage := 0; stage < Stages && ctx.Err() == nil; stage++ {
		done := float64(stage) / (Stages - 1)
		m.bend(recipe.Guide, recipe.Bias*max(0, 1-float64(stage)/biasedStages))
		m.attach(current)
		move.moves, m.repairs = m.moves(Between(1, lastDesignShare, done)), int(Between(firstRepairs, lastRepairs, done))
		move.rise, move.tolerance = weightRise*recipe.Firmness, Between(0.65*recipe.Heat, lastTolerance, done)
		if stage > urgentStage && stage > feasibleAt+2 {
			move.rise *= 4 // time is running out for a feasible plan
		}
		end := began.Add(recipe.Length.Span / Stages * time.Duration(stage+1))
		result, err := move.hold(ctx, scale*Between(recipe.Heat, lastHeat, done), (recipe.Length.Tries+Stages-1)/Stages, end)
		if err != nil {
			return h, err
		}
		r.Count(result.Iterations)
		h.Stages = append(h.Stages, result.Best)
		if !m.Appraise(result.Best) {
			continue
		}
		feasibleAt = stage
		r.Offer(result.Best, "annealing")
		// The first stages' best is mostly the start, which is known already.
		if (recipe.Fresh || stage > Stages/3) && (h.Best == nil || result.Best.Objective < h.Best.Objective) {
			h.Best = result.Best
		}
	}
	for a := range m.lanes {
		h.Weights = append(h.Weights, m.lanes[a].weight)
	}
	return h, nil
}

// Between interpolates geometrically.
func Between(from, to, share float64) float64 { return from * math.Pow(to/from, share) }

// Prepare sets the mover up for a run and returns its first plan, or nil if ctx
// ends before that is built.
func (m *Mover) Prepare(ctx context.Context, recipe Recipe) *graph.Plan {
	chosen := make([]bool, m.Arcs())
	for a, y := range recipe.Guide {
		chosen[a] = y >= recipe.Threshold
		m.tolls[a] = m.Fixed[a] * (1 - 0.4*y) // others will likely share a promising arc
		if m.lanes[a].weight, m.lanes[a].price = m.baseWeight, 0; recipe.Weights != nil {
			m.lanes[a].weight = Between(m.baseWeight, recipe.Weights[a], 0.7)
		}
	}
	if recipe.Fresh {
		m.allow(ctx, chosen)
		if p := m.construct(ctx); p != nil || recipe.Start == nil {
			return p
		}
	}
	for _, a := range recipe.Start.Next {
		if a != graph.None {
			chosen[a] = true
		}
	}
	if m.allow(ctx, chosen); recipe.Fresh || ctx.Err() != nil {
		return m.construct(ctx)
	}
	return recipe.Start.Clone()
}

// construct routes all shipments in random order. It returns nil if one has no
// route over the allowed arcs, or if ctx ends.
func (m *Mover) construct(ctx context.Context) *graph.Plan {
	p := m.EmptyPlan()
	m.attach(p)
	for _, k := range rand.New(&m.dice).Perm(len(m.Shipments)) {
		if ctx.Err() != nil || !m.insert(int32(k), tariff{penalty: 1, toll: 0.5}, math.Inf(1)) {
			return nil
		}
	}
	return p
}

// bend makes the arcs that the guide favours cheaper, and the others dearer.
func (m *Mover) bend(guide []float64, bias float64) {
	for a, y := range guide {
		m.charged[a] = m.Fixed[a] * (1 + bias*(0.2-y))
	}
}

// typicalCost is the scale of temperatures: the mean fixed cost of an open arc,
// or the cost of a detour where that is more.
func (m *Mover) typicalCost(guide []float64) float64 {
	cost, arcs := m.baseFixed, 1.0
	for a, y := range guide {
		if y > 0.1 {
			cost, arcs = cost+y*m.Fixed[a], arcs+y
		}
	}
	return max(cost/arcs, 0.5*m.baseWeight*m.MeanDemand)
}

// A blend is the move that tries a random tree move, and now and then adapts the
// penalty weights. That changes the cost of a plan only if it is infeasible.
type blend struct {
	*Mover
	moves []neighborhood.NeighborhoodMove[*graph.Plan]
	// rise is the relative rise in an overloaded arc's weight, and tolerance the
	// share of the time that an arc may be overloaded without its weight growing.
	rise, tolerance float64
	wait            int
}

func (b *blend) Try(ctx context.Context, p *graph.Plan, threshold float64) (neighborhood.Outcome, error) {
	outcome, err := b.moves[b.dice.below(len(b.moves))].Try(ctx, p, threshold)
	if b.wait--; b.wait <= 0 {
		b.wait = 50 + len(b.allowed)/2
		b.reweigh(1+b.rise, math.Pow(1+b.rise, -b.tolerance))
	}
	return outcome, err
}

// hold anneals at one temperature, for so many tries or else until end.
func (b *blend) hold(ctx context.Context, temperature float64, tries int64, end time.Time) (neighborhood.AnnealResult[*graph.Plan], error) {
	if tries == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, end)
		defer cancel()
	}
	return neighborhood.Anneal(ctx, b.plan, b, neighborhood.AnnealOptions{Seed: b.dice.Uint64(),
		IterationLimit: tries, StartTemperature: temperature, EndTemperature: temperature})
}
