package colgen

import (
	"context"
	"math"
	"slices"
)

// Three techniques damp the swings of the duals. Smoothing is always on. Where
// the master is the bottleneck, a box keeps its duals near the centre, and the
// volume algorithm first finds a good centre without any master.

const (
	// longColumns is the number of rows for each column of a solution from which a
	// master is sure to be dense and degenerate.
	longColumns = 8
	// manyRows is the size below which any master converges soon enough.
	manyRows = 40
	// patience is the number of rounds after which the effort tells whether the
	// master is the bottleneck.
	patience = 30
)

// stabilize sets the centre from which a run starts.
func (g *generation[T]) stabilize(ctx context.Context) error {
	switch {
	case g.options.NoSmoothing:
		return g.closeBox()
	case g.task.first:
		if err := g.closeBox(); err != nil {
			return err
		}
		if g.problem.StartDuals != nil {
			if err := g.priceGuess(ctx, g.problem.StartDuals); err != nil || g.stopped {
				return err
			}
		}
		if g.cascade {
			return g.climb(ctx)
		}
		if g.box.wanted && g.task.heuristic && g.smoother.center.duals != nil {
			g.ascended = true
			return g.openBox()
		}
		if weight := g.totalWeight(); g.options.eager&withVolume != 0 || g.freeRows() >= max(manyRows, longColumns*weight) && len(g.columns.all) < g.size() {
			_, err := g.ascendAndBox(ctx)
			return err
		}
		if g.repeats() && g.smoother.center.duals != nil {
			return g.openBox() // the first masters' duals are so wild that pricing may not end
		}
	case g.linear != nil && g.box.wanted && !math.IsInf(g.quality, -1):
		center := make([]float64, len(g.rows))
		for i, row := range g.rows {
			center[i] = row.center
		}
		g.smoother.offer(g.evaluate(center), g.quality)
		return g.openBox()
	default:
		return g.closeBox()
	}
	return nil
}

func (d *driver[T]) freeRows() float64 { return float64(len(d.problem.Rows) - d.settled) }

// totalWeight is the most columns that a solution can have.
func (d *driver[T]) totalWeight() float64 {
	total := 0.0
	for k := range d.problem.Subproblems {
		_, upper := d.weightRange(k)
		total += upper
	}
	return total
}

// tighten turns to the volume algorithm and the box once a first run proves slow
// for the master's fault, and reports whether that has changed the master.
func (g *generation[T]) tighten(ctx context.Context) (bool, error) {
	if !g.task.first || g.ascended || g.linear == nil || g.options.NoSmoothing || g.smoother.center.duals == nil {
		return false, nil
	}
	if g.repeats() && !g.box.wanted && !g.last.artificial && g.freeRows() >= longColumns*g.last.weight {
		if g.box.wanted = true; g.box.width == 0 {
			return true, g.openBox()
		}
	}
	slow := g.count >= patience && g.freeRows() >= manyRows && g.spent.master > 2*g.spent.pricing && g.totalWeight() <= 2*float64(len(g.oracles))
	if !slow && g.options.eager&withBox == 0 {
		return false, nil
	}
	return g.ascendAndBox(ctx)
}

// repeats reports whether a large master has subproblems that give several columns
// each, up to a limit. The volume algorithm is of no use there, since it would take
// each best column as often as is allowed.
func (d *driver[T]) repeats() bool {
	limit := d.totalWeight()
	return d.linear != nil && d.freeRows() >= manyRows && limit > 2*float64(len(d.oracles)) && !math.IsInf(limit, 1)
}

// likelyWeight is the weight that subproblem k is taken to have in an optimal
// solution, for estimates: its Max may be far more than is ever used.
func (d *driver[T]) likelyWeight(k int) float64 {
	lower, upper := d.weightRange(k)
	if math.IsInf(upper, 1) || !d.last.solved || d.last.artificial {
		return upper
	}
	return min(upper, max(1, lower, d.last.weight-d.path.fixedTotal))
}

// estimate is the Lagrangian function with the likely weights, which is no bound.
func (g *generation[T]) estimate(at dualPoint, round *round[T]) float64 {
	value := g.lagrangian(at.value, round.estimates, g.last.weight)
	for k, reduced := range round.estimates {
		if _, upper := g.weightRange(k); reduced < 0 && finite(reduced) && finite(upper) {
			value -= (upper - g.likelyWeight(k)) * reduced
		}
	}
	return value
}

func (g *generation[T]) ascendAndBox(ctx context.Context) (bool, error) {
	g.ascended = true
	if g.linear == nil {
		return false, nil
	}
	if err := g.climb(ctx); err != nil || g.stopped || g.smoother.center.duals == nil {
		return true, err
	}
	g.box.wanted = true
	return true, g.openBox()
}

// priceGuess prices at the caller's duals, for a first bound and centre.
func (g *generation[T]) priceGuess(ctx context.Context, guess []float64) error {
	duals := make([]float64, len(g.rows))
	copy(duals, guess)
	at := g.evaluate(duals)
	round, err := g.price(ctx, at, nil)
	if round == nil || err != nil {
		return err
	}
	if err := g.learn(ctx, at, round); err != nil {
		return err
	}
	g.smoother.offer(at, g.lagrangian(at.value, round.estimates, 1))
	return g.flush()
}

// offerCenter moves the centre to the duals of a round, if they are better.
func (g *generation[T]) offerCenter(at dualPoint, round *round[T]) {
	if !g.smoother.offer(at, g.estimate(at, round)) {
		return
	}
	g.smoother.gradient = nil
	if g.linear != nil && round.complete && !math.IsInf(g.totalWeight(), 1) {
		g.smoother.gradient = make([]float64, len(at.duals))
		g.subgradient(at.duals, round, g.smoother.gradient)
	}
}

// separationPoint returns the duals to price after so many mispricings, and
// whether they differ from the master's.
func (g *generation[T]) separationPoint(master dualPoint, misses int) (dualPoint, bool) {
	if g.options.NoSmoothing {
		return master, false
	}
	at, smoothed := g.smoother.between(master, misses)
	if smoothed && misses == 0 && g.smoother.gradient != nil {
		if twisted := g.smoother.twist(at.duals, len(g.problem.Rows), g.permanent, g.sign); twisted != nil {
			if point := g.evaluate(twisted); !math.IsInf(point.value, -1) {
				return point, true
			}
		}
	}
	return at, smoothed
}

// keepCenter leaves the centre with the rows, for the next node.
func (g *generation[T]) keepCenter() {
	if g.quality = math.Inf(-1); g.linear == nil {
		return
	}
	center, quality := g.smoother.center.duals, g.smoother.quality
	if len(center) != len(g.rows) && g.last.solved {
		center, quality = slices.Clone(g.last.duals), g.bound
	}
	if len(center) == len(g.rows) {
		g.quality = quality
		g.learnWidth(center)
		for i, row := range g.rows {
			row.center = center[i]
		}
	}
}
