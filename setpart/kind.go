package setpart

import (
	"math"

	"github.com/gomory/gomory/lp"
)

// rowKinds returns the kind of each row of a model, and its number of nonzeros.
func rowKinds(model *lp.Model) (kinds []Kind, nonzeros int) {
	kinds = make([]Kind, len(model.Rows))
	coefficients := make([]float64, len(model.Rows)) // of each row's first column
	var entries []lp.Entry
	for j := range model.Columns {
		column := &model.Columns[j]
		entries = merged(entries, column.Entries)
		nonzeros += len(entries)
		for _, e := range entries {
			if coefficients[e.Index] == 0 {
				coefficients[e.Index] = e.Value
			}
			if coefficients[e.Index] != e.Value || isContinuous(column) && (len(entries) > 1 || !staysWhole(model, column, e)) {
				kinds[e.Index] = Side
			}
		}
	}
	for i, row := range model.Rows {
		if kinds[i] != Side {
			kinds[i] = rowKind(row, coefficients[i])
		}
	}
	return kinds, nonzeros
}

// staysWhole reports whether a continuous column whose only entry is in a set row is 0
// or 1 in some best solution.
func staysWhole(model *lp.Model, column *lp.Column, e lp.Entry) bool {
	least, most := admitted(model.Rows[e.Index], e.Value)
	return !column.SemiContinuous && column.Lower == 0 && column.Upper >= 1 && (least <= 0 || least == 1) &&
		(most == 0 || most == 1 || math.IsInf(most, 1) && (column.Upper == 1 || model.Sense.Sign()*column.Cost >= 0))
}

// admitted returns the least and the most columns that a row admits, if they all have
// the given coefficient.
func admitted(row lp.Row, coefficient float64) (least, most float64) {
	least, most = unlimited(row.Lower)/coefficient, unlimited(row.Upper)/coefficient
	if coefficient < 0 {
		return most, least
	}
	return least, most
}

// rowKind returns the kind of a row whose columns are binary and all have the given
// coefficient, which is 0 if it has none.
func rowKind(row lp.Row, coefficient float64) Kind {
	if coefficient == 0 {
		coefficient = 1
		if row.Upper < 0 {
			coefficient = -1
		}
	}
	least, most := admitted(row, coefficient)
	switch least, most = math.Ceil(least-1e-9), math.Floor(most+1e-9); {
	case least == 1 && most == 1:
		return Partition
	case least == 1 && math.IsInf(most, 1):
		return Cover
	case least <= 0 && most == 1:
		return Pack
	case least <= 0 && most == 0:
		return Empty
	}
	return Side
}
