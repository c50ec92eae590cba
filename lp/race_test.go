package lp_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
)

// slowForSimplex is a random covering program, which takes it thousands of dense iterations.
func slowForSimplex(seed uint64) *lp.Model {
	const rows = 400
	rng, model := rand.New(rand.NewPCG(seed, 11)), &lp.Model{}
	for range rows {
		model.AddRow(lp.AtLeast(1 + rng.Float64()))
	}
	for range 4 * rows {
		column := lp.Column{Cost: 1 + rng.Float64()/10, Upper: 1}
		for _, i := range rng.Perm(rows)[:8] {
			column.Entries = append(column.Entries, lp.Entry{Index: i, Value: 1 + rng.Float64()/10})
		}
		model.AddColumn(column)
	}
	return model
}

func TestARaceGivesTheAnswerOfOneWorker(t *testing.T) {
	testenv.NoLeaks(t)
	for seed := range uint64(3) {
		if testing.Short() && seed > 0 {
			break
		}
		model := slowForSimplex(seed)
		if seed == 2 { // too little may be spent, which only the simplex method can prove
			budget := model.AddRow(lp.AtMost(70))
			for j := range model.Columns {
				model.Columns[j].Entries = append(model.Columns[j].Entries, lp.Entry{Index: budget, Value: model.Columns[j].Cost})
			}
		}
		want, err := lp.Solve(t.Context(), model, lp.Options{})
		require.NoError(t, err)
		require.Equal(t, seed == 2, want.Status == lp.Infeasible)
		for _, workers := range []int{2, 5} {
			got, err := lp.Solve(t.Context(), model, lp.Options{Workers: workers})
			require.NoError(t, err)
			require.Equal(t, want.Status, got.Status)
			if want.Status == lp.Optimal {
				require.InEpsilon(t, want.Objective, got.Objective, 1e-9)
				require.NoError(t, model.Verify(got.Values, lp.Tolerance))
			}
		}
	}
}

func TestAStoppedRaceLeavesNoGoroutineAndCanBeResumed(t *testing.T) {
	testenv.NoLeaks(t)
	model := slowForSimplex(0)
	want, err := lp.Solve(t.Context(), model, lp.Options{})
	require.NoError(t, err)
	for _, looks := range []int{60, 90, 140} {
		solver, err := lp.NewSolver(model)
		require.NoError(t, err)
		_, err = solver.Solve(&testenv.Countdown{Context: t.Context(), Looks: looks}, lp.Options{Workers: 2})
		require.NoError(t, err)
		if testing.Short() {
			continue // the rest has one goroutine
		}
		got, err := solver.Solve(t.Context(), lp.Options{Workers: 2})
		require.NoError(t, err)
		require.InEpsilon(t, want.Objective, got.Objective, 1e-9)
	}
}
