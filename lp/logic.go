package lp

import (
	"fmt"
	"math"

	"github.com/gomory/gomory/internal/compat"
)

// An SOS is a special ordered set (Beale and Tomlin, 1970). Type 1 is a choice:
// at most one of its columns is not 0. In type 2 at most two are not 0, and they
// are neighbours, as are the weights that interpolate a piecewise-linear function.
// The columns may have any bounds and signs, and may all be 0: for such weights, add
// the row that they sum to 1.
type SOS struct {
	_ compat.Growable

	Name string
	// Type is 1 or 2.
	Type int
	// Columns are the members in their order, each once.
	Columns []int
}

// An Indicator is a row that has to hold only while a binary column is 1. It is
// not among the model's Rows, and the columns' Entries do not mention it.
type Indicator struct {
	_ compat.Growable

	// Column is the switch: an integer column with no values but 0 and 1.
	Column int
	// Negated makes the row hold while the switch is 0 instead.
	Negated bool
	// Row has the bounds, and the indicator's name. Left unset, it asks for exactly 0.
	Row Row
	// Entries are the row's coefficients, by column.
	Entries []Entry
}

func (m *Model) validateSets() error {
	if len(m.Sets) == 0 {
		return nil
	}
	lastSet := make([]int, len(m.Columns)) // by column, from 1
	for k, set := range m.Sets {
		if set.Type != 1 && set.Type != 2 {
			return invalid("%s has the type %d, not 1 or 2", label("set", k, set.Name), set.Type)
		}
		for _, j := range set.Columns {
			if j < 0 || j >= len(m.Columns) {
				return invalid("%s has the column %d, of %d columns", label("set", k, set.Name), j, len(m.Columns))
			}
			if lastSet[j] == k+1 {
				return invalid("%s has %s twice", label("set", k, set.Name), label("column", j, m.Columns[j].Name))
			}
			lastSet[j] = k + 1
		}
	}
	return nil
}

func (m *Model) validateIndicators() error {
	for k, indicator := range m.Indicators {
		name, j := indicator.Row.Name, indicator.Column
		if j < 0 || j >= len(m.Columns) {
			return invalid("%s is switched by column %d, of %d columns", label("indicator", k, name), j, len(m.Columns))
		}
		if column := &m.Columns[j]; !column.Integer || column.Lower < 0 || column.Upper > 1 {
			return invalid("%s is switched by %s, which is not binary", label("indicator", k, name), label("column", j, column.Name))
		}
		if err := validateBounds("indicator", k, name, indicator.Row.Lower, indicator.Row.Upper); err != nil {
			return err
		}
		if err := validateEntries("indicator", k, name, indicator.Entries, "column", len(m.Columns)); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) verifySets(values []float64, tolerance float64) error {
	for k, set := range m.Sets {
		first := -1 // the place of the first member that is not 0
		for place, j := range set.Columns {
			switch {
			case math.Abs(values[j]) <= tolerance:
			case first < 0:
				first = place
			case place-first >= set.Type:
				other := set.Columns[first]
				return fmt.Errorf("lp: %s, of type %d, has %s at %g and %s at %g", label("set", k, set.Name), set.Type,
					label("column", other, m.Columns[other].Name), values[other], label("column", j, m.Columns[j].Name), values[j])
			}
		}
	}
	return nil
}

func (m *Model) verifyIndicators(values []float64, tolerance float64) error {
	for k, indicator := range m.Indicators {
		if on := values[indicator.Column] > 0.5; on == indicator.Negated {
			continue
		}
		activity, largest := 0.0, 1.0
		for _, e := range indicator.Entries {
			activity += e.Value * values[e.Index]
			largest = max(largest, math.Abs(e.Value*values[e.Index]))
		}
		if row := indicator.Row; !within(activity, row.Lower, row.Upper, tolerance*largest) {
			return fmt.Errorf("lp: %s is in force and is %g, outside [%g, %g]", label("indicator", k, row.Name), activity, row.Lower, row.Upper)
		}
	}
	return nil
}
