package walk

import (
	"math"
)

// Levels are in ticks.
const (
	leastLevel = 1e-4 * ticksPerScale
	coldLevel  = 0.05 * ticksPerScale // where a walk with no solution begins
	mostLevel  = 1e4 * ticksPerScale
	// pace is the most that the level changes in a period, as a share.
	pace = 0.03
	// The level falls no further below this share of the natural one, and is capped at
	// that multiple of it.
	leastNatural, mostNatural = 0.3, 2
	// The penalised cost is sampled once in so many steps, and the losses are recomputed
	// once in so many periods.
	samplePeriod, repricePeriod = 8, 16
)

// level is the mean surcharge of a row. Picking a row raises its weight, and
// after each period all surcharges are scaled back to the level, so only their
// proportions are learnt. The level itself follows Umetani's rule, gently: it
// falls while the penalised cost is above the target and rises while below.
type level struct {
	mean                float64
	underRise, overRise int64
	period              int64 // in steps
	samples, votes      int   // votes are the samples below the target less those above
	bound               float64
}

// natural returns the level at which walks tend to settle, on instances of all
// kinds: eight times the duality gap for each row.
func (w *Walk) natural() float64 {
	return 8 * (w.target - w.level.bound) / w.tick / float64(w.a.Rows())
}

func (w *Walk) startLevel() {
	l := &w.level
	l.period = int64(max(32, w.a.Rows()/4))
	for i, dual := range w.dual {
		l.bound += float64(dual) * w.tick
		w.under[i] = dual + ticksPerScale
		if w.a.Kind[i].Exclusive() {
			w.over[i] = ticksPerScale - dual
		}
	}
	for r := range w.sides {
		l.bound += w.sides[r].least
		w.sides[r].surcharge = ticksPerScale * w.tick
	}
	for _, reduced := range w.reduced {
		l.bound += float64(min(0, reduced)) * w.tick
	}
	l.mean = coldLevel
	if !math.IsInf(w.target, 1) {
		l.mean = min(mostLevel, max(leastLevel, w.natural()))
	}
	w.rescale()
	w.reprice()
}

// steer runs after every step.
func (w *Walk) steer() {
	l := &w.level
	if w.step%samplePeriod == 0 {
		l.samples++
		if l.votes++; w.penalized() >= w.target {
			l.votes -= 2
		}
	}
	if w.step%l.period != 0 {
		return
	}
	// A few heavy weights can keep the penalised cost high however low the level.
	if l.votes > 0 || l.mean > leastNatural*w.natural() {
		l.mean *= 1 + pace*float64(l.votes)/float64(l.samples)
	}
	if math.IsInf(w.target, 1) {
		l.mean *= 1 + pace
	}
	l.mean = max(leastLevel, min(l.mean, mostLevel, mostNatural*w.natural()))
	l.votes, l.samples = 0, 0
	factor := w.rescale()
	if w.step%(repricePeriod*l.period) == 0 || factor > 2 {
		w.reprice()
		return
	}
	for j, reduced := range w.reduced {
		w.loss[j] = reduced + int64(float64(w.loss[j]-reduced)*factor)
	}
	w.work += int64(len(w.loss))
}

// rescale brings the mean surcharges to the level, and returns the factor that
// this took for bare rows.
func (w *Walk) rescale() float64 {
	var under, over, exclusive float64
	for i, dual := range w.dual {
		under += float64(w.under[i] - dual)
		if w.a.Kind[i].Exclusive() {
			over += float64(w.over[i] + dual)
			exclusive++
		}
	}
	ticks := w.level.mean
	under = ticks * float64(len(w.dual)) / max(1, under)
	over = ticks * w.settings.Overlap * exclusive / max(1, over)
	for i, dual := range w.dual {
		w.under[i] = dual + int64(float64(w.under[i]-dual)*under)
		if w.a.Kind[i].Exclusive() {
			w.over[i] = int64(float64(w.over[i]+dual)*over) - dual
		}
		w.describe(int32(i))
	}
	w.rescaleSides(under)
	w.cost = w.a.Sum(w.chosen.Items)
	w.repair, w.stranded = 0, 0
	for _, i := range w.violated.Items {
		if len(w.cover[i]) == 0 {
			w.countBare(i, 1)
		}
	}
	for _, j := range w.chosen.Items {
		w.appraise(j)
	}
	w.level.underRise = 1 + int64(ticks*w.settings.Learning)
	w.level.overRise = 1 + int64(ticks*w.settings.Learning*w.settings.Overlap*w.settings.Crowding)
	w.work += 10 * int64(len(w.dual))
	return under
}

// reprice recomputes every loss, which rounding in steer lets drift.
func (w *Walk) reprice() {
	for j, loss := range w.price {
		for _, i := range w.a.Column(int32(j)) {
			loss -= w.under[i]
		}
		w.loss[j] = loss
	}
	w.work += int64(w.a.Nonzeros())
}
