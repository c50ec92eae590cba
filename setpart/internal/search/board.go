package search

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// A board is what the workers share: the incumbent, the bound and the work done.
// Its columns and costs are those of the reduced matrix.
type board struct {
	a       *sparse.Matrix
	options Options
	// expand and offset lead back to the caller's matrix.
	expand func([]int32) []int32
	offset float64
	// grain divides every cost, or is 0.
	grain float64
	// earning is the size of the lowest negative cost, or 0.
	earning float64
	stop    context.CancelFunc
	work    atomic.Int64

	mutex     sync.Mutex // guards the rest, and keeps callbacks apart
	best      []int32    // never changed, only replaced
	cost      float64    // of best; +∞ without one
	cutoff    float64    // the lesser of cost and the caller's cutoff
	bound     float64
	bestDuals lagrange.Duals
	closest   []int32 // the infeasible choice with the fewest violated rows
	broken    int     // how many those are
}

// grainOf returns the greatest common divisor of the costs if all are whole.
func grainOf(costs []float64) float64 {
	divisor := 0.0
	for _, cost := range costs {
		if cost != math.Trunc(cost) {
			return 0
		}
		for rest := math.Abs(cost); rest != 0 && divisor != 1; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	return max(1, divisor)
}

// mostGrains is the largest sum, in grains, in which the rounding errors of an LP
// stay far below one grain.
const mostGrains = 1e12

// exact reports whether solutions of about this cost are told apart to the grain.
func (b *board) exact(cost float64) bool {
	return max(math.Abs(cost), b.earning) <= mostGrains*b.grain
}

// noise returns a margin for the rounding errors in a sum of about this size.
func noise(value float64) float64 {
	if math.IsInf(value, 0) {
		return 0
	}
	return 1e-11 * math.Abs(value)
}

// room returns the greatest reduced cost that a column can have in a solution
// cheaper than cutoff, given the bound of the same duals.
func (b *board) room(cutoff, bound float64) float64 {
	if b.grain > 0 {
		cutoff = b.grain * (math.Ceil(cutoff/b.grain) - 1)
	}
	return cutoff - bound + noise(cutoff) + noise(bound)
}

// incumbent returns the best solution or nil, and the cost to beat.
func (b *board) incumbent() (columns []int32, cutoff float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.best, b.cutoff
}

// gap returns the distance from the bound to the cost to beat, in units of the
// incumbent's mean column cost, or NaN without an incumbent. The size of a proof
// goes with that rather than with the gap in percent.
func (b *board) gap() float64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	size := 0.0
	for _, j := range b.best {
		size += math.Abs(b.a.Cost[j])
	}
	return (b.cutoff - b.bound) * float64(len(b.best)) / size
}

// offer takes a copy of a feasible solution if it is the best so far, and
// returns by how much it is better.
func (b *board) offer(columns []int32, stage string) (gain float64) {
	cost := b.a.Total(columns)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if cost >= b.cutoff || cost >= b.cost-noise(b.cost)/100 {
		return 0
	}
	gain = b.cost - cost
	b.best, b.cost, b.cutoff = append([]int32{}, columns...), cost, cost
	if b.options.Found != nil {
		b.options.Found(b.expand(columns))
	}
	b.changed(stage)
	return gain
}

// prove records that no solution that beats the cutoff costs less than bound.
func (b *board) prove(bound float64, stage string) {
	if b.grain > 0 {
		bound = b.grain * math.Ceil((bound-noise(bound))/b.grain-1e-6)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if bound > b.bound {
		b.bound = bound
		b.changed(stage)
	}
}

func (b *board) changed(stage string) {
	if b.closed() {
		b.bound = b.cutoff
		b.stop()
	}
	if b.options.Progress != nil {
		b.options.Progress(stage, b.cost+b.offset, b.bound+b.offset, b.work.Load())
	}
}

// closed reports whether the bound has met the cutoff.
func (b *board) closed() bool {
	if b.exact(b.cutoff) {
		return b.bound >= b.cutoff
	}
	return b.bound >= b.cutoff-noise(b.cutoff)
}

// adopt shares duals if they are better than those known, and proves their bound.
func (b *board) adopt(duals lagrange.Duals) {
	if duals.Bound > lagrange.Ceiling(b.a) {
		b.prove(math.Inf(1), "duals")
	}
	// Large duals of both signs cancel, and leave their rounding errors behind.
	size := 0.0
	for _, dual := range duals.Rows {
		size += math.Abs(dual)
	}
	b.prove(duals.Bound-1e-13*size, "duals")
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if duals.Bound > b.bestDuals.Bound {
		b.bestDuals = duals
	}
}

// duals returns the best duals known, not to be changed.
func (b *board) duals() lagrange.Duals {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.bestDuals
}

// approach records an infeasible choice that violates so many rows.
func (b *board) approach(violations int, columns func() []int32) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.best == nil && violations < b.broken {
		b.closest, b.broken = slices.Clone(columns()), violations
	}
}

// spend counts work against the limit.
func (b *board) spend(work int64) {
	if total := b.work.Add(work); b.options.WorkLimit > 0 && total >= b.options.WorkLimit {
		b.stop()
	}
}
