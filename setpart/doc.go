// Package setpart solves set partitioning, covering and packing problems, of up
// to millions of columns.
//
// # The problem
//
// An airline has flights, and a long list of pairings: rounds of flights that one
// crew may fly, each with a cost. Choose pairings so that every flight is flown
// exactly once, at the least cost. Flights are the rows, and pairings the columns:
//
//	minimise Σ c_j·x_j  such that  Σ x_j = 1 over the columns j of each row,  x_j ∈ {0, 1}
//
// Bus duties, delivery routes and districts have the same form. With ≥ 1 a row is
// a covering row, with ≤ 1 a packing row, and one instance may mix all three.
// Partitioning is the hard kind: even finding one solution is NP-complete, and
// branch and bound can run for hours without a good one.
//
// # The idea
//
// Let the search break rows, and charge a weight for each that is covered too
// seldom or too often. Raise the weights of the rows that stay broken; lower all
// of them when the penalised cost is no better than the best solution. The search
// then runs along the border of feasibility, where the cheap solutions are. Tables
// give the effect of flipping any column in O(1), and a swap is sought only among
// the columns that share most rows. That is Umetani's method, [Paper].
//
// The [Default] method keeps the idea and changes three things. The weights are
// surcharges on the rows' Lagrangian duals, so the search knows from the start
// what each row is worth. Each step mends one broken row, adding a column and
// dropping all that it displaces, so steps link up into long ejection chains. And
// the workers take turns at the whole instance, at regions of the best solution,
// and at branch and cut over the columns that reduced costs cannot rule out.
// Where the rows have an order, as in a timetable, they also sweep along it with
// a beam search, which finds partitions even when all columns are long.
//
// # The smallest program
//
// Add columns to a [Builder] and call [Solve], as the package's Example does. An
// instance can also come from a file ([Read]) or an [lp.Model] ([FromModel]).
//
// # Side rows
//
// A real crew model has a few rows that are not set rows: so many crews at each base,
// a budget of paid hours. [Builder.AddSide] adds one, with any coefficients and bounds,
// and [FromModel] takes every such row of a model as a [Side] row. In a model it may
// have continuous slack columns, such as overtime at a price. A side row has a weight in
// the search, a dual in the bound and a place in the proof, like any other row.
//
// # Moves of your own
//
// [NewFlipState] gives you the state of Umetani's search, and [FlipMoves] its three
// moves: add, drop and swap. Append a move that knows your problem, and run them all
// under [neighborhood.Reweight]:
//
//	state, err := setpart.NewFlipState(in)
//	moves := append(setpart.FlipMoves(), mine)
//	_, err = neighborhood.Reweight(ctx, state, moves, neighborhood.ReweightOptions{RoundLimit: 200})
//	columns := state.Best()
//
// A move prices a flip with [FlipState.Change] and makes it with [FlipState.Flip]. The
// Example of FlipMoves has one that trades two columns for one.
//
// # With column generation
//
// The package plugs into package colgen in both directions:
//
//   - [Oracle] prices a given list of columns, so the linear relaxation of a huge
//     instance is solved on a small master. [Relax] does that in one call.
//   - [Heuristic] searches the columns that your own oracle has generated, and
//     hands the driver integer solutions.
//
// # Pitfalls
//
//   - Give the context a deadline. Without one the default method runs until it
//     has a proof, which on a hard instance is never.
//   - Use [Cover] rows if covering twice does no harm, as when a crew can ride as
//     passengers. They are far easier.
//   - [lp.Unknown] does not mean infeasible. Result.Violated shows which rows were
//     in the way. A dear column for each single row makes any instance feasible,
//     and the solution then shows what was left over.
//   - Side rows should be few. A model that is mostly such rows is accepted, but is
//     better solved by package mip.
//   - A rail file looks like an spp file. Read it with ReadOptions.Cover.
//
// # Where to go next
//
// Package colgen generates columns when there are too many to list. Package
// neighborhood has the loops that moves run under. The program
// examples/setpart solves files.
//
// # Source
//
// Shunji Umetani, "A local search algorithm for large-scale set partitioning
// problems" (in Japanese). Its eq. 3 raises the weights by a step with the
// numerator z(x) − z̃(x), which is never positive; we read z* − z̃(x), where z* is
// the best cost so far. It leaves open the factor α that lowers them, and we
// choose that afresh each time, so that a tenth of the chosen columns become worth
// dropping. Its lists of the closest 1% have here at least as many entries as
// there are rows. The duals come from Barahona and Anbil's volume algorithm.
package setpart
