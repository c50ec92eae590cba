package simplex

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/buffer"
	"github.com/gomory/gomory/lp/internal/lu"
)

// borderLimit is the number of updates beyond which a new row is cheaper to
// take in by refactorising than by bordering the factors.
const borderLimit = 100

func (s *Solver) reserve(rows, variables int) {
	for _, field := range s.floatFields() {
		*field = make([]float64, 0, variables)
	}
	s.columns, s.state, s.position = make([][]lu.Entry, 0, variables), make([]State, 0, variables), make([]int32, 0, variables)
	s.ofColumn, s.ofRow = make([]int32, 0, variables-rows), make([]int32, 0, rows)
	s.basic, s.rows, s.y = make([]int32, 0, rows), make([]basicValue, 0, rows), make([]float64, 0, rows)
}

// floatFields lists the numbers that are kept by variable.
func (s *Solver) floatFields() [10]*[]float64 {
	return [...]*[]float64{&s.scale, &s.cost, &s.lower, &s.upper, &s.x, &s.move, &s.d, &s.c, &s.lo, &s.up}
}

// addVariable appends a nonbasic variable whose entries are already scaled.
func (s *Solver) addVariable(cost, lower, upper, scale float64, entries []lu.Entry) int32 {
	k := int32(len(s.columns))
	for _, field := range s.floatFields() {
		*field = append(*field, 0)
	}
	s.columns, s.state, s.position = append(s.columns, entries), append(s.state, AtLower), append(s.position, -1)
	s.scale[k], s.cost[k], s.c[k] = scale, cost*scale, cost*scale
	s.setBounds(k, lower, upper)
	if -lower > math.Abs(upper) {
		s.state[k] = AtUpper
	}
	s.nonzeros += len(entries)
	s.costSizeKnown = false
	s.matrixChanged()
	s.setWorkingBounds(k, s.lower[k], s.upper[k])
	return k
}

// addActivity appends a row whose activity is basic.
func (s *Solver) addActivity(lower, upper, scale float64) {
	unit := append(s.allocate(1), lu.Entry{Index: int32(s.NumRows()), Value: -1})
	k := s.addVariable(0, lower, upper, scale, unit)
	s.ofRow, s.y = append(s.ofRow, k), append(s.y, 0)
	s.appendBasic(k)
}

func (s *Solver) matrixChanged() {
	s.byRow.valid, s.dualsKnown = false, false
	s.byRow.version++
	s.out.forget()
}

// AddColumn appends a nonbasic column. The factors stay.
func (s *Solver) AddColumn(cost, lower, upper float64, index []int32, value []float64) {
	entries := s.allocate(len(index))
	for at, i := range index {
		if value[at] != 0 {
			entries = append(entries, lu.Entry{Index: i, Value: value[at] / s.scale[s.ofRow[i]]})
		}
	}
	largest := 0.0
	for _, a := range entries {
		largest = max(largest, math.Abs(a.Value))
	}
	scale := scaleForLine(largest)
	for at := range entries {
		entries[at].Value *= scale
	}
	s.ofColumn = append(s.ofColumn, s.addVariable(cost, lower, upper, scale, entries))
}

// AddRow appends a row whose activity is basic. The factors are bordered with it.
func (s *Solver) AddRow(lower, upper float64, index []int32, value []float64) {
	largest := 0.0
	for at, j := range index {
		largest = max(largest, math.Abs(value[at])*s.scale[s.ofColumn[j]])
	}
	factor, i := scaleForLine(largest), int32(s.NumRows())
	s.factored = s.factored && s.factors.Updates() < borderLimit
	if s.factored {
		s.extra.Resize(int(i))
	}
	for at, j := range index {
		if value[at] == 0 {
			continue
		}
		k := s.ofColumn[j]
		a := value[at] * s.scale[k] * factor
		s.appendEntry(k, lu.Entry{Index: i, Value: a})
		if s.factored && s.position[k] >= 0 {
			s.extra.Set(s.position[k], a)
		}
	}
	if s.factored {
		s.factors.AppendRow(&s.extra, -1)
	}
	s.addActivity(lower, upper, 1/factor)
}

// RemoveColumns removes the columns that drop marks; the rest keep their order.
// The factors stay if all of them are nonbasic.
func (s *Solver) RemoveColumns(drop []bool) {
	if slices.Contains(drop, true) {
		s.removeVariables(s.ofColumn, drop)
	}
}

// RemoveRows removes the rows that drop marks; the rest keep their order.
func (s *Solver) RemoveRows(drop []bool) {
	if !slices.Contains(drop, true) {
		return
	}
	s.renumber = buffer.Filled(s.renumber, s.NumRows(), 0)
	for i, gone := range drop {
		if gone {
			s.renumber[i] = -1
		}
	}
	numberKept(s.renumber)
	for k, column := range s.columns {
		kept := column[:0]
		for _, a := range column {
			if a.Index = s.renumber[a.Index]; a.Index >= 0 {
				kept = append(kept, a)
			}
		}
		s.nonzeros -= len(column) - len(kept)
		s.columns[k] = kept
	}
	s.y = compact(s.y, s.renumber)
	s.factored = false
	s.removeVariables(s.ofRow, drop)
}

// removeVariables removes variables[i] wherever drop[i] holds.
func (s *Solver) removeVariables(variables []int32, drop []bool) {
	renumber := buffer.Filled(s.renumber, len(s.columns), 0)
	s.renumber = renumber
	for i, gone := range drop {
		if k := variables[i]; gone {
			renumber[k] = -1
			s.setBounds(k, 0, 0)
			s.nonzeros -= len(s.columns[k])
			s.factored = s.factored && s.state[k] != Basic
			s.state[k] = AtLower
		}
	}
	s.matrixChanged()
	s.collectBasis()
	numberKept(renumber)
	for _, field := range s.floatFields() {
		*field = compact(*field, renumber)
	}
	s.columns, s.state, s.position = compact(s.columns, renumber), compact(s.state, renumber), compact(s.position, renumber)
	s.ofColumn, s.ofRow, s.basic = translate(s.ofColumn, renumber), translate(s.ofRow, renumber), translate(s.basic, renumber)
	s.scaledAt, s.costSizeKnown = min(s.scaledAt, s.nonzeros), false
}

// SetCoefficient sets the entry of column j in row i.
func (s *Solver) SetCoefficient(i, j int, value float64) {
	k := s.ofColumn[j]
	s.nonzeros -= len(s.columns[k])
	s.columns[k] = slices.DeleteFunc(s.columns[k], func(a lu.Entry) bool { return int(a.Index) == i })
	s.nonzeros += len(s.columns[k])
	if value != 0 {
		s.appendEntry(k, lu.Entry{Index: int32(i), Value: value * s.scale[k] / s.scale[s.ofRow[i]]})
	}
	s.factored = s.factored && s.state[k] != Basic
	s.matrixChanged()
}

// SetCost sets the cost of column j.
func (s *Solver) SetCost(j int, cost float64) {
	k := s.ofColumn[j]
	if cost *= s.scale[k]; cost != s.cost[k] {
		s.cost[k], s.c[k] = cost, cost
		s.dualsKnown, s.costSizeKnown = false, false
	}
}

// SetColumnBounds sets the bounds of column j, in constant time.
func (s *Solver) SetColumnBounds(j int, lower, upper float64) {
	s.setBounds(s.ofColumn[j], lower, upper)
}

// SetRowBounds sets the bounds of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) { s.setBounds(s.ofRow[i], lower, upper) }

// ColumnBounds returns the bounds of column j.
func (s *Solver) ColumnBounds(j int) (lower, upper float64) { return s.bounds(s.ofColumn[j]) }

// RowBounds returns the bounds of row i.
func (s *Solver) RowBounds(i int) (lower, upper float64) { return s.bounds(s.ofRow[i]) }

func (s *Solver) bounds(k int32) (lower, upper float64) {
	return s.lower[k] * s.scale[k], s.upper[k] * s.scale[k]
}

func (s *Solver) setBounds(k int32, lower, upper float64) {
	if s.isCrossed(k) {
		s.crossed--
	}
	if math.Abs(lower) >= Infinity {
		lower = math.Copysign(math.Inf(1), lower)
	}
	if math.Abs(upper) >= Infinity {
		upper = math.Copysign(math.Inf(1), upper)
	}
	s.lower[k], s.upper[k] = lower/s.scale[k], upper/s.scale[k]
	if s.isCrossed(k) {
		s.crossed++
	}
}

// isCrossed lets bounds cross by round-off; they then fix the variable.
func (s *Solver) isCrossed(k int32) bool {
	return !((s.lower[k]-s.upper[k])*s.scale[k] <= Tolerance/100)
}

// Problem returns a copy of the program as it now stands.
func (s *Solver) Problem() *Problem {
	m, n := s.NumRows(), s.NumCols()
	p := &Problem{
		Cost: make([]float64, n), ColLower: make([]float64, n), ColUpper: make([]float64, n),
		RowLower: make([]float64, m), RowUpper: make([]float64, m),
		Start: make([]int32, 1, n+1), Index: make([]int32, 0, s.nonzeros), Value: make([]float64, 0, s.nonzeros),
	}
	for i, k := range s.ofRow {
		p.RowLower[i], p.RowUpper[i] = s.bounds(k)
	}
	for j, k := range s.ofColumn {
		p.Cost[j] = s.cost[k] / s.scale[k]
		p.ColLower[j], p.ColUpper[j] = s.bounds(k)
		for _, a := range s.columns[k] {
			p.Index = append(p.Index, a.Index)
			p.Value = append(p.Value, a.Value*s.scale[s.ofRow[a.Index]]/s.scale[k])
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return p
}
