// Assignment is a tutorial: branch and price for your own problem. In generalised
// assignment each job goes to one machine, at a cost and with a load that depend
// on the machine, and no machine may be loaded above its capacity.
//
// A column is all the jobs of one machine. The rows say that each job is done
// once, and each machine is a subproblem that gets at most one column.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
)

// A machine is the oracle for its own columns, whose Value is a list of jobs.
type machine struct {
	capacity int
	loads    []int // by job
	costs    []float64
}

// Price solves a 0-1 knapsack problem, in which a job gains its dual less its cost.
func (m machine) Price(_ context.Context, duals colgen.Duals[[]int]) (colgen.Priced[[]int], error) {
	gains := make([]float64, len(m.costs))
	for j, cost := range m.costs {
		gains[j] = duals.Rows[j] - cost
	}
	// This loop is all that branching asks of the oracle.
	for _, variable := range duals.Variables {
		gains[variable.Index] += variable.Value
	}
	// best[j][r] is the most that the first j jobs gain within the load r.
	best := [][]float64{make([]float64, m.capacity+1)}
	for j, load := range m.loads {
		best = append(best, slices.Clone(best[j]))
		for r := load; r <= m.capacity; r++ {
			best[j+1][r] = max(best[j][r], best[j][r-load]+gains[j])
		}
	}
	var column colgen.Column[[]int]
	for j, r := len(m.loads)-1, m.capacity; j >= 0; j-- {
		if best[j+1][r] > best[j][r] {
			column.Cost, column.Value, r = column.Cost+m.costs[j], append(column.Value, j), r-m.loads[j]
		}
	}
	slices.Sort(column.Value)
	column.Entries = lp.Ones(column.Value...)
	return colgen.Priced[[]int]{Columns: []colgen.Column[[]int]{column}, Bound: new(-best[len(m.loads)][m.capacity])}, nil
}

// variables lists a column's original variables: variable j of a machine is 1 if
// it does job j.
func variables(jobs []int) []lp.Entry { return lp.Ones(jobs...) }

func assign(ctx context.Context, machines []machine, jobs int) (colgen.Result[[]int], error) {
	problem := colgen.Problem[[]int]{
		Rows:      slices.Repeat([]lp.Row{lp.Exactly(1)}, jobs),
		Branching: colgen.OnVariables(variables),
		Integral:  true, // all costs are whole
	}
	for _, m := range machines {
		problem.Subproblems = append(problem.Subproblems, colgen.Subproblem[[]int]{Oracle: m, Max: new(1)})
	}
	return colgen.Solve(ctx, problem, colgen.Options{})
}

// workshop makes up machines on which the lighter jobs cost more, which is the
// hard kind.
func workshop(count, jobs int, seed uint64) []machine {
	random := rand.New(rand.NewPCG(seed, 0))
	machines := make([]machine, count)
	for k := range machines {
		m := &machines[k]
		for range jobs {
			load := 1 + random.IntN(50)
			m.loads, m.costs = append(m.loads, load), append(m.costs, float64(60-load+random.IntN(12)))
			m.capacity += load
		}
		m.capacity = m.capacity * 4 / (5 * count)
	}
	return machines
}

func main() {
	const jobs = 40
	result, err := assign(context.Background(), workshop(6, jobs, 1), jobs)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: cost %g after %d nodes; the root's bound was %.2f\n", result.Status, result.Objective, result.Nodes, result.RootBound)
	for _, column := range result.Columns {
		fmt.Printf("machine %d does the jobs %v for %g\n", column.Subproblem, column.Value, column.Cost)
	}
}
