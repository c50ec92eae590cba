package setpart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// Verify checks that the given columns exist, are distinct, agree with the fixed
// ones, cover each row as its kind demands and keep to the side rows, and returns their
// objective. Continuous columns are not given: Verify takes their cheapest values.
// The error names the first column or row at fault. Verify shares no logic
// with the solvers.
//
// A side row may be missed by 1e-7, or that share of its largest coefficient if this is
// below 1, plus one part in 1e11 of that coefficient.
func Verify(in *Instance, columns []int) (objective float64, err error) {
	if err := in.validate(); err != nil {
		return 0, err
	}
	objective, _, err = in.verify(columns)
	return objective, err
}

func (in *Instance) verify(columns []int) (objective float64, continuous []lp.Entry, err error) {
	if objective, err = in.verifySets(columns); err != nil {
		return 0, nil, err
	}
	if continuous, err = in.verifySides(columns); err != nil {
		return 0, nil, err
	}
	for _, e := range continuous {
		cost, _ := in.Column(e.Index)
		objective += cost * e.Value
	}
	return objective + in.constant, continuous, nil
}

// verifySets checks all but the side rows, and returns the cost of the columns.
func (in *Instance) verifySets(columns []int) (objective float64, err error) {
	chosen := make(map[int]bool, len(columns))
	covered := make([]int, in.NumRows())
	for _, j := range columns {
		if j < 0 || j >= in.NumColumns() {
			return 0, invalid("the solution has column %d, of %d columns", j, in.NumColumns())
		}
		if chosen[j] {
			return 0, invalid("the solution has column %d twice", j)
		}
		if in.isContinuous(int32(j)) {
			return 0, invalid("the solution has column %d, which is continuous", j)
		}
		chosen[j] = true
		cost, rows := in.Column(j)
		objective += cost
		for _, i := range rows {
			covered[i]++
		}
	}
	for _, j := range slices.Concat(in.taken, in.barred) {
		if value, _ := in.Fixed(int(j)); chosen[int(j)] != (value == 1) {
			return 0, fmt.Errorf("setpart: column %d is fixed at %d", j, value)
		}
	}
	for i, times := range covered {
		switch kind := in.Kind(i); {
		case times > 0 && kind == Empty:
			return 0, fmt.Errorf("setpart: %s must not be covered", label("row", i, in.RowName(i)))
		case times == 0 && (kind == Partition || kind == Cover):
			return 0, fmt.Errorf("setpart: %s is not covered", label("row", i, in.RowName(i)))
		case times > 1 && kind != Cover:
			return 0, fmt.Errorf("setpart: %s is covered %d times", label("row", i, in.RowName(i)), times)
		}
	}
	return objective, nil
}

// verifySides checks the side rows, and returns the cheapest values of the continuous
// columns, without the zeros.
func (in *Instance) verifySides(columns []int) (values []lp.Entry, err error) {
	activity := make(map[int]float64, len(in.sides))
	for _, j := range columns {
		for _, e := range in.termsOf(int32(j)) {
			activity[e.Index] += e.Value
		}
	}
	var slacks []int // positions in values
	for k, c := range in.continuous {
		values = append(values, lp.Entry{Index: int(c.column), Value: c.rest})
		for _, e := range in.termsOf(c.column) {
			activity[e.Index] += e.Value * c.rest
		}
		if len(in.termsOf(c.column)) == 1 {
			slacks = append(slacks, k)
		}
	}
	// Each slack, the cheapest first, takes up as much as it can of what its row misses.
	price := func(k int) float64 {
		j := in.continuous[k].column
		return math.Abs(in.matrix.Cost[j] / in.termsOf(j)[0].Value)
	}
	slices.SortStableFunc(slacks, func(k, l int) int { return cmp.Compare(price(k), price(l)) })
	for _, k := range slacks {
		c := in.continuous[k]
		e := in.termsOf(c.column)[0]
		row, now := in.sides[in.sideOf(e.Index)], activity[e.Index]
		if target := min(row.upper, max(row.lower, now)); !math.IsInf(target, 0) {
			wanted := c.rest + (target-now)/e.Value
			if values[k].Value = min(c.upper, max(c.lower, wanted)); values[k].Value != wanted {
				target = now + (values[k].Value-c.rest)*e.Value
			}
			activity[e.Index] = target
		}
	}
	for _, row := range in.sides {
		if now := activity[row.index]; now < row.lower-row.tolerance || now > row.upper+row.tolerance {
			return nil, fmt.Errorf("setpart: %s is %g, outside [%g, %g]", label("row", row.index, in.RowName(row.index)), now, row.lower, row.upper)
		}
	}
	return slices.DeleteFunc(values, func(e lp.Entry) bool { return e.Value == 0 }), nil
}
