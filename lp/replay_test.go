package lp_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
)

// A script is a recorded life of a solver: a model, and the edits before each
// re-solve. Replaying it leaves out the time that it took to find the edits.
type script struct {
	model  *lp.Model
	rounds [][]func(*lp.Solver) error
	// undo takes the solver back to the model, so that a replay can follow another.
	undo func(*lp.Solver) error
}

// A recorder writes a script while it solves.
type recorder struct {
	script
	tb     testing.TB
	solver *lp.Solver
	edits  []func(*lp.Solver) error
}

func newRecorder(tb testing.TB, model *lp.Model) *recorder {
	tb.Helper()
	solver, err := lp.NewSolver(model)
	require.NoError(tb, err)
	return &recorder{script: script{model: model}, tb: tb, solver: solver}
}

func (r *recorder) do(edit func(*lp.Solver) error) {
	require.NoError(r.tb, edit(r.solver))
	r.edits = append(r.edits, edit)
}

func (r *recorder) addColumn(column lp.Column) {
	columns := []lp.Column{column}
	r.do(func(s *lp.Solver) error { return s.AddColumns(columns...) })
}

func (r *recorder) solve() lp.Result {
	r.rounds, r.edits = append(r.rounds, r.edits), nil
	result, err := r.solver.Solve(r.tb.Context(), lp.Options{})
	require.NoError(r.tb, err)
	return result
}

// finish returns the script, whose undo removes what was added and frees the bounds.
func (r *recorder) finish() script {
	var columns, rows []int
	for j := len(r.model.Columns); j < r.solver.NumColumns(); j++ {
		columns = append(columns, j)
	}
	for i := len(r.model.Rows); i < r.solver.NumRows(); i++ {
		rows = append(rows, i)
	}
	r.undo = func(s *lp.Solver) error {
		for j, column := range r.model.Columns {
			if err := s.SetColumnBounds(j, column.Lower, column.Upper); err != nil {
				return err
			}
		}
		if err := s.RemoveRows(rows...); err != nil {
			return err
		}
		return s.RemoveColumns(columns...)
	}
	return r.script
}

// replay runs the script on a solver that holds its model, and returns the iterations.
func (s script) replay(ctx context.Context, solver *lp.Solver) (iterations int64, err error) {
	for _, edits := range s.rounds {
		for _, edit := range edits {
			if err = edit(solver); err != nil {
				return 0, err
			}
		}
		result, err := solver.Solve(ctx, lp.Options{})
		if err != nil {
			return 0, err
		}
		iterations += result.Iterations
	}
	return iterations, s.undo(solver)
}

// binPackingMaster adds, in each round, up to ten disjoint patterns.
func binPackingMaster(tb testing.TB, items int) script {
	tb.Helper()
	const capacity = 1000
	g, model, sizes := newGenerator(1), &lp.Model{}, make([]int, items)
	for i := range sizes {
		sizes[i] = 100 + g.IntN(400)
		model.AddColumn(lp.NonNegative(1, lp.Entry{Index: model.AddRow(lp.AtLeast(1)), Value: 1}))
	}
	r := newRecorder(tb, model)
	for {
		profits := slices.Clone(r.solve().Duals)
		for range 10 {
			profit, pattern := knapsack(sizes, profits, capacity)
			if profit < 1+1e-4 {
				break
			}
			r.addColumn(lp.NonNegative(1, pattern...))
			for _, e := range pattern {
				profits[e.Index] = 0
			}
		}
		if len(r.edits) == 0 {
			return r.finish()
		}
	}
}

func knapsack(sizes []int, profits []float64, capacity int) (profit float64, pattern []lp.Entry) {
	best, taken := make([]float64, capacity+1), make([]bool, len(sizes)*(capacity+1))
	for i, size := range sizes {
		for room := capacity; room >= size && profits[i] > 0; room-- {
			if with := best[room-size] + profits[i]; with > best[room] {
				best[room], taken[i*(capacity+1)+room] = with, true
			}
		}
	}
	room := capacity
	for i, size := range slices.Backward(sizes) {
		if taken[i*(capacity+1)+room] {
			pattern, room = append(pattern, lp.Entry{Index: i, Value: 1}), room-size
		}
	}
	return best[capacity], pattern
}

// networkMaster is the path model of fixed-charge network design on a complete
// graph. Rounds add shortest paths, and the violated rows "a commodity uses an
// arc no more than the arc is open". Arc a has column a and capacity row a.
func networkMaster(tb testing.TB, nodes, commodities int) script {
	tb.Helper()
	g, model, arcs := newGenerator(2), &lp.Model{}, nodes*nodes
	unit, demand := make([]float64, arcs), make([]float64, commodities)
	for a := range arcs {
		unit[a] = float64(1 + g.IntN(20))
		model.AddColumn(lp.Column{Cost: float64(300 + g.IntN(300)), Upper: 1, Entries: []lp.Entry{{Index: model.AddRow(lp.AtMost(0)), Value: -100}}})
	}
	for k := range demand {
		demand[k] = float64(5 + g.IntN(10))
		model.AddColumn(lp.NonNegative(1e4, lp.Entry{Index: model.AddRow(lp.Exactly(1)), Value: 1}))
	}
	r := newRecorder(tb, model)
	users, forcing := make([][]lp.Entry, commodities*arcs), make([]int, commodities*arcs)
	for result := r.solve(); ; result = r.solve() {
		for use, paths := range users {
			entries := append(slices.Clone(paths), lp.Entry{Index: use % arcs, Value: -1})
			if forcing[use] == 0 && product(entries, result.Values) > 1e-3 {
				forcing[use] = r.solver.NumRows()
				r.do(func(s *lp.Solver) error { return s.AddRow(lp.AtMost(0), entries...) })
			}
		}
		for k, q := range demand {
			origin := k % nodes
			length, path := shortestPath(nodes, origin, (origin+1+k/nodes)%nodes, func(a int) float64 {
				if row := forcing[k*arcs+a]; row > 0 && row < len(result.Duals) {
					return q*(unit[a]-result.Duals[a]) - result.Duals[row]
				}
				return q * (unit[a] - result.Duals[a])
			})
			if length > result.Duals[arcs+k]-1e-3 {
				continue
			}
			column := lp.NonNegative(0, lp.Entry{Index: arcs + k, Value: 1})
			for _, a := range path {
				column.Cost += q * unit[a]
				column.Entries = append(column.Entries, lp.Entry{Index: a, Value: q})
				if row := forcing[k*arcs+a]; row > 0 {
					column.Entries = append(column.Entries, lp.Entry{Index: row, Value: 1})
				}
				users[k*arcs+a] = append(users[k*arcs+a], lp.Entry{Index: r.solver.NumColumns(), Value: 1})
			}
			r.addColumn(column)
		}
		if len(r.edits) == 0 {
			return r.finish()
		}
	}
}

func shortestPath(nodes, from, to int, length func(arc int) float64) (distance float64, path []int) {
	distances, last := slices.Repeat([]float64{inf}, nodes), make([]int, nodes)
	distances[from] = 0
	for improved := true; improved; {
		improved = false
		for a := range nodes * nodes {
			if d := distances[a/nodes] + length(a); d < distances[a%nodes] {
				distances[a%nodes], last[a%nodes], improved = d, a, true
			}
		}
	}
	for node := to; node != from; node = last[node] / nodes {
		path = append(path, last[node])
	}
	return distances[to], path
}

// dive rounds the most fractional column of a generalised assignment problem
// down, again and again.
func dive(tb testing.TB, machines, jobs int) script {
	tb.Helper()
	g, model := newGenerator(3), &lp.Model{}
	for range machines {
		model.AddRow(lp.AtMost(40 * float64(jobs) / float64(machines)))
	}
	for range jobs {
		job := model.AddRow(lp.Exactly(1))
		for i := range machines {
			size := float64(1 + g.IntN(100))
			model.AddColumn(lp.Binary(111-size+float64(g.IntN(21)-10), lp.Entry{Index: i, Value: size}, lp.Entry{Index: job, Value: 1}))
		}
	}
	r := newRecorder(tb, model)
	for {
		chosen, furthest := -1, 1e-6
		for j, x := range r.solve().Values {
			if off := math.Min(x, 1-x); off > furthest {
				chosen, furthest = j, off
			}
		}
		if chosen < 0 {
			return r.finish()
		}
		r.do(func(s *lp.Solver) error { return s.SetColumnBounds(chosen, 0, 0) })
	}
}

// steady returns a solver whose buffers have grown to what the script needs.
func (s script) steady(tb testing.TB, replays int) *lp.Solver {
	tb.Helper()
	solver, err := lp.NewSolver(s.model)
	require.NoError(tb, err)
	for range replays {
		_, err = s.replay(tb.Context(), solver)
		require.NoError(tb, err)
	}
	return solver
}

func TestReplaysDoNotAllocate(t *testing.T) {
	for name, s := range map[string]script{"binpack": binPackingMaster(t, 30), "network": networkMaster(t, 6, 20), "dive": dive(t, 4, 20)} {
		solver, iterations := s.steady(t, 20), int64(0)
		var err error
		require.Zero(t, testing.AllocsPerRun(10, func() { iterations, err = s.replay(t.Context(), solver) }), name)
		require.NoError(t, err, name)
		require.Greater(t, iterations, int64(len(s.rounds)), name)
	}
}

func benchmarkReplay(b *testing.B, s script) {
	b.Helper()
	solver, iterations, resolves := s.steady(b, 3), int64(0), 0
	b.ReportAllocs()
	for b.Loop() {
		count, err := s.replay(b.Context(), solver)
		if err != nil {
			b.Fatal(err)
		}
		iterations, resolves = iterations+count, resolves+len(s.rounds)
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(resolves), "µs/re-solve")
	b.ReportMetric(float64(iterations)/float64(resolves), "iterations/re-solve")
}

func BenchmarkBinPackingMaster(b *testing.B) { benchmarkReplay(b, binPackingMaster(b, 250)) }
func BenchmarkNetworkMaster(b *testing.B)    { benchmarkReplay(b, networkMaster(b, 15, 100)) }
func BenchmarkDive(b *testing.B)             { benchmarkReplay(b, dive(b, 20, 200)) }
