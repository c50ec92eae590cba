package presolve

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip/internal/brute"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

func eachRow(reduce func(s *state, i int32)) func(*state) {
	return func(s *state) {
		for i := range int32(len(s.rows)) {
			if !s.rowGone[i] && len(s.rows[i]) > 0 && !s.infeasible {
				reduce(s, i)
			}
		}
	}
}

func eachColumn(reduce func(s *state, j int32)) func(*state) {
	return func(s *state) {
		for j := range int32(len(s.cols)) {
			if !s.colGone[j] && !s.infeasible {
				reduce(s, j)
			}
		}
	}
}

// reductions has each reduction by itself, as far as its preconditions allow.
var reductions = map[string]func(*state){
	"redundant sides": eachRow((*state).dropRedundantSides),
	"singleton rows": eachRow(func(s *state, i int32) {
		if s.dropRedundantSides(i); len(s.rows[i]) == 1 && !s.infeasible {
			s.singletonRow(i)
		}
	}),
	"forcing rows": eachRow(func(s *state, i int32) {
		if s.dropRedundantSides(i); !s.rowGone[i] && !s.infeasible {
			s.forcingRow(i)
		}
	}),
	"aggregation": eachRow(func(s *state, i int32) {
		if len(s.rows[i]) == 2 && s.isEquation(i) {
			s.aggregate(i)
		}
	}),
	"gcd":          eachRow((*state).divideByGCD),
	"bounds":       eachRow((*state).tightenBounds),
	"coefficients": eachRow((*state).tightenCoefficients),
	"singleton columns": eachColumn(func(s *state, j int32) {
		if len(s.cols[j]) == 1 {
			s.singletonColumn(j)
		}
	}),
	"dual fixing":       eachColumn(func(s *state, j int32) { s.pushColumn(j, -math.Copysign(1, s.cost[j])) }),
	"parallel rows":     (*state).parallelRows,
	"parallel columns":  (*state).parallelColumns,
	"substitution":      (*state).substituteFree,
	"nested rows":       (*state).nestedRows,
	"dominated columns": (*state).dominatedColumns,
	"implied integers":  (*state).impliedIntegers,
	"probing":           (*state).probe,
	"clique merging":    (*state).mergeCliques,
}

// enumerable returns p as a model for brute force, which tries a wide range
// for an integer column that has no bound.
func enumerable(p *problem.Problem) *lp.Model {
	model := brute.Model(p)
	for j := range model.Columns {
		if c := &model.Columns[j]; c.Integer && !problem.Finite(c.Upper-c.Lower) {
			c.Integer = p.Kind[j] == problem.Integer
		}
	}
	return model
}

// requireEquivalent checks that the result has the optimum of the model, and
// that each of its solutions stands for one of the model.
func requireEquivalent(t *testing.T, model *lp.Model, optimum []float64, result Result, name string, seed uint64) {
	t.Helper()
	if result.Infeasible {
		require.Nil(t, optimum, "seed %d: %s finds a feasible model infeasible", seed, name)
		return
	}
	reduced, _ := brute.Solutions(enumerable(result.Problem))
	require.Equal(t, optimum == nil, len(reduced) == 0, "seed %d: %s", seed, name)
	best := math.Inf(1)
	for _, y := range reduced {
		x := result.Map.Restore(y)
		if err := model.Verify(x, 1e-6); err != nil || math.Abs(model.Objective(x)-result.Problem.Objective(y)) > 1e-6 {
			t.Fatalf("seed %d: %s maps %v to %v: %v", seed, name, y, x, err)
		}
		best = min(best, model.Objective(x))
	}
	if optimum != nil {
		require.InDelta(t, model.Objective(optimum), best, 1e-6, "seed %d: %s", seed, name)
	}
}

func seeds() uint64 {
	if testing.Short() {
		return 400
	}
	return 1000
}

func TestEachReductionKeepsAnOptimum(t *testing.T) {
	applied := map[string]int{}
	for seed := range seeds() {
		model := brute.Generate(seed)
		status, optimum := brute.Optimum(model)
		if status == lp.Unbounded {
			continue
		}
		p := brute.Problem(model)
		untouched := load(t.Context(), p, Options{}).result()
		for name, reduce := range reductions {
			s := load(t.Context(), p, Options{})
			reduce(s)
			if result := s.result(); !reflect.DeepEqual(result.Problem, untouched.Problem) {
				applied[name]++
				requireEquivalent(t, model, optimum, result, name, seed)
			}
		}
		requireEquivalent(t, model, optimum, Run(t.Context(), p, Options{}), "presolve", seed)
	}
	for name := range reductions {
		require.GreaterOrEqual(t, applied[name], 3, "%s was hardly tried", name)
	}
}

func TestKeepAllKeepsEverySolutionAndRewritesRows(t *testing.T) {
	for seed := range seeds() / 2 {
		model := brute.Generate(seed)
		p := brute.Problem(model)
		result := Run(t.Context(), p, Options{KeepAll: true})
		solutions, _ := brute.Solutions(model)
		row := problem.Row{Upper: 3}
		for j := range p.NumCols() {
			row.Index, row.Value = append(row.Index, j), append(row.Value, float64(j+1))
		}
		for _, x := range solutions[:min(len(solutions), 20)] {
			require.False(t, result.Infeasible, "seed %d", seed)
			y := result.Map.Reduce(x)
			require.True(t, result.Problem.Feasible(y), "seed %d: %v is lost", seed, x)
			reduced := result.Map.ReduceRows([]problem.Row{row})[0]
			require.InDelta(t, row.Upper-problem.Dot(row.Index, row.Value, x), reduced.Upper-problem.Dot(reduced.Index, reduced.Value, y), 1e-6, "seed %d", seed)
			for _, imp := range result.Implications {
				c := imp.Then
				broken := c.Upper && y[c.Col] > c.Value+1e-6 || !c.Upper && y[c.Col] < c.Value-1e-6
				require.False(t, imp.If.Value(y) > 0.5 && broken, "seed %d: %+v is false", seed, imp)
			}
		}
	}
}

func TestGCDProvesInfeasibility(t *testing.T) {
	model := &lp.Model{}
	row := model.AddRow(lp.Exactly(7))
	for _, a := range []float64{6, -10, 14} {
		model.AddColumn(lp.Column{Lower: math.Inf(-1), Upper: math.Inf(1), Integer: true, Entries: []lp.Entry{{Index: row, Value: a}}})
	}
	require.True(t, Run(t.Context(), brute.Problem(model), Options{}).Infeasible)
}

func TestCanceledPresolveClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := brute.Problem(brute.Generate(1))
	lower := slices.Clone(p.Lower)
	result := Run(ctx, p, Options{})
	require.Nil(t, result.Problem)
	require.False(t, result.Infeasible)
	require.Equal(t, lower, p.Lower)
}

// wide returns a problem of a few long rows, in shapes that each tempt one pass
// to go through a row again for every column.
func wide(shape, columns int) *problem.Problem {
	random, model := rand.New(rand.NewPCG(1, uint64(shape))), &lp.Model{}
	for range 8 {
		model.AddRow([...]lp.Row{lp.AtLeast(200), lp.Exactly(1), lp.AtMost(float64(columns)), lp.Exactly(200)}[shape])
	}
	for range columns {
		c := [...]lp.Column{lp.Integer(1), lp.Binary(1 + random.Float64()), lp.Binary(-random.Float64()), lp.NonNegative(1e9)}[shape]
		for _, i := range random.Perm(8)[:1+random.IntN(4)] {
			c.Entries = append(c.Entries, lp.Entry{Index: i, Value: float64(1 + random.IntN([...]int{9, 1, 999, 999}[shape]))})
		}
		model.AddColumn(c)
	}
	return brute.Problem(model)
}

func TestWorkIsLinearInTheColumns(t *testing.T) {
	for shape := range 4 {
		p := wide(shape, 10_000)
		work := Run(t.Context(), p, Options{}).Work
		require.Less(t, work, 400*p.Size(), "shape %d", shape)
	}
}

func TestRowBoundsMoveToAttainableSums(t *testing.T) {
	// Two columns of each weight, of which one may be chosen: 3 + 3 and 5 + 5 are no sums.
	model := &lp.Model{}
	model.AddRow(lp.Row{Lower: 6, Upper: 11})
	for k, weight := range []float64{3, 5, 4} {
		model.AddRow(lp.AtMost(1))
		for twin := range 2 {
			model.AddColumn(lp.Binary(float64(twin-k), lp.Entry{Index: 0, Value: weight}, lp.Entry{Index: k + 1, Value: 1}))
		}
	}
	s := load(t.Context(), brute.Problem(model), Options{})
	s.attainableBounds()
	require.Equal(t, []float64{7, 9}, []float64{s.rowLower[0], s.rowUpper[0]})
}
