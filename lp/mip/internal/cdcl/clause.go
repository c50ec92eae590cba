package cdcl

import (
	"cmp"
	"slices"
)

const (
	// permanent is the glue of a clause that is a row.
	permanent = 0
	// coreGlue is the glue up to which a learnt clause is never forgotten.
	coreGlue = 2
	// firstCapacity is the number of learnt clauses at which half are first forgotten,
	// and capacityStep what it grows by each time.
	firstCapacity, capacityStep = 2000, 300
	// maxArena is the number of learnt literals from which clauses are forgotten
	// whatever their number.
	maxArena = 4_000_000
)

// A clause says that one of its literals holds. Nothing follows from it while the
// first two, which are watched, can.
type clause struct {
	from, to int32 // in the arena
	resume   int32 // where the last search for a literal to watch ended
	// glue is the number of levels that its literals had (Audemard and Simon,
	// "Predicting learnt clauses quality in modern SAT solvers", 2009).
	glue int32
	used bool // in a conflict, since clauses were last forgotten
}

// A watch wakes a clause when a slot reaches a value, unless the blocker holds.
type watch struct {
	blocker       literal
	value, clause int32
}

type clauses struct {
	arena   []literal
	list    []clause
	watches [][]watch // by slot

	learnt, learntLiterals int // since clauses were last forgotten, and those kept then
	capacity               int
}

func (s *Solver) literals(c int32) []literal { return s.arena[s.list[c].from:s.list[c].to] }

func (s *Solver) addClause(literals []literal, glue int32) int32 {
	c, from := int32(len(s.list)), int32(len(s.arena))
	s.arena = append(s.arena, literals...)
	s.list = append(s.list, clause{from: from, to: int32(len(s.arena)), resume: 2, glue: glue})
	s.watch(c, literals[0], literals[1])
	s.watch(c, literals[1], literals[0])
	if glue > coreGlue {
		s.learnt, s.learntLiterals = s.learnt+1, s.learntLiterals+len(literals)
	}
	return c
}

func (s *Solver) watch(c int32, l, blocker literal) {
	l = l.not()
	s.watches[l.slot] = append(s.watches[l.slot], watch{blocker, l.value, c})
}

// propagateClauses visits the clauses that watch a slot which has risen.
func (s *Solver) propagateClauses(slot int32) bool {
	list, bound, kept := s.watches[slot], s.bound[slot], 0
	s.Work += 2 * int64(len(list))
	for k, w := range list {
		if float64(w.value) <= bound && !s.holds(w.blocker) {
			literals := s.literals(w.clause)
			if literals[0].slot == slot^1 {
				literals[0], literals[1] = literals[1], literals[0]
			}
			s.Work += 12
			switch w.blocker = literals[0]; {
			case s.holds(w.blocker):
			case s.moveWatch(w.clause, literals):
				continue
			case s.fails(w.blocker):
				s.watches[slot] = append(list[:kept], list[k:]...)
				s.explainClause(w.clause, -1)
				return false
			default:
				s.raise(w.blocker.slot, float64(w.blocker.value), byClause, w.clause)
			}
		}
		list[kept] = w
		kept++
	}
	s.watches[slot] = list[:kept]
	return true
}

// moveWatch looks for a literal to watch in place of the second, which has failed.
// It goes round from where it last ended, or a long clause would take quadratic time.
func (s *Solver) moveWatch(c int32, literals []literal) bool {
	k := int(s.list[c].resume)
	for tried := 2; tried < len(literals); tried++ {
		if !s.fails(literals[k]) {
			literals[1], literals[k], s.list[c].resume = literals[k], literals[1], int32(k)
			s.watch(c, literals[1], literals[0])
			s.Work += int64(tried)
			return true
		}
		if k++; k == len(literals) {
			k = 2
		}
	}
	s.Work += int64(len(literals))
	return false
}

func (s *Solver) crowded() bool {
	return s.learnt > firstCapacity+s.capacity || s.learntLiterals > maxArena
}

// forget drops the worse half of the learnt clauses, and whatever level 0 has
// decided. The trail must be empty.
func (s *Solver) forget() {
	old, arena := s.list, s.arena
	rank := func(c clause) int32 {
		if c.used || c.glue <= coreGlue {
			return c.glue
		}
		return 4 * c.glue
	}
	slices.SortStableFunc(old, func(a, b clause) int { return cmp.Compare(rank(a), rank(b)) })
	old = old[:len(old)-s.learnt/2]
	s.clauses = clauses{arena: make([]literal, 0, len(arena)), list: make([]clause, 0, cap(old)), watches: s.watches, capacity: s.capacity + capacityStep}
	for slot := range s.watches {
		s.watches[slot] = s.watches[slot][:0]
	}
	for _, c := range old {
		// Propagation has left two open literals to each clause that does not hold.
		if literals := arena[c.from:c.to]; !slices.ContainsFunc(literals, s.holds) {
			s.addClause(slices.DeleteFunc(literals, s.fails), c.glue)
		}
	}
	s.Work += int64(3*len(arena) + 30*len(old) + len(s.watches))
}
