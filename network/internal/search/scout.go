package search

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/gomory/gomory/network/internal/anneal"
)

// A scout is a short run that follows the relaxed design of a node of the tree. Runs
// from the root's design end in the same few valleys, however long they are. The open
// nodes hold all better designs, and each points somewhere else.
type scouting struct {
	perRun int
	length anneal.Allowance
}

const (
	// Beyond ampleTries for each shipment, a run gives part of its length to scouts,
	// and keeps at least leastKept of it.
	ampleTries, leastKept = 2000, 0.4
	// A scout has scoutTries for each shipment, or more if there would be over mostScouts to a run.
	scoutTries, mostScouts = 700, 12
	// rootShare is the root's part in a scout's guide. A node's design rests on few
	// steps, and leaves out too many arcs.
	rootShare = 0.15
)

// planScouts shortens the runs in favour of scouts, if they are longer than pays.
func (e *epoch) planScouts() {
	shipments := float64(len(e.Shipments) + 10)
	tries := float64(e.run.Tries) + float64(e.run.Span)/float64(e.nominalTime(1))
	spare := 1 - max(leastKept, math.Sqrt(ampleTries*shipments/tries))
	count := min(int(spare*tries/(scoutTries*shipments)), mostScouts)
	if e.prover == nil || count < 1 {
		return
	}
	part := func(share float64) anneal.Allowance {
		return anneal.Allowance{Tries: int64(share * float64(e.run.Tries)), Span: time.Duration(share * float64(e.run.Span))}
	}
	e.scouting, e.run = scouting{count, part(spare / float64(count))}, part(1-spare)
}

// scout makes the scouts that go with one run. The tree moves on between them.
func (e *epoch) scout(ctx context.Context, worker int, random *rand.Rand) error {
	for range e.scouting.perRun {
		guide := e.prover.tree.Design()
		if guide == nil || ctx.Err() != nil || !e.chargeScout() {
			return nil
		}
		began := time.Now()
		h, err := e.movers[worker].Anneal(ctx, e.Record, e.scoutRecipe(random, guide))
		if err != nil {
			return err
		}
		if h.Best != nil {
			e.admit(h.Best, h.Weights)
		}
		e.prover.earn(ctx, e.effort(ctx, began, e.nominalTime(e.scouting.length.Tries)), e.plenty, e.converged())
		if err := e.prover.work(ctx, worker); err != nil {
			return err
		}
	}
	return nil
}

func (e *epoch) scoutRecipe(random *rand.Rand, guide []float64) anneal.Recipe {
	for a, y := range e.guides[0] {
		guide[a] += rootShare * (y - guide[a])
	}
	threshold, bias := span{0.001, 0.02}, span{0.1, 0.8}
	r := e.freshRecipe(random, guide)
	r.Threshold, r.Bias, r.Firmness, r.Length = threshold.draw(random), bias.draw(random), 1, e.scouting.length
	return r
}

// chargeScout takes a scout's tries from the epoch's, unless too few are left.
func (e *epoch) chargeScout() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.spent+e.scouting.length.Tries > e.length.Tries {
		return false
	}
	e.spent += e.scouting.length.Tries
	return true
}
