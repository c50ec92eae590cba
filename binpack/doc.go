// Package binpack solves bin packing and cutting stock to proof.
//
// # The problem
//
// Items have sizes and demands. Put them into as few bins of one capacity as
// possible or, which is the same, cut them from as few bars. A workshop has bars
// of several lengths and prices, and a saw; there the cost is to be least.
//
// # The smallest program
//
//	result, err := binpack.Solve(ctx, binpack.New(8, 1, 3, 6, 7), binpack.Options{})
//
// Result.Packing names the caller's own items, each as often as it is demanded,
// and Result.Bound is a number of bins that no packing can beat. [Read] takes an
// [Instance] from the usual files.
//
// # A cut list
//
//	result, err := binpack.Solve(ctx, &binpack.Instance{
//		Items: []binpack.Item{{Size: 2400, Demand: 4}, {Size: 1150, Demand: 6}},
//		Stock: []binpack.Stock{{Length: 6000, Cost: new(21.5)}, {Length: 2500, Cost: new(7.9), Quantity: new(int64(3))}},
//		Kerf:  4,
//	}, binpack.Options{})
//
// Batch b of the packing is then cut from Stock[result.Stock[b]]. If the stock is
// too little, the status is infeasible and Result.Reason says why.
//
// # The idea
//
// The model of Gilmore and Gomory has a variable for each pattern, the contents
// of one bin, and a row for each size. Package colgen solves its relaxation with
// a knapsack problem as the oracle. The relaxation's value, rounded up, is nearly
// always the optimum, so most of the work is to find a packing that meets it.
//
// The method [Paper] is that of Miyamoto's "A first course in column generation":
// generate patterns one by one, and then solve the integer program over them.
//
// The method [Default] starts from best fit decreasing, sets aside the bins that
// dominate all others, and dives. If a gap is left it runs branch, cut and price,
// with ideas of da Silva and Schouery's solver for cutting stock: many diverse
// patterns from each knapsack table, Ryan and Foster's branching extended to
// demands, subset-row cuts, and a limit on a pattern's waste.
//
// Duals are rounded up to fixed point for pricing, and every
// bound is recomputed from them with its rounding error taken off. So a proof
// does not depend on the accuracy of the LP.
//
// With several kinds of [Stock], each is a subproblem of package knapsack, and the
// search branches first on how many bars of each are used.
//
// # Pitfalls
//
//   - Sizes are whole numbers. Scale decimals, as Read does exactly.
//   - An [Item] with a Demand of 0 is not packed. [New] sets it to 1.
//   - The time grows with the number of different sizes, and hardly with the
//     demands or the capacity. With a thousand sizes or more, give the context a
//     deadline.
//
// # Where to go next
//
// For rows of your own, conflicts between items or costs that depend on the bin,
// see package knapsack, or build a colgen.Problem with a [Knapsack] for each kind
// of bin.
package binpack
