package cuts

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/brute"
	"github.com/gomory/gomory/lp/mip/internal/probe"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const ample = 1_000_000

// A loop is a relaxation to which rounds of cuts are added.
type loop struct {
	*Separator
	solver *simplex.Solver
	cuts   []*Cut
	random *rand.Rand
}

var separators = map[string]func(*loop){
	"implication":      func(l *loop) { l.Implications() },
	"clique":           func(l *loop) { l.Cliques(ample) },
	"cover":            func(l *loop) { l.Covers(ample, l.random) },
	"GUB cover":        func(l *loop) { l.GUBCovers(ample, l.random) },
	"rounding":         func(l *loop) { l.Rounding(ample, l.random) },
	"flow cover":       func(l *loop) { l.FlowCovers(ample, l.random) },
	"flow path":        func(l *loop) { l.FlowPaths(ample, l.random) },
	"cut set":          func(l *loop) { l.CutSets(ample, l.random) },
	"zero-half":        func(l *loop) { l.ZeroHalf(ample) },
	"Gomory":           func(l *loop) { l.Gomory(l.solver, 100, ample, l.random) },
	"lift-and-project": func(l *loop) { l.LiftAndProject(l.solver.Clone(), 100, ample, l.random) },
}

func newLoop(ctx context.Context, p *problem.Problem) *loop {
	implications := probe.Run(ctx, p, make([]bool, p.NumCols()), ample).Implications
	return &loop{
		Separator: NewSeparator(ctx, Analyze(p, implications)), random: rand.New(rand.NewPCG(1, 2)),
		solver: simplex.New(&simplex.Problem{
			Cost: p.Cost, ColLower: p.Lower, ColUpper: p.Upper, RowLower: p.RowLower, RowUpper: p.RowUpper,
			Start: p.Cols.Start, Index: p.Cols.Index, Value: p.Cols.Value,
		}),
	}
}

func (l *loop) solve() bool { return l.solver.Solve(l.ctx, simplex.Limits{}) == simplex.Optimal }

func (l *loop) separate(separator func(*loop)) []*Cut {
	l.Load(Point{X: l.solver.Values(), Cuts: l.cuts, Activity: l.solver.Activities(), Lower: l.p.Lower, Upper: l.p.Upper})
	separator(l)
	return l.Take()
}

func (l *loop) add(cuts []*Cut) {
	for _, c := range cuts {
		l.solver.AddRow(math.Inf(-1), c.Upper, c.Index, c.Value)
	}
	l.cuts = append(l.cuts, cuts...)
}

// solutions returns solutions of model for its own costs and for random ones.
func solutions(model *lp.Model, random *rand.Rand) [][]float64 {
	all, _ := brute.Solutions(model)
	other := model.Clone()
	for j := range other.Columns {
		other.Columns[j].Cost = random.NormFloat64()
	}
	more, _ := brute.Solutions(other)
	return append(all, more...)
}

func TestNoCutRemovesASolution(t *testing.T) {
	found, count := map[string]int{}, uint64(1600)
	if testing.Short() {
		count = 400
	}
	for seed := range count {
		model := brute.Generate(seed)
		l := newLoop(t.Context(), brute.Problem(model))
		known := solutions(model, l.random)
		for round := 0; round < 4 && len(known) > 0 && l.solve(); round++ {
			var all []*Cut
			for _, name := range slices.Sorted(maps.Keys(separators)) {
				for _, c := range l.separate(separators[name]) {
					require.Positive(t, c.Efficacy(l.solver.Values()), "seed %d: the %s cut is not violated", seed, name)
					if k := slices.IndexFunc(known, func(x []float64) bool { return c.Efficacy(x) > 1e-6 }); k >= 0 {
						t.Fatalf("seed %d, round %d: the %s cut %+v removes %v", seed, round, name, *c, known[k])
					}
					found[name]++
					all = append(all, c)
				}
			}
			l.random.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
			l.add(all[:min(len(all), 2)])
		}
	}
	for name := range separators {
		require.Greater(t, found[name], int(count/100), "too few %s cuts to tell", name)
	}
}

// dense returns a model of rows "≤" whose last number is the limit. The first
// binaries columns are binary, and the others non-negative.
func dense(binaries int, costs []float64, rows ...[]float64) *lp.Model {
	model := &lp.Model{}
	for j, c := range costs {
		if j < binaries {
			model.AddColumn(lp.Binary(c))
		} else {
			model.AddColumn(lp.NonNegative(c))
		}
	}
	for _, row := range rows {
		var entries []lp.Entry
		for j, a := range row[:len(costs)] {
			if a != 0 {
				entries = append(entries, lp.Entry{Index: j, Value: a})
			}
		}
		model.AddRow(lp.AtMost(row[len(costs)]), entries...)
	}
	return model
}

func TestEachSeparatorRaisesTheBound(t *testing.T) {
	type row = []float64
	triangle := dense(3, row{-1, -1, -1}, row{1, 1, 0, 1}, row{0, 1, 1, 1}, row{1, 0, 1, 1})
	knapsack := dense(3, row{-5, -6, -7}, row{5, 6, 7, 10})
	mixed := dense(1, row{-3, 1, 1}, row{4, -1, -1, 2})
	cases := map[string]struct {
		model         *lp.Model
		before, after float64
	}{
		"clique":    {triangle, -1.5, -1},
		"zero-half": {triangle, -1.5, -1},
		"cover":     {knapsack, -10, -7},
		// Items 0 and 1 exclude each other, and neither fits with both others.
		"GUB cover":        {dense(4, row{-4, -5, -4, -4}, row{4, 5, 4, 4, 11}, row{1, 1, 0, 0, 1}), -11, -9},
		"rounding":         {mixed, -1.5, -1},
		"Gomory":           {mixed, -1.5, -1},
		"lift-and-project": {mixed, -1.5, -1},
		// Two flows of up to 2 share a switch with the weight 4.
		"implication": {dense(1, row{3, -2, 0}, row{-4, 1, 1, 0}, row{0, 1, 0, 2}, row{0, 0, 1, 2}), -2.5, -1},
		// Two arcs of capacity 6 may carry 8 together.
		"flow cover": {dense(2, row{3, 3, -1, -1}, row{0, 0, 1, 1, 8}, row{-6, 0, 1, 0, 0}, row{0, -6, 0, 1, 0}), -4, -3},
		// Two nodes that need 3 each can be reached by an arc each, and share one between them.
		"cut set": {dense(2, row{10, 10, 0, 0, 0},
			row{0, 0, -1, 0, 1, -3}, row{0, 0, 0, -1, -1, -3}, row{-20, 0, 1, 0, 0, 0}, row{0, -20, 0, 1, 0, 0}), 3, 10},
		// Two periods need 3 each: set-ups, production, and the stock between.
		"flow path": {dense(2, row{10, 10, 0, 0, 1},
			row{0, 0, 1, 0, -1, 3}, row{0, 0, -1, 0, 1, -3}, row{0, 0, 0, 1, 1, 3}, row{0, 0, 0, -1, -1, -3},
			row{-20, 0, 1, 0, 0, 0}, row{0, -20, 0, 1, 0, 0}), 3, 13},
	}
	require.Len(t, cases, len(separators))
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			p := brute.Problem(c.model)
			if name == "implication" {
				p.Upper[1], p.Upper[2] = 2, 2
			}
			l := newLoop(t.Context(), p)
			require.True(t, l.solve())
			require.InDelta(t, c.before, l.solver.Objective(), 1e-6)
			for range 5 {
				l.add(l.separate(separators[name]))
				require.True(t, l.solve())
			}
			require.InDelta(t, c.after, l.solver.Objective(), 1e-6)
		})
	}
}

func TestPoolSelectsDeepUnlikeCutsAndForgetsIdleOnes(t *testing.T) {
	p := brute.Problem(dense(0, []float64{0, 0}))
	cut := func(a, b, upper float64) *Cut { return NewCut(p, []int32{0, 1}, []float64{a, b}, upper) }
	deep, parallel, across, idle := cut(1, 1, 0.5), cut(1, 1.1, 1), cut(1, -1, -0.5), cut(-1, -3, 9)
	pool := NewPool(2)
	pool.Add(parallel, deep, cut(2, 2, 1.5), across, idle)
	require.Equal(t, 4, pool.Len(), "a weaker multiple is not stored")

	x := []float64{1, 1}
	require.Equal(t, []*Cut{deep, across}, pool.Select(x, 10, ample))
	require.Equal(t, []*Cut{parallel}, pool.Select(x, 10, ample))
	for range maxAge {
		require.Empty(t, pool.Select(x, 10, ample))
	}
	require.Zero(t, pool.Len())
}
