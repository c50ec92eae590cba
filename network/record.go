package network

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/gomory/gomory/lp"
)

// A record holds what a solve has established, for all its workers. It ends the
// solve as soon as the bound meets the best plan or the cutoff.
type record struct {
	*problem
	options Options
	began   time.Time
	finish  context.CancelFunc
	cutoff  float64 // the caller's, or +∞
	ceiling float64 // no solution costs more

	mu    sync.Mutex
	best  *plan // nil while there is none
	bound float64
	steps int64
}

// proofGap is the relative gap that rounding errors leave in a proof.
const proofGap = 1e-9

func newRecord(p *problem, options Options, finish context.CancelFunc) *record {
	r := &record{problem: p, options: options, began: time.Now(), finish: finish, cutoff: math.Inf(1), ceiling: p.ceiling()}
	if options.Cutoff != nil {
		r.cutoff = *options.Cutoff
	}
	return r
}

// offer keeps a copy of p, which must be feasible and route every shipment, if
// it is the best so far.
func (r *record) offer(p *plan, stage string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if p.cost < r.targetLocked() {
		r.best = p.Clone()
		r.report(stage)
	}
}

// prove records that no solution costs less than bound, give or take rounding.
func (r *record) prove(bound float64, stage string) {
	if r.integral && math.Abs(bound) < 1<<52 {
		bound = max(bound, math.Ceil(bound-1e-3-proofGap*math.Abs(bound)/4))
	}
	if bound > r.ceiling*(1+1e-6)+1e-6 {
		bound = math.Inf(1)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if bound > r.bound {
		r.bound = bound
		r.report(stage)
	}
}

// count adds to the tries made, and returns their total.
func (r *record) count(steps int64) int64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.steps += steps
	return r.steps
}

// state returns the best plan, which must not be changed, and the bound.
func (r *record) state() (best *plan, bound float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.best, r.bound
}

// target returns the cost to beat.
func (r *record) target() float64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.targetLocked()
}

func (r *record) targetLocked() float64 {
	if r.best == nil {
		return r.cutoff
	}
	return r.best.cost * (1 - 1e-12)
}

func (r *record) settled() bool {
	if r.best == nil {
		return r.bound >= r.cutoff
	}
	return r.bound >= r.best.cost*(1-max(r.options.Gap, proofGap))
}

func (r *record) report(stage string) {
	if r.settled() {
		r.finish()
	}
	if r.options.Progress == nil {
		return
	}
	objective := math.Inf(1)
	if r.best != nil {
		objective = r.best.cost
	}
	r.options.Progress(lp.Progress{Elapsed: time.Since(r.began), Stage: stage,
		Objective: objective, Bound: min(r.bound, objective), Steps: r.steps})
}

// result verifies the best plan and sums up, once all workers have ended.
func (r *record) result() (Result, error) {
	result := Result{Objective: math.Inf(1), Bound: r.bound, Iterations: r.steps}
	if r.best == nil {
		if math.IsInf(r.bound, 1) {
			result.Status = lp.Infeasible
			result.Reason = "every commodity has a route, but no in-trees fit within the capacities"
		} else if r.settled() {
			result.Status = lp.Cutoff
		}
		return result, nil
	}
	solution, err := NewSolution(r.instance, r.paths(r.best.next))
	if err != nil {
		return Result{}, err
	}
	result.Status, result.Solution, result.Objective = lp.Feasible, solution, solution.Cost()
	if r.bound >= r.best.cost*(1-proofGap) {
		result.Bound = result.Objective
	}
	if r.settled() {
		result.Status = lp.Optimal
	}
	return result, nil
}
