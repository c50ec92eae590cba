package network

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/network/internal/relax"
)

// tiny returns an instance with all the oddities: loops, parallel arcs, zero and
// unlimited capacities, zero and repeated demands, costs by destination, and
// units far from 1.
func tiny(seed uint64) *Instance {
	random := rand.New(rand.NewPCG(seed, 7))
	n := 3 + random.IntN(3)
	units := [...]float64{1, 1, 1, 0.1, 1e-7, 1e6}
	load, price := units[random.IntN(len(units))], units[random.IntN(len(units))]
	in := &Instance{Nodes: make([]string, n)}
	for a := range 2*n + random.IntN(n+1) {
		arc := Arc{From: random.IntN(n), To: random.IntN(n), FixedCost: price * float64(random.IntN(30)),
			Capacity: load * float64(random.IntN(16)), UnitCost: price / load * float64(random.IntN(5))}
		if a < n {
			arc.From, arc.To = a, (a+1)%n
			arc.Capacity += 4 * load
		}
		if random.IntN(8) == 0 {
			arc.Capacity = math.Inf(1)
		}
		if random.IntN(4) == 0 {
			arc.UnitCostTo = map[int]float64{random.IntN(n): price / load * float64(random.IntN(9))}
		}
		in.Arcs = append(in.Arcs, arc)
	}
	for range 1 + random.IntN(6) {
		in.Commodities = append(in.Commodities, Commodity{Origin: random.IntN(n), Destination: random.IntN(3), Demand: load * float64(random.IntN(7))})
	}
	return in
}

// eachSolution shows every solution to visit, by trying all simple paths.
func eachSolution(in *Instance, visit func(*Solution)) {
	paths := make([][]int, len(in.Commodities))
	var extend func(k, at int, seen uint)
	begin := func(k int) {
		partial := &Instance{Nodes: in.Nodes, Arcs: in.Arcs, Commodities: in.Commodities[:k]}
		if solution, err := NewSolution(partial, paths[:k]); err == nil && k == len(paths) {
			visit(solution)
		} else if err == nil {
			extend(k, in.Commodities[k].Origin, 1<<in.Commodities[k].Origin)
		}
	}
	extend = func(k, at int, seen uint) {
		if at == in.Commodities[k].Destination {
			begin(k + 1)
			return
		}
		for a, arc := range in.Arcs {
			if arc.From == at && seen>>arc.To&1 == 0 {
				paths[k] = append(paths[k], a)
				extend(k, arc.To, seen|1<<arc.To)
				paths[k] = paths[k][:len(paths[k])-1]
			}
		}
	}
	begin(0)
}

func bruteForce(in *Instance) float64 {
	best := math.Inf(1)
	eachSolution(in, func(s *Solution) { best = min(best, s.Cost()) })
	return best
}

func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 8
	}
	return n
}

func requireCost(t *testing.T, want, got float64, seed uint64) {
	t.Helper()
	require.True(t, want == got || math.Abs(want-got) <= 1e-8*want && want < math.Inf(1), "seed %d: want %v, got %v", seed, want, got)
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	statuses := map[lp.Status]int{}
	for seed := range seeds(600) {
		in := tiny(seed)
		best := bruteForce(in)
		result, err := Solve(t.Context(), in, Options{Workers: 1 + int(seed%2), Seed: seed, IterationLimit: 20_000})
		require.NoError(t, err, seed)
		require.Contains(t, []lp.Status{lp.Optimal, lp.Infeasible}, result.Status, seed)
		requireCost(t, best, result.Objective, seed)
		requireCost(t, best, result.Bound, seed)
		statuses[result.Status]++
	}
	require.Greater(t, statuses[lp.Infeasible], statuses[lp.Optimal]/20)
	require.Greater(t, statuses[lp.Optimal], statuses[lp.Infeasible])
}

// With next to no local search, the bound and the MIP must do all the work.
func TestProofAgreesWithBruteForce(t *testing.T) {
	for seed := range seeds(600) {
		in := tiny(seed)
		best := bruteForce(in)
		options := Options{Workers: 1, IterationLimit: 1}
		want := map[bool]lp.Status{false: lp.Optimal, true: lp.Infeasible}[math.IsInf(best, 1)]
		if want == lp.Optimal && seed%3 == 0 {
			options.Cutoff, want = new(best*(1-1e-6)), lp.Cutoff
		}
		result, err := Solve(t.Context(), in, options)
		require.NoError(t, err, seed)
		require.Equal(t, want, result.Status, seed)
		require.LessOrEqual(t, result.Bound, best*(1+1e-8), seed)
		if want != lp.Cutoff {
			requireCost(t, best, result.Objective, seed)
		}
	}
}

func TestRelaxationLosesNoGoodSolution(t *testing.T) {
	eliminated := 0
	for seed := range seeds(400) {
		in := tiny(seed)
		p, best := newProblem(in), bruteForce(in)
		if math.IsInf(best, 1) || len(p.Shipments) == 0 {
			continue
		}
		l := relax.New(t.Context(), p)
		if seed%4 > 0 {
			l.Solve(t.Context(), math.Inf(1), func() {})
			l.Strengthen(t.Context(), math.Inf(1), func() {})
		}
		require.LessOrEqual(t, l.Value(), best*(1+1e-9)+1e-18, seed)
		before := l.Domain.Size()
		require.True(t, l.Fix(t.Context(), 1.1*best) || best == 0, seed)
		eachSolution(in, func(s *Solution) {
			if s.Cost() >= 1.1*best {
				return
			}
			for k, path := range s.Paths {
				for _, a := range path {
					require.True(t, l.Domain.Allows(p.Shipment[k], int32(a)), seed)
				}
			}
			for a, open := range l.Domain.Open {
				require.True(t, !open || slices.Contains(s.Open, a), seed)
			}
		})
		eliminated += before - l.Domain.Size()
	}
	require.Positive(t, eliminated)
}

// ordinary reports whether a tiny instance's units suit an LP's tolerances.
func ordinary(in *Instance) bool {
	p := newProblem(in)
	return p.MeanDemand > 0.01 && p.MeanDemand < 100 && p.Ceiling() > 0.1 && p.Ceiling() < 1e5
}

func TestFormulationsAgree(t *testing.T) {
	for seed := range seeds(600) {
		in := tiny(seed)
		if !ordinary(in) {
			continue
		}
		f, err := NewArcFlow(in)
		require.NoError(t, err)
		requireSameRelaxation(t, in, f)

		integer, err := mip.Solve(t.Context(), f.Model, mip.Options{Workers: 1, Gap: -1})
		require.NoError(t, err)
		if best := bruteForce(in); math.IsInf(best, 1) {
			require.Equal(t, lp.Infeasible, integer.Status, seed)
		} else {
			solution, err := f.Solution(integer.Values)
			require.NoError(t, err, seed)
			requireCost(t, best, solution.Cost(), seed)
			require.InDelta(t, best, integer.Objective, 1e-5, seed)
		}
	}
}

// Tight instances with many origins per destination need the in-tree rows.
func TestFormulationsAgreeWhenTight(t *testing.T) {
	for seed := range seeds(24) {
		in, err := Generate(GenerateOptions{Nodes: 6, Arcs: 22, Commodities: 28, Capacity: 2, FixedShare: 0.1, Seed: seed})
		require.NoError(t, err)
		f, err := NewArcFlow(in)
		require.NoError(t, err)
		requireSameRelaxation(t, in, f)
	}
}

func requireSameRelaxation(t *testing.T, in *Instance, f *ArcFlow) {
	t.Helper()
	want, err := lp.Solve(t.Context(), f.Model, lp.Options{})
	require.NoError(t, err)
	problem, err := NewPathFlow(in)
	require.NoError(t, err)
	got, err := colgen.Relax(t.Context(), problem, colgen.Options{Workers: 2})
	require.NoError(t, err)
	require.Equal(t, want.Status, got.Status, "%+v", in)
	if want.Status == lp.Optimal {
		require.InDelta(t, want.Objective, got.Objective, 1e-6*max(1, want.Objective), "%+v", in)
	}
}

func TestPathFlowIsSolvedByBranchAndPrice(t *testing.T) {
	nodes := int64(0)
	for seed := range seeds(300) {
		in := tiny(seed)
		best := bruteForce(in)
		problem, err := NewPathFlow(in)
		require.NoError(t, err)
		if seed%2 == 0 {
			problem.Heuristics = nil
		}
		got, err := colgen.Solve(t.Context(), problem, colgen.Options{Workers: 1})
		require.NoError(t, err, seed)
		if nodes += got.Nodes; math.IsInf(best, 1) {
			require.Equal(t, lp.Infeasible, got.Status, seed)
			continue
		}
		require.Equal(t, lp.Optimal, got.Status, "%d: %s", seed, got.Reason)
		require.InDelta(t, best, got.Objective, 1e-6*max(1, best), seed)
		paths := make([][]int, len(in.Commodities))
		for k, c := range in.Commodities {
			for _, column := range got.Columns {
				if column.Value.Origin == c.Origin && column.Value.Destination == c.Destination {
					paths[k] = column.Value.Arcs
				}
			}
		}
		cost, err := Verify(in, paths)
		require.NoError(t, err, seed)
		require.InDelta(t, best, cost, 1e-6*max(1, best), seed)
	}
	require.Greater(t, nodes, int64(seeds(300))*3/2)
}

func TestPaperIsSound(t *testing.T) {
	solvable, found := 0, 0
	for seed := range seeds(400) {
		in := tiny(seed)
		best := bruteForce(in)
		result, err := Solve(t.Context(), in, Options{Method: Paper, Workers: 1, Paper: PaperOptions{Gamma: int(seed % 3)}})
		require.NoError(t, err, seed)
		require.LessOrEqual(t, result.Bound, best*(1+1e-8), seed)
		require.GreaterOrEqual(t, result.Objective, best*(1-1e-8), seed)
		if result.Status == lp.Optimal {
			requireCost(t, best, result.Objective, seed)
		}
		if best < math.Inf(1) {
			if solvable++; result.Objective <= best*(1+1e-8) {
				found++
			}
		}
	}
	require.Greater(t, found, solvable*8/10)
}
