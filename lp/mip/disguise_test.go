package mip_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/lp/mip/internal/brute"
)

// power returns a number between 10^low and 10^high.
func power(random *rand.Rand, low, high int) float64 {
	return math.Pow(10, float64(low+random.IntN(high-low+1)))
}

// disguises put large numbers into a minimisation and leave its optimum as it is.
var disguises = map[string]func(*lp.Model, *rand.Rand){
	"slack at a forbidding cost": func(model *lp.Model, random *rand.Rand) {
		cost := power(random, 7, 13)
		for i := range model.Rows {
			for _, a := range [2]float64{1, -1} {
				if random.IntN(2) == 0 {
					model.AddColumn(lp.NonNegative(cost, lp.Entry{Index: i, Value: a}))
				}
			}
		}
	},
	"forbidden copies": func(model *lp.Model, random *rand.Rand) {
		cost := power(random, 7, 14)
		for _, c := range model.Clone().Columns {
			if c.Cost, c.Lower, c.Upper, c.Integer = cost, 0, 1, true; random.IntN(2) == 0 {
				model.AddColumn(c)
			}
		}
	},
	"rows with a dear big-M switch": func(model *lp.Model, random *rand.Rand) {
		for _, c := range model.Columns {
			if math.IsInf(min(c.Cost*c.Lower, c.Cost*c.Upper), -1) {
				return // the switch could earn its cost
			}
		}
		for i := range model.Rows {
			if random.IntN(2) == 0 {
				model.AddColumn(lp.Binary(1e5, lp.Entry{Index: i, Value: power(random, 4, 8) * float64(2*random.IntN(2)-1)}))
			}
		}
	},
	"far bounds": func(model *lp.Model, random *rand.Rand) {
		for j := range model.Columns {
			c, far := &model.Columns[j], power(random, 7, 14)
			c.Lower, c.Upper = max(c.Lower, -far), min(c.Upper, far)
		}
	},
}

func TestLargeNumbersDoNotChangeTheOptimum(t *testing.T) {
	for seed := range seeds(800) {
		plain := brute.Generate(seed)
		status, optimum := brute.Optimum(plain)
		if status != lp.Optimal {
			continue
		}
		want := plain.Objective(optimum)
		for name, disguise := range disguises {
			model := plain.Clone()
			disguise(model, rand.New(rand.NewPCG(seed, 11)))
			result, err := mip.Solve(t.Context(), model, mip.Options{Workers: 1, Gap: -1, NoPresolve: seed%3 == 0, Heuristics: mip.Effort(seed / 8 % 2)})
			require.NoError(t, err)
			assert.Equal(t, lp.Optimal, result.Status, "%s, seed %d", name, seed)
			assert.InDelta(t, want, result.Objective, 1e-4, "%s, seed %d", name, seed)
		}
	}
}
