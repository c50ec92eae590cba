// Package solvertest checks a mip.Solver against brute force and against the
// module's rules for solvers.
package solvertest

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// Model returns a small pure integer model with costs of two sizes. Its first
// two columns are plain integers. About one in six is infeasible.
func Model(seed uint64) *lp.Model {
	random := rand.New(rand.NewPCG(seed, 1))
	model := &lp.Model{Sense: lp.Sense(random.IntN(2)), Constant: float64(random.IntN(3) * 50)}
	var point []float64
	for j := range 6 + random.IntN(4) {
		column := lp.Binary(float64(random.IntN(19)-9) * [...]float64{1, 1, 0.001}[random.IntN(3)])
		if kind := random.IntN(10); kind < 2 {
			column.Lower, column.Upper = -1.5, 1
		} else if kind == 2 && j >= 2 {
			column.Lower, column.Upper, column.SemiContinuous = 2, 3, true
		}
		model.AddColumn(column)
		point = append(point, column.Upper-float64(random.IntN(2)))
	}
	for range 2 + random.IntN(4) {
		var entries []lp.Entry
		activity := 0.0
		for j, x := range point {
			if a := float64(random.IntN(19) - 9); random.IntN(3) > 0 {
				entries, activity = append(entries, lp.Entry{Index: j, Value: a}), activity+a*x
			}
		}
		slack := float64(random.IntN(7) - 1)
		rows := [...]lp.Row{lp.AtMost(activity + slack), lp.AtLeast(activity - slack), {Lower: activity - 2, Upper: activity + slack}}
		model.AddRow(rows[random.IntN(len(rows))], entries...)
	}
	return model
}

// BruteForce returns the optimum of a pure integer model with small bounds. The
// values are nil if it is infeasible.
func BruteForce(model *lp.Model) (objective float64, values []float64) {
	sign := model.Sense.Sign()
	objective = sign * math.Inf(1)
	point := make([]float64, len(model.Columns))
	var visit func(j int)
	visit = func(j int) {
		if j == len(point) {
			if value := model.Objective(point); sign*value < sign*objective && model.Verify(point, 1e-9) == nil {
				objective, values = value, append([]float64{}, point...)
			}
			return
		}
		if point[j] = 0; model.Columns[j].SemiContinuous {
			visit(j + 1)
		}
		for point[j] = math.Ceil(model.Columns[j].Lower); point[j] <= model.Columns[j].Upper; point[j]++ {
			visit(j + 1)
		}
	}
	visit(0)
	return objective, values
}

// Sound checks what holds for any result: a feasible solution, a bound on the
// right side of the optimum, and no claim that is false.
func Sound(t *testing.T, model *lp.Model, optimum float64, result mip.Result) {
	t.Helper()
	sign := model.Sense.Sign()
	require.LessOrEqual(t, sign*result.Bound, sign*optimum+1e-6)
	require.Equal(t, result.Status.HasSolution(), result.Values != nil)
	if result.Values != nil {
		require.NoError(t, model.Verify(result.Values, mip.Tolerance))
		require.InDelta(t, model.Objective(result.Values), result.Objective, 1e-9)
	}
	if result.Status == lp.Optimal {
		require.InDelta(t, optimum, result.Objective, mip.DefaultGap*math.Abs(result.Objective)+2e-6)
	}
	if result.Status == lp.Infeasible {
		require.True(t, math.IsInf(optimum, 0))
	}
}

// AgainstBruteForce solves that many models, each also with one other option.
func AgainstBruteForce(t *testing.T, solver mip.Solver, models uint64) {
	t.Helper()
	for seed := range models {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			model := Model(seed)
			optimum, best := BruteForce(model)
			sign := model.Sense.Sign()
			solve := func(model *lp.Model, options mip.Options) mip.Result {
				options.Workers = 1
				options.Progress = func(p lp.Progress) { assert.LessOrEqual(t, sign*p.Bound, sign*optimum+1e-6) }
				result, err := solver.Solve(t.Context(), model, options)
				require.NoError(t, err)
				return result
			}
			expect := func(want lp.Status, result mip.Result) {
				Sound(t, model, optimum, result)
				require.Equal(t, want, result.Status)
			}
			if best == nil {
				expect(lp.Infeasible, solve(model, mip.Options{}))
				return
			}
			exact := solve(model, mip.Options{Gap: -1})
			expect(lp.Optimal, exact)
			require.InDelta(t, optimum, exact.Objective, 2e-6)
			switch seed % 6 {
			case 0:
				expect(lp.Cutoff, solve(model, mip.Options{Cutoff: &optimum}))
			case 1:
				expect(lp.Optimal, solve(model, mip.Options{Cutoff: new(optimum + sign/2)}))
			case 2:
				expect(lp.Optimal, solve(model, mip.Options{Start: best}))
			case 3:
				Sound(t, model, optimum, solve(model, mip.Options{NodeLimit: 2}))
				Sound(t, model, optimum, solve(model, mip.Options{SolutionLimit: 1}))
			case 4:
				result := solve(model, mip.Options{MinImprovement: 3})
				Sound(t, model, optimum, result)
				require.InDelta(t, optimum, result.Objective, 3+1e-6)
			case 5:
				rest, lazy := lastRowLazy(model)
				expect(lp.Optimal, solve(rest, mip.Options{Lazy: lazy}))
			}
			require.Equal(t, Model(seed), model, "the model was changed")
		})
	}
}

func lastRowLazy(model *lp.Model) (*lp.Model, func([]float64) []mip.Constraint) {
	rest, last := model.Clone(), len(model.Rows)-1
	constraint := mip.Constraint{Row: model.Rows[last]}
	rest.Rows[last] = lp.AtMost(math.Inf(1))
	for j, column := range model.Columns {
		for _, e := range column.Entries {
			if e.Index == last {
				constraint.Entries = append(constraint.Entries, lp.Entry{Index: j, Value: e.Value})
			}
		}
	}
	return rest, func([]float64) []mip.Constraint { return []mip.Constraint{constraint} }
}

// Rules checks the edge cases, cancellation, panics, concurrent use and repeatability.
func Rules(t *testing.T, solver mip.Solver) {
	t.Helper()
	testenv.NoLeaks(t)
	solve := func(ctx context.Context, model *lp.Model, options mip.Options) mip.Result {
		options.Workers = 1
		result, err := solver.Solve(ctx, model, options)
		assert.NoError(t, err)
		return result
	}
	for want, model := range map[float64]*lp.Model{4: {Constant: 4}, -2: {Columns: []lp.Column{lp.Binary(-2)}}} {
		result := solve(t.Context(), model, mip.Options{})
		assert.Equal(t, lp.Optimal, result.Status)
		assert.InDelta(t, want, result.Objective, 1e-9)
	}
	ray := &lp.Model{Columns: []lp.Column{lp.NonNegative(-1), lp.Binary(0.001)}}
	assert.Equal(t, lp.Unbounded, solve(t.Context(), ray, mip.Options{}).Status)
	ray.AddRow(lp.Exactly(1), lp.Entry{Index: 1, Value: 2})
	assert.Equal(t, lp.Infeasible, solve(t.Context(), ray, mip.Options{}).Status)
	_, err := solver.Solve(t.Context(), nil, mip.Options{})
	require.ErrorIs(t, err, lp.ErrInvalid)

	model := Model(1)
	optimum, _ := BruteForce(model)
	ctx, cancel := context.WithCancel(t.Context())
	Sound(t, model, optimum, solve(ctx, model, mip.Options{Incumbent: func([]float64, float64) { cancel() }}))
	require.Error(t, ctx.Err())
	assert.Equal(t, lp.Unknown, solve(ctx, model, mip.Options{}).Status)
	assert.PanicsWithValue(t, "boom", func() {
		solve(t.Context(), model, mip.Options{Incumbent: func([]float64, float64) { panic("boom") }})
	})

	want := solve(t.Context(), model, mip.Options{})
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() { assert.Equal(t, want, solve(t.Context(), model, mip.Options{})) })
	}
	group.Wait()
}
