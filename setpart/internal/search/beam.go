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
	sweepCore  = 500 // the most columns for each row that a sweep is given
	firstWidth = 100
	// mostOpen limits a beam's width times the columns that a state has open, and
	// so its memory. More than four workers share four times as much.
	mostOpen = 6e6
)

// beamSearch is the tactic of sweeping over all rows. Until there is a solution it
// is blind to the costs.
type beamSearch struct {
	order *sweep.Order
	// One direction is often far better than the other, and only trying tells which.
	lanes [2]lane
	// letdowns counts the latest sweeps in the better direction that came nowhere
	// near the incumbent.
	letdowns int
}

// A lane is the sweeps in one direction. Each is wider than the last: everywhere
// if that came through, and otherwise where it failed.
type lane struct {
	place  []int32       // of each row
	course *sweep.Course // kept until a sweep comes through
	blind  bool          // whether the course ignores the costs
	width  int           // of a new course
	widths []int
	spent  int64
	// The lane's record is its cheapest partition, or else the most rows reached.
	cost    float64
	reached int
}

func (t *beamSearch) share(w *worker) float64 {
	portion := sweepShare / float64(1+t.letdowns)
	if solution, _ := w.incumbent(); solution == nil {
		portion = firstSweepShare
	}
	switch {
	case w.spent < w.settled || w.settled == 0:
		return 0
	case t.order == nil || t.order.Span < 0.6*float64(w.a.Rows()):
		return portion
	case w.spent < min(3e10, 10_000*int64(w.a.Nonzeros())):
		return 0 // in no order are the columns compact, so a sweep is dear and a long shot
	}
	return portion / 20
}

func (t *beamSearch) try(ctx context.Context, w *worker) error {
	if t.order == nil {
		t.begin(ctx, w)
		return nil
	}
	l, favored := t.turn()
	before := w.spent
	known, toBeat := w.incumbent()
	if l.course == nil || l.blind && known != nil {
		l.course = nil // so that the two need not be in memory together
		if l.course = w.newCourse(ctx, l.place); l.course == nil {
			return nil
		}
		l.blind, l.widths = known == nil, slices.Repeat([]int{l.width}, w.a.Rows())
	}
	result := l.course.Sweep(ctx, l.widths, w.random, w.spend)
	l.spent, l.reached = l.spent+w.spent-before, max(l.reached, result.Reached)

	cost := math.Inf(1)
	if result.Reached == w.a.Rows() {
		cost = w.a.Total(result.Columns)
		w.offer(result.Columns, "sweep")
		if l.course = nil; !l.blind {
			l.cost, l.width = min(l.cost, cost), min(t.widest(w), 8*l.width/5)
		}
	} else {
		w.approach(len(w.a.Violated(result.Columns)), func() []int32 { return result.Columns })
		l.widen(result.Reached, int(t.order.Span), t.widest(w))
	}
	if bound := w.duals().Bound; known == nil || cost-bound < 1.15*(toBeat-bound) {
		t.letdowns = 0
	} else if favored {
		t.letdowns++
	}
	return nil
}

func (t *beamSearch) begin(ctx context.Context, w *worker) {
	t.order = new(sweep.FindOrder(ctx, w.a))
	w.spend(t.order.Work)
	backward := make([]int32, w.a.Rows())
	for i, place := range t.order.Place {
		backward[i] = int32(w.a.Rows()) - 1 - place
	}
	for k, place := range [...][]int32{t.order.Place, backward} {
		t.lanes[k] = lane{place: place, width: firstWidth, cost: math.Inf(1)}
	}
}

// turn returns the lane to sweep next, and whether it is the one with the better
// record, which gets most of the effort.
func (t *beamSearch) turn() (l *lane, favored bool) {
	better, other := &t.lanes[0], &t.lanes[1]
	if other.cost < better.cost || other.cost == better.cost && other.reached > better.reached {
		better, other = other, better
	}
	if better.spent > 8*other.spent {
		return other, false
	}
	return better, true
}

// widest returns the greatest width that a beam may have.
func (t *beamSearch) widest(w *worker) int {
	open := t.order.Span * float64(w.a.Columns()) / float64(w.a.Nonzeros())
	return max(firstWidth, int(mostOpen/max(25, open)/max(1, float64(w.options.Workers)/4)))
}

// widen prepares for another sweep after one that failed at the given position.
// The choices that doomed it were made up to a column's span before.
func (l *lane) widen(failure, span, widest int) {
	for k := max(0, failure-span); k < min(len(l.widths), failure+span/2+1); k++ {
		if k < failure-5*span/9 {
			l.widths[k] = min(widest, 3*l.widths[k]/2)
		} else {
			l.widths[k] = min(widest, 4*l.widths[k])
		}
	}
}

// newCourse lays out the likeliest columns for a sweep. If ctx ends it returns nil.
func (w *worker) newCourse(ctx context.Context, place []int32) *sweep.Course {
	a, duals := w.a, w.duals()
	// A column's energy is its reduced cost, in units of about the mean one in the
	// incumbent. A colder sweep is too greedy to come through.
	coldness := 0.0
	if known, cost := w.incumbent(); known != nil {
		coldness = 1.1 * w.jitter(1.5) * float64(len(known)) / max(cost-duals.Bound, 1e-100)
	}
	energy := a.ReducedCosts(nil, duals.Rows)
	for j := range energy {
		energy[j] = coldness*energy[j] + 0.1*w.random.Float64()
	}
	w.spend(int64(a.Nonzeros() + 5*a.Columns()))
	columns := sparse.Range(a.Columns())
	if a.Columns()/sweepCore > a.Rows() {
		w.spend(sweep.Balance(ctx, a, energy, 20) + 3*int64(a.Nonzeros()))
		columns = lagrange.Core(ctx, a, energy, sweepCore*a.Rows())
	}
	course := sweep.NewCourse(ctx, a, columns, energy, place)
	if course != nil {
		w.spend(course.Work)
	}
	return course
}
