package binpack

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

var cutLists = flag.Uint64("cutlists", 100, "how many cut lists to compare with a MIP")

func smallCutList(random *rand.Rand) *Instance {
	unit := []int64{1, 1, 3}[random.IntN(3)]
	instance := &Instance{Kerf: random.Int64N(3) * random.Int64N(2), Decimals: random.IntN(2)}
	for range 1 + random.IntN(5) {
		instance.Items = append(instance.Items, Item{Size: unit * (5 + random.Int64N(22)), Demand: random.Int64N(6)})
	}
	if random.IntN(10) == 0 {
		instance.Items = append(instance.Items, Item{Demand: 2})
	}
	for k := range 1 + random.IntN(4) {
		bar := Stock{Length: unit*(15+random.Int64N(35)) + random.Int64N(unit)}
		switch random.IntN(8) {
		case 0, 1:
			bar.Cost = new(float64(random.IntN(60)) / 10)
		case 2:
			bar.Cost = new(50 * random.Float64())
		case 3:
			if k > 0 {
				bar = instance.Stock[k-1]
			}
		}
		if random.IntN(2) == 0 {
			bar.Quantity = new(random.Int64N(6))
		}
		instance.Stock = append(instance.Stock, bar)
	}
	return instance
}

// overAllPatterns has a column for every way to cut every bar.
func overAllPatterns(instance *Instance) *lp.Model {
	model := &lp.Model{}
	for _, item := range instance.Items {
		model.AddRow(lp.Exactly(float64(item.Demand)))
	}
	for _, bar := range instance.Stock {
		cost, quantity := float64(bar.Length)/math.Pow10(instance.Decimals), 100.0
		if bar.Cost != nil {
			cost = *bar.Cost
		}
		if bar.Quantity != nil {
			quantity = float64(*bar.Quantity)
		}
		var extend func(i int, length, pieces int64, entries []lp.Entry)
		extend = func(i int, length, pieces int64, entries []lp.Entry) {
			switch {
			case length+(pieces-1)*instance.Kerf > bar.Length:
			case i == len(instance.Items):
				model.AddColumn(lp.Column{Cost: cost, Upper: quantity, Integer: true, Entries: entries})
			default:
				extend(i+1, length, pieces, entries)
				for n := int64(1); n <= instance.Items[i].Demand; n++ {
					extend(i+1, length+n*instance.Items[i].Size, pieces+n, append(slices.Clip(entries), lp.Entry{Index: i, Value: float64(n)}))
				}
			}
		}
		extend(0, 0, 0, lp.Ones(model.AddRow(lp.AtMost(quantity))))
	}
	return model
}

func TestCutListsAgreeWithAMIPOverAllPatterns(t *testing.T) {
	statuses := map[lp.Status]int{}
	for seed := range *cutLists {
		instance := smallCutList(rand.New(rand.NewPCG(seed, 9)))
		want, err := mip.Solve(t.Context(), overAllPatterns(instance), mip.Options{Workers: 1, Gap: -1})
		require.NoError(t, err)
		last := lp.Progress{Objective: math.Inf(1), Bound: math.Inf(-1)}
		got, err := Solve(t.Context(), instance, Options{Workers: 1 + int(seed%4/3), Progress: func(p lp.Progress) {
			assert.True(t, p.Objective <= last.Objective && p.Bound >= last.Bound && p.Bound <= want.Objective*(1+1e-6), seed)
			last = p
		}})
		require.NoError(t, err, seed)
		require.Equal(t, want.Status, got.Status, seed)
		require.Equal(t, got.Status == lp.Infeasible, got.Reason != "", seed)
		if statuses[got.Status]++; got.Status != lp.Optimal {
			continue
		}
		require.InDelta(t, want.Objective, got.Objective, 1e-6*want.Objective, seed)
		for cutoff, status := range map[float64]lp.Status{got.Objective * (1 - 1e-5): lp.Cutoff, got.Objective + 0.01: lp.Optimal} {
			again, err := Solve(t.Context(), instance, Options{Workers: 1, Cutoff: &cutoff})
			require.NoError(t, err, seed)
			require.Equal(t, status, again.Status, seed)
		}
	}
	assert.Greater(t, min(statuses[lp.Optimal], statuses[lp.Infeasible]), 5)
}

func TestAKerfIsLostBetweenPiecesOnly(t *testing.T) {
	for _, method := range []Method{Default, Paper} {
		for capacity, bins := range map[int64]float64{34: 1, 33: 2, 10: 3} {
			instance := &Instance{Capacity: capacity, Kerf: 2, Items: []Item{{Size: 10, Demand: 3}}}
			result, err := Solve(t.Context(), instance, Options{Method: method})
			require.NoError(t, err)
			assert.Equal(t, bins, result.Objective)
			_, err = Verify(instance, Packing{{Pattern{{0, 3}}, 1}})
			assert.Equal(t, bins == 1, err == nil)
		}
	}
}

func TestTooLittleStockHasAReason(t *testing.T) {
	two := []Stock{{Length: 10, Quantity: new(int64(2))}, {Length: 99, Quantity: new(int64(0))}}
	for reason, items := range map[string][]Item{
		`the piece "mast" has the length 11, but the longest stock on hand has 10`: {{Name: "mast", Size: 11, Demand: 1}},
		"room for at most 2 of the 3 pieces of 6 or more":                          {{Size: 7, Demand: 2}, {Size: 6, Demand: 1}},
		"short of their total length by 1":                                         {{Size: 9, Demand: 2}, {Size: 1, Demand: 3}},
		"every way to cut it leaves pieces over":                                   {{Size: 8, Demand: 2}, {Size: 3, Demand: 1}},
	} {
		result, err := Solve(t.Context(), &Instance{Items: items, Stock: two}, Options{})
		require.NoError(t, err)
		assert.Equal(t, lp.Infeasible, result.Status)
		assert.Contains(t, result.Reason, reason)
	}
}

func TestHugeDemandsAreCutByRounding(t *testing.T) {
	instance, err := Generate(GenerateOptions{Items: 8, Capacity: 6000, MinSize: 300, MaxSize: 3000, MaxDemand: 1e10, Stocks: 4})
	require.NoError(t, err)
	result, err := Solve(t.Context(), instance, Options{Workers: 1})
	require.NoError(t, err)
	assert.Less(t, result.Objective/result.Bound-1, 1e-7)
}

func TestAnEndedContextStillGivesACuttingPlan(t *testing.T) {
	instance, err := Generate(GenerateOptions{Capacity: 6000, MaxDemand: 9, Stocks: 5})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := Solve(ctx, instance, Options{})
	require.NoError(t, err)
	assert.Equal(t, lp.Feasible, result.Status)
	assert.Positive(t, result.Bound)
}

func TestVerifyStockFindsEachFault(t *testing.T) {
	instance := &Instance{Items: []Item{{Size: 5, Demand: 6}}, Stock: []Stock{{Length: 9}, {Length: 10, Cost: new(0.1), Quantity: new(int64(3))}}}
	pairs := Packing{{Pattern{{0, 2}}, 3}}
	cost, err := VerifyStock(instance, pairs, []int{1})
	require.NoError(t, err)
	assert.Equal(t, 0.3, cost)
	for fault, stock := range map[string][]int{"more than the capacity 9": {0}, "stock 2, of 2": {2}, "0 rows of stock": nil} {
		_, err = VerifyStock(instance, pairs, stock)
		assert.ErrorContains(t, err, fault)
	}
	_, err = VerifyStock(instance, Packing{{Pattern{{0, 1}}, 6}}, []int{1})
	assert.ErrorContains(t, err, "6 bars are cut from stock 1, which has 3")
	_, err = Verify(instance, pairs)
	assert.ErrorIs(t, err, lp.ErrInvalid)
}

func TestBarsNameTheStockOfEachBin(t *testing.T) {
	for _, c := range []struct {
		instance *Instance
		want     []int
	}{
		{&Instance{Items: []Item{{Size: 9, Demand: 2}, {Size: 4, Demand: 3}}, Stock: []Stock{{Length: 4}, {Length: 9}}}, []int{1, 1, 0, 0, 0}},
		{&Instance{Items: []Item{{Size: 9, Demand: 2}}, Capacity: 9}, []int{0, 0}},
	} {
		result, err := Solve(t.Context(), c.instance, Options{})
		require.NoError(t, err)
		var stocks []int
		for stock, bin := range result.Bars() {
			stocks = append(stocks, stock)
			assert.Len(t, bin, 1)
		}
		assert.Equal(t, c.want, stocks)
		objective, err := VerifyStock(c.instance, result.Packing, result.Stock)
		require.NoError(t, err)
		assert.InDelta(t, result.Objective, objective, 0)
	}
}

func TestBadStockIsAnError(t *testing.T) {
	for _, instance := range []*Instance{
		{Stock: []Stock{{}}}, {Stock: []Stock{{Length: 1, Cost: new(math.NaN())}}}, {Stock: []Stock{{Length: 1, Quantity: new(int64(-1))}}},
		{Capacity: 1, Kerf: -1}, {Capacity: 1, Kerf: MaxCapacity}, {Stock: []Stock{{Length: 1}}, Kerf: math.MaxInt64},
	} {
		_, err := Solve(t.Context(), instance, Options{})
		assert.ErrorIs(t, err, lp.ErrInvalid, "%+v", instance)
	}
	_, err := Solve(t.Context(), &Instance{Stock: []Stock{{Length: 1}}}, Options{Method: Paper})
	assert.ErrorIs(t, err, lp.ErrInvalid)
}

func TestReadsStockAndKerfInOneUnit(t *testing.T) {
	const items = "length,qty\n23 1/2\",4\n200,1\n"
	var warnings []error
	instance, err := ReadOptions{
		Kerf: "1/8", Stock: strings.NewReader("Name;Length (in);Price;Qty\noak;96;12,50;\noffcut;30¼;;2\n"), Warn: func(err error) { warnings = append(warnings, err) },
	}.Read(strings.NewReader(items))
	require.NoError(t, err)
	assert.Equal(t, &Instance{
		Kerf: 125, Decimals: 3, Unit: "in", Items: []Item{{Size: 23500, Demand: 4}, {Size: 200000, Demand: 1}},
		Stock: []Stock{{Name: "oak", Length: 96000, Cost: new(12.5)}, {Name: "offcut", Length: 30250, Quantity: new(int64(2))}},
	}, instance)
	require.NotEmpty(t, warnings)
	assert.ErrorContains(t, warnings[0], "line 3: the row has no cost")

	for stock, cause := range map[string]string{
		"length\n2400 mm\n":         "the units are mixed",
		"length\n":                  "no rows",
		"length\n0\n":               "line 2: the length is 0",
		"length,cost\n5,-1\n":       "line 2: the cost is -1",
		"length,quantity\n5,1.5\n":  "line 2: the quantity",
		"length,quantity\n5,lots\n": "line 2",
		"price\n5\n":                "length",
	} {
		_, err := ReadOptions{Stock: strings.NewReader(stock)}.Read(strings.NewReader(items))
		assert.ErrorIs(t, err, lp.ErrInvalid)
		assert.ErrorContains(t, err, cause)
	}
}
