package network_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/network"
)

// Two towns ship to a port, directly or through a hub.
func towns() *network.Instance {
	const east, west, hub, port = 0, 1, 2, 3
	return &network.Instance{
		Nodes: []string{"East", "West", "Hub", "Port"},
		Arcs: []network.Arc{
			{From: east, To: port, FixedCost: 100, Capacity: 20, UnitCost: 3},
			{From: west, To: port, FixedCost: 100, Capacity: 20, UnitCost: 3},
			{From: east, To: hub, FixedCost: 20, Capacity: 20, UnitCost: 1},
			{From: west, To: hub, FixedCost: 20, Capacity: 20, UnitCost: 1},
			{From: hub, To: port, FixedCost: 90, Capacity: 20, UnitCost: 3},
		},
		Commodities: []network.Commodity{
			{Origin: east, Destination: port, Demand: 6},
			{Origin: west, Destination: port, Demand: 9},
			{Origin: hub, Destination: port, Demand: 8},
		},
	}
}

// The hub's truck has room for one town's freight, but not for both.
func Example() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	in := towns()
	result, err := network.Solve(ctx, in, network.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Status, result.Objective)
	for _, a := range result.Solution.Open {
		fmt.Println(in.Nodes[in.Arcs[a].From], "to", in.Nodes[in.Arcs[a].To], "carries", result.Solution.Loads[a])
	}
	// Output:
	// optimal 285
	// West to Port carries 9
	// East to Hub carries 6
	// Hub to Port carries 14
}

func ExampleSolve_paper() {
	result, err := network.Solve(context.Background(), towns(), network.Options{Method: network.Paper})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, result.Solution.Paths)
	// Output: 285 [[2 4] [1] [4]]
}

// An instance that cannot be solved comes back with the reason.
func ExampleReadTables() {
	arcs := "from,to,fixed cost,capacity,unit cost\nLeeds,York,400,26,1.5\nYork,Hull,300,26,1\n"
	demands := "origin,destination,demand\nLeeds,Hull,7.5\nHull,York,2\n"
	in, err := network.ReadTables(strings.NewReader(arcs), strings.NewReader(demands))
	if err != nil {
		log.Fatal(err)
	}
	result, err := network.Solve(context.Background(), in, network.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %s\n", result.Status, result.Reason)
	// Output: infeasible: commodity 1 (from Hull to York) has no route
}

func ExampleNewArcFlow() {
	f, err := network.NewArcFlow(towns())
	if err != nil {
		log.Fatal(err)
	}
	result, err := lp.Solve(context.Background(), f.Model, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("relaxation %.2f, y %.2f\n", result.Objective, result.Values[:5])
	// Output: relaxation 237.67, y [0.00 0.33 1.00 0.67 1.00]
}

func ExampleNewPathFlow() {
	problem, err := network.NewPathFlow(towns())
	if err != nil {
		log.Fatal(err)
	}
	result, err := colgen.Relax(context.Background(), problem, colgen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("relaxation %.2f, y %.2f\n", result.Objective, result.Values)
	// Output: relaxation 237.67, y [0.00 0.33 1.00 0.67 1.00]
}

func ExampleNewPathFlow_solve() {
	problem, err := network.NewPathFlow(towns())
	if err != nil {
		log.Fatal(err)
	}
	result, err := colgen.Solve(context.Background(), problem, colgen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.0f\n", result.Status, result.Objective)
	// Output: optimal 285
}
