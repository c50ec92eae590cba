package external

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/modelfile"
	"github.com/gomory/gomory/lp/mip"
)

// plainModel restates model in the part of MPS that every program reads alike:
// a minimization with no names, no constant, whole bounds on integer columns and
// no semi-continuous ones. The model's columns come first.
func plainModel(model *lp.Model) (*lp.Model, error) {
	plain := model.Clone()
	plain.Name, plain.Sense, plain.Constant = "model", lp.Minimize, 0
	for i := range plain.Rows {
		plain.Rows[i].Name = ""
	}
	for j := range model.Columns {
		column := &plain.Columns[j]
		column.Name, column.Cost = "", model.Sense.Sign()*column.Cost
		column.Lower, column.Upper = modelfile.Bound(column.Lower), modelfile.Bound(column.Upper)
		if column.Integer {
			column.Lower, column.Upper = math.Ceil(column.Lower-mip.Tolerance), math.Floor(column.Upper+mip.Tolerance)
		}
		if column.SemiContinuous {
			if err := switchOff(plain, j); err != nil {
				return nil, err
			}
		}
	}
	// A program may balk at a model with no rows or no columns.
	plain.AddRow(lp.AtMost(1), lp.Entry{Index: plain.AddColumn(lp.Column{Upper: 1}), Value: 1})
	return plain, nil
}

// switchOff replaces the semi-continuous column x by lower·on ≤ x ≤ upper·on, with a binary on.
func switchOff(model *lp.Model, j int) error {
	column := &model.Columns[j]
	lower, upper := column.Lower, column.Upper
	column.SemiContinuous, column.Lower, column.Upper = false, min(lower, 0), max(upper, 0)
	switch {
	case lower > upper:
		column.Lower, column.Upper = 0, 0
	case lower <= 0 && upper >= 0:
	case math.IsInf(lower, 0) || math.IsInf(upper, 0):
		return fmt.Errorf("%w: the semi-continuous column %d has an infinite bound", errors.ErrUnsupported, j)
	default:
		x, on := lp.Entry{Index: j, Value: 1}, model.AddColumn(lp.Binary(0))
		model.AddRow(lp.AtLeast(0), x, lp.Entry{Index: on, Value: -lower})
		model.AddRow(lp.AtMost(0), x, lp.Entry{Index: on, Value: -upper})
	}
	return nil
}

// hasCrossedBounds finds the infeasibility that programs take for a fault of the file.
func hasCrossedBounds(model *lp.Model) bool {
	crossed := func(lower, upper float64) bool {
		return lower > upper || lower >= modelfile.Infinity || upper <= -modelfile.Infinity
	}
	return slices.ContainsFunc(model.Rows, func(r lp.Row) bool { return crossed(r.Lower, r.Upper) }) ||
		slices.ContainsFunc(model.Columns, func(c lp.Column) bool { return crossed(c.Lower, c.Upper) })
}

// mayBeUnbounded is false if the bounds of a plain model's columns limit its objective.
func mayBeUnbounded(plain *lp.Model) bool {
	return slices.ContainsFunc(plain.Columns, func(c lp.Column) bool {
		return c.Cost > 0 && math.IsInf(c.Lower, -1) || c.Cost < 0 && math.IsInf(c.Upper, 1)
	})
}
