package mip_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// projects is a choice among five projects within a budget of 14.
func projects() *lp.Model {
	model := &lp.Model{Sense: lp.Maximize}
	budget := model.AddRow(lp.AtMost(14))
	for _, p := range []struct{ gain, cost float64 }{{8, 5}, {11, 7}, {6, 4}, {4, 3}, {1, 2}} {
		model.AddColumn(lp.Binary(p.gain, lp.Entry{Index: budget, Value: p.cost}))
	}
	return model
}

// A workshop has 25 planks. A chair takes 3 and earns 20, and a table takes 8
// and earns 55. The relaxation would make 3.125 tables.
func Example() {
	model := &lp.Model{Sense: lp.Maximize}
	chairs := model.AddColumn(lp.Column{Cost: 20, Upper: math.Inf(1), Integer: true})
	tables := model.AddColumn(lp.Column{Cost: 55, Upper: math.Inf(1), Integer: true})
	model.AddRow(lp.AtMost(25), lp.Entry{Index: chairs, Value: 3}, lp.Entry{Index: tables, Value: 8})

	result, err := mip.Solve(context.Background(), model, mip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	fmt.Println(result.Values[chairs], "chairs and", result.Values[tables], "tables")
	// Output:
	// optimal 170
	// 3 chairs and 2 tables
}

// A search that is cut short still says how good its solution is.
func ExampleSolve_stoppingEarly() {
	options := mip.Options{
		Start: []float64{1, 1, 0, 0, 1}, NodeLimit: 1,
		NoPresolve: true, Cuts: mip.Off, Branching: mip.Off, Heuristics: mip.Off, // or the root would finish
	}
	result, err := mip.Solve(context.Background(), projects(), options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, "of at most", result.Bound)
	// Output: feasible 20 of at most 22
}

// Is there anything better than what we have?
func ExampleSolve_cutoff() {
	for _, known := range []float64{20, 21} {
		result, err := mip.Solve(context.Background(), projects(), mip.Options{Workers: 1, Cutoff: &known, NodeLimit: 1000})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(known, result.Status, result.Values)
	}
	// Output:
	// 20 optimal [0 1 1 1 0]
	// 21 cutoff []
}

// A tour of six towns meets each in two roads. That alone allows two small
// rounds, and the rows that forbid all such are too many to list.
func ExampleSolve_lazy() {
	towns := [][2]float64{{0, 0}, {0, 3}, {4, 0}, {20, 0}, {24, 0}, {24, 3}}
	model := &lp.Model{}
	var roads [][2]int
	for a, from := range towns {
		model.AddRow(lp.Exactly(2))
		for b, to := range towns[:a] {
			roads = append(roads, [2]int{a, b})
			model.AddColumn(lp.Binary(math.Hypot(from[0]-to[0], from[1]-to[1]), lp.Entry{Index: a, Value: 1}, lp.Entry{Index: b, Value: 1}))
		}
	}

	// Two roads must leave the towns that can be reached from town 0.
	connect := func(values []float64) []mip.Constraint {
		reached := map[int]bool{0: true}
		for range towns {
			for j, road := range roads {
				if values[j] == 1 && reached[road[0]] != reached[road[1]] {
					reached[road[0]], reached[road[1]] = true, true
				}
			}
		}
		if len(reached) == len(towns) {
			return nil
		}
		leave := mip.Constraint{Row: lp.AtLeast(2)}
		for j, road := range roads {
			if reached[road[0]] != reached[road[1]] {
				leave.Entries = append(leave.Entries, lp.Entry{Index: j, Value: 1})
			}
		}
		return []mip.Constraint{leave}
	}

	result, err := mip.Solve(context.Background(), model, mip.Options{Lazy: connect})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	// Output: optimal 54
}
