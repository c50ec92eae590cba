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
// stay slack, and asks again until it gets none, or after 50 times at a node
// until the objective hardly moves.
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
	*constraint[T]
	index       int // -1 once it has left the master
	status      lp.BasisStatus
	artificials [2]*record[T] // that raise and that lower its activity
	center      float64       // its dual at the centre of stabilisation

	// These are for the problem's rows.
	norm       float64 // the largest magnitude of an entry seen
	relievable bool    // whether some column can lower its activity

	// The rest is for the rows of cuts and decisions.
	serial int
	age    int
}

// A cutEntry is a column's coefficient in the row of a cut or decision.
type cutEntry[T any] struct {
	row   *row[T]
	value float64
}

// cutEntries returns a column's entries in the cuts and decisions in force. It
// asks each of them only once.
func (d *driver[T]) cutEntries(r *record[T]) []cutEntry[T] {
	if r.cutsSeen == d.path.rowsChanged {
		return r.cuts
	}
	r.cuts = slices.DeleteFunc(r.cuts, func(e cutEntry[T]) bool { return e.row.index < 0 })
	first := len(d.rows)
	for first > d.permanent && d.rows[first-1].serial > r.cutsSeen {
		first--
	}
	for _, row := range d.rows[first:] {
		if value := d.coefficient(row.cut, r.column); value != 0 {
			r.cuts = append(r.cuts, cutEntry[T]{row, value})
		}
	}
	r.cutsSeen = d.path.rowsChanged
	return r.cuts
}

func (d *driver[T]) coefficient(cut Cut[T], c *column[T]) float64 {
	if bound, ok := cut.(*variableBound[T]); ok {
		return bound.of(c)
	}
	d.before(cut)
	return cut.Coefficient(c.Column)
}

// addRow puts the row of a cut or decision into the master.
func (d *driver[T]) addRow(c *constraint[T]) (*row[T], error) {
	if err := d.flush(); err != nil {
		return nil, err
	}
	d.serial++
	added := &row[T]{constraint: c, index: len(d.rows), serial: d.serial, status: lp.Basic}
	d.rows, d.path.rowsChanged = append(d.rows, added), d.serial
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
		return nil, fmt.Errorf("colgen: the cut or decision %+v: %w", added.cut, err)
	}
	return added, nil
}

// removeRows takes rows out of the master, with their artificials.
func (d *driver[T]) removeRows(leaving []*row[T]) error {
	if len(leaving) == 0 {
		return nil
	}
	if err := d.flush(); err != nil {
		return err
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

// broken returns those of a separator's cuts that the node's solution breaks.
func (d *driver[T]) broken(ctx context.Context, separator Separator[T], view *Node[T]) ([]*constraint[T], error) {
	d.before(separator)
	cuts, err := separator.Separate(ctx, view)
	if err != nil {
		return nil, fmt.Errorf("colgen: separator: %w", err)
	}
	var broken []*constraint[T]
	for _, cut := range cuts {
		if cut == nil {
			return nil, invalid("the separator returned a nil cut")
		}
		bounds, activity := cut.Row(), 0.0
		for _, column := range view.Columns {
			activity += column.Weight * cut.Coefficient(column.Column)
		}
		violation := max(bounds.Lower-activity, activity-bounds.Upper)
		if math.IsNaN(violation) {
			return nil, invalid("the cut %+v has a bound or coefficient that is not a number", cut)
		}
		if violation > minViolation {
			broken = append(broken, &constraint[T]{Row: bounds, cut: cut, separated: true})
		}
	}
	return broken, nil
}

// separate adds the cuts that the node's solution breaks, and reports whether
// there were any.
func (d *driver[T]) separate(ctx context.Context, separator Separator[T], view *Node[T]) (bool, error) {
	broken, err := d.broken(ctx, separator, view)
	if ctx.Err() != nil {
		return false, nil
	}
	if err != nil || len(broken) == 0 {
		return false, err
	}
	err = d.ageCuts()
	for k := 0; k < len(broken) && err == nil; k++ {
		_, err = d.addRow(broken[k])
	}
	return true, err
}

func (d *driver[T]) withdrawn(c *constraint[T]) bool {
	cut, ok := c.cut.(Withdrawable)
	if !ok || !c.separated {
		return false
	}
	d.before(cut)
	return cut.Withdrawn()
}

// withdraw drops the cuts that have been taken back, and reports whether there were any.
func (d *driver[T]) withdraw() (bool, error) {
	var leaving []*row[T]
	for _, row := range d.rows[d.permanent:] {
		if d.withdrawn(row.constraint) {
			leaving = append(leaving, row)
		}
	}
	return len(leaving) > 0, d.removeRows(leaving)
}

// ageCuts drops the cuts that have long been slack.
func (d *driver[T]) ageCuts() error {
	oldest := maxCutAge
	if len(d.rows)-d.permanent > d.permanent {
		oldest = 1 // they cost more than the problem's own rows do
	}
	var stale []*row[T]
	for _, row := range d.rows[d.permanent:] {
		if row.age++; row.status != lp.Basic {
			row.age = 0
		}
		if row.separated && row.age > oldest && !d.options.NoAging {
			stale = append(stale, row)
		}
	}
	return d.removeRows(stale)
}
