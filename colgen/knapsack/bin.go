package knapsack

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// A Bin is one kind of column: a machine, a length of stock, a depot.
type Bin struct {
	_ compat.Growable

	// MinLoad and Capacity bound the total size of the items in it.
	MinLoad, Capacity int64
	// Count is how many such bins there are; nil means any number.
	Count *int
	// Cost and Entries are those of a column before any item is put in.
	Cost    float64
	Entries []lp.Entry
	Items   []Item
}

// An Item is something that a [Bin] may hold.
type Item struct {
	_ compat.Growable

	// Size, Cost and Entries, its coefficients in the master's rows, are those of
	// one copy. The size cannot be negative.
	Size    int64
	Cost    float64
	Entries []lp.Entry
	// Min and Max bound the copies in one bin. A Max of 0 means 1.
	Min, Max int64
	// Conflicts are the items, by index, that cannot share a bin with it. It is
	// enough that one of two lists the other.
	Conflicts []int
}

// maxCopies is the most copies of an item in a bin. Counts up to it are exact as
// a float64.
const maxCopies = 1 << 50

// A Pattern is the contents of one bin: Value copies of the item Index, in the
// order of Bin.Items and without zeros.
type Pattern []lp.Entry

// Counts lists a column's variables for [colgen.OnRanges] and
// [colgen.OnColumnVariables]: variable i is the number of copies of item i.
func Counts(column colgen.Column[Pattern]) []lp.Entry { return column.Value }

// NewProblem returns the problem of choosing patterns for the bins so that their
// entries satisfy the rows. Subproblem k is bins[k], and the branching is
// [colgen.OnRanges], which always leads to a proof.
//
// It sets Integral and MinCost where the costs allow. Clear them if you add
// Static columns whose costs break those promises.
func NewProblem(sense lp.Sense, rows []lp.Row, bins ...Bin) (colgen.Problem[Pattern], error) {
	problem := colgen.Problem[Pattern]{Sense: sense, Rows: rows, Branching: colgen.OnRanges(Counts), Integral: true}
	cheapest := math.Inf(1)
	for k, bin := range bins {
		oracle, err := NewOracle(rows, bin)
		if err != nil {
			return colgen.Problem[Pattern]{}, fmt.Errorf("%w, in bin %d", err, k)
		}
		subproblem := colgen.Subproblem[Pattern]{Oracle: oracle}
		if bin.Count != nil {
			subproblem.Max = new(*bin.Count)
		}
		problem.Subproblems = append(problem.Subproblems, subproblem)
		problem.Integral, cheapest = problem.Integral && whole(bin.Cost), min(cheapest, bin.Cost)
		for _, item := range bin.Items {
			if problem.Integral = problem.Integral && whole(item.Cost); item.Cost < 0 {
				cheapest = 0
			}
		}
	}
	if sense == lp.Minimize && len(bins) > 0 {
		problem.MinCost = max(0, cheapest)
	}
	return problem, nil
}

func whole(x float64) bool { return x == math.Trunc(x) }

// A model is a checked copy of a Bin. It never changes, so oracles share it.
type model struct {
	Bin
	rows  []lp.Row
	spans []span // of the items that fit, with Max filled in
	// covers has the items with an entry in each row. In the rows that are
	// irregular, a column can be zero or not whichever of them it holds.
	covers    map[int][]int
	irregular map[int]bool
	conflicts bool
}

// A span bounds the copies of an item.
type span struct {
	item         int
	lower, upper int64
}

func newModel(rows []lp.Row, bin Bin) (*model, error) {
	if err := bin.validate(len(rows)); err != nil {
		return nil, err
	}
	m := &model{Bin: bin, rows: rows, covers: map[int][]int{}, irregular: map[int]bool{}}
	m.Entries, m.Items = merged(slices.Clone(bin.Entries)), slices.Clone(bin.Items)
	for _, e := range m.Entries {
		m.irregular[e.Index] = true
	}
	for i := range m.Items {
		item := &m.Items[i]
		item.Entries, item.Conflicts = merged(slices.Clone(item.Entries)), slices.Clone(item.Conflicts)
		m.conflicts = m.conflicts || len(item.Conflicts) > 0
		for _, e := range item.Entries {
			if m.covers[e.Index] = append(m.covers[e.Index], i); e.Value < 0 {
				m.irregular[e.Index] = true
			}
		}
		copies := Candidate{Size: item.Size, Limit: min(max(1, item.Max), maxCopies)}
		if upper := copies.most(bin.Capacity); upper > 0 || item.Min > 0 {
			m.spans = append(m.spans, span{i, item.Min, upper})
		}
	}
	return m, nil
}

func (b *Bin) validate(rows int) error {
	switch {
	case b.Capacity < 0 || b.Capacity > MaxCapacity || b.MinLoad < 0:
		return invalid("MinLoad is %d and Capacity %d; both must be from 0 to 2e18", b.MinLoad, b.Capacity)
	case b.Count != nil && *b.Count < 0:
		return invalid("Count is %d", *b.Count)
	}
	if cause := termsFault(b.Cost, b.Entries, rows); cause != "" {
		return invalid("the bin has %s", cause)
	}
	for i, item := range b.Items {
		if cause := termsFault(item.Cost, item.Entries, rows); cause != "" {
			return invalid("item %d has %s", i, cause)
		}
		if item.Size < 0 || item.Max < 0 || item.Min < 0 || item.Min > max(1, item.Max) {
			return invalid("item %d has Size %d, Min %d and Max %d", i, item.Size, item.Min, item.Max)
		}
		if other, ok := outside(item.Conflicts, len(b.Items)); ok {
			return invalid("item %d conflicts with item %d, of %d items", i, other, len(b.Items))
		}
		if slices.Contains(item.Conflicts, i) {
			return invalid("item %d conflicts with itself; for one copy in a bin, leave its Max at 1", i)
		}
	}
	return nil
}

// termsFault says what is wrong with a cost and its entries, or is empty.
func termsFault(cost float64, entries []lp.Entry, rows int) string {
	const largest = 1e20 // as in package lp
	if !(math.Abs(cost) < largest) {
		return fmt.Sprintf("the cost %g", cost)
	}
	for _, e := range entries {
		if e.Index < 0 || e.Index >= rows || !(math.Abs(e.Value) < largest) {
			return fmt.Sprintf("the entry %g in row %d, of %d rows", e.Value, e.Index, rows)
		}
	}
	return ""
}

// merged sorts entries in place, adds up those of one index and drops zeros.
func merged(entries []lp.Entry) []lp.Entry {
	slices.SortFunc(entries, func(a, b lp.Entry) int { return cmp.Compare(a.Index, b.Index) })
	distinct := entries[:0]
	for _, e := range entries {
		if n := len(distinct); n > 0 && distinct[n-1].Index == e.Index {
			distinct[n-1].Value += e.Value
		} else {
			distinct = append(distinct, e)
		}
	}
	return slices.DeleteFunc(distinct, func(e lp.Entry) bool { return e.Value == 0 })
}

// terms returns the cost and entries of a pattern's column.
func (m *model) terms(pattern Pattern) (cost float64, entries []lp.Entry) {
	cost, entries = m.Cost, append(make([]lp.Entry, 0, len(m.Entries)+len(pattern)), m.Entries...)
	for _, part := range pattern {
		item := &m.Items[part.Index]
		cost += part.Value * item.Cost
		for _, e := range item.Entries {
			entries = append(entries, lp.Entry{Index: e.Index, Value: part.Value * e.Value})
		}
	}
	return cost, merged(entries)
}
