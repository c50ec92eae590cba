// Package knapsack prices columns that are knapsacks: the jobs of a machine, the
// pieces cut from a bar, the customers of a depot. You describe the bins and the
// rows, and package colgen does the rest.
//
// # The problem
//
// A [Bin] has a capacity and a list of items. Each [Item] has a size, a cost, a
// most number of copies, perhaps conflicts with others, and entries in the rows
// that tie the bins together. A column is one way to fill a bin, a [Pattern].
//
// # The smallest program
//
// In generalised assignment each job goes to one machine, at a cost and with a
// load that depend on the machine. Row j says that job j is done once:
//
//	rows := slices.Repeat([]lp.Row{lp.Exactly(1)}, jobs)
//	machines := make([]knapsack.Bin, len(capacity))
//	for k := range machines {
//		machines[k] = knapsack.Bin{Capacity: capacity[k], Count: new(1)}
//		for j := range jobs {
//			machines[k].Items = append(machines[k].Items, knapsack.Item{Size: load[k][j], Cost: cost[k][j], Entries: lp.Ones(j)})
//		}
//	}
//	problem, err := knapsack.NewProblem(lp.Minimize, rows, machines...)
//	result, err := colgen.Solve(ctx, problem, colgen.Options{})
//
// For cutting stock, row i is lp.AtLeast(demand), item i has that Max, and each
// length of stock is a bin with a Cost. For facility location with single
// sourcing, give each machine above the Cost of opening it.
//
// # The idea
//
// At given duals each item has a profit, and the best column is the solution of a
// bounded knapsack problem. An [Oracle] finds it by dynamic programming over an
// expanding core. With conflicts, or to return many columns for a kind of bin that
// is used many times, it searches depth first under the bounds of a table. Both
// are exact at any capacity, in bounded memory.
//
// Once there is a solution, the oracle rules out the items that no better one can
// have in a bin, and when few patterns are left it lists them, so that the driver
// can finish with an integer program.
//
// # Pitfalls
//
//   - Sizes are whole numbers. Scale decimals.
//   - An item is taken at most once unless you set its Max. A [Candidate], which
//     only a [Solver] takes, has no such default: its Limit of 0 means none.
//   - Give identical bins as one Bin with a Count. Listed one by one, they make the
//     search try every solution in every order.
//   - With "at least" rows, a solution may hold more copies than are asked for.
//
// # Where to go next
//
// The problem that [NewProblem] returns can be changed: add Static columns,
// heuristics, or colgen.RyanFoster, which suits identical bins of single items.
// [NewOracle] and [Adapt] put a knapsack beside subproblems of other kinds. For
// cuts of your own, build an oracle on a [Solver], as package binpack does.
package knapsack
