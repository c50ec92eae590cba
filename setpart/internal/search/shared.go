package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/gomory/gomory/internal/incumbent"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// shared is what the workers have in common: the incumbent, the bound, the duals and
// the work done. Its columns and costs are those of the reduced matrix.
type shared struct {
	a       *sparse.Matrix
	options Options
	// expand and offset lead back to the caller's matrix.
	expand func([]int32) []int32
	offset float64
	// grain divides the cost of every solution, or is 0.
	grain float64
	// earning is the size of the lowest negative cost, or 0.
	earning float64
	ceiling float64 // see [lagrange.Ceiling]
	stop    context.CancelFunc
	record  *incumbent.Record[[]int32]

	mutex     sync.Mutex // guards the rest
	bestDuals lagrange.Duals
	closest   []int32 // the infeasible choice with the fewest violated rows
	broken    int     // how many those are
}

func newShared(a *sparse.Matrix, options Options, expand func([]int32) []int32, offset float64, stop context.CancelFunc) *shared {
	s := &shared{
		a: a, options: options, expand: expand, offset: offset, stop: stop, grain: grainOf(a.Cost), ceiling: lagrange.Ceiling(a),
		broken: math.MaxInt, bestDuals: lagrange.Duals{Bound: math.Inf(-1)},
	}
	for _, cost := range a.Cost {
		s.earning = max(s.earning, -cost)
	}
	if a.DearestSlack() > 0 {
		s.grain = 0
	}
	settings := incumbent.Options[[]int32]{
		Cutoff: new(options.Cutoff - offset), Margin: noise(1) / 100, Stop: stop,
		Closes: func(bound, cost float64, _ bool) bool { return !s.exact(cost) && bound >= cost-noise(cost) },
	}
	if options.Found != nil {
		settings.Found = func(columns []int32) { options.Found(expand(columns)) }
	}
	if options.Progress != nil {
		settings.Progress = func(p lp.Progress) { options.Progress(p.Stage, p.Objective+offset, p.Bound+offset, p.Steps) }
	}
	s.record = incumbent.New(settings)
	return s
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
func (s *shared) exact(cost float64) bool {
	return max(math.Abs(cost), s.earning) <= mostGrains*s.grain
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
func (s *shared) room(cutoff, bound float64) float64 {
	if s.grain > 0 {
		cutoff = s.grain * (math.Ceil(cutoff/s.grain) - 1)
	}
	return cutoff - bound + noise(cutoff) + noise(bound)
}

// incumbent returns the best solution or nil, and the cost to beat.
func (s *shared) incumbent() (columns []int32, cutoff float64) {
	state := s.record.State()
	return state.Best, state.Target
}

// gap returns the distance from the bound to the cost to beat, in units of the
// incumbent's mean column cost, or NaN without an incumbent. The size of a proof
// goes with that rather than with the gap in percent.
func (s *shared) gap() float64 {
	state, size := s.record.State(), 0.0
	for _, j := range state.Best {
		size += math.Abs(s.a.Cost[j])
	}
	return (state.Target - state.Bound) * float64(len(state.Best)) / size
}

// offer takes a copy of columns that satisfy the set rows, if they keep to the side
// rows and are the best so far. It returns by how much they are better.
func (s *shared) offer(columns []int32, stage string) (gain float64) {
	return s.record.Offer(stage, s.a.Total(columns), func() []int32 { return append([]int32{}, columns...) })
}

// prove records that no solution that beats the cutoff costs less than bound.
func (s *shared) prove(bound float64, stage string) {
	if s.grain > 0 {
		bound = s.grain * math.Ceil((bound-noise(bound))/s.grain-1e-6)
	}
	s.record.Prove(stage, bound)
}

// adopt shares duals if they are better than those known, and proves their bound.
func (s *shared) adopt(duals lagrange.Duals) {
	if duals.Bound > s.ceiling {
		s.prove(math.Inf(1), "duals")
	}
	// Large duals of both signs cancel, and leave their rounding errors behind.
	size := 0.0
	for _, dual := range duals.Rows {
		size += math.Abs(dual)
	}
	s.prove(duals.Bound-noise(size)/100, "duals")
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if duals.Bound > s.bestDuals.Bound {
		s.bestDuals = duals
	}
}

// duals returns the best duals known, not to be changed.
func (s *shared) duals() lagrange.Duals {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.bestDuals
}

// approach records an infeasible choice that violates so many rows.
func (s *shared) approach(violations int, columns func() []int32) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if violations < s.broken && !s.record.State().Found {
		s.closest, s.broken = slices.Clone(columns()), violations
	}
}

// spend counts work against the limit.
func (s *shared) spend(work int64) {
	if total := s.record.Count(work); s.options.WorkLimit > 0 && total >= s.options.WorkLimit {
		s.stop()
	}
}

// result is called once the workers have ended.
func (s *shared) result(original *sparse.Matrix) Result {
	state := s.record.State()
	result := Result{Bound: state.Bound + s.offset, Closed: state.Closed, Work: s.record.Count(0)}
	if state.Closed {
		result.Bound = state.Target + s.offset
	}
	if state.Found {
		result.Columns = append([]int32{}, s.expand(state.Best)...)
	} else if !state.Closed {
		result.Violated = original.Violated(s.expand(s.closest))
	}
	if state.Closed && s.grain > 0 && s.a.Rows() > 0 && !math.IsInf(state.Target, 0) && !s.exact(state.Target) {
		// Whole costs promise a proof to the unit, and this one is coarser.
		result.Closed = false
		result.Bound -= resolution * max(math.Abs(state.Target), s.earning)
	}
	return result
}
