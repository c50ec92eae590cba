package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A term is a local bound that raises the least activity of an inequality.
type term struct {
	gain float64 // over the global bound
	step int32
}

// Learn analyses why Propagate failed. It returns bounds that cannot all hold,
// and ok false if it found none. Two or more are remembered and propagated from
// now on; the opposite of a single one is globally valid, and left to the caller.
func (d *Domain) Learn() (conflict []Change, ok bool) {
	f := d.failure
	switch {
	case !d.failed || len(d.levels) == 0:
		return nil, false
	case f.nogood != nil:
		d.beginConflict()
		ok = d.explainNogood(f.nogood, int32(len(d.trail)), -1)
	case f.side != given:
		sign, limit := d.inequality(f.side)
		row := &d.rows[f.side>>1]
		d.beginConflict()
		ok = d.explain(row.Index, row.Value, sign, limit+problem.Feasibility, int32(len(d.trail)), -1, true)
	}
	return d.resolve(ok)
}

// LearnFrom is like Learn for a globally valid inequality Σ value·x ≤ limit
// that the current bounds break, such as the proof that an LP is infeasible.
func (d *Domain) LearnFrom(index []int32, value []float64, limit float64) (conflict []Change, ok bool) {
	d.beginConflict()
	return d.resolve(d.explain(index, value, 1, limit+problem.Feasibility, int32(len(d.trail)), -1, true))
}

func (d *Domain) beginConflict() {
	d.marked = append(d.marked[:0], make([]bool, len(d.trail))...)
	d.pending = d.pending[:0]
}

func (d *Domain) mark(k int32) {
	if !d.marked[k] {
		d.marked[k] = true
		d.pending = append(d.pending, k)
	}
}

// resolve replaces marked steps by their reasons, latest first, until one is
// left on the deepest level: the first unique implication point.
func (d *Domain) resolve(explained bool) ([]Change, bool) {
	if !explained || len(d.pending) == 0 {
		return nil, false
	}
	longest := min(20+len(d.Lower)/10, 200)
	last := slices.Max(d.pending)
	level, _ := slices.BinarySearch(d.levels, last+1)
	start := d.levels[level-1]
	open, counted, resolved := 0, 0, 0
	for k := last; k >= start && len(d.pending)-resolved <= 10*longest; k-- {
		for ; counted < len(d.pending); counted++ {
			if d.pending[counted] >= start {
				open++
			}
		}
		if !d.marked[k] {
			continue
		}
		if open == 1 && d.kind[d.trail[k].Col] != problem.Continuous {
			break
		}
		open--
		if d.explainStep(k) {
			d.marked[k] = false
			resolved++
		}
	}
	d.explainContinuous()
	return d.collect(longest)
}

// explainContinuous replaces the bounds of continuous columns by their reasons,
// since the same value of such a bound seldom comes up again.
func (d *Domain) explainContinuous() {
	for i := 0; i < len(d.pending) && i < 2000; i++ {
		if k := d.pending[i]; d.marked[k] && d.kind[d.trail[k].Col] == problem.Continuous && d.explainStep(k) {
			d.marked[k] = false
		}
	}
}

// collect turns the marked steps into a nogood, unless they are too many.
func (d *Domain) collect(longest int) ([]Change, bool) {
	steps := slices.DeleteFunc(d.pending, func(k int32) bool { return !d.marked[k] })
	if len(steps) == 0 || len(steps) > longest {
		return nil, false
	}
	slices.Sort(steps)
	steps = slices.Compact(steps)
	bounds := make([]Change, 0, len(steps))
	for _, k := range slices.Backward(steps) {
		if !d.marked[k] {
			continue
		}
		bounds = append(bounds, d.trail[k].Change)
		for ; k >= 0; k = d.trail[k].previous { // weaker forms of the same bound
			d.marked[k] = false
		}
	}
	if len(bounds) > 1 {
		d.keep(bounds)
	}
	return bounds, true
}

// explainStep marks earlier steps that imply step k, if it has a reason.
func (d *Domain) explainStep(k int32) bool {
	t := &d.trail[k]
	if t.nogood != nil {
		return d.explainNogood(t.nogood, k, d.Opposite(t.Change).slot())
	}
	if t.side == given {
		return false
	}
	row := &d.rows[t.side>>1]
	sign, limit := d.inequality(t.side)
	a := sign * row.Value[slices.Index(row.Index, t.Col)]
	if d.kind[t.Col] != problem.Continuous {
		limit += problem.Feasibility
	}
	return d.explain(row.Index, row.Value, sign, limit-a*d.Opposite(t.Change).Value, k, t.Col, false)
}

// explainNogood marks the first steps that made the bounds of g hold, but for
// the one in the slot skip.
func (d *Domain) explainNogood(g *nogood, before, skip int32) bool {
	for _, c := range g.bounds {
		if c.slot() == skip {
			continue
		}
		for k := d.stepBefore(c.slot(), before); k >= 0; k = d.trail[k].previous {
			if old := d.trail[k].old; c.Upper && old > c.Value || !c.Upper && old < c.Value {
				d.mark(k)
				break
			}
		}
	}
	return true
}

// stepBefore returns the last step below before that changed slot, or -1.
func (d *Domain) stepBefore(slot, before int32) int32 {
	k := d.latest[slot]
	for k >= before {
		k = d.trail[k].previous
	}
	return k
}

// explain marks few steps below before under which sign·Σ value·x, without
// the column skip, is at least limit. If strict, it first checks that this is
// so under all of them, which for the reason of a step is known.
func (d *Domain) explain(index []int32, value []float64, sign, limit float64, before, skip int32, strict bool) bool {
	terms, surplus, size := d.terms[:0], -limit, math.Abs(limit)
	for i, j := range index {
		a := sign * value[i]
		if j == skip {
			continue
		}
		bound := d.GlobalLower[j]
		if a < 0 {
			bound = d.GlobalUpper[j]
		}
		if k := d.stepBefore(Change{Col: j, Upper: a < 0}.slot(), before); k >= 0 {
			terms = append(terms, term{gain: a * (d.trail[k].Value - bound), step: k})
			bound = d.trail[k].Value
		}
		surplus += a * bound
		size += math.Abs(a * bound)
	}
	d.terms = terms
	d.Work += int64(2*len(index) + 8*len(terms))
	surplus -= 1e-11 * size
	if strict && !(surplus >= 0) {
		return false
	}
	// Steps that the conflict has anyway cost nothing, and those that gain
	// more than the surplus are needed. Of the rest, the least useful go.
	optional := terms[:0]
	for _, t := range terms {
		if d.marked[t.step] || !(t.gain <= surplus) {
			d.mark(t.step)
		} else {
			optional = append(optional, t)
		}
	}
	slices.SortFunc(optional, func(a, b term) int {
		if a.gain != b.gain {
			return cmp.Compare(a.gain, b.gain)
		}
		return int(b.step - a.step)
	})
	for _, t := range optional {
		if t.gain <= surplus {
			surplus -= t.gain
		} else {
			d.mark(t.step)
		}
	}
	return true
}
