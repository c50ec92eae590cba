package colgen

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A node is a restriction of its parent, in the tree or in a dive: by a
// decision, by bounds on a static column, or by fixing columns.
type node[T any] struct {
	parent *node[T]
	depth  int
	bound  float64
	order  int64     // breaks ties in the queue
	start  *basis[T] // the parent's, if the node may not come next

	decision Decision[T]
	row      *row[T] // if the decision is a Cut
	static   *staticBounds
	fixings  []fixing[T]

	inForce bool
	serial  int // of the last time that it came into force
}

func (n *node[T]) child() *node[T] {
	return &node[T]{parent: n, depth: n.depth + 1, bound: n.bound}
}

type staticBounds struct {
	index        int
	lower, upper float64
}

// A fixing raises the lower bound of a column's weight.
type fixing[T any] struct {
	column *record[T]
	by     float64
}

// path is the restrictions in force in the master.
type path[T any] struct {
	nodes        []*node[T] // from the root down
	rowsChanged  int        // the serial of the last change of the rows
	staticStatus []lp.BasisStatus

	// The rest sums up the fixings, and is empty outside a dive.
	fixed       []*record[T]
	fixedWeight []float64 // by subproblem
	fixedTotal  float64
	activity    []float64 // by row
	// overfilling says that an oracle ignores Duals.Fixed, so that holding back
	// the columns that do not fit would only make it return them again.
	overfilling bool
}

// enter turns the master into that of n.
func (d *Driver[T]) enter(n *node[T]) error {
	var descent []*node[T]
	shared := n
	for ; shared != nil && !shared.inForce; shared = shared.parent {
		descent = append(descent, shared)
	}
	keep := 0
	if shared != nil {
		keep = shared.depth + 1
	}
	warm := keep == len(d.path.nodes)
	if err := d.ascend(keep); err != nil {
		return err
	}
	for _, step := range slices.Backward(descent) {
		if err := d.descend(step); err != nil {
			return err
		}
	}
	d.sumFixings()
	if warm || n.start == nil {
		return d.restrict()
	}
	return d.restore(n.start)
}

// ascend lifts the restrictions of all but the first keep nodes.
func (d *Driver[T]) ascend(keep int) error {
	var rows []*row[T]
	lifted := slices.Clone(d.path.nodes[keep:])
	d.path.nodes = d.path.nodes[:keep]
	for _, n := range lifted {
		n.inForce = false
		if n.row != nil {
			rows = append(rows, n.row)
		}
		for _, f := range n.fixings {
			f.column.fixed -= f.by
		}
		if n.static != nil {
			if err := d.boundStatic(n.static.index); err != nil {
				return err
			}
		}
	}
	return d.removeRows(rows)
}

func (d *Driver[T]) descend(n *node[T]) error {
	d.serial++
	n.inForce, n.serial = true, d.serial
	d.path.nodes = append(d.path.nodes, n)
	for _, f := range n.fixings {
		if f.column.fixed += f.by; f.column.position < 0 {
			d.activate(f.column)
		}
	}
	if err := d.flush(); err != nil {
		return err
	}
	if n.static != nil {
		return d.boundStatic(n.static.index)
	}
	if n.row != nil {
		return d.addRow(n.row)
	}
	return nil
}

// boundStatic gives static column j the bounds that the path implies.
func (d *Driver[T]) boundStatic(j int) error {
	column := &d.static[j]
	column.Lower, column.Upper = d.problem.Static[j].Lower, d.problem.Static[j].Upper
	for _, n := range d.path.nodes {
		if n.static != nil && n.static.index == j {
			column.Lower, column.Upper = max(column.Lower, n.static.lower), min(column.Upper, n.static.upper)
		}
	}
	return d.linear.solver.SetColumnBounds(j, column.Lower, column.Upper)
}

func (d *Driver[T]) sumFixings() {
	p := &d.path
	p.fixed, p.fixedWeight, p.fixedTotal, p.activity = p.fixed[:0], nil, 0, nil
	for _, r := range d.columns.active {
		if r.fixed == 0 {
			continue
		}
		if p.activity == nil {
			p.activity, p.fixedWeight = make([]float64, len(d.problem.Rows)), make([]float64, len(d.problem.Subproblems))
		}
		p.fixed = append(p.fixed, r)
		p.fixedWeight[r.Subproblem] += r.fixed
		p.fixedTotal += r.fixed
		for _, e := range r.Entries {
			p.activity[e.Index] += r.fixed * e.Value
		}
	}
}

// allowed reports whether a column obeys the decisions in force. It asks each
// of them only once.
func (d *Driver[T]) allowed(r *record[T]) bool {
	if r.refusedBy != nil && r.refusedBy.inForce {
		return false
	}
	nodes := d.path.nodes
	first := len(nodes)
	for first > 0 && nodes[first-1].serial > r.checked {
		first--
	}
	for _, n := range nodes[first:] {
		if n.decision != nil && !n.decision.Allows(r.Column) {
			r.refusedBy = n
			return false
		}
		r.checked = n.serial
	}
	return true
}

// fits reports whether one more of a column fits into what a dive has left of
// the rows. To cover a row more than it needs counts as not fitting.
func (d *Driver[T]) fits(r *record[T]) bool {
	if d.path.activity == nil {
		return true
	}
	for _, e := range r.Entries {
		row, taken := &d.problem.Rows[e.Index], d.path.activity[e.Index]
		room := row.Upper
		if !finite(room) && row.Lower > 0 {
			room = row.Lower
		}
		if room > 0 && taken > 0 && e.Value > 0 && taken+e.Value > room+integerTolerance {
			return false
		}
	}
	return true
}

func (d *Driver[T]) usable(r *record[T]) bool {
	return (d.path.overfilling || d.fits(r)) && d.allowed(r)
}

// restrict takes the columns that are not usable out of the master. Basic ones
// are held at their bound instead, so that the dual simplex can start warm.
func (d *Driver[T]) restrict() error {
	var leaving []*record[T]
	for _, r := range d.columns.active {
		if r.artificial() {
			continue
		}
		held := !d.usable(r)
		if held && !r.basic && r.fixed == 0 {
			leaving = append(leaving, r)
		} else if err := d.setBounds(r, held); err != nil {
			return err
		}
	}
	return d.evict(leaving)
}

func (d *Driver[T]) setBounds(r *record[T], held bool) error {
	if r.lower == r.fixed && r.held == held {
		return nil
	}
	r.lower, r.held = r.fixed, held
	upper := math.Inf(1)
	if held {
		upper = r.fixed
	}
	return d.linear.solver.SetColumnBounds(d.linear.static+r.position, r.fixed, upper)
}

// A basis names its columns and rows, so that it outlives their coming and going.
type basis[T any] struct {
	columns []*record[T] // the basic ones
	static  []lp.BasisStatus
	rows    []*row[T] // those that are not basic
	status  []lp.BasisStatus
}

// saveBasis returns the basis of the last master.
func (d *Driver[T]) saveBasis() *basis[T] {
	b := &basis[T]{static: slices.Clone(d.path.staticStatus)}
	for _, r := range d.columns.active {
		if r.basic {
			b.columns = append(b.columns, r)
		}
	}
	for _, row := range d.rows {
		if row.status != lp.Basic {
			b.rows, b.status = append(b.rows, row), append(b.status, row.status)
		}
	}
	return b
}

// restore restricts the master and starts it from b.
func (d *Driver[T]) restore(b *basis[T]) error {
	for _, r := range d.columns.active {
		r.basic = false
	}
	for _, r := range b.columns {
		if r.position < 0 && !r.artificial() {
			d.activate(r)
		}
		r.basic, r.used = true, d.columns.clock
	}
	if err := d.flush(); err != nil {
		return err
	}
	if err := d.restrict(); err != nil {
		return err
	}
	start := lp.Basis{Columns: slices.Clone(b.static), Rows: slices.Repeat([]lp.BasisStatus{lp.Basic}, len(d.rows))}
	for _, r := range d.columns.active {
		status := lp.AtLower
		if r.basic {
			status = lp.Basic
		}
		start.Columns = append(start.Columns, status)
	}
	for k, row := range b.rows {
		if row.index >= 0 {
			start.Rows[row.index] = b.status[k]
		}
	}
	return d.linear.solver.SetBasis(start)
}
