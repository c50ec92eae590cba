package sparse

import "github.com/gomory/gomory/lp"

// Row returns the bounds that the kind stands for.
func (k Kind) Row() lp.Row {
	switch k {
	case Cover:
		return lp.AtLeast(1)
	case Pack:
		return lp.AtMost(1)
	default:
		return lp.Exactly(1)
	}
}

// Model returns the matrix as a binary program, with each cost times factor.
func (a *Matrix) Model(factor float64) *lp.Model {
	model := &lp.Model{Rows: make([]lp.Row, a.Rows()), Columns: make([]lp.Column, a.Columns())}
	for i, kind := range a.Kind {
		model.Rows[i] = kind.Row()
	}
	entries := make([]lp.Entry, a.Nonzeros())
	for k, i := range a.rowIndex {
		entries[k] = lp.Entry{Index: int(i), Value: 1}
	}
	for j := range model.Columns {
		from, to := a.columnStart[j], a.columnStart[j+1]
		model.Columns[j] = lp.Binary(factor*a.Cost[j], entries[from:to:to]...)
	}
	return model
}
