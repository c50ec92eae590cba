package lp_test

import (
	"context"
	"errors"
	"math"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/gomory/gomory/lp"
)

func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 20
	}
	return n
}

func solveCertified(t *testing.T, model *lp.Model, options lp.Options, seed uint64) lp.Result {
	t.Helper()
	result, err := lp.Solve(t.Context(), model, options)
	require.NoError(t, err, "seed %d", seed)
	require.NoError(t, certify(model, result), "seed %d", seed)
	return result
}

func requireSame(t *testing.T, want, got lp.Result, seed uint64) {
	t.Helper()
	require.Equal(t, want.Status, got.Status, "seed %d", seed)
	if want.Status == lp.Optimal {
		require.InDelta(t, want.Objective, got.Objective, checkTolerance*(1+math.Abs(want.Objective)), "seed %d", seed)
	}
}

func TestRandomModelsAreCertified(t *testing.T) {
	count := map[lp.Status]uint64{}
	for seed := range seeds(4000) {
		g := newGenerator(seed)
		model := g.model([]int{2, 3, 6, 7, 14, 15, 41, 80}[seed%8])
		want := solveCertified(t, model, lp.Options{}, seed)
		count[want.Status]++
		requireSame(t, want, solveCertified(t, model, lp.Options{NoPresolve: true}, seed), seed)
		requireSame(t, want, solveCertified(t, g.badlyScaled(model), lp.Options{NoPresolve: seed%3 == 0}, seed), seed)
	}
	for _, status := range []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded} {
		assert.Greater(t, count[status], seeds(4000)/20, "few models are %v", status)
	}
}

// A huge cost forbids a column, so the optimum is that without it.
func TestForbiddingCostsHideNoImprovement(t *testing.T) {
	compared := uint64(0)
	for seed := range seeds(3000) {
		g := newGenerator(seed)
		model := g.model([]int{4, 7, 15}[seed%3])
		want := solveCertified(t, model, lp.Options{}, seed)
		if want.Status != lp.Optimal {
			continue
		}
		sign := model.Sense.Sign()
		for range len(model.Rows) {
			model.AddColumn(lp.NonNegative(sign*math.Pow(10, float64(9+seed%9)), g.entries(len(model.Rows), 3)...))
		}
		cutoff := want.Objective + sign*0.01
		got, err := lp.Solve(t.Context(), model, lp.Options{NoPresolve: g.IntN(2) == 0, Cutoff: &cutoff})
		require.NoError(t, err, "seed %d", seed)
		requireSame(t, want, got, seed)
		compared++
	}
	assert.Greater(t, compared, seeds(3000)/4)
}

// Each row multiplies by 1000, so the tableau has real entries far below the
// size at which a pivot is normally taken for round-off.
func TestLongChainsAreNeitherUnboundedNorInfeasible(t *testing.T) {
	for _, sense := range []lp.Sense{lp.Minimize, lp.Maximize} {
		model := &lp.Model{Sense: sense, Columns: []lp.Column{{Lower: 1, Upper: 1}}}
		row := map[lp.Sense]lp.Row{lp.Minimize: lp.AtLeast(0), lp.Maximize: lp.AtMost(0)}[sense]
		for k := range 4 {
			model.AddRow(row, lp.Entry{Index: k, Value: -1000}, lp.Entry{Index: model.AddColumn(lp.NonNegative(0)), Value: 1})
		}
		model.Columns[4].Cost = 1
		for _, noPresolve := range []bool{false, true} {
			requireSame(t, lp.Result{Status: lp.Optimal, Objective: 1e12}, solveCertified(t, model, lp.Options{NoPresolve: noPresolve}, 0), 0)
		}
	}
}

func TestTinyReducedCostCountsOverAWideRange(t *testing.T) {
	model := &lp.Model{Columns: []lp.Column{{Cost: 1, Lower: 1, Upper: 2}, {Cost: -5e-10, Upper: 1e9}}}
	model.AddRow(lp.AtLeast(0), lp.Entry{Index: 0, Value: 1}, lp.Entry{Index: 1, Value: 1})
	requireSame(t, lp.Result{Status: lp.Optimal, Objective: 0.5}, solveCertified(t, model, lp.Options{NoPresolve: true}, 0), 0)
}

func TestAgreesWithGonum(t *testing.T) {
	compared := uint64(0)
	for seed := range seeds(2000) {
		g := newGenerator(seed)
		m := 1 + g.IntN(6)
		n := m + 1 + g.IntN(8)
		a, b, costs, rows := mat.NewDense(m, n, nil), make([]float64, m), make([]float64, n), make([]lp.Row, m)
		for j := range n {
			costs[j] = g.NormFloat64() + 0.5
			for i := range m {
				a.Set(i, j, g.NormFloat64())
			}
		}
		for i := range m {
			b[i] = g.NormFloat64()
			rows[i] = lp.Exactly(b[i])
		}
		model, err := lp.FromMatrix(costs, a, rows)
		require.NoError(t, err)
		value, _, err := gonumlp.Simplex(costs, a, b, 1e-10, nil)
		want := lp.Result{Status: lp.Optimal, Objective: value}
		switch {
		case errors.Is(err, gonumlp.ErrInfeasible):
			want.Status = lp.Infeasible
		case errors.Is(err, gonumlp.ErrUnbounded):
			want.Status = lp.Unbounded
		case err != nil:
			continue
		}
		requireSame(t, want, solveCertified(t, model, lp.Options{}, seed), seed)
		compared++
	}
	assert.Greater(t, compared, seeds(2000)*9/10)
}

func TestLimitsNeverGiveAWrongClaim(t *testing.T) {
	count := map[lp.Status]int{}
	for seed := range seeds(4000) {
		g := newGenerator(seed)
		model := g.model(15)
		want, sign := solveCertified(t, model, lp.Options{}, seed), model.Sense.Sign()
		best := sign * want.Objective
		if want.Status == lp.Unbounded {
			best = -inf
		}
		options := lp.Options{IterationLimit: 1 + g.Int64N(8), NoPresolve: g.IntN(2) == 0}
		if seed%2 == 0 {
			options.IterationLimit, options.Cutoff = 0, new(min(max(want.Objective, -99), 99)+3*g.small()+0.5)
		}
		solver, err := lp.NewSolver(model)
		require.NoError(t, err)
		got, err := solver.Solve(t.Context(), options)
		require.NoError(t, err)
		count[got.Status]++
		require.LessOrEqual(t, sign*got.Bound, best+checkTolerance, "seed %d", seed)
		if got.Status == lp.Cutoff {
			require.GreaterOrEqual(t, sign*got.Bound, sign**options.Cutoff, "seed %d", seed)
		}
		if got.Status.HasSolution() {
			require.NoError(t, model.Verify(got.Values, checkTolerance), "seed %d", seed)
		}
		if options.IterationLimit > 0 {
			require.LessOrEqual(t, got.Iterations, options.IterationLimit)
		}
		got, err = solver.Solve(t.Context(), lp.Options{})
		require.NoError(t, err)
		requireSame(t, want, got, seed)
	}
	assert.Positive(t, count[lp.Cutoff])
	assert.Positive(t, count[lp.Unknown])
}

// assignment returns a large and very degenerate model.
func assignment(size int) *lp.Model {
	g, model := newGenerator(1), &lp.Model{}
	for range 2 * size {
		model.AddRow(lp.Exactly(1))
	}
	for k := range size * size {
		model.AddColumn(lp.NonNegative(float64(g.IntN(size)), lp.Entry{Index: k / size, Value: 1}, lp.Entry{Index: size + k%size, Value: 1}))
	}
	return model
}

func TestContextEndsASolveThatCanBeResumed(t *testing.T) {
	model := assignment(250)
	want := solveCertified(t, model, lp.Options{}, 0)
	for _, already := range []bool{true, false} {
		ctx, cancel := context.WithCancel(t.Context())
		if already {
			cancel()
		}
		solver, err := lp.NewSolver(model)
		require.NoError(t, err)
		got, err := solver.Solve(ctx, lp.Options{Progress: func(lp.Progress) { cancel() }})
		cancel()
		require.NoError(t, err)
		assert.Equal(t, lp.Unknown, got.Status)
		assert.LessOrEqual(t, got.Bound, want.Objective+checkTolerance)
		got, err = solver.Solve(t.Context(), lp.Options{})
		require.NoError(t, err)
		requireSame(t, want, got, 0)
	}
}

func TestSharedModelIsUnchangedAndResultsRepeat(t *testing.T) {
	model := assignment(30)
	original, want := model.Clone(), solveCertified(t, model, lp.Options{}, 0)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			got, err := lp.Solve(t.Context(), model, lp.Options{})
			assert.NoError(t, err)
			assert.Equal(t, want, got)
		})
	}
	group.Wait()
	assert.Equal(t, original, model)
}

func TestEdgeCases(t *testing.T) {
	tests := map[string]struct {
		model lp.Model
		want  lp.Result
	}{
		"empty":          {lp.Model{Constant: 2}, lp.Result{Status: lp.Optimal, Objective: 2}},
		"one column":     {lp.Model{Sense: lp.Maximize, Columns: []lp.Column{lp.Binary(3)}}, lp.Result{Status: lp.Optimal, Objective: 3}},
		"empty row":      {lp.Model{Rows: []lp.Row{lp.AtLeast(1)}}, lp.Result{Status: lp.Infeasible}},
		"crossed column": {lp.Model{Columns: []lp.Column{{Lower: 1}}}, lp.Result{Status: lp.Infeasible}},
		"crossed row":    {lp.Model{Rows: []lp.Row{{Upper: -1}}}, lp.Result{Status: lp.Infeasible}},
		"lower is +∞":    {lp.Model{Columns: []lp.Column{{Lower: inf, Upper: inf}}}, lp.Result{Status: lp.Infeasible}},
		"1e20 is ∞":      {lp.Model{Columns: []lp.Column{{Cost: -1, Upper: 1e20}}}, lp.Result{Status: lp.Unbounded}},
		"tiny cost":      {lp.Model{Columns: []lp.Column{lp.NonNegative(-1e-9)}}, lp.Result{Status: lp.Unbounded}},
		"semicontinuous": {lp.Model{Columns: []lp.Column{{Cost: 1, Lower: 2, Upper: 3, SemiContinuous: true}}}, lp.Result{Status: lp.Optimal}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			for _, noPresolve := range []bool{false, true} {
				got, err := lp.Solve(t.Context(), &test.model, lp.Options{NoPresolve: noPresolve})
				require.NoError(t, err)
				requireSame(t, test.want, got, 0)
			}
		})
	}
}

func TestBadModelsAreErrors(t *testing.T) {
	strayRow := &lp.Model{}
	strayRow.AddRow(lp.AtMost(1), lp.Entry{Index: 3, Value: 1})
	oneRow := []lp.Row{lp.AtMost(1)}
	for message, model := range map[string]*lp.Model{
		"the model is nil":               nil,
		"row 0 has an entry in column 3": strayRow,
		"sense 7":                        {Sense: 7},
		"constant is +Inf":               {Constant: inf},
		"row 0 has a bound that is NaN":  {Rows: []lp.Row{lp.AtMost(math.NaN())}},
		`("x") has the cost NaN`:         {Columns: []lp.Column{{Name: "x", Cost: math.NaN()}}},
		"entry in row -1":                {Rows: oneRow, Columns: []lp.Column{lp.Binary(1, lp.Entry{Index: -1})}},
		"coefficient +Inf in row 0":      {Rows: oneRow, Columns: []lp.Column{lp.Binary(1, lp.Entry{Value: inf})}},
	} {
		_, err := lp.Solve(t.Context(), model, lp.Options{})
		require.ErrorIs(t, err, lp.ErrInvalid)
		assert.ErrorContains(t, err, message)
	}
	_, err := lp.FromMatrix([]float64{1}, mat.NewDense(1, 2, nil), oneRow)
	assert.ErrorIs(t, err, lp.ErrInvalid)
}

func TestVerifyNamesWhatIsBroken(t *testing.T) {
	model := &lp.Model{Columns: []lp.Column{lp.Binary(1), {Lower: 2, Upper: 3, SemiContinuous: true}}}
	model.AddRow(lp.AtMost(3), lp.Entry{Index: 0, Value: 1}, lp.Entry{Index: 1, Value: 1})
	require.NoError(t, model.Verify([]float64{1, 0}, 1e-6))
	for message, values := range map[string][]float64{
		"1 values": {1}, "not an integer": {0.5, 2}, "column 1 is 1": {0, 1}, "column 0 is NaN": {math.NaN(), 0}, "row 0 is 4": {1, 3},
	} {
		assert.ErrorContains(t, model.Verify(values, 1e-6), message)
	}
}
