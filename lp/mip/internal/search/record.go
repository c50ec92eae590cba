package search

import (
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/relax"
)

// reportEvery is the time between two reports of the bound.
const reportEvery = 200 * time.Millisecond

// A record is what a solve has found and proved, in the columns of its input.
type record struct {
	best      []float64
	objective float64
	solutions int64
	lazy      []problem.Row

	bound float64
	// skipped is the least objective that a solution may have which the search
	// passes over for the gap or the cutoff. lost is the least bound of a node
	// that was given up for numerical trouble.
	skipped, lost float64

	stage    string
	reported time.Time
}

func newRecord() record {
	inf := math.Inf(1)
	return record{objective: inf, bound: -inf, skipped: inf, lost: inf}
}

// Resolution returns the least difference that tells two objective values of
// the size of v apart.
func Resolution(v float64) float64 {
	if !problem.Finite(v) {
		return 0
	}
	return max(problem.Feasibility, problem.Epsilon*math.Abs(v))
}

// A verdict is the answer to a solution on offer.
type verdict int

const (
	accepted verdict = iota
	noBetter
	broken   // it is not feasible
	excluded // by a lazy row
)

// offer makes x, which is in the input's columns, the incumbent if it is better.
func (s *solve) offer(x []float64) verdict {
	if x = s.finish(x); x == nil {
		return broken
	}
	objective := s.input.Objective(x)
	s.mu.Lock()
	defer s.mu.Unlock()
	if objective >= s.objective-1e-3*Resolution(s.objective) || objective > s.Cutoff-Resolution(s.Cutoff) {
		return noBetter
	}
	if s.SolutionLimit > 0 && s.solutions >= s.SolutionLimit {
		return broken
	}
	if s.Lazy != nil {
		if rows := s.Lazy(x); len(rows) > 0 {
			s.lazy = append(s.lazy, rows...)
			return excluded
		}
	}
	s.best, s.objective = x, objective
	if s.solutions++; s.solutions == s.SolutionLimit {
		s.cancel()
	}
	if s.Improved != nil {
		s.Improved(x)
	}
	s.reportLocked()
	return accepted
}

func (s *solve) valid(x []float64) bool {
	return s.input.Feasible(x) && (s.Verify == nil || s.Verify(x))
}

// finish returns x with whole values in the integer columns and with the others
// polished, or nil if that gives no solution. A heuristic's MIP leaves polishing
// to its host, unless the solution needs it to be valid.
func (s *solve) finish(x []float64) []float64 {
	x = append(make([]float64, 0, len(x)), x...) // never nil, which means none
	mixed := false
	for j, v := range x {
		if p := s.input; p.IsInteger(int32(j)) {
			x[j] = math.RoundToEven(v) + 0 // adding 0 turns -0 into 0
		} else {
			x[j], mixed = settle(v, p.Lower[j], p.Upper[j]), true
		}
	}
	valid := s.valid(x)
	if mixed && (s.depth == 0 || !valid) {
		polished, status := s.polish(x, polishIterations)
		if polished == nil && !valid && status != simplex.Infeasible {
			polished, _ = s.polish(x, 0)
		}
		if polished != nil && s.valid(polished) {
			return polished
		}
	}
	if !valid {
		return nil
	}
	return x
}

// complete solves for the continuous columns of p, with the integer ones at their whole
// values in x. The solution is nil unless the status is Optimal.
func (s *solve) complete(p *problem.Problem, x []float64) ([]float64, simplex.Status) {
	p = p.Enforcing(x)
	lower, upper := slices.Clone(p.Lower), slices.Clone(p.Upper)
	for j := range p.NumCols() {
		if p.IsInteger(j) {
			lower[j], upper[j] = max(lower[j], x[j]), min(upper[j], x[j])
		}
	}
	solver := relax.NewSolver(p.WithBounds(lower, upper))
	status := solver.Solve(s.ctx, simplex.Limits{})
	s.iterations.Add(solver.Iterations())
	s.work.Add(solver.Work())
	if status != simplex.Optimal {
		return nil, status
	}
	x = solver.Values()
	for j := range x {
		if p.IsInteger(int32(j)) {
			x[j] = lower[j]
		}
	}
	return x, status
}

// prove notes that no open node has a solution below bound.
func (s *solve) prove(bound float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.bound = max(s.bound, min(bound, s.skipped, s.lost, s.objective))
	if s.Progress != nil && time.Since(s.reported) >= reportEvery {
		s.reportLocked()
	}
}

// provedBound returns the best bound so far.
func (s *solve) provedBound() float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.bound
}

// skip notes that solutions from bound on may have been passed over.
func (s *solve) skip(bound float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.skipped = min(s.skipped, bound)
}

// lose notes that a node with the given bound is dropped unsolved.
func (s *solve) lose(bound float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lost = min(s.lost, bound)
}

// report tells the caller that a stage begins.
func (s *solve) report(stage string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stage = stage
	s.reportLocked()
}

func (s *solve) reportLocked() {
	if s.Progress != nil {
		s.reported = time.Now()
		s.Progress(s.stage, s.objective, min(s.bound, s.objective), s.nodes.Load())
	}
}

// objectiveSize returns a magnitude that the optimum is known to have, or 0.
func (s *solve) objectiveSize() float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return max(s.bound, -min(s.objective, s.Cutoff), s.knownSize, 0)
}
