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
	point = s.Solve()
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
