package flip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/setpart/internal/sparse"
	"github.com/gomory/gomory/setpart/internal/sparse/sparsetest"
)

// definition returns z̃ after the given flips straight from eq. 2, with the plain
// cost and whether that vector is feasible.
func definition(s *State, flips ...int32) (penalized, cost float64, feasible bool) {
	count, activities := make([]int, s.a.Rows()), make([]float64, len(s.a.Sides))
	for j := range int32(s.a.Columns()) {
		if s.chosen.Has(j) != slices.Contains(flips, j) {
			cost += s.a.Cost[j]
			s.a.Shift(activities, j, 1)
			for _, i := range s.a.Column(j) {
				count[i]++
			}
		}
	}
	penalized, feasible = cost, true
	for r, activity := range activities {
		slack, excess := s.a.Sides[r].Charge(activity)
		penalized, cost, feasible = penalized+slack+s.sideWeights[r]*math.Abs(excess), cost+slack, feasible && excess == 0
	}
	for i, times := range count {
		if times == 0 && s.a.Kind[i] != sparse.Pack {
			penalized, feasible = penalized+s.under[i], false
		}
		if times > 1 && s.a.Kind[i] != sparse.Cover {
			penalized, feasible = penalized+s.over[i]*float64(times-1), false
		}
	}
	return penalized, cost, feasible
}

func TestTablesEqualRecomputation(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		a := sparsetest.Random(random, 10, 30, sparse.Partition, sparse.Cover, sparse.Pack)
		a = sparsetest.WithSides(random, a, int(seed%3), 3)
		s := NewState(a, func(columns []int32) { require.Empty(t, a.Violated(columns)) })
		moves := []neighborhood.NeighborhoodMove[*State]{Add{}, Drop{}, NewSwap(NewLists(a))}
		for range 150 {
			switch action := random.IntN(7); {
			case action < len(moves):
				before := s.Cost()
				outcome, err := moves[action].Try(t.Context(), s, before-1e-6)
				require.NoError(t, err)
				require.Equal(t, outcome == neighborhood.Moved, s.Cost() < before)
			case action == 3:
				s.Relax()
			case action == 4:
				s.Tighten([]float64{math.Inf(1), 50 * random.Float64()}[random.IntN(2)])
			default:
				s.Flip(random.Int32N(30))
			}
			checkTables(t, s)
		}
	}
}

func checkTables(t *testing.T, s *State) {
	t.Helper()
	now, _, feasible := definition(s)
	require.InDelta(t, now, s.Cost(), 1e-8)
	require.Equal(t, feasible, s.Violations() == 0)
	for j := range int32(s.a.Columns()) {
		change := s.Change(j)
		if after, _, _ := definition(s, j); math.Abs(after-now-change) > 1e-8 {
			t.Fatalf("flipping %d changes the cost by %g, and the table says %g", j, after-now, change)
		}
	}
}

func TestTightenLiftsTheCostByTheGap(t *testing.T) {
	s := NewState(sparsetest.Random(rand.New(rand.NewPCG(1, 0)), 10, 30, sparse.Partition), func([]int32) {})
	for j := range int32(6) {
		s.Flip(j)
	}
	before := s.Cost()
	s.Tighten(0.5)
	require.InDelta(t, before+0.5, s.Cost(), 1e-9)
}

// At a local optimum no neighbour improves, and none that is feasible beats the
// incumbent, although the search never went there.
func TestLocalOptimumKeepsTheBestEvaluated(t *testing.T) {
	unvisited := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		a := sparsetest.WithSides(random, sparsetest.Random(random, 6, 25, sparse.Partition, sparse.Cover), int(seed/200*2), 2)
		s, lists := NewState(a, func([]int32) {}), NewLists(a)
		moves := []neighborhood.NeighborhoodMove[*State]{Add{}, Drop{}, NewSwap(lists)}
		_, err := neighborhood.Reweight(t.Context(), s, moves, neighborhood.ReweightOptions{RoundLimit: int64(1 + seed%5)})
		require.NoError(t, err)
		check := func(flips ...int32) {
			penalized, cost, feasible := definition(s, flips...)
			require.Greater(t, penalized, s.Cost()-1e-6)
			if feasible {
				require.GreaterOrEqual(t, cost, s.Incumbent(), "seed %d, flips %v", seed, flips)
				if cost == s.Incumbent() && s.Violations() > 0 {
					unvisited++
				}
			}
		}
		for j := range int32(a.Columns()) {
			check(j)
		}
		for _, j := range s.Columns() {
			for _, k := range lists.Of(j) {
				if !s.chosen.Has(k) {
					check(j, k)
				}
			}
		}
	}
	require.Positive(t, unvisited)
}

func TestListsHoldTheClosestColumns(t *testing.T) {
	a := sparsetest.Random(rand.New(rand.NewPCG(2, 0)), 12, 4000, sparse.Partition)
	lists := NewLists(a)
	for j := range int32(40) {
		list := lists.Of(j)
		neighbors, leastIn, mostOut := 0, math.MaxInt, 0
		for k := range int32(a.Columns()) {
			shared := len(slices.DeleteFunc(slices.Clone(a.Column(k)), func(i int32) bool { return !slices.Contains(a.Column(j), i) }))
			if k == j || shared == 0 {
				require.NotContains(t, list, k)
				continue
			}
			if neighbors++; slices.Contains(list, k) {
				leastIn = min(leastIn, shared)
			} else {
				mostOut = max(mostOut, shared)
			}
		}
		require.Len(t, list, max(neighbors/100, a.Rows()))
		require.GreaterOrEqual(t, leastIn, mostOut)
	}
	require.InDelta(t, 0.01, lists.Share(), 1e-12)
}
