// Package brute is for tests: it generates small mixed-integer programs, and
// solves them by trying every combination of their integer values.
package brute

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// Solutions returns, for each feasible choice of the integer values and of the
// semi-continuous columns that are off, the best solution with that choice.
// Integer columns need finite bounds. It returns false if the model is unbounded.
func Solutions(model *lp.Model) (solutions [][]float64, bounded bool) {
	e := enumeration{model: model.Clone(), original: model, bounded: true}
	for j := range e.model.Columns {
		e.model.Columns[j].SemiContinuous = false
	}
	e.choose(0)
	return e.solutions, e.bounded
}

// Optimum returns the status of model, and its optimum if it has one.
func Optimum(model *lp.Model) (lp.Status, []float64) {
	solutions, bounded := Solutions(model)
	switch {
	case !bounded:
		return lp.Unbounded, nil
	case len(solutions) == 0:
		return lp.Infeasible, nil
	}
	best := solutions[0]
	for _, x := range solutions {
		if model.Sense.Sign()*(model.Objective(x)-model.Objective(best)) < 0 {
			best = x
		}
	}
	return lp.Optimal, best
}

type enumeration struct {
	model, original *lp.Model
	solutions       [][]float64
	bounded         bool
}

func (e *enumeration) choose(j int) {
	if !e.possible(j) {
		return
	}
	if j == len(e.model.Columns) {
		e.finish()
		return
	}
	c, original := &e.model.Columns[j], &e.original.Columns[j]
	try := func(lower, upper float64) {
		c.Lower, c.Upper = lower, upper
		e.choose(j + 1)
	}
	if original.SemiContinuous {
		try(0, 0)
	}
	if !original.Integer {
		try(original.Lower, original.Upper)
	}
	for v := math.Ceil(original.Lower); original.Integer && v <= original.Upper; v++ {
		try(v, v)
	}
	c.Lower, c.Upper = original.Lower, original.Upper
}

// possible reports whether each row can reach its bounds, taken by itself,
// once the first columns are chosen.
func (e *enumeration) possible(chosen int) bool {
	var least, most [maxRows]float64
	for j := range e.model.Columns {
		c := &e.model.Columns[j]
		lower, upper := c.Lower, c.Upper
		if e.original.Columns[j].SemiContinuous && j >= chosen {
			lower, upper = min(lower, 0), max(upper, 0)
		}
		for _, entry := range c.Entries {
			least[entry.Index] += min(entry.Value*lower, entry.Value*upper)
			most[entry.Index] += max(entry.Value*lower, entry.Value*upper)
		}
	}
	for i, row := range e.model.Rows {
		if least[i] > row.Upper+1e-9 || most[i] < row.Lower-1e-9 {
			return false
		}
	}
	return true
}

// maxRows is the most rows that a model may have.
const maxRows = 64

func (e *enumeration) finish() {
	if !slices.ContainsFunc(e.model.Columns, func(c lp.Column) bool { return c.Lower != c.Upper }) {
		x := make([]float64, len(e.model.Columns))
		for j := range x {
			x[j] = e.model.Columns[j].Lower
		}
		e.solutions = append(e.solutions, x)
		return
	}
	result, err := lp.Solve(context.Background(), e.model, lp.Options{NoPresolve: true})
	if err != nil {
		panic(err)
	}
	if e.bounded = e.bounded && result.Status != lp.Unbounded; result.Status == lp.Optimal {
		e.solutions = append(e.solutions, result.Values)
	}
}

// Problem returns a model that minimises, and has no semi-continuous columns or
// repeated entries, in the solver's form.
func Problem(model *lp.Model) *problem.Problem {
	p := &problem.Problem{Offset: model.Constant, Cols: problem.Matrix{Start: []int32{0}}}
	for _, row := range model.Rows {
		p.RowLower, p.RowUpper = append(p.RowLower, row.Lower), append(p.RowUpper, row.Upper)
	}
	for _, c := range model.Columns {
		kind := problem.Continuous
		if c.Integer {
			kind, c.Lower, c.Upper = problem.Integer, math.Ceil(c.Lower), math.Floor(c.Upper)
		}
		p.Cost, p.Lower, p.Upper, p.Kind = append(p.Cost, c.Cost), append(p.Lower, c.Lower), append(p.Upper, c.Upper), append(p.Kind, kind)
		var index []int32
		var value []float64
		for _, e := range c.Entries {
			index, value = append(index, int32(e.Index)), append(value, e.Value)
		}
		p.Cols.Append(index, value)
	}
	p.Rows = p.Cols.Transpose(len(model.Rows))
	return p
}

// Model is the inverse of Problem.
func Model(p *problem.Problem) *lp.Model {
	model := &lp.Model{Constant: p.Offset}
	for i := range p.NumRows() {
		model.AddRow(lp.Row{Lower: p.RowLower[i], Upper: p.RowUpper[i]})
	}
	for j := range p.NumCols() {
		c := lp.Column{Cost: p.Cost[j], Lower: p.Lower[j], Upper: p.Upper[j], Integer: p.IsInteger(j)}
		index, value := p.Cols.Line(j)
		for k, i := range index {
			c.Entries = append(c.Entries, lp.Entry{Index: int(i), Value: value[k]})
		}
		model.AddColumn(c)
	}
	return model
}
