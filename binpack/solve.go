package binpack

import (
	"context"
	"fmt"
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
	// Cutoff, if not nil, admits only packings of fewer bins. If it is proved
	// that there is none, the status is [lp.Cutoff].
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

	// Status is Optimal or Feasible, or with a Cutoff also Cutoff or Unknown.
	Status lp.Status
	// Objective is the number of bins, or +∞ without a packing.
	Objective float64
	// Bound is a whole number of bins that every packing needs.
	Bound float64
	// Packing has passed [Verify].
	Packing Packing
	// Iterations counts rounds of pricing, and Nodes those of the search trees.
	Iterations, Nodes int64
}

// Solve packs the instance's items into as few bins as possible.
//
// If ctx ends or the limit is reached, it returns the best packing and bound,
// and no error. It has a packing even if ctx has ended before the call.
func Solve(ctx context.Context, instance *Instance, options Options) (Result, error) {
	if err := instance.Validate(); err != nil {
		return Result{}, err
	}
	if err := options.validate(); err != nil {
		return Result{}, err
	}
	b := newBoard(options)
	solve := solveExactly
	if options.Method == Paper {
		solve = solveByPaper
	}
	packing, err := solve(ctx, instance, b)
	if err != nil {
		return Result{}, err
	}
	if _, err := Verify(instance, packing); err != nil {
		return Result{}, fmt.Errorf("binpack: the solver made a wrong packing: %w", err)
	}
	result := Result{
		Status: lp.Feasible, Objective: float64(packing.Len()), Bound: float64(b.lower), Packing: packing,
		Iterations: b.iterations, Nodes: b.nodes,
	}
	switch {
	case packing.Len() >= b.cutoff:
		result.Status, result.Objective, result.Packing = lp.Unknown, math.Inf(1), nil
		if b.lower >= b.cutoff {
			result.Status = lp.Cutoff
		}
	case packing.Len() == b.lower:
		result.Status = lp.Optimal
	}
	return result, nil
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
