// Package reform builds the Dantzig-Wolfe reformulation of a model: the master's
// rows and ordinary columns, and the distinct blocks. It also carries solutions
// from one form to the other.
package reform

import (
	"slices"

	"github.com/gomory/gomory/colgen/decompose/internal/matrix"
	"github.com/gomory/gomory/lp"
)

// The owners of a row or column that is not in one block. Package decompose exports
// the same values.
const (
	Master  = -1
	Linking = -2
)

// A Reformulation is a model divided into a master and blocks.
type Reformulation struct {
	Model *matrix.Model
	// Rows are the master's: those of the model, and then one for each copy of
	// a linking column, which equates it with the original.
	Rows []lp.Row
	// Static are the columns that are in no block or in several, and Origins
	// their indices in the Model. Fixed columns are left out.
	Static  []lp.Column
	Origins []int
	// Offset is the Model's, with the cost of the fixed columns.
	Offset float64
	Blocks []*Block
	// MasterRows and LinkingColumns count those of the model.
	MasterRows, LinkingColumns int
}

// A Block stands for one or more identical parts of the model.
type Block struct {
	*matrix.Model
	// Links has the entries of each column in the master's rows.
	Links [][]lp.Entry
	// Copies has, for each of the parts, the model's index of each column.
	Copies [][]int
	// Sources has, for each of the parts, its index among the blocks given.
	Sources []int
}

// Owners returns the block of each row and of each column, or Master or Linking.
// Entries gives a column's, and no row is in two blocks.
func Owners(blocks [][]int, rows, columns int, entries func(j int) []lp.Entry) (ofRow, ofColumn []int) {
	ofRow, ofColumn = slices.Repeat([]int{Master}, rows), slices.Repeat([]int{Master}, columns)
	for b, block := range blocks {
		for _, i := range block {
			ofRow[i] = b
		}
	}
	for j := range ofColumn {
		for _, e := range entries(j) {
			switch b := ofRow[e.Index]; {
			case b == Master || b == ofColumn[j] || e.Value == 0:
			case ofColumn[j] == Master:
				ofColumn[j] = b
			default:
				ofColumn[j] = Linking
			}
		}
	}
	return ofRow, ofColumn
}

// New reformulates m for the blocks, which list their rows.
func New(m *matrix.Model, blocks [][]int) *Reformulation {
	r := &Reformulation{Model: m, Offset: m.Offset}
	ofRow, ofColumn := Owners(blocks, len(m.Rows), len(m.Columns), func(j int) []lp.Entry { return m.Columns[j] })
	links := make([][]lp.Entry, len(m.Columns))
	for i, row := range m.Rows {
		if ofRow[i] == Master && len(row) > 0 {
			for _, e := range row {
				links[e.Index] = append(links[e.Index], lp.Entry{Index: len(r.Rows), Value: e.Value})
			}
			r.Rows = append(r.Rows, lp.Between(m.RowLower[i], m.RowUpper[i]))
		}
	}
	r.MasterRows = len(r.Rows)
	for j, owner := range ofColumn {
		switch {
		case m.Fixed(j):
			r.Offset += m.Cost[j] * m.Lower[j]
		case owner < 0:
			r.Static = append(r.Static, lp.Column{Cost: m.Cost[j], Lower: m.Lower[j], Upper: m.Upper[j], Integer: m.Integer[j], Entries: links[j]})
			if r.Origins = append(r.Origins, j); owner == Linking {
				r.LinkingColumns++
			}
		}
	}
	for b, rows := range blocks {
		if block := r.block(b, rows, links, ofColumn); block != nil {
			r.Blocks = append(r.Blocks, block)
		}
	}
	r.Blocks = merge(r.Blocks)
	return r
}

// block returns the block of these rows, or nil if nothing is left of them.
func (r *Reformulation) block(source int, rows []int, links [][]lp.Entry, ofColumn []int) *Block {
	m := r.Model
	rows = slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return len(m.Rows[i]) == 0 })
	var columns []int
	for _, i := range rows {
		for _, e := range m.Rows[i] {
			columns = append(columns, e.Index)
		}
	}
	if columns == nil {
		return nil
	}
	slices.Sort(rows)
	slices.Sort(columns)
	columns = slices.Clone(slices.Compact(columns))
	b := &Block{Model: m.Part(rows, columns), Links: make([][]lp.Entry, len(columns)), Copies: [][]int{columns}, Sources: []int{source}}
	for k, j := range columns {
		if b.Links[k] = links[j]; ofColumn[j] == Linking {
			// The original bears the cost and the entries in the model's rows.
			at, _ := slices.BinarySearch(r.Origins, j)
			r.Static[at].Entries = append(r.Static[at].Entries, lp.Entry{Index: len(r.Rows), Value: -1})
			b.Cost[k], b.Links[k] = 0, lp.Ones(len(r.Rows))
			r.Rows = append(r.Rows, lp.Exactly(0))
		}
	}
	return b
}

// Count returns the number of blocks before merging.
func (r *Reformulation) Count() (count int) {
	for _, b := range r.Blocks {
		count += len(b.Copies)
	}
	return count
}

// Relaxation returns a linear program with the value of the model's relaxation.
// It begins with the master's rows, and has one copy of each block.
func (r *Reformulation) Relaxation() *lp.Model {
	model := &lp.Model{Constant: r.Offset, Rows: slices.Clone(r.Rows), Columns: slices.Clone(r.Static)}
	for _, b := range r.Blocks {
		first, copies := len(model.Rows), float64(len(b.Copies))
		for i := range b.Rows {
			model.Rows = append(model.Rows, lp.Between(b.RowLower[i], b.RowUpper[i]))
		}
		for j, column := range b.Columns {
			entries := make([]lp.Entry, 0, len(b.Links[j])+len(column))
			for _, e := range b.Links[j] {
				entries = append(entries, lp.Entry{Index: e.Index, Value: copies * e.Value})
			}
			for _, e := range column {
				entries = append(entries, lp.Entry{Index: first + e.Index, Value: e.Value})
			}
			model.Columns = append(model.Columns, lp.Column{Cost: copies * b.Cost[j], Lower: b.Lower[j], Upper: b.Upper[j], Entries: entries})
		}
	}
	return model
}
