package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/examples/internal/gap"
	"github.com/gomory/gomory/internal/dataset"
	"github.com/gomory/gomory/lp"
)

func init() {
	small := func(in dataset.Instance) bool { return !byNauss(in) && in.Float("jobs") <= 200 }
	register(suite{name: "assignment-plain", about: "generalised assignment, up to 200 jobs, with the tutorial's oracle", run: assignments(assignPlainly, small)})
	register(suite{name: "assignment-small", about: "the same with colgen/knapsack", run: assignments(assignByKnapsack, small)})
	register(suite{name: "assignment-nauss", about: "Nauss's instances, with colgen/knapsack", run: assignments(assignByKnapsack, byNauss)})
	register(suite{name: "assignment", about: "all of the types C, D and E, with colgen/knapsack", run: assignments(assignByKnapsack, func(in dataset.Instance) bool { return !byNauss(in) })})
	register(suite{name: "assignment-workers", about: "nodes a second of one worker and of two, on a Nauss instance", limit: 10 * time.Second, run: runAssignmentWorkers})
}

func byNauss(in dataset.Instance) bool { return strings.HasPrefix(in.File, "nauss/") }

// An assignment is the outcome of one run.
type assignment struct {
	status           lp.Status
	objective, bound float64
	nodes, rounds    int64
	first            float64 // seconds to the first solution, or +∞
	elapsed          time.Duration
	fault            error
}

type assigner func(ctx context.Context, machines []gap.Machine, options colgen.Options) (assignment, error)

func jobRows(machines []gap.Machine) []lp.Row {
	return slices.Repeat([]lp.Row{lp.Exactly(1)}, len(machines[0].Loads))
}

func assignByKnapsack(ctx context.Context, machines []gap.Machine, options colgen.Options) (assignment, error) {
	bins := make([]knapsack.Bin, len(machines))
	for k, m := range machines {
		bins[k] = knapsack.Bin{Capacity: int64(m.Capacity), Count: new(1)}
		for j, load := range m.Loads {
			bins[k].Items = append(bins[k].Items, knapsack.Item{Size: int64(load), Cost: m.Costs[j], Entries: lp.Ones(j)})
		}
	}
	problem, err := knapsack.NewProblem(lp.Minimize, jobRows(machines), bins...)
	if err != nil {
		return assignment{}, err
	}
	return assign(ctx, machines, problem, options)
}

func assign[T any](ctx context.Context, machines []gap.Machine, problem colgen.Problem[T], options colgen.Options) (assignment, error) {
	start, first := time.Now(), math.Inf(1)
	options.Progress = func(p lp.Progress) {
		if !math.IsInf(p.Objective, 0) {
			first = min(first, time.Since(start).Round(time.Millisecond).Seconds())
		}
	}
	result, err := colgen.Solve(ctx, problem, options)
	return assignment{
		status: result.Status, objective: result.Objective, bound: result.Bound, nodes: result.Nodes, rounds: result.Iterations,
		first: first, elapsed: time.Since(start), fault: checkAssignment(machines, result),
	}, err
}

func checkAssignment[T any](machines []gap.Machine, result colgen.Result[T]) error {
	if math.IsInf(result.Objective, 1) {
		return nil
	}
	done, loads, cost := make([]float64, len(machines[0].Loads)), make([]int, len(machines)), 0.0
	for _, column := range result.Columns {
		k := column.Subproblem
		for _, e := range column.Entries {
			done[e.Index] += column.Weight * e.Value
			loads[k] += machines[k].Loads[e.Index]
			cost += machines[k].Costs[e.Index]
		}
		if loads[k] > machines[k].Capacity {
			return fmt.Errorf("machine %d is overloaded", k)
		}
	}
	if j := slices.IndexFunc(done, func(times float64) bool { return times != 1 }); j >= 0 {
		return fmt.Errorf("job %d is done %g times", j, done[j])
	}
	if cost != result.Objective {
		return fmt.Errorf("the cost is %g, not %g", cost, result.Objective)
	}
	return nil
}

func (s *session) assignFile(ctx context.Context, solve assigner, in dataset.Instance, options colgen.Options) (assignment, error) {
	machines, err := gap.ReadFile(in.Path)
	if err != nil {
		return assignment{}, err
	}
	limited, cancel := context.WithTimeout(ctx, s.limit)
	defer cancel()
	a, err := solve(limited, machines, options)
	if a.fault == nil && (a.bound > in.Value || a.objective < in.Float("lower")) {
		a.fault = fmt.Errorf("the bound %g and the cost %g contradict the known %g to %g", a.bound, a.objective, in.Float("lower"), in.Value)
	}
	return a, err
}

// assignments returns the suite that solves the chosen instances in this process.
func assignments(solve assigner, chosen func(dataset.Instance) bool) func(context.Context, *session) error {
	return func(ctx context.Context, s *session) error {
		instances, err := s.instances("assignment")
		if err != nil {
			return err
		}
		s.header("instance", "status", "cost", "bound", "known", "above known", "rounds", "nodes", "first solution", "seconds", "check")
		runs, proved, excess, latest := 0, 0, 0.0, 0.0
		for _, in := range slices.DeleteFunc(instances, func(in dataset.Instance) bool { return !chosen(in) }) {
			for seed := range s.seeds {
				a, err := s.assignFile(ctx, solve, in, colgen.Options{Workers: s.workers, Seed: seed})
				if err != nil || ctx.Err() != nil {
					return err
				}
				above := a.objective/in.Value - 1
				if runs++; a.status == lp.Optimal {
					proved++
				}
				excess, latest = excess+above, max(latest, a.first)
				s.row(in.Name(), a.status, a.objective, a.bound, in.Value, fmt.Sprintf("%.3f%%", 100*above), a.rounds, a.nodes, a.first, a.elapsed, s.check(in.Name(), a.fault))
			}
		}
		s.note("%d of %d runs end with a proof. The cost is on average %.3f%% above the known value, and the latest first solution comes after %.2f s.",
			proved, runs, 100*excess/float64(runs), latest)
		return nil
	}
}

// runAssignmentWorkers takes the last Nauss instance that -only selects.
func runAssignmentWorkers(ctx context.Context, s *session) error {
	instances, err := s.instances("assignment")
	if err != nil {
		return err
	}
	in := instances[len(instances)-1]
	s.header("instance", "workers", "status", "nodes", "seconds", "nodes a second", "check")
	var rates [2]float64
	for k := range rates {
		a, err := s.assignFile(ctx, assignByKnapsack, in, colgen.Options{Workers: k + 1})
		if err != nil {
			return err
		}
		rates[k] = float64(a.nodes) / a.elapsed.Seconds()
		s.row(in.Name(), k+1, a.status, a.nodes, a.elapsed, math.Round(rates[k]), s.check(in.Name(), a.fault))
	}
	s.note("Two workers solve %.2f times the nodes of one in the same time.", rates[1]/rates[0])
	return nil
}
