package setpart_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/setpart"
)

// sided returns a model of a few binary columns, which come first, with set rows of
// every kind and side rows of every form. Its numbers are exact in binary.
func sided(seed uint64) (model *lp.Model, binaries int) {
	random := rand.New(rand.NewPCG(seed, 5))
	model, binaries = &lp.Model{Constant: float64(seed % 2)}, 1+random.IntN(12)
	for range random.IntN(6) {
		model.Rows = append(model.Rows, [...]lp.Row{lp.AtLeast(1), lp.Exactly(1), lp.AtMost(1)}[random.IntN(1+int(seed%3))])
	}
	sets := len(model.Rows)
	for range binaries {
		column := lp.Binary(float64(random.IntN(9)-int(seed/3%2)*3), lp.Ones(random.Perm(sets)[:min(sets, random.IntN(4))]...)...)
		if random.IntN(25) == 0 {
			column.Lower = float64(random.IntN(2))
			column.Upper = column.Lower
		}
		model.AddColumn(column)
	}
	for range 1 + random.IntN(3) {
		unit, least := [...]float64{1, 1, 0.25, 1024}[random.IntN(4)], -2*random.IntN(2)
		var entries []lp.Entry
		for j := range binaries {
			entries = append(entries, lp.Entry{Index: j, Value: unit * float64(random.IntN(2)*(least+random.IntN(5)))})
		}
		bound := unit * float64(least+random.IntN(6))
		i := model.AddRow([...]lp.Row{lp.AtMost(bound), lp.AtLeast(bound), lp.Exactly(bound), lp.Between(bound, bound+2*unit)}[random.IntN(4)], entries...)
		for range random.IntN(3) * int(seed/6%2) {
			slack := lp.NonNegative(float64(random.IntN(5))/2, lp.Entry{Index: i, Value: unit * [...]float64{1, -1, -2, 0.5}[random.IntN(4)]})
			if random.IntN(2) == 0 {
				slack.Lower, slack.Upper, slack.Cost = float64(random.IntN(3)-1), 1.5, slack.Cost-1
			}
			model.AddColumn(slack)
		}
	}
	if seed%5 == 0 && sets > 0 {
		model.AddColumn(lp.NonNegative(6, lp.Entry{Index: 0, Value: 1}))
	}
	if seed%7 == 0 {
		model.Sense = lp.Maximize
		for j := range model.Columns {
			model.Columns[j].Cost *= -1
		}
	}
	return model, binaries
}

// enumerate tries every choice of the binary columns, and leaves the others to the LP solver.
func enumerate(t *testing.T, model *lp.Model, binaries int) (best float64, feasible bool) {
	t.Helper()
	slacked := make([]bool, len(model.Rows))
	for _, column := range model.Columns[binaries:] {
		slacked[column.Entries[0].Index] = true
	}
	best = math.Inf(1)
choices:
	for mask := range 1 << binaries {
		rest := &lp.Model{Sense: model.Sense, Constant: model.Constant, Columns: model.Columns[binaries:]}
		rest.Rows = append(rest.Rows, model.Rows...)
		for j, column := range model.Columns[:binaries] {
			x := float64(mask >> j & 1)
			if x < column.Lower || x > column.Upper {
				continue choices
			}
			rest.Constant += x * column.Cost
			for _, e := range column.Entries {
				rest.Rows[e.Index].Lower -= x * e.Value
				rest.Rows[e.Index].Upper -= x * e.Value
			}
		}
		for i, row := range rest.Rows {
			if !slacked[i] && (row.Lower > 0 || row.Upper < 0) {
				continue choices
			}
		}
		result, err := lp.Solve(t.Context(), rest, lp.Options{})
		require.NoError(t, err)
		if result.Status == lp.Optimal {
			best = min(best, model.Sense.Sign()*result.Objective)
		}
	}
	return model.Sense.Sign() * best, !math.IsInf(best, 1)
}

// requireSolves checks a result's solution against the model itself.
func requireSolves(t *testing.T, model *lp.Model, result setpart.Result, seed uint64) {
	t.Helper()
	values := make([]float64, len(model.Columns))
	for _, j := range result.Columns {
		values[j] = 1
	}
	for _, e := range result.Continuous {
		values[e.Index] = e.Value
	}
	require.NoError(t, model.Verify(values, 1e-9), "seed %d", seed)
	require.InDelta(t, model.Objective(values), result.Objective, 1e-9*(1+math.Abs(result.Objective)), "seed %d", seed)
}

func TestSideRowsAgreeWithBruteForce(t *testing.T) {
	solvable, found := 0, 0
	for seed := range rounds(1500) {
		model, binaries := sided(seed)
		want, feasible := enumerate(t, model, binaries)
		in, err := setpart.FromModel(model)
		require.NoError(t, err, "seed %d", seed)
		sign := model.Sense.Sign()
		result, err := setpart.Solve(t.Context(), in, setpart.Options{Workers: 1 + int(seed%2), Seed: seed, Progress: func(p lp.Progress) {
			assert.LessOrEqual(t, sign*p.Bound, sign*want+1e-9, "seed %d", seed)
		}})
		require.NoError(t, err, "seed %d", seed)
		paper, err := setpart.Solve(t.Context(), in, setpart.Options{Method: setpart.Paper, Workers: 1, WorkLimit: 30_000})
		require.NoError(t, err, "seed %d", seed)
		if !feasible {
			require.Equal(t, lp.Infeasible, result.Status, "seed %d", seed)
			require.Nil(t, paper.Columns, "seed %d", seed)
			continue
		}
		require.Equal(t, lp.Optimal, result.Status, "seed %d", seed)
		require.InDelta(t, want, result.Objective, 1e-9, "seed %d", seed)
		requireSolves(t, model, result, seed)
		if solvable++; paper.Status == lp.Feasible {
			requireSolves(t, model, paper, seed)
			found++
		}
		again, err := mip.Solve(t.Context(), in.Model(), mip.Options{Workers: 1, Gap: -1})
		require.NoError(t, err)
		require.InDelta(t, want, again.Objective, 1e-5, "seed %d", seed)
	}
	assert.Greater(t, solvable, int(rounds(1500)/4))
	assert.Greater(t, found, solvable*9/10)
}

func TestRelaxHonoursSideRows(t *testing.T) {
	for seed := range rounds(600) {
		model, _ := sided(seed)
		in, err := setpart.FromModel(model)
		require.NoError(t, err)
		// A set row's bounds are rounded, which tightens the relaxation.
		model = in.Model()
		want, err := lp.Solve(t.Context(), model, lp.Options{})
		require.NoError(t, err)
		result, err := setpart.Relax(t.Context(), in, colgen.Options{Workers: 1})
		require.NoError(t, err, "seed %d", seed)
		require.Equal(t, want.Status, result.Status, "seed %d", seed)
		if want.Status == lp.Optimal {
			values := make([]float64, in.NumColumns())
			for _, c := range result.Columns {
				values[c.Value] = c.Weight
			}
			require.InDelta(t, want.Objective, result.Bound, 1e-5, "seed %d", seed)
			require.InDelta(t, want.Objective, model.Objective(values), 1e-5, "seed %d", seed)
		}
	}
}

// Whole coefficients of very different sizes: a miss of one unit is far within the MIP
// solver's tolerance.
func TestLargeBudgetsAreKeptToTheUnit(t *testing.T) {
	for seed := range rounds(300) {
		random := rand.New(rand.NewPCG(seed, 7))
		model, large := &lp.Model{Rows: []lp.Row{lp.AtLeast(1), lp.Exactly(1), lp.AtLeast(1), lp.AtMost(1)}}, [...]float64{1e5, 1e7, 1e9}[seed%3]
		var entries []lp.Entry
		bound := 0.0
		for j := range 10 {
			model.AddColumn(lp.Binary(float64(1+random.IntN(9)), lp.Ones(random.Perm(4)[:1+random.IntN(2)]...)...))
			entries = append(entries, lp.Entry{Index: j, Value: large*float64(random.IntN(3)) + float64(random.IntN(5))})
			bound += float64(random.IntN(3)/2) * entries[j].Value
		}
		model.AddRow([...]lp.Row{lp.AtMost(bound), lp.AtLeast(bound), lp.Exactly(bound)}[seed/3%3], entries...)
		want, feasible := enumerate(t, model, 10)
		in, err := setpart.FromModel(model)
		require.NoError(t, err)
		result, err := setpart.Solve(t.Context(), in, setpart.Options{Workers: 1, Seed: seed})
		require.NoError(t, err, "seed %d", seed)
		if !feasible {
			require.Equal(t, lp.Infeasible, result.Status, "seed %d", seed)
			continue
		}
		require.Equal(t, lp.Optimal, result.Status, "seed %d", seed)
		require.InDelta(t, want, result.Objective, 0, "seed %d", seed)
	}
}

// withBases gives each column of a generated instance one of three bases. The first
// may have few columns, the second must have some, and the third pays for overtime.
func withBases(tb testing.TB, options setpart.GenerateOptions) *lp.Model {
	tb.Helper()
	model := generate(tb, options).Model()
	var bases [3][]lp.Entry
	for j, column := range model.Columns {
		bases[j%3] = append(bases[j%3], lp.Entry{Index: j, Value: 1})
		if j%3 == 2 {
			bases[2][j/3].Value = float64(len(column.Entries)) / 2
		}
	}
	crews := float64(options.Rows) / options.Length
	model.AddRow(lp.AtMost(math.Ceil(crews/5)+1), bases[0]...)
	model.AddRow(lp.AtLeast(math.Floor(crews/2)), bases[1]...)
	hours := model.AddRow(lp.AtMost(float64(options.Rows)/10), bases[2]...)
	model.AddColumn(lp.NonNegative(40, lp.Entry{Index: hours, Value: -1}))
	return model
}

func TestBaseLimitsAgreeWithMIP(t *testing.T) {
	for seed := range rounds(20) {
		model := withBases(t, setpart.GenerateOptions{Rows: 24, Columns: 120, Length: 4, Cover: seed%2 == 0, Seed: seed})
		want, err := mip.Solve(t.Context(), model, mip.Options{Workers: 1, Gap: -1})
		require.NoError(t, err)
		in, err := setpart.FromModel(model)
		require.NoError(t, err)
		result, err := setpart.Solve(t.Context(), in, setpart.Options{Workers: 2, Seed: seed, Progress: func(p lp.Progress) {
			assert.LessOrEqual(t, p.Bound, want.Objective+1e-6)
		}})
		require.NoError(t, err)
		require.Equal(t, want.Status, result.Status)
		require.InDelta(t, want.Objective, result.Objective, 1e-6, "seed %d", seed)
		requireSolves(t, model, result, seed)
	}
}

// The work is far too little for a tree, so the solution and the bound are those of the
// walk and of the duals.
func TestSearchAndBoundSeeSideRows(t *testing.T) {
	for _, cover := range []bool{false, true} {
		options := setpart.GenerateOptions{Rows: 150, Columns: 6000, Length: 5, Cover: cover, Seed: 1}
		model := withBases(t, options)
		relaxed, err := lp.Solve(t.Context(), model, lp.Options{})
		require.NoError(t, err)
		in, err := setpart.FromModel(model)
		require.NoError(t, err)
		result, err := setpart.Solve(t.Context(), in, setpart.Options{Workers: 1, WorkLimit: 3e7, Progress: func(p lp.Progress) {
			assert.NotEqual(t, "tree", p.Stage)
		}})
		require.NoError(t, err)
		require.Equal(t, lp.Feasible, result.Status)
		requireSolves(t, model, result, 0)
		assert.LessOrEqual(t, result.Bound, relaxed.Objective)
		assert.Greater(t, result.Bound, 0.998*relaxed.Objective)

		free, err := setpart.Solve(t.Context(), generate(t, options), setpart.Options{Workers: 1, WorkLimit: 3e7})
		require.NoError(t, err)
		_, err = setpart.Verify(in, free.Columns)
		require.Error(t, err, "the side rows bind")
		assert.Less(t, result.Objective/result.Bound, 1.1*free.Objective/free.Bound)
	}
}

// The cheapest choices miss the row by less than the MIP solver's tolerance, and by
// more than that of Verify.
func TestNearMissesAreNotTakenForProofs(t *testing.T) {
	for _, price := range []float64{0, 1e7} {
		model := &lp.Model{Rows: []lp.Row{lp.Exactly(1), lp.Exactly(1), lp.Exactly(1), lp.AtMost(3)}}
		for i := range 3 {
			model.AddColumn(lp.Binary(1, lp.Entry{Index: i, Value: 1}, lp.Entry{Index: 3, Value: 1 + 2e-7}))
			model.AddColumn(lp.Binary(2, lp.Entry{Index: i, Value: 1}, lp.Entry{Index: 3, Value: 1}))
		}
		if price > 0 {
			model.AddColumn(lp.NonNegative(price, lp.Entry{Index: 3, Value: -1}))
		}
		in, err := setpart.FromModel(model)
		require.NoError(t, err)
		result, err := setpart.Solve(t.Context(), in, setpart.Options{Workers: 1})
		require.NoError(t, err)
		assert.Equal(t, lp.Optimal, result.Status)
		assert.Equal(t, []int{1, 3, 5}, result.Columns)
	}
}

func TestSideRowsAreNamed(t *testing.T) {
	budget := func(row lp.Row, entries ...lp.Entry) (*setpart.Instance, error) {
		b := setpart.NewBuilder(make([]setpart.Kind, 1))
		row.Name = "budget"
		b.AddSide(row, entries...)
		b.Add(1, 0)
		b.Add(2, 0)
		return b.Build()
	}
	in, err := budget(lp.AtMost(4), lp.Entry{Index: 0, Value: 2}, lp.Entry{Index: 0, Value: 3})
	require.NoError(t, err)
	assert.Equal(t, setpart.Side, in.Kind(1))
	_, err = setpart.Verify(in, []int{0})
	require.ErrorContains(t, err, `row 1 ("budget") is 5, outside [-Inf, 4]`)
	priced, err := setpart.Oracle{Instance: in}.Price(t.Context(), colgen.Duals[int]{Rows: []float64{3, -1}})
	require.NoError(t, err)
	assert.Equal(t, 1, priced.Columns[0].Value)

	for _, row := range []lp.Row{lp.AtLeast(6), lp.Between(2, 1), lp.AtLeast(math.Inf(1))} {
		in, err = budget(row, lp.Entry{Index: 0, Value: 5})
		require.NoError(t, err)
		result, err := setpart.Solve(t.Context(), in, setpart.Options{})
		require.NoError(t, err)
		assert.Equal(t, lp.Infeasible, result.Status)
		assert.Equal(t, []int{1}, result.Violated)
	}

	_, err = budget(lp.AtMost(math.NaN()))
	require.ErrorContains(t, err, `row 1 ("budget") has a bound that is NaN`)
	_, err = budget(lp.AtMost(1), lp.Entry{Index: 2, Value: 1})
	require.ErrorContains(t, err, "has an entry in column 2, of 2 columns")
	_, err = budget(lp.AtMost(1), lp.Entry{Index: 1, Value: math.Inf(1)})
	require.ErrorContains(t, err, "has the coefficient +Inf in column 1")
	_, err = setpart.NewBuilder([]setpart.Kind{setpart.Side}).Build()
	require.ErrorContains(t, err, "only AddSide")
}

func TestContinuousColumnsAreRefusedWhereTheyHaveNoPlace(t *testing.T) {
	in, err := setpart.FromModel(withBases(t, setpart.GenerateOptions{Rows: 24, Columns: 120, Length: 4}))
	require.NoError(t, err)
	_, err = setpart.Verify(in, []int{120})
	require.ErrorContains(t, err, "column 120, which is continuous")
	_, err = setpart.Oracle{Instance: in}.Price(t.Context(), colgen.Duals[int]{Rows: make([]float64, in.NumRows())})
	require.ErrorContains(t, err, "column 120 is continuous")
}

func TestPublishedCrewModels(t *testing.T) {
	for _, known := range testenv.Known(t, "setpart-side") {
		result, err := setpart.Solve(t.Context(), readPublic(t, known.Path), setpart.Options{Workers: 1, WorkLimit: 3e8})
		require.NoError(t, err)
		assert.Equal(t, lp.Feasible, result.Status, known.Name())
		assert.LessOrEqual(t, result.Bound, known.Value, known.Name())
		assert.Greater(t, result.Bound, 0.95*known.Float("lp"), known.Name())
	}
}
