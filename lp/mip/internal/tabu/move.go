package tabu

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// bestMove returns the best of best and some moves that help the violated row i.
func (s *Search) bestMove(i int32, best move) move {
	index, value := s.p.Rows.Line(i)
	if len(index) == 0 {
		return best
	}
	lack := max(s.p.RowLower[i], min(s.p.RowUpper[i], s.activity[i])) - s.activity[i]
	k, offered, seen := s.random.IntN(len(index)), 0, 0
	for ; seen < len(index) && offered < sampledMoves; seen++ {
		if m := s.tightMove(index[k], lack/value[k]); m.step != 0 && s.allowed(m) {
			if offered++; s.rate(&m) > best.score+problem.Epsilon {
				best = m
			}
		}
		if k++; k == len(index) {
			k = 0
		}
	}
	s.Work += int64(4*seen + 20*offered)
	return best
}

// tightMove returns the move that takes column j at least as far as step, if its
// bounds let it.
func (s *Search) tightMove(j int32, step float64) move {
	if s.p.IsInteger(j) {
		step = math.Copysign(math.Ceil(math.Abs(step)-problem.Epsilon), step)
	}
	target := max(s.p.Lower[j], min(s.p.Upper[j], s.x[j]+step))
	m := move{column: j, partner: none, step: target - s.x[j]}
	switch i := s.choiceOf[j]; {
	case math.Abs(target) > largestValue:
		m.step = 0
	case i == none || m.step == 0:
	case m.step > 0:
		m.partner = s.chosen[i]
	default:
		others, _ := s.p.Rows.Line(i)
		k := s.random.IntN(len(others) - 1)
		if others[k] == j {
			k = len(others) - 1
		}
		m.column, m.partner, m.step = others[k], j, 1
	}
	return m
}

func (s *Search) allowed(m move) bool {
	if m.step < 0 {
		return s.frozen[m.column][0] <= s.steps
	}
	return s.frozen[m.column][1] <= s.steps && (m.partner == none || s.frozen[m.partner][0] <= s.steps)
}

// rate sets the score of m to the weighted penalty that it removes, and returns it.
func (s *Search) rate(m *move) float64 {
	if m.score = s.gain(m.column, m.step); m.partner != none {
		s.pretend(m.column, m.step)
		m.score += s.gain(m.partner, -1)
		s.pretend(m.column, -m.step)
	}
	return m.score
}

func (s *Search) gain(j int32, step float64) (gain float64) {
	index, value := s.p.Cols.Line(j)
	for k, i := range index {
		gain += s.weight[i] * (s.penalty(i, s.activity[i]) - s.penalty(i, s.activity[i]+value[k]*step))
	}
	s.Work += 4 * int64(len(index))
	return gain
}

// pretend changes the activities as if column j had moved.
func (s *Search) pretend(j int32, step float64) {
	index, value := s.p.Cols.Line(j)
	for k, i := range index {
		s.activity[i] += value[k] * step
	}
	s.Work += int64(len(index))
}

func (s *Search) apply(m move) {
	if s.shift(m.column, m.step); m.partner != none {
		s.shift(m.partner, -1)
		s.chosen[s.choiceOf[m.column]] = m.column
	}
}

func (s *Search) shift(j int32, step float64) {
	s.x[j] += step
	s.pretend(j, step)
	rows, _ := s.p.Cols.Line(j)
	for _, i := range rows {
		s.violated.Put(i, s.penalty(i, s.activity[i]) > 0)
	}
	s.Work += 4 * int64(len(rows))
	back := 0
	if step < 0 {
		back = 1
	}
	s.frozen[j][back] = s.steps + leastTenure + s.random.Int64N(mostTenure-leastTenure+1)
}
