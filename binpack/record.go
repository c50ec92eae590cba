package binpack

import (
	"math"
	"sync/atomic"

	"github.com/gomory/gomory/internal/incumbent"
	"github.com/gomory/gomory/lp"
)

// A record is what the searches of one Solve have established between them.
type record struct {
	*incumbent.Record[Packing]
	options           Options
	iterations, nodes atomic.Int64
	// enough is a number of bins. Only packings of fewer are worth a tree search.
	enough int64
}

// newRecord returns the record of a search whose objective is the number of bins.
func newRecord(options Options) *record {
	cutoff := float64(MaxDemand + 1)
	if options.Cutoff != nil {
		cutoff = max(0, min(cutoff, math.Ceil(*options.Cutoff)))
	}
	options.Cutoff = &cutoff
	return newCostRecord(options)
}

func newCostRecord(options Options) *record {
	r := &record{options: options, enough: math.MaxInt64, Record: incumbent.New(incumbent.Options[Packing]{Cutoff: options.Cutoff, Progress: options.Progress})}
	r.Prove("start", 0)
	return r
}

// target returns the number of bins to beat, and whether that may be possible.
func (r *record) target() (bins int64, open bool) {
	state := r.State()
	return int64(state.Target), !state.Closed
}

// treeTarget is like target, for a tree search.
func (r *record) treeTarget() (bins int64, open bool) {
	bins, open = r.target()
	return min(bins, r.enough), open && r.lower() < r.enough
}

// lower is the number of bins that every packing needs.
func (r *record) lower() int64 { return int64(r.State().Bound) }

func (r *record) offer(stage string, packing Packing) {
	r.Offer(stage, float64(packing.Len()), func() Packing { return packing })
}

// account takes a search's counts.
func (r *record) account(iterations, nodes int64) {
	r.iterations.Add(iterations)
	r.nodes.Add(nodes)
}

// wholeBins rounds the bound of a search for fewer than target bins. Such a
// search says nothing about other packings. The margin is a thousand times what
// the fixed-point pricer and the driver's guarded sums can be off.
func wholeBins(bound float64, target int64) float64 {
	if bound >= float64(target) {
		return float64(target)
	}
	return max(0, math.Ceil(bound*(1-1e-12)-1e-9))
}

// relay returns the Progress callback for a search for fewer than target bins.
func (r *record) relay(target int64) func(lp.Progress) {
	if r.options.Progress == nil {
		return nil
	}
	return func(p lp.Progress) {
		p.Bound = wholeBins(p.Bound, target)
		r.Relay(p)
	}
}
