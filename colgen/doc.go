// Package colgen solves linear and integer programs that have too many columns
// to list, by column generation and branch and price. You write the rows and one
// function that finds a good column; the package does the rest.
//
// # The problem
//
// Many problems ask for a few good things out of a vast number: cutting
// patterns, routes, crew pairings, colour classes. Give each thing a variable,
// called a [Column], and the model is short and its relaxation tight. For bin
// packing it reads: use the fewest patterns such that each item is in one.
//
// # The idea
//
// Solve the linear program over the columns that you have, the master. Its duals
// put a price on each row. A missing column improves the master only if its
// reduced cost,
//
//	cost − Σ dual of a row × the column's entry in that row,
//
// is negative. So it is enough to search for the column whose reduced cost is
// least, which for bin packing is a knapsack problem. That search is the
// [PricingOracle]. When it finds no negative one, the master is optimal over all
// columns, listed or not. Seen from the dual, each column is a constraint on the
// prices, and the oracle looks for the one that is broken most. Miyamoto's "A
// first course in column generation" teaches it that way, and the package
// example is his.
//
// # The smallest program
//
//	problem := colgen.Problem[Pattern]{
//		Rows:        rows, // such as lp.AtLeast(demand)
//		Subproblems: []colgen.Subproblem[Pattern]{{Oracle: colgen.OracleFunc[Pattern](price)}},
//	}
//	result, err := colgen.Solve(ctx, problem, colgen.Options{})
//
// The type parameter is whatever a column means to you, and comes back in
// Result.Columns with its weight. The oracle reads [Duals] and returns [Priced]:
//
//	func price(ctx context.Context, duals colgen.Duals[Pattern]) (colgen.Priced[Pattern], error) {
//		pattern, worth := knapsack(duals.Rows)
//		column := colgen.Column[Pattern]{Cost: 1, Entries: entries(pattern), Value: pattern}
//		return colgen.Priced[Pattern]{Columns: []colgen.Column[Pattern]{column}, Bound: new(1 - worth)}, nil
//	}
//
// It need not check that its column is useful or new, and there need be no first
// columns: the driver finds a feasible master by itself. If you have no pricing
// algorithm, describe one column as an [lp.Model] and use a [ModelOracle].
//
// [Relax] solves the linear program. [Solve] goes on to whole weights: it dives,
// and solves the integer program over the columns generated. That is often
// optimal, and is proved so if it meets the bound. Set Problem.Integral if every
// solution's objective is whole, so that a bound of 2.5 proves 3.
//
// # From a bound to a proof
//
// Give the problem a [Branching], and Solve searches a tree. Branching on a
// column's weight would not do, since the oracle would find a forbidden column
// again. The two rules provided each ask one thing of the oracle:
//
//   - [RyanFoster] is for grouping things into alike columns: bins, colours,
//     crews. The oracle must keep each of Duals.Pairs together or apart; see
//     [Duals.Groups].
//   - [OnVariables] is for subproblems that differ, such as machines. The oracle
//     adds Duals.Variables to its prices.
//
// A rule of your own returns values of your own [Decision] type, and the oracle
// finds them in Duals.Decisions. In the same way a [Separator] returns values of
// your [Cut] type, and the oracle finds them with their duals in Duals.Cuts. A
// [Heuristic] can search the columns generated so far.
//
// # Pitfalls
//
//   - Every proof rests on Priced.Bound. Set it only if no allowed column is
//     better. Without it the solutions are as good, but nothing is called optimal.
//     A bound that the oracle's own columns contradict is an error.
//   - Duals are not those of any master: they are smoothed, may have either sign
//     on an equality, and are huge while the master is infeasible. Use
//     math.Inf for "none yet", and do not convert them to integers unscaled.
//   - When maximising, the formula is the same and the best reduced cost is the
//     greatest.
//   - Do not write the row "one column for each machine" yourself. Set
//     Subproblem.Max, and the driver also gets a bound in every round. Where there
//     is no such limit, Problem.MinCost serves.
//   - Prefer "at least" rows to equalities where covering twice does no harm.
//     They converge faster, but a solution may then cover a row twice.
//   - The driver keeps a column's Value, so do not reuse its memory.
//   - Result.Status speaks of the problem that was asked, and Result.Ending of
//     column generation. A converged relaxation is not an optimal integer solution.
//
// # Speed
//
// Return many columns that differ much from each other. Put a cheap heuristic in
// Subproblem.Quick. Stop an exact search from looking at columns that cannot beat
// Duals.Threshold. The driver prices subproblems in parallel, smooths the duals,
// stops as soon as the Lagrangian bound allows, and moves unused columns to a
// pool that all nodes share.
//
// # Where to go next
//
// The programs examples/cutstock and examples/assignment are whole tutorials, and
// package binpack is a full solver built on this API alone. For rows that are
// added lazily, or a master that changes between runs, see [Master] and [Driver].
package colgen
