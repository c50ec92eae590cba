package knapsack

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

var manySeeds = flag.Int("seeds", 80, "how many problems to compare with a MIP")

// randomMaster is a mixture of assignment, cutting stock and multiple knapsacks.
func randomMaster(random *rand.Rand) (sense lp.Sense, rows []lp.Row, bins []Bin) {
	sense = lp.Sense(random.IntN(2))
	most := []int64{1, 2, 7}[random.IntN(3)]
	var items []Item
	for i := range 4 + random.IntN(4) {
		item := Item{Size: 4 + random.Int64N(14), Max: 1 + random.Int64N(most), Entries: lp.Ones(i)}
		if i > 0 && random.IntN(6) == 0 {
			item.Conflicts = []int{random.IntN(i)}
		}
		items, rows = append(items, item), append(rows, []func(float64) lp.Row{lp.Exactly, lp.AtLeast, lp.AtMost}[random.IntN(2)*(1+int(sense))](float64(item.Max)))
	}
	for range 1 + random.IntN(3) {
		bin := Bin{Capacity: 18 + random.Int64N(20), Count: someCount(random, 5), Items: append([]Item{}, items...)}
		bin.Cost = sense.Sign() * float64(bin.Capacity+random.Int64N(5))
		for i := 0; i < len(items) && (sense == lp.Maximize || most == 1); i++ {
			bin.Items[i].Cost = float64(items[i].Size + random.Int64N(6))
		}
		bins = append(bins, bin)
	}
	return sense, rows, bins
}

// someCount draws from no limit, 1, 2, …, n−1.
func someCount(random *rand.Rand, n int) *int {
	if count := random.IntN(n); count > 0 {
		return &count
	}
	return nil
}

func TestABinThatHasRunOutIsNotUsed(t *testing.T) {
	items := []Item{{Size: 3, Max: 3, Entries: lp.Ones(0)}}
	problem, err := NewProblem(lp.Minimize, []lp.Row{lp.AtLeast(3)},
		Bin{Capacity: 9, Cost: 1, Items: items, Count: new(0)}, Bin{Capacity: 3, Cost: 2, Items: items})
	require.NoError(t, err)
	result, err := colgen.Solve(t.Context(), problem, colgen.Options{})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, result.Status)
	require.InDelta(t, 6, result.Objective, 1e-9)
}

func overAllPatterns(sense lp.Sense, rows []lp.Row, bins []Bin) *lp.Model {
	model := &lp.Model{Sense: sense, Rows: append([]lp.Row{}, rows...)}
	for _, bin := range bins {
		if bin.Count != nil {
			bin.Entries = lp.Ones(model.AddRow(lp.AtMost(float64(*bin.Count))))
		}
		for _, column := range allColumns(bin) {
			model.AddColumn(lp.Column{Cost: column.Cost, Entries: merged(append([]lp.Entry{}, column.Entries...)), Upper: math.Inf(1), Integer: true})
		}
	}
	return model
}

func TestProblemsAgreeWithAMIPOverAllPatterns(t *testing.T) {
	nodes, seeds := int64(0), uint64(*manySeeds)
	for seed := range seeds {
		sense, rows, bins := randomMaster(rand.New(rand.NewPCG(seed, 3)))
		want, err := mip.Solve(t.Context(), overAllPatterns(sense, rows, bins), mip.Options{Workers: 1, Gap: -1})
		require.NoError(t, err)
		problem, err := NewProblem(sense, rows, bins...)
		require.NoError(t, err)
		options := colgen.Options{Workers: 1 + int(seed%3/2), NoDive: seed%2 == 0, NoRestrictedMaster: seed%2 == 0}
		for k := 0; k < len(bins) && seed%4 == 0; k++ { // without the further abilities
			problem.Subproblems[k].Oracle = colgen.OracleFunc[Pattern](problem.Subproblems[k].Oracle.Price)
			options.Workers = 1
		}
		got, err := colgen.Solve(t.Context(), problem, options)
		require.NoError(t, err, seed)
		require.Equal(t, want.Status, got.Status, "seed %d: %s", seed, got.Reason)
		require.Equal(t, math.Round(want.Objective), got.Objective, seed)
		nodes += got.Nodes
	}
	assert.Greater(t, nodes, int64(2*seeds))
}
