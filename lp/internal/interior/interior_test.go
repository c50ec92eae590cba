package interior

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/internal/lu"
)

// planted returns a program built around a point and duals that are
// complementary, and so its optimum. The bounds that do not hold the point are
// at the given distance.
func planted(rng *rand.Rand, m int, distance float64) (p Problem, optimum float64) {
	p.Rows = m
	y, activity := make([]float64, m), make([]float64, m)
	for i := range y {
		y[i] = rng.NormFloat64()
	}
	add := func(column []lu.Entry, x, d, lower, upper float64) {
		cost := d + lu.Dot(column, y)
		p.Columns, p.Cost = append(p.Columns, column), append(p.Cost, cost)
		p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
		optimum += cost * x
	}
	for range 3 * m {
		var column []lu.Entry
		for _, i := range rng.Perm(m)[:3] {
			column = append(column, lu.Entry{Index: int32(i), Value: rng.NormFloat64()})
		}
		x := 10 * rng.NormFloat64()
		lu.AddScaled(activity, x, column)
		switch rng.IntN(8) {
		case 0:
			add(column, x, 0, x-distance, x+distance)
		case 1, 2:
			add(column, x, 0, x-1, x+distance)
		case 3, 4:
			add(column, x, -rng.Float64(), x-distance, x)
		default:
			add(column, x, rng.Float64(), x, x+5)
		}
	}
	for i, r := range activity {
		add([]lu.Entry{{Index: int32(i), Value: -1}}, r, y[i], r, r)
	}
	return p, optimum
}

func solve(p Problem) (point *Point, share float64) {
	s := New(p, func() bool { return false })
	s.Analyze(math.MaxInt64)
	point = s.Solve(func() int { return 1 })
	return point, float64(s.Work()) / float64(s.Cost())
}

func TestSolveFindsAPlantedOptimumAtAboutTheEstimatedCost(t *testing.T) {
	for _, distance := range []float64{3, 1e9, 1e18, math.Inf(1)} {
		for seed := range uint64(25) {
			rng := rand.New(rand.NewPCG(seed, 1))
			p, optimum := planted(rng, 3+rng.IntN(100), distance)
			point, share := solve(p)
			require.NotNil(t, point, "distance %g, seed %d", distance, seed)
			objective, rows := 0.0, make([]float64, p.Rows)
			for k, x := range point.Values {
				objective += p.Cost[k] * x
				lu.AddScaled(rows, x, p.Columns[k])
			}
			require.InDelta(t, optimum, objective, 1e-6*(1+math.Abs(optimum)), "distance %g, seed %d", distance, seed)
			require.Less(t, largest(rows), 1e-5)
			require.Less(t, share, 2.0)
		}
	}
}

func TestSolveSoonGivesUpWithoutAnOptimum(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p, _ := planted(rng, 3+rng.IntN(100), 3)
		if last := len(p.Columns) - 1; seed%2 == 0 {
			p.Lower[last], p.Upper[last] = 1e4, 1e4
		} else {
			p.Columns[0], p.Cost[0], p.Upper[0] = nil, -1, math.Inf(1)
		}
		point, share := solve(p)
		require.Nil(t, point, "seed %d", seed)
		require.Less(t, share, 3.0, "seed %d", seed)
	}
}

// tall returns a program with ten times as many rows as columns, of all kinds, whose
// optimum is planted as by planted.
func tall(rng *rand.Rand, n int) (p Problem, optimum float64) {
	p.Rows, p.Columns = 10*n, make([][]lu.Entry, n)
	x, y, endless := make([]float64, n), make([]float64, p.Rows), math.Inf(1)
	for j := range x {
		x[j] = 10 * rng.NormFloat64()
	}
	around := func(value float64) (lower, upper, d float64) {
		choice := [][3]float64{{0, endless, 1}, {-endless, 0, -1}, {0, 3, 1}, {-1, endless, 0}, {-endless, 2, 0}, {-1, 1, 0}}[rng.IntN(6)]
		if rng.IntN(40) == 0 {
			choice = [][3]float64{{0, 0, -1}, {-endless, endless, 0}}[rng.IntN(2)]
		}
		return value + choice[0], value + choice[1], choice[2] * rng.Float64()
	}
	p.Cost, p.Lower, p.Upper = make([]float64, n+p.Rows), make([]float64, n+p.Rows), make([]float64, n+p.Rows)
	for i := range p.Rows {
		activity := 0.0
		for _, j := range rng.Perm(n)[:3] {
			p.Columns[j] = append(p.Columns[j], lu.Entry{Index: int32(i), Value: rng.NormFloat64()})
			activity += x[j] * p.Columns[j][len(p.Columns[j])-1].Value
		}
		p.Columns = append(p.Columns, []lu.Entry{{Index: int32(i), Value: -1}})
		p.Lower[n+i], p.Upper[n+i], y[i] = around(activity)
	}
	for j := range x {
		p.Lower[j], p.Upper[j], p.Cost[j] = around(x[j])
		p.Cost[j] += lu.Dot(p.Columns[j], y)
		optimum += p.Cost[j] * x[j]
	}
	return p, optimum
}

func TestATallProgramIsSolvedThroughItsDual(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p, optimum := tall(rng, 30+rng.IntN(40))
		s := New(p, func() bool { return false })
		require.True(t, s.Analyze(math.MaxInt64))
		require.Same(t, s.sides[1], s.cheapest(), "seed %d", seed)
		point := s.Solve(func() int { return 1 })
		require.NotNil(t, point, "seed %d", seed)
		objective, dualObjective, rows := 0.0, 0.0, make([]float64, p.Rows)
		for k, x := range point.Values {
			objective, dualObjective = objective+p.Cost[k]*x, dualObjective+point.ReducedCosts[k]*x
			lu.AddScaled(rows, x, p.Columns[k])
		}
		require.InDelta(t, optimum, objective, 1e-6*(1+math.Abs(optimum)), "seed %d", seed)
		require.InDelta(t, optimum, dualObjective, 1e-5*(1+math.Abs(optimum)), "seed %d", seed)
		require.Less(t, largest(rows), 1e-5, "seed %d", seed)
	}
}
