package network

import (
	"fmt"
	"math"

	"github.com/gomory/gomory/lp"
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

	problem *problem
	// links says which columns put which arc in which tree.
	links []link
	// flows[k] lists shipment k's columns.
	flows [][]link
}

type link struct{ column, tree, arc int32 }

// NewArcFlow builds AF. It has a column per arc and commodity, so it suits
// small instances, and export with package mps.
func NewArcFlow(in *Instance) (*ArcFlow, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	p := newProblem(in)
	return p.arcFlow(p.everyChoice(), true), nil
}

// Solution turns a solver's values, one per column of Model, into a solution
// that has passed [Verify].
func (f *ArcFlow) Solution(values []float64) (*Solution, error) {
	if len(values) != len(f.Model.Columns) {
		return nil, invalid("%d values for %d columns", len(values), len(f.Model.Columns))
	}
	return NewSolution(f.problem.instance, f.problem.paths(f.plan(values).next))
}

// plan returns the trees that values choose. Its totals are not set.
func (f *ArcFlow) plan(values []float64) *plan {
	p := f.problem.emptyPlan()
	for _, l := range f.links {
		if values[l.column] > 0.5 {
			p.next[f.problem.cell(l.tree, f.problem.tail[l.arc])] = l.arc
		}
	}
	return p
}

// values is the inverse of plan, for a plan whose paths the model has.
func (f *ArcFlow) values(p *plan) []float64 {
	values := make([]float64, len(f.Model.Columns))
	for _, l := range f.links {
		if p.next[f.problem.cell(l.tree, f.problem.tail[l.arc])] == l.arc {
			values[l.column], values[l.arc] = 1, 1
		}
	}
	on := filled(f.problem.arcs(), none)
	for k, flows := range f.flows {
		for a := range f.problem.route(p.next, int32(k)) {
			on[a] = k
		}
		for _, l := range flows {
			if values[l.column] = 0; on[l.arc] == k {
				values[l.column] = 1
			}
		}
	}
	return values
}

// priorities has a solver branch on the design first and the trees next.
func (f *ArcFlow) priorities() []int {
	priorities := make([]int, len(f.Model.Columns))
	for _, l := range f.links {
		priorities[l.column] = 1
	}
	for a := range f.problem.arcs() {
		priorities[a] = 2
	}
	return priorities
}

// everyChoice lists for each shipment the arcs that a simple path could take.
func (p *problem) everyChoice() [][]int32 {
	choices := make([][]int32, len(p.shipments))
	for k, s := range p.shipments {
		for a, tail := range p.tail {
			if head := p.head[a]; head != s.origin && tail != p.roots[s.tree] && tail != head {
				choices[k] = append(choices[k], int32(a))
			}
		}
	}
	return choices
}

// arcFlow builds AF with each shipment confined to its choices. Unless it is to
// be as published, it has no names, x is binary so that capacity rows are
// knapsacks, and x stands in for t where a tree has one shipment on an arc.
func (p *problem) arcFlow(choices [][]int32, published bool) *ArcFlow {
	b := p.newArcFlowBuilder(published)
	sharers, member := make([]int, p.arcs()), make([]int, p.arcs())
	for t := range p.roots {
		shipments := choices[p.first[t]:p.first[t+1]]
		clear(sharers)
		for _, arcs := range shipments {
			for _, a := range arcs {
				sharers[a]++
			}
		}
		for a, count := range sharers {
			if member[a] = none; count > 1 || count == 1 && published {
				member[a] = b.column(lp.Binary(0), "t", p.roots[t], int32(a))
			}
		}
		for i, arcs := range shipments {
			b.addShipment(&p.shipments[int(p.first[t])+i], arcs, member)
		}
		b.addTree(int32(t), member)
	}
	return b.ArcFlow
}

type arcFlowBuilder struct {
	*ArcFlow
	published bool
	loadScale float64 // the factor on the capacity rows
}

// newArcFlowBuilder starts a model in which row a is arc a's capacity, and
// column a its y.
func (p *problem) newArcFlowBuilder(published bool) *arcFlowBuilder {
	b := &arcFlowBuilder{ArcFlow: &ArcFlow{Model: &lp.Model{Name: p.instance.Name}, problem: p}, published: published, loadScale: 1}
	if !published {
		b.loadScale = rescaling(p.meanDemand, 1, 1e5)
	}
	for a, f := range p.fixed {
		row := b.row(lp.AtMost(0), "cap", int32(a))
		b.set(row, b.column(lp.Binary(f), "y", int32(a)), -b.loadScale*p.capacity(a))
	}
	return b
}

func (b *arcFlowBuilder) name(prefix string, indices []int32) string {
	if !b.published {
		return ""
	}
	for _, i := range indices {
		prefix += fmt.Sprint("_", i)
	}
	return prefix
}

func (b *arcFlowBuilder) row(row lp.Row, prefix string, indices ...int32) int {
	row.Name = b.name(prefix, indices)
	return b.Model.AddRow(row)
}

func (b *arcFlowBuilder) column(column lp.Column, prefix string, indices ...int32) int {
	column.Name = b.name(prefix, indices)
	return b.Model.AddColumn(column)
}

func (b *arcFlowBuilder) set(row, column int, value float64) {
	if entries := &b.Model.Columns[column].Entries; value != 0 {
		*entries = append(*entries, lp.Entry{Index: row, Value: value})
	}
}

// atMost adds the row "column ≤ other".
func (b *arcFlowBuilder) atMost(column, other int, prefix string, indices ...int32) {
	row := b.row(lp.AtMost(0), prefix, indices...)
	b.set(row, column, 1)
	b.set(row, other, -1)
}

// addShipment adds x with its rows. member[a] is the column t, or none where x
// is to stand in for it.
func (b *arcFlowBuilder) addShipment(s *shipment, arcs []int32, member []int) {
	p := b.problem
	root := p.roots[s.tree]
	balance := map[int32]int{
		s.origin: b.row(lp.Exactly(1), "flow", s.origin, root, s.origin),
		root:     b.row(lp.Exactly(-1), "flow", s.origin, root, root),
	}
	at := func(v int32) int {
		if _, ok := balance[v]; !ok {
			balance[v] = b.row(lp.Exactly(0), "flow", s.origin, root, v)
		}
		return balance[v]
	}
	flows := make([]link, len(arcs))
	for i, a := range arcs {
		x := b.column(lp.Column{Cost: s.demand * p.unit[s.tree][a], Upper: 1, Integer: !b.published}, "x", s.origin, root, a)
		b.set(int(a), x, b.loadScale*s.demand)
		b.set(at(p.tail[a]), x, 1)
		b.set(at(p.head[a]), x, -1)
		if member[a] == none {
			member[a] = x
		} else {
			b.atMost(x, member[a], "use", s.origin, root, a)
		}
		flows[i] = link{int32(x), s.tree, a}
	}
	b.flows = append(b.flows, flows)
}

func (b *arcFlowBuilder) addTree(tree int32, member []int) {
	root := b.problem.roots[tree]
	for v, arcs := range b.problem.out {
		row := none
		for _, a := range arcs {
			if member[a] == none {
				continue
			}
			if row == none {
				row = b.row(lp.AtMost(1), "tree", root, int32(v))
			}
			b.set(row, member[a], 1)
			b.atMost(member[a], int(a), "open", root, a)
			b.links = append(b.links, link{int32(member[a]), tree, a})
		}
	}
}

// capacity returns arc a's capacity as a model's coefficient: finite, and
// without the room for rounding.
func (p *problem) capacity(a int) float64 {
	return math.Min(p.instance.Arcs[a].Capacity, p.totalDemand)
}
