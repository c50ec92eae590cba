package colgen

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp"
)

// A task says what one run of column generation is for.
type task struct {
	bound float64 // known for the node
	first bool    // nothing is known of the duals but Problem.StartDuals
	// heuristic says that no proof is wanted, so that infeasibility is taken for
	// granted once it seems likely.
	heuristic bool
	rounds    int  // if positive, end as Unproved after so many
	rough     bool // cuts, branching or a dive's next step follow, so the last rounds can be left out
	quick     bool // ask only the Quick oracles, if there are any
}

// An outcome is what came of a task.
type outcome struct {
	bound  float64 // the best valid bound of the node; +∞ if it is infeasible
	ending Ending
	count  int // of rounds
	// certificate is the round of the best Lagrangian bound, or nil.
	certificate *certificate
}

// A certificate is duals with a bound on each subproblem's reduced cost.
type certificate struct {
	duals, least []float64
	bound        float64
}

// A generation is one run of column generation, at one node.
type generation[T any] struct {
	*driver[T]
	outcome
	task     task
	smoother smoother
	purged   float64 // the objective when columns were last aged out
	ascended bool    // whether the volume algorithm has had its turn
	stopped  bool
	began    efforts // what had been spent before
}

// generate is the module's column-generation loop.
func (d *driver[T]) generate(ctx context.Context, t task) (outcome, error) {
	g := generation[T]{driver: d, outcome: outcome{bound: t.bound}, task: t, smoother: newSmoother(), purged: math.Inf(1), began: d.spent}
	d.last.solved = false
	d.forget()
	err := d.resetPenalty()
	if err == nil {
		err = g.stabilize(ctx)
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
	g.keepCenter()
	return g.outcome, err
}

func (g *generation[T]) stop(ending Ending) { g.stopped, g.ending = true, ending }

// restart forgets what depends on the master's rows or on the tilt.
func (g *generation[T]) restart() {
	g.smoother, g.certificate, g.purged = newSmoother(), nil, math.Inf(1)
}

// improve looks for columns that improve the solved master: in the pool, then
// at smoothed duals, and in the end at the master's own.
func (g *generation[T]) improve(ctx context.Context) error {
	if err := g.onRound(ctx, g.bound); err != nil || g.finished() {
		return err
	}
	if g.task.rounds > 0 && g.count >= g.task.rounds {
		g.stop(Unproved)
		return nil
	}
	if changed, err := g.tighten(ctx); changed || err != nil {
		return err
	}
	master := g.masterDuals()
	if err := g.age(); err != nil {
		return err
	}
	recalled := g.scanDue() && g.recall(master.duals)
	if recalled && !g.masterIsDear() {
		return nil
	}
	for misses := 0; ; misses++ {
		at, smoothed := g.separationPoint(master, misses)
		round, err := g.price(ctx, at, master.duals)
		if round == nil || err != nil {
			return err
		}
		if err := g.learn(ctx, at, round); err != nil {
			return err
		}
		if misses == 0 && round.complete {
			g.smoother.adapt(g.slope(master, round))
		}
		g.offerCenter(at, round)
		if round.added == 0 && recalled {
			return nil
		}
		if round.added == 0 && !smoothed {
			return g.conclude(at, round)
		}
		if g.finished() {
			return nil
		}
		if round.added > 0 {
			if err := g.followCenter(); err != nil {
				return err
			}
			return g.raisePenalty()
		}
	}
}

// masterIsDear reports whether the master has taken so much longer than the oracles
// that it should not be solved for the pool's columns alone.
func (g *generation[T]) masterIsDear() bool {
	const ratio = 2
	return g.count > 0 && g.spent.master-g.began.master > ratio*(g.spent.pricing-g.began.pricing)
}

// learn takes the Lagrangian bound of a round, if it has one.
func (g *generation[T]) learn(ctx context.Context, at dualPoint, round *round[T]) error {
	if !round.bounded {
		return nil
	}
	bound := g.lagrangian(at.value, round.bounds, math.Inf(1))
	g.certify(at, round, bound)
	if bound <= g.bound {
		return nil
	}
	g.bound = bound
	return g.onRound(ctx, bound)
}

func (g *generation[T]) certify(at dualPoint, round *round[T], bound float64) {
	if finite(bound) && (g.certificate == nil || bound > g.certificate.bound) {
		g.certificate = &certificate{at.duals, round.bounds, bound}
	}
}

// finished stops the run if the bound makes more rounds pointless.
func (g *generation[T]) finished() bool {
	switch {
	case math.IsInf(g.bound, 1):
		g.stop(Converged)
	case g.goal.reached(g.bound):
		g.stop(Bounded)
	case !g.last.solved || g.last.artificial:
	case g.last.objective-g.bound <= 1e-9*max(1, math.Abs(g.last.objective)):
		g.stop(Converged)
	case g.goal.closeEnough(g.last.objective, g.bound), g.task.rough && g.goal.farFrom(g.last.objective, g.bound):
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
			g.certify(at, round, bound)
		}
	}
	// An oracle that proves nothing may have missed what the pool has.
	if ending != Converged && !g.task.quick && g.recall(at.duals) {
		return nil
	}
	if g.last.artificial {
		switch {
		case g.finished():
			return nil
		case g.last.boxed:
			return g.widenBox(at)
		case g.task.quick:
			g.stop(Unproved)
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
	switch {
	case g.box.width > 0:
		return g.closeBox()
	case g.elastic.count > 0 && !g.elastic.hard:
		return g.harden()
	}
	g.stop(Diverged)
	return nil
}
