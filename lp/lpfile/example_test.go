package lpfile_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/lpfile"
)

func ExampleRead() {
	model, err := lpfile.Read(strings.NewReader(`
Maximize
  20 chairs + 50 tables
Subject To
  wood: 3 chairs + 8 tables <= 24
End`))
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
	if err := lpfile.Write(os.Stdout, model); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ gomory: column C0 "oak chairs"
	// \ gomory: model unnamed "workshop"
	// Minimize
	//  obj: + 20 C0
	// Subject To
	//  demand: + C0 >= 4
	// Bounds
	// End
}
