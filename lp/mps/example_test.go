package mps_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mps"
)

func ExampleRead() {
	model, err := mps.Read(strings.NewReader(`NAME workshop
OBJSENSE MAX
ROWS
 N profit
 L wood
COLUMNS
 chairs profit 20 wood 3
 tables profit 50 wood 8
RHS
 rhs wood 24
ENDATA`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := lp.Solve(context.Background(), model, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f %s earn %.0f\n", result.Values[0], model.Columns[0].Name, result.Objective)
	// Output: 8 chairs earn 160
}

// A name that the format cannot hold is kept in a comment, which Read understands.
func ExampleWrite() {
	model := &lp.Model{Name: "workshop"}
	chairs := model.AddColumn(lp.Column{Name: "oak chairs", Cost: 20, Upper: math.Inf(1)})
	model.AddRow(lp.Row{Name: "demand", Lower: 4, Upper: math.Inf(1)}, lp.Entry{Index: chairs, Value: 1})
	if err := mps.Write(os.Stdout, model); err != nil {
		log.Fatal(err)
	}
	// Output:
	// * gomory: column C0 "oak chairs"
	// NAME          workshop
	// ROWS
	//  N  obj
	//  G  demand
	// COLUMNS
	//     C0        obj       20
	//     C0        demand    1
	// RHS
	//     rhs       demand    4
	// ENDATA
}
