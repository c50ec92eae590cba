package network

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// A Path is a column of the path formulation: a way for all the demand from
// Origin to Destination.
type Path struct {
	_ compat.Growable

	Origin, Destination int
	Arcs                []int
}

// NewPathFlow returns the linear relaxation of the path formulation PF, ready
// for [colgen.Relax], whose result then has the design y in Values. Its value is
// that of [ArcFlow]'s relaxation, from a far smaller LP.
//
// The master starts with a row per origin and destination (dual λ) and a
// capacity row per arc (π). It adds a forcing row (σ) only when a solution
// breaks it. Each oracle finds a shortest path with the lengths q·c + q·π + σ.
// The master keeps its state, so the problem serves one solve or one
// [colgen.Driver].
func NewPathFlow(in *Instance) (colgen.Problem[Path], error) {
	if err := in.Validate(); err != nil {
		return colgen.Problem[Path]{}, err
	}
	master, err := newPathMaster(newProblem(in))
	if err != nil {
		return colgen.Problem[Path]{}, err
	}
	return master.colgenProblem(), nil
}

// A pathMaster is PF over the paths so far. Its columns are y and then the
// paths; its rows are the capacities, one per shipment, and the forcing rows.
//
// The tree variables t are projected out. With x the share of a shipment on an
// arc, "x ≤ t ≤ y, and Σ t ≤ 1 out of each node" holds for some t exactly if
// x ≤ y everywhere, and Σ x ≤ 1 for every choice of one shipment of the tree on
// each arc out of a node. Those are the two kinds of forcing row.
type pathMaster struct {
	*problem
	solver *lp.Solver
	paths  []colgen.Column[Path]
	// forcing lists, by shipment, where its flow enters a forcing row.
	forcing [][]term
	idle    []bool  // by forcing row: slack in the last solution
	rows    [][]use // the forcing rows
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

func newPathMaster(p *problem) (*pathMaster, error) {
	model := &lp.Model{}
	for a, f := range p.fixed {
		model.AddRow(lp.AtMost(0))
		model.AddColumn(lp.Column{Cost: f, Upper: 1, Entries: []lp.Entry{{Index: a, Value: -p.capacity(a)}}})
	}
	for range p.shipments {
		model.AddRow(lp.Exactly(1))
	}
	solver, err := lp.NewSolver(model)
	m := &pathMaster{problem: p, solver: solver, forcing: make([][]term, len(p.shipments))}
	m.pricers.New = func() any { return &pricer{newDijkstra(p.nodes), make([]float64, p.arcs())} }
	return m, err
}

// colgenProblem starts each shipment on its best path for the weak relaxation.
func (m *pathMaster) colgenProblem() colgen.Problem[Path] {
	problem := colgen.Problem[Path]{Master: m}
	paths := newDijkstra(m.nodes)
	for t, root := range m.roots {
		paths.run(root, m.in, m.tail, m.spreadCosts(t))
		for k := int(m.first[t]); k < int(m.first[t+1]); k++ {
			problem.Subproblems = append(problem.Subproblems, colgen.Subproblem[Path]{Oracle: m, Min: 1, Max: new(1)})
			if paths.via[m.shipments[k].origin] != none {
				problem.Start = append(problem.Start, m.column(k, paths.via))
			}
		}
	}
	return problem
}

// column returns shipment k's path along the arcs via.
func (m *pathMaster) column(k int, via []int32) colgen.Column[Path] {
	s := m.shipments[k]
	column := colgen.Column[Path]{Subproblem: k, Value: Path{Origin: int(s.origin), Destination: int(m.roots[s.tree])},
		Entries: []lp.Entry{{Index: m.arcs() + k, Value: 1}}}
	for v := s.origin; v != m.roots[s.tree]; v = m.head[via[v]] {
		a := int(via[v])
		column.Cost += s.demand * m.unit[s.tree][a]
		column.Entries = append(column.Entries, lp.Entry{Index: a, Value: s.demand})
		column.Value.Arcs = append(column.Value.Arcs, a)
	}
	return column
}

type pricer struct {
	*dijkstra
	length []float64
}

// Price is the oracle of every shipment. The duals of "at most" rows are never
// positive but by rounding, so no length is negative.
func (m *pathMaster) Price(_ context.Context, duals colgen.Duals[Path]) (colgen.Priced[Path], error) {
	paths, _ := m.pricers.Get().(*pricer)
	defer m.pricers.Put(paths)
	k := duals.Subproblem
	s := m.shipments[k]
	for a, c := range m.unit[s.tree] {
		paths.length[a] = s.demand * (c - min(duals.Rows[a], 0))
	}
	for _, t := range m.forcing[k] {
		if t.row < len(duals.Rows) {
			paths.length[t.arc] -= min(duals.Rows[t.row], 0)
		}
	}
	paths.run(m.roots[s.tree], m.in, m.tail, paths.length)
	if paths.via[s.origin] == none {
		return colgen.Priced[Path]{Bound: new(math.Inf(1))}, nil
	}
	return colgen.Priced[Path]{Columns: []colgen.Column[Path]{m.column(k, paths.via)},
		Bound: new(paths.distance[s.origin] - duals.Rows[m.arcs()+k])}, nil
}

// Lift appends a path's entries in the forcing rows.
func (m *pathMaster) Lift(entries []lp.Entry, column colgen.Column[Path]) []lp.Entry {
	for _, t := range m.forcing[column.Subproblem] {
		if slices.Contains(column.Value.Arcs, t.arc) {
			entries = append(entries, lp.Entry{Index: t.row, Value: 1})
		}
	}
	return entries
}

func (m *pathMaster) Add(columns ...colgen.Column[Path]) error {
	added := make([]lp.Column, len(columns))
	for i, column := range columns {
		if column.Subproblem < 0 || column.Subproblem >= len(m.shipments) {
			return invalid("a path is of subproblem %d, of %d", column.Subproblem, len(m.shipments))
		}
		added[i] = lp.NonNegative(column.Cost, m.Lift(slices.Clone(column.Entries), column)...)
	}
	if err := m.solver.AddColumns(added...); err != nil {
		return err
	}
	m.paths = append(m.paths, columns...)
	return nil
}

func (m *pathMaster) Remove(positions ...int) error {
	columns := make([]int, len(positions))
	for i, j := range positions {
		columns[i] = m.arcs() + j
	}
	if err := m.solver.RemoveColumns(columns...); err != nil {
		return err
	}
	for _, j := range positions {
		m.paths[j].Subproblem = none
	}
	m.paths = slices.DeleteFunc(m.paths, func(c colgen.Column[Path]) bool { return c.Subproblem == none })
	return nil
}

// Solve re-solves until no forcing row is broken.
func (m *pathMaster) Solve(ctx context.Context) (colgen.Relaxation, error) {
	for {
		result, err := m.solver.Solve(ctx, lp.Options{})
		if err != nil || result.Status == lp.Infeasible {
			return colgen.Relaxation{Status: result.Status, Duals: result.Farkas}, err
		}
		if result.Status != lp.Optimal {
			return colgen.Relaxation{}, nil
		}
		design, weights := result.Values[:m.arcs()], result.Values[m.arcs():]
		rows := m.brokenRows(design, weights)
		if len(rows) == 0 {
			m.idle = m.idle[:0]
			for _, status := range result.Basis.Rows[m.arcs()+len(m.shipments):] {
				m.idle = append(m.idle, status == lp.Basic)
			}
			return colgen.Relaxation{Status: lp.Optimal, Objective: result.Objective, Weights: weights, Duals: result.Duals, Values: design}, nil
		}
		if err := m.addRows(rows); err != nil {
			return colgen.Relaxation{}, err
		}
	}
}

// brokenRows returns each broken forcing row as its uses: one for x ≤ y, and
// several for Σ x ≤ 1.
func (m *pathMaster) brokenRows(design, weights []float64) (rows [][]use) {
	uses := make([][]use, len(m.shipments))
	for j, weight := range weights {
		if weight <= 0 {
			continue
		}
		k := m.paths[j].Subproblem
		for _, a := range m.paths[j].Value.Arcs {
			if i := slices.IndexFunc(uses[k], func(u use) bool { return u.arc == a }); i >= 0 {
				uses[k][i].share += weight
			} else {
				uses[k] = append(uses[k], use{k, a, weight})
			}
		}
	}
	most := make([]use, m.arcs())
	for t := range m.roots {
		clear(most)
		for _, u := range slices.Concat(uses[m.first[t]:m.first[t+1]]...) {
			if u.share > design[u.arc]+breach && !m.hasRow(u) {
				rows = append(rows, []use{u})
			}
			if u.share > most[u.arc].share {
				most[u.arc] = u
			}
		}
		for _, arcs := range m.out {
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

// hasRow reports whether the master has just this row already, and breaks it
// only by rounding. To add it again would never end.
func (m *pathMaster) hasRow(uses ...use) bool {
	return slices.ContainsFunc(m.forcing[uses[0].shipment], func(t term) bool {
		return t.arc == uses[0].arc && slices.EqualFunc(m.rows[t.row-m.arcs()-len(m.shipments)], uses,
			func(a, b use) bool { return a.shipment == b.shipment && a.arc == b.arc })
	})
}

func (m *pathMaster) addRows(rows [][]use) error {
	columns := make([][]int, len(m.shipments))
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
				if slices.Contains(m.paths[j].Value.Arcs, u.arc) {
					entries = append(entries, lp.Entry{Index: m.arcs() + j, Value: 1})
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

func (m *pathMaster) register(uses []use) {
	row := m.arcs() + len(m.shipments) + len(m.rows)
	for _, u := range uses {
		m.forcing[u.shipment] = append(m.forcing[u.shipment], term{u.arc, row})
	}
	m.rows = append(m.rows, uses)
}

// rescale sets the working capacities, between two runs of the driver. It also
// drops the forcing rows that were slack, which only then may be renumbered.
func (m *pathMaster) rescale(working []float64) error {
	var idle []int
	rows := m.rows
	m.rows = nil
	clear(m.forcing)
	for i, uses := range rows {
		if i < len(m.idle) && m.idle[i] {
			idle = append(idle, m.arcs()+len(m.shipments)+i)
		} else {
			m.register(uses)
		}
	}
	m.idle = m.idle[:0]
	err := m.solver.RemoveRows(idle...)
	for a, b := range working {
		if b > 0 && err == nil {
			err = errors.Join(m.solver.SetCoefficient(a, a, -b), m.solver.SetColumnBounds(a, 0, m.capacity(a)/b))
		}
	}
	return err
}
