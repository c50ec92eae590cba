package search

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
	"github.com/gomory/gomory/setpart/internal/sweep"
)

const (
	sweepCore = 500 // the most columns for each row that a sweep is given
	// mostOpen limits a beam's width times the columns that a state has open, and
	// so its memory. More than four workers share four times as much.
	mostOpen = 2.5e6
	// Columns are compact if they span less than this share of the rows. If they are
	// not, sweeps begin after so many passes over the matrix or so much work, and get
	// this part of their share.
	compactSpan            = 0.6
	delayPasses, mostDelay = 10_000, 3e10
	scatteredShare         = 0.05
	// nearlyThroughFavor multiplies the share while a first partition seems near.
	nearlyThroughFavor = 3
	// A sweep is a letdown if its gap exceeds the incumbent's by this factor.
	letdown = 1.15
	// energyNoise sets the sweeps apart. It is in units of energy.
	energyNoise = 0.3
)

// beamSearch is the tactic of sweeping over the rows, one block at a time. Until there
// is a solution it is blind to the costs.
type beamSearch struct {
	span    float64 // see [sweep.Order]
	blocks  []*block
	blockOf []int32 // by row
	// tilt is by side row an energy for each unit of activity. A sweep sees the side
	// rows only through that and their duals.
	tilt []float64
	// letdowns counts the latest sweeps in a better direction that came nowhere near
	// the incumbent.
	letdowns int
}

func (t *beamSearch) share(w *worker) float64 {
	portion := sweepShare / float64(1+t.letdowns/max(1, len(t.blocks)))
	if solution, _ := w.incumbent(); solution == nil {
		portion = firstSweepShare
		if slices.ContainsFunc(t.blocks, (*block).nearlyThrough) {
			portion *= nearlyThroughFavor
		}
	}
	switch {
	case w.spent < w.settled || w.settled == 0:
		return 0
	case t.blocks == nil || t.span < compactSpan*float64(w.a.Rows()):
		return portion
	case w.spent < min(mostDelay, delayPasses*int64(w.a.Nonzeros())):
		return 0 // in no order are the columns compact, so a sweep is dear and a long shot
	}
	return portion * scatteredShare
}

func (t *beamSearch) try(ctx context.Context, w *worker) error {
	if t.blocks == nil {
		t.begin(ctx, w)
		return nil
	}
	known, toBeat := w.incumbent()
	b := t.turn(w, known, toBeat)
	d, favored := b.turn()
	before := w.spent
	if d.layout == nil || d.blind && known != nil {
		d.layout = nil // so that the two need not be in memory together
		if t.layOut(ctx, w, b, d, known == nil); d.layout == nil {
			return nil
		}
	}
	result := d.layout.Sweep(ctx, d.widths, w.random, w.spend)
	d.spent, d.reached = d.spent+w.spent-before, max(d.reached, result.Reached)

	cost := math.Inf(1)
	if result.Reached == len(d.rows) {
		cost, b.columns = w.a.Sum(result.Columns), result.Columns
		d.succeed(cost, t.widest(w))
		t.offer(w, b)
	} else {
		attempt := slices.Concat(t.outside(w.a, b, nil), result.Columns)
		w.approach(len(w.a.Violated(attempt)), func() []int32 { return attempt })
		d.fail(result.Reached, int(t.span), t.widest(w))
	}
	if known == nil || cost-b.cost < (letdown-1)*b.gap {
		t.letdowns = 0
	} else if favored {
		t.letdowns++
	}
	return nil
}

func (t *beamSearch) begin(ctx context.Context, w *worker) {
	order := sweep.FindOrder(ctx, w.a)
	w.spend(order.Work)
	t.span, t.blockOf, t.tilt = order.Span, make([]int32, w.a.Rows()), make([]float64, len(w.a.Sides))
	for k, rows := range order.Blocks {
		t.blocks = append(t.blocks, newBlock(rows))
		for _, i := range rows {
			t.blockOf[i] = int32(k)
		}
	}
}

func (t *beamSearch) blockWith(a *sparse.Matrix, j int32) *block {
	return t.blocks[t.blockOf[a.Column(j)[0]]]
}

// turn returns the block to sweep next. Those without a partition come first, and then
// each gets effort by the square of its part of the gap.
func (t *beamSearch) turn(w *worker, known []int32, cost float64) *block {
	for _, b := range t.blocks {
		b.cost, b.gap, b.count = 0, 1e-100, 0
	}
	duals, total := w.duals(), 0.0
	for _, j := range known {
		b := t.blockWith(w.a, j)
		reduced := max(0, w.a.SetReducedCost(j, duals.Rows)-w.a.SideValue(j, duals.Rows))
		b.cost, b.gap, b.count, total = b.cost+w.a.Cost[j], b.gap+reduced, b.count+1, total+reduced
	}
	best, least := t.blocks[0], math.Inf(1)
	for _, b := range t.blocks {
		if known != nil {
			b.gap = max(1e-100, (cost-duals.Bound)*b.gap/max(b.gap, total))
		}
		served := float64(1+b.directions[0].spent+b.directions[1].spent) / b.gap / b.gap
		if known == nil && b.columns == nil {
			served = -1 / served
		}
		if served < least {
			best, least = b, served
		}
	}
	return best
}

// outside returns the columns of the solution that are not in block b. Without a
// solution it returns the latest partitions of the other blocks.
func (t *beamSearch) outside(a *sparse.Matrix, b *block, solution []int32) (columns []int32) {
	if solution != nil {
		return slices.DeleteFunc(slices.Clone(solution), func(j int32) bool { return t.blockWith(a, j) == b })
	}
	for _, other := range t.blocks {
		if other != b {
			columns = append(columns, other.columns...)
		}
	}
	return columns
}

// offer completes block b's latest partition to a solution, and offers that and the
// best of its crossings with the incumbent.
func (t *beamSearch) offer(w *worker, b *block) {
	known, _ := w.incumbent()
	if known == nil && slices.ContainsFunc(t.blocks, func(b *block) bool { return b.columns == nil }) {
		return
	}
	solution := append(t.outside(w.a, b, known), b.columns...)
	if w.offer(solution, "sweep"); known != nil {
		w.nominate(solution)
		w.offer(w.a.Cross(known, solution), "sweep")
	}
	t.retilt(w.a, solution)
}

// retilt takes a Newton step for each side row that the solution breaks. The activity
// falls with the tilt at the rate of its variance, which the sum of squares stands for.
func (t *beamSearch) retilt(a *sparse.Matrix, solution []int32) {
	const varianceShare, longestStep, decay = 0.3, 1, 0.9
	squares := make([]float64, len(a.Sides))
	for _, j := range solution {
		for _, term := range a.Terms(j) {
			squares[term.Side] += term.Value * term.Value
		}
	}
	for r, activity := range a.Activities(solution) {
		_, excess := a.Sides[r].Charge(activity)
		t.tilt[r] = decay*t.tilt[r] + min(longestStep, max(-longestStep, excess/(varianceShare*(1+squares[r]))))
	}
}

// widest returns the greatest width that a beam may have.
func (t *beamSearch) widest(w *worker) int {
	const leastOpen = 25 // stands for the size of a state itself
	open := t.span * float64(w.a.Columns()) / float64(w.a.Nonzeros())
	return max(firstWidth, int(mostOpen/max(leastOpen, open)/max(1, float64(w.options.Workers)/4)))
}

// layOut gives a direction the likeliest columns of its block, unless ctx ends.
func (t *beamSearch) layOut(ctx context.Context, w *worker, b *block, d *direction, blind bool) {
	const coreRounds = 20 // of balancing, to choose a core by
	a := w.a
	// A column's energy is its reduced cost, in units of about the mean one in the
	// incumbent. A colder sweep is too greedy to come through.
	coldness := 0.0
	if d.blind = blind; !blind {
		d.tried = d.coldness * w.jitter(1.5)
		coldness = d.tried * float64(b.count) / b.gap
	}
	energy := a.ReducedCosts(nil, w.duals().Rows)
	for j := range energy {
		energy[j] = coldness*energy[j] + energyNoise*w.random.Float64()
		for _, term := range a.Terms(int32(j)) {
			energy[j] += t.tilt[term.Side] * term.Value
		}
	}
	w.spend(int64(a.Nonzeros() + 5*a.Columns()))
	columns := sparse.Range(a.Columns())
	if a.Columns()/sweepCore > a.Rows() {
		w.spend(sweep.Balance(ctx, a, energy, coreRounds) + 3*int64(a.Nonzeros()))
		columns = lagrange.Core(ctx, a, energy, sweepCore*a.Rows())
	}
	columns = slices.DeleteFunc(columns, func(j int32) bool { return t.blockWith(a, j) != b })
	if d.layout = sweep.NewLayout(ctx, a, columns, energy, d.rows); d.layout != nil {
		b.layoutWork = d.layout.Work
		w.spend(d.layout.Work)
	}
}
