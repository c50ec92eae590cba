package binpack

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// maxPaperRows is far beyond what one pattern a round can solve.
const maxPaperRows = 1_000_000

// solveByPaper is the method Paper.
func solveByPaper(ctx context.Context, instance *Instance, r *record) (Packing, error) {
	copies, origin, err := expand(instance)
	if err != nil {
		return nil, err
	}
	// 1. Start from one pattern for each item.
	problem := colgen.Problem[Pattern]{MinCost: 1}
	var singles Packing
	for i := range copies.Items {
		pattern := Pattern{{i, 1}}
		singles = append(singles, Batch{pattern, 1})
		problem.Rows = append(problem.Rows, lp.AtLeast(1))
		problem.Start = append(problem.Start, colgen.Column[Pattern]{Cost: 1, Entries: pattern.entries(), Value: pattern})
	}
	r.offer("start", singles)
	if target, open := r.target(); open && ctx.Err() == nil {
		// 2. Add the best pattern of a 0-1 knapsack while it is worth more than 1.
		oracle, err := newKnapsack(copies.Items, knapsack.Bin{Capacity: copies.Capacity, Cost: 1, Count: new(1)}) // one pattern a round
		if err != nil {
			return nil, err
		}
		problem.Subproblems = []colgen.Subproblem[Pattern]{{Oracle: paperOracle(oracle, r.options.Seed)}}
		options := colgen.Options{Workers: 1, NoSmoothing: true, NoAging: true}
		if relay := r.relay(target); relay != nil {
			options.Progress = func(p lp.Progress) {
				p.Objective = math.Inf(1) // that of the LP is no packing's
				relay(p)
			}
		}
		result, err := colgen.Relax(ctx, problem, options)
		if err != nil {
			return nil, fmt.Errorf("binpack: %w", err)
		}
		r.Prove("pricing", wholeBins(result.Bound, target))
		r.account(result.Iterations, 0)
		// 3. Solve the integer program over the patterns generated. A gap below 1 proves
		// its packing optimal.
		if err := choosePatterns(ctx, problem.Rows, result.Generated, r); err != nil {
			return nil, fmt.Errorf("binpack: %w", err)
		}
	}
	return collapse(r.State().Best, origin), nil
}

// paperOracle returns one best pattern. The paper does not say which of equals,
// and it matters: always the same way, the patterns crowd on a few items, and
// the integer program seldom meets the bound. So ties are broken at random, by
// raising the duals less than the LP can notice, which keeps the bound valid.
func paperOracle(oracle *Knapsack, seed uint64) colgen.OracleFunc[Pattern] {
	random := rand.New(rand.NewPCG(seed, 0))
	return func(ctx context.Context, duals colgen.Duals[Pattern]) (colgen.Priced[Pattern], error) {
		duals.Rows = slices.Clone(duals.Rows)
		for i := range duals.Rows {
			duals.Rows[i] *= 1 + lp.Tolerance/2*random.Float64()
		}
		return oracle.Price(ctx, duals)
	}
}

// expand returns the instance with an item for each copy, and where each is from.
func expand(instance *Instance) (copies *Instance, origin []int, err error) {
	copies = &Instance{Capacity: instance.Capacity}
	for i, item := range instance.Items {
		if item.Demand > int64(maxPaperRows-len(origin)) {
			return nil, nil, invalid("the method Paper has a row for every copy of an item, and takes at most %d", maxPaperRows)
		}
		for range item.Demand {
			copies.Items, origin = append(copies.Items, Item{Size: item.Size, Demand: 1}), append(origin, i)
		}
	}
	return copies, origin, nil
}

// choosePatterns offers the best packing of the given patterns.
func choosePatterns(ctx context.Context, rows []lp.Row, columns []colgen.Column[Pattern], r *record) error {
	target, open := r.target()
	if !open || ctx.Err() != nil {
		return nil
	}
	model := &lp.Model{Rows: rows}
	for _, column := range columns {
		model.AddColumn(lp.Binary(column.Cost, column.Entries...))
	}
	solver := r.options.Solver
	if solver == nil {
		solver = mip.SolverFunc(mip.Solve)
	}
	result, err := solver.Solve(ctx, model, mip.Options{
		Workers: r.options.Workers, Seed: r.options.Seed, NodeLimit: r.options.NodeLimit, Gap: -1, Cutoff: new(float64(target) - 0.5),
	})
	if r.account(0, result.Nodes); err != nil || !result.Status.HasSolution() {
		return err
	}
	if len(result.Values) != len(columns) {
		return invalid("the Solver returned %d values for %d columns", len(result.Values), len(columns))
	}
	var chosen []Pattern
	for j, x := range result.Values {
		if x > 0.5 {
			chosen = append(chosen, columns[j].Value)
		}
	}
	r.offer("integer program", coverOnce(chosen, len(rows)))
	return nil
}

// coverOnce leaves each item in the first bin that has it.
func coverOnce(patterns []Pattern, items int) Packing {
	var packing Packing
	placed := make([]bool, items)
	for _, chosen := range patterns {
		var pattern Pattern
		for _, part := range chosen {
			if !placed[part.Item] {
				pattern, placed[part.Item] = append(pattern, part), true
			}
		}
		if len(pattern) > 0 {
			packing = append(packing, Batch{pattern, 1})
		}
	}
	return packing
}

// collapse turns a packing of copies into one of the items that they are from.
func collapse(copies Packing, origin []int) Packing {
	var packing Packing
	for _, batch := range copies {
		var pattern Pattern
		for _, part := range batch.Pattern {
			pattern = pattern.add(origin[part.Item], 1)
		}
		packing = append(packing, Batch{pattern, 1})
	}
	return packing
}
