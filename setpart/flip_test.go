package setpart_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/setpart"
)

func TestFlipStateAgreesWithVerify(t *testing.T) {
	moves, solved := setpart.FlipMoves(), 0
	for seed := range rounds(400) {
		model, _ := sided(seed)
		in, err := setpart.FromModel(model)
		require.NoError(t, err)
		s, err := setpart.NewFlipState(in)
		if err != nil {
			require.ErrorContains(t, err, "cannot hold")
			continue
		}
		random, sign := rand.New(rand.NewPCG(seed, 6)), model.Sense.Sign()
		for range 20 {
			j, before := random.IntN(in.NumColumns()+2)-1, s.Cost()
			change := s.Change(j)
			if s.Flip(j); math.IsInf(change, 1) {
				change = 0
			}
			require.InDelta(t, before+change, s.Cost(), 1e-9, "seed %d", seed)

			threshold, columns := s.Cost()+10*random.NormFloat64(), s.Columns()
			outcome, err := moves[random.IntN(len(moves))].Try(t.Context(), s, threshold)
			require.NoError(t, err)
			if outcome == neighborhood.Moved {
				require.Less(t, s.Cost(), threshold, "seed %d", seed)
			} else {
				require.Equal(t, columns, s.Columns(), "seed %d", seed)
			}

			require.Equal(t, slices.Contains(s.Columns(), j), s.Chosen(j), "seed %d", seed)
			objective, err := setpart.Verify(in, s.Columns())
			if require.Equal(t, err == nil, s.Feasible(), "seed %d", seed); err == nil {
				require.InDelta(t, sign*objective, s.Cost(), 1e-9, "seed %d", seed)
				require.LessOrEqual(t, s.Incumbent(), s.Cost()+1e-9, "seed %d", seed)
			}
		}
		result, err := neighborhood.Reweight(t.Context(), s, moves, neighborhood.ReweightOptions{RoundLimit: 50})
		require.NoError(t, err)
		if s.Best() != nil {
			objective, err := setpart.Verify(in, s.Best())
			require.NoError(t, err, "seed %d", seed)
			require.InDelta(t, sign*objective, result.Objective, 1e-9, "seed %d", seed)
			solved++
		}
	}
	assert.Greater(t, solved, int(rounds(400)/4))
}

func TestFlipStateRefusesBadInput(t *testing.T) {
	_, err := setpart.NewFlipState(nil)
	require.ErrorIs(t, err, lp.ErrInvalid)
	_, err = setpart.FlipMoves()[0].Try(t.Context(), &setpart.FlipState{}, 0)
	require.ErrorIs(t, err, lp.ErrInvalid)
}
