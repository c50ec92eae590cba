package colgen

import (
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A step is a node that is, or was, in force in one master.
type step[T any] struct {
	*node[T]
	inForce bool
	serial  int
	added   *row[T]      // for node.row
	raised  []*record[T] // for node.fixings
}

// path is the restrictions in force in the master.
type path[T any] struct {
	steps        []*step[T] // from the root down
	reducers     []*step[T] // by subproblem: the last step that has a reduction, or nil
	rowsChanged  int        // the serial of the last change of the rows
	staticStatus []lp.BasisStatus

	// The rest sums up the fixings, and is empty outside a heuristic.
	fixed       []*record[T]
	fixedWeight []float64 // by subproblem
	fixedTotal  float64
	activity    []float64 // by row
	// overfilling says that an oracle ignores Duals.Fixed, so that holding back
	// the columns that do not fit would only make it return them again.
	overfilling bool
}

func (p *path[T]) holds(n *node[T]) bool { return n.depth < len(p.steps) && p.steps[n.depth].node == n }

// reduction returns the one in force for subproblem k, or nil.
func (p *path[T]) reduction(k int) Decision[T] {
	if p.reducers == nil || p.reducers[k] == nil {
		return nil
	}
	return p.reducers[k].reductions[k]
}

// enter turns the master into that of n. It starts from n.start, unless the
// parent of n is the node that was entered last.
func (d *driver[T]) enter(n *node[T]) error {
	var descent []*node[T]
	common := n
	for ; common != nil && !d.path.holds(common); common = common.parent {
		descent = append(descent, common)
	}
	keep := 0
	if common != nil {
		keep = common.depth + 1
	}
	warm := keep == len(d.path.steps) && len(descent) <= 1
	if err := d.ascend(keep); err != nil {
		return err
	}
	for _, next := range slices.Backward(descent) {
		if err := d.descend(next); err != nil {
			return err
		}
	}
	d.findReducers()
	d.sumFixings()
	d.aim()
	if warm || n.start == nil {
		return d.restrict(math.MinInt)
	}
	return d.restore(n.start)
}

// ascend lifts the restrictions of all but the first keep nodes.
func (d *driver[T]) ascend(keep int) error {
	var rows []*row[T]
	lifted := slices.Clone(d.path.steps[keep:])
	d.path.steps = d.path.steps[:keep]
	for _, s := range lifted {
		if s.added != nil {
			rows = append(rows, s.added)
		}
		for k, r := range s.raised {
			r.fixed -= s.fixings[k].weight
		}
		if s.static != nil {
			if err := d.boundStatic(s.static.index); err != nil {
				return err
			}
		}
		*s = step[T]{} // a record may keep it, but need not keep the node
	}
	return d.removeRows(rows)
}

func (d *driver[T]) descend(n *node[T]) error {
	d.serial++
	s := &step[T]{node: n, inForce: true, serial: d.serial}
	d.path.steps = append(d.path.steps, s)
	for _, f := range n.fixings {
		r := d.adopt(f.column)
		if r.fixed += f.weight; r.position < 0 {
			d.activate(r)
		}
		s.raised = append(s.raised, r)
	}
	err := d.flush()
	if n.static != nil && err == nil {
		err = d.boundStatic(n.static.index)
	}
	if n.row != nil && err == nil {
		s.added, err = d.addRow(n.row)
	}
	return err
}

// boundStatic gives static column j the bounds that the path implies.
func (d *driver[T]) boundStatic(j int) error {
	lower, upper := math.Inf(-1), math.Inf(1)
	for _, s := range d.path.steps {
		if s.static != nil && s.static.index == j {
			lower, upper = max(lower, s.static.lower), min(upper, s.static.upper)
		}
	}
	if d.linear != nil {
		d.static[j].Lower, d.static[j].Upper = max(lower, d.problem.Static[j].Lower), min(upper, d.problem.Static[j].Upper)
	}
	if err := d.bounder.SetBounds(j, lower, upper); err != nil {
		return fmt.Errorf("colgen: master: %w", err)
	}
	return nil
}

func (d *driver[T]) findReducers() {
	p := &d.path
	clear(p.reducers)
	for _, s := range p.steps {
		for k, reduction := range s.reductions {
			if p.reducers == nil {
				p.reducers = make([]*step[T], len(s.reductions))
			}
			if reduction != nil {
				p.reducers[k] = s
			}
		}
	}
}

func (d *driver[T]) sumFixings() {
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

// allowed reports whether a column obeys the decisions and the reduction in
// force. It asks each of them only once.
func (d *driver[T]) allowed(r *record[T]) bool {
	if r.refusedBy != nil && r.refusedBy.inForce {
		return false
	}
	steps := d.path.steps
	first := len(steps)
	for first > 0 && steps[first-1].serial > r.checked {
		first--
	}
	for _, s := range steps[first:] {
		decision := s.decision
		// A reduction forbids all that the earlier ones do.
		if s.reductions != nil && d.path.reducers[r.Subproblem] == s {
			decision = s.reductions[r.Subproblem]
		}
		if decision != nil && !d.allows(decision, r.column) {
			r.refusedBy = s
			return false
		}
	}
	if len(steps) > first {
		r.checked = steps[len(steps)-1].serial
	}
	return true
}

func (d *driver[T]) allows(decision Decision[T], c *column[T]) bool {
	switch decision := decision.(type) {
	case *variableBound[T]:
		return true
	case variableFilter[T]:
		return decision.admits(c)
	}
	d.before(decision)
	return decision.Allows(c.Column)
}

// fits reports whether one more of a column fits into what a dive has left of
// the rows. To cover a row more than it needs counts as not fitting.
func (d *driver[T]) fits(r *record[T]) bool {
	if d.path.activity == nil {
		return true
	}
	for _, e := range r.Entries {
		row, taken := &d.problem.Rows[e.Index], d.path.activity[e.Index]
		room := row.Upper
		if !finite(room) && row.Lower > 0 {
			room = row.Lower
		}
		if room > 0 && taken > 0 && e.Value > 0 && taken+e.Value > room+integerTolerance && !d.rows[e.Index].relievable {
			return false
		}
	}
	return true
}

func (d *driver[T]) usable(r *record[T]) bool {
	return (d.path.overfilling || d.fits(r)) && d.allowed(r) && d.violation(r.column) <= 0
}

// restrict takes the columns out of the master that are not usable, or were last
// used before the clock showed since. The usual master holds basic ones at their
// bound instead, so that the dual simplex can start warm.
func (d *driver[T]) restrict(since int) error {
	if d.remover == nil {
		return nil
	}
	var leaving []*record[T]
	for _, r := range d.columns.active {
		if r.artificial() {
			continue
		}
		kept := r.basic && d.linear != nil || r.fixed > 0
		if !kept && r.used < since {
			leaving = append(leaving, r)
			continue
		}
		held := !d.usable(r)
		if held && !kept {
			leaving = append(leaving, r)
		} else if err := d.setBounds(r, held); err != nil {
			return err
		}
	}
	return d.evict(leaving)
}

func (d *driver[T]) setBounds(r *record[T], held bool) error {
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
