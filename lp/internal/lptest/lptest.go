// Package lptest makes linear programs for the tests of the engine's parts.
package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/lp/internal/simplex"
)

// Random returns a feasible program of m rows and n columns, with up to most
// entries in a column. Its data are small integers, so it is degenerate.
func Random(rng *rand.Rand, m, n, most int) *simplex.Problem {
	p := &simplex.Problem{Start: []int32{0}}
	around := func(x float64) (lower, upper float64) {
		widths := [...]float64{0, 0, 1, 2, 5, math.Inf(1)}
		return x - widths[rng.IntN(len(widths))], x + widths[rng.IntN(len(widths))]
	}
	activity := make([]float64, m)
	for range n {
		x := float64(rng.IntN(5) - 2)
		lower, upper := around(x)
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, float64(rng.IntN(9)-4)), append(p.ColLower, lower), append(p.ColUpper, upper)
		for _, i := range rng.Perm(m)[:1+rng.IntN(min(most, m))] {
			a := [...]float64{1, 1, -1, 2, -3, 20}[rng.IntN(6)]
			p.Index, p.Value = append(p.Index, int32(i)), append(p.Value, a)
			activity[i] += a * x
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	for _, r := range activity {
		lower, upper := around(r)
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	return p
}
