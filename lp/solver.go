package lp

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/simplex"
)

// A Solver holds a copy of a model's relaxation, to be solved, changed and
// solved again. It keeps its basis, factors and pricing weights across changes,
// so a re-solve takes few iterations, and once its buffers have grown it
// allocates nothing.
//
// A method that returns an error, which wraps [ErrInvalid], has changed nothing.
// A Solver comes from [NewSolver], and serves one goroutine at a time;
// [Solver.Clone] makes another.
type Solver struct {
	engine   *simplex.Solver
	sign     float64 // the engine minimises sign times the objective
	constant float64

	line                line
	drop                []bool
	states              []simplex.State
	basis               []BasisStatus
	duals, reducedCosts []float64
}

// NewSolver returns a solver for the relaxation of model.
func NewSolver(model *Model) (*Solver, error) {
	if err := model.Validate(); err != nil {
		return nil, err
	}
	s := &Solver{sign: model.Sense.Sign(), constant: model.Constant}
	m, n, count := len(model.Rows), len(model.Columns), 0
	for j := range model.Columns {
		count += len(model.Columns[j].Entries)
	}
	if count > math.MaxInt32/2-m {
		return nil, invalid("%d entries are more than the solver can index", count)
	}
	p := &simplex.Problem{
		Cost: make([]float64, n), ColLower: make([]float64, n), ColUpper: make([]float64, n),
		RowLower: make([]float64, m), RowUpper: make([]float64, m),
		Start: make([]int32, n+1), Index: make([]int32, 0, count), Value: make([]float64, 0, count),
	}
	for i, row := range model.Rows {
		p.RowLower[i], p.RowUpper[i] = row.Lower, row.Upper
	}
	for j := range model.Columns {
		column := &model.Columns[j]
		p.Cost[j] = s.sign * column.Cost
		p.ColLower[j], p.ColUpper[j] = column.relaxedBounds()
		index, value := s.line.merge(column.Entries, m)
		p.Index, p.Value = append(p.Index, index...), append(p.Value, value...)
		p.Start[j+1] = int32(len(p.Index))
	}
	s.engine = simplex.New(p)
	return s, nil
}

func (c *Column) relaxedBounds() (lower, upper float64) {
	switch {
	case !c.SemiContinuous:
		return c.Lower, c.Upper
	case c.Lower > c.Upper:
		return 0, 0
	}
	return min(c.Lower, 0), max(c.Upper, 0)
}

// Clone returns an independent solver with the same program and basis.
func (s *Solver) Clone() *Solver {
	return &Solver{engine: s.engine.Clone(), sign: s.sign, constant: s.constant}
}

// NumRows returns the number of rows.
func (s *Solver) NumRows() int { return s.engine.NumRows() }

// NumColumns returns the number of columns.
func (s *Solver) NumColumns() int { return s.engine.NumCols() }

// AddColumns appends columns, with their entries in rows that already exist.
func (s *Solver) AddColumns(columns ...Column) error {
	for at := range columns {
		if err := validateColumn(s.NumColumns()+at, &columns[at], s.NumRows()); err != nil {
			return err
		}
	}
	for at := range columns {
		lower, upper := columns[at].relaxedBounds()
		index, value := s.line.merge(columns[at].Entries, s.NumRows())
		s.engine.AddColumn(s.sign*columns[at].Cost, lower, upper, index, value)
	}
	return nil
}

// AddRow appends row, with its entries in columns that already exist.
func (s *Solver) AddRow(row Row, entries ...Entry) error {
	if err := validateBounds("row", s.NumRows(), row.Name, row.Lower, row.Upper); err != nil {
		return err
	}
	if err := validateEntries("row", s.NumRows(), row.Name, entries, "column", s.NumColumns()); err != nil {
		return err
	}
	index, value := s.line.merge(entries, s.NumColumns())
	s.engine.AddRow(row.Lower, row.Upper, index, value)
	return nil
}

// RemoveColumns removes the given columns. The rest move up and keep their order.
func (s *Solver) RemoveColumns(columns ...int) error {
	return s.remove("column", columns, s.NumColumns(), s.engine.RemoveColumns)
}

// RemoveRows removes the given rows. The rest move up and keep their order.
func (s *Solver) RemoveRows(rows ...int) error {
	return s.remove("row", rows, s.NumRows(), s.engine.RemoveRows)
}

func (s *Solver) remove(kind string, indices []int, count int, remove func(drop []bool)) error {
	s.drop = slices.Grow(s.drop[:0], count)[:count]
	clear(s.drop)
	for _, index := range indices {
		if err := validateIndex(kind, index, count); err != nil {
			return err
		}
		s.drop[index] = true
	}
	remove(s.drop)
	return nil
}

// SetColumnBounds sets the bounds of column j.
func (s *Solver) SetColumnBounds(j int, lower, upper float64) error {
	return setBounds("column", j, s.NumColumns(), lower, upper, s.engine.SetColumnBounds)
}

// SetRowBounds sets the bounds of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) error {
	return setBounds("row", i, s.NumRows(), lower, upper, s.engine.SetRowBounds)
}

func setBounds(kind string, index, count int, lower, upper float64, set func(int, float64, float64)) error {
	if err := validateIndex(kind, index, count); err != nil {
		return err
	}
	if err := validateBounds(kind, index, "", lower, upper); err != nil {
		return err
	}
	set(index, lower, upper)
	return nil
}

// SetCost sets the cost of column j.
func (s *Solver) SetCost(j int, cost float64) error {
	if err := validateIndex("column", j, s.NumColumns()); err != nil {
		return err
	}
	if err := validateColumn(j, &Column{Cost: cost}, 0); err != nil {
		return err
	}
	s.engine.SetCost(j, s.sign*cost)
	return nil
}

// SetCoefficient sets the entry of column j in row i.
func (s *Solver) SetCoefficient(i, j int, value float64) error {
	if err := validateIndex("column", j, s.NumColumns()); err != nil {
		return err
	}
	if err := validateEntries("column", j, "", []Entry{{i, value}}, "row", s.NumRows()); err != nil {
		return err
	}
	s.engine.SetCoefficient(i, j, value)
	return nil
}

func validateIndex(kind string, index, count int) error {
	if index < 0 || index >= count {
		return invalid("there is no %s %d, of %d %ss", kind, index, count, kind)
	}
	return nil
}

// line is reused storage for a row or column in the engine's form.
type line struct {
	index []int32
	value []float64
	place []int32 // by index: one more than its place in the line, or 0
}

// merge sums the repeats among entries, whose indices are below size.
func (l *line) merge(entries []Entry, size int) (index []int32, value []float64) {
	if len(l.place) < size {
		l.place = make([]int32, 2*size)
	}
	l.index, l.value = l.index[:0], l.value[:0]
	for _, e := range entries {
		if at := l.place[e.Index]; at > 0 {
			l.value[at-1] += e.Value
			continue
		}
		l.index, l.value = append(l.index, int32(e.Index)), append(l.value, e.Value)
		l.place[e.Index] = int32(len(l.index))
	}
	for _, i := range l.index {
		l.place[i] = 0
	}
	return l.index, l.value
}
