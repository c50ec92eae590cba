package mip_test

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

var inf = math.Inf(1)

func solve(t *testing.T, model *lp.Model, options mip.Options) mip.Result {
	t.Helper()
	result, err := mip.Solve(t.Context(), model, options)
	require.NoError(t, err)
	return result
}

// single returns a model of one column, which is alone in each of the rows.
func single(column lp.Column, rows ...lp.Row) *lp.Model {
	model := &lp.Model{Columns: []lp.Column{column}}
	for _, row := range rows {
		model.AddRow(row, lp.Entry{Value: 1})
	}
	return model
}

func TestTinyModels(t *testing.T) {
	semi := func(cost, lower, upper float64) lp.Column {
		return lp.Column{Cost: cost, Lower: lower, Upper: upper, SemiContinuous: true}
	}
	for name, c := range map[string]struct {
		model     *lp.Model
		status    lp.Status
		objective float64
	}{
		"empty":                {&lp.Model{Constant: 3}, lp.Optimal, 3},
		"empty row":            {&lp.Model{Rows: []lp.Row{lp.AtLeast(1)}}, lp.Infeasible, inf},
		"crossed row":          {single(lp.Binary(1), lp.Row{Lower: 1}), lp.Infeasible, inf},
		"no whole value":       {single(lp.Column{Lower: 0.2, Upper: 0.8, Integer: true}), lp.Infeasible, inf},
		"lower bound +∞":       {single(lp.Column{Lower: inf, Upper: inf}), lp.Infeasible, inf},
		"free integer":         {single(lp.Column{Cost: 2, Lower: -1e30, Upper: 1e20, Integer: true}, lp.AtLeast(-7.5)), lp.Optimal, -14},
		"unbounded":            {single(lp.Column{Cost: -1, Upper: inf, Integer: true}, lp.AtLeast(0.5)), lp.Unbounded, -inf},
		"repeated entries":     {&lp.Model{Rows: []lp.Row{lp.AtMost(1)}, Columns: []lp.Column{lp.Binary(-1, lp.Entry{Value: 1}, lp.Entry{Value: 1})}}, lp.Optimal, 0},
		"semi on":              {single(semi(1, 5, inf), lp.AtLeast(0.01)), lp.Optimal, 5},
		"semi off":             {single(semi(-1, 5, inf), lp.AtMost(4.99)), lp.Optimal, 0},
		"semi far":             {single(semi(-1, 5, inf), lp.AtMost(3e9)), lp.Optimal, -3e9},
		"semi negative":        {single(semi(-1, -1e12, -2), lp.AtMost(-1)), lp.Optimal, 2},
		"semi with no range":   {single(semi(-1, 5, 4)), lp.Optimal, 0},
		"semi inside the hole": {single(semi(1, 5, 9), lp.Exactly(2)), lp.Infeasible, inf},
	} {
		for _, noPresolve := range []bool{false, true} {
			result := solve(t, c.model, mip.Options{NoPresolve: noPresolve})
			assert.Equal(t, c.status, result.Status, name)
			assert.InDelta(t, c.objective, result.Objective, 1e-9, name)
			assert.Equal(t, c.status == lp.Optimal, result.Values != nil, name)
		}
	}
}

func TestUnboundedRelaxationOfAnInfeasibleModel(t *testing.T) {
	model := &lp.Model{Columns: []lp.Column{lp.NonNegative(-1), lp.Binary(0), lp.Binary(0)}}
	model.AddRow(lp.Exactly(1), lp.Entry{Index: 1, Value: 2}, lp.Entry{Index: 2, Value: 2})
	require.Equal(t, lp.Infeasible, solve(t, model, mip.Options{NoPresolve: true}).Status)
}

func TestInvalidInput(t *testing.T) {
	model := single(lp.Binary(-1))
	lazy := func(c mip.Constraint) mip.Options {
		return mip.Options{Lazy: func([]float64) []mip.Constraint { return []mip.Constraint{c} }}
	}
	for want, options := range map[string]mip.Options{
		"Start has 2 values":       {Start: []float64{0, 0}},
		"Priorities has 0 values":  {Priorities: []int{}},
		"Cutoff is NaN":            {Cutoff: new(math.NaN())},
		"Gap is NaN":               {Gap: math.NaN()},
		"AbsoluteGap is +Inf":      {AbsoluteGap: inf},
		"MinImprovement is -1":     {MinImprovement: -1},
		"none may be negative":     {NodeLimit: -1},
		"no node order 9":          {Order: 9},
		"no effort -1":             {Cuts: -1},
		"an entry in column 1":     lazy(mip.Constraint{Entries: []lp.Entry{{Index: 1}}}),
		"has the coefficient +Inf": lazy(mip.Constraint{Entries: []lp.Entry{{Value: inf}}}),
		"a bound that is NaN":      lazy(mip.Constraint{Row: lp.AtMost(math.NaN())}),
	} {
		_, err := mip.Solve(t.Context(), model, options)
		require.ErrorIs(t, err, lp.ErrInvalid, want)
		require.ErrorContains(t, err, want)
	}
	_, err := mip.Solve(t.Context(), nil, mip.Options{})
	require.ErrorIs(t, err, lp.ErrInvalid)
}

func TestStart(t *testing.T) {
	model, _ := facilities(1)
	best := solve(t, model, mip.Options{Workers: 1})
	partial, wrong := slices.Clone(best.Values), slices.Clone(best.Values)
	for j, c := range model.Columns {
		if !c.Integer {
			partial[j], wrong[j] = math.NaN(), 0
		}
	}
	for _, start := range [][]float64{best.Values, partial, wrong} {
		result := solve(t, model, mip.Options{Start: start, SolutionLimit: 1})
		require.InDelta(t, best.Objective, result.Objective, 1e-6)
		require.Zero(t, result.Nodes)
	}
	useless := solve(t, model, mip.Options{Start: make([]float64, len(model.Columns))})
	require.InEpsilon(t, best.Objective, useless.Objective, mip.DefaultGap)
}

func TestPrioritiesChooseTheBranch(t *testing.T) {
	// Ten pairs whose relaxation is fractional, and one column that proves infeasibility.
	model := &lp.Model{}
	for range 10 {
		a, b := model.AddColumn(lp.Binary(-100)), model.AddColumn(lp.Binary(-100))
		model.AddRow(lp.AtMost(3), lp.Entry{Index: a, Value: 2}, lp.Entry{Index: b, Value: 2})
	}
	key, free := model.AddColumn(lp.Binary(0)), lp.Column{Lower: -inf, Upper: inf}
	u, v := model.AddColumn(free), model.AddColumn(free)
	model.AddRow(lp.Exactly(0.5), lp.Entry{Index: key, Value: 1}, lp.Entry{Index: u, Value: 1}, lp.Entry{Index: v, Value: 1})
	model.AddRow(lp.Exactly(0), lp.Entry{Index: u, Value: 1}, lp.Entry{Index: v, Value: 1})
	nodes := func(priority int) int64 {
		options := mip.Options{Workers: 1, NoPresolve: true, Cuts: mip.Off, Branching: mip.Off, Heuristics: mip.Off, Priorities: make([]int, len(model.Columns))}
		options.Priorities[key] = priority
		result := solve(t, model, options)
		require.Equal(t, lp.Infeasible, result.Status)
		return result.Nodes
	}
	require.LessOrEqual(t, nodes(1), int64(3))
	require.Greater(t, nodes(-1), int64(10))
}

func TestCallbacksAndLimits(t *testing.T) {
	model, optimum := knapsack(1, 30)
	var objectives []float64
	last := lp.Progress{Objective: -inf, Bound: inf}
	result := solve(t, model, mip.Options{
		Workers: 2,
		Incumbent: func(values []float64, objective float64) {
			assert.NoError(t, model.Verify(values, mip.Tolerance))
			assert.InDelta(t, model.Objective(values), objective, 0)
			objectives = append(objectives, objective)
			clear(values) // they are ours
		},
		Progress: func(p lp.Progress) {
			assert.True(t, p.Objective >= last.Objective && p.Bound <= last.Bound && p.Bound >= optimum-1e-6, "%+v after %+v", p, last)
			last = p
		},
	})
	require.IsIncreasing(t, objectives)
	require.InDelta(t, result.Objective, objectives[len(objectives)-1], 0)
	require.InEpsilon(t, optimum, model.Objective(result.Values), mip.DefaultGap)

	count := 0
	result = solve(t, model, mip.Options{SolutionLimit: 2, Incumbent: func([]float64, float64) { count++ }})
	require.Equal(t, 2, count)
	require.Equal(t, lp.Feasible, result.Status)
	require.EqualValues(t, 5, solve(t, model, mip.Options{Workers: 1, NodeLimit: 5, Cuts: mip.Off, Heuristics: mip.Off}).Nodes)
}

func TestContextEndingAtAnyTime(t *testing.T) {
	testenv.NoLeaks(t)
	model, optimum := knapsack(2, 30)
	for reports := range int64(16) {
		ctx, cancel := context.WithCancel(t.Context())
		left := reports
		tick := func(lp.Progress) {
			if left--; left < 0 {
				cancel()
			}
		}
		tick(lp.Progress{})
		result, err := mip.Solve(ctx, model, mip.Options{Workers: 1 + int(reports%2), Progress: tick})
		cancel()
		require.NoError(t, err)
		requireBetween(t, model, result, optimum, uint64(reports))
		if reports == 0 {
			require.Equal(t, mip.Result{Objective: -inf, Bound: inf}, result)
		}
	}
}

func TestPanicInACallbackReachesTheCaller(t *testing.T) {
	testenv.NoLeaks(t)
	model, _ := knapsack(3, 30)
	for _, options := range []mip.Options{
		{Incumbent: func([]float64, float64) { panic("mine") }},
		{Lazy: func([]float64) []mip.Constraint { panic("mine") }},
		{Progress: func(p lp.Progress) {
			if p.Steps > 1 {
				panic("mine")
			}
		}},
	} {
		options.Workers, options.Heuristics, options.Cuts = 3, mip.Off, mip.Off
		require.PanicsWithValue(t, "mine", func() { solve(t, model, options) })
	}
}

func TestRepeatsAndSharesTheModel(t *testing.T) {
	model, _ := knapsack(4, 30)
	original := model.Clone()
	var results [3]mip.Result
	var group sync.WaitGroup
	for k := range results {
		group.Go(func() {
			var err error
			results[k], err = mip.SolverFunc(mip.Solve).Solve(t.Context(), model, mip.Options{Workers: 1, Seed: 7, NodeLimit: 200})
			assert.NoError(t, err)
		})
	}
	group.Wait()
	require.Equal(t, results[0], results[1])
	require.Equal(t, results[0], results[2])
	require.Equal(t, original, model)
}
