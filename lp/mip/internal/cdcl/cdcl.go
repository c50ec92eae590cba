// Package cdcl searches a mixed-integer program without its relaxation, as a
// satisfiability solver would: it fixes columns and propagates, and repairs each
// contradiction by learning a clause and jumping back (Ohrimenko, Stuckey and
// Codish, "Propagation via lazy clause generation", 2009).
//
// Its first descent is the heuristic known as fix and propagate. Where rows say
// more by their logic than by their relaxation, it takes thousands of steps in the
// time of one LP, and it may finish the search alone.
//
// Every bound is a lower bound on a slot: slot 2j is x[j], and slot 2j+1 is −x[j].
// Clauses speak of integer columns only. Continuous ones are propagated, and left
// to the caller once all others are fixed.
package cdcl

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// Status says why Search has returned.
type Status int

// The statuses.
const (
	// Paused means that the work is spent or the context has ended.
	Paused Status = iota
	// Assigned means that all integer columns are fixed without a contradiction. The
	// caller must go on with LimitObjective, Refute or Reject.
	Assigned
	// Exhausted means that no solution within the limit on the objective is left.
	Exhausted
	// Abandoned means that there is nothing left to try, but that nothing is proved.
	Abandoned
)

// largestBound is the magnitude beyond which no bound is derived or decided. It
// keeps literals within 32 bits.
const largestBound = 1e9

// A literal says that a slot is at least value.
type literal struct{ slot, value int32 }

func (l literal) not() literal { return literal{l.slot ^ 1, 1 - l.value} }

// A cause is the kind of reason that a step has.
type cause uint8

const (
	decided  cause = iota
	byClause       // the reason is a place in the arena
	bySide
	byStep // the reason is an earlier step, in a row where at most one may be true
)

// A step is a rise of a bound.
type step struct {
	value, old    float64
	slot          int32
	previous      int32 // the step that set old, or -1
	level, reason int32
	cause         cause
}

// A Solver is a search that can be paused and resumed.
type Solver struct {
	// Work counts the entries touched, and Conflicts the contradictions met.
	Work, Conflicts int64

	p                  *problem.Problem
	bound, root, start []float64 // by slot: now, at level 0, and in the problem
	latest             []int32   // by slot: its last step, or -1
	trail              []step
	levels             []int32 // where each level starts on the trail
	head               int     // the first step whose clauses have not been visited

	failed   bool // at level 0
	rejected bool // whether a clause has been learnt that does not follow from the rows

	linear
	clauses
	analysis
	strategy
}

// New returns a search of p, which must have no guards. It copies the bounds of the
// columns. It returns nil if ctx ends on the way.
func New(ctx context.Context, p *problem.Problem) *Solver {
	slots := 2 * int(p.NumCols())
	s := &Solver{p: p, bound: make([]float64, slots), latest: slices.Repeat([]int32{-1}, slots), Work: 20 * p.Size()}
	for j := range p.NumCols() {
		s.bound[2*j], s.bound[2*j+1] = p.Lower[j], -p.Upper[j]
		s.failed = s.failed || p.Lower[j] > p.Upper[j]
	}
	s.root, s.start, s.watches = slices.Clone(s.bound), slices.Clone(s.bound), make([][]watch, slots)
	if s.loadRows(ctx); ctx.Err() != nil {
		return nil
	}
	s.loadStrategy()
	return s
}

// Search goes on for about the given work.
func (s *Solver) Search(ctx context.Context, budget int64) Status {
	const pollEvery = 100_000
	for end, poll := s.Work+budget, s.Work; !s.failed; {
		if s.Work >= poll {
			if poll = min(s.Work+pollEvery, end); s.Work >= end || ctx.Err() != nil {
				return Paused
			}
		}
		switch {
		case !s.propagate():
			s.learn()
		case len(s.levels) == 0 && len(s.trail) > 0:
			s.settleRoot()
		case s.restartIsDue():
			s.restart()
		case !s.decide() && !s.failed:
			return Assigned
		}
	}
	if s.rejected {
		return Abandoned
	}
	return Exhausted
}

// Bounds returns the current bounds of column j.
func (s *Solver) Bounds(j int32) (lower, upper float64) { return s.bound[2*j], 0 - s.bound[2*j+1] }

// RootBounds returns bounds that column j has in every solution within the limit.
func (s *Solver) RootBounds(j int32) (lower, upper float64) {
	if s.rejected {
		return math.Inf(-1), math.Inf(1)
	}
	return s.root[2*j], 0 - s.root[2*j+1]
}

// Restrict confines the integer column j for good.
func (s *Solver) Restrict(j int32, lower, upper float64) {
	for k, value := range [2]float64{lower, -upper} {
		if slot := 2*j + int32(k); value > s.root[slot] && math.Abs(value) < largestBound {
			s.backtrack(0)
			if s.failed = s.failed || value > -s.bound[slot^1]; !s.failed && value > s.bound[slot] {
				s.raise(slot, value, decided, 0)
			}
		}
	}
}

// Refute learns from an inequality Σ value·x ≤ limit that holds for all solutions
// sought. It returns false unless the current bounds break it.
func (s *Solver) Refute(index []int32, value []float64, limit float64) bool {
	terms := s.termsOf(index, value, 1)
	s.wanted = s.wanted[:0]
	if !s.explainSum(terms, limit+problem.Feasibility, int32(len(s.trail)), -1) {
		return false
	}
	s.learn()
	return true
}

// Reject rules out the current assignment without a proof.
func (s *Solver) Reject() {
	s.rejected, s.wanted = true, s.wanted[:0]
	for _, k := range s.levels {
		s.wanted = append(s.wanted, premise{s.trail[k].value, k})
	}
	s.learn()
}

func (s *Solver) holds(l literal) bool { return s.bound[l.slot] >= float64(l.value) }

func (s *Solver) fails(l literal) bool { return s.holds(l.not()) }

func (s *Solver) isInteger(slot int32) bool { return s.p.Kind[slot>>1] != problem.Continuous }

// raise takes a step. The value is above the bound, and within the opposite one.
func (s *Solver) raise(slot int32, value float64, why cause, reason int32) {
	old := s.bound[slot]
	s.trail = append(s.trail, step{value, old, slot, s.latest[slot], int32(len(s.levels)), reason, why})
	s.bound[slot], s.latest[slot] = value, int32(len(s.trail)-1)
	s.tightenSides(slot, old, value)
}

// propagate draws all consequences, the cheap ones first. On a contradiction it
// returns false, and leaves its premises in wanted.
func (s *Solver) propagate() bool {
	s.wanted = s.wanted[:0]
	s.round++
	for next := 0; ; next++ {
		for ; s.head < len(s.trail); s.head++ {
			if !s.propagateCliques(int32(s.head)) || !s.propagateClauses(s.trail[s.head].slot) {
				return false
			}
		}
		if next == len(s.queue) {
			s.queue = s.queue[:0]
			return true
		}
		if !s.propagateSide(s.queue[next]) {
			return false
		}
	}
}

// backtrack undoes the steps above a level.
func (s *Solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	keep := int(s.levels[level])
	for k := len(s.trail) - 1; k >= keep; k-- {
		t := &s.trail[k]
		s.release(t.slot >> 1)
		s.bound[t.slot], s.latest[t.slot] = t.old, t.previous
		s.relaxSides(t.slot, t.old, t.value)
	}
	s.trail, s.levels, s.head = s.trail[:keep], s.levels[:level], keep
	s.dropQueue()
}

// settleRoot makes the steps of level 0 permanent.
func (s *Solver) settleRoot() {
	for _, t := range s.trail {
		s.root[t.slot], s.latest[t.slot] = t.value, -1
	}
	s.trail, s.head = s.trail[:0], 0
}
