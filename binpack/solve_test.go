package binpack

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
)

func generate(tb testing.TB, options GenerateOptions) *Instance {
	tb.Helper()
	instance, err := Generate(options)
	require.NoError(tb, err)
	return instance
}

func copiesOf(instance *Instance) []int64 {
	var sizes []int64
	for _, item := range instance.Items {
		sizes = append(sizes, slices.Repeat([]int64{item.Size}, int(item.Demand))...)
	}
	return sizes
}

// fewestBins is exact by dynamic programming over the subsets of the items.
func fewestBins(instance *Instance) int64 {
	sizes := copiesOf(instance)
	type state struct{ bins, room int64 }
	best := make([]state, 1<<len(sizes))
	best[0] = state{0, -1}
	for set := 1; set < len(best); set++ {
		best[set] = state{math.MaxInt64, 0}
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros(rest)
			next := best[set&^(1<<i)]
			if next.room -= sizes[i]; next.room < 0 {
				next = state{next.bins + 1, instance.Capacity - sizes[i]}
			}
			if next.bins < best[set].bins || next.bins == best[set].bins && next.room > best[set].room {
				best[set] = next
			}
		}
	}
	return best[len(best)-1].bins
}

// small has at most 14 copies, with two to five in a bin.
func small(random *rand.Rand) *Instance {
	instance := &Instance{Capacity: []int64{20, 100, 1000, 1e12}[random.IntN(4)]}
	for left := int64(6 + random.IntN(9)); left > 0; {
		item := Item{Size: instance.Capacity/6 + random.Int64N(instance.Capacity*2/5), Demand: min(left, []int64{1, 1, 1, 2, 4}[random.IntN(5)])}
		instance.Items, left = append(instance.Items, item), left-item.Demand
	}
	return instance
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		instance := small(random)
		want := float64(fewestBins(instance))
		got, err := Solve(t.Context(), instance, Options{Seed: seed, Workers: 1 + int(seed%2)})
		require.NoError(t, err)
		require.Equal(t, []any{lp.Optimal, want, want}, []any{got.Status, got.Objective, got.Bound}, seed)

		got, err = Solve(t.Context(), instance, Options{Cutoff: &want})
		require.NoError(t, err)
		require.Equal(t, lp.Cutoff, got.Status, seed)
		require.Nil(t, got.Packing)
	}
}

// perfect cuts so many full bins into three or four pieces each.
func perfect(random *rand.Rand, bins int, capacity int64) *Instance {
	var sizes []int64
	for range bins {
		room := capacity
		for range 2 + random.IntN(2) {
			size := capacity/5 + random.Int64N(capacity/10)
			sizes, room = append(sizes, size), room-size
		}
		sizes = append(sizes, room)
	}
	return New(capacity, sizes...)
}

// searchWith runs one tree search that knows no packing, with settings chosen by
// the bits of switches.
func searchWith(t *testing.T, instance *Instance, switches int) *record {
	t.Helper()
	on := func(bit int) bool { return switches>>bit&1 == 1 }
	s, b := newGrouped(instance), newRecord(Options{})
	plan := strategy{Options: colgen.Options{NoSmoothing: on(0), NoAging: on(1), NoDive: !on(2)}, noCuts: on(3)}
	if on(4) {
		plan.StrongBranching, plan.Discrepancies = 4, 1
	}
	_, _, err := s.search(t.Context(), b, nil, plan)
	require.NoError(t, err)
	require.NoError(t, faultOf(instance, s.assign(instance, b.State().Best)))
	require.Equal(t, int64(b.State().Cost), b.lower(), "%v, switches %05b", instance, switches)
	return b
}

// With the cutoff just above a planted optimum no bin may waste anything, so a
// branch or cut that lost a packing would show as a false proof.
func TestBranchingNeverLosesAPerfectPacking(t *testing.T) {
	nodes := int64(0)
	for seed := range uint64(96) {
		random := rand.New(rand.NewPCG(seed, 1))
		bins := 6 + random.IntN(10)
		instance := perfect(random, bins, []int64{60, 200, 700}[seed%3])
		s, b := newGrouped(instance), newRecord(Options{Cutoff: new(float64(bins + 1))})
		_, _, err := s.search(t.Context(), b, nil, strategy{Options: colgen.Options{NoDive: true, StrongBranching: int(seed % 4)}, noCuts: seed%5 == 0})
		require.NoError(t, err, seed)
		require.Equal(t, int64(bins), int64(b.State().Cost), seed)
		require.NoError(t, faultOf(instance, s.assign(instance, b.State().Best)))
		nodes += b.nodes.Load()
	}
	assert.Greater(t, nodes, int64(300), "too little branching to test it")
}

// A glued pair of the seven equal items once stood in for all of them, which left
// a fractional solution with nothing to branch on.
func TestAGluedPieceIsUsedOnce(t *testing.T) {
	b := searchWith(t, New(100, 50, 48, 44, 44, 44, 44, 44, 44, 44, 26, 24, 20), 0)
	assert.Equal(t, int64(6), int64(b.State().Cost))
}

func TestMiyamotosExperimentIsProved(t *testing.T) {
	for seed := range uint64(100) {
		got, err := Solve(t.Context(), generate(t, GenerateOptions{Seed: seed}), Options{})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, got.Status, seed)
	}
}

func TestEdgeCases(t *testing.T) {
	for name, c := range map[string]struct {
		instance *Instance
		bins     float64
	}{
		"no items":         {New(5), 0},
		"one item":         {New(5, 5), 1},
		"only size 0":      {New(5, 0, 0), 1},
		"some of size 0":   {&Instance{Capacity: 5, Items: []Item{{Size: 5, Demand: 3}, {Size: 0, Demand: 2}}}, 3},
		"no demand":        {&Instance{Capacity: 5, Items: []Item{{Size: 9}, {Size: 2, Demand: 3}}}, 2},
		"largest capacity": {New(MaxCapacity, slices.Repeat([]int64{MaxCapacity/2 + 1, MaxCapacity/2 - 1}, 20)...), 20},
	} {
		for _, method := range []Method{Default, Paper} {
			got, err := Solve(t.Context(), c.instance, Options{Method: method})
			require.NoError(t, err, name)
			assert.Equal(t, []any{lp.Optimal, c.bins, c.bins}, []any{got.Status, got.Objective, got.Bound}, name)
		}
	}
}

// Best fit needs 11 bins for every 9 here, and the total size is beyond int64.
func TestHugeSumsDoNotOverflow(t *testing.T) {
	const unit, n = MaxCapacity / 100, 1_000_000
	got, err := Solve(t.Context(), &Instance{Capacity: 100*unit - 1, Items: []Item{
		{Size: 51*unit - 1, Demand: 6 * n}, {Size: 27*unit - 3, Demand: 6 * n}, {Size: 26*unit - 2, Demand: 6 * n}, {Size: 23 * unit, Demand: 12 * n},
	}}, Options{})
	require.NoError(t, err)
	assert.Equal(t, []any{lp.Optimal, 9.0 * n}, []any{got.Status, got.Objective})
}

func TestLargeDemands(t *testing.T) {
	for seed, most := range []int64{1e3, 1e5, 1e7, 1e9, 3e10} {
		instance := generate(t, GenerateOptions{Items: 30, Capacity: 5000, MinSize: 400, MaxSize: 2600, MaxDemand: most, Seed: uint64(seed)})
		got, err := Solve(t.Context(), instance, Options{})
		require.NoError(t, err)
		assert.Equal(t, lp.Optimal, got.Status, most)
	}
}

func TestRoundedSizesBeatBestFit(t *testing.T) {
	instance := generate(t, GenerateOptions{Items: 300, Capacity: 1e9, MinSize: 2e8, MaxSize: 5e8})
	s, b := newGrouped(instance), newRecord(Options{})
	require.NoError(t, s.packCoarse(t.Context(), b))
	require.NoError(t, faultOf(instance, s.assign(instance, b.State().Best)))
	assert.Less(t, int64(b.State().Cost), s.bestFit().Len())
	assert.Zero(t, b.lower(), "a bound for larger items is none for these")
}

func TestBadInput(t *testing.T) {
	for want, instance := range map[string]*Instance{
		"the instance is nil": nil,
		"the capacity is 0":   {},
		`item 1 ("beam") has the size 1.2, more than the capacity 1`: {Capacity: 10, Decimals: 1, Items: []Item{{}, {Name: "beam", Size: 12, Demand: 1}}},
		"item 0 has the negative size -1":                            New(5, -1),
		"item 0 has the negative demand":                             {Capacity: 5, Items: []Item{{Demand: -1}}},
		"item 1 brings the total demand above":                       {Capacity: 5, Items: []Item{{Demand: 1}, {Demand: math.MaxInt64}}},
	} {
		_, err := Solve(t.Context(), instance, Options{})
		require.ErrorIs(t, err, lp.ErrInvalid)
		assert.ErrorContains(t, err, want)
	}
	for _, options := range []Options{{Method: 7}, {Workers: -1}, {NodeLimit: -1}, {Cutoff: new(math.NaN())}} {
		_, err := Solve(t.Context(), New(5, 1), options)
		assert.ErrorIs(t, err, lp.ErrInvalid)
	}
}

func faultOf(instance *Instance, packing Packing) error {
	_, err := Verify(instance, packing)
	return err
}

func TestVerifyFindsEachFault(t *testing.T) {
	instance := &Instance{Capacity: 10, Items: []Item{{Size: 6, Demand: 2}, {Size: 4, Demand: 1}}}
	bins, err := Verify(instance, Packing{{Pattern{{0, 1}, {1, 1}}, 1}, {Pattern{{0, 1}}, 1}})
	require.NoError(t, err)
	assert.Equal(t, 2.0, bins)
	for want, packing := range map[string]Packing{
		"more than the capacity":   {{Pattern{{0, 2}}, 1}, {Pattern{{1, 1}}, 1}},
		"item 1 is placed more":    {{Pattern{{0, 1}, {1, 1}}, 2}},
		"item 1 is placed 0 times": {{Pattern{{0, 1}}, 2}},
		"of item 2":                {{Pattern{{2, 1}}, 1}},
		"has -1 copies":            {{Pattern{{0, -1}}, 1}},
		"has 0 bins":               {{Pattern{{0, 1}}, 0}},
		"item 0 is placed more":    {{Pattern{{0, 1}}, math.MaxInt64}},
	} {
		assert.ErrorContains(t, faultOf(instance, packing), want)
	}
}

func TestBestFitEqualsTheTextbookVersion(t *testing.T) {
	for seed := range uint64(20) {
		instance := generate(t, GenerateOptions{Items: 50 * int(1+seed), Capacity: 10_000, MaxDemand: int64(seed % 4), Seed: seed})
		sizes := copiesOf(instance)
		slices.Sort(sizes)
		var rooms []int64
		for _, size := range slices.Backward(sizes) {
			slices.Sort(rooms)
			at, _ := slices.BinarySearch(rooms, size)
			if at == len(rooms) {
				rooms = append(rooms, instance.Capacity)
			}
			rooms[at] -= size
		}
		s := newGrouped(instance)
		packing := s.assign(instance, s.bestFit())
		require.NoError(t, faultOf(instance, packing))
		require.Equal(t, int64(len(rooms)), packing.Len(), seed)
	}
}

// hard is 25 full bins, far fewer than best fit needs.
func hard() *Instance { return perfect(rand.New(rand.NewPCG(5, 0)), 25, 1000) }

func TestAnEndedContextGivesAPackingAndABound(t *testing.T) {
	testenv.NoLeaks(t)
	for _, method := range []Method{Default, Paper} {
		for reports := range 3 {
			ctx, cancel := context.WithCancel(t.Context())
			if reports == 0 {
				cancel()
			}
			got, err := Solve(ctx, hard(), Options{Method: method, Progress: func(lp.Progress) {
				if reports--; reports == 0 {
					cancel()
				}
			}})
			cancel()
			require.NoError(t, err)
			assert.True(t, got.Status.HasSolution())
			assert.LessOrEqual(t, got.Bound, 25.0)
			assert.NoError(t, faultOf(hard(), got.Packing))
		}
	}
}

func TestRunsRepeatOnASharedInstance(t *testing.T) {
	testenv.NoLeaks(t)
	instance := hard()
	results := make([]Result, 3)
	var group sync.WaitGroup
	for k := range results {
		group.Go(func() {
			var err error
			results[k], err = Solve(t.Context(), instance, Options{Workers: 1 + k/2*2, Seed: 5})
			assert.NoError(t, err)
		})
	}
	group.Wait()
	assert.Equal(t, results[0], results[1])
	assert.Equal(t, lp.Optimal, results[2].Status)
	assert.Equal(t, hard(), instance)
}

func TestTreeSearchesRepeat(t *testing.T) {
	const noDive = 0
	first, second := searchWith(t, hard(), noDive), searchWith(t, hard(), noDive)
	assert.Greater(t, first.nodes.Load(), int64(1))
	assert.Equal(t, []any{first.State().Best, first.nodes.Load()}, []any{second.State().Best, second.nodes.Load()})
}

func TestProgressOnlyImprovesAndMayPanic(t *testing.T) {
	testenv.NoLeaks(t)
	last := lp.Progress{Objective: math.Inf(1)}
	_, err := Solve(t.Context(), hard(), Options{Workers: 2, Progress: func(p lp.Progress) {
		assert.True(t, p.Objective <= last.Objective && p.Bound >= last.Bound && p.Bound <= 25, "%v after %v", p, last)
		last = p
	}})
	require.NoError(t, err)
	assert.Equal(t, []float64{25, 25}, []float64{last.Objective, last.Bound})
	assert.PanicsWithValue(t, "enough", func() {
		_, _ = Solve(t.Context(), hard(), Options{Workers: 2, Progress: func(p lp.Progress) {
			if p.Objective == 25 {
				panic("enough")
			}
		}})
	})
}

func TestPublicInstances(t *testing.T) {
	for k, known := range testenv.Known(t, "binpack") {
		if k%5 != 0 || strings.Contains(known.File, "402_") || strings.Contains(known.File, "500_1") {
			continue
		}
		file, err := os.Open(known.Path)
		require.NoError(t, err)
		instance, err := Read(file)
		require.NoError(t, err)
		require.NoError(t, file.Close())
		got, err := Solve(t.Context(), instance, Options{Workers: 1})
		require.NoError(t, err, known.File)
		assert.Equal(t, []any{lp.Optimal, known.Value}, []any{got.Status, got.Objective}, known.File)
	}
}
