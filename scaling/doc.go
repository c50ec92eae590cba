// Package scaling finds out which fixed charges are worth paying, by capacity
// scaling.
//
// # The problem
//
// In a fixed-charge problem a facility, arc or set-up costs f if it is used at
// all, and then takes up to b units: flow ≤ b·y, with y 0 or 1. The linear
// relaxation is a poor guide. It opens a tenth of a facility for a tenth of the
// price, so it opens a little of everything.
//
// # The idea
//
// If a facility carries 10 of its 100 units, pretend that its capacity is nearer
// 10. The relaxation must then pay most of f to go on using it, and either does
// or moves the flow elsewhere. Each round sets the working capacity
//
//	b := α·b·y + (1 − α)·b
//
// and lets y rise to (true capacity)/b, so the same flows stay feasible. After
// some rounds most y are 0 or 1. Drop those at 0, and hand the much smaller
// problem that is left to a MIP solver or a local search.
//
// # The smallest program
//
// Write a [Relaxer], which solves your relaxed problem for given working
// capacities, and call [Solve]. The package's Example does so for lot sizing with
// an [lp.Solver], which re-solves warm. The relaxation may as well be column
// generation or a Lagrangian one; package network uses both.
//
// # Pitfalls
//
//   - It is a heuristic. A dropped variable may belong to every optimum, and with
//     further integer rules the kept ones may admit no solution at all.
//   - Only the first round's value is a bound.
//   - Change y's upper bound together with its coefficient, or the capacity is
//     lost for good and the relaxation may become infeasible.
//   - The best α differs between instances. Try a few from 0.05 to 0.5.
//
// # Where to go next
//
// Package neighborhood improves the design afterwards. The method is that of
// Katayama, Chen and Kubo (2009), as used in the in-tree paper that package
// network follows. That paper prints the update's last term as (1 − α)·y, which
// is not a capacity; the form above is the one meant.
package scaling
