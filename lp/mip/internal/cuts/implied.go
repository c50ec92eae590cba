package cuts

import (
	"github.com/gomory/gomory/lp/mip/internal/probe"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A variableBound says that x[col] is at most (if upper) or at least
// base + slope·x[binary].
type variableBound struct {
	base, slope float64
	col, binary int32
	upper       bool
}

func (b *variableBound) at(x []float64) float64 { return b.base + b.slope*x[b.binary] }

// addRowBounds notes the variable bounds that a row with two entries states.
func (st *Structure) addRowBounds(row problem.Row) {
	if len(row.Index) != 2 {
		return
	}
	for k, j := range row.Index {
		z, a := row.Index[1-k], row.Value[k]
		if st.p.IsBinary(j) || !st.p.IsBinary(z) {
			continue
		}
		slope := -row.Value[1-k] / a
		if problem.Finite(row.Upper) {
			st.bounds = append(st.bounds, variableBound{row.Upper / a, slope, j, z, a > 0})
		}
		if problem.Finite(row.Lower) {
			st.bounds = append(st.bounds, variableBound{row.Lower / a, slope, j, z, a < 0})
		}
	}
}

// addImplication notes the line between a column's implied and global bound.
func (st *Structure) addImplication(imp probe.Implication) {
	c := imp.Then
	global := st.p.Lower[c.Col]
	if c.Upper {
		global = st.p.Upper[c.Col]
	}
	if st.p.IsBinary(c.Col) || !problem.Finite(global) {
		return
	}
	atZero, atOne := c.Value, global
	if imp.If.One() {
		atZero, atOne = global, c.Value
	}
	st.bounds = append(st.bounds, variableBound{atZero, atOne - atZero, c.Col, imp.If.Col(), c.Upper})
}

// chooseVariableBounds gives each column the variable bounds that are tightest
// at the point, unless its plain bounds are tighter.
func (s *Separator) chooseVariableBounds() {
	x := s.point.X
	for k := range s.bounds {
		b := &s.bounds[k]
		v := &s.vars[b.col]
		if s.vars[b.binary].lower == s.vars[b.binary].upper {
			continue
		}
		best, sign, plain := &v.below, -1.0, v.lower
		if b.upper {
			best, sign, plain = &v.above, 1, v.upper
		}
		if *best < 0 {
			if sign*(b.at(x)-plain) <= problem.Feasibility {
				*best = int32(k)
			}
			continue
		}
		rival := &s.bounds[*best]
		lead := sign * (rival.at(x) - b.at(x))
		if lead > problem.Epsilon || lead > -problem.Epsilon && b.slope*b.slope > rival.slope*rival.slope {
			*best = int32(k)
		}
	}
}

// Implications separates the variable bounds that probing has found.
func (s *Separator) Implications() {
	for j := range s.n {
		for _, k := range [2]int32{s.vars[j].below, s.vars[j].above} {
			if k < 0 {
				continue
			}
			b, sign := &s.bounds[k], -1.0
			if b.upper {
				sign = 1
			}
			if sign*(s.point.X[j]-b.at(s.point.X)) > minEfficacy {
				s.result.Add(j, sign)
				s.result.Add(b.binary, -sign*b.slope)
				s.emit(sign * b.base)
			}
		}
	}
}
