package external_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os/exec"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/external"
	"github.com/gomory/gomory/lp/mip"
)

// A knapsack, solved by cbc where it is installed and by our solver where not.
func ExampleCBC() {
	model := &lp.Model{Sense: lp.Maximize}
	weight := model.AddRow(lp.AtMost(10))
	for _, item := range [][2]float64{{9, 6}, {7, 5}, {6, 5}} {
		model.AddColumn(lp.Binary(item[0], lp.Entry{Index: weight, Value: item[1]}))
	}

	result, err := external.CBC{}.Solve(context.Background(), model, mip.Options{})
	if errors.Is(err, exec.ErrNotFound) {
		result, err = mip.Solve(context.Background(), model, mip.Options{})
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Values)
	// Output: optimal 13 [0 1 1]
}
