// Package mip solves mixed-integer programs by branch and cut.
//
// # The problem
//
// A mixed-integer program is a linear program in which some columns must be
// whole numbers: machines to buy, arcs to open, crews to fly. It is an
// [lp.Model] with [lp.Column.Integer] set on those columns. A column may also be
// [lp.Column.SemiContinuous]: zero, or else within its bounds. The solver also
// obeys the model's [lp.SOS] sets and [lp.Indicator] rows.
//
// # The idea
//
// Without integrality the model is an LP, the relaxation, whose optimum is a
// bound: no solution is better. If a column is 2.4 there, every solution has it
// at most 2 or at least 3, so the solver branches into these two cases, and drops
// each case whose bound is no better than the best solution known, the incumbent.
// That ends, but may take astronomically long. The rest of the solver is there to
// make it end early:
//
//   - Presolve removes and tightens rows and columns before the search.
//   - Cuts are further rows, true for all solutions, that raise the bound.
//   - Heuristics find good incumbents long before branching would.
//   - Branching learns which columns move the bound most.
//
// No one technique serves all models, and each is decisive on a few. That is the
// lesson of Laundy, Perregaard, Tavares, Tipi and Vazacopoulos, "Solving hard
// mixed-integer programming problems with Xpress-MP: a MIPLIB 2003 case study",
// whose box of techniques this package follows. To it we add conflict analysis,
// restarts, the feasibility jump and symmetry handling.
//
// # The smallest program
//
// Build a model and call [Solve], as the package's first example does. The zero
// [Options] suit most models. Look at [Result.Status] before the values.
//
// # Stopping early
//
// The context is the time limit. When it ends, or a limit of the options is
// reached, Solve returns the incumbent and a proved [Result.Bound], with the
// status Feasible or Unknown and no error. The distance between the two is the
// most that you can have lost.
//
// # Many small solves
//
// A heuristic that solves one small MIP after another wants only improvements,
// and soon. Give it one worker, the objective to beat as [Options.Cutoff], and a
// [Options.NodeLimit]; the status Cutoff then proves that there is nothing better.
// There is no need to take fixed columns out of the model. See the cutoff example.
//
// # Rows that are too many to write down
//
// [Options.Lazy] is shown each solution, and answers with rows that it breaks.
// The lazy example finds a shortest tour in this way.
//
// # Pitfalls
//
//   - Optimal means within [Options.Gap], by default one part in ten thousand.
//     Set a negative Gap for the exact optimum.
//   - Rows hold to within [Tolerance]. Scale a model so that a violation of one
//     millionth does not matter to you.
//   - A row x ≤ M·z with a huge M gives a weak bound. Use the least M that is true.
//   - With several workers, runs differ in their paths and may end at different
//     solutions. One worker and a node limit repeat exactly.
//   - A search over integer columns without bounds need not end. Give it a deadline.
//
// # Where to go next
//
// Package strategy has plans for models that the defaults cannot finish. Package
// external hands a model to another solver, through the same [Solver] interface.
// Package colgen is for models with too many columns to write down.
package mip
