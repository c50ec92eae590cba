package setpart_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/setpart"
)

// Five flights, and six pairings that a crew could fly.
func Example() {
	b := setpart.NewBuilder(slices.Repeat([]setpart.Kind{setpart.Partition}, 5))
	b.Add(7, 0, 1) // the cost, and then the flights
	b.Add(9, 2, 3, 4)
	b.Add(8, 0, 2, 4)
	b.Add(6, 1, 3)
	b.Add(4, 0, 3)
	b.Add(5, 1, 2)
	in, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}

	result, err := setpart.Solve(context.Background(), in, setpart.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Columns)
	// Output: optimal 14 [2 3]
}

// The same pairings, of which three start in Oslo. That base has one crew.
func ExampleBuilder_AddSide() {
	b := setpart.NewBuilder(slices.Repeat([]setpart.Kind{setpart.Partition}, 5))
	b.Add(7, 0, 1)
	b.Add(9, 2, 3, 4)
	b.Add(8, 0, 2, 4)
	b.Add(6, 1, 3)
	b.Add(4, 0, 3)
	b.Add(5, 1, 2)
	b.AddSide(lp.AtMost(1), lp.Ones(0, 2, 3)...)
	in, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}

	result, err := setpart.Solve(context.Background(), in, setpart.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Columns)
	// Output: optimal 16 [0 1]
}

// Umetani's moves, and one of our own that trades two chosen columns for any other.
func ExampleFlipMoves() {
	in, err := setpart.Generate(setpart.GenerateOptions{Rows: 12, Columns: 60, Length: 3})
	if err != nil {
		log.Fatal(err)
	}
	state, err := setpart.NewFlipState(in)
	if err != nil {
		log.Fatal(err)
	}
	twoForOne := func(_ context.Context, s *setpart.FlipState, threshold float64) (neighborhood.Outcome, error) {
		chosen := s.Columns()
		for k, first := range chosen {
			for _, second := range chosen[:k] {
				s.Flip(first)
				s.Flip(second)
				for j := range in.NumColumns() {
					if s.Cost()+s.Change(j) < threshold {
						s.Flip(j)
						return neighborhood.Moved, nil
					}
				}
				s.Flip(first) // a move that fails leaves the state as it was
				s.Flip(second)
			}
		}
		return neighborhood.Exhausted, nil
	}
	moves := append(setpart.FlipMoves(), neighborhood.MoveFunc[*setpart.FlipState](twoForOne))
	if _, err := neighborhood.Reweight(context.Background(), state, moves, neighborhood.ReweightOptions{RoundLimit: 200}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(setpart.Verify(in, state.Best()))
	// Output: 4508 <nil>
}

// The paper's method has no bound, so it never says "optimal".
func ExampleSolve_paper() {
	in, err := setpart.Read(strings.NewReader(`4 5
		6  2  1 2
		6  2  3 4
		9  3  1 2 3
		2  1  4
		5  2  2 4`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := setpart.Solve(context.Background(), in, setpart.Options{Method: setpart.Paper, WorkLimit: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Columns)
	// Output: feasible 11 [2 3]
}

// A row that nothing covers is named.
func ExampleSolve_infeasible() {
	var model lp.Model
	early := model.AddColumn(lp.Binary(3))
	model.AddRow(lp.Row{Name: "06:10 to Oslo", Lower: 1, Upper: 1}, lp.Entry{Index: early, Value: 1})
	model.AddRow(lp.Row{Name: "23:55 to Bergen", Lower: 1, Upper: 1})
	in, err := setpart.FromModel(&model)
	if err != nil {
		log.Fatal(err)
	}
	result, err := setpart.Solve(context.Background(), in, setpart.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, in.RowName(result.Violated[0]))
	// Output: infeasible 23:55 to Bergen
}

// The master never holds more than a small part of the columns.
func ExampleRelax() {
	in, err := setpart.Generate(setpart.GenerateOptions{Rows: 60, Columns: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	result, err := setpart.Relax(context.Background(), in, colgen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.1f %t\n", result.Status, result.Bound, len(result.Generated) < 1000)
	// Output: optimal 9811.5 true
}

// Seven stops lie on a ring. A tour serves one to three stops in a row, and costs
// 10 and 1 for each. The relaxation takes a third of each longest tour, and the
// heuristic finds whole ones.
func ExampleHeuristic() {
	const stops = 7
	price := func(_ context.Context, duals colgen.Duals[string]) (colgen.Priced[string], error) {
		priced := colgen.Priced[string]{Bound: new(0.0)}
		for first := range stops {
			var entries []lp.Entry
			for k := range 3 {
				entries = append(entries, lp.Entry{Index: (first + k) % stops, Value: 1})
				tour := colgen.Column[string]{Cost: float64(11 + k), Entries: entries, Value: fmt.Sprint(k+1, " from ", first)}
				priced.Columns = append(priced.Columns, tour)
				*priced.Bound = min(*priced.Bound, duals.ReducedCost(tour))
			}
		}
		return priced, nil
	}
	// Only columns that help the relaxation are generated, and those alone may
	// hold no partition. One tour to each stop makes sure of one.
	var singles []colgen.Column[string]
	for stop := range stops {
		singles = append(singles, colgen.Column[string]{Cost: 11, Entries: []lp.Entry{{Index: stop, Value: 1}}, Value: fmt.Sprint("1 from ", stop)})
	}
	result, err := colgen.Solve(context.Background(), colgen.Problem[string]{
		Start:       singles,
		Rows:        slices.Repeat([]lp.Row{lp.Exactly(1)}, stops),
		Subproblems: []colgen.Subproblem[string]{{Oracle: colgen.OracleFunc[string](price)}},
		Heuristics:  []colgen.Heuristic[string]{setpart.Heuristic[string]{}},
	}, colgen.Options{NoDive: true, NoRestrictedMaster: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d tours cost %g; the bound is %.2f\n", len(result.Columns), result.Objective, result.Bound)
	// Output: 3 tours cost 37; the bound is 30.33
}
