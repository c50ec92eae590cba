// Package network designs capacitated networks in which the paths to each
// destination form an in-tree.
//
// # The problem
//
// A less-than-truckload carrier decides between which terminals to run trucks,
// and how freight travels. Each arc has a fixed cost, a capacity and a cost per
// unit. Each commodity goes along one path. And so that a dock worker need only
// read the label, all freight for one destination leaves a terminal by the same
// arc. Minimise fixed plus flow cost.
//
// It is hard for two reasons. A general MIP solver needs a variable for every
// commodity on every arc, and a row to match. And what an arc is worth depends on
// how everything else is routed.
//
// # The smallest program
//
// Fill in an [Instance], or get one from [Read], [ReadTables], [FromGraph] or
// [Generate], and call [Solve] with a deadline. The package's Example does so.
// The [Solution] has the open arcs, their loads, each commodity's path and each
// destination's in-tree, and has passed [Verify].
//
// # The idea
//
// Let a relaxation say which arcs are promising, and search among those.
//
//  1. A Lagrangian relaxation gives the bound, and a value between 0 and 1 for
//     each arc. Capacity scaling (package scaling) sharpens those values.
//  2. Annealing (package neighborhood) searches the promising arcs. A move takes
//     a few commodities off their paths, perhaps shuts or opens an arc, and routes
//     them again. An arc may be overloaded for a while, at a price that rises for
//     as long as it is.
//  3. Many such runs form a population. Later runs are guided by earlier results,
//     and small MIPs pick the best paths out of several.
//  4. Branch and bound on the relaxation raises the bound between those runs, and
//     proves instances of up to about a hundred commodities optimal or infeasible.
//
// # The building blocks
//
// [NewArcFlow] gives the whole problem as an [lp.Model]. [NewPathFlow] gives it
// as a branch-and-price problem: a master that adds rows of its own, a shortest-path
// oracle and a branching that only takes arcs away. Their Examples show that the two agree.
//
// # The paper
//
// The method [Paper] is that of a paper on network design with in-trees, after
// Naoto Katayama: column generation, capacity scaling, branch and bound on the
// arcs and paths that remain, and MIP neighbourhood search. It is implemented
// with three corrections. The in-tree rows (6) and (15) sum over the arcs that
// leave a node, not those that enter it. The scaling step (23) ends in
// (1 − α)·b. And the cutoff (26) is UB − Δ.
//
// # Pitfalls
//
//   - Give a deadline. Without one the default method runs until it has a proof,
//     which beyond some tens of commodities may be never. It paces itself by the
//     deadline, so ten seconds allowed beat the first ten of sixty.
//   - The gap between Objective and Bound is mostly the bound's fault. Where
//     capacities are tight it can be several percent for an optimal design.
//   - Demand is never split, and commodities with the same origin and destination
//     travel together. An instance can be infeasible with capacity to spare.
//   - Unknown is not Infeasible: it means that time ran out first.
//   - A link that works both ways is two arcs, each with its own fixed cost.
//
// # Where to go next
//
// The program examples/tnd solves files and draws the design, and docs/network.md
// has the formats and limits.
package network
