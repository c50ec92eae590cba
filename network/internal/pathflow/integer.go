package pathflow

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/network/internal/anneal"
	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/record"
)

// SetBounds is that of [colgen.Bounder]: the driver branches on the design first.
func (m *Master[T]) SetBounds(a int, lower, upper float64) error {
	if a < 0 || a >= m.Arcs() {
		return fmt.Errorf("network: %w: there is no arc %d", lp.ErrInvalid, a)
	}
	return m.solver.SetColumnBounds(a, max(lower, 0), min(upper, 1))
}

// A ban keeps some arcs out of a tree. The oracle obeys it by leaving them out of its graph.
type ban[T any] struct {
	master *Master[T]
	tree   int32
	arcs   []int32
}

func (b ban[T]) Allows(column colgen.Column[T]) bool {
	banned := func(a int) bool { return slices.Contains(b.arcs, int32(a)) }
	return b.master.Shipments[column.Subproblem].Tree != b.tree || !slices.ContainsFunc(b.master.arcsOf(column.Value), banned)
}

// Branch is that of [colgen.Branching]. Where a shipment's paths part, either its tree
// leaves the node by the arc of one of them, or it does not use that arc.
func (m *Master[T]) Branch(_ context.Context, node *colgen.Node[T]) (splits []colgen.Split[T], _ error) {
	uses := make([][]use, len(m.Shipments))
	for _, column := range node.Columns {
		uses[column.Subproblem] = m.addUses(uses[column.Subproblem], column.Column, column.Weight)
	}
	var parting []use
	for _, own := range uses {
		for _, u := range own {
			if slices.ContainsFunc(own, func(other use) bool { return other.arc != u.arc && m.Tail[other.arc] == m.Tail[u.arc] }) {
				parting = append(parting, u)
			}
		}
	}
	doubt := func(u use) float64 { return u.share * (1 - u.share) * (m.MeanDemand + m.Shipments[u.shipment].Demand) }
	slices.SortStableFunc(parting, func(a, b use) int { return cmp.Compare(doubt(b), doubt(a)) })
	for _, u := range parting[:min(len(parting), node.Splits)] {
		tree, a := m.Shipments[u.shipment].Tree, int32(u.arc)
		others := slices.DeleteFunc(slices.Clone(m.Out[m.Tail[a]]), func(b int32) bool { return b == a })
		splits = append(splits, colgen.Split[T]{Key: uint64(1 + int(tree)*m.Arcs() + u.arc),
			Children: []colgen.Decision[T]{ban[T]{m, tree, others}, ban[T]{m, tree, []int32{a}}}})
	}
	return splits, nil
}

// obey makes the arcs that decisions ban from a tree endless.
func (m *Master[T]) obey(decisions []colgen.Decision[T], tree int32, length []float64) error {
	for _, decision := range decisions {
		b, ok := decision.(ban[T])
		if !ok {
			return fmt.Errorf("network: %w: the oracle knows only the problem's own Branching, and not the decision %+v", lp.ErrInvalid, decision)
		}
		for _, a := range b.arcs {
			if b.tree == tree {
				length[a] = math.Inf(1)
			}
		}
	}
	return nil
}

// The heuristic's run has so many tries for each shipment, on the arcs that are at least
// guideThreshold open. The rest are the fields of [anneal.Recipe].
const guideTries, guideThreshold, guideHeat, guideBias, guideFirmness = 200, 0.01, 0.3, 0.5, 2

// Search is that of [colgen.Heuristic]: one run of annealing, guided by the node's design.
func (m *Master[T]) Search(ctx context.Context, node *colgen.Node[T]) (solution colgen.Solution[T], _ error) {
	mover := anneal.NewMover(m.Problem, node.Seed)
	anywhere := mover.Prepare(ctx, anneal.Recipe{Guide: make([]float64, m.Arcs()), Fresh: true})
	if anywhere == nil || len(m.Shipments) == 0 {
		return solution, nil
	}
	harvest, err := mover.Anneal(ctx, record.New(m.Problem, record.Options{}, nil), anneal.Recipe{
		Guide: node.Values, Threshold: guideThreshold, Start: anywhere, Fresh: true, Heat: guideHeat, Bias: guideBias, Firmness: guideFirmness,
		Length: anneal.Allowance{Tries: guideTries * int64(len(m.Shipments))}})
	if harvest.Best == nil || err != nil {
		return solution, err
	}
	solution.Values = make([]float64, m.Arcs())
	for k, s := range m.Shipments {
		solution.Columns = append(solution.Columns, colgen.Weighted[T]{Column: m.column(k, harvest.Best.Next[m.Cell(s.Tree, 0):]), Weight: 1})
	}
	for _, a := range harvest.Best.Next {
		if a != graph.None {
			solution.Values[a] = 1
		}
	}
	return solution, nil
}
