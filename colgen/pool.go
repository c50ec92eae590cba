package colgen

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A record is a column that the driver knows.
type record[T any] struct {
	Column[T]
	position int // among the master's columns, or pooled, or forgotten
	used     int // the clock when it was last added or basic
	weight   float64
	basic    bool
	given    bool       // it came from the caller, not from an oracle
	twin     *record[T] // the next record of the same hash

	// cuts caches its entries in the rows that came into force up to cutsSeen.
	cuts     []cutEntry[T]
	cutsSeen int
	// It obeys the decisions up to checked, and refusedBy is one that it broke.
	checked   int
	refusedBy *node[T]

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
}

// canonical returns a copy of entries in order, without repeats or zeros.
func canonical(entries []lp.Entry) []lp.Entry {
	sorted := slices.Clone(entries)
	slices.SortFunc(sorted, func(a, b lp.Entry) int { return cmp.Compare(a.Index, b.Index) })
	merged := sorted[:0]
	for _, e := range sorted {
		if n := len(merged); n > 0 && merged[n-1].Index == e.Index {
			merged[n-1].Value += e.Value
		} else {
			merged = append(merged, e)
		}
	}
	return slices.Clip(slices.DeleteFunc(merged, func(e lp.Entry) bool { return e.Value == 0 }))
}

func (r *record[T]) hash() uint64 {
	mix := func(h, x uint64) uint64 {
		h = (h ^ x) * 0x9e3779b97f4a7c15
		return h ^ h>>29
	}
	h := mix(math.Float64bits(r.Cost), uint64(r.Subproblem))
	for _, e := range r.Entries {
		h = mix(mix(h, uint64(e.Index)), math.Float64bits(e.Value))
	}
	return h
}

// admit puts a column into the master, unless an equal one is there, and
// reports whether the master has changed.
func (d *Driver[T]) admit(candidate *record[T]) bool {
	candidate.Entries = canonical(candidate.Entries)
	for r := d.columns.twins[candidate.hash()]; r != nil; r = r.twin {
		if !d.equal(r, candidate) || !d.allowed(r) {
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

// equal reports whether the master cannot tell two columns apart.
func (d *Driver[T]) equal(a, b *record[T]) bool {
	if a.Subproblem != b.Subproblem || a.Cost != b.Cost || !slices.Equal(a.Entries, b.Entries) {
		return false
	}
	if d.lifter != nil {
		return slices.Equal(canonical(d.lifter.Lift(nil, a.Column)), canonical(d.lifter.Lift(nil, b.Column)))
	}
	return slices.Equal(d.cutEntries(a), d.cutEntries(b))
}

func (d *Driver[T]) remember(r *record[T]) {
	p, h := &d.columns, r.hash()
	r.twin, p.twins[h] = p.twins[h], r
	p.all = append(p.all, r)
	for _, e := range r.Entries {
		p.rowsNamed = max(p.rowsNamed, e.Index+1)
	}
}

// activate queues a record for the master; flush hands it over.
func (d *Driver[T]) activate(r *record[T]) {
	if r.position == forgotten {
		d.remember(r)
	}
	r.position, r.used = len(d.columns.active), d.columns.clock
	r.weight, r.basic, r.lower, r.held = 0, false, 0, false
	d.columns.active = append(d.columns.active, r)
}

func (d *Driver[T]) flush() error {
	p := &d.columns
	if p.flushed == len(p.active) {
		return nil
	}
	columns := make([]Column[T], 0, len(p.active)-p.flushed)
	for _, r := range p.active[p.flushed:] {
		column := r.Column
		column.Entries = d.masterEntries(r)
		columns = append(columns, column)
	}
	p.flushed = len(p.active)
	if err := d.master.Add(columns...); err != nil {
		return fmt.Errorf("colgen: master: %w", err)
	}
	return nil
}

// masterEntries adds a column's entries in the rows that the driver made.
func (d *Driver[T]) masterEntries(r *record[T]) []lp.Entry {
	if r.artificial() {
		return []lp.Entry{{Index: r.relaxes.index, Value: r.direction}}
	}
	entries := r.Entries // clipped, so append copies
	if i := d.limitRow[r.Subproblem]; i >= 0 {
		entries = append(entries, lp.Entry{Index: i, Value: 1})
	}
	for _, e := range d.cutEntries(r) {
		entries = append(entries, lp.Entry{Index: e.row.index, Value: e.value})
	}
	return entries
}

// evict moves columns from the master to the pool.
func (d *Driver[T]) evict(leaving []*record[T]) error {
	if len(leaving) == 0 {
		return nil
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

// top returns the n records of the greatest score.
func top[T any](candidates []scored[T], n int) []*record[T] {
	slices.SortStableFunc(candidates, func(a, b scored[T]) int { return cmp.Compare(b.score, a.score) })
	records := make([]*record[T], min(n, len(candidates)))
	for k := range records {
		records[k] = candidates[k].record
	}
	return records
}

// The sizes at which columns age, in terms of the master's rows.
const (
	minRows     = 16
	crowded     = 3 // columns a row at which the master is thinned out
	thinned     = 2 // and how many are left
	minAge      = 3 // masters solved since a column was last used
	poolPerRow  = 50
	minPoolSize = 10000
)

// age moves the unused columns of the worst reduced cost to the pool. It waits
// for the objective to improve, since otherwise the same columns could come and
// go for ever.
func (g *generation[T]) age(duals []float64) error {
	p, rows := &g.columns, max(minRows, len(duals))
	generated := len(p.active) - g.elastic.count - len(g.path.fixed)
	if g.options.NoAging || g.remover == nil || generated <= crowded*rows ||
		g.last.objective >= g.purged-negligible*max(1, math.Abs(g.last.objective)) {
		return nil
	}
	var idle []scored[T]
	for _, r := range p.active {
		if r.artificial() || r.fixed > 0 || p.clock-r.used <= minAge {
			continue
		}
		// Of another's master we know only that a column with a loss is not basic.
		if loss := -g.gain(r, duals); g.linear != nil || loss > lp.Tolerance {
			idle = append(idle, scored[T]{r, max(loss, lp.Tolerance)})
		}
	}
	g.purged = g.last.objective
	if err := g.evict(top(idle, generated-thinned*rows)); err != nil {
		return err
	}
	g.forget(max(minPoolSize, poolPerRow*rows))
	return nil
}

// forget halves a pool that has more than limit columns, by the time of last use.
func (d *Driver[T]) forget(limit int) {
	p := &d.columns
	if len(p.all)-len(p.active) <= limit {
		return
	}
	var stale []scored[T]
	for _, r := range p.all {
		if r.position == pooled {
			stale = append(stale, scored[T]{r, float64(p.clock - r.used)})
		}
	}
	for _, r := range top(stale, len(stale)-limit/2) {
		r.position = forgotten
	}
	all := p.all
	p.all = nil
	clear(p.twins)
	for _, r := range all {
		if r.twin = nil; r.position != forgotten {
			d.remember(r)
		}
	}
}

// recall brings back the pool's best columns, and reports whether any improves
// the master.
func (d *Driver[T]) recall(duals []float64) bool {
	var useful []scored[T]
	for _, r := range d.columns.all {
		if r.position != pooled || r.refusedBy != nil && r.refusedBy.inForce {
			continue
		}
		if gain := d.gain(r, duals); gain > d.tolerance(r) && d.usable(r) {
			useful = append(useful, scored[T]{r, gain})
		}
	}
	for _, r := range top(useful, max(minRows, len(duals)/2)) {
		d.activate(r)
	}
	return len(useful) > 0
}

func (d *Driver[T]) generated() []Column[T] {
	columns := make([]Column[T], len(d.columns.all))
	for j, r := range d.columns.all {
		columns[j] = r.Column
	}
	return columns
}
