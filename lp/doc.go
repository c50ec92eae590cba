// Package lp solves linear programs, and solves them again quickly after a change.
//
// # The problem
//
// A linear program chooses a value for each column, within that column's bounds,
// so that each row's weighted sum of the values stays within the row's bounds,
// and the total cost is least (or the profit greatest). A [Model] holds one as
// plain data. Build it in code, from a gonum matrix with [FromMatrix], or from
// a file with the packages mps and lpfile.
//
// # The smallest program
//
// Add columns and rows in any order, giving each the entries that it shares with
// those already there, and call [Solve]. The package's first example does so.
// Look at [Result.Status] before the values: a model without a solution is an
// answer, not an error.
//
// # Duals
//
// The dual of a row is its price: the rate at which the optimum changes when the
// row's active bound goes up. That holds when minimising and when maximising.
// The reduced cost of a column is its cost less the price of what it uses,
//
//	cost − Σ dual[i]·entry[i],
//
// and a column that is not in the model yet can improve it only if that is
// negative (positive, when maximising). Package colgen is built on this fact.
//
// # Solving again
//
// A [Solver] keeps its basis, its factors and its pricing weights while you add
// or remove columns and rows, or change bounds, costs and coefficients. After new
// columns or costs the old solution is still feasible, and the primal simplex
// method goes on from it. After new rows or bounds the old duals are, and the dual
// simplex method does. Either usually needs a few iterations where a fresh solve
// needs thousands.
//
// # Proofs
//
// Each final status comes with evidence that can be checked without the solver:
// duals for Optimal, [Result.Farkas] for Infeasible, and [Result.Ray] for
// Unbounded. [Model.Verify] checks values against the model, its integrality
// marks included.
//
// # Pitfalls
//
//   - A [Column] or [Row] literal has both bounds at 0 until you set them. Use
//     [NonNegative], [Binary], [AtLeast], [AtMost] and [Exactly].
//   - This package solves the relaxation: it ignores [Column.Integer],
//     [Model.Sets] and [Model.Indicators]. Package mip does not.
//   - The slices in a Solver's result are overwritten by its next solve. Clone
//     what you keep.
//   - Bounds hold to within [Tolerance], so compare values with a tolerance too,
//     and choose units in which it is negligible. The solver scales the model,
//     but no scaling mends a row whose entries span ten orders of magnitude.
//   - An optimum often has many sets of duals, and any of them may be returned.
//
// # The method
//
// The engine is a sparse revised simplex method, with Markowitz factorisation and
// Forrest-Tomlin updates, steepest-edge pricing in both the dual and the primal,
// a bound-flipping Harris ratio test, and perturbation against stalling. A first
// solve is preceded by scaling and presolve, and where the simplex method is slow
// an interior-point method finds it a start. It runs on the calling goroutine,
// and on one kind of processor the same calls give the same results. With
// Options.Workers the two methods race instead, which pays on large models.
//
// # Where to go next
//
// Package mip adds integer columns, and package colgen models with too many
// columns to write down.
package lp
