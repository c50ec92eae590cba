package network

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// offerValues offers the plan in a MIP's values, and returns it if it is one.
func (r *record) offerValues(f *ArcFlow, values []float64, stage string) *plan {
	if len(values) != len(f.Model.Columns) {
		return nil
	}
	p := f.plan(values)
	if !r.appraise(p) {
		return nil
	}
	r.offer(p, stage)
	return p
}

// under returns a cutoff that admits all that is really better than cost.
func (p *problem) under(cost float64) float64 {
	if p.integral && cost == math.Trunc(cost) && cost < 1/proofGap {
		return cost - 0.5
	}
	return cost * (1 - proofGap/2)
}

// normalize scales the model's costs, if need be, so that an objective of about
// the given size dwarfs a solver's absolute tolerances. It returns the factor.
func normalize(model *lp.Model, size float64) float64 {
	factor := rescaling(size, 1e4, 1e10)
	for j := range model.Columns {
		// A cost that forbids an arc must stay one that a solver accepts.
		for factor > 1 && factor*model.Columns[j].Cost > 1e19 {
			factor /= 2
		}
	}
	for j := range model.Columns {
		model.Columns[j].Cost *= factor
	}
	return factor
}

// rescaling returns 1, or a power of two that brings x to between low and high.
func rescaling(x, low, high float64) float64 {
	if x < 1e-100 || x >= low && x <= high {
		return 1
	}
	return math.Exp2(math.Round(math.Log2(math.Sqrt(low*high) / x)))
}

// An attempt is the allowance of one try at a proof.
type attempt struct {
	workers int
	size    int     // the most flow columns
	nodes   int64   // 0 against a deadline
	share   float64 // of the time left, unless progress earns more
}

// planAttempt spends little on a proof while annealing still has much to find,
// and much once its runs keep finding the same best plan.
func (s *search) planAttempt(ctx context.Context, round int, converged bool) attempt {
	a := attempt{workers: 1, size: 8000 << min(round, 5), share: 0.05}
	if best, _ := s.state(); converged || best == nil {
		a.workers, a.size, a.share = max(len(s.movers)/2, 1), 2*a.size, 0.5
		if converged {
			a.share = 1
		}
	}
	if _, paced := s.left(ctx); !paced {
		a.nodes = 500 << min(2*round, 40)
	}
	return a
}

// settle tries to finish the solve by branch and cut on what the relaxation
// leaves of AF. The more of the gap it closes, the more time it takes.
func (s *search) settle(ctx context.Context, attempt attempt) error {
	best, bound := s.state()
	cutoff := s.cutoff
	if best != nil {
		cutoff = s.under(best.cost)
	}
	choices := s.relaxation.survivors(ctx, cutoff, attempt.size)
	if choices == nil {
		return nil
	}
	const stage = "branch and cut"
	f := s.arcFlow(choices, false)
	factor := normalize(f.Model, min(cutoff, max(bound, s.first.cost)))
	options := mip.Options{Workers: attempt.workers, Seed: s.options.Seed, NodeLimit: s.nodeLimit(attempt.nodes), Priorities: f.priorities(), Gap: -1,
		Incumbent: func(values []float64, _ float64) { s.offerValues(f, values, stage) }}
	if cutoff < math.Inf(1) {
		options.Cutoff, options.Heuristics = new(factor*cutoff), mip.Low
	}
	ctx, extend, cancel := s.earnedTime(ctx, attempt.share)
	defer cancel()
	options.Progress = func(p lp.Progress) {
		reached := min(p.Bound/factor, cutoff)
		s.prove(reached, stage)
		if closed := (reached - bound) / (s.target() - bound); closed > 0 {
			extend(closed * closed)
		}
	}
	result, err := s.options.Solver.Solve(ctx, f.Model, options)
	if err != nil {
		return fmt.Errorf("network: %w", err)
	}
	s.offerValues(f, result.Values, stage)
	if result.Status == lp.Infeasible || result.Status == lp.Cutoff {
		result.Bound = math.Inf(1)
	}
	s.prove(min(result.Bound/factor, cutoff), stage)
	return nil
}

// earnedTime returns a context that lasts a share of the time left, and a
// function that raises the share.
func (s *search) earnedTime(ctx context.Context, earned float64) (_ context.Context, extend func(share float64), cancel func()) {
	left, paced := s.left(ctx)
	ctx, stop := context.WithCancel(ctx)
	if !paced {
		return ctx, func(float64) {}, stop
	}
	if len(s.movers) == 1 {
		left /= 2 // the rest is annealing's
	}
	began := time.Now()
	timer := time.AfterFunc(time.Duration(earned*float64(left)), stop)
	extend = func(share float64) {
		if share > earned {
			earned = min(share, 1)
			timer.Reset(time.Duration(earned*float64(left)) - time.Since(began))
		}
	}
	return ctx, extend, func() { timer.Stop(); stop() }
}

// nodeLimit applies the caller's limit to one of ours; 0 is none.
func (s *search) nodeLimit(nodes int64) int64 {
	if limit := s.options.NodeLimit; nodes == 0 || limit > 0 && limit < nodes {
		return limit
	}
	return nodes
}

// survivors returns, by shipment, the arcs that it can use in a solution that
// costs less than cutoff. It returns nil if they number more than size, or if
// ctx ends.
//
// Forcing a shipment onto an arc raises that arc's part of the relaxation by at
// least what the arc lacks to open plus what the shipment loses on it. The arcs'
// parts are independent, so these rises add up along a path.
func (l *lagrangian) survivors(ctx context.Context, cutoff float64, size int) [][]int32 {
	if l == nil || !l.survey(ctx) {
		return nil
	}
	slack := cutoff - l.value + 1e-7*math.Abs(l.value)
	count := len(l.shipments)
	choices, rise := make([][]int32, count), make([]float64, l.arcs())
	forward, backward := newDijkstra(l.nodes), newDijkstra(l.nodes)
	for k := range l.shipments {
		s := &l.shipments[k]
		for a := range rise {
			if rise[a] = math.Inf(1); l.usable(s, int32(a)) {
				gain := l.center[int(l.tail[a])*count+k] - l.center[int(l.head[a])*count+k] - s.demand*l.unit[s.tree][a]
				rise[a] = max(l.excess[a], 0) + max(-gain, 0)
			}
		}
		forward.run(s.origin, l.out, l.head, rise)
		backward.run(l.roots[s.tree], l.in, l.tail, rise)
		for a := range rise {
			if least := forward.distance[l.tail[a]] + rise[a] + backward.distance[l.head[a]]; least <= slack && least < math.Inf(1) {
				choices[k] = append(choices[k], int32(a))
			}
		}
		if size -= len(choices[k]); size < 0 || ctx.Err() != nil {
			return nil
		}
	}
	return choices
}

// largestRecombination is the most flow columns that a recombination may have.
const largestRecombination = 20_000

// recombine solves AF with each shipment confined to the arcs of its paths in
// some plans, of which only the first need be feasible. It returns a better plan
// than that or nil, and whether the search was complete. Against a deadline it
// takes at most span.
func (s *search) recombine(ctx context.Context, plans []*plan, span time.Duration, seed uint64) (*plan, bool, error) {
	choices, columns := make([][]int32, len(s.shipments)), 0
	for k := range choices {
		for _, p := range plans {
			choices[k] = slices.AppendSeq(choices[k], s.route(p.next, int32(k)))
		}
		slices.Sort(choices[k])
		choices[k] = slices.Compact(choices[k])
		columns += len(choices[k])
	}
	if columns > largestRecombination {
		return nil, false, nil
	}
	f := s.arcFlow(choices, false)
	normalize(f.Model, plans[0].cost)
	nodes := int64(100)
	if _, paced := s.left(ctx); paced {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, span)
		defer cancel()
		nodes = 0
	}
	options := mip.Options{Workers: 1, Seed: seed, Gap: 1e-5, NodeLimit: s.nodeLimit(nodes),
		Priorities: f.priorities(), Cuts: mip.Low, Branching: mip.Low}
	if plans[0].Feasible() {
		options.Start = f.values(plans[0])
	}
	result, err := s.options.Solver.Solve(ctx, f.Model, options)
	if err != nil {
		return nil, false, fmt.Errorf("network: %w", err)
	}
	p := s.offerValues(f, result.Values, "recombination")
	if p != nil && plans[0].Feasible() && p.cost >= s.under(plans[0].cost) {
		p = nil
	}
	return p, result.Status == lp.Optimal || result.Status == lp.Infeasible, nil
}
