package knapsack_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/lp"
)

// Generalised assignment: five jobs on two machines.
func Example() {
	const jobs = 5
	capacity := []int64{13, 11}
	load := [][]int64{{6, 3, 7, 4, 5}, {4, 6, 5, 6, 3}}
	cost := [][]float64{{10, 2, 3, 8, 7}, {4, 7, 6, 3, 2}}

	rows := slices.Repeat([]lp.Row{lp.Exactly(1)}, jobs)
	machines := make([]knapsack.Bin, len(capacity))
	for k := range machines {
		machines[k] = knapsack.Bin{Capacity: capacity[k], Count: new(1)}
		for j := range jobs {
			machines[k].Items = append(machines[k].Items, knapsack.Item{Size: load[k][j], Cost: cost[k][j], Entries: lp.Ones(j)})
		}
	}
	problem, err := knapsack.NewProblem(lp.Minimize, rows, machines...)
	if err != nil {
		log.Fatal(err)
	}
	result, err := colgen.Solve(context.Background(), problem, colgen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	machineOf := make([]int, jobs)
	for _, column := range result.Columns {
		for _, job := range column.Value {
			machineOf[job.Index] = column.Subproblem
		}
	}
	fmt.Println(result.Status, result.Objective, machineOf)
	// Output: optimal 27 [1 0 1 0 0]
}

// Cutting stock from bars of two lengths, of which the longer are few.
func Example_cuttingStock() {
	var rows []lp.Row
	var pieces []knapsack.Item
	for i, order := range []struct{ length, demand int64 }{{2150, 38}, {1720, 61}, {1380, 47}, {830, 25}} {
		rows = append(rows, lp.AtLeast(float64(order.demand)))
		pieces = append(pieces, knapsack.Item{Size: order.length, Max: order.demand, Entries: lp.Ones(i)})
	}
	problem, err := knapsack.NewProblem(lp.Minimize, rows,
		knapsack.Bin{Capacity: 4500, Cost: 10, Items: pieces},
		knapsack.Bin{Capacity: 7200, Cost: 15, Items: pieces, Count: new(20)})
	if err != nil {
		log.Fatal(err)
	}
	result, err := colgen.Solve(context.Background(), problem, colgen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	// Output: optimal 600
}

// One knapsack problem, in which the two most profitable candidates conflict.
func ExampleSolver() {
	var solver knapsack.Solver
	selections, _, err := solver.Solve(context.Background(), &knapsack.Instance{
		Capacity: 10,
		Candidates: []knapsack.Candidate{
			{Size: 5, Limit: 1, Profit: 9, Conflicts: []int{1}},
			{Size: 5, Limit: 1, Profit: 8},
			{Size: 2, Limit: 4, Profit: 3},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", selections[0])
	// Output: [{Item:0 Count:1} {Item:2 Count:2}]
}
