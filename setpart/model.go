package setpart

import (
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// FromModel returns the instance that model states, with the same rows and
// columns in the same order, and the same sense and constant.
//
// A row that counts its columns alike and asks for exactly one, at least one, at most
// one or none of them is a set row. So x + y ≥ 1 and −x − y ≤ −1 are both covering
// rows. Any other row is a [Side] row.
//
// Each column must be binary, fixed at 0 or 1, an integer from 0 or 1 up for which no
// value above 1 can pay, or a slack. A slack is a continuous column that is in one row,
// or that no row gains from, and whose cost has a least value. The slack of a set row
// is taken as binary where that makes no difference. The error for any other model
// names the column at fault.
func FromModel(model *lp.Model) (*Instance, error) {
	if err := model.Validate(); err != nil {
		return nil, fmt.Errorf("setpart: %w", err)
	}
	if len(model.Sets)+len(model.Indicators) > 0 {
		return nil, invalid("the model has special ordered sets or indicator rows")
	}
	kinds, nonzeros := rowKinds(model)
	read := Instance{sense: model.Sense, constant: model.Constant, rowNames: make([]string, len(kinds))}
	stored := slices.Clone(kinds)
	for i, row := range model.Rows {
		if read.rowNames[i] = row.Name; kinds[i] == Side {
			stored[i] = Pack
			read.admit(i, row)
		}
	}
	if read.sides != nil {
		read.terms = make([][]lp.Entry, len(model.Columns))
	}

	b := newBuilder(stored, len(model.Columns), nonzeros)
	var entries []lp.Entry
	var rows []int
	for j := range model.Columns {
		column, exclusive := &model.Columns[j], false
		entries, rows = merged(entries, column.Entries), rows[:0]
		for _, e := range entries {
			if kinds[e.Index] == Side {
				read.terms[j] = append(read.terms[j], e)
			} else {
				rows, exclusive = append(rows, e.Index), exclusive || kinds[e.Index] != Cover
			}
		}
		cost := model.Sense.Sign() * column.Cost
		var fault string
		if len(rows) == 0 && isContinuous(column) {
			fault = read.noteContinuous(int32(j), column, cost)
		} else {
			fault = read.noteBinary(int32(j), column, exclusive || cost >= 0 && !read.welcome(read.termsOf(int32(j)), 1))
		}
		if fault != "" {
			return nil, invalid("%s %s", label("column", j, column.Name), fault)
		}
		b.Add(cost, rows...)
	}
	built, err := b.Build()
	if err != nil {
		return nil, err
	}
	read.matrix, read.empty = built.matrix, built.empty
	read.setTolerances()
	return &read, nil
}

// isContinuous reports whether the column is, and is not fixed at 0 or 1.
func isContinuous(column *lp.Column) bool {
	return !column.Integer && (column.Lower != column.Upper || column.Lower != 0 && column.Lower != 1)
}

// noteBinary records column j if it is fixed, or says why it is not as good as binary.
func (in *Instance) noteBinary(j int32, column *lp.Column, onceIsEnough bool) (fault string) {
	least, most := math.Ceil(column.Lower), math.Floor(column.Upper)
	if column.SemiContinuous && least == 1 {
		least = 0
	}
	switch {
	case least != 0 && least != 1 || most < least:
		return fmt.Sprintf("has the bounds %g and %g, not 0 and 1", column.Lower, column.Upper)
	case most >= 2 && !onceIsEnough:
		return fmt.Sprintf("has the upper bound %g, not 1, and is worth taking more than once", column.Upper)
	case least == 1:
		in.taken = append(in.taken, j)
	case most == 0:
		in.barred = append(in.barred, j)
	}
	return ""
}

// noteContinuous records column j, whose cost is to be minimised, or says why it is no slack.
func (in *Instance) noteContinuous(j int32, column *lp.Column, cost float64) (fault string) {
	c, terms := continuous{column: j, lower: unlimited(column.Lower), upper: unlimited(column.Upper)}, in.termsOf(j)
	rises, falls := in.welcome(terms, 1), in.welcome(terms, -1)
	switch {
	case column.SemiContinuous:
		return "is semi-continuous, not binary"
	case c.lower > c.upper || math.IsInf(c.lower, 1) || math.IsInf(c.upper, -1):
		return fmt.Sprintf("has the bounds %g and %g, which admit no value", column.Lower, column.Upper)
	case cost > 0, cost == 0 && !rises && !math.IsInf(c.lower, -1):
		c.rest = c.lower
	case cost < 0, !falls && !math.IsInf(c.upper, 1):
		c.rest = c.upper
	default:
		c.rest = min(c.upper, max(c.lower, 0))
	}
	switch {
	case math.IsInf(c.rest, 0):
		return "is continuous, and has no bound on the side where it costs less"
	case len(terms) > 1 && (rises && c.rest < c.upper || falls && c.rest > c.lower):
		return fmt.Sprintf("is continuous and in %d rows: only the slack of a single row may be", len(terms))
	}
	in.continuous = append(in.continuous, c)
	return ""
}

// Model returns the instance as an integer program, for package mip or for a file.
func (in *Instance) Model() *lp.Model {
	model := in.matrix.Model(in.sense.Sign())
	model.Sense, model.Constant = in.sense, in.constant
	model.Rows = in.rows()
	for j, terms := range in.terms {
		model.Columns[j].Entries = append(model.Columns[j].Entries, terms...)
	}
	for _, c := range in.continuous {
		column := &model.Columns[c.column]
		column.Lower, column.Upper, column.Integer = c.lower, c.upper, false
	}
	for _, j := range in.taken {
		model.Columns[j].Lower = 1
	}
	for _, j := range in.barred {
		model.Columns[j].Upper = 0
	}
	return model
}

// rows returns the rows of the instance's model.
func (in *Instance) rows() []lp.Row {
	rows := make([]lp.Row, in.NumRows())
	for i, kind := range in.matrix.Kind {
		switch in.Kind(i) {
		case Empty:
			rows[i] = lp.Exactly(0)
		case Side:
			side := in.sides[in.sideOf(i)]
			rows[i] = lp.Between(side.lower, side.upper)
		default:
			rows[i] = kind.Row()
		}
		rows[i].Name = in.RowName(i)
	}
	return rows
}

// unlimited makes a bound infinite if package lp takes it so.
func unlimited(bound float64) float64 {
	if math.Abs(bound) >= costLimit {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}

// merged returns, in dst, the entries in order of row, with those of one row
// summed and zeros left out.
func merged(dst, entries []lp.Entry) []lp.Entry {
	dst = append(dst[:0], entries...)
	slices.SortFunc(dst, func(a, b lp.Entry) int { return a.Index - b.Index })
	sums := dst[:0]
	for _, e := range dst {
		if last := len(sums) - 1; last >= 0 && sums[last].Index == e.Index {
			sums[last].Value += e.Value
		} else {
			sums = append(sums, e)
		}
	}
	return slices.DeleteFunc(sums, func(e lp.Entry) bool { return e.Value == 0 })
}
