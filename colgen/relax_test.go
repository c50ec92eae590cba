package colgen_test

import (
	"context"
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

// A listed problem has all its columns in a list. A column's Value is its index.
type listed struct {
	colgen.Problem[int]
	columns []colgen.Column[int]
}

// listOracle returns the best n allowed columns of a list, with a bound if exact.
func listOracle[T any](columns []colgen.Column[T], n int, exact bool) colgen.OracleFunc[T] {
	return func(_ context.Context, duals colgen.Duals[T]) (colgen.Priced[T], error) {
		sign := duals.Sense.Sign()
		var priced colgen.Priced[T]
		var costs []float64
		for _, column := range columns {
			if column.Subproblem == duals.Subproblem && duals.Allows(column) {
				cost := sign * duals.ReducedCost(column)
				at, _ := slices.BinarySearch(costs, cost)
				if at < n {
					costs, priced.Columns = slices.Insert(costs, at, cost), slices.Insert(priced.Columns, at, column)
				}
			}
		}
		priced.Columns = priced.Columns[:min(n, len(costs))]
		if exact {
			priced.Bound = new(sign * append(costs, math.Inf(1))[0])
		}
		return priced, nil
	}
}

func randomEntries(random *rand.Rand, rows int, signed bool) []lp.Entry {
	entries := make([]lp.Entry, 1+random.IntN(4))
	for k := range entries {
		entries[k] = lp.Entry{Index: random.IntN(rows), Value: float64(1 + random.IntN(3))}
		if signed && random.IntN(5) == 0 {
			entries[k].Value *= -1
		}
	}
	return entries
}

// randomListed makes problems of every kind of row, sense, multiplicity and
// scale of cost. Some are infeasible and some unbounded.
func randomListed(random *rand.Rand) listed {
	var p listed
	p.Sense = lp.Sense(random.IntN(2))
	for range 1 + random.IntN(9) {
		b := float64(random.IntN(7))
		p.Rows = append(p.Rows, []lp.Row{lp.AtLeast(b), lp.AtMost(b + 3), lp.Exactly(b), {Lower: b, Upper: b + 2}}[random.IntN(4)])
	}
	scale, positive := []float64{1, 1, 0.01, 1e5}[random.IntN(4)], random.IntN(2) == 0
	cost := func() float64 {
		if positive {
			return p.Sense.Sign() * scale * float64(1+random.IntN(20))
		}
		return scale * float64(random.IntN(21)-10)
	}
	if positive && p.Sense == lp.Minimize && random.IntN(2) == 0 {
		p.MinCost = scale
	}
	for range random.IntN(3) {
		p.Static = append(p.Static, lp.Column{Cost: cost(), Upper: []float64{2, math.Inf(1)}[random.IntN(2)], Entries: randomEntries(random, len(p.Rows), true)})
	}
	for k := range 1 + random.IntN(3) {
		limits := []colgen.Subproblem[int]{{}, {}, {Min: 1, Max: new(1)}, {Max: new(3)}, {Min: 2}, {Min: 1, Max: new(4)}}
		p.Subproblems = append(p.Subproblems, limits[random.IntN(len(limits))])
		for range random.IntN(90) {
			p.columns = append(p.columns, colgen.Column[int]{Cost: cost(), Entries: randomEntries(random, len(p.Rows), true), Value: len(p.columns), Subproblem: k})
		}
	}
	for k := range p.Subproblems {
		p.Subproblems[k].Oracle = listOracle(p.columns, []int{1, 3, 40}[random.IntN(3)], true)
	}
	return p
}

// model is the problem with all its columns, and the static ones last.
func (p listed) model() *lp.Model {
	model := &lp.Model{Sense: p.Sense, Rows: slices.Clone(p.Rows)}
	for _, column := range p.columns {
		model.AddColumn(lp.Integer(column.Cost, column.Entries...))
	}
	for k, s := range p.Subproblems {
		row := lp.AtLeast(float64(s.Min))
		if s.Max != nil {
			row.Upper = float64(*s.Max)
		}
		var entries []lp.Entry
		for j, column := range p.columns {
			if column.Subproblem == k {
				entries = append(entries, lp.Entry{Index: j, Value: 1})
			}
		}
		model.AddRow(row, entries...)
	}
	for _, column := range p.Static {
		model.AddColumn(column)
	}
	return model
}

func (p listed) values(solution colgen.Solution[int]) []float64 {
	values := make([]float64, len(p.columns))
	for _, column := range solution.Columns {
		values[column.Value] += column.Weight
	}
	return slices.Concat(values, solution.Values)
}

func relaxed(model *lp.Model) *lp.Model {
	model = model.Clone()
	for j := range model.Columns {
		model.Columns[j].Integer = false
	}
	return model
}

func near(x float64) float64 { return 2e-6 * max(1, math.Abs(x)) }

func TestRelaxEqualsTheLPOverAllColumns(t *testing.T) {
	statuses := map[lp.Status]int{}
	for seed := range seeds(160) {
		random := rand.New(rand.NewPCG(seed, 1))
		p := randomListed(random)
		model := relaxed(p.model())
		want, err := lp.Solve(t.Context(), model, lp.Options{})
		require.NoError(t, err)
		statuses[want.Status]++
		for switches := range 32 {
			problem, on := p.Problem, func(bit int) bool { return switches>>bit&1 == 1 }
			problem.Subproblems = slices.Clone(problem.Subproblems)
			options := colgen.Options{NoSmoothing: on(0), NoAging: on(1), Workers: 1}
			if on(2) {
				options.Workers = 3
				problem.Start = p.columns[:len(p.columns)*3/4]
			}
			if on(3) {
				problem.Subproblems[0].Quick = []colgen.PricingOracle[int]{listOracle(p.columns[:len(p.columns)/3], 2, false)}
			}
			if on(4) {
				for range p.Rows {
					problem.StartDuals = append(problem.StartDuals, 4*random.NormFloat64())
				}
			}
			name := fmt.Sprintf("seed %d, switches %05b", seed, switches)
			if want.Status == lp.Optimal {
				options.Progress = func(progress lp.Progress) {
					assert.LessOrEqual(t, p.Sense.Sign()*(progress.Bound-want.Objective), near(want.Objective), name)
				}
			}
			got, err := colgen.Relax(t.Context(), problem, options)
			require.NoError(t, err, name)
			require.Equal(t, want.Status, got.Status, "%s: %v", name, got.Ending)
			if want.Status == lp.Optimal {
				require.InDelta(t, want.Objective, got.Objective, near(want.Objective), name)
				require.InDelta(t, want.Objective, got.Bound, near(want.Objective), name)
				require.NoError(t, model.Verify(p.values(got.Solution), 1e-6), name)
				require.Equal(t, colgen.Converged, got.Ending, name)
			}
		}
	}
	for _, status := range []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded} {
		assert.Positive(t, statuses[status], status)
	}
}

// seeds is the number of seeds to try, which is fewer under -short.
func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 4
	}
	return n
}

func TestEarlyStopsKeepTheBoundValid(t *testing.T) {
	endings := map[colgen.Ending]int{}
	for seed := range seeds(400) {
		p := randomListed(rand.New(rand.NewPCG(seed, 2)))
		want, err := lp.Solve(t.Context(), relaxed(p.model()), lp.Options{})
		require.NoError(t, err)
		if want.Status != lp.Optimal {
			continue
		}
		sign, margin := p.Sense.Sign(), 0.05*max(1, math.Abs(want.Objective))
		run := func(options colgen.Options) colgen.Result[int] {
			got, err := colgen.Relax(t.Context(), p.Problem, options)
			require.NoError(t, err, seed)
			require.LessOrEqual(t, sign*(got.Bound-want.Objective), near(want.Objective), seed)
			require.GreaterOrEqual(t, sign*(got.Objective-want.Objective), -near(want.Objective), seed)
			endings[got.Ending]++
			return got
		}
		got := run(colgen.Options{Gap: 0.2})
		require.Equal(t, lp.Optimal, got.Status, seed)
		require.LessOrEqual(t, math.Abs(got.Objective-got.Bound), 0.2*math.Abs(got.Objective)+near(got.Objective), seed)
		require.Equal(t, lp.Cutoff, run(colgen.Options{Cutoff: new(want.Objective - sign*margin)}).Status, seed)
		require.Equal(t, lp.Optimal, run(colgen.Options{Cutoff: new(want.Objective + sign*margin)}).Status, seed)
		require.LessOrEqual(t, run(colgen.Options{IterationLimit: 2}).Iterations, int64(2), seed)
	}
	assert.Positive(t, endings[colgen.Bounded])
	assert.Positive(t, endings[colgen.Interrupted])
}

// lazyMaster is a caller's own master. Its columns list no entries at all, and
// it adds a row of the problem only when the solution breaks it.
type lazyMaster struct {
	problem listed
	solver  *lp.Solver
	rows    []int // the problem's row for each of the solver's
	columns []int
	removed int
}

func (m *lazyMaster) coefficient(column, row int) float64 {
	sum := 0.0
	for _, e := range m.problem.columns[column].Entries {
		if e.Index == row {
			sum += e.Value
		}
	}
	return sum
}

func (m *lazyMaster) Lift(entries []lp.Entry, column colgen.Column[int]) []lp.Entry {
	for i, row := range m.rows {
		entries = append(entries, lp.Entry{Index: i, Value: m.coefficient(column.Value, row)})
	}
	return entries
}

func (m *lazyMaster) Add(columns ...colgen.Column[int]) error {
	for _, column := range columns {
		m.columns = append(m.columns, column.Value)
		if err := m.solver.AddColumns(lp.NonNegative(column.Cost, m.Lift(nil, column)...)); err != nil {
			return err
		}
	}
	return nil
}

func (m *lazyMaster) Remove(positions ...int) error {
	for _, j := range slices.Backward(positions) {
		m.columns = slices.Delete(m.columns, j, j+1)
	}
	m.removed += len(positions)
	return m.solver.RemoveColumns(positions...)
}

func (m *lazyMaster) Solve(ctx context.Context) (colgen.Relaxation, error) {
	result, err := m.solver.Solve(ctx, lp.Options{})
	if err != nil || result.Status != lp.Optimal {
		return colgen.Relaxation{Status: result.Status, Duals: result.Farkas}, err
	}
	for i, row := range m.problem.Rows {
		var entries []lp.Entry
		activity := 0.0
		for j, column := range m.columns {
			entries = append(entries, lp.Entry{Index: j, Value: m.coefficient(column, i)})
			activity += entries[j].Value * result.Values[j]
		}
		if activity < row.Lower-1e-6 || activity > row.Upper+1e-6 {
			m.rows = append(m.rows, i)
			if err := m.solver.AddRow(row, entries...); err != nil {
				return colgen.Relaxation{}, err
			}
			return m.Solve(ctx)
		}
	}
	return colgen.Relaxation{Status: lp.Optimal, Objective: result.Objective, Weights: result.Values, Duals: result.Duals}, nil
}

func (m *lazyMaster) Price(ctx context.Context, duals colgen.Duals[int]) (colgen.Priced[int], error) {
	rows := make([]float64, len(m.problem.Rows))
	for i, dual := range duals.Rows {
		rows[m.rows[i]] = dual
	}
	duals.Rows = rows
	priced, err := listOracle(m.problem.columns, 40, true)(ctx, duals)
	for k := range priced.Columns {
		priced.Columns[k].Entries = nil
	}
	return priced, err
}

func TestOwnMasterWithLazyRows(t *testing.T) {
	removed := 0
	for seed := range seeds(400) {
		p := randomListed(rand.New(rand.NewPCG(seed, 3)))
		p.Static = nil
		problem := colgen.Problem[int]{Sense: p.Sense}
		solver, err := lp.NewSolver(&lp.Model{Sense: p.Sense})
		require.NoError(t, err)
		master := &lazyMaster{solver: solver}
		for k := range p.Subproblems {
			p.Subproblems[k].Min, p.Subproblems[k].Max = 0, nil
			problem.Subproblems = append(problem.Subproblems, colgen.Subproblem[int]{Oracle: master})
		}
		for j := range p.columns {
			p.columns[j].Cost = p.Sense.Sign() * (1 + math.Abs(p.columns[j].Cost))
		}
		master.problem, problem.Master = p, master
		want, err := lp.Solve(t.Context(), relaxed(p.model()), lp.Options{})
		require.NoError(t, err)
		driver, err := colgen.NewDriver(problem)
		require.NoError(t, err)
		_, err = driver.Relax(t.Context(), colgen.Options{IterationLimit: 2})
		require.NoError(t, err, seed)
		got, err := driver.Relax(t.Context(), colgen.Options{NoSmoothing: seed%2 == 0})
		require.NoError(t, err, seed)
		require.Equal(t, want.Status, got.Status, seed)
		if want.Status == lp.Optimal {
			require.InDelta(t, want.Objective, got.Objective, near(want.Objective), seed)
			require.InDelta(t, want.Objective, got.Bound, near(want.Objective), seed)
		}
		removed += master.removed
	}
	assert.Positive(t, removed, "no column was ever aged out")
}

func TestDualsHaveOneSignConvention(t *testing.T) {
	for _, c := range []struct {
		sense      lp.Sense
		row        lp.Row
		cost, dual float64
	}{
		{lp.Minimize, lp.AtLeast(4), 6, 3},
		{lp.Minimize, lp.AtMost(4), -6, -3},
		{lp.Maximize, lp.AtMost(4), 6, 3},
		{lp.Maximize, lp.AtLeast(4), -6, -3},
	} {
		columns := []colgen.Column[int]{{Cost: c.cost, Entries: []lp.Entry{{Index: 0, Value: 2}}}}
		got, err := colgen.Relax(t.Context(), colgen.Problem[int]{
			Sense: c.sense, Rows: []lp.Row{c.row},
			Subproblems: []colgen.Subproblem[int]{{Oracle: listOracle(columns, 1, true)}},
		}, colgen.Options{})
		require.NoError(t, err)
		assert.InDelta(t, 2*c.cost, got.Objective, 1e-9)
		assert.InDeltaSlice(t, []float64{c.dual}, got.Duals, 1e-9)
	}
}

// The only feasible column costs far more than any penalty that the cheap one suggests.
func TestADearColumnIsNotMistakenForInfeasibility(t *testing.T) {
	columns := []colgen.Column[int]{
		{Cost: 1, Entries: []lp.Entry{{Index: 0, Value: 1}}},
		{Cost: 1e14, Entries: []lp.Entry{{Index: 1, Value: 1}}, Value: 1},
	}
	got, err := colgen.Relax(t.Context(), colgen.Problem[int]{
		Rows:        []lp.Row{lp.AtLeast(1), lp.AtLeast(1)},
		Subproblems: []colgen.Subproblem[int]{{Oracle: listOracle(columns, 1, true)}},
	}, colgen.Options{})
	require.NoError(t, err)
	assert.Equal(t, lp.Optimal, got.Status)
	assert.InEpsilon(t, 1e14+1, got.Objective, 1e-9)
}
