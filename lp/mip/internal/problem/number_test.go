package problem

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestIntegralScale(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   float64
	}{
		{nil, 0},
		{[]float64{6, -10, 14}, 0.5},
		{[]float64{0.1, 0.25}, 20},
		{[]float64{1.0 / 3, 2.0 / 7}, 21},
		{[]float64{1, math.Pi}, 0},
		{[]float64{1, 1 + 1e-9}, 0},
		{[]float64{1, 1e-15}, 0},
		{[]float64{1e13, 1}, 0},
	} {
		require.InDelta(t, c.want, IntegralScale(c.values, 1000), 1e-12, "%v", c.values)
	}
}

func TestObjectiveStep(t *testing.T) {
	p := &Problem{
		Offset: 1, Cost: []float64{1.5, -4.5, 0, 0.3}, Kind: []Kind{Integer, Implied, Continuous, Continuous},
		Lower: []float64{0, 0, 0, 2}, Upper: []float64{9, 9, 9, 2},
	}
	step, base := p.ObjectiveStep()
	require.InDelta(t, 1.5, step, 1e-12)
	require.InDelta(t, 1.6, base, 1e-12)

	p.Cost[2] = 3
	step, _ = p.ObjectiveStep()
	require.Zero(t, step)
}
