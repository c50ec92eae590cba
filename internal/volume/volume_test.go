package volume_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/volume"
)

// A boxLP is min c·x over 0 ≤ x ≤ 1 and rows A x ≥ b, built around a known optimum.
type boxLP struct {
	a       [][]float64
	b, c, x []float64 // x is the latest solution of the relaxation
	optimum float64
}

func randomLP(seed uint64, costScale, rowScale float64) *boxLP {
	const m, n = 20, 80
	random := rand.New(rand.NewPCG(seed, 1))
	p := &boxLP{b: make([]float64, m), c: make([]float64, n), x: make([]float64, n)}
	best := make([]float64, n)
	for j := range best {
		if best[j] = random.Float64(); j%3 > 0 {
			best[j], p.c[j] = 0, costScale*random.Float64()
		}
	}
	for i := range m {
		row, dual := make([]float64, n), costScale/rowScale*random.Float64()
		if i%4 == 0 {
			dual, p.b[i] = 0, -rowScale
		}
		for j := range row {
			if random.IntN(4) == 0 {
				row[j] = rowScale * (0.5 + random.Float64())
			}
			p.b[i] += row[j] * best[j]
			p.c[j] += row[j] * dual
		}
		p.a = append(p.a, row)
		p.optimum += dual * p.b[i]
	}
	return p
}

func (p *boxLP) evaluate(u, subgradient []float64) (value float64) {
	copy(subgradient, p.b)
	for i, b := range p.b {
		value += u[i] * b
	}
	for j, reduced := range p.c {
		for i, row := range p.a {
			reduced -= u[i] * row[j]
		}
		if p.x[j] = 0; reduced < 0 {
			p.x[j], value = 1, value+reduced
			for i, row := range p.a {
				subgradient[i] -= row[j]
			}
		}
	}
	return value
}

func TestBoundAndMeanApproachTheOptimumOnAnyScale(t *testing.T) {
	for seed := range uint64(12) {
		p := randomLP(seed, []float64{1e-4, 1, 1e6}[seed%3], []float64{1, 1e3}[seed/3%2])
		zero := make([]float64, len(p.b))
		ascent := volume.New(zero, volume.Options{Lower: zero})
		if seed >= 6 {
			ascent.SetTarget(1.05 * p.optimum)
		}
		var meanCost float64
		for range 1000 {
			step, ok := ascent.Step(p.evaluate)
			if !ok {
				break
			}
			cost := 0.0
			for j, x := range p.x {
				cost += p.c[j] * x
			}
			meanCost += step.Weight * (cost - meanCost)
		}
		require.LessOrEqual(t, ascent.Value(), p.optimum*(1+1e-12), "seed %d", seed)
		require.Greater(t, ascent.Value(), 0.995*p.optimum, "seed %d", seed)
		require.InEpsilon(t, p.optimum, meanCost, 0.01, "seed %d", seed)
		require.GreaterOrEqual(t, slices.Min(ascent.Center()), 0.0)
		require.Equal(t, ascent.Value(), p.evaluate(ascent.Center(), make([]float64, len(p.b))))
	}
}

func TestFailedEvaluationsLeaveTheCenter(t *testing.T) {
	// min(u, 1) up to a cliff at 2.
	f := func(u, subgradient []float64) float64 {
		if subgradient[0] = 1; u[0] > 2 {
			return math.Inf(-1)
		}
		if u[0] > 1 {
			subgradient[0] = 0
		}
		return min(u[0], 1)
	}
	_, ok := volume.New([]float64{3}, volume.Options{}).Step(f)
	require.False(t, ok)

	ascent := volume.New([]float64{0}, volume.Options{Scale: 1e4})
	for range 100 {
		ascent.Step(f)
	}
	require.Equal(t, 1.0, ascent.Value())
	_, ok = ascent.Step(func(_, _ []float64) float64 { return math.NaN() })
	require.False(t, ok)
	require.Equal(t, 1.0, ascent.Value())
}

func TestAscentEndsAtItsTarget(t *testing.T) {
	ascent := volume.New([]float64{0}, volume.Options{})
	ascent.SetTarget(100)
	steps := 0
	for ok := true; ok && steps < 100; steps++ {
		_, ok = ascent.Step(func(u, subgradient []float64) float64 { subgradient[0] = 1; return u[0] })
	}
	require.GreaterOrEqual(t, ascent.Value(), 100.0)
	require.Less(t, steps, 30)
}

func TestAGlideApproachesTheOptimumOnAnyScale(t *testing.T) {
	for seed := range uint64(12) {
		p := randomLP(seed, []float64{1e-4, 1, 1e6}[seed%3], []float64{1, 1e3}[seed/3%2])
		zero := make([]float64, len(p.b))
		glide, best := volume.NewGlide(zero, volume.Options{Lower: zero, Steady: seed >= 6}), 0.0
		for range 600 {
			value, _, ok := glide.Step(p.evaluate)
			require.True(t, ok, "seed %d", seed)
			best = max(best, value)
		}
		require.LessOrEqual(t, best, p.optimum*(1+1e-12), "seed %d", seed)
		require.Greater(t, best, 0.99*p.optimum, "seed %d", seed)
	}
}

// The function is −Σ |u − peak|, whose peak moves far in two of many multipliers.
func TestAdamFollowsAFewMultipliersFar(t *testing.T) {
	peak, lower := make([]float64, 200), make([]float64, 200)
	for i := range peak {
		peak[i] = float64(1 + i%7)
	}
	f := func(u, gradient []float64) (value float64) {
		for i := range u {
			require.GreaterOrEqual(t, u[i], 0.0)
			value, gradient[i] = value-math.Abs(u[i]-peak[i]), math.Copysign(1, peak[i]-u[i])
		}
		return value
	}
	ascent := volume.New(peak, volume.Options{Lower: lower})
	peak[3], peak[4] = peak[3]+10, -2
	require.True(t, ascent.Recenter(f))
	adam, steps := volume.NewAdam(len(peak), volume.Options{Lower: lower}), 0
	for adam.Begin(ascent, 100, 0.3); adam.Step(f); {
		steps++
	}
	adam.End(ascent)
	require.True(t, ascent.Recenter(f))
	require.Equal(t, 100, steps)
	require.Equal(t, adam.Value(), ascent.Value())
	require.InDelta(t, -2, ascent.Value(), 0.5, "the limit keeps one multiplier 2 from its peak")
}
