package setpart

import (
	"cmp"
	"context"
	"math"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/setpart/internal/search"
)

// A Heuristic is a [colgen.Heuristic] that runs this package's local search over
// the columns generated so far. Put Heuristic[T]{} among the Heuristics of any
// problem whose rows are mostly partitioning, covering or packing rows. Each
// column, generated or static, is taken once or not at all.
//
// Any other row, such as a limit on the number of vehicles, is a [Side] row of the
// search.
type Heuristic[T any] struct {
	_ compat.Growable

	// WorkLimit is the effort of one call, as in [Options]. 0 means 5,000 for
	// each nonzero of the master, up to 5e8.
	WorkLimit int64
}

// Search implements [colgen.Heuristic].
func (h Heuristic[T]) Search(ctx context.Context, node *colgen.Node[T]) (colgen.Solution[T], error) {
	if node == nil || h.WorkLimit < 0 {
		return colgen.Solution[T]{}, invalid("the node is nil or WorkLimit is negative")
	}
	model, columns := node.Model()
	in, origin, err := searchable(model)
	if err != nil {
		return colgen.Solution[T]{}, err
	}
	_, part, broken := in.unfixed()
	if broken != nil || part.Rows() == 0 {
		return colgen.Solution[T]{}, nil
	}

	var best []float64
	sign, toBeat := model.Sense.Sign(), node.Cutoff
	_, err = search.Run(ctx, part.Matrix, search.Options{
		Workers: 1, Seed: node.Seed, Cutoff: math.Inf(1), NoTree: true,
		WorkLimit: cmp.Or(h.WorkLimit, min(5e8, 5000*int64(in.NumNonzeros()+100))),
		Found: func(chosen []int32) {
			values := make([]float64, len(model.Columns))
			for _, k := range chosen {
				values[origin[part.ColumnOf[k]]] = 1
			}
			if objective := model.Objective(values); sign*objective < sign*toBeat && model.Verify(values, mip.Tolerance/10) == nil {
				best, toBeat = values, objective
			}
		},
	})
	if best == nil || err != nil {
		return colgen.Solution[T]{}, err
	}
	solution := colgen.Solution[T]{Values: best[len(columns):]}
	for j, column := range columns {
		if best[j] == 1 {
			solution.Columns = append(solution.Columns, colgen.Weighted[T]{Column: column, Weight: 1})
		}
	}
	return solution, nil
}

// searchable returns the instance of the model's columns that can be 1, taken as binary,
// with the model's index of each.
func searchable(model *lp.Model) (in *Instance, origin []int, err error) {
	binary := &lp.Model{Sense: model.Sense, Rows: model.Rows}
	for j, column := range model.Columns {
		if column.Lower <= 1 && column.Upper >= 1 {
			binary.Columns, origin = append(binary.Columns, lp.Binary(column.Cost, column.Entries...)), append(origin, j)
		}
	}
	in, err = FromModel(binary)
	return in, origin, err
}
