package presolve

import "github.com/gomory/gomory/lp/internal/simplex"

// A cell is one nonzero, with its places in its row's and its column's list.
type cell struct {
	value           float64
	row, column     int32
	inRow, inColumn int32
}

// A matrix adds and removes a nonzero in constant time.
type matrix struct {
	cells         []cell
	rows, columns [][]int32 // indices into cells
	changed       []bool    // by row: its cached activity is out of date
}

func newMatrix(p *simplex.Problem) matrix {
	m, n, count := len(p.RowLower), len(p.Cost), len(p.Index)
	a := matrix{cells: make([]cell, 0, count+count/4), rows: make([][]int32, m), columns: make([][]int32, n), changed: make([]bool, m)}
	lengths, pool := make([]int, m), make([]int32, 2*count)
	for _, i := range p.Index {
		lengths[i]++
	}
	for i, length := range lengths {
		a.rows[i], pool, a.changed[i] = pool[:0:length], pool[length:], true
	}
	for j := range n {
		length := p.Start[j+1] - p.Start[j]
		a.columns[j], pool = pool[:0:length], pool[length:]
		for at := p.Start[j]; at < p.Start[j+1]; at++ {
			a.add(p.Index[at], int32(j), p.Value[at])
		}
	}
	return a
}

func (a *matrix) add(i, j int32, value float64) {
	id := int32(len(a.cells))
	a.cells = append(a.cells, cell{value, i, j, int32(len(a.rows[i])), int32(len(a.columns[j]))})
	a.rows[i], a.columns[j], a.changed[i] = append(a.rows[i], id), append(a.columns[j], id), true
}

// remove puts the last cell of the row, and of the column, in the place of cell id.
func (a *matrix) remove(id int32) {
	c := a.cells[id]
	row, column := a.rows[c.row], a.columns[c.column]
	last := row[len(row)-1]
	row[c.inRow], a.cells[last].inRow = last, c.inRow
	last = column[len(column)-1]
	column[c.inColumn], a.cells[last].inColumn = last, c.inColumn
	a.rows[c.row], a.columns[c.column], a.changed[c.row] = row[:len(row)-1], column[:len(column)-1], true
}

// find returns the cell in row i and column j, or -1.
func (a *matrix) find(i, j int32) int32 {
	line := a.rows[i]
	if len(a.columns[j]) < len(line) {
		line = a.columns[j]
	}
	for _, id := range line {
		if a.cells[id].row == i && a.cells[id].column == j {
			return id
		}
	}
	return -1
}
