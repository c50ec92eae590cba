// Package tabu looks for a first solution by a local search with weights on the rows,
// after Lin, Zou and Cai, "An efficient local search solver for mixed integer
// programming" (2024).
//
// A move takes one column of a violated row to where that row is just satisfied. If
// no sampled move lowers the weighted violation, the violated rows gain weight and
// one of them gets its best move regardless. Rows that choose one of several binary
// columns always hold: a move there swaps the choice.
//
// A move is scored when it is sampled, so unlike those of package jump it takes no
// longer where rows are long.
package tabu

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// sampledRows is how many violated rows offer moves for one step, and sampledMoves
	// how many each offers at most.
	sampledRows, sampledMoves = 3, 24
	// A column may not move back for between leastTenure and mostTenure steps.
	leastTenure, mostTenure = 3, 12
	// smoothEvery is the number of local minima after which the weights lose a share
	// of what they have gained, so that old ones fade.
	smoothEvery, smoothing = 2000, 0.3
	// largestValue keeps columns without bounds from running away.
	largestValue = 1e9
	none         = -1
)

// A move adds step to a column, and takes 1 off its partner, if it has one.
type move struct {
	step, score     float64
	column, partner int32
}

// A Search can be paused and resumed.
type Search struct {
	// Work counts the entries touched.
	Work int64

	p           *problem.Problem
	random      *rand.Rand
	x, activity []float64
	weight      []float64
	unit        []float64 // by row: the inverse of its mean entry
	violated    problem.Set

	choiceOf []int32 // by column: the row in which it is one of the choices, or none
	chosen   []int32 // by such a row

	steps, minima int64
	frozen        [][2]int64 // by column: the steps until which it may not fall and rise
}

// New returns a search of p that starts near x, which may be nil.
func New(p *problem.Problem, x []float64, random *rand.Rand) *Search {
	n, m := p.NumCols(), p.NumRows()
	s := &Search{
		p: p, random: random, x: make([]float64, n), activity: make([]float64, m), weight: slices.Repeat([]float64{1}, int(m)),
		unit: make([]float64, m), violated: problem.NewSet(m), frozen: make([][2]int64, n), Work: 5 * p.Size(),
	}
	copy(s.x, x)
	s.findChoices()
	for j, v := range s.x {
		if p.IsInteger(int32(j)) {
			v = math.RoundToEven(v)
		}
		s.x[j] = max(p.Lower[j], min(p.Upper[j], v))
	}
	for i := range m {
		_, value := p.Rows.Line(i)
		total := problem.Epsilon
		for _, a := range value {
			total += math.Abs(a)
		}
		s.unit[i] = float64(len(value)) / total
	}
	s.measure()
	return s
}

// findChoices picks disjoint rows that choose one column, and chooses the largest in each.
func (s *Search) findChoices() {
	p := s.p
	s.choiceOf, s.chosen = slices.Repeat([]int32{none}, len(s.x)), make([]int32, p.NumRows())
	for i := range p.NumRows() {
		row := p.Row(i)
		if row.Lower != 1 || row.Upper != 1 || len(row.Index) < 2 || slices.ContainsFunc(row.Value, func(a float64) bool { return a != 1 }) ||
			slices.ContainsFunc(row.Index, func(j int32) bool { return !p.IsBinary(j) || s.choiceOf[j] != none }) {
			continue
		}
		best := row.Index[s.random.IntN(len(row.Index))]
		for _, j := range row.Index {
			if s.x[j] > s.x[best] {
				best = j
			}
		}
		for _, j := range row.Index {
			s.choiceOf[j], s.x[j] = i, 0
		}
		s.chosen[i], s.x[best] = best, 1
	}
}

// measure computes the activities afresh.
func (s *Search) measure() {
	for i := range s.p.NumRows() {
		index, value := s.p.Rows.Line(i)
		s.activity[i] = problem.Dot(index, value, s.x)
		s.violated.Put(i, s.penalty(i, s.activity[i]) > 0)
	}
	s.Work += s.p.Size()
}

// Run goes on for about the given work, and returns a solution or nil.
func (s *Search) Run(ctx context.Context, budget int64) []float64 {
	for end := s.Work + budget; s.Work < end && ctx.Err() == nil; s.steps++ {
		if len(s.violated.Members) == 0 {
			if s.measure(); len(s.violated.Members) == 0 {
				return slices.Clone(s.x)
			}
		}
		best := move{column: none}
		for range min(sampledRows, len(s.violated.Members)) {
			best = s.bestMove(s.anyViolated(), best)
		}
		if best.column == none {
			s.raiseWeights()
			best = s.bestMove(s.anyViolated(), move{column: none, score: math.Inf(-1)})
		}
		if s.Work += 50; best.column != none {
			s.apply(best)
		}
	}
	return nil
}

func (s *Search) anyViolated() int32 {
	return s.violated.Members[s.random.IntN(len(s.violated.Members))]
}

// penalty is 0 for a row that holds. Otherwise it starts at 1 and grows ever more slowly,
// so that satisfying a row counts most, and yet a step towards that counts.
func (s *Search) penalty(i int32, activity float64) float64 {
	violation := activity - s.p.RowUpper[i]
	if violation <= 0 {
		violation = s.p.RowLower[i] - activity
	}
	if violation <= 0.1*problem.Feasibility {
		return 0
	}
	return 0.5 + math.Sqrt(violation*s.unit[i])
}

func (s *Search) raiseWeights() {
	for _, i := range s.violated.Members {
		s.weight[i]++
	}
	s.Work += int64(len(s.violated.Members))
	if s.minima++; s.minima%smoothEvery == 0 {
		for i, w := range s.weight {
			s.weight[i] -= smoothing * (w - 1)
		}
		s.Work += int64(len(s.weight))
	}
}
