package lp_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
)

// edit makes the same random change to a model and to its solver.
func (g generator) edit(model *lp.Model, solver *lp.Solver) error {
	m, n := len(model.Rows), len(model.Columns)
	i, j := g.IntN(max(m, 1)), g.IntN(max(n, 1))
	lower, upper := g.boundsAround(0)
	switch choice := g.IntN(9); {
	case choice == 0 || n == 0:
		column := lp.Column{Cost: g.small(), Lower: lower, Upper: upper, Entries: g.entries(m, 4)}
		if g.IntN(4) == 0 && m > 0 {
			column.Entries = append(column.Entries, lp.Entry{Index: i, Value: 50})
		}
		model.AddColumn(column)
		return solver.AddColumns(column)
	case choice == 1 || m == 0:
		row, entries := lp.Row{Lower: lower - 5, Upper: upper + 5}, g.entries(n, 4)
		model.AddRow(row, entries...)
		return solver.AddRow(row, entries...)
	case choice == 2:
		model.Columns = slices.Delete(model.Columns, j, j+1)
		return solver.RemoveColumns(j, j)
	case choice == 3:
		removeRow(model, i)
		return solver.RemoveRows(i)
	case choice == 4:
		model.Columns[j].Lower, model.Columns[j].Upper = lower, upper
		return solver.SetColumnBounds(j, lower, upper)
	case choice == 5:
		model.Rows[i].Lower, model.Rows[i].Upper = lower, upper
		return solver.SetRowBounds(i, lower, upper)
	case choice == 6:
		model.Columns[j].Cost = g.small()
		return solver.SetCost(j, model.Columns[j].Cost)
	case choice == 7:
		entry, column := lp.Entry{Index: i, Value: g.small()}, &model.Columns[j]
		column.Entries = append(slices.DeleteFunc(column.Entries, func(e lp.Entry) bool { return e.Index == i }), entry)
		return solver.SetCoefficient(i, j, entry.Value)
	}
	statuses := make([]lp.BasisStatus, m+n)
	for k := range statuses {
		statuses[k] = lp.BasisStatus(g.IntN(4))
	}
	return solver.SetBasis(lp.Basis{Columns: statuses[:n], Rows: statuses[n:]})
}

func removeRow(model *lp.Model, i int) {
	model.Rows = slices.Delete(model.Rows, i, i+1)
	for j := range model.Columns {
		entries := slices.DeleteFunc(model.Columns[j].Entries, func(e lp.Entry) bool { return e.Index == i })
		for at := range entries {
			if entries[at].Index > i {
				entries[at].Index--
			}
		}
		model.Columns[j].Entries = entries
	}
}

func TestWarmSolveEqualsColdAfterAnyEdits(t *testing.T) {
	for seed := range seeds(800) {
		g := newGenerator(seed)
		model := g.model([]int{3, 8, 15, 30}[seed%4])
		solver, err := lp.NewSolver(model)
		require.NoError(t, err)
		for range 25 {
			for range g.IntN(4) {
				require.NoError(t, g.edit(model, solver))
			}
			if g.IntN(10) == 0 {
				solver = solver.Clone()
			}
			if g.IntN(6) == 0 {
				_, err = solver.Solve(t.Context(), lp.Options{IterationLimit: 1})
				require.NoError(t, err, "seed %d", seed)
				continue
			}
			warm, err := solver.Solve(t.Context(), lp.Options{})
			require.NoError(t, err, "seed %d", seed)
			require.NoError(t, certify(model, warm), "seed %d", seed)
			requireSame(t, solveCertified(t, model, lp.Options{}, seed), warm, seed)
		}
	}
}

func TestOptimalBasisNeedsNoIteration(t *testing.T) {
	model := assignment(20)
	first := solveCertified(t, model, lp.Options{}, 0)
	solver, err := lp.NewSolver(model)
	require.NoError(t, err)
	require.NoError(t, solver.SetBasis(first.Basis.Clone()))
	second, err := solver.Solve(t.Context(), lp.Options{})
	require.NoError(t, err)
	requireSame(t, first, second, 0)
	assert.Positive(t, first.Iterations)
	assert.Zero(t, second.Iterations)
}

func TestResolvesDoNotAllocate(t *testing.T) {
	const size = 30
	solver, err := lp.NewSolver(assignment(size))
	require.NoError(t, err)
	ctx, g, iterations := t.Context(), newGenerator(2), int64(0)
	resolve := func() {
		for range 20 {
			err = solver.SetCost(g.IntN(size*size), float64(g.IntN(size)))
			if err == nil && g.IntN(2) == 0 {
				err = solver.SetColumnBounds(g.IntN(size*size), 0, float64(1+g.IntN(2))/2)
			}
		}
		var result lp.Result
		result, err = solver.Solve(ctx, lp.Options{})
		iterations += result.Iterations
	}
	for range 500 {
		resolve()
	}
	iterations = 0
	assert.Zero(t, testing.AllocsPerRun(200, resolve))
	require.NoError(t, err)
	assert.Greater(t, iterations, int64(200))
}

func TestBadEditsAreErrorsAndChangeNothing(t *testing.T) {
	model := assignment(3)
	solver, err := lp.NewSolver(model)
	require.NoError(t, err)
	_, cutoffErr := solver.Solve(t.Context(), lp.Options{Cutoff: new(math.NaN())})
	for _, err := range []error{
		cutoffErr,
		solver.AddColumns(lp.NonNegative(-1), lp.NonNegative(1, lp.Entry{Index: 6})),
		solver.AddRow(lp.AtLeast(9), lp.Entry{Index: 9}),
		solver.AddRow(lp.AtLeast(math.NaN())),
		solver.RemoveColumns(0, 9),
		solver.RemoveRows(0, -1),
		solver.SetColumnBounds(0, math.NaN(), 1),
		solver.SetRowBounds(6, 0, 1),
		solver.SetCost(0, inf),
		solver.SetCoefficient(6, 0, 1),
		solver.SetCoefficient(0, 0, math.NaN()),
		solver.SetBasis(lp.Basis{}),
	} {
		require.ErrorIs(t, err, lp.ErrInvalid)
	}
	result, err := solver.Solve(t.Context(), lp.Options{})
	require.NoError(t, err)
	require.NoError(t, certify(model, result))
}
