package colgen

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp"
)

// A generation is one run of column generation, at one node.
type generation[T any] struct {
	*Driver[T]
	bound    float64 // the best valid bound of the node
	smoother smoother
	purged   float64 // the objective when columns were last aged out
	stopped  bool
	ending   Ending
}

// generate is the module's column-generation loop. It starts from a known bound
// and, if not nil, a guess at the duals. The bound returned is +∞ if the node
// is infeasible.
func (d *Driver[T]) generate(ctx context.Context, bound float64, guess []float64) (float64, Ending, error) {
	g := generation[T]{Driver: d, bound: bound, smoother: newSmoother(), purged: math.Inf(1)}
	err := d.resetPenalty()
	if err == nil && guess != nil && !d.options.NoSmoothing {
		err = g.priceGuess(ctx, guess)
	}
	for err == nil && !g.stopped {
		var relaxation Relaxation
		if relaxation, err = d.solveMaster(ctx); err != nil {
			break
		}
		switch relaxation.Status {
		case lp.Optimal:
			err = g.improve(ctx)
		case lp.Infeasible:
			err = g.repair(ctx, relaxation.Duals)
		case lp.Unbounded:
			err = g.diverge()
		default:
			g.stop(Interrupted)
		}
		if err == nil {
			err = d.flush()
		}
	}
	return g.bound, g.ending, err
}

func (g *generation[T]) stop(ending Ending) { g.stopped, g.ending = true, ending }

// improve looks for columns that improve the solved master: in the pool, then
// at smoothed duals, and in the end at the master's own.
func (g *generation[T]) improve(ctx context.Context) error {
	g.onRound(g.bound)
	if g.settled() {
		return nil
	}
	master := g.masterDuals()
	if err := g.age(master.duals); err != nil {
		return err
	}
	if g.recall(master.duals) {
		return nil
	}
	for misses := 0; ; misses++ {
		at, smoothed := master, false
		if !g.options.NoSmoothing {
			at, smoothed = g.smoother.between(master, misses)
		}
		round, err := g.price(ctx, at, master.duals)
		if err != nil || g.stopped {
			return err
		}
		g.learn(at, round)
		if misses == 0 && round.complete {
			g.smoother.adapt(g.slope(master, round))
		}
		g.smoother.offer(at, g.lagrangian(at.value, round.estimates, g.last.weight))
		if round.added == 0 && !smoothed {
			return g.conclude(at, round)
		}
		if g.settled() || round.added > 0 {
			return g.raisePenalty()
		}
	}
}

// priceGuess prices at the caller's duals, for a first bound and centre.
func (g *generation[T]) priceGuess(ctx context.Context, guess []float64) error {
	duals := make([]float64, len(g.rows))
	copy(duals, guess)
	at := g.evaluate(duals)
	round, err := g.price(ctx, at, nil)
	if err != nil || g.stopped {
		return err
	}
	g.learn(at, round)
	g.smoother.offer(at, g.lagrangian(at.value, round.estimates, 1))
	return g.flush()
}

// learn takes the Lagrangian bound of a round, if it has one.
func (g *generation[T]) learn(at dualPoint, round *round[T]) {
	if !round.bounded {
		return
	}
	if bound := g.lagrangian(at.value, round.bounds, math.Inf(1)); bound > g.bound {
		g.bound = bound
		g.onRound(bound)
	}
}

// settled stops the run if the bound makes more rounds pointless.
func (g *generation[T]) settled() bool {
	switch {
	case math.IsInf(g.bound, 1):
		g.stop(Converged)
	case g.goal.reached(g.bound):
		g.stop(Bounded)
	case g.last.artificial:
	case g.last.objective-g.bound <= 1e-9*max(1, math.Abs(g.last.objective)):
		g.stop(Converged)
	case g.goal.closeEnough(g.last.objective, g.bound):
		g.stop(Bounded)
	}
	return g.stopped
}

// conclude ends a run in which the master's own duals brought no new column.
func (g *generation[T]) conclude(at dualPoint, round *round[T]) error {
	ending := Unproved
	if round.bounded {
		// Reduced costs within the LP's tolerance of 0 count as 0. Where nothing
		// limits the weights, their present total stands in for the limit.
		weight := max(1, g.last.weight)
		bound := g.lagrangian(at.value, round.bounds, weight)
		ending = Stalled
		if g.last.objective-bound <= optimalityTolerance*max(1, math.Abs(g.last.objective))+2*lp.Tolerance*weight {
			ending, g.bound = Converged, max(g.bound, bound)
		}
	}
	if g.last.artificial {
		if g.settled() {
			return nil
		}
		return g.escalate()
	}
	g.elastic.sufficed()
	g.stop(ending)
	return nil
}

// diverge handles an unbounded master, which may be the artificials' doing.
func (g *generation[T]) diverge() error {
	if g.elastic.count > 0 && !g.elastic.hard {
		return g.harden()
	}
	g.stop(Diverged)
	return nil
}
