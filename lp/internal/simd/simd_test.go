package simd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// integers have sums of products that are exact in any order.
func integers(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = float64(rng.IntN(199) - 99)
	}
	return v
}

func TestProductAndItsTwinFollowTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for depth := range 20 {
		for _, from := range []int{0, TileColumns} {
			a, b := integers(rng, depth*StripRows), integers(rng, depth*StripRows+from)[from:]
			var want Tile
			for at := range want {
				for k := range depth {
					want[at] += a[k*StripRows+at%StripRows] * b[k*StripRows+at/StripRows]
				}
			}
			got, twin := Tile{1}, Tile{1}
			Product(&got, a, b, depth)
			product(&twin, a, b)
			require.Equal(t, want, got)
			require.Equal(t, want, twin)
		}
	}
}

func TestVectorLoopsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for n := range 40 {
		// The extra element shows a write past the end.
		x, got := integers(rng, n), integers(rng, n+1)
		twin := slices.Clone(got)
		AddScaled(got, -3, x)
		addScaled(twin, -3, x)
		require.Equal(t, twin, got)

		strip, y := integers(rng, n*StripRows), [StripRows]float64(integers(rng, StripRows))
		SubtractTransposed(got[:n], strip, &y)
		subtractTransposed(twin[:n], strip, &y)
		require.Equal(t, twin, got)

		other := y
		Times(&y, strip, x)
		times(&other, strip, x)
		require.Equal(t, other, y)
	}
}
