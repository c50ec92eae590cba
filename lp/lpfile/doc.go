// Package lpfile reads and writes the CPLEX LP format, in which a model looks
// like its algebra.
//
// # The format
//
//	\ A comment runs to the end of its line.
//	Maximize
//	  profit: 20 chairs + 50 tables
//	Subject To
//	  wood:  3 chairs + 8 tables <= 25
//	  range: -2 <= chairs - 4 tables <= 2
//	Bounds
//	  tables <= 2
//	General
//	  chairs tables
//	End
//
// The sections are Minimize or Maximize, Subject To, Bounds, General (or
// Integer), Binary, Semi-Continuous and End, in any letter case and their usual
// short forms. Rows under Lazy Constraints and User Cuts are ordinary rows. A
// statement may span lines. A column exists from its first mention, with the
// bounds 0 and +∞; "x free" removes both.
//
// # Pitfalls
//
//   - Variables stand on the left of a row, and a number on its right. The format
//     has no constant on the left, and readers disagree on one, so "x - 1 >= 2" is
//     an error. With [ReadOptions.Warn] set it is a warning, and the constant is
//     ignored as in HiGHS: the row means "x >= 2".
//   - Repeated terms are summed.
//   - "<" means "<=".
//   - A negative upper bound leaves the lower bound at 0, as in HiGHS. Of two
//     values for one bound, the last holds.
//   - Binary keeps bounds that are tighter than 0 and 1.
//   - A name cannot start with a digit or hold any of + - * ^ < > = : ; \ outside
//     square brackets. "2e1" is twenty, and "2 e1" is twice the column e1.
//   - A file without End is taken to be cut short.
//
// Quadratic terms, special ordered sets, indicators, general constraints and
// several objectives give an error that names them, and that wraps
// errors.ErrUnsupported as well as lp.ErrInvalid. The format of lp_solve is a
// different one.
//
// # Where to go next
//
// Package lp solves the model's relaxation and package mip the model itself.
// To hand a model to another program, package mps is the safer choice.
package lpfile
