package setpart_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart"
)

func TestRelaxAgreesWithTheWholeLP(t *testing.T) {
	for seed := range rounds(600) {
		if seed%7 == 3 {
			continue // costs below the LP's tolerance
		}
		in := tiny(t, seed)
		model := in.Model()
		want, err := lp.Solve(t.Context(), model, lp.Options{})
		require.NoError(t, err)
		result, err := setpart.Relax(t.Context(), in, colgen.Options{})
		require.NoError(t, err, "seed %d", seed)
		require.Equal(t, want.Status, result.Status, "seed %d", seed)
		if want.Status != lp.Optimal {
			continue
		}
		tolerance := 1e-6 * (1 + math.Abs(want.Objective))
		require.InDelta(t, want.Objective, result.Objective, tolerance, "seed %d", seed)
		require.InDelta(t, want.Objective, result.Bound, tolerance, "seed %d", seed)
		values := make([]float64, in.NumColumns())
		for _, c := range result.Columns {
			values[c.Value] = c.Weight
		}
		require.InDelta(t, want.Objective, model.Objective(values), tolerance, "seed %d", seed)
	}
}

func TestRelaxConvergesWhenAForbiddingCostIsPaid(t *testing.T) {
	for seed := range rounds(100) {
		random := rand.New(rand.NewPCG(seed, 4))
		b := setpart.NewBuilder(make([]setpart.Kind, 9))
		for range 40 {
			cost, rows := random.Float64(), random.Perm(9)[:2+random.IntN(3)]
			if slices.Contains(rows, 0) || random.IntN(3) == 0 {
				cost = [...]float64{1e11, 1e13}[seed%2]
			}
			b.Add(cost, rows...)
		}
		in, err := b.Build()
		require.NoError(t, err)
		want, err := lp.Solve(t.Context(), in.Model(), lp.Options{})
		require.NoError(t, err)
		result, err := setpart.Relax(t.Context(), in, colgen.Options{})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, result.Status, "seed %d", seed)
		require.InEpsilon(t, want.Objective, result.Bound, 1e-6, "seed %d", seed)
	}
}

func TestRelaxKeepsTheMasterSmall(t *testing.T) {
	in := generate(t, setpart.GenerateOptions{Rows: 80, Columns: 20_000})
	result, err := setpart.Relax(t.Context(), in, colgen.Options{})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, result.Status)
	assert.Less(t, len(result.Generated), in.NumColumns()/10)
	for j := range in.NumColumns() {
		reduced, rows := in.Column(j)
		for _, i := range rows {
			reduced -= result.Duals[i]
		}
		require.Greater(t, reduced, -1e-3)
	}
}

// pool returns the instance as a master whose columns come from the oracle.
func pool(in *setpart.Instance) colgen.Problem[int] {
	return colgen.Problem[int]{Rows: in.Model().Rows, Subproblems: []colgen.Subproblem[int]{{Oracle: setpart.Oracle{Instance: in}}}}
}

func TestOracleObeysBranching(t *testing.T) {
	for seed := range rounds(30) {
		in := generate(t, setpart.GenerateOptions{Rows: 12, Columns: 60, Length: 3, Seed: seed})
		want, _ := optimum(in)
		problem := pool(in)
		problem.Branching = colgen.RyanFoster[int](in.NumRows())
		result, err := colgen.Solve(t.Context(), problem, colgen.Options{NoDive: true, NoRestrictedMaster: true})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, result.Status)
		require.InDelta(t, want, result.Objective, 1e-6, "seed %d", seed)
	}
}

func TestOracleRefusesAnotherMaster(t *testing.T) {
	in := build(t, make([]setpart.Kind, 1), []int{0})
	for _, duals := range []colgen.Duals[int]{{}, {Rows: []float64{1}, Sense: lp.Maximize}} {
		_, err := setpart.Oracle{Instance: in}.Price(context.Background(), duals)
		require.ErrorIs(t, err, lp.ErrInvalid)
	}
}

func TestHeuristicIsTheOnlySourceOfSolutions(t *testing.T) {
	options := colgen.Options{Workers: 1, NoDive: true, NoRestrictedMaster: true}
	for name, change := range map[string]func(*colgen.Problem[int]){
		"plain":           func(*colgen.Problem[int]) {},
		"a limit on use":  func(p *colgen.Problem[int]) { p.Subproblems[0].Max = new(11) },
		"a static column": func(p *colgen.Problem[int]) { p.Static = []lp.Column{lp.NonNegative(1, lp.Entry{Index: 0, Value: 1})} },
	} {
		problem := pool(generate(t, setpart.GenerateOptions{Rows: 60, Columns: 900, Length: 5, Cover: true}))
		change(&problem)
		without, err := colgen.Solve(t.Context(), problem, options)
		require.NoError(t, err)
		require.Equal(t, lp.Unknown, without.Status, name)

		problem.Heuristics = []colgen.Heuristic[int]{setpart.Heuristic[int]{}}
		result, err := colgen.Solve(t.Context(), problem, options)
		require.NoError(t, err)
		require.Equal(t, lp.Feasible, result.Status, name)
		assert.Less(t, result.Objective, 1.2*result.RootBound, name)
	}
}

func readPublic(t *testing.T, path string) *setpart.Instance {
	t.Helper()
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	in, err := setpart.Read(file)
	require.NoError(t, err)
	return in
}

func TestPublishedBounds(t *testing.T) {
	for name, want := range map[string]float64{"air04": 55535.43, "air05": 25877.60, "t1717": 134531.02, "t1722": 98815.40, "ds": 57.23} {
		if testing.Short() && name != "air05" {
			continue
		}
		result, err := setpart.Relax(t.Context(), readPublic(t, testenv.Data(t, "setpart", name+".mps.gz")), colgen.Options{})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, result.Status, name)
		assert.InDelta(t, want+0.005, result.Bound, 0.005, "%s: the paper cuts off after two decimals", name)
	}
}

func TestPublishedOptima(t *testing.T) {
	for _, known := range testenv.Known(t, "setpart") {
		if name := known.Name(); strings.HasPrefix(name, "sppnw") || name == "scp41" || name == "scp51" {
			result, err := setpart.Solve(t.Context(), readPublic(t, known.Path), setpart.Options{Workers: 1})
			require.NoError(t, err)
			assert.Equal(t, lp.Optimal, result.Status, name)
			assert.InDelta(t, known.Value, result.Objective, 0, name)
		}
	}
}
