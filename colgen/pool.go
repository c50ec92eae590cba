package colgen

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A record is what one master knows of a column.
type record[T any] struct {
	*column[T]
	position     int // among the master's columns, or pooled, or forgotten
	used         int // the clock when it was last added or basic
	weight, loss float64
	basic        bool
	twin         *record[T] // the next record of the same hash

	// cuts caches its entries in the rows that came into force up to cutsSeen.
	cuts     []cutEntry[T]
	cutsSeen int
	// It obeys the decisions up to checked, and refusedBy is one that it broke.
	checked   int
	refusedBy *step[T]

	// In the master its weight is at least fixed, and no more if it is held.
	fixed, lower float64
	held         bool

	// An artificial has one entry: direction, in the row that it relaxes.
	relaxes   *row[T]
	direction float64
}

// The positions of a record that is not in the master.
const (
	pooled    = -1
	forgotten = -2
)

func newRecord[T any](c *column[T]) *record[T] { return &record[T]{column: c, position: pooled} }

func (r *record[T]) artificial() bool { return r.relaxes != nil }

// pool holds the columns, in the master and out of it.
type pool[T any] struct {
	active    []*record[T] // in the master's order
	flushed   int          // how many of them the master has been given
	all       []*record[T] // but for the artificials
	twins     map[uint64]*record[T]
	clock     int // counts the masters solved
	rowsNamed int // one more than the largest row that a column has named
	lifted    []lp.Entry
	batch     []Column[T]
	entries   []lp.Entry // of the batch
}

// admit puts a column into the master, unless an equal one is there, and
// reports whether the master has changed.
func (d *driver[T]) admit(candidate *record[T]) bool {
	for r := d.columns.twins[candidate.hash]; r != nil; r = r.twin {
		if !d.equal(r, candidate) || !d.allowed(r) || d.violation(r.column) > 0 {
			continue
		}
		if r.position == pooled {
			d.activate(r)
			return true
		}
		if !r.held {
			return false
		}
	}
	d.remember(candidate)
	d.activate(candidate)
	return true
}

// adopt returns the record of a column, which goes to the pool if it is new.
func (d *driver[T]) adopt(c *column[T]) *record[T] {
	for r := d.columns.twins[c.hash]; r != nil; r = r.twin {
		if r.column == c {
			return r
		}
	}
	r := newRecord(c)
	r.used = d.columns.clock
	d.remember(r)
	return r
}

// stock puts a column into the pool, unless one with its cost and entries is known.
func (d *driver[T]) stock(c *column[T]) {
	for r := d.columns.twins[c.hash]; r != nil; r = r.twin {
		if r.same(c) {
			r.used = d.columns.clock
			return
		}
	}
	d.adopt(c)
}

func (c *column[T]) same(other *column[T]) bool {
	return c.Subproblem == other.Subproblem && c.Cost == other.Cost && slices.Equal(c.Entries, other.Entries)
}

// equal reports whether the master cannot tell two columns apart.
func (d *driver[T]) equal(a, b *record[T]) bool {
	if !a.same(b.column) {
		return false
	}
	if d.lifter != nil {
		return slices.Equal(canonical(d.lifter.Lift(nil, a.Column)), canonical(d.lifter.Lift(nil, b.Column)))
	}
	return slices.Equal(d.cutEntries(a), d.cutEntries(b))
}

func (d *driver[T]) remember(r *record[T]) {
	p := &d.columns
	r.twin, p.twins[r.hash] = p.twins[r.hash], r
	p.all = append(p.all, r)
	d.observe(r.column)
}

// observe notes what a column tells of the scale of the costs and of the rows.
func (d *driver[T]) observe(c *column[T]) {
	d.elastic.observe(c.Cost)
	if n := len(c.Entries); n > 0 {
		d.columns.rowsNamed = max(d.columns.rowsNamed, c.Entries[n-1].Index+1)
	}
	if d.linear != nil {
		for _, e := range c.Entries {
			row := d.rows[e.Index]
			row.norm, row.relievable = max(row.norm, math.Abs(e.Value)), row.relievable || e.Value < 0
		}
	}
}

// activate queues a record for the master; flush hands it over.
func (d *driver[T]) activate(r *record[T]) {
	if r.position == forgotten {
		d.remember(r)
	}
	r.position, r.used = len(d.columns.active), d.columns.clock
	r.weight, r.loss, r.basic, r.lower, r.held = 0, 0, false, 0, false
	d.columns.active = append(d.columns.active, r)
}

func (d *driver[T]) flush() error {
	p := &d.columns
	if p.flushed == len(p.active) {
		return nil
	}
	p.batch, p.entries = p.batch[:0], p.entries[:0]
	for _, r := range p.active[p.flushed:] {
		column := r.Column
		if d.linear != nil {
			first := len(p.entries)
			p.entries = d.appendEntries(p.entries, r)
			column.Entries = p.entries[first:]
		}
		p.batch = append(p.batch, column)
	}
	p.flushed = len(p.active)
	if err := d.master.Add(p.batch...); err != nil {
		return fmt.Errorf("colgen: master: %w", err)
	}
	return nil
}

// appendEntries appends a column's entries in all rows of the usual master.
func (d *driver[T]) appendEntries(entries []lp.Entry, r *record[T]) []lp.Entry {
	if r.artificial() {
		return append(entries, lp.Entry{Index: r.relaxes.index, Value: r.direction})
	}
	for _, e := range r.Entries {
		if d.owners == nil || d.owners[e.Index] == unsettled {
			entries = append(entries, e)
		}
	}
	if i := d.limitRow[r.Subproblem]; i >= 0 {
		entries = append(entries, lp.Entry{Index: i, Value: 1})
	}
	for _, e := range d.cutEntries(r) {
		entries = append(entries, lp.Entry{Index: e.row.index, Value: e.value})
	}
	return entries
}

// evict moves columns from the master to the pool.
func (d *driver[T]) evict(leaving []*record[T]) error {
	if len(leaving) == 0 {
		return nil
	}
	if err := d.flush(); err != nil {
		return err
	}
	p := &d.columns
	positions := make([]int, len(leaving))
	for k, r := range leaving {
		positions[k], r.position = r.position, pooled
	}
	slices.Sort(positions)
	p.active = slices.DeleteFunc(p.active, func(r *record[T]) bool { return r.position == pooled })
	for j, r := range p.active {
		r.position = j
	}
	p.flushed = len(p.active)
	if err := d.remover.Remove(positions...); err != nil {
		return fmt.Errorf("colgen: master: %w", err)
	}
	return nil
}

// A scored record has a number by which it is ranked, the greatest first.
type scored[T any] struct {
	*record[T]
	score float64
}

// top returns the n records of the greatest score, in order.
func top[T any](candidates []scored[T], n int) []*record[T] {
	n = max(0, min(n, len(candidates)))
	if 0 < n && n < len(candidates)/2 {
		scores := make([]float64, len(candidates))
		for k, c := range candidates {
			scores[k] = c.score
		}
		slices.Sort(scores)
		least := scores[len(scores)-n]
		candidates = slices.DeleteFunc(candidates, func(c scored[T]) bool { return c.score < least })
	}
	slices.SortStableFunc(candidates, func(a, b scored[T]) int { return cmp.Compare(b.score, a.score) })
	records := make([]*record[T], n)
	for k := range records {
		records[k] = candidates[k].record
	}
	return records
}

func (d *driver[T]) generated() []Column[T] {
	columns := make([]Column[T], len(d.columns.all))
	for j, r := range d.columns.all {
		columns[j] = r.Column
	}
	return columns
}
