package cdcl

import (
	"math"
	"slices"
)

const (
	// maxDepth is how far back the reasons of a literal are followed to show that the
	// others of its clause imply it, and shortSide the longest side that is tried.
	maxDepth, shortSide = 12, 40
	// maxAnalysis is the work from which a conflict is blamed on the decisions. Long rows
	// that imply much would take quadratic time to explain.
	maxAnalysis = 5_000_000
)

// A premise is the part of a step that a conclusion needs: its slot has reached value.
type premise struct {
	value float64
	step  int32
}

// A mark is what the analysis of one conflict knows of a step.
type mark uint8

const (
	unseen  mark = iota
	needed       // it is in the conflict
	implied      // by those that are
	stuck        // it could not be shown to be
)

type analysis struct {
	wanted  []premise // what the last explanation has asked for
	marks   []mark    // by step
	needs   []float64 // by step: the value that the conflict needs of it
	marked  []int32
	earlier []int32 // the steps of the conflict below its level
	lemma   []literal
	overdue int64   // the Work at which maxAnalysis is reached
	blamed  int32   // the levels whose decisions have been wanted since
	seenAt  []int64 // by level: the last conflict that had it
}

// want asks for the first step by which a slot reached value.
func (s *Solver) want(slot int32, value float64) {
	if s.root[slot] >= value {
		return
	}
	k := s.latest[slot]
	for s.trail[k].old >= value {
		k = s.trail[k].previous
	}
	s.wanted = append(s.wanted, premise{value, k})
}

func (s *Solver) explainClause(c, skip int32) {
	s.list[c].used = true
	s.Work += 4 * int64(len(s.literals(c)))
	for _, l := range s.literals(c) {
		if l.slot != skip {
			s.want(l.slot^1, float64(1-l.value))
		}
	}
}

// explain asks for the premises from which step k reaches value.
func (s *Solver) explain(k int32, value float64) {
	t := &s.trail[k]
	if s.Work > s.overdue {
		for ; s.blamed < t.level; s.blamed++ {
			s.wanted = append(s.wanted, premise{s.trail[s.levels[s.blamed]].value, s.levels[s.blamed]})
		}
		return
	}
	switch t.cause {
	case byClause:
		s.explainClause(t.reason, t.slot)
	case byStep:
		s.wanted = append(s.wanted, premise{s.trail[t.reason].value, t.reason})
	case bySide:
		r, limit := &s.sides[t.reason], math.Inf(1) // a continuous bound needs every term
		if s.isInteger(t.slot) {
			own := slices.IndexFunc(r.terms, func(u term) bool { return u.slot == t.slot^1 })
			limit = r.limit - r.terms[own].coef*(1-value)
		}
		s.explainSum(r.terms, limit, k, t.slot^1)
	case decided:
	}
}

// stepBefore returns the last step of a slot below before, or -1.
func (s *Solver) stepBefore(slot, before int32) int32 {
	k := s.latest[slot]
	for k >= before {
		k = s.trail[k].previous
	}
	return k
}

// explainSum asks for few and weak bounds, from steps below before, under which the
// terms other than skip exceed limit. If it cannot show that they do, it asks for
// all their bounds and returns false.
func (s *Solver) explainSum(terms []term, limit float64, before, skip int32) bool {
	from, surplus, size := len(s.wanted), -limit, math.Abs(limit)
	for i := len(terms) - 1; i >= 0; i-- { // the small ones first, which are easiest to drop
		if t := &terms[i]; t.slot != skip {
			least := s.root[t.slot]
			if k := s.stepBefore(t.slot, before); k >= 0 {
				least, s.wanted = s.trail[k].value, append(s.wanted, premise{t.coef, k})
			}
			surplus, size = surplus+t.coef*least, size+math.Abs(t.coef*least)
		}
	}
	s.Work += int64(3*len(terms) + 4*(len(s.wanted)-from))
	surplus -= 1e-13 * size
	shown, kept := surplus > 0, s.wanted[:from]
	for _, w := range s.wanted[from:] {
		coef, k, value := w.value, w.step, s.trail[w.step].value
		for k >= 0 && !s.isNeeded(k, value) && coef*(value-s.trail[k].old) < surplus {
			surplus, value, k = surplus-coef*(value-s.trail[k].old), s.trail[k].old, s.trail[k].previous
		}
		if k < 0 {
			continue
		}
		if t := &s.trail[k]; coef < surplus && s.isInteger(t.slot) && !s.isNeeded(k, value) {
			spared := min(math.Ceil(surplus/coef)-1, value-t.old-1, value+largestBound)
			surplus, value = surplus-coef*spared, value-spared
		}
		kept = append(kept, premise{value, k})
	}
	s.wanted = kept
	return shown
}

// isNeeded reports whether the conflict has step k up to value anyway.
func (s *Solver) isNeeded(k int32, value float64) bool {
	return int(k) < len(s.marks) && s.marks[k] == needed && s.needs[k] >= value
}

func (s *Solver) setMark(k int32, m mark) {
	if s.marks[k] == unseen {
		s.marked = append(s.marked, k)
	}
	s.marks[k] = m
}

// absorb adds the wanted premises to the conflict, those of continuous columns by
// their own premises. It appends the new steps to fresh.
func (s *Solver) absorb(fresh []int32) []int32 {
	for len(s.wanted) > 0 {
		w := s.wanted[len(s.wanted)-1]
		s.wanted = s.wanted[:len(s.wanted)-1]
		switch t := &s.trail[w.step]; {
		case s.marks[w.step] != unseen:
			s.needs[w.step] = max(s.needs[w.step], w.value)
		case s.isInteger(t.slot):
			s.setMark(w.step, needed)
			s.needs[w.step], fresh = w.value, append(fresh, w.step)
			s.bump(t.slot >> 1)
		default:
			s.setMark(w.step, implied)
			s.explain(w.step, t.value)
		}
	}
	return fresh
}

// learn turns the wanted premises, which contradict each other, into a clause with
// one literal on their last level. It jumps back to where that clause is first of use.
func (s *Solver) learn() {
	if s.Conflicts++; len(s.levels) == 0 {
		s.failed = true
		return
	}
	if short := len(s.trail) - len(s.marks); short > 0 {
		s.marks, s.needs = append(s.marks, make([]mark, short)...), append(s.needs, make([]float64, short)...)
	}
	s.overdue, s.blamed = s.Work+maxAnalysis, 0
	if s.earlier = s.absorb(s.earlier[:0]); len(s.earlier) == 0 {
		s.failed = true
		return
	}
	glue := s.writeLemma(s.resolve())
	for _, k := range s.marked {
		s.marks[k] = unseen
	}
	s.marked = s.marked[:0]
	s.noteConflict(glue)
	first := s.lemma[0]
	if len(s.lemma) == 1 {
		s.backtrack(0)
		s.raise(first.slot, float64(first.value), decided, 0)
		return
	}
	s.backtrack(int(s.trail[s.earlier[0]].level))
	s.raise(first.slot, float64(first.value), byClause, s.addClause(s.lemma, glue))
}

// resolve replaces the steps of the conflict's last level by their premises until one
// is left, the first unique implication point, which it returns.
func (s *Solver) resolve() int32 {
	k := slices.Max(s.earlier)
	start := s.levels[s.trail[k].level-1]
	for open, sorted := 0, 0; ; k-- {
		for _, other := range s.earlier[sorted:] {
			if other >= start {
				open++
			} else {
				s.earlier[sorted] = other
				sorted++
			}
		}
		s.earlier = s.earlier[:sorted]
		for s.marks[k] != needed {
			k--
		}
		if open--; open == 0 {
			return k
		}
		s.explain(k, s.needs[k])
		s.earlier = s.absorb(s.earlier)
	}
}

// writeLemma makes the clause of the step last and the earlier ones that the others
// do not imply, latest first. It returns its glue.
func (s *Solver) writeLemma(last int32) (glue int32) {
	if short := len(s.levels) + 1 - len(s.seenAt); short > 0 {
		s.seenAt = append(s.seenAt, make([]int64, short)...)
	}
	for _, k := range s.earlier {
		s.seenAt[s.trail[k].level] = s.Conflicts
	}
	s.earlier = slices.DeleteFunc(s.earlier, func(k int32) bool { return s.follows(k, s.needs[k], 0) })
	slices.Sort(s.earlier)
	slices.Reverse(s.earlier)
	s.Work += 20*int64(len(s.earlier)) + 200
	s.lemma = s.lemma[:0]
	level := int32(0)
	keep := func(k int32) bool {
		t := &s.trail[k]
		if s.marks[k] != needed {
			return false
		}
		if s.lemma = append(s.lemma, literal{t.slot, int32(s.needs[k])}.not()); t.level != level {
			glue, level = glue+1, t.level
		}
		for k = t.previous; k >= 0; k = s.trail[k].previous { // weaker forms of the same bound
			s.setMark(k, implied)
		}
		return true
	}
	keep(last)
	s.earlier = slices.DeleteFunc(s.earlier, func(k int32) bool { return !keep(k) })
	return glue
}

// follows reports whether earlier steps of the conflict imply that step k reaches
// value (Sörensson and Biere, "Minimizing learned clauses", 2009).
func (s *Solver) follows(k int32, value float64, depth int) bool {
	t := &s.trail[k]
	if t.cause == decided || s.Work > s.overdue || depth == maxDepth || s.seenAt[t.level] != s.Conflicts || t.cause == bySide && len(s.sides[t.reason].terms) > shortSide {
		return false
	}
	from := len(s.wanted)
	s.explain(k, value)
	ok := true
	for i, to := from, len(s.wanted); ok && i < to; i++ {
		switch w := s.wanted[i]; s.marks[w.step] {
		case unseen:
			m := stuck
			if ok = s.follows(w.step, s.trail[w.step].value, depth+1); ok {
				m = implied
			}
			s.setMark(w.step, m)
		case needed:
			ok = s.needs[w.step] >= w.value
		case stuck:
			ok = false
		case implied:
		}
	}
	s.wanted = s.wanted[:from]
	return ok
}
