package colgen

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/internal/volume"
	"github.com/gomory/gomory/lp"
)

const (
	// The volume algorithm ends when the mean value of a window of steps has moved
	// by less than this share, or after so many steps. A master of more rows than
	// dearRows is so much dearer than a step that the share falls with them.
	ascentWindow = 20
	ascentGain   = 2e-4
	maxAscent    = 600
	dearRows     = 200
	// At roughGain its mean solution is good enough to look for a first solution near it.
	roughGain = 0.01
	// A stage of a cascade has so many steps, the first of this length relative to the duals.
	cascadeSteps, warmLength = 40, 3e-4
	// faintest is the weight, relative to a new one's, at which a column leaves the
	// mean solution.
	faintest = 0.1
)

// An ascent is a run of the volume algorithm on the oracles alone.
type ascent[T any] struct {
	*generation[T]
	latest *round[T]
	at     dualPoint
	mean   []term[T] // the running mean of the oracles' best columns
	err    error
}

// climb moves the centre by the volume algorithm, and starts the master with the
// columns of its last steps. It does nothing where the Lagrangian function is
// mostly infinite.
func (g *generation[T]) climb(ctx context.Context) error {
	options, ok := g.dualLimits()
	if !ok || math.IsInf(g.totalWeight(), 1) {
		return nil
	}
	start := make([]float64, len(g.problem.Rows))
	for i := range min(len(start), len(g.smoother.center.duals)) {
		start[i] = g.sign * g.smoother.center.duals[i]
	}
	options.Metric = make([]float64, len(start))
	if options.Steady = g.freeRows() > dearRows; g.cascade {
		options.Scale = warmLength
	}
	a, glide := ascent[T]{generation: g}, volume.NewGlide(start, options)
	mean, before := 0.0, math.Inf(-1) // of the values in this window and the last
	enough := ascentGain * min(1, dearRows/g.freeRows())
	for steps := 1; steps <= maxAscent && a.err == nil && !g.stopped; steps++ {
		g.measureRows(options.Metric)
		value, weight, ok := glide.Step(func(u, gradient []float64) float64 { return a.evaluateAt(ctx, u, gradient) })
		if !ok || g.goal.reached(g.bound) {
			break
		}
		a.blend(weight)
		g.smoother.offer(a.at, value)
		if mean += value / ascentWindow; steps%ascentWindow > 0 {
			continue
		}
		// Two windows of wild swings can have the same mean.
		moved := max(math.Abs(mean-before), (g.smoother.quality-mean)/2)
		if moved <= enough*math.Abs(mean) || g.cascade && steps >= cascadeSteps {
			break
		}
		if g.smoother.quality-mean <= roughGain*math.Abs(mean) && math.IsInf(g.goal.cutoff, 1) && g.owners == nil {
			a.err = a.publish(ctx, true)
		}
		mean, before = 0, mean
	}
	if a.err != nil || g.stopped {
		return a.err
	}
	for _, t := range a.mean[max(0, len(a.mean)-thinned*len(start)):] {
		g.admit(newRecord(t.column))
	}
	if err := g.flush(); err != nil || g.finished() {
		return err
	}
	return a.publish(ctx, false)
}

// publish shows the heuristics the centre and the mean solution.
func (a *ascent[T]) publish(ctx context.Context, rough bool) error {
	a.box.wanted = a.box.wanted || a.smoother.center.duals != nil
	a.keepCenter()
	return a.onEstimate(ctx, slices.Clone(a.mean), rough)
}

// measureRows sets the metric in which all rows have entries of about 1.
func (d *driver[T]) measureRows(metric []float64) {
	for i := range metric {
		if metric[i] = 1; d.rows[i].norm > 0 {
			metric[i] = 1 / (d.rows[i].norm * d.rows[i].norm)
		}
	}
}

// dualLimits returns the range of each row's multiplier in which the Lagrangian
// function is finite. It reports false if that is no box, because a static column
// without a bound has several entries.
func (d *driver[T]) dualLimits() (volume.Options, bool) {
	n := len(d.problem.Rows)
	options := volume.Options{Lower: slices.Repeat([]float64{math.Inf(-1)}, n), Upper: slices.Repeat([]float64{math.Inf(1)}, n)}
	for i, row := range d.problem.Rows {
		if !finite(row.Lower) {
			options.Upper[i] = 0
		}
		if !finite(row.Upper) {
			options.Lower[i] = 0
		}
	}
	for _, column := range d.static {
		if finite(column.Lower) && finite(column.Upper) {
			continue
		}
		if len(column.Entries) != 1 || column.Entries[0].Value == 0 {
			return options, false
		}
		e := column.Entries[0]
		limit := d.sign * column.Cost / e.Value
		if e.Value > 0 && !finite(column.Upper) || e.Value < 0 && !finite(column.Lower) {
			options.Upper[e.Index] = min(options.Upper[e.Index], limit)
		}
		if e.Value < 0 && !finite(column.Upper) || e.Value > 0 && !finite(column.Lower) {
			options.Lower[e.Index] = max(options.Lower[e.Index], limit)
		}
	}
	return options, true
}

// evaluateAt is the Lagrangian function, as package volume wants it.
func (a *ascent[T]) evaluateAt(ctx context.Context, multipliers, gradient []float64) float64 {
	duals := make([]float64, len(a.rows))
	for i, u := range multipliers {
		if duals[i] = a.sign * u; math.Abs(u) > maxPenalty {
			return math.NaN()
		}
	}
	// A subproblem that must have a column is asked for one whatever it costs.
	for k, i := range a.limitRow {
		if lower, _ := a.weightRange(k); lower > 0 {
			threshold := maxPenalty
			if a.latest != nil && a.latest.best[k] != nil {
				threshold = a.reducedCost(a.latest.best[k], duals)
				threshold += 1e-3 * (math.Abs(threshold) + lp.Tolerance + a.elastic.scale)
			}
			duals[i] = a.sign * threshold
		}
	}
	at, round := a.evaluate(duals), a.newRound(ctx)
	if round == nil {
		return math.NaN()
	}
	var ok bool
	if ok, a.err = a.consult(ctx, a.choose(round, 0, true), duals, round); !ok {
		return math.NaN()
	}
	round.bounded = !slices.Contains(round.bounds, math.Inf(-1))
	if a.err = a.learn(ctx, at, round); a.err != nil {
		return math.NaN()
	}
	a.at, a.latest = at, round
	all := make([]float64, len(duals))
	a.subgradient(duals, round, all)
	copy(gradient, all)
	if value := a.lagrangian(at.value, round.estimates, 0); !math.IsInf(value, 1) {
		return value
	}
	return math.NaN()
}

// blend gives the latest columns their share in the mean.
func (a *ascent[T]) blend(share float64) {
	if share == 0 {
		return
	}
	for k := range a.mean {
		a.mean[k].weight *= 1 - share
	}
	a.mean = slices.DeleteFunc(a.mean, func(t term[T]) bool { return t.weight < faintest*share })
	for k, best := range a.latest.best {
		if weight := a.bestWeight(k, a.latest); best != nil && weight > 0 {
			a.observe(best.column)
			a.mean = append(a.mean, term[T]{best.column, share * weight})
		}
	}
}

// bestWeight is the weight of subproblem k's best column in the solution of the
// Lagrangian relaxation.
func (d *driver[T]) bestWeight(k int, round *round[T]) float64 {
	if round.estimates[k] < 0 {
		return d.likelyWeight(k)
	}
	lower, _ := d.weightRange(k)
	return lower
}

// subgradient sets, for each row, by how much the solution of the Lagrangian
// relaxation falls short of it. Every subproblem must have a Max.
func (d *driver[T]) subgradient(duals []float64, round *round[T], gradient []float64) {
	activity := gradient
	clear(activity)
	add := func(r *record[T], weight float64) {
		for _, e := range r.Entries {
			activity[e.Index] += weight * e.Value
		}
		for _, e := range d.cutEntries(r) {
			activity[e.row.index] += weight * e.value
		}
	}
	for k, best := range round.best {
		if best != nil {
			add(best, d.bestWeight(k, round))
		}
	}
	for _, r := range d.path.fixed {
		add(r, r.fixed)
	}
	for _, column := range d.static {
		x := column.Lower
		if d.sign*(column.Cost-dot(column.Entries, duals)) < 0 && finite(column.Upper) || !finite(x) {
			x = column.Upper
		}
		for _, e := range column.Entries {
			if finite(x) {
				activity[e.Index] += x * e.Value
			}
		}
	}
	for i, row := range d.rows {
		side := min(max(activity[i], row.Lower), row.Upper)
		switch y := d.sign * duals[i]; {
		case i >= len(d.problem.Rows) && i < d.permanent:
			side = activity[i]
		case y > 0 && finite(row.Lower):
			side = row.Lower
		case y < 0 && finite(row.Upper):
			side = row.Upper
		}
		gradient[i] = side - activity[i]
	}
}
