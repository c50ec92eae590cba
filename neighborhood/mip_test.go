package neighborhood_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/neighborhood"
)

// A knapsack, from its three lightest items, giving up at most two at a time.
func ExampleNewMIP() {
	model := &lp.Model{Sense: lp.Maximize, Rows: []lp.Row{lp.AtMost(10)}}
	for _, item := range [][2]float64{{1, 2}, {2, 3}, {3, 3}, {8, 5}, {9, 5}} { // value, weight
		model.AddColumn(lp.Binary(item[0], lp.Entry{Index: 0, Value: item[1]}))
	}
	move, err := neighborhood.NewMIP(model, neighborhood.MIPOptions{Radius: 2})
	if err != nil {
		log.Fatal(err)
	}
	state := neighborhood.NewAssignment(model, []float64{1, 1, 1, 0, 0})
	moves := []neighborhood.NeighborhoodMove[*neighborhood.Assignment]{move}
	result, err := neighborhood.Descend(context.Background(), state, moves, neighborhood.DescendOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(state.Values, -state.Objective, "after", result.Moves, "moves")
	// Output: [0 0 0 1 1] 17 after 2 moves
}

func TestMIPAgreesWithEnumeration(t *testing.T) {
	const n = 7
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 1))
		model := &lp.Model{Sense: lp.Sense(seed % 2), Constant: 3, Rows: []lp.Row{{Lower: 5, Upper: 20}}}
		state := &neighborhood.Assignment{Objective: math.Inf(1)}
		for range n {
			model.AddColumn(lp.Binary(float64(random.IntN(19)-9), lp.Entry{Index: 0, Value: float64(1 + random.IntN(9))}))
			state.Values = append(state.Values, float64(random.IntN(2)))
		}
		options := neighborhood.MIPOptions{Radius: 1 + random.IntN(2), MustDrop: seed%3 == 0, Search: mip.Options{Workers: 1}}
		best := math.Inf(1)
		for set := range 1 << n {
			values, dropped := make([]float64, n), 0
			for j := range values {
				if values[j] = float64(set >> j & 1); values[j] < state.Values[j] {
					dropped++
				}
			}
			if dropped <= options.Radius && (dropped > 0 || !options.MustDrop) && model.Verify(values, 0) == nil {
				best = min(best, model.Sense.Sign()*model.Objective(values))
			}
		}
		move, err := neighborhood.NewMIP(model, options)
		require.NoError(t, err)
		before := state.Clone()
		outcome, err := move.Try(t.Context(), state, best)
		require.NoError(t, err)
		require.Equal(t, neighborhood.Exhausted, outcome, seed)
		require.Equal(t, before, state)
		_, err = move.Try(t.Context(), state, math.Inf(1))
		require.NoError(t, err)
		require.Equal(t, best, state.Cost(), seed)
		require.Len(t, model.Rows, 1)
	}
}

func TestMIPShrinksItsRadius(t *testing.T) {
	model := &lp.Model{Columns: []lp.Column{lp.Binary(1)}}
	var lowers []float64
	stuck := mip.SolverFunc(func(ctx context.Context, m *lp.Model, _ mip.Options) (mip.Result, error) {
		lowers = append(lowers, m.Rows[0].Lower)
		<-ctx.Done()
		return mip.Result{}, nil
	})
	move, err := neighborhood.NewMIP(model, neighborhood.MIPOptions{Solver: stuck, TimeLimit: 1})
	require.NoError(t, err)
	state := &neighborhood.Assignment{Values: []float64{1}, Objective: 1}

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = move.Try(ended, state, 1)
	require.NoError(t, err)
	assert.Equal(t, 20, move.Radius(), "the caller's deadline says nothing of the radius")

	lowers = nil
	result, err := neighborhood.Descend(t.Context(), state, []neighborhood.NeighborhoodMove[*neighborhood.Assignment]{move}, neighborhood.DescendOptions{})
	require.NoError(t, err)
	assert.True(t, result.Converged)
	assert.Equal(t, []float64{-19, -9, -4, -1, 0}, lowers, "1 − M for M = 20, 10, 5, 2, 1")
}

func TestMIPBadInput(t *testing.T) {
	model := &lp.Model{Columns: []lp.Column{lp.Binary(1), lp.NonNegative(1)}}
	for _, options := range []neighborhood.MIPOptions{{Beta: 1}, {Radius: -1}, {Columns: []int{1}}, {Columns: []int{2}}} {
		_, err := neighborhood.NewMIP(model, options)
		require.ErrorIs(t, err, lp.ErrInvalid)
	}
	_, err := neighborhood.NewMIP(nil, neighborhood.MIPOptions{})
	require.ErrorIs(t, err, lp.ErrInvalid)
	move, err := neighborhood.NewMIP(model, neighborhood.MIPOptions{})
	require.NoError(t, err)
	_, err = move.Try(t.Context(), &neighborhood.Assignment{}, 0)
	require.ErrorIs(t, err, lp.ErrInvalid)
}
