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

// Model returns the matrix as a binary program, with each cost times factor. The
// slacks of the side rows follow its columns, as continuous ones.
func (a *Matrix) Model(factor float64) *lp.Model {
	model := &lp.Model{Rows: make([]lp.Row, a.Rows()), Columns: make([]lp.Column, a.Columns())}
	for i, kind := range a.Kind {
		model.Rows[i] = kind.Row()
	}
	entries := make([]lp.Entry, 0, a.Nonzeros()+len(a.terms))
	for j := range int32(a.Columns()) {
		from := len(entries)
		for _, i := range a.Column(j) {
			entries = append(entries, lp.Entry{Index: int(i), Value: 1})
		}
		for _, term := range a.Terms(j) {
			entries = append(entries, lp.Entry{Index: a.Rows() + int(term.Side), Value: term.Value})
		}
		model.Columns[j] = lp.Binary(factor*a.Cost[j], entries[from:len(entries):len(entries)]...)
	}
	for r, side := range a.Sides {
		model.Rows = append(model.Rows, lp.Between(side.Lower, side.Upper))
		for k, slacks := range [...][]Slack{side.Below, side.Above} {
			entry := lp.Entry{Index: a.Rows() + r, Value: float64(1 - 2*k)}
			for _, slack := range slacks {
				model.Columns = append(model.Columns, lp.Column{Cost: factor * slack.Price, Upper: slack.Amount, Entries: []lp.Entry{entry}})
			}
		}
	}
	return model
}
