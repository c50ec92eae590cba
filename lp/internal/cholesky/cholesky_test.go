package cholesky

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/internal/lu"
)

func never() bool { return false }

func planFor(rows int, columns [][]lu.Entry) *Plan {
	plan := NewPlan(rows, columns)
	for allowance := int64(1); !plan.Advance(allowance, never); {
		allowance *= 2
	}
	return plan
}

func randomColumn(rng *rand.Rand, rows, length int) (column []lu.Entry) {
	for _, i := range rng.Perm(rows)[:min(length, rows)] {
		column = append(column, lu.Entry{Index: int32(i), Value: rng.NormFloat64()})
	}
	return column
}

// times returns (A·Θ·Aᵀ + shift·I)·y.
func times(columns [][]lu.Entry, theta []float64, shift float64, y []float64) []float64 {
	result := make([]float64, len(y))
	for i := range y {
		result[i] = shift * y[i]
	}
	for j, column := range columns {
		lu.AddScaled(result, theta[j]*lu.Dot(column, y), column)
	}
	return result
}

// requireSolves factorises twice, to show that nothing is left over from the first time.
func requireSolves(t *testing.T, rng *rand.Rand, plan *Plan, shift float64) {
	t.Helper()
	f := plan.NewFactors(never)
	for range 2 {
		theta, y := make([]float64, len(plan.columns)), make([]float64, plan.rows)
		for j := range theta {
			theta[j] = 0.1 + rng.Float64()
		}
		for i := range y {
			y[i] = rng.NormFloat64()
		}
		want := times(plan.columns, theta, shift, y)
		require.True(t, f.Factorize(theta, shift, 3, never))
		copy(y, want)
		f.Solve(y)
		require.InDeltaSlice(t, want, times(plan.columns, theta, shift, y), 1e-7)
	}
}

func TestSolveInvertsTheNormalEquations(t *testing.T) {
	bordered := 0
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 1))
		rows, longest := 1+rng.IntN(400), 1+rng.IntN(7)
		var columns [][]lu.Entry
		for range rng.IntN(3 * rows) {
			columns = append(columns, randomColumn(rng, rows, rng.IntN(longest+1)))
		}
		for range rng.IntN(2) * rng.IntN(12) {
			columns = append(columns, randomColumn(rng, rows, rows/2+rng.IntN(rows)))
		}
		plan := planFor(rows, columns)
		bordered += min(1, len(plan.dense))
		requireSolves(t, rng, plan, 0.01)
	}
	require.Greater(t, bordered, 10)
}

func TestDependentRowsAreDropped(t *testing.T) {
	// The rows of a network's nodes add up to zero, and the last row is empty.
	rng := rand.New(rand.NewPCG(1, 2))
	var columns [][]lu.Entry
	for range 300 {
		arc := randomColumn(rng, 60, 2)
		arc[0].Value, arc[1].Value = 1, -1
		columns = append(columns, arc)
	}
	requireSolves(t, rng, planFor(61, columns), 0)
}

func TestATreeIsOrderedWithoutFill(t *testing.T) {
	const rows = 500
	rng := rand.New(rand.NewPCG(1, 3))
	var columns [][]lu.Entry
	for i := int32(1); i < rows; i++ {
		columns = append(columns, []lu.Entry{{Index: i, Value: 1}, {Index: rng.Int32N(i), Value: 1}})
	}
	_, counts := planFor(rows, columns).eliminationTree(never)
	for _, count := range counts {
		require.LessOrEqual(t, count, int32(1))
	}
}

func TestEachStageCanBeStopped(t *testing.T) {
	const rows = 1000
	rng := rand.New(rand.NewPCG(1, 4))
	columns, theta := make([][]lu.Entry, 3*rows), make([]float64, 3*rows)
	for j := range columns {
		columns[j], theta[j] = randomColumn(rng, rows, 5), 1
	}
	always := func() bool { return true }
	plan := planFor(rows, columns)
	slow := NewPlan(rows, columns)
	require.False(t, slow.Advance(math.MaxInt64, always))
	require.False(t, slow.Advance(plan.Work()/2, never))
	require.Less(t, slow.Work(), plan.Work()*6/10)
	require.False(t, slow.Advance(math.MaxInt64, always))
	require.True(t, slow.Advance(math.MaxInt64, never))
	require.Equal(t, plan.ordering.order, slow.ordering.order)
	require.Nil(t, plan.NewFactors(always))
	require.False(t, plan.NewFactors(never).Factorize(theta, 1, 2, always))
}

func TestFactorsDoNotDependOnTheWorkers(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	const rows, blocks = 1200, 6
	var columns [][]lu.Entry
	for j := range 4 * rows {
		column := randomColumn(rng, rows/blocks, 4)
		for k := range column {
			column[k].Index += int32(j % blocks * rows / blocks)
		}
		if j%8 == 0 {
			column = randomColumn(rng, rows, 3)
		}
		columns = append(columns, column)
	}
	plan, theta := planFor(rows, columns), slices.Repeat([]float64{1}, len(columns))
	f, solutions := plan.NewFactors(never), [][]float64{}
	for _, workers := range []int{1, 2, 4} {
		require.True(t, f.Factorize(theta, 0.01, workers, never))
		y := slices.Repeat([]float64{1}, rows)
		f.Solve(y)
		solutions = append(solutions, y)
		require.Equal(t, solutions[0], y)
	}
	require.Len(t, f.workspaces, 4)
	require.InDeltaSlice(t, theta[:rows], times(columns, theta, 0.01, solutions[0]), 1e-7)
	require.False(t, f.Factorize(theta, 0.01, 4, func() bool { return true }))
}
