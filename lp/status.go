package lp

import (
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/enum"
)

// Status says what a solver has established. All solvers of the module use it.
// A run that a limit or its context ends is Feasible or Unknown.
type Status int

// What a solver can establish.
const (
	// Unknown: there is neither a solution nor a proof that none exists.
	Unknown Status = iota
	// Optimal: there is a solution, and a proof that none is better.
	Optimal
	// Feasible: there is a solution, but a better one may exist.
	Feasible
	// Infeasible: it is proved that no solution exists.
	Infeasible
	// Unbounded: solutions exist, and their objective improves without limit.
	Unbounded
	// Cutoff: it is proved that no solution is better than the caller's cutoff.
	Cutoff
)

// String returns the constant's name in lower case.
func (s Status) String() string {
	return enum.Name(s, "unknown", "optimal", "feasible", "infeasible", "unbounded", "cutoff")
}

// HasSolution reports whether s is Optimal or Feasible.
func (s Status) HasSolution() bool { return s == Optimal || s == Feasible }

// Progress is what a running solver tells its Progress callback. Calls never
// overlap, and the solver waits for each, so a callback should be quick.
type Progress struct {
	_ compat.Growable

	// Elapsed is the time since the solve began.
	Elapsed time.Duration
	// Stage is a word or two for people on what the solver is doing.
	Stage string
	// Objective is that of the best solution so far. While there is none it
	// is +∞ when minimising and -∞ when maximising.
	Objective float64
	// Bound is proved: no solution is better. While there is none it is -∞
	// when minimising and +∞ when maximising.
	Bound float64
	// Steps counts the stage's unit of work: iterations, rounds, nodes or moves.
	Steps int64
}
