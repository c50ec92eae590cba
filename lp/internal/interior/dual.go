package interior

import (
	"math"

	"github.com/gomory/gomory/lp/internal/lu"
)

// A dual is the dual of a problem in which each row has a slack: a variable with no
// other entry. Its normal equations have a row for each of the other variables, and so
// are far smaller where those are few.
//
// Its variables are the reduced costs d, in a positive part for a lower bound and a
// negative one for an upper. A row's dual is y = (c − d)/a of its slack, and each other
// variable has the row aᵀy + d = c. Minus that row's dual is the variable's value.
type dual struct {
	Problem
	primal *Problem
	slack  []int32 // by row of the primal
	row    []int32 // by variable of the primal; -1 for a slack
	parts  []int32 // by variable, but for a last one of constants: whose reduced cost it is part of
}

// newDual returns nil if some row has no slack.
func newDual(p *Problem) *dual {
	d := &dual{primal: p, slack: make([]int32, p.Rows), row: make([]int32, len(p.Columns))}
	found, lengths := make([]bool, p.Rows), make([]int, p.Rows)
	for k := len(p.Columns) - 1; k >= 0; k-- {
		column := p.Columns[k]
		if len(column) == 1 && !found[column[0].Index] {
			found[column[0].Index], d.slack[column[0].Index], d.row[k] = true, int32(k), -1
			continue
		}
		d.row[k], d.Rows = int32(d.Rows), d.Rows+1
		for _, a := range column {
			lengths[a.Index]++
		}
	}
	if len(p.Columns)-d.Rows < p.Rows {
		return nil
	}
	columns, constants := d.transpose(lengths)
	for k, column := range p.Columns {
		if d.row[k] < 0 {
			d.addParts(int32(k), columns[column[0].Index])
		} else {
			d.addParts(int32(k), []lu.Entry{{Index: d.row[k], Value: 1}})
		}
	}
	d.add(constants, 0, 1, 1)
	return d
}

// transpose returns the column of each slack's reduced cost, and that of the constants.
func (d *dual) transpose(lengths []int) (columns [][]lu.Entry, constants []lu.Entry) {
	p, total := d.primal, 0
	for _, length := range lengths {
		total += length
	}
	columns, pool := make([][]lu.Entry, p.Rows), make([]lu.Entry, total)
	for i, length := range lengths {
		columns[i], pool = pool[:0:length], pool[length:]
	}
	for k, column := range p.Columns {
		if d.row[k] < 0 {
			continue
		}
		constant := -p.Cost[k]
		for _, a := range column {
			slack := d.slack[a.Index]
			ratio := a.Value / p.Columns[slack][0].Value
			columns[a.Index] = append(columns[a.Index], lu.Entry{Index: d.row[k], Value: -ratio})
			constant += ratio * p.Cost[slack]
		}
		constants = append(constants, lu.Entry{Index: d.row[k], Value: constant})
	}
	return columns, constants
}

// addParts adds those of variable k's reduced cost, which has the given column.
func (d *dual) addParts(k int32, column []lu.Entry) {
	lower, upper, endless := d.primal.Lower[k], d.primal.Upper[k], math.Inf(1)
	add := func(cost, least, most float64) {
		d.add(column, cost, least, most)
		d.parts = append(d.parts, k)
	}
	if lower >= upper {
		add(-lower, -endless, endless)
		return
	}
	if lower > -endless {
		add(-lower, 0, endless)
	}
	if upper < endless {
		add(-upper, -endless, 0)
	}
}

func (d *dual) add(column []lu.Entry, cost, lower, upper float64) {
	d.Columns, d.Cost = append(d.Columns, column), append(d.Cost, cost)
	d.Lower, d.Upper = append(d.Lower, lower), append(d.Upper, upper)
}

// restore turns a point of the dual into one of the primal.
func (d *dual) restore(own *Point) *Point {
	p := d.primal
	point := &Point{Values: make([]float64, len(p.Columns)), ReducedCosts: make([]float64, len(p.Columns))}
	for at, k := range d.parts {
		point.ReducedCosts[k] += own.Values[at]
	}
	activities := make([]float64, p.Rows)
	for k, row := range d.row {
		if row >= 0 {
			point.Values[k] = -own.duals[row]
			lu.AddScaled(activities, point.Values[k], p.Columns[k])
		}
	}
	for i, k := range d.slack {
		point.Values[k] = -activities[i] / p.Columns[k][0].Value
	}
	for k, x := range point.Values {
		point.Values[k] = min(max(x, p.Lower[k]), p.Upper[k])
	}
	return point
}
