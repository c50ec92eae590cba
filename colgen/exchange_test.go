package colgen_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
)

func team(people ...int) colgen.Column[[]int] {
	return colgen.Column[[]int]{Cost: 1, Entries: lp.Ones(people...), Value: people}
}

// teamsOrIdle lets a person stay out of all teams, at a cost of 3.
func teamsOrIdle() colgen.Problem[[]int] {
	problem := teams()
	for i := range problem.Rows {
		problem.Static = append(problem.Static, lp.Integer(3, lp.Ones(i)...))
	}
	return problem
}

func TestTheDriverWorksOutTheSlacks(t *testing.T) {
	partial := colgen.Solution[[]int]{Columns: []colgen.Weighted[[]int]{{Column: team(0, 1), Weight: 1}, {Column: team(4, 5), Weight: 1}}}
	for name, give := range map[string]func(*colgen.Problem[[]int]){
		"start": func(p *colgen.Problem[[]int]) { p.StartSolution = &partial },
		"offer": func(p *colgen.Problem[[]int]) {
			p.Exchange = new(colgen.Exchange[[]int])
			p.Exchange.Offer(team(0, 1), team(4, 5))
		},
	} {
		problem := teamsOrIdle()
		problem.Subproblems[0].Oracle = colgen.OracleFunc[[]int](func(context.Context, colgen.Duals[[]int]) (colgen.Priced[[]int], error) {
			return colgen.Priced[[]int]{}, nil
		})
		give(&problem)
		result, err := colgen.Solve(t.Context(), problem, colgen.Options{NoDive: true, NoRestrictedMaster: true})
		require.NoError(t, err, name)
		assert.Equal(t, []float64{0, 0, 1, 1, 0, 0}, result.Values, name)
		assert.InDelta(t, 8, result.Objective, 0, name)
	}
}

func TestAnExchangeShowsTheSearch(t *testing.T) {
	problem := teams()
	problem.Exchange, problem.Branching = new(colgen.Exchange[[]int]), colgen.RyanFoster[[]int](6)
	_, ok := problem.Exchange.Bound()
	assert.False(t, ok)
	var seen []colgen.Column[[]int]
	problem.Separator = colgen.SeparatorFunc[[]int](func(context.Context, *colgen.Node[[]int]) ([]colgen.Cut[[]int], error) {
		seen = append(seen, problem.Exchange.Columns()...)
		return nil, nil
	})
	result, err := colgen.Solve(t.Context(), problem, colgen.Options{Workers: 1})
	require.NoError(t, err)
	assert.NotEmpty(t, seen)
	bound, _ := problem.Exchange.Bound()
	best, objective, _ := problem.Exchange.Best()
	assert.Equal(t, []float64{4, 4}, []float64{bound, objective})
	assert.Equal(t, result.Solution, best)
	_, err = colgen.Solve(t.Context(), problem, colgen.Options{Workers: 1})
	require.ErrorContains(t, err, "has served another Solve")

	problem.Exchange = new(colgen.Exchange[[]int])
	problem.Exchange.Offer(team(0, 1))
	_, err = colgen.Solve(t.Context(), problem, colgen.Options{})
	assert.ErrorIs(t, err, lp.ErrInvalid, "four people have no team")
}
