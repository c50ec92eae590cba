package lp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/gomory/gomory/lp"
)

// A workshop has 40 boards and 30 hours. A table takes 4 boards and 2 hours
// and earns 50; a chair takes 1 board and 2 hours and earns 20.
func Example() {
	model := &lp.Model{Sense: lp.Maximize}
	boards := model.AddRow(lp.AtMost(40))
	hours := model.AddRow(lp.AtMost(30))
	tables := model.AddColumn(lp.NonNegative(50, lp.Entry{Index: boards, Value: 4}, lp.Entry{Index: hours, Value: 2}))
	chairs := model.AddColumn(lp.NonNegative(20, lp.Entry{Index: boards, Value: 1}, lp.Entry{Index: hours, Value: 2}))

	result, err := lp.Solve(context.Background(), model, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: earn %.0f\n", result.Status, result.Objective)
	fmt.Printf("make %.2f tables and %.2f chairs\n", result.Values[tables], result.Values[chairs])
	fmt.Printf("one more board is worth %.0f, one more hour %.0f\n", result.Duals[boards], result.Duals[hours])
	// Output:
	// optimal: earn 550
	// make 8.33 tables and 6.67 chairs
	// one more board is worth 10, one more hour 5
}

// In the workshop of the first example, a stool would take 1 board and 1 hour
// and earn 18. The duals say that it pays, and the solver goes on from where it was.
func ExampleSolver() {
	ctx := context.Background()
	model, err := lp.FromMatrix([]float64{50, 20}, mat.NewDense(2, 2, []float64{4, 1, 2, 2}), []lp.Row{lp.AtMost(40), lp.AtMost(30)})
	if err != nil {
		log.Fatal(err)
	}
	model.Sense = lp.Maximize
	solver, err := lp.NewSolver(model)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a stool's reduced cost is %.0f\n", 18-result.Duals[0]-result.Duals[1])

	if err = solver.AddColumns(lp.NonNegative(18, lp.Entry{Index: 0, Value: 1}, lp.Entry{Index: 1, Value: 1})); err != nil {
		log.Fatal(err)
	}
	if result, err = solver.Solve(ctx, lp.Options{}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("earn %.0f after %d iteration\n", result.Objective, result.Iterations)
	// Output:
	// a stool's reduced cost is 3
	// earn 610 after 1 iteration
}

// The rows with a weight in the Farkas certificate are in conflict.
func ExampleResult_infeasible() {
	model := &lp.Model{}
	x, y := model.AddColumn(lp.NonNegative(1)), model.AddColumn(lp.NonNegative(1))
	model.AddRow(lp.AtLeast(3), lp.Entry{Index: x, Value: 1})
	model.AddRow(lp.AtMost(9), lp.Entry{Index: y, Value: 1})
	model.AddRow(lp.AtMost(2), lp.Entry{Index: x, Value: 1}, lp.Entry{Index: y, Value: 1})

	result, err := lp.Solve(context.Background(), model, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Farkas)
	// Output: infeasible [1 0 -1]
}
