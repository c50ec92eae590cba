package cdcl

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// A slack is computed afresh after maxUpdates changes, so that its rounding
	// error stays below drift times the size of its terms.
	maxUpdates, drift = 4096, 1e-11
	// maxRises is how often rows may raise one bound in one propagation. A cycle of
	// rows could go on for ever.
	maxRises = 24
	// minShrink is the share of its range that a continuous column must lose.
	minShrink = 0.01
)

// A term is a positive coefficient times a slot. It can rise by at most reach.
type term struct {
	coef, reach float64
	slot        int32
}

// A side is the inequality Σ terms ≤ limit, the terms by falling reach.
type side struct {
	terms []term
	limit float64
	// The terms before cursor are fixed, unless there has been a backtrack since epoch.
	cursor int
	epoch  int64
}

// A gauge is the part of a side that each step touches, kept apart to stay in the cache.
type gauge struct {
	slack    float64 // over the finite terms at their bounds
	reach    float64 // nothing follows while the slack is at least this
	infinite int32
	updates  uint16
	queued   bool
}

type use struct {
	coef float64
	side int32
}

// linear holds the rows that are not clauses.
type linear struct {
	sides     []side
	gauges    []gauge
	uses      [][]use // by slot
	objective int32   // its side, or -1
	queue     []int32
	epoch     int64

	cliques   [][]int32 // binary slots, of which at most one rises
	cliquesOf [][]int32 // by slot

	round int64   // counts the propagations
	rises []int64 // by slot: round·maxRises, plus its rises in that round
}

func (s *Solver) loadRows(ctx context.Context) {
	slots := len(s.bound)
	s.uses, s.cliquesOf, s.rises, s.objective = make([][]use, slots), make([][]int32, slots), make([]int64, slots), -1
	for i := range s.p.NumRows() {
		if ctx.Err() != nil {
			return
		}
		row := s.p.Row(i)
		if problem.Finite(row.Upper) {
			s.addInequality(s.termsOf(row.Index, row.Value, 1), row.Upper)
		}
		if problem.Finite(row.Lower) {
			s.addInequality(s.termsOf(row.Index, row.Value, -1), -row.Lower)
		}
	}
}

func (s *Solver) termsOf(index []int32, value []float64, sign float64) []term {
	terms := make([]term, 0, len(index))
	for k, j := range index {
		t := term{coef: math.Abs(value[k]), slot: 2 * j}
		if sign*value[k] < 0 {
			t.slot++
		}
		if t.reach = -t.coef * (s.root[t.slot] + s.root[t.slot^1]); t.coef > 0 {
			terms = append(terms, t)
		}
	}
	slices.SortFunc(terms, func(a, b term) int { return problem.Descending(a.reach, b.reach, a.slot, b.slot) })
	s.Work += 10 * int64(len(terms))
	return terms
}

// addInequality stores Σ terms ≤ limit as a clause or a clique if it is one, since
// those cost nothing to undo.
func (s *Solver) addInequality(terms []term, limit float64) {
	slack, total, open, binary := limit+tolerance(terms, s.root), 0.0, 0, true
	for _, t := range terms {
		slack, total = slack-t.coef*s.root[t.slot], total+t.reach
		if t.reach > 0 {
			open++
			binary = binary && s.isInteger(t.slot) && s.root[t.slot]+s.root[t.slot^1] == -1 && math.Abs(s.root[t.slot]) < largestBound
		}
	}
	switch {
	case total <= slack && problem.Finite(slack):
	case !binary || open < 2 || terms[0].reach > slack:
		s.addSide(terms, limit)
	case total-terms[open-1].reach <= slack:
		clause := make([]literal, open)
		for k, t := range terms[:open] {
			clause[k] = literal{t.slot ^ 1, int32(-s.root[t.slot])}
		}
		s.addClause(clause, permanent)
	case terms[open-1].reach+terms[open-2].reach > slack:
		clique := make([]int32, open)
		for k, t := range terms[:open] {
			clique[k], s.cliquesOf[t.slot] = t.slot, append(s.cliquesOf[t.slot], int32(len(s.cliques)))
		}
		s.cliques = append(s.cliques, clique)
	default:
		s.addSide(terms, limit)
	}
}

// tolerance returns by how much a sum of terms may exceed its limit.
func tolerance(terms []term, root []float64) float64 {
	size := 0.0
	for _, t := range terms {
		if problem.Finite(t.reach) {
			size += t.reach + t.coef*math.Abs(root[t.slot])
		}
	}
	return problem.Feasibility + drift*size
}

func (s *Solver) addSide(terms []term, limit float64) {
	i, g := int32(len(s.sides)), gauge{}
	for _, t := range terms {
		s.uses[t.slot], g.reach = append(s.uses[t.slot], use{t.coef, i}), max(g.reach, t.reach)
	}
	s.sides, s.gauges = append(s.sides, side{terms: terms}), append(s.gauges, g)
	s.setLimit(i, limit)
}

func (s *Solver) setLimit(i int32, limit float64) {
	s.sides[i].limit = limit + tolerance(s.sides[i].terms, s.root)
	s.measure(i)
	s.gauges[i].queued, s.queue = true, append(s.queue, i)
}

// LimitObjective demands an objective of at most limit, which is no higher than the last.
func (s *Solver) LimitObjective(limit float64) {
	s.backtrack(0)
	if limit -= s.p.Offset; s.objective >= 0 {
		s.setLimit(s.objective, limit)
		return
	}
	index := make([]int32, len(s.p.Cost))
	for j := range index {
		index[j] = int32(j)
	}
	s.objective = int32(len(s.sides))
	s.addSide(s.termsOf(index, s.p.Cost, 1), limit)
}

// measure computes the slack of side i afresh.
func (s *Solver) measure(i int32) {
	g, size := &s.gauges[i], 0.0
	g.slack, g.infinite, g.updates = s.sides[i].limit, 0, 0
	for _, t := range s.sides[i].terms {
		if least := t.coef * s.bound[t.slot]; problem.Finite(least) {
			g.slack, size = g.slack-least, size+math.Abs(least)
		} else {
			g.infinite++
		}
	}
	if !problem.Finite(g.reach) { // the limit's tolerance does not cover such terms
		g.slack += drift * size
	}
	s.Work += int64(len(s.sides[i].terms))
}

func (s *Solver) tightenSides(slot int32, old, value float64) {
	delta, lost := value-old, int32(0)
	if !problem.Finite(old) {
		delta, lost = value, 1
	}
	for _, u := range s.uses[slot] {
		g := &s.gauges[u.side]
		g.slack, g.infinite, g.updates = g.slack-u.coef*delta, g.infinite-lost, min(g.updates+1, maxUpdates)
		if g.slack < g.reach && !g.queued && g.infinite <= 1 {
			g.queued, s.queue = true, append(s.queue, u.side)
		}
	}
	s.Work += 3*int64(len(s.uses[slot])) + 16
}

func (s *Solver) relaxSides(slot int32, old, value float64) {
	delta, gained := value-old, int32(0)
	if !problem.Finite(old) {
		delta, gained = value, 1
	}
	for _, u := range s.uses[slot] {
		g := &s.gauges[u.side]
		g.slack, g.infinite = g.slack+u.coef*delta, g.infinite+gained
	}
}

func (s *Solver) dropQueue() {
	for _, i := range s.queue {
		s.gauges[i].queued = false
	}
	s.queue = s.queue[:0]
	s.epoch++
}

// propagateSide bounds each term of side i by what the others leave to it.
func (s *Solver) propagateSide(i int32) bool {
	g, r := &s.gauges[i], &s.sides[i]
	if g.queued = false; g.updates == maxUpdates || !problem.Finite(g.reach) {
		s.measure(i)
	}
	s.Work += 10
	if g.infinite > 0 {
		if g.infinite == 1 {
			t := r.terms[slices.IndexFunc(r.terms, func(t term) bool { return !problem.Finite(s.bound[t.slot]) })]
			s.derive(t.slot, g.slack/t.coef, i)
		}
		return true
	}
	if g.slack < 0 {
		s.explainSum(r.terms, r.limit, int32(len(s.trail)), -1)
		return false
	}
	if r.epoch != s.epoch {
		r.cursor, r.epoch = 0, s.epoch
	}
	slack, from, k := g.slack, r.cursor, r.cursor
	for ; k < len(r.terms) && r.terms[k].reach > slack; k++ {
		t := &r.terms[k]
		if lower := s.bound[t.slot]; -t.coef*(lower+s.bound[t.slot^1]) > slack {
			s.derive(t.slot, lower+slack/t.coef, i)
		}
		if k == r.cursor && s.bound[t.slot] == -s.bound[t.slot^1] {
			r.cursor++
		}
	}
	s.Work += 2 * int64(k-from)
	return true
}

// derive takes the step to "slot ≤ upper" that side i implies, if it is worth it.
func (s *Solver) derive(slot int32, upper float64, i int32) {
	old, gain := -s.bound[slot^1], 0.5
	if s.isInteger(slot) {
		upper = math.Floor(upper + problem.Epsilon)
	} else if gain = 1e-3 * max(1, 1e-2*math.Abs(upper)); problem.Finite(old - s.bound[slot]) {
		gain = max(gain, minShrink*min(old-s.bound[slot], 1+math.Abs(upper)))
	}
	rises := max(s.rises[slot], s.round*maxRises) + 1
	if old-upper > gain && math.Abs(upper) < largestBound && rises < (s.round+1)*maxRises {
		s.rises[slot] = rises
		s.raise(slot^1, 0-upper, bySide, i)
	}
}

// propagateCliques holds down the slots that share a clique with that of step k.
func (s *Solver) propagateCliques(k int32) bool {
	slot := s.trail[k].slot
	for _, c := range s.cliquesOf[slot] {
		s.Work += int64(len(s.cliques[c])) + 4
		for _, other := range s.cliques[c] {
			switch low := s.start[other]; {
			case other == slot:
			case s.bound[other] > low:
				s.want(slot, s.trail[k].value)
				s.want(other, low+1)
				return false
			case s.bound[other^1] < -low:
				s.raise(other^1, 0-low, byStep, k)
			}
		}
	}
	return true
}
