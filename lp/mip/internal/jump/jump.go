// Package jump is the feasibility jump heuristic of Luteberget and Sartor,
// "Feasibility Jump: an LP-free Lagrangian MIP heuristic" (2023).
//
// It minimises a weighted sum of the rows' violations, by moving one column at
// a time to its best value, and at a local minimum raises the weights of the
// rows that are still violated.
package jump

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

type breakpoint struct{ at, slope float64 }

type state struct {
	p        *problem.Problem
	random   *rand.Rand
	x        []float64
	target   []float64 // by column: the value that it would jump to
	score    []float64 // by column: the weighted violation that the jump removes
	activity []float64
	weight   []float64
	unit     []float64 // by row: what a weight grows by
	violated problem.Set
	good     problem.Set // the columns with a positive score
	points   []breakpoint
	work     int64
}

// Search returns a solution of p, or nil if it finds none with the given work.
func Search(ctx context.Context, p *problem.Problem, random *rand.Rand, budget int64) (x []float64, work int64) {
	s := start(p, random)
	for len(s.violated.Members) > 0 {
		if s.work > budget || ctx.Err() != nil {
			return nil, s.work
		}
		if len(s.good.Members) == 0 {
			s.raiseWeights()
		} else {
			s.move(s.sample())
		}
	}
	return s.x, s.work
}

func start(p *problem.Problem, random *rand.Rand) *state {
	n, m := p.NumCols(), p.NumRows()
	s := &state{
		p: p, random: random, x: make([]float64, n), target: make([]float64, n), score: make([]float64, n),
		activity: make([]float64, m), unit: make([]float64, m),
		violated: problem.NewSet(m), good: problem.NewSet(n),
	}
	for j := range n {
		s.x[j] = max(p.Lower[j], min(p.Upper[j], 0))
	}
	for i := range m {
		index, value := p.Rows.Line(i)
		squares := 1e-12
		for _, a := range value {
			squares += a * a
		}
		s.activity[i], s.unit[i] = problem.Dot(index, value, s.x), math.Sqrt(float64(len(index))/squares)
		s.violated.Put(i, s.violation(i, s.activity[i]) > 0)
	}
	s.weight = slices.Clone(s.unit)
	for j := range n {
		s.aim(j)
	}
	return s
}

func (s *state) violation(i int32, activity float64) float64 {
	if v := s.p.RowLower[i] - activity; v > problem.Epsilon {
		return v
	}
	if v := activity - s.p.RowUpper[i]; v > problem.Epsilon {
		return v
	}
	return 0
}

// sample returns the best of a few good columns, the cheaper on a tie.
func (s *state) sample() int32 {
	best := s.good.Members[s.random.IntN(len(s.good.Members))]
	for range min(25, len(s.good.Members)-1) {
		j := s.good.Members[s.random.IntN(len(s.good.Members))]
		if s.score[j] > s.score[best] || s.score[j] == s.score[best] && s.expense(j) < s.expense(best) {
			best = j
		}
	}
	s.work += 50
	return best
}

func (s *state) expense(j int32) float64 { return s.p.Cost[j] * (s.target[j] - s.x[j]) }

// aim chooses the target of column j, and scores it.
func (s *state) aim(j int32) {
	p := s.p
	if p.IsInteger(j) && p.Upper[j]-p.Lower[j] <= 1 {
		s.target[j] = p.Lower[j] + p.Upper[j] - s.x[j]
	} else {
		s.target[j] = s.bestValue(j)
	}
	index, value := p.Cols.Line(j)
	score, step := 0.0, s.target[j]-s.x[j]
	for k, i := range index {
		score += s.weight[i] * (s.violation(i, s.activity[i]) - s.violation(i, s.activity[i]+value[k]*step))
	}
	s.work += 2 * int64(len(index)+1)
	s.setScore(j, score)
}

func (s *state) setScore(j int32, score float64) {
	s.score[j] = score
	s.good.Put(j, score > 1e-7)
}

// bestValue minimises the weighted violation, which is convex and piecewise
// linear in x[j], by walking along its breakpoints until the slope turns.
func (s *state) bestValue(j int32) float64 {
	p := s.p
	index, value := p.Cols.Line(j)
	s.points = s.points[:0]
	slope := 0.0
	for k, i := range index {
		a := value[k]
		low, high := s.x[j]+(p.RowLower[i]-s.activity[i])/a, s.x[j]+(p.RowUpper[i]-s.activity[i])/a
		if a < 0 {
			low, high = high, low
		}
		if p.IsInteger(j) {
			low, high = problem.Ceil(low), problem.Floor(high)
		}
		steepness := s.weight[i] * math.Abs(a)
		if problem.Finite(low) {
			s.points, slope = append(s.points, breakpoint{low, steepness}), slope-steepness
		}
		if problem.Finite(high) {
			s.points = append(s.points, breakpoint{high, steepness})
		}
	}
	slices.SortFunc(s.points, func(a, b breakpoint) int { return cmp.Compare(a.at, b.at) })
	s.work += 10 * int64(len(s.points))
	best := s.x[j]
	for _, point := range s.points {
		if slope > -1e-12 {
			best = min(max(best, s.x[j]), point.at) // on a flat bottom, stay near
			break
		}
		best, slope = point.at, slope+point.slope
	}
	if best = max(p.Lower[j], min(p.Upper[j], best)); best == s.x[j] && p.IsInteger(j) {
		best = max(p.Lower[j], min(p.Upper[j], best+float64(2*s.random.IntN(2)-1)))
	}
	return best
}

// move takes column j to its target, and updates its neighbours' scores.
func (s *state) move(j int32) {
	step := s.target[j] - s.x[j]
	s.x[j] = s.target[j]
	rows, entries := s.p.Cols.Line(j)
	for k, i := range rows {
		before, after := s.activity[i], s.activity[i]+entries[k]*step
		was, is := s.violation(i, before), s.violation(i, after)
		s.activity[i] = after
		s.violated.Put(i, is > 0)
		index, value := s.p.Rows.Line(i)
		for at, other := range index {
			shift := value[at] * (s.target[other] - s.x[other])
			if change := is - s.violation(i, after+shift) - was + s.violation(i, before+shift); change != 0 {
				s.setScore(other, s.score[other]+s.weight[i]*change)
			}
		}
		s.work += 3 * int64(len(index))
	}
	s.aim(j)
}

// raiseWeights leaves a local minimum. It also takes new aim with the columns
// of one violated row, whose targets may be out of date.
func (s *state) raiseWeights() {
	for _, i := range s.violated.Members {
		s.weight[i] += s.unit[i]
		index, value := s.p.Rows.Line(i)
		now := s.violation(i, s.activity[i])
		for k, j := range index {
			s.setScore(j, s.score[j]+s.unit[i]*(now-s.violation(i, s.activity[i]+value[k]*(s.target[j]-s.x[j]))))
		}
		s.work += 3 * int64(len(index)+1)
	}
	index, _ := s.p.Rows.Line(s.violated.Members[s.random.IntN(len(s.violated.Members))])
	for _, j := range index {
		if !s.p.IsBinary(j) {
			s.aim(j)
		}
	}
}
