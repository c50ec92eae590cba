package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/setpart/internal/flip"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// stallLimit is the number of rounds without a better solution that end a run of
// the paper's method which has neither a deadline nor a work limit.
const stallLimit = 20_000

// Paper is Umetani's method on the matrix as it is. Each worker makes a run of
// its own, from a different first column. They share only the neighbour lists.
func Paper(ctx context.Context, a *sparse.Matrix, options Options) (Result, error) {
	loop := neighborhood.ReweightOptions{Descent: neighborhood.DescendOptions{Cyclic: true}}
	if _, timed := ctx.Deadline(); !timed && options.WorkLimit == 0 {
		loop.StallLimit = stallLimit
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := newShared(a, options, func(columns []int32) []int32 { return slices.Sorted(slices.Values(columns)) }, 0, stop)
	if len(a.Violated(nil)) == 0 {
		s.offer(nil, "flips")
	}
	if ctx.Err() != nil || a.Columns() == 0 {
		return s.result(a), nil
	}

	lists := flip.NewLists(a)
	err := parallel.Run(ctx, options.Workers, func(ctx context.Context, index int) error {
		state := flip.NewState(a, func(columns []int32) { s.offer(columns, "flips") })
		state.Flip(rand.New(rand.NewPCG(options.Seed, uint64(index))).Int32N(int32(a.Columns())))
		swap := flip.NewSwap(lists)
		moves := []neighborhood.NeighborhoodMove[*flip.State]{flip.Add{}, flip.Drop{}, swap}

		own, counted := loop, int64(0)
		own.Round = func(int64) bool {
			if math.IsInf(state.Incumbent(), 1) {
				s.approach(state.Violations(), state.Columns)
			}
			s.spend(state.Work() - counted)
			counted = state.Work()
			return true
		}
		_, err := neighborhood.Reweight(ctx, state, moves, own)
		return err
	})
	result := s.result(a)
	result.ListShare = lists.Share()
	return result, err
}
