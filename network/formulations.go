package network

import (
	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/network/internal/exact"
	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/pathflow"
)

// An ArcFlow is the arc-flow formulation AF of an instance, as a MIP for any
// solver. With q the demand, c the unit cost, f the fixed cost and b the
// capacity, it minimises Σ q·c·x + Σ f·y subject to
//
//	flow_o_d_v:  x out of v − x into v = 1 at o, −1 at d, else 0
//	cap_a:       Σ q·x ≤ b·y
//	use_o_d_a:   x ≤ t
//	open_d_a:    t ≤ y
//	tree_d_v:    Σ t out of v ≤ 1
//
// Column y_a opens arc a, t_d_a puts it in the tree of destination d, and
// x_o_d_a is the share on it of the demand from o to d. Only y and t are
// integer. Nodes and arcs count from 0.
type ArcFlow struct {
	// Model has y_a as its column a.
	Model *lp.Model

	instance *Instance
	layout   *graph.Problem
	model    *exact.ArcFlow
}

// NewArcFlow builds AF. It has a column per arc and commodity, so it suits
// small instances, and export with package mps.
func NewArcFlow(in *Instance) (*ArcFlow, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	p := newProblem(in)
	model := exact.NewArcFlow(p, p.EveryChoice(), true)
	model.Model.Name = in.Name
	return &ArcFlow{Model: model.Model, instance: in, layout: p, model: model}, nil
}

// Solution turns a solver's values, one per column of Model, into a solution
// that has passed [Verify].
func (f *ArcFlow) Solution(values []float64) (*Solution, error) {
	if len(values) != len(f.Model.Columns) {
		return nil, invalid("%d values for %d columns", len(values), len(f.Model.Columns))
	}
	return NewSolution(f.instance, f.layout.Paths(f.model.Plan(values).Next))
}

// A Path is a column of the path formulation: a way for all the demand from
// Origin to Destination.
type Path struct {
	_ compat.Growable

	Origin, Destination int
	Arcs                []int
}

// NewPathFlow returns the path formulation PF. [colgen.Relax] solves its linear
// relaxation, whose value is that of [ArcFlow]'s, from a far smaller LP.
// [colgen.Solve] solves the design problem: it branches on the arcs and then on the
// trees, and anneals from the nodes' designs. This package's own [Solve] is much faster.
// Either result has the design y in Values. Its Columns are paths for an origin and a
// destination, which serve all commodities with those ends.
//
// The master starts with a row per origin and destination (dual λ) and a
// capacity row per arc (π). It adds a forcing row (σ) only when a solution
// breaks it. Each oracle finds a shortest path with the lengths q·c + q·π + σ.
// The master keeps its state, so call NewPathFlow anew for each Relax, Solve or
// [colgen.Driver].
func NewPathFlow(in *Instance) (colgen.Problem[Path], error) {
	if err := in.Validate(); err != nil {
		return colgen.Problem[Path]{}, err
	}
	wrap := func(origin, destination int, arcs []int) Path {
		return Path{Origin: origin, Destination: destination, Arcs: arcs}
	}
	master, err := pathflow.NewMaster(newProblem(in), wrap, func(p Path) []int { return p.Arcs })
	if err != nil {
		return colgen.Problem[Path]{}, err
	}
	return master.AsProblem(), nil
}
