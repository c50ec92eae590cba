package setpart_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart"
)

// tiny returns a random instance that brute force can solve. The seeds run
// through every mix of rows, and whole, fractional, tiny, huge and negative costs.
func tiny(tb testing.TB, seed uint64) *setpart.Instance {
	tb.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	kinds := make([]setpart.Kind, random.IntN(10))
	for i := range kinds {
		kinds[i] = [...]setpart.Kind{setpart.Partition, setpart.Cover, setpart.Pack, setpart.Kind(random.IntN(3)), setpart.Kind(random.IntN(2))}[seed%5]
	}
	cost := [...]func() float64{
		func() float64 { return float64(5 + random.IntN(10)) },
		func() float64 { return float64(3 * (random.IntN(9) - 4)) },
		func() float64 { return 1 + random.Float64() },
		func() float64 { return 1e-9 * random.NormFloat64() },
		func() float64 { return 1e9 + float64(random.IntN(5)) },
		func() float64 { return math.Pow(10, 8*random.Float64()-4) },
		func() float64 { return 0 },
	}[seed%7]
	b := setpart.NewBuilder(kinds)
	for range random.IntN(45) {
		b.Add(cost(), random.Perm(len(kinds))[:min(len(kinds), random.IntN(3)+random.IntN(2)+int(seed%2))]...)
	}
	in, err := b.Build()
	require.NoError(tb, err)
	if seed%3 != 0 {
		return in
	}
	model := in.Model()
	model.Sense = lp.Maximize
	for j := range model.Columns {
		model.Columns[j].Cost *= -1
	}
	if seed%7 < 3 {
		model.Constant = 7
	}
	in, err = setpart.FromModel(model)
	require.NoError(tb, err)
	return in
}

// optimum solves a tiny instance by dynamic programming over the sets of covered rows.
func optimum(in *setpart.Instance) (objective float64, feasible bool) {
	model := in.Model()
	var needed, exclusive int
	for i := range in.NumRows() {
		if in.Kind(i) != setpart.Pack {
			needed |= 1 << i
		}
		if in.Kind(i) != setpart.Cover {
			exclusive |= 1 << i
		}
	}
	least := slices.Repeat([]float64{math.Inf(1)}, 1<<in.NumRows())
	least[0] = 0
	for _, column := range model.Columns {
		mask := 0
		for _, e := range column.Entries {
			mask |= 1 << e.Index
		}
		for covered, cost := range slices.Clone(least) {
			if covered&mask&exclusive == 0 {
				least[covered|mask] = min(least[covered|mask], cost+model.Sense.Sign()*column.Cost)
			}
		}
	}
	best := math.Inf(1)
	for covered, cost := range least {
		if covered&needed == needed {
			best = min(best, cost)
		}
	}
	return model.Sense.Sign()*best + model.Constant, !math.IsInf(best, 1)
}

func generate(tb testing.TB, options setpart.GenerateOptions) *setpart.Instance {
	tb.Helper()
	in, err := setpart.Generate(options)
	require.NoError(tb, err)
	return in
}

// hard returns an instance that takes far longer to prove than any test runs.
func hard(tb testing.TB) *setpart.Instance {
	tb.Helper()
	return generate(tb, setpart.GenerateOptions{Rows: 150, Columns: 6000, Length: 5, Seed: 1})
}

// build returns the instance whose columns all cost 1.
func build(tb testing.TB, kinds []setpart.Kind, columns ...[]int) *setpart.Instance {
	tb.Helper()
	b := setpart.NewBuilder(kinds)
	for _, rows := range columns {
		b.Add(1, rows...)
	}
	in, err := b.Build()
	require.NoError(tb, err)
	return in
}

// rounds returns n, or a tenth of it under -short.
func rounds(n uint64) uint64 {
	if testing.Short() {
		return n / 10
	}
	return n
}

var methods = map[string]setpart.Method{"default": setpart.Default, "paper": setpart.Paper}
