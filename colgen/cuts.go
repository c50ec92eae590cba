package colgen

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A Separator finds cuts that a node's fractional solution breaks.
//
// A cut stays in force at other nodes, so it must hold for all integer
// solutions, or at least for one optimal one. The oracles must take Duals.Cuts
// into account. The driver ignores cuts that are not broken, drops those that
// stay slack, and asks again until it gets none, at most 50 times a node.
type Separator[T any] interface {
	Separate(ctx context.Context, node *Node[T]) ([]Cut[T], error)
}

// SeparatorFunc makes a function a [Separator].
type SeparatorFunc[T any] func(ctx context.Context, node *Node[T]) ([]Cut[T], error)

// Separate calls f.
func (f SeparatorFunc[T]) Separate(ctx context.Context, node *Node[T]) ([]Cut[T], error) {
	return f(ctx, node)
}

const (
	maxCutRounds = 50
	minViolation = 1e-5
	maxCutAge    = 5 // times in a row that a cut may be found slack
)

// A row is a row of the usual master.
type row[T any] struct {
	lp.Row
	index       int // -1 while it is not in the master
	status      lp.BasisStatus
	artificials [2]*record[T] // that raise and that lower its activity

	// The rest is for the rows of cuts and decisions.
	cut       Cut[T]
	serial    int // of the last time that it came into force
	separated bool
	age       int
}

// A cutEntry is a column's coefficient in the row of a cut or decision.
type cutEntry[T any] struct {
	row    *row[T]
	serial int
	value  float64
}

// cutEntries returns a column's entries in the cuts and decisions in force. It
// asks each of them only once.
func (d *Driver[T]) cutEntries(r *record[T]) []cutEntry[T] {
	if r.cutsSeen == d.path.rowsChanged {
		return r.cuts
	}
	r.cuts = slices.DeleteFunc(r.cuts, func(e cutEntry[T]) bool { return e.row.index < 0 || e.row.serial != e.serial })
	first := len(d.rows)
	for first > d.permanent && d.rows[first-1].serial > r.cutsSeen {
		first--
	}
	for _, row := range d.rows[first:] {
		if value := row.cut.Coefficient(r.Column); value != 0 {
			r.cuts = append(r.cuts, cutEntry[T]{row, row.serial, value})
		}
	}
	r.cutsSeen = d.path.rowsChanged
	return r.cuts
}

// addRow puts the row of a cut or decision into the master.
func (d *Driver[T]) addRow(added *row[T]) error {
	d.serial++
	added.index, added.serial, added.status, d.path.rowsChanged = len(d.rows), d.serial, lp.Basic, d.serial
	d.rows = append(d.rows, added)
	var entries []lp.Entry
	for _, r := range d.columns.active {
		if r.artificial() {
			continue
		}
		if cuts := d.cutEntries(r); len(cuts) > 0 && cuts[len(cuts)-1].row == added {
			entries = append(entries, lp.Entry{Index: d.linear.static + r.position, Value: cuts[len(cuts)-1].value})
		}
	}
	if err := d.linear.solver.AddRow(added.Row, entries...); err != nil {
		return fmt.Errorf("colgen: the cut or decision %+v: %w", added.cut, err)
	}
	return nil
}

// removeRows takes rows out of the master, with their artificials.
func (d *Driver[T]) removeRows(leaving []*row[T]) error {
	if len(leaving) == 0 {
		return nil
	}
	var indices []int
	var artificials []*record[T]
	for _, row := range leaving {
		indices, row.index = append(indices, row.index), -1
		for side, r := range row.artificials {
			if r != nil {
				artificials, row.artificials[side] = append(artificials, r), nil
			}
		}
	}
	d.rows = slices.DeleteFunc(d.rows, func(row *row[T]) bool { return row.index < 0 })
	for i, row := range d.rows {
		row.index = i
	}
	d.serial++
	d.path.rowsChanged = d.serial
	d.elastic.count -= len(artificials)
	if err := d.evict(artificials); err != nil {
		return err
	}
	slices.Sort(indices)
	return d.linear.solver.RemoveRows(indices...)
}

// separate adds the cuts that the last solution breaks, and reports whether
// there were any.
func (d *Driver[T]) separate(ctx context.Context, view *Node[T]) (bool, error) {
	cuts, err := d.problem.Separator.Separate(ctx, view)
	if ctx.Err() != nil {
		return false, nil
	}
	if err != nil {
		return false, fmt.Errorf("colgen: separator: %w", err)
	}
	var broken []*row[T]
	for _, cut := range cuts {
		if cut == nil {
			return false, invalid("the separator returned a nil cut")
		}
		bounds, activity := cut.Row(), 0.0
		for _, r := range d.last.support {
			activity += r.weight * cut.Coefficient(r.Column)
		}
		violation := max(bounds.Lower-activity, activity-bounds.Upper)
		if math.IsNaN(violation) {
			return false, invalid("the cut %+v has a bound or coefficient that is not a number", cut)
		}
		if violation > minViolation {
			broken = append(broken, &row[T]{Row: bounds, cut: cut, separated: true})
		}
	}
	if len(broken) == 0 {
		return false, nil
	}
	err = d.ageCuts()
	for k := 0; k < len(broken) && err == nil; k++ {
		err = d.addRow(broken[k])
	}
	return true, err
}

// ageCuts drops the cuts that have long been slack.
func (d *Driver[T]) ageCuts() error {
	var stale []*row[T]
	for _, row := range d.rows[d.permanent:] {
		if row.age++; row.status != lp.Basic {
			row.age = 0
		}
		if row.separated && row.age > maxCutAge && !d.options.NoAging {
			stale = append(stale, row)
		}
	}
	return d.removeRows(stale)
}
