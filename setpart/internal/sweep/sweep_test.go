package sweep

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/setpart/internal/sparse"
	"github.com/gomory/gomory/setpart/internal/sparse/sparsetest"
)

// run sweeps all columns of a, with their costs for energies.
func run(ctx context.Context, a *sparse.Matrix, order []int32, width int, random *rand.Rand) Result {
	layout := NewLayout(ctx, a, sparse.Range(a.Columns()), a.Cost, order)
	return layout.Sweep(ctx, slices.Repeat([]int{width}, a.Rows()), random, func(int64) {})
}

func shuffled(random *rand.Rand, n int) []int32 {
	numbers := sparse.Range(n)
	random.Shuffle(n, func(i, k int) { numbers[i], numbers[k] = numbers[k], numbers[i] })
	return numbers
}

// cheapest returns the least cost of a partition, by dynamic programming.
func cheapest(a *sparse.Matrix) float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, 1<<a.Rows())
	least[0] = 0
	for j, cost := range a.Cost {
		mask := 0
		for _, i := range a.Column(int32(j)) {
			mask |= 1 << i
		}
		for covered := range least {
			if covered&mask == 0 {
				least[covered|mask] = min(least[covered|mask], least[covered]+cost)
			}
		}
	}
	return least[len(least)-1]
}

// band returns partitions of the rows into columns of five near neighbors, with
// row i named label[i].
func band(random *rand.Rand, label []int32, partitions int) *sparse.Matrix {
	a := sparse.New(make([]sparse.Kind, len(label)), 0, 0)
	for range partitions {
		order, key := sparse.Range(len(label)), make([]int, len(label))
		for i := range key {
			key[i] = i + random.IntN(25)
		}
		slices.SortFunc(order, func(i, k int32) int { return key[i] - key[k] })
		for rows := range slices.Chunk(sparse.Gather(label, order), 5) {
			slices.Sort(rows)
			a.Append(0, rows)
		}
	}
	return a.Index()
}

func TestAWideSweepAgreesWithBruteForce(t *testing.T) {
	solvable, optimal := 0, 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		a := sparsetest.Random(random, 10, 12+int(seed%30), sparse.Partition)
		want := cheapest(a)
		result := run(t.Context(), a, shuffled(random, 10), 10_000, random)
		require.Equal(t, !math.IsInf(want, 1), result.Reached == 10, "seed %d", seed)
		if result.Reached == 10 {
			require.Empty(t, a.Violated(result.Columns), "seed %d", seed)
			if solvable++; a.Total(result.Columns) == want {
				optimal++
			}
		}
	}
	require.Greater(t, solvable, 200)
	assert.Greater(t, float64(optimal), 0.97*float64(solvable), "states with the same rows to come are merged, whatever those cost")
}

func TestAHiddenBandIsFoundAndSwept(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	plain := FindOrder(t.Context(), band(random, sparse.Range(300), 300))
	assert.Equal(t, sparse.Range(300), plain.Blocks[0], "a good order is kept")

	a := band(random, shuffled(random, 300), 300)
	order := FindOrder(t.Context(), a)
	require.ElementsMatch(t, sparse.Range(300), order.Blocks[0])
	assert.Less(t, order.Span, 1.1*plain.Span)
	result := run(t.Context(), a, order.Blocks[0], 300, random)
	require.Equal(t, 300, result.Reached)
	assert.Empty(t, a.Violated(result.Columns))
}

func TestOrderHasRowsThatShareNoColumn(t *testing.T) {
	a := sparse.New(make([]sparse.Kind, 7), 0, 0)
	for _, rows := range [][]int32{{0, 6}, {1, 5}, {2}, {3}, {4}} {
		a.Append(1, rows)
	}
	order := FindOrder(t.Context(), a.Index())
	assert.ElementsMatch(t, sparse.Range(7), slices.Concat(order.Blocks...))
	assert.Equal(t, []int32{0, 6}, order.Blocks[0])
	assert.InDelta(t, 0.4, order.Span, 1e-12)
}

func TestBalanceCoversEachRowOnce(t *testing.T) {
	a := sparsetest.Random(rand.New(rand.NewPCG(1, 3)), 20, 300, sparse.Partition)
	energy := slices.Clone(a.Cost)
	Balance(t.Context(), a, energy, 300)
	for i := range int32(a.Rows()) {
		sum := 0.0
		for _, j := range a.Row(i) {
			sum += math.Exp(-energy[j])
		}
		assert.InDelta(t, 1, sum, 0.01, "row %d", i)
	}
}

func TestASweepEndsWithItsContext(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	order := sparse.Range(100)
	a := band(random, order, 100)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	layout := NewLayout(ctx, a, sparse.Range(a.Columns()), a.Cost, order)
	result := layout.Sweep(ctx, slices.Repeat([]int{10}, 100), random, func(int64) { cancel() })
	assert.Equal(t, 1, result.Reached)
	assert.Nil(t, NewLayout(ctx, a, sparse.Range(a.Columns()), a.Cost, order))
}

func TestASweepCanEndAtAnyPoint(t *testing.T) {
	order := sparse.Range(30)
	a := band(rand.New(rand.NewPCG(1, 5)), order, 30)
	layout := NewLayout(t.Context(), a, sparse.Range(a.Columns()), a.Cost, order)
	for asked := 0; ; asked++ {
		ctx := &testenv.Countdown{Context: t.Context(), Looks: asked}
		result := layout.Sweep(ctx, slices.Repeat([]int{50}, 30), rand.New(rand.NewPCG(1, 6)), func(int64) {})
		if ctx.Looks >= 0 {
			break
		}
		require.Less(t, result.Reached, 30)
	}
}
