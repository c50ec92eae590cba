package colgen

import (
	"math"

	"github.com/gomory/gomory/lp"
)

// The sizes at which columns age, in terms of the master's rows.
const (
	minRows     = 16
	crowded     = 3 // columns a row at which the master is thinned out
	thinned     = 2 // and how many are left
	minAge      = 3 // masters solved since a column was last used
	poolPerRow  = 50
	minPoolSize = 10000
)

// size is the number of the master's rows that count for its number of columns.
func (d *driver[T]) size() int {
	return max(minRows, len(d.last.duals)-d.settled)
}

// age moves the unused columns of the worst reduced cost to the pool. It waits
// for the objective to improve, since otherwise the same columns could come and
// go for ever.
func (g *generation[T]) age() error {
	p, rows := &g.columns, g.size()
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
		if g.linear == nil {
			r.loss = -g.gain(r, g.last.duals)
		}
		if g.linear != nil || r.loss > lp.Tolerance {
			idle = append(idle, scored[T]{r, max(r.loss, lp.Tolerance)})
		}
	}
	g.purged = g.last.objective
	return g.evict(top(idle, generated-thinned*rows))
}

// forget halves a pool that has grown too large, by the time of last use.
func (d *driver[T]) forget() {
	p, limit := &d.columns, max(minPoolSize, poolPerRow*d.size())
	if d.options.NoAging || len(p.all)-len(p.active) <= limit {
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
			r.twin, p.twins[r.hash], p.all = p.twins[r.hash], r, append(p.all, r)
		}
	}
}

// scanShare is the effort for scanning the pool, relative to that for the master
// and the oracles.
const scanShare = 0.08

// scanDue reports whether to look through the pool before asking the oracles.
// Nothing depends on it, since they return a pooled column like any other.
func (d *driver[T]) scanDue() bool {
	return d.spent.pool <= scanShare*(d.spent.master+d.spent.pricing)
}

// recall brings back the pool's best columns, and reports whether any improves
// the master.
func (d *driver[T]) recall(duals []float64) bool {
	start, entries := d.meter.Now(), 0
	var useful []scored[T]
	for _, r := range d.columns.all {
		if r.position != pooled || r.refusedBy != nil && r.refusedBy.inForce {
			continue
		}
		entries += 20 + len(r.Entries)
		if r.cutsSeen != d.path.rowsChanged && !d.usable(r) {
			continue
		}
		if gain := d.gain(r, duals); gain > d.tolerance(r) && d.usable(r) {
			useful = append(useful, scored[T]{r, gain})
		}
	}
	for _, r := range top(useful, d.size()/2) {
		d.activate(r)
	}
	d.meter.Count(entryTime * float64(entries))
	d.spent.pool += d.meter.Now() - start
	return len(useful) > 0
}
