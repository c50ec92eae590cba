package search

import (
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sweep"
)

const (
	firstWidth                  = 100
	firstColdness, coldnessGain = 1.2, 0.3
	// A sweep that comes through is followed by one that is wider everywhere. One that
	// fails is followed by one that is wider where it was doomed, and a little before.
	successGrowth, failureGrowth, approachGrowth = 1.6, 2.5, 1.5
	// After so many failures a layout with costs is given up for a warmer one.
	mostLayoutFailures, warming = 3, 0.85
	// favor is how much more effort the direction with the better record gets. That lets
	// it keep its lead whether it is better or not, so first both get the same, until
	// each has had the work of trialLayouts.
	favor, trialLayouts = 8, 6
)

// A block is some rows that share no column with the others, and so are swept alone.
type block struct {
	// One direction is often far better than the other, and only trying tells which.
	directions [2]direction
	columns    []int32 // the latest partition, or nil
	layoutWork int64
	// The incumbent has count columns here, with this cost and this part of the gap.
	count     int
	cost, gap float64
}

// A direction is the sweeps of a block in one order of its rows.
type direction struct {
	rows   []int32
	layout *sweep.Layout // kept until a sweep comes through
	blind  bool          // whether the layout ignores the costs
	// The layouts' factors on the costs are drawn around coldness. Tried is the latest.
	coldness, tried float64
	// previous is the factor of the last layout that came through, or 0.
	previous, previousCost float64
	width                  int // the least of widths
	widths                 []int
	failures               int // of the layout
	spent                  int64
	// The direction's record is its cheapest partition, or else the most rows reached.
	cost    float64
	reached int
}

func newBlock(rows []int32) *block {
	b, backward := &block{}, slices.Clone(rows)
	slices.Reverse(backward)
	for k, order := range [...][]int32{rows, backward} {
		b.directions[k] = direction{
			rows: order, coldness: firstColdness, width: firstWidth, widths: slices.Repeat([]int{firstWidth}, len(rows)), cost: math.Inf(1),
		}
	}
	return b
}

// turn returns the direction to sweep next, and whether it is the one with the better record.
func (b *block) turn() (d *direction, favored bool) {
	better, other := &b.directions[0], &b.directions[1]
	if other.cost < better.cost || other.cost == better.cost && other.reached > better.reached {
		better, other = other, better
	}
	if better.spent > favor*other.spent || other.spent < min(better.spent, trialLayouts*b.layoutWork) {
		return other, false
	}
	return better, true
}

// nearlyThrough reports whether the block has no partition, but a sweep has decided nine
// tenths of its rows. A wider one is then likely to finish.
func (b *block) nearlyThrough() bool {
	return b.columns == nil && 10*max(b.directions[0].reached, b.directions[1].reached) >= 9*len(b.directions[0].rows)
}

// succeed prepares for another sweep after one that found a partition of the given cost.
func (d *direction) succeed(cost float64, widest int) {
	if d.layout, d.failures = nil, 0; d.blind {
		return
	}
	// The coldness moves toward whichever of the last two layouts did better. Wider
	// beams win more often, but are no likelier to be the colder.
	if d.previous > 0 {
		d.coldness *= math.Pow(d.tried/d.previous, math.Copysign(coldnessGain, d.previousCost-cost))
	}
	d.cost, d.previous, d.previousCost = min(d.cost, cost), d.tried, cost
	d.width = min(widest, int(successGrowth*float64(d.width)))
	for k, width := range d.widths {
		d.widths[k] = max(width, d.width)
	}
}

// fail prepares for another sweep after one that failed at the given position. The
// choices that doomed it were made up to a column's span before.
func (d *direction) fail(position, span, widest int) {
	for k := max(0, position-span-span/4); k < min(len(d.widths), position+span/2+1); k++ {
		growth := failureGrowth
		if k < position-span {
			growth = approachGrowth
		}
		d.widths[k] = min(widest, int(growth*float64(d.widths[k])))
	}
	if d.failures++; !d.blind && d.failures == mostLayoutFailures {
		d.layout, d.failures, d.coldness = nil, 0, warming*d.coldness
	}
}
