package strategy_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/lp/mip/strategy"
)

// knapsack packs the most value into a weight of 26.
func knapsack() *lp.Model {
	model := &lp.Model{Sense: lp.Maximize}
	weight := model.AddRow(lp.AtMost(26))
	for _, item := range [][2]float64{{24, 12}, {13, 7}, {23, 11}, {15, 8}, {16, 9}, {9, 5}} {
		model.AddColumn(lp.Binary(item[0], lp.Entry{Index: weight, Value: item[1]}))
	}
	return model
}

// The first two items are the key decisions: each way to take them is one piece.
func ExampleSplit() {
	result, err := strategy.Split{Keys: []int{0, 1}}.Solve(context.Background(), knapsack(), mip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Values)
	// Output: optimal 51 [0 1 1 1 0 0]
}

// A small charge for each item breaks ties. The first stage ignores it.
func ExampleTwoStage() {
	model := knapsack()
	count := model.AddColumn(lp.Column{Cost: -0.01, Upper: 6, Integer: true})
	entries := []lp.Entry{{Index: count, Value: -1}}
	for j := range count {
		entries = append(entries, lp.Entry{Index: j, Value: 1})
	}
	model.AddRow(lp.Exactly(0), entries...)

	result, err := strategy.TwoStage{}.Solve(context.Background(), model, mip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.2f\n", result.Status, result.Objective)
	// Output: optimal 50.97
}

// Strategies nest. The held row turns out to matter, and so comes back.
func ExampleHoldBack() {
	model := knapsack()
	suspect := model.AddRow(lp.AtMost(1), lp.Entry{Index: 1, Value: 1}, lp.Entry{Index: 2, Value: 1})

	solver := strategy.HoldBack{Rows: []int{suspect}, Solver: strategy.FindThenProve{MinImprovement: 5}}
	result, err := solver.Solve(context.Background(), model, mip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	// Output: optimal 49
}
