package binpack

import (
	"math"
	"sync"
	"time"

	"github.com/gomory/gomory/lp"
)

// A board is what the searches of one Solve have established between them.
type board struct {
	options Options
	cutoff  int64 // only fewer bins are wanted
	start   time.Time

	mutex             sync.Mutex
	best              Packing
	upper, lower      int64
	iterations, nodes int64
	shown             lp.Progress
}

func newBoard(options Options) *board {
	b := &board{options: options, cutoff: MaxDemand + 1, upper: math.MaxInt64, start: time.Now()}
	b.shown.Objective = math.Inf(1)
	if options.Cutoff != nil {
		b.cutoff = int64(max(0, min(MaxDemand+1, math.Ceil(*options.Cutoff))))
	}
	return b
}

// target returns the number of bins to beat, and whether that may be possible.
func (b *board) target() (bins int64, open bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	bins = min(b.upper, b.cutoff)
	return bins, b.lower < bins
}

// offer keeps a packing if it is the best.
func (b *board) offer(stage string, packing Packing) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if bins := packing.Len(); bins < b.upper {
		b.best, b.upper = packing, bins
		b.show(lp.Progress{Stage: stage, Objective: float64(bins)})
	}
}

// account takes a search's bound and counts.
func (b *board) account(bound, iterations, nodes int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.lower, b.iterations, b.nodes = max(b.lower, bound), b.iterations+iterations, b.nodes+nodes
	b.show(lp.Progress{Stage: b.shown.Stage, Objective: b.shown.Objective, Steps: b.shown.Steps})
}

// wholeBins rounds the bound of a search for fewer than target bins. Such a
// search says nothing about other packings. The margin is a thousand times what
// the fixed-point pricer and the driver's guarded sums can be off.
func wholeBins(bound float64, target int64) int64 {
	if bound >= float64(target) {
		return target
	}
	return int64(max(0, math.Ceil(bound*(1-1e-12)-1e-9)))
}

// relay returns the Progress callback for a search for fewer than target bins.
func (b *board) relay(target int64) func(lp.Progress) {
	if b.options.Progress == nil {
		return nil
	}
	return func(p lp.Progress) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		p.Bound = float64(wholeBins(p.Bound, target))
		b.show(p)
	}
}

// show passes on the best values known, if they are news or it is time to.
func (b *board) show(p lp.Progress) {
	if b.options.Progress == nil {
		return
	}
	if p.Objective >= float64(b.cutoff) {
		p.Objective = math.Inf(1)
	}
	p.Elapsed = time.Since(b.start)
	p.Objective, p.Bound = min(p.Objective, b.shown.Objective), max(p.Bound, b.shown.Bound, float64(b.lower))
	if p.Objective < b.shown.Objective || p.Bound > b.shown.Bound || p.Elapsed-b.shown.Elapsed > time.Second/5 {
		b.shown = p
		b.options.Progress(p)
	}
}
