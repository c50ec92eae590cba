package cuts

import (
	"math/rand/v2"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// maxPath is the most rows in a flow path.
const maxPath = 16

// A path is a sequence of bases Σ coef·flow ≤ demand, each the last plus a row.
type path struct {
	arcs  []pathArc
	place map[int32]int // by variable
}

// A pathArc has the least entry that an arc has had since it first appeared,
// and the demand of the base in which it did.
type pathArc struct {
	arc
	demand float64
	seen   int // the last base that it was in
}

// FlowPaths separates the path cuts of Van Roy and Wolsey, "Solving mixed
// integer programming problems using automatic reformulation" (1987), of which
// the (l, S) cuts of lot sizing are the best known.
//
// It walks against the flow, adding up the rows of the nodes. Of any chosen
// inflows, take the open one that is furthest upstream: together they carry no
// more than the demand from there on, and what flows out.
func (s *Separator) FlowPaths(budget int64, random *rand.Rand) {
	s.eachRow(budget, random, func(i int32) {
		if s.whole[i] {
			return
		}
		for _, sign := range s.signs(i) {
			s.base.Clear()
			s.addRow(i, sign)
			s.walk(i, random)
		}
	})
}

// walk extends the path from row first, and emits each cut that is more
// violated than those of the shorter paths.
func (s *Separator) walk(first int32, random *rand.Rand) {
	s.path.reset()
	used, best := append(make([]int32, 0, maxPath), first), minEfficacy
	for {
		demand := s.toArcs(1)
		if !problem.Finite(demand) || len(s.arcs) > s.MaxLength {
			return
		}
		s.Work += 6 * int64(len(s.arcs))
		s.path.extend(s.arcs, max(demand, 0), len(used))
		if violation := s.path.violation(); violation > best {
			best = violation * 1.01
			s.emitPath()
		}
		if len(used) == maxPath {
			return
		}
		i, ok := s.eliminate(1, used, random)
		if !ok {
			return
		}
		used = append(used, i)
	}
}

func (p *path) reset() {
	for k := range p.arcs {
		delete(p.place, p.arcs[k].variable)
	}
	p.arcs = p.arcs[:0]
}

func (p *path) extend(arcs []arc, demand float64, step int) {
	for _, e := range arcs {
		if k, known := p.place[e.variable]; known {
			p.arcs[k].coef, p.arcs[k].seen = min(p.arcs[k].coef, e.coef), step
		} else {
			p.place[e.variable] = len(p.arcs)
			p.arcs = append(p.arcs, pathArc{arc: e, demand: demand, seen: step})
		}
	}
	for k := range p.arcs {
		if e := &p.arcs[k]; e.seen != step {
			e.coef = min(e.coef, 0)
		}
	}
}

// chosen reports whether e is an inflow that adds to the violation.
func (e *pathArc) chosen() bool { return e.coef*e.value > e.demand*e.opening+problem.Epsilon }

func (p *path) violation() (sum float64) {
	for k := range p.arcs {
		if e := &p.arcs[k]; e.coef < 0 {
			sum += e.coef * e.value
		} else if e.chosen() {
			sum += e.coef*e.value - e.demand*e.opening
		}
	}
	return sum
}

func (s *Separator) emitPath() {
	limit := 0.0
	for k := range s.path.arcs {
		if e := &s.path.arcs[k]; e.coef < 0 {
			limit -= s.addTerm(&e.term, e.coef)
		} else if e.chosen() {
			limit -= s.addTerm(&e.term, e.coef) + s.addSwitch(&e.arc, -e.demand)
		}
	}
	s.emit(limit)
}
