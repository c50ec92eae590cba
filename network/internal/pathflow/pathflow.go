// Package pathflow is the path formulation, as a master and an oracle for package colgen.
package pathflow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/network/internal/graph"
)

// A Master is PF over the paths so far. Its columns are y and then the
// paths; its rows are the capacities, one per shipment, and the forcing rows.
//
// The tree variables t are projected out. With x the share of a shipment on an
// arc, "x ≤ t ≤ y, and Σ t ≤ 1 out of each node" holds for some t exactly if
// x ≤ y everywhere, and Σ x ≤ 1 for every choice of one shipment of the tree on
// each arc out of a node. Those are the two kinds of forcing row.
type Master[T any] struct {
	*graph.Problem
	wrap   func(origin, destination int, arcs []int) T
	arcsOf func(T) []int
	solver *lp.Solver
	paths  []colgen.Column[T]
	// forcing lists, by shipment, where its flow enters a forcing row.
	forcing [][]term
	idle    []bool  // by forcing row: slack in the last solution
	rows    [][]use // the forcing rows
	integer []bool  // by arc: true
	pricers sync.Pool
}

type term struct{ arc, row int }

// A use is a shipment's share on an arc.
type use struct {
	shipment, arc int
	share         float64
}

// breach is the least violation for which a forcing row is added.
const breach = 10 * lp.Tolerance

// NewMaster returns a master without paths. A column's Value is what wrap makes of
// its origin, destination and arcs, and arcs gives those back.
func NewMaster[T any](p *graph.Problem, wrap func(origin, destination int, arcs []int) T, arcs func(T) []int) (*Master[T], error) {
	model := &lp.Model{}
	for a, f := range p.Fixed {
		model.AddRow(lp.AtMost(0))
		model.AddColumn(lp.Column{Cost: f, Upper: 1, Entries: []lp.Entry{{Index: a, Value: -p.Capacity[a]}}})
	}
	for range p.Shipments {
		model.AddRow(lp.Exactly(1))
	}
	solver, err := lp.NewSolver(model)
	m := &Master[T]{Problem: p, wrap: wrap, arcsOf: arcs, solver: solver, forcing: make([][]term, len(p.Shipments)),
		integer: graph.Filled(p.Arcs(), true)}
	m.pricers.New = func() any { return &pricer{graph.NewDijkstra(p.Nodes), make([]float64, p.Arcs())} }
	return m, err
}

// AsProblem starts each shipment on its best path for the weak relaxation.
func (m *Master[T]) AsProblem() colgen.Problem[T] {
	problem := colgen.Problem[T]{Master: m, Branching: m, Heuristics: []colgen.Heuristic[T]{m}}
	paths := graph.NewDijkstra(m.Nodes)
	for t, root := range m.Roots {
		paths.Run(root, m.In, m.Tail, m.SpreadCosts(t))
		for k := int(m.First[t]); k < int(m.First[t+1]); k++ {
			problem.Subproblems = append(problem.Subproblems, colgen.Subproblem[T]{Oracle: m, Min: 1, Max: new(1)})
			if paths.Via[m.Shipments[k].Origin] != graph.None {
				problem.Start = append(problem.Start, m.column(k, paths.Via))
			}
		}
	}
	return problem
}

// column returns shipment k's path along the arcs via.
func (m *Master[T]) column(k int, via []int32) colgen.Column[T] {
	s := m.Shipments[k]
	var arcs []int
	column := colgen.Column[T]{Subproblem: k,
		Entries: []lp.Entry{{Index: m.Arcs() + k, Value: 1}}}
	for v := s.Origin; v != m.Roots[s.Tree]; v = m.Head[via[v]] {
		a := int(via[v])
		column.Cost += s.Demand * m.Unit[s.Tree][a]
		column.Entries = append(column.Entries, lp.Entry{Index: a, Value: s.Demand})
		arcs = append(arcs, a)
	}
	column.Value = m.wrap(int(s.Origin), int(m.Roots[s.Tree]), arcs)
	return column
}

type pricer struct {
	*graph.Dijkstra
	length []float64
}

// Price is the oracle of every shipment. The duals of "at most" rows are never
// positive but by rounding, so no length is negative.
func (m *Master[T]) Price(_ context.Context, duals colgen.Duals[T]) (colgen.Priced[T], error) {
	paths, _ := m.pricers.Get().(*pricer)
	defer m.pricers.Put(paths)
	k := duals.Subproblem
	s := m.Shipments[k]
	for a, c := range m.Unit[s.Tree] {
		paths.length[a] = s.Demand * (c - min(duals.Rows[a], 0))
	}
	for _, t := range m.forcing[k] {
		if t.row < len(duals.Rows) {
			paths.length[t.arc] -= min(duals.Rows[t.row], 0)
		}
	}
	if err := m.obey(duals.Decisions, s.Tree, paths.length); err != nil {
		return colgen.Priced[T]{}, err
	}
	paths.Run(m.Roots[s.Tree], m.In, m.Tail, paths.length)
	if paths.Via[s.Origin] == graph.None {
		return colgen.Priced[T]{Bound: new(math.Inf(1))}, nil
	}
	return colgen.Priced[T]{Columns: []colgen.Column[T]{m.column(k, paths.Via)},
		Bound: new(paths.Distance[s.Origin] - duals.Rows[m.Arcs()+k])}, nil
}

// Lift appends a path's entries in the forcing rows.
func (m *Master[T]) Lift(entries []lp.Entry, column colgen.Column[T]) []lp.Entry {
	for _, t := range m.forcing[column.Subproblem] {
		if slices.Contains(m.arcsOf(column.Value), t.arc) {
			entries = append(entries, lp.Entry{Index: t.row, Value: 1})
		}
	}
	return entries
}

// Add is that of [colgen.Master].
func (m *Master[T]) Add(columns ...colgen.Column[T]) error {
	added := make([]lp.Column, len(columns))
	for i, column := range columns {
		if column.Subproblem < 0 || column.Subproblem >= len(m.Shipments) {
			return fmt.Errorf("network: %w: a path is of subproblem %d, of %d", lp.ErrInvalid, column.Subproblem, len(m.Shipments))
		}
		added[i] = lp.NonNegative(column.Cost, m.Lift(slices.Clone(column.Entries), column)...)
	}
	if err := m.solver.AddColumns(added...); err != nil {
		return err
	}
	m.paths = append(m.paths, columns...)
	return nil
}

// Remove is that of [colgen.Master].
func (m *Master[T]) Remove(positions ...int) error {
	columns := make([]int, len(positions))
	for i, j := range positions {
		columns[i] = m.Arcs() + j
	}
	if err := m.solver.RemoveColumns(columns...); err != nil {
		return err
	}
	for _, j := range positions {
		m.paths[j].Subproblem = graph.None
	}
	m.paths = slices.DeleteFunc(m.paths, func(c colgen.Column[T]) bool { return c.Subproblem == graph.None })
	return nil
}

// Solve re-solves until no forcing row is broken.
func (m *Master[T]) Solve(ctx context.Context) (colgen.Relaxation, error) {
	for {
		result, err := m.solver.Solve(ctx, lp.Options{})
		if err != nil || result.Status == lp.Infeasible {
			return colgen.Relaxation{Status: result.Status, Duals: result.Farkas}, err
		}
		if result.Status != lp.Optimal {
			return colgen.Relaxation{}, nil
		}
		design, weights := result.Values[:m.Arcs()], result.Values[m.Arcs():]
		rows := m.brokenRows(design, weights)
		if len(rows) == 0 {
			m.idle = m.idle[:0]
			for _, status := range result.Basis.Rows[m.Arcs()+len(m.Shipments):] {
				m.idle = append(m.idle, status == lp.Basic)
			}
			return colgen.Relaxation{Status: lp.Optimal, Objective: result.Objective, Weights: weights, Duals: result.Duals, Values: design, Integer: m.integer}, nil
		}
		if err := m.addRows(rows); err != nil {
			return colgen.Relaxation{}, err
		}
	}
}

// brokenRows returns each broken forcing row as its uses: one for x ≤ y, and
// several for Σ x ≤ 1.
func (m *Master[T]) brokenRows(design, weights []float64) (rows [][]use) {
	uses := make([][]use, len(m.Shipments))
	for j, weight := range weights {
		if k := m.paths[j].Subproblem; weight > 0 {
			uses[k] = m.addUses(uses[k], m.paths[j], weight)
		}
	}
	most := make([]use, m.Arcs())
	for t := range m.Roots {
		clear(most)
		for _, u := range slices.Concat(uses[m.First[t]:m.First[t+1]]...) {
			if u.share > design[u.arc]+breach && !m.hasRow(u) {
				rows = append(rows, []use{u})
			}
			if u.share > most[u.arc].share {
				most[u.arc] = u
			}
		}
		for _, arcs := range m.Out {
			var row []use
			var sum float64
			for _, a := range arcs {
				if most[a].share > 0 {
					row, sum = append(row, most[a]), sum+most[a].share
				}
			}
			if sum > 1+breach && len(row) > 1 && !m.hasRow(row...) {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// addUses adds a path's weight to the uses of its shipment.
func (m *Master[T]) addUses(uses []use, path colgen.Column[T], weight float64) []use {
	for _, a := range m.arcsOf(path.Value) {
		if i := slices.IndexFunc(uses, func(u use) bool { return u.arc == a }); i >= 0 {
			uses[i].share += weight
		} else {
			uses = append(uses, use{path.Subproblem, a, weight})
		}
	}
	return uses
}

// hasRow reports whether the master has just this row already, and breaks it
// only by rounding. To add it again would never end.
func (m *Master[T]) hasRow(uses ...use) bool {
	return slices.ContainsFunc(m.forcing[uses[0].shipment], func(t term) bool {
		return t.arc == uses[0].arc && slices.EqualFunc(m.rows[t.row-m.Arcs()-len(m.Shipments)], uses,
			func(a, b use) bool { return a.shipment == b.shipment && a.arc == b.arc })
	})
}

func (m *Master[T]) addRows(rows [][]use) error {
	columns := make([][]int, len(m.Shipments))
	for j, path := range m.paths {
		columns[path.Subproblem] = append(columns[path.Subproblem], j)
	}
	for _, uses := range rows {
		row, entries := lp.AtMost(1), []lp.Entry(nil)
		if len(uses) == 1 {
			row, entries = lp.AtMost(0), []lp.Entry{{Index: uses[0].arc, Value: -1}}
		}
		for _, u := range uses {
			for _, j := range columns[u.shipment] {
				if slices.Contains(m.arcsOf(m.paths[j].Value), u.arc) {
					entries = append(entries, lp.Entry{Index: m.Arcs() + j, Value: 1})
				}
			}
		}
		if err := m.solver.AddRow(row, entries...); err != nil {
			return err
		}
		m.register(uses)
	}
	return nil
}

func (m *Master[T]) register(uses []use) {
	row := m.Arcs() + len(m.Shipments) + len(m.rows)
	for _, u := range uses {
		m.forcing[u.shipment] = append(m.forcing[u.shipment], term{u.arc, row})
	}
	m.rows = append(m.rows, uses)
}

// Rescale sets the working capacities, between two runs of the driver. It also
// drops the forcing rows that were slack, which only then may be renumbered.
func (m *Master[T]) Rescale(working []float64) error {
	var idle []int
	rows := m.rows
	m.rows = nil
	clear(m.forcing)
	for i, uses := range rows {
		if i < len(m.idle) && m.idle[i] {
			idle = append(idle, m.Arcs()+len(m.Shipments)+i)
		} else {
			m.register(uses)
		}
	}
	m.idle = m.idle[:0]
	err := m.solver.RemoveRows(idle...)
	for a, b := range working {
		if b > 0 && err == nil {
			err = errors.Join(m.solver.SetCoefficient(a, a, -b), m.solver.SetColumnBounds(a, 0, m.Capacity[a]/b))
		}
	}
	return err
}
