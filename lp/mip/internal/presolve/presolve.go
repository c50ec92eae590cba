// Package presolve makes a mixed-integer program smaller and its relaxation
// tighter, and maps solutions back. The reductions are those surveyed by
// Achterberg, Bixby, Gu, Rothberg and Weninger in "Presolve reductions in mixed
// integer programming" (2020).
//
// Every solution of the reduced problem maps to one of the original with the
// same objective, and at least one optimum survives.
package presolve

import (
	"context"

	"github.com/gomory/gomory/lp/mip/internal/clique"
	"github.com/gomory/gomory/lp/mip/internal/probe"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// Options say which reductions may be made.
type Options struct {
	// KeepAll forbids reductions that drop solutions because others are no
	// worse, which is wrong if further rows may follow.
	KeepAll bool
	// Light spends less on probing and on comparing pairs of lines.
	Light bool
	// Objective is about the size of the optimum, or 0 if that is not known.
	Objective float64
}

// Result is a reduced problem. Problem and Map are nil if the original is
// infeasible or the context ended.
type Result struct {
	Infeasible   bool
	Problem      *problem.Problem
	Map          *Map
	Implications []probe.Implication
	// Work counts the entries touched.
	Work int64
}

const maxRounds = 8

// Run presolves p.
func Run(ctx context.Context, p *problem.Problem, options Options) Result {
	s := load(ctx, p, options)
	s.simplify()
	for round := 0; round < maxRounds && !s.stopped(); round++ {
		before := s.changes
		for _, reduce := range [...]func(){
			s.parallelRows, s.parallelColumns, s.substituteFree, s.nestedRows, s.dominatedColumns,
			s.impliedIntegers, s.attainableBounds, s.probe, s.mergeCliques,
		} {
			if !s.stopped() {
				reduce()
				s.simplify()
			}
		}
		if 100*(s.changes-before) <= s.liveRows+s.liveCols {
			break
		}
	}
	return s.result()
}

// simplify applies the reductions that look at one line, until none is left
// or they have taken a fixed multiple of the problem's size.
func (s *state) simplify() {
	limit := s.work + 100*s.size + 10_000
	for s.resolveGuards(); len(s.rowQueue.list)+len(s.colQueue.list) > 0 && s.work < limit; s.resolveGuards() {
		for _, i := range s.rowQueue.take() {
			if s.rowQueue.leave(i); s.stopped() {
				return
			}
			if !s.rowGone[i] && s.work < limit {
				s.reduceRow(i)
			}
		}
		for _, j := range s.colQueue.take() {
			if s.colQueue.leave(j); s.stopped() {
				return
			}
			if !s.colGone[j] && s.work < limit {
				s.reduceColumn(j)
			}
		}
	}
}

// stopped reports whether to give up. It is cheap enough for inner loops.
func (s *state) stopped() bool {
	if s.work++; s.work >= s.nextPoll {
		s.nextPoll = s.work + 20_000
		s.canceled = s.canceled || s.ctx.Err() != nil
	}
	return s.infeasible || s.canceled
}

// budget returns the work at which a search over pairs of lines should end.
func (s *state) budget() int64 {
	if s.Light {
		return s.work + 5*s.size + 10_000
	}
	return s.work + min(20*s.size, 10_000_000) + 500_000
}

func (s *state) result() Result {
	if s.infeasible || s.ctx.Err() != nil {
		return Result{Infeasible: s.infeasible, Work: s.work}
	}
	v := s.view()
	m := &Map{Cols: v.cols, Rows: v.rows, position: v.position, steps: s.steps}
	return Result{Problem: v.Problem, Map: m, Implications: s.implicationsIn(v), Work: s.work}
}

// A view is what is left of the problem, renumbered.
type view struct {
	*problem.Problem
	cols, rows []int32 // the original numbers
	position   []int32 // by original column: its number here, or -1
}

func (s *state) view() view {
	n, m := s.liveCols, s.liveRows
	p := &problem.Problem{
		Offset: s.offset, Cost: make([]float64, 0, n), Lower: make([]float64, 0, n), Upper: make([]float64, 0, n),
		Kind: make([]problem.Kind, 0, n), RowLower: make([]float64, 0, m), RowUpper: make([]float64, 0, m),
	}
	v := view{Problem: p, position: make([]int32, len(s.cols))}
	rowPosition, entries := make([]int32, len(s.rows)), 0
	for i := range int32(len(s.rows)) {
		if !s.rowGone[i] {
			rowPosition[i], v.rows = int32(len(v.rows)), append(v.rows, i)
			p.RowLower, p.RowUpper = append(p.RowLower, s.rowLower[i]), append(p.RowUpper, s.rowUpper[i])
			entries += len(s.rows[i])
		}
	}
	cols := problem.Matrix{Start: make([]int32, 1, n+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}
	for j := range int32(len(s.cols)) {
		if v.position[j] = -1; s.colGone[j] {
			continue
		}
		v.position[j], v.cols = int32(len(v.cols)), append(v.cols, j)
		p.Cost, p.Kind = append(p.Cost, s.cost[j]), append(p.Kind, s.kind[j])
		p.Lower, p.Upper = append(p.Lower, s.lower[j]), append(p.Upper, s.upper[j])
		for _, e := range s.cols[j] {
			cols.Index, cols.Value = append(cols.Index, rowPosition[e.index]), append(cols.Value, e.value)
		}
		cols.Start = append(cols.Start, int32(len(cols.Index)))
	}
	for _, g := range s.guards {
		g.Binary, g.Col = v.position[g.Binary], v.position[g.Col]
		p.Guards = append(p.Guards, g)
	}
	p.Cols, p.Rows = cols, cols.Transpose(m)
	s.work += 3 * p.Size()
	return v
}

// implicationsIn returns the implications that still say something in v.
func (s *state) implicationsIn(v view) []probe.Implication {
	var kept []probe.Implication
	for _, imp := range s.implications {
		from, to := imp.If.Col(), imp.Then.Col
		j, k := v.position[from], v.position[to]
		if j < 0 || k < 0 || s.merged[from] || s.merged[to] || !v.IsBinary(j) {
			continue
		}
		if c := imp.Then; c.Upper && c.Value < v.Upper[k] || !c.Upper && c.Value > v.Lower[k] {
			imp.If, imp.Then.Col = clique.Of(j, imp.If.One()), k
			kept = append(kept, imp)
		}
	}
	return kept
}
