package domain

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// largestBound is the magnitude beyond which a derived bound is not kept.
	largestBound = 1e9
	// minShrink is the share of its range that a continuous column must lose
	// for a new bound to be kept, which stops endless sequences of tiny steps.
	minShrink = 0.2
)

// A failure is the side or nogood that the bounds contradict, if one is known.
type failure struct {
	side   int32
	nogood *nogood
}

func (d *Domain) fail(f failure) { d.failed, d.failure = true, f }

// Propagate draws the consequences of all changes so far. It returns false if
// the domain holds no solution.
func (d *Domain) Propagate() bool {
	// Two rows can push the bounds of general integers up one by one for ever.
	budget := 10*len(d.sides) + 1000
	d.checkFresh()
	next := 0
	for !d.failed && next < budget {
		if last := len(d.woken) - 1; last >= 0 {
			slot := d.woken[last]
			d.woken = d.woken[:last]
			d.wake(slot)
			continue
		}
		if next == len(d.queue) {
			break
		}
		s := d.queue[next]
		next++
		d.propagateSide(s)
		d.sides[s].queued = false
	}
	d.clearQueue(next)
	return !d.failed
}

func (d *Domain) clearQueue(from int) {
	for _, s := range d.queue[from:] {
		d.sides[s].queued = false
	}
	d.queue, d.woken = d.queue[:0], d.woken[:0]
}

func (d *Domain) enqueue(s int32) {
	if t := &d.sides[s]; !t.queued && t.least > t.trigger {
		t.queued = true
		d.queue = append(d.queue, s)
	}
}

// inequality returns side s as sign·row ≤ limit.
func (d *Domain) inequality(s int32) (sign, limit float64) {
	if s&1 == 0 {
		return 1, d.rows[s>>1].Upper
	}
	return -1, -d.rows[s>>1].Lower
}

// setTrigger notes the activity up to which the slack of side s exceeds the
// widest range of any of its terms.
func (d *Domain) setTrigger(s int32) {
	row := &d.rows[s>>1]
	widest := 0.0
	for k, j := range row.Index {
		width := d.GlobalUpper[j] - d.GlobalLower[j]
		if d.kind[j] == problem.Continuous {
			width *= 1 - minShrink
		}
		if w := math.Abs(row.Value[k]) * width; w > widest {
			widest = w
		}
	}
	_, limit := d.inequality(s)
	d.sides[s].trigger = limit - widest + problem.Epsilon
}

// measure computes the least activity of side s afresh. It returns the slack
// that rounding error may hide, and the widest range of a term.
func (d *Domain) measure(s int32) (noise, widest float64) {
	row := &d.rows[s>>1]
	sign, _ := d.inequality(s)
	least, size, infinite := 0.0, 0.0, int32(0)
	value, lower, upper := row.Value[:len(row.Index)], d.Lower, d.Upper
	for k, j := range row.Index {
		a := sign * value[k]
		low, high := a*lower[j], a*upper[j]
		if a < 0 {
			low, high = high, low
		}
		if high-low > widest {
			widest = high - low
		}
		if low < -math.MaxFloat64 {
			infinite++
			continue
		}
		least += low
		size += math.Abs(low)
	}
	d.Work += int64(len(value))
	d.sides[s].least, d.sides[s].infinite = least, infinite
	return 1e-13 * size, widest
}

// propagateSide bounds each term of side s by what the others leave to it.
func (d *Domain) propagateSide(s int32) {
	noise, widest := d.measure(s)
	sign, limit := d.inequality(s)
	slack, infinite := limit-d.sides[s].least+noise, d.sides[s].infinite
	switch {
	case infinite > 1, infinite == 0 && slack >= widest:
		return
	case infinite == 0 && slack < -problem.Feasibility:
		d.fail(failure{side: s})
		return
	case infinite == 0:
		slack = max(slack, 0)
	}
	row := &d.rows[s>>1]
	d.Work += int64(len(row.Index))
	for k, j := range row.Index {
		a := sign * row.Value[k]
		width := d.Upper[j] - d.Lower[j]
		if infinite == 0 && math.Abs(a)*width <= slack {
			continue
		}
		from := d.Lower[j]
		if a < 0 {
			from = d.Upper[j]
		}
		if infinite == 1 {
			if problem.Finite(from) {
				continue
			}
			from = 0
		}
		if d.derive(j, a, from+slack/a, s); d.failed {
			return
		}
	}
}

// derive applies the bound a·x[j] ≤ a·v that side s implies, if it is worth it.
func (d *Domain) derive(j int32, a, v float64, s int32) {
	if math.Abs(v) > largestBound {
		return
	}
	width := d.Upper[j] - d.Lower[j]
	gain := 0.5
	if d.kind[j] == problem.Continuous {
		if math.Abs(a) < 1e-6 {
			return
		}
		gain = 1e-3 * max(1, math.Abs(v))
		if problem.Finite(width) {
			gain = max(1e-3, minShrink*width)
		} else {
			gain *= 100
		}
	} else {
		tolerance := problem.Feasibility / min(1, math.Abs(a))
		if a > 0 {
			v = math.Floor(v + tolerance)
		} else {
			v = math.Ceil(v-tolerance) + 0
		}
		if width > 1000 {
			gain = 0.05 * min(width, max(10, math.Abs(v)))
		}
	}
	if a > 0 && d.Upper[j]-v > gain || a < 0 && v-d.Lower[j] > gain {
		d.apply(Change{Value: v, Col: j, Upper: a > 0}, s, nil)
	}
}
