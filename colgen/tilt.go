package colgen

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// A tilt steers oracles away from columns that are of no use at a node, by prices
// alone, so that it works for any oracle. It is a linear function of a column,
// the violation, which is 0 for a proper column and positive for others. The
// oracles see the violation times a large factor on top of the reduced cost.
//
// The total violation of any solution of the node is at most 0, so the tilt is one
// more Lagrangian multiplier, and bounds stay valid whatever its size.
type tilt struct {
	rows        []float64 // nil, or the coefficient of each row's entry, for all subproblems
	subproblems []ownTilt // nil if there is no tilt at all
	// doubts counts how often a column had a negative violation, which shows that
	// a guess about the variables was wrong.
	doubts  int
	implied map[[2]int]int // by subproblem and variable: the row that it covers
}

// An ownTilt is the further terms for one subproblem.
type ownTilt struct {
	rows, variables []lp.Entry
	constant        float64
}

// What the tilt gives up at each doubt.
const (
	noImpliedRows = 1
	noVariables   = 2
)

// tiltFactor is the size of the tilt over that of the costs and duals.
const tiltFactor = 16

// aim works out the tilt for the path.
func (d *driver[T]) aim() {
	t := &d.tilt
	t.rows, t.subproblems, d.tiltRule = nil, nil, nil
	for i, taken := range d.path.activity {
		if row := d.rows[i]; taken > 0 && taken >= row.Upper-integerTolerance && !row.relievable {
			d.closeRow(i)
		}
	}
	for i, k := range d.owners {
		if k >= 0 || k == full {
			d.closeRow(i)
		}
		if k >= 0 {
			own := d.ownTilt(k)
			own.rows, own.constant = append(own.rows, lp.Entry{Index: i, Value: -2}), own.constant+1
		}
	}
	for _, s := range d.path.steps {
		switch decision := s.decision.(type) {
		case *variableBound[T]:
			if t.doubts < noVariables {
				d.aimVariable(decision, true)
			}
		case variableFilter[T]:
			d.aimVariable(decision.bound, false)
		}
	}
}

func (d *driver[T]) ownTilt(k int) *ownTilt {
	if d.tilt.subproblems == nil {
		d.tilt.subproblems = make([]ownTilt, len(d.problem.Subproblems))
	}
	return &d.tilt.subproblems[k]
}

func (d *driver[T]) closeRow(i int) {
	if d.tilt.rows == nil {
		d.tilt.rows = make([]float64, len(d.problem.Rows))
	}
	if d.tilt.rows[i]++; len(d.problem.Subproblems) > 0 {
		d.ownTilt(0)
	}
}

// aimVariable tilts for a decision on a variable that seems to be binary. If it
// sets the variable to 1, and that fills a row, the row is closed to others.
func (d *driver[T]) aimVariable(b *variableBound[T], isRow bool) {
	if d.tiltRule != nil && d.tiltRule != b.rule {
		return
	}
	single := d.problem.Subproblems[b.subproblem].row().Upper <= 1
	coefficient, constant := 1.0, 0.0
	switch {
	case b.bounds.Upper == 0:
	case b.bounds.Lower == 1 && single:
		coefficient, constant = -1, 1
		if isRow && d.tilt.doubts < noImpliedRows {
			if i := d.impliedRow(b); i >= 0 {
				d.closeRow(i)
				coefficient = -2
			}
		}
	default:
		return
	}
	own := d.ownTilt(b.subproblem)
	own.variables, own.constant = append(own.variables, lp.Entry{Index: b.index, Value: coefficient}), own.constant+constant
	d.tiltRule = b.rule
}

// impliedRow guesses at a row of at most 1 whose entry is b's variable, or is -1.
func (d *driver[T]) impliedRow(b *variableBound[T]) int {
	key := [2]int{b.subproblem, b.index}
	if i, ok := d.tilt.implied[key]; ok {
		return i
	}
	var rows []lp.Entry
	own := slices.DeleteFunc(slices.Clone(d.columns.active), func(r *record[T]) bool { return r.artificial() || r.Subproblem != b.subproblem })
	if at := slices.IndexFunc(own, func(r *record[T]) bool { return b.of(r.column) == 1 }); at >= 0 {
		rows = slices.DeleteFunc(slices.Clone(own[at].Entries), func(e lp.Entry) bool {
			return d.rows[e.Index].Upper != 1 || d.rows[e.Index].relievable || d.owners != nil && d.owners[e.Index] != unsettled
		})
	}
	for _, r := range own {
		x := b.of(r.column)
		rows = slices.DeleteFunc(rows, func(e lp.Entry) bool { return valueAt(r.Entries, e.Index) != x })
	}
	var i int
	switch {
	case len(rows) == 1:
		i = rows[0].Index
	case valueAt(rows, b.index) != 0:
		i = b.index
	default:
		return -1
	}
	if d.tilt.implied == nil {
		d.tilt.implied = map[[2]int]int{}
	}
	d.tilt.implied[key] = i
	return i
}

// valueAt looks an index up in canonical entries.
func valueAt(entries []lp.Entry, index int) float64 {
	low, high := 0, len(entries)
	for low < high {
		if middle := (low + high) / 2; entries[middle].Index < index {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(entries) && entries[low].Index == index {
		return entries[low].Value
	}
	return 0
}

func (d *driver[T]) violation(c *column[T]) float64 {
	if d.tilt.subproblems == nil {
		return 0
	}
	own := &d.tilt.subproblems[c.Subproblem]
	sum := own.constant
	if d.tilt.rows != nil {
		sum += c.price(d.tilt.rows)
	}
	for _, e := range own.rows {
		sum += e.Value * valueAt(c.Entries, e.Index)
	}
	if own.variables != nil {
		variables := d.tiltRule.of(c)
		for _, e := range own.variables {
			sum += e.Value * valueAt(variables, e.Index)
		}
	}
	return sum
}

// tiltSize returns the factor on the violation at the given duals.
func (d *driver[T]) tiltSize(duals []float64) float64 {
	if d.tilt.subproblems == nil {
		return 0
	}
	size := d.elastic.scale
	for i, dual := range duals {
		if d.linear == nil {
			size += math.Abs(dual)
		} else if math.Abs(dual) < maxPenalty || i < len(d.problem.Rows) { // not a threshold that stands for "any"
			size = max(size, math.Abs(dual)*max(1, d.rows[i].norm))
		}
	}
	// A power of two keeps whole prices whole, and loses no digits by itself.
	_, exponent := math.Frexp(size)
	return math.Ldexp(tiltFactor, exponent)
}

// doubt gives up a guess that a column has disproved, and reports whether there
// was one left.
func (d *driver[T]) doubt() (bool, error) {
	if d.tiltRule == nil || d.linear == nil || d.tilt.doubts == noVariables {
		return false, nil
	}
	d.tilt.doubts++
	d.aim()
	return true, d.restrict(math.MinInt)
}
