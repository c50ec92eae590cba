package knapsack

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
)

const testRows = 6

// randomBin has each feature in some of its draws.
func randomBin(random *rand.Rand) Bin {
	sometimes := func(n int) bool { return random.IntN(n) == 0 }
	unit := []int64{1, 1, 1, 1e15}[random.IntN(4)]
	bin := Bin{Capacity: unit * random.Int64N(40), Count: someCount(random, 3), Cost: float64(random.IntN(5))}
	if unit == 1 && sometimes(4) {
		bin.MinLoad = random.Int64N(bin.Capacity + 2)
	}
	if sometimes(5) {
		bin.Entries = lp.Ones(random.IntN(testRows))
	}
	bounded, linked := sometimes(2), sometimes(3)
	for i := range 1 + random.IntN(testRows) {
		item := Item{Size: unit*random.Int64N(15) + random.Int64N(unit), Cost: float64(random.IntN(7) - 2), Entries: lp.Ones(i)}
		if bounded {
			item.Max = random.Int64N(4)
		}
		if sometimes(15) {
			item.Min = 1
		}
		if linked && sometimes(2) {
			item.Entries = append(item.Entries, lp.Entry{Index: random.IntN(testRows), Value: float64(random.IntN(4) - 1)})
		}
		if i > 0 && sometimes(8) {
			item.Conflicts = []int{random.IntN(i)}
		}
		bin.Items = append(bin.Items, item)
	}
	return bin
}

// allColumns lists a bin's columns by their definition.
func allColumns(bin Bin) (columns []colgen.Column[Pattern]) {
	var extend func(i int, load int64, column colgen.Column[Pattern])
	extend = func(i int, load int64, column colgen.Column[Pattern]) {
		if i == len(bin.Items) {
			if load >= bin.MinLoad {
				columns = append(columns, column)
			}
			return
		}
		item := bin.Items[i]
		if item.Min == 0 {
			extend(i+1, load, column)
		}
		if slices.ContainsFunc(column.Value, func(e lp.Entry) bool { return slices.Contains(item.Conflicts, e.Index) }) {
			return
		}
		for count := int64(1); count <= max(1, item.Max) && load+count*item.Size <= bin.Capacity; count++ {
			column.Cost, column.Entries = column.Cost+item.Cost, slices.Concat(column.Entries, item.Entries)
			if next := column; count >= item.Min {
				next.Value = append(slices.Clip(column.Value), lp.Entry{Index: i, Value: float64(count)})
				extend(i+1, load+count*item.Size, next)
			}
		}
	}
	extend(0, 0, colgen.Column[Pattern]{Cost: bin.Cost, Entries: bin.Entries})
	return columns
}

func countOf(pattern Pattern, item int) float64 {
	if k := slices.IndexFunc(pattern, func(e lp.Entry) bool { return e.Index == item }); k >= 0 {
		return pattern[k].Value
	}
	return 0
}

// oddOnly is a decision that an Oracle knows nothing of.
type oddOnly struct{}

func (oddOnly) Allows(column colgen.Column[Pattern]) bool { return len(column.Value)%2 == 1 }

func randomDuals(random *rand.Rand, items int) colgen.Duals[Pattern] {
	duals := colgen.Duals[Pattern]{Sense: lp.Sense(random.IntN(2)), Threshold: float64(random.IntN(9) - 4)}
	for range testRows {
		duals.Rows = append(duals.Rows, math.Round(8*(duals.Sense.Sign()*3+4*random.NormFloat64()))/8)
	}
	for range random.IntN(3) {
		duals.Variables = append(duals.Variables, lp.Entry{Index: random.IntN(items), Value: random.NormFloat64()})
	}
	for range random.IntN(4) - 1 {
		r := colgen.Range{Index: random.IntN(items), Lower: math.Inf(-1), Upper: float64(random.IntN(3))}
		if random.IntN(2) == 0 {
			r.Lower, r.Upper = float64(1+random.IntN(2)), math.Inf(1)
		}
		duals.Ranges = append(duals.Ranges, r)
	}
	for range random.IntN(7) - 2 {
		first := random.IntN(testRows - 1)
		duals.Pairs = append(duals.Pairs, colgen.Pair{First: first, Second: first + 1 + random.IntN(testRows-1-first), Together: random.IntN(2) == 0})
	}
	if random.IntN(10) == 0 {
		duals.Decisions = []colgen.Decision[Pattern]{oddOnly{}}
	}
	return duals
}

// A question is a bin and duals, with the reduced cost of each allowed pattern in
// a minimisation.
type question struct {
	oracle  *Oracle[Pattern]
	duals   colgen.Duals[Pattern]
	sign    float64
	allowed []colgen.Column[Pattern]
	least   float64
}

func (q *question) reduced(column colgen.Column[Pattern]) float64 {
	cost := q.duals.ReducedCost(column)
	for _, e := range q.duals.Variables {
		cost -= e.Value * countOf(column.Value, e.Index)
	}
	return q.sign * cost
}

func (q *question) filter(keep func(colgen.Column[Pattern]) bool) {
	q.allowed, q.least = slices.DeleteFunc(q.allowed, func(column colgen.Column[Pattern]) bool { return !keep(column) }), math.Inf(1)
	for _, column := range q.allowed {
		q.least = min(q.least, q.reduced(column))
	}
}

func newQuestion(t *testing.T, seed uint64) *question {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	bin := randomBin(random)
	oracle, err := NewOracle(slices.Repeat([]lp.Row{lp.AtLeast(1)}, testRows), bin)
	require.NoError(t, err)
	// An earlier question must leave no trace.
	_, err = oracle.Price(t.Context(), randomDuals(random, len(bin.Items)))
	require.NoError(t, err)
	q := &question{oracle: oracle, duals: randomDuals(random, len(bin.Items)), allowed: allColumns(bin)}
	q.sign = q.duals.Sense.Sign()
	q.filter(func(column colgen.Column[Pattern]) bool {
		return q.duals.Allows(column) && !slices.ContainsFunc(q.duals.Ranges, func(r colgen.Range) bool {
			return countOf(column.Value, r.Index) < r.Lower || countOf(column.Value, r.Index) > r.Upper
		})
	})
	return q
}

func (q *question) checkPrice(t *testing.T, seed uint64) {
	t.Helper()
	priced, err := q.oracle.Price(t.Context(), q.duals)
	require.NoError(t, err)
	bound, threshold := q.sign**priced.Bound, q.sign*q.duals.Threshold
	require.LessOrEqual(t, bound, q.least+1e-12, seed)
	require.GreaterOrEqual(t, bound, min(q.least, threshold)-1e-8, seed)
	if q.least < threshold-1e-8 {
		require.NotEmpty(t, priced.Columns, seed)
		require.InDelta(t, q.least, q.reduced(priced.Columns[0]), 1e-8, seed)
	}
	for _, column := range priced.Columns {
		k := slices.IndexFunc(q.allowed, func(other colgen.Column[Pattern]) bool { return slices.Equal(other.Value, column.Value) })
		require.GreaterOrEqual(t, k, 0, seed)
		require.InDelta(t, q.reduced(q.allowed[k]), q.reduced(column), 1e-9, seed)
	}
}

func TestPriceAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		newQuestion(t, seed).checkPrice(t, seed)
	}
}

func names(columns []colgen.Column[Pattern]) []string {
	all := []string{}
	for _, column := range columns {
		all = append(all, fmt.Sprint(column.Value))
	}
	slices.Sort(all)
	return all
}

func TestEnumerateListsAllWithinTheLimit(t *testing.T) {
	listed := 0
	for seed := range uint64(2500) {
		q := newQuestion(t, seed)
		if q.oracle.model.Capacity > 1e6 && seed%97 != 0 {
			continue // these take the largest table
		}
		limit := min(q.least, 100) + []float64{-1, 0, 2, 6, math.Inf(1)}[seed%5]
		q.filter(func(column colgen.Column[Pattern]) bool { return q.reduced(column) <= limit+1e-12 })
		columns, complete, err := q.oracle.Enumerate(t.Context(), q.duals, q.sign*limit, len(q.allowed))
		require.NoError(t, err)
		require.True(t, complete, seed)
		require.Equal(t, names(q.allowed), names(columns), seed)
		if listed += len(columns); len(columns) > 0 {
			_, complete, err = q.oracle.Enumerate(t.Context(), q.duals, q.sign*limit, len(columns)-1)
			require.NoError(t, err)
			require.False(t, complete, seed)
		}
	}
	assert.Greater(t, listed, 3000)
}

func TestReduceKeepsAllWithinTheLimit(t *testing.T) {
	forbidden := 0
	for seed := range uint64(1500) {
		q := newQuestion(t, seed)
		if q.oracle.model.Capacity > 1e6 && seed%97 != 0 {
			continue
		}
		for _, gap := range []float64{5, []float64{-1, 0, 2}[seed%3]} {
			limit := min(q.least, 100) + gap
			decision, err := q.oracle.Reduce(t.Context(), nil, q.duals, q.sign*limit)
			require.NoError(t, err)
			if decision == nil {
				continue
			}
			q.duals.Reduction = decision
			q.filter(func(column colgen.Column[Pattern]) bool {
				if !decision.Allows(column) {
					require.Greater(t, q.reduced(column), limit, seed)
					forbidden++
				}
				return decision.Allows(column)
			})
			q.checkPrice(t, seed)
		}
	}
	assert.Greater(t, forbidden, 3000)
}

// Without conflicts and with an exact table, every item that is left is of use.
func TestReduceIsExactOnAPlainKnapsack(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 2))
		bin, duals := Bin{Capacity: 30}, colgen.Duals[Pattern]{}
		for i := range 8 {
			bin.Items, duals.Rows = append(bin.Items, Item{Size: 1 + random.Int64N(15), Entries: lp.Ones(i)}), append(duals.Rows, 2+3*random.NormFloat64())
		}
		oracle, err := NewOracle(make([]lp.Row, 8), bin)
		require.NoError(t, err)
		q := &question{duals: duals, sign: 1, allowed: allColumns(bin)}
		q.filter(func(colgen.Column[Pattern]) bool { return true })
		limit := q.least + 1
		q.filter(func(column colgen.Column[Pattern]) bool { return q.reduced(column) <= limit })
		var want []span
		for i := range bin.Items {
			s := span{i, 1, 0}
			for _, column := range q.allowed {
				s.lower, s.upper = min(s.lower, int64(countOf(column.Value, i))), max(s.upper, int64(countOf(column.Value, i)))
			}
			if s.upper > 0 {
				want = append(want, s)
			}
		}
		decision, err := oracle.Reduce(t.Context(), nil, duals, limit)
		require.NoError(t, err)
		require.Equal(t, want, decision.(*reduction[Pattern]).spans, seed)
	}
}

func TestADiveGetsOnlyWhatFits(t *testing.T) {
	bin := Bin{Capacity: 100}
	for i := range 3 {
		bin.Items = append(bin.Items, Item{Size: 1, Max: 9, Entries: lp.Ones(i)})
	}
	oracle, err := NewOracle([]lp.Row{lp.Exactly(9), lp.AtLeast(9), lp.AtMost(9)}, bin)
	require.NoError(t, err)
	priced, err := oracle.Price(t.Context(), colgen.Duals[Pattern]{Rows: []float64{1, 1, 1}, Fixed: []float64{9, 7, 4}})
	require.NoError(t, err)
	assert.Equal(t, Pattern{{Index: 1, Value: 2}, {Index: 2, Value: 5}}, priced.Columns[0].Value)
}

func TestBadInputIsAnError(t *testing.T) {
	rows := []lp.Row{lp.AtLeast(1)}
	for _, bin := range []Bin{
		{Capacity: -1}, {Capacity: math.MaxInt64}, {MinLoad: -1}, {Count: new(-1)}, {Cost: math.NaN()}, {Entries: lp.Ones(1)},
		{Items: []Item{{Size: -1}}}, {Items: []Item{{Min: 2}}}, {Items: []Item{{Max: -1}}}, {Items: []Item{{Cost: math.Inf(1)}}},
		{Items: []Item{{Entries: lp.Ones(-1)}}}, {Items: []Item{{Conflicts: []int{1}}}}, {Items: []Item{{Conflicts: []int{0}}}},
	} {
		_, err := NewProblem(lp.Minimize, rows, bin)
		assert.ErrorIs(t, err, lp.ErrInvalid, "%+v", bin)
	}
	oracle, err := NewOracle(rows, Bin{Capacity: 1, Items: []Item{{Entries: lp.Ones(0)}}})
	require.NoError(t, err)
	one := []float64{1}
	for _, duals := range []colgen.Duals[Pattern]{
		{}, {Rows: []float64{math.NaN()}}, {Rows: one, Variables: lp.Ones(1)}, {Rows: one, Ranges: []colgen.Range{{Index: -1}}},
		{Rows: one, Cuts: make([]colgen.CutDual[Pattern], 1)}, {Rows: one, Fixed: []float64{}},
	} {
		_, err := oracle.Price(t.Context(), duals)
		assert.ErrorIs(t, err, lp.ErrInvalid, "%+v", duals)
	}
	_, err = new(Oracle[int]).Price(t.Context(), colgen.Duals[int]{})
	assert.ErrorIs(t, err, lp.ErrInvalid)
	for _, instance := range []*Instance{
		nil, {Capacity: -1}, {Threshold: math.NaN()}, {Spread: -1}, {Penalties: []float64{-1}}, {Candidates: []Candidate{{Size: -1}}},
		{Candidates: []Candidate{{Conflicts: []int{1}}}}, {Candidates: []Candidate{{Groups: []int{0}}}},
	} {
		_, _, err := new(Solver).Solve(t.Context(), instance)
		assert.ErrorIs(t, err, lp.ErrInvalid, "%+v", instance)
	}
}
