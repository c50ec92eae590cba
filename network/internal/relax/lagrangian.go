// Package relax is the Lagrangian relaxation of flow conservation: the bound, the
// relaxed design, and the choices that no better solution makes.
//
// With a potential u per node and shipment, the problem falls apart by arc: open it
// if a knapsack of the shipments that gain by it, u(tail) − u(head) − q·c each, pays
// its fixed cost.
//
// The in-tree rule makes that a knapsack with setups. If the arc's tail sends a
// shipment of its own to some destination, others bound there can take the arc only
// together with that one, which is their leader. Otherwise the rule "one arc out of
// the node" is relaxed too, and the leader is a weightless item that costs its
// multiplier. Where the knapsacks are solved in whole items, the bound exceeds the
// LP's: by far, if capacities are tight.
package relax

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/internal/volume"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/knapsack"
	"github.com/gomory/gomory/scaling"
)

// A Lagrangian improves the multipliers by the volume algorithm, whose running mean
// of the arcs' decisions tends to a relaxed design. It serves one goroutine.
type Lagrangian struct {
	*layout
	// Domain is what the relaxation may use. Call Survey after a change.
	Domain Domain
	// Y is the relaxed design, by arc.
	Y []float64
	// Work counts the effort so far, about one for each number read.
	Work int64
	// Fractional lets the knapsacks split an item, which is weaker and faster.
	Fractional bool

	ascent *volume.Ascent
	adam   *volume.Adam // made on first use
	price  []float64    // by arc: the fixed cost charged
	// near lists, for each arc, the families that gain or nearly gain by it. Until the
	// next survey no multiplier may leave the box from lower to upper, so no others
	// can gain and few need be looked at.
	near         [][]candidate
	lower, upper []float64
	reach        []float64 // by column: half the box's width
	// critical is, by arc, the price of capacity when its knapsack last filled up.
	critical []float64
	sack     knapsack.Setups

	// The latest evaluation, and the running mean of its shares.
	opened []int32
	taken  []use
	flows  flows
}

const (
	// Period is the number of steps between surveys.
	Period = 20
	// leastReach is relative to the price of the shipment's whole path.
	leastReach = 0.02
	// scalingAim is the share of the value at which steps aim after prices have changed.
	scalingAim = 4e-4
)

// New returns the relaxation of the whole problem, at the duals of the weak relaxation.
func New(ctx context.Context, p *graph.Problem) *Lagrangian {
	layout := newLayout(p)
	l := layout.newLagrangian(layout.weakDuals(ctx))
	l.Domain, l.Fractional = layout.wholeDomain(ctx), true
	if l.Survey(ctx) {
		l.average(1)
	}
	return l
}

// Fork returns a relaxation of the same problem for another goroutine, to be given
// a state by Load.
func (l *Lagrangian) Fork() *Lagrangian { return l.newLagrangian(make([]float64, l.size())) }

func (y *layout) newLagrangian(start []float64) *Lagrangian {
	m := y.Arcs()
	l := &Lagrangian{layout: y, Y: make([]float64, m), price: slices.Clone(y.Fixed), near: make([][]candidate, m), critical: make([]float64, m),
		lower: slices.Clone(start), upper: slices.Clone(start), reach: make([]float64, y.width), flows: y.newFlows()}
	l.ascent = volume.New(start, volume.Options{Lower: l.lower, Upper: l.upper, Metric: y.metric, Scale: y.scale, Steady: true})
	return l
}

// Value returns the bound on the solutions within the Domain, or -∞.
func (l *Lagrangian) Value() float64 { return l.ascent.Value() }

// Ascend makes one Period of steps, and reports whether more would help. They would
// not once the steps have shrunk to nothing, the value has reached enough, or ctx
// has ended.
func (l *Lagrangian) Ascend(ctx context.Context, enough float64) bool {
	for range Period {
		if l.Value() >= enough || ctx.Err() != nil {
			return false
		}
		step, ok := l.ascent.Step(l.evaluate)
		if !ok {
			return false
		}
		l.average(step.Weight)
	}
	return l.Value() < enough && l.Survey(ctx)
}

// average mixes the latest evaluation into the means.
func (l *Lagrangian) average(weight float64) {
	for a := range l.Y {
		l.Y[a] *= 1 - weight
	}
	for _, a := range l.opened {
		l.Y[a] += weight
	}
	l.flows.average(l.taken, weight)
}

// Relax makes the Lagrangian a scaling.Relaxer. An arc whose working capacity is a
// share of its true one has its fixed cost divided by that share, which is the scaled
// problem with y in units of the true capacity. Value is then no bound, until Load.
func (l *Lagrangian) Relax(ctx context.Context, working []float64) (scaling.Relaxation, error) {
	design := make([]float64, len(working))
	for a, b := range working {
		if design[a] = 1; b > 0 {
			design[a] = l.Limit[a] / b
		}
		l.price[a] = l.Fixed[a] * design[a]
	}
	l.ascent.Aim(scalingAim)
	_ = l.Survey(ctx) && l.Ascend(ctx, math.Inf(1)) && l.Ascend(ctx, math.Inf(1))
	for a, y := range l.Y {
		design[a] *= y
	}
	return scaling.Relaxation{Status: lp.Feasible, Objective: l.Value(), Design: design}, nil
}
