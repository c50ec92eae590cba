package binpack

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/enum"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// Method is a way to solve an instance.
type Method int

// The methods.
const (
	// Default is branch, cut and price, which ends with a proof.
	Default Method = iota
	// Paper is Miyamoto's: one row for each copy of an item, one pattern a round,
	// and then the integer program over the patterns generated. It proves a
	// packing optimal only if that meets the rounded bound of the LP.
	Paper
)

// String returns the constant's name in lower case.
func (m Method) String() string {
	return enum.Name(m, "default", "paper")
}

// Options steer [Solve]. The zero value is the best default.
type Options struct {
	_ compat.Growable

	Method Method
	// Workers is the most goroutines that search at once; 0 means GOMAXPROCS.
	// With one worker and no deadline, a run repeats exactly.
	Workers int
	// Seed drives all random choices.
	Seed uint64
	// Progress, if not nil, is told of each better packing and bound.
	Progress func(lp.Progress)
	// Cutoff, if not nil, admits only packings of a lower objective. If it is
	// proved that there is none, the status is [lp.Cutoff].
	Cutoff *float64
	// NodeLimit ends each worker's tree search after this many nodes; 0 means no
	// limit.
	NodeLimit int64
	// Solver solves the integer program of the method Paper; nil means [mip.Solve].
	Solver mip.Solver
}

// Result is what [Solve] has established.
type Result struct {
	_ compat.Growable

	// Status is Optimal or Feasible. With a Cutoff it may also be Cutoff or
	// Unknown, and with Stock of limited quantity Infeasible or Unknown.
	Status lp.Status
	// Objective is the number of bins or, with Stock, their cost. It is +∞
	// without a packing.
	Objective float64
	// Bound is an objective that no packing beats.
	Bound float64
	// Packing has passed [Verify] or [VerifyStock].
	Packing Packing
	// Stock has, for each batch of Packing, its index in Instance.Stock, if that
	// is not empty. [Result.Bars] goes bar by bar.
	Stock []int
	// Reason says, for people, why the status is Infeasible.
	Reason string
	// Iterations counts rounds of pricing, and Nodes those of the search trees.
	Iterations, Nodes int64
}

// Bars is [Packing.Bins] with each bin's index in Instance.Stock, or 0 without Stock.
func (r *Result) Bars() iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		for b := range r.Packing {
			stock := 0
			if b < len(r.Stock) {
				stock = r.Stock[b]
			}
			for bin := range r.Packing[b : b+1].Bins() {
				if !yield(stock, bin) {
					return
				}
			}
		}
	}
}

// Solve packs the instance's items into as few bins as possible, or cuts them from
// its Stock at the least cost.
//
// If ctx ends or the limit is reached, it returns the best packing and bound,
// and no error. It has a packing even if ctx has ended before the call, unless the
// stock is so tight that best fit runs out of it.
func Solve(ctx context.Context, instance *Instance, options Options) (Result, error) {
	if err := instance.Validate(); err != nil {
		return Result{}, err
	}
	if err := options.validate(); err != nil {
		return Result{}, err
	}
	if len(instance.Stock) > 0 {
		return solveStock(ctx, instance, newCostRecord(options))
	}
	return solveBins(ctx, instance, newRecord(options))
}

func solveBins(ctx context.Context, instance *Instance, r *record) (Result, error) {
	solve := solveExactly
	if r.options.Method == Paper {
		solve = solveByPaper
	}
	packing, err := solve(ctx, instance.withoutKerf(), r)
	result := r.result()
	if err != nil || !result.Status.HasSolution() {
		return result, err
	}
	result.Packing = packing
	objective, err := Verify(instance, packing)
	return result.verified(objective, err)
}

func solveStock(ctx context.Context, instance *Instance, r *record) (Result, error) {
	if r.options.Method == Paper {
		return Result{}, invalid("the method Paper is for bins of one capacity, and not for Stock")
	}
	reason, err := solveCutList(ctx, instance, r)
	result := r.result()
	if result.Reason = reason; err != nil || !result.Status.HasSolution() {
		return result, err
	}
	result.Packing, result.Stock, _ = instance.allot(r.State().Best)
	objective, err := VerifyStock(instance, result.Packing, result.Stock)
	return result.verified(objective, err)
}

// result returns what is known without the packing.
func (r *record) result() Result {
	state := r.State()
	result := Result{Objective: state.Cost, Bound: state.Bound, Iterations: r.iterations.Load(), Nodes: r.nodes.Load()}
	switch {
	case state.Found:
		result.Status = lp.Feasible
	case math.IsInf(state.Bound, 1):
		result.Status = lp.Infeasible
	case state.Closed:
		result.Status = lp.Cutoff
	default:
		result.Status = lp.Unknown
	}
	return result
}

// verified completes a result with what the check of its packing gave. That may
// be better than the record's, which counts bins of surplus copies too.
func (r Result) verified(objective float64, fault error) (Result, error) {
	if fault != nil {
		return Result{}, fmt.Errorf("binpack: the solver made a wrong packing: %w", fault)
	}
	if r.Bound > objective*(1+1e-9) {
		return Result{}, fmt.Errorf("binpack: the solver proved the bound %g, which its packing of %g beats", r.Bound, objective)
	}
	if r.Objective = objective; r.Bound >= objective {
		r.Status, r.Bound = lp.Optimal, objective
	}
	return r, nil
}

func (o *Options) validate() error {
	switch {
	case o.Method != Default && o.Method != Paper:
		return invalid("the method %d is neither Default nor Paper", o.Method)
	case o.Workers < 0 || o.NodeLimit < 0:
		return invalid("Workers and NodeLimit cannot be negative")
	case o.Cutoff != nil && math.IsNaN(*o.Cutoff):
		return invalid("Cutoff is NaN")
	}
	return nil
}
