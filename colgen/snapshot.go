package colgen

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A snapshot is a solved master, from which any worker can go on. It names its
// columns and rows, so that it outlives their coming and going.
type snapshot[T any] struct {
	basic, spare []*column[T]
	static       []lp.BasisStatus
	cuts         []*constraint[T] // the rows that follow the permanent ones
	rows         []savedRow
	quality      float64 // of the centre
	width        float64 // of the usual box; 0 if none is wanted
}

type savedRow struct {
	center     float64
	status     lp.BasisStatus
	artificial [2]bool // whether each is basic
}

// save returns the last master, with up to so many of its best nonbasic columns.
func (d *driver[T]) save(spare int) *snapshot[T] {
	s := &snapshot[T]{static: slices.Clone(d.path.staticStatus), rows: make([]savedRow, len(d.rows)), quality: d.quality, width: d.box.usual}
	var idle []scored[T]
	for _, r := range d.columns.active {
		switch {
		case r.artificial():
		case r.basic:
			s.basic = append(s.basic, r.column)
		case !r.held:
			idle = append(idle, scored[T]{r, -r.loss})
		}
	}
	for _, r := range top(idle, spare) {
		s.spare = append(s.spare, r.column)
	}
	for i, row := range d.rows {
		s.rows[i] = savedRow{center: row.center, status: row.status}
		for side, r := range row.artificials {
			s.rows[i].artificial[side] = r != nil && r.basic
		}
		if i >= d.permanent {
			s.cuts = append(s.cuts, row.constraint)
		}
	}
	return s
}

// restore makes the master that of s, under the decisions in force.
func (d *driver[T]) restore(s *snapshot[T]) error {
	if err := d.restoreColumns(s); err != nil || d.linear == nil {
		return err
	}
	saved := make(map[*constraint[T]]savedRow, len(s.cuts))
	for k, c := range s.cuts {
		saved[c] = s.rows[d.permanent+k]
	}
	if err := d.restoreCuts(s.cuts, saved); err != nil {
		return err
	}
	start := lp.Basis{Columns: slices.Clone(s.static), Rows: make([]lp.BasisStatus, len(d.rows))}
	for i, row := range d.rows {
		state := savedRow{status: lp.Basic}
		if i < d.permanent {
			state = s.rows[i]
		} else if known, ok := saved[row.constraint]; ok {
			state = known
		}
		start.Rows[i], row.center = state.status, state.center
		for side, r := range row.artificials {
			if r != nil {
				r.basic = state.artificial[side]
			}
		}
	}
	for _, r := range d.columns.active {
		status := lp.AtLower
		if r.basic {
			status = lp.Basic
		}
		start.Columns = append(start.Columns, status)
	}
	if d.quality = s.quality; !d.box.wanted && s.width > 0 {
		d.box.wanted, d.box.usual = true, s.width
	}
	return d.linear.solver.SetBasis(start)
}

// restoreColumns also sends those to the pool that have nothing to do with s.
func (d *driver[T]) restoreColumns(s *snapshot[T]) error {
	p := &d.columns
	p.clock++
	for _, r := range p.active {
		r.basic = false
	}
	for _, c := range s.basic {
		r := d.adopt(c)
		if r.position < 0 {
			d.activate(r)
		}
		r.basic, r.used = true, p.clock
	}
	for _, c := range s.spare {
		if r := d.adopt(c); r.position >= 0 {
			r.used = p.clock
		} else if d.usable(r) {
			d.activate(r)
		}
	}
	if err := d.flush(); err != nil {
		return err
	}
	since := math.MinInt
	if !d.options.NoAging {
		since = p.clock
	}
	return d.restrict(since)
}

func (d *driver[T]) restoreCuts(cuts []*constraint[T], saved map[*constraint[T]]savedRow) error {
	present := make(map[*constraint[T]]bool, len(cuts))
	var foreign []*row[T]
	for _, row := range d.rows[d.permanent:] {
		present[row.constraint] = true
		if _, ok := saved[row.constraint]; !ok && row.separated && !d.options.NoAging {
			foreign = append(foreign, row)
		}
	}
	err := d.removeRows(foreign)
	for _, c := range cuts {
		if err == nil && c.separated && !present[c] && !d.withdrawn(c) {
			_, err = d.addRow(c)
		}
	}
	return err
}
