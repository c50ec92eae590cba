package promises_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/binpack"
	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/external"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/lp/mip/strategy"
	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/network"
	"github.com/gomory/gomory/scaling"
	"github.com/gomory/gomory/setpart"
)

// An answer is what all the solvers' results have in common.
type answer struct {
	status           lp.Status
	objective, bound float64
	// whole is the solver's own result, for comparing runs.
	whole any
}

// A call solves the one problem that it was made for. All minimise.
type call func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error)

// A solver makes the call for a problem of so many rows, items or commodities.
// With none the optimum is 0, and with one it is 1.
type solver func(t *testing.T, size int) call

func solvers() map[string]solver {
	all := map[string]solver{
		"lp":              linear,
		"mip":             integer(mip.SolverFunc(mip.Solve)),
		"find then prove": integer(strategy.FindThenProve{}),
		"split":           integer(strategy.Split{}),
		"fix":             integer(strategy.Fix{}),
		"two stages":      integer(strategy.TwoStage{}),
		"hold back":       integer(strategy.HoldBack{}),
		"colgen relax":    generated(colgen.Relax[int]),
		"colgen solve":    generated(colgen.Solve[int]),
		"scaling":         scaled,
		"annealing":       annealed,
		"mip descent":     descended,
		"binpack":         packed(binpack.Default),
		"binpack paper":   packed(binpack.Paper),
		"setpart":         partitioned(setpart.Default),
		"setpart paper":   partitioned(setpart.Paper),
		"network":         designed(network.Default),
		"network paper":   designed(network.Paper),
	}
	if _, err := exec.LookPath("cbc"); err == nil {
		all["cbc"] = integer(external.CBC{})
	}
	return all
}

// sets has a column for each row alone, which come first, and random cheaper ones.
func sets(t *testing.T, rows int) *setpart.Instance {
	t.Helper()
	random := rand.New(rand.NewPCG(3, 4))
	builder := setpart.NewBuilder(slices.Repeat([]setpart.Kind{setpart.Partition}, rows))
	for i := range rows {
		builder.Add(float64(rows), i)
	}
	for range 5 * (rows - 1) {
		builder.Add(float64(rows+random.IntN(rows)), random.Perm(rows)[:2+random.IntN(3)]...)
	}
	in, err := builder.Build()
	require.NoError(t, err)
	return in
}

func linear(t *testing.T, size int) call {
	model := sets(t, size).Model()
	return func(ctx context.Context, _ int, progress func(lp.Progress)) (answer, error) {
		r, err := lp.Solve(ctx, model, lp.Options{Progress: progress})
		return answer{r.Status, r.Objective, r.Bound, r}, err
	}
}

func integer(with mip.Solver) solver {
	return func(t *testing.T, size int) call {
		model := sets(t, size).Model()
		return func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error) {
			r, err := with.Solve(ctx, model, mip.Options{Workers: workers, Progress: progress})
			return answer{r.Status, r.Objective, r.Bound, r}, err
		}
	}
}

func generated(solve func(context.Context, colgen.Problem[int], colgen.Options) (colgen.Result[int], error)) solver {
	return func(t *testing.T, size int) call {
		in := sets(t, size)
		problem := colgen.Problem[int]{
			Rows:        in.Model().Rows,
			Subproblems: []colgen.Subproblem[int]{{Oracle: setpart.Oracle{Instance: in}}},
			Branching:   colgen.RyanFoster[int](size),
		}
		return func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error) {
			r, err := solve(ctx, problem, colgen.Options{Workers: workers, Progress: progress})
			return answer{r.Status, r.Objective, r.Bound, r}, err
		}
	}
}

// scaled sends one unit through each facility. Facility i takes i+1 and costs 1.
func scaled(_ *testing.T, size int) call {
	problem := scaling.Problem{Relaxer: scaling.RelaxerFunc(func(_ context.Context, working []float64) (scaling.Relaxation, error) {
		r := scaling.Relaxation{Status: lp.Optimal}
		for _, capacity := range working {
			r.Design, r.Objective = append(r.Design, 1/capacity), r.Objective+1/capacity
		}
		return r, nil
	})}
	for i := range size {
		problem.Capacities = append(problem.Capacities, float64(i+1))
	}
	return func(ctx context.Context, _ int, progress func(lp.Progress)) (answer, error) {
		r, err := scaling.Solve(ctx, problem, scaling.Options{Progress: progress})
		return answer{r.Status, float64(len(r.Kept)), r.Bound, r}, err
	}
}

// annealed looks for the least of Σ 1 + (x_i − i)², in parallel runs.
func annealed(_ *testing.T, size int) call {
	type point = *neighborhood.Assignment
	term := func(i int, x float64) float64 { return 1 + (x-float64(i))*(x-float64(i)) }
	start := &neighborhood.Assignment{Values: make([]float64, size)}
	for i := range size {
		start.Objective += term(i, 0)
	}
	return func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error) {
		var pool neighborhood.Pool[point]
		pool.Offer(start)
		err := neighborhood.Parallel(ctx, start, &pool, func(ctx context.Context, state point, seed uint64) (point, error) {
			random := rand.New(rand.NewPCG(seed, 0))
			step := neighborhood.MoveFunc[point](func(_ context.Context, p point, threshold float64) (neighborhood.Outcome, error) {
				if size == 0 {
					return neighborhood.Exhausted, nil
				}
				i := random.IntN(size)
				x := p.Values[i] + float64(2*random.IntN(2)-1)
				if cost := p.Objective + term(i, x) - term(i, p.Values[i]); cost < threshold {
					p.Values[i], p.Objective = x, cost
					return neighborhood.Moved, nil
				}
				return neighborhood.Missed, nil
			})
			r, err := neighborhood.Anneal(ctx, state, step, neighborhood.AnnealOptions{Seed: seed, IterationLimit: 2000, Progress: progress})
			return r.Best, err
		}, neighborhood.ParallelOptions{Workers: workers, RunLimit: 4})
		return answer{lp.Feasible, pool.Cost(), math.Inf(-1), pool.States()}, err
	}
}

func descended(t *testing.T, size int) call {
	model := sets(t, size).Model()
	singles := make([]float64, len(model.Columns))
	for j := range size {
		singles[j] = 1
	}
	return func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error) {
		move, err := neighborhood.NewMIP(model, neighborhood.MIPOptions{Radius: 5, Search: mip.Options{Workers: workers, Progress: progress}})
		if err != nil {
			return answer{}, err
		}
		state := neighborhood.NewAssignment(model, singles)
		_, err = neighborhood.Descend(ctx, state, []neighborhood.NeighborhoodMove[*neighborhood.Assignment]{move}, neighborhood.DescendOptions{})
		return answer{lp.Feasible, state.Objective, math.Inf(-1), state}, err
	}
}

func packed(method binpack.Method) solver {
	return func(_ *testing.T, size int) call {
		sizes := make([]int64, size)
		for i := range sizes {
			sizes[i] = int64(25 + i*7%23)
		}
		in := binpack.New(100, sizes...)
		return func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error) {
			r, err := binpack.Solve(ctx, in, binpack.Options{Method: method, Workers: workers, Progress: progress})
			return answer{r.Status, r.Objective, r.Bound, r}, err
		}
	}
}

func partitioned(method setpart.Method) solver {
	return func(t *testing.T, size int) call {
		in := sets(t, size)
		return func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error) {
			r, err := setpart.Solve(ctx, in, setpart.Options{Method: method, Workers: workers, Progress: progress, WorkLimit: 1e6})
			return answer{r.Status, r.Objective, r.Bound, r}, err
		}
	}
}

func designed(method network.Method) solver {
	return func(t *testing.T, size int) call {
		in := &network.Instance{}
		if size == 1 {
			in = &network.Instance{Nodes: []string{"a", "b"}, Arcs: []network.Arc{{To: 1, FixedCost: 1, Capacity: 1}},
				Commodities: []network.Commodity{{Destination: 1, Demand: 1}}}
		} else if size > 1 {
			var err error
			in, err = network.Generate(network.GenerateOptions{Nodes: 5, Arcs: 14, Commodities: size / 2})
			require.NoError(t, err)
		}
		return func(ctx context.Context, workers int, progress func(lp.Progress)) (answer, error) {
			r, err := network.Solve(ctx, in, network.Options{Method: method, Workers: workers, Progress: progress, IterationLimit: 5000})
			return answer{r.Status, r.Objective, r.Bound, r}, err
		}
	}
}
