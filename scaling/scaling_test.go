package scaling_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/scaling"
)

// fixedFlows is a relaxation whose flows never change.
func fixedFlows(capacities []float64, flows ...float64) scaling.Problem {
	return scaling.Problem{Capacities: capacities, Relaxer: scaling.RelaxerFunc(func(_ context.Context, working []float64) (scaling.Relaxation, error) {
		point := scaling.Relaxation{Status: lp.Optimal, Design: make([]float64, len(flows))}
		for i, flow := range flows {
			if flow > 0 {
				point.Design[i] = flow / working[i]
			}
			point.Objective += point.Design[i]
		}
		return point, nil
	})}
}

func TestUpdateFollowsTheFormula(t *testing.T) {
	capacities := []float64{100, 100, 40, 0}
	result, err := scaling.Solve(t.Context(), fixedFlows(capacities, 20, 0, 40, 0), scaling.Options{Alpha: 0.5, IterationLimit: 3})
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{40, 25, 40, 0}, result.Working, 1e-12) // 100, 60, 40 and 100, 50, 25
	assert.InDelta(t, 1.2, result.Bound, 1e-12, "only the first round bounds")
	assert.Equal(t, []int{0, 2}, result.Kept)
	assert.Equal(t, []int{1, 3}, result.Dropped)
	assert.Equal(t, []int{0}, result.Fractional)
	assert.False(t, result.Converged)
	assert.Equal(t, []float64{100, 100, 40, 0}, capacities)
}

func TestGammaStops(t *testing.T) {
	var rounds []int64
	for gamma := range 3 {
		calls := 0
		result, err := scaling.Solve(t.Context(), fixedFlows([]float64{100, 100}, 1, 90), scaling.Options{Gamma: gamma, Progress: func(lp.Progress) { calls++ }})
		require.NoError(t, err)
		assert.True(t, result.Converged)
		assert.Len(t, result.Fractional, gamma)
		assert.EqualValues(t, calls, result.Iterations)
		rounds = append(rounds, result.Iterations)
	}
	assert.IsDecreasing(t, rounds)
}

func TestFullStepKeepsCapacitiesPositive(t *testing.T) {
	result, err := scaling.Solve(t.Context(), fixedFlows([]float64{10, 10}, 0, 5), scaling.Options{Alpha: 1})
	require.NoError(t, err)
	assert.Positive(t, slices.Min(result.Working))
}

func TestEmpty(t *testing.T) {
	result, err := scaling.Solve(t.Context(), fixedFlows(nil), scaling.Options{})
	require.NoError(t, err)
	assert.True(t, result.Converged)
}

func TestContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	problem := fixedFlows([]float64{100}, 1)
	result, err := scaling.Solve(ctx, problem, scaling.Options{Progress: func(lp.Progress) { cancel() }})
	require.NoError(t, err)
	assert.Equal(t, lp.Feasible, result.Status)
	assert.EqualValues(t, 1, result.Iterations)

	result, err = scaling.Solve(ctx, problem, scaling.Options{})
	require.NoError(t, err)
	assert.Equal(t, scaling.Result{Bound: math.Inf(-1)}, result)
}

func TestRelaxationsAnswers(t *testing.T) {
	solve := func(point scaling.Relaxation, err error) (scaling.Result, error) {
		relax := func(context.Context, []float64) (scaling.Relaxation, error) { return point, err }
		return scaling.Solve(t.Context(), scaling.Problem{Relaxer: scaling.RelaxerFunc(relax), Capacities: []float64{1}}, scaling.Options{})
	}
	result, err := solve(scaling.Relaxation{Status: lp.Infeasible}, nil)
	require.NoError(t, err)
	assert.Equal(t, lp.Infeasible, result.Status)

	result, err = solve(scaling.Relaxation{Status: lp.Feasible, Objective: 7, Design: []float64{1}}, nil)
	require.NoError(t, err)
	assert.True(t, math.IsInf(result.Bound, -1), "an approximate value is no bound")

	broken := errors.New("broken")
	_, err = solve(scaling.Relaxation{}, broken)
	require.ErrorIs(t, err, broken)
	for _, design := range [][]float64{nil, {math.NaN()}} {
		_, err = solve(scaling.Relaxation{Status: lp.Optimal, Design: design}, nil)
		require.ErrorIs(t, err, lp.ErrInvalid)
	}
}

func TestBadInput(t *testing.T) {
	for _, options := range []scaling.Options{{Alpha: -1}, {Alpha: 2}, {Alpha: math.NaN()}, {Gamma: -1}, {IterationLimit: -1}, {Tolerance: 0.5}} {
		_, err := scaling.Solve(t.Context(), fixedFlows(nil), options)
		require.ErrorIs(t, err, lp.ErrInvalid)
	}
	for _, problem := range []scaling.Problem{{}, fixedFlows([]float64{-1}, 0), fixedFlows([]float64{math.Inf(1)}, 0)} {
		_, err := scaling.Solve(t.Context(), problem, scaling.Options{})
		require.ErrorIs(t, err, lp.ErrInvalid)
	}
}
