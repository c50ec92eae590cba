// Package strategy holds ways to attack a MIP that one plain solve cannot finish.
//
// # The idea
//
// A hard model is often hard for one reason, and yields to a few solves that are
// each aimed at a part of it. Laundy, Perregaard, Tavares, Tipi and Vazacopoulos
// closed open MIPLIB 2003 models that way ("Solving hard mixed-integer
// programming problems with Xpress-MP: a MIPLIB 2003 case study", 2009). The
// five strategies here are theirs:
//
//   - [FindThenProve], when good solutions come slowly, or in tiny steps.
//   - [Split], when the bound stalls, or a few key variables decide the rest.
//   - [Fix], when most binaries are 0 in every good solution.
//   - [TwoStage], when the costs fall into two far-apart sizes.
//   - [HoldBack], when many rows are probably redundant.
//
// # The smallest program
//
// Each strategy is a [mip.Solver] whose zero value works:
//
//	result, err := strategy.Split{}.Solve(ctx, model, mip.Options{})
//
// Each also runs on a mip.Solver, so strategies nest, and run on the programs of
// package external:
//
//	strategy.HoldBack{Rows: cuts, Solver: strategy.TwoStage{}}
//
// The options mean what they mean to [mip.Solve], and their limits apply to the
// whole run. Every solution is verified on the model that was given, and every
// bound holds for that model.
//
// # Many machines
//
// [Split.WritePieces] writes the subproblems as MPS files for a batch scheduler,
// and [Merge] turns their results into one answer and one bound.
//
// # Pitfalls
//
// Try a plain solve first. Every solve of a strategy repeats presolve and the
// root's cuts, which on an easy model costs more than it gains. Under a deadline
// a strategy shares the time out among its stages, so only a run without one
// repeats exactly.
package strategy
