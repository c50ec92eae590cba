package scaling_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/scaling"
)

// lotSizing is the relaxation of a plant that pays 100 in each week that it
// runs, and 1 to store a unit for a week. Row t is week t's "made ≤ capacity·y",
// and column t is its y.
type lotSizing struct {
	solver     *lp.Solver
	capacities []float64
}

func newLotSizing(capacity float64, demands ...float64) (*lotSizing, error) {
	var model lp.Model
	plant := &lotSizing{}
	for t := range demands {
		plant.capacities = append(plant.capacities, capacity)
		model.AddRow(lp.AtMost(0))
		model.AddColumn(lp.Binary(100, lp.Entry{Index: t, Value: -capacity}))
	}
	for t, demand := range demands {
		balance := model.AddRow(lp.Exactly(demand))
		model.AddColumn(lp.NonNegative(0, lp.Entry{Index: t, Value: 1}, lp.Entry{Index: balance, Value: 1}))
		if t > 0 { // stock from the week before
			model.AddColumn(lp.NonNegative(1, lp.Entry{Index: balance - 1, Value: -1}, lp.Entry{Index: balance, Value: 1}))
		}
	}
	var err error
	plant.solver, err = lp.NewSolver(&model)
	return plant, err
}

func (p *lotSizing) Relax(ctx context.Context, working []float64) (scaling.Relaxation, error) {
	for t, b := range working {
		if err := errors.Join(p.solver.SetCoefficient(t, t, -b), p.solver.SetColumnBounds(t, 0, p.capacities[t]/b)); err != nil {
			return scaling.Relaxation{}, err
		}
	}
	result, err := p.solver.Solve(ctx, lp.Options{})
	if err != nil || result.Status != lp.Optimal {
		return scaling.Relaxation{Status: result.Status}, err
	}
	return scaling.Relaxation{Status: result.Status, Objective: result.Objective, Design: result.Values[:len(working)]}, nil
}

// In which weeks should the plant run? The plain relaxation says a little in
// every week.
func Example() {
	plant, err := newLotSizing(200, 90, 20, 10, 120, 30, 15, 110, 25)
	if err != nil {
		log.Fatal(err)
	}
	result, err := scaling.Solve(context.Background(), scaling.Problem{Relaxer: plant, Capacities: plant.capacities}, scaling.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("bound %.0f; run in weeks %v, idle in %v\n", result.Bound, result.Kept, result.Dropped)
	// Output: bound 210; run in weeks [0 3 6], idle in [1 2 4 5 7]
}
