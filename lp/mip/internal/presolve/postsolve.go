package presolve

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A step gives a removed column its value from the columns that outlived it:
// base plus the sum of the terms, unless there is a choice.
type step struct {
	col    int32
	base   float64
	terms  []entry
	choice *choice
}

// A choice is any value between the bounds that meets the conditions.
type choice struct {
	lower, upper float64
	integer      bool
	conditions   []condition
	// split says that the only term of the only condition stood for a sum,
	// and is to have what the chosen value leaves of it.
	split bool
}

// A condition is lower ≤ Σ terms + value·x ≤ upper.
type condition struct {
	terms               []entry
	value, lower, upper float64
}

// settleStep returns the step that finds column j a value within its rows.
func (s *state) settleStep(j int32) step {
	c := &choice{lower: s.lower[j], upper: s.upper[j], integer: s.isInteger(j)}
	for _, e := range s.cols[j] {
		i := e.index
		terms := slices.Delete(slices.Clone(s.rows[i]), int(e.twin), int(e.twin)+1)
		c.conditions = append(c.conditions, condition{terms: terms, value: e.value, lower: s.rowLower[i], upper: s.rowUpper[i]})
		s.work += int64(len(terms))
	}
	return step{col: j, choice: c}
}

func sum(terms []entry, x []float64) float64 {
	total := 0.0
	for _, t := range terms {
		total += t.value * x[t.index]
	}
	return total
}

// pick returns the admissible value that is nearest to 0.
func (c *choice) pick(x []float64) float64 {
	lower, upper := math.Inf(-1), math.Inf(1)
	for _, cond := range c.conditions {
		rest := sum(cond.terms, x)
		low, high := (cond.lower-rest)/cond.value, (cond.upper-rest)/cond.value
		if cond.value < 0 {
			low, high = high, low
		}
		if c.integer {
			low, high = roundInward(low, high, cond.value)
		}
		lower, upper = max(lower, low), min(upper, high)
	}
	return max(c.lower, min(c.upper, max(lower, min(upper, 0))))
}

// A Map relates a reduced problem to its original.
type Map struct {
	// Cols and Rows have the original number of each reduced column and row.
	Cols, Rows []int32

	position []int32
	steps    []step
}

// Restore returns the original solution that a reduced one stands for.
func (m *Map) Restore(reduced []float64) []float64 {
	x := make([]float64, len(m.position))
	for j, original := range m.Cols {
		x[original] = reduced[j]
	}
	for _, st := range slices.Backward(m.steps) {
		if st.choice == nil {
			x[st.col] = st.base + sum(st.terms, x)
			continue
		}
		x[st.col] = st.choice.pick(x)
		if st.choice.split {
			share := st.choice.conditions[0]
			x[share.terms[0].index] += share.value * x[st.col]
		}
	}
	return x
}

// Reduce returns an original point in the reduced columns. A solution need not
// stay feasible, since presolve may have dropped it for one that is no worse.
func (m *Map) Reduce(original []float64) []float64 {
	x := slices.Clone(original)
	for _, st := range m.steps {
		if st.choice != nil && st.choice.split {
			share := st.choice.conditions[0]
			x[share.terms[0].index] -= share.value * x[st.col]
		}
	}
	reduced := make([]float64, len(m.Cols))
	for j, k := range m.Cols {
		reduced[j] = x[k]
	}
	return reduced
}

// ReduceRows rewrites original rows in the reduced columns. A row becomes empty
// and free if it has a column that is no linear function of them, which KeepAll
// rules out.
func (m *Map) ReduceRows(rows []problem.Row) []problem.Row {
	if len(rows) == 0 {
		return nil
	}
	r := rewriter{Map: m, removedAt: make([]int32, len(m.position)), opaque: make([]bool, len(m.position)), sum: problem.NewSum(int32(len(m.position)))}
	for k, st := range m.steps {
		r.removedAt[st.col] = int32(k)
		if st.choice != nil {
			r.opaque[st.col] = true
			if st.choice.split {
				r.opaque[st.choice.conditions[0].terms[0].index] = true
			}
		}
	}
	var reduced []problem.Row
	for _, row := range rows {
		reduced = append(reduced, r.rewrite(row))
	}
	return reduced
}

type rewriter struct {
	*Map
	removedAt []int32
	opaque    []bool
	sum       *problem.Sum
	pending   []int32 // steps with terms to apply, in rising order
}

func (r *rewriter) rewrite(row problem.Row) problem.Row {
	r.sum.Clear()
	r.pending = r.pending[:0]
	for k, j := range row.Index {
		r.add(j, row.Value[k])
	}
	for len(r.pending) > 0 {
		st := &r.steps[r.pending[0]]
		r.pending = r.pending[1:]
		a := r.sum.Dense[st.col]
		for _, t := range st.terms {
			r.add(t.index, a*t.value)
		}
	}
	constant := 0.0
	for _, j := range r.sum.Index {
		if r.position[j] < 0 {
			constant += r.sum.Dense[j] * r.steps[r.removedAt[j]].base
		}
	}
	reduced := problem.Row{Lower: row.Lower - constant, Upper: row.Upper - constant}
	for _, j := range r.sum.Index {
		if r.opaque[j] {
			return problem.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
		}
		if a := r.sum.Dense[j]; r.position[j] >= 0 && a != 0 {
			reduced.Index, reduced.Value = append(reduced.Index, r.position[j]), append(reduced.Value, a)
		}
	}
	return reduced
}

func (r *rewriter) add(j int32, a float64) {
	r.sum.Add(j, 0)
	r.sum.Dense[j] = cancel(r.sum.Dense[j], a)
	if r.position[j] < 0 && len(r.steps[r.removedAt[j]].terms) > 0 {
		if at, found := slices.BinarySearch(r.pending, r.removedAt[j]); !found {
			r.pending = slices.Insert(r.pending, at, r.removedAt[j])
		}
	}
}
