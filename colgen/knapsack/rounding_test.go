package knapsack_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/lp"
)

// With many machines on which the lighter jobs cost more, the relaxation spreads most
// jobs so thinly that no machine has half of one.
func TestThinlySpreadRelaxationIsRounded(t *testing.T) {
	const machines, jobs = 60, 480
	random, bins := rand.New(rand.NewPCG(1, 0)), make([]knapsack.Bin, machines)
	for k := range bins {
		bin := &bins[k]
		for j := range jobs {
			load := 1 + random.Int64N(100)
			bin.Items = append(bin.Items, knapsack.Item{Size: load, Cost: float64(111 - load + random.Int64N(5)), Entries: lp.Ones(j)})
			bin.Capacity += load
		}
		bin.Capacity, bin.Count = bin.Capacity*4/(5*machines), new(1)
	}
	problem, err := knapsack.NewProblem(lp.Minimize, slices.Repeat([]lp.Row{lp.Exactly(1)}, jobs), bins...)
	require.NoError(t, err)
	result, err := colgen.Solve(t.Context(), problem, colgen.Options{Workers: 1, Gap: 0.01, IterationLimit: 1000})
	require.NoError(t, err)
	assert.Less(t, result.Objective, 1.01*result.Bound)
}
