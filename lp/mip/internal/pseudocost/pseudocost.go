// Package pseudocost remembers what branching on each column has achieved, and
// scores columns by it (Achterberg and Berthold, "Hybrid branching", 2009).
package pseudocost

import (
	"sync/atomic"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A gain is the mean rise of the objective per unit of a column's change. Two
// workers that update it at once may lose an observation, which does no harm.
type gain struct {
	mean  problem.SharedFloat
	count atomic.Int32
}

// A record is one worker's experience with one direction of a column.
type record struct {
	conflicts           float64
	inferences, cutoffs float32
	branchings          float32
}

// A Table is one worker's view of the history. Directions are 0 for down and 1
// for up. The gains are shared with the tables made by Share.
type Table struct {
	gains   [][2]gain
	records [][2]record

	// Sums over all columns.
	gain, observations              float64
	inferences, cutoffs, branchings float64
	conflicts                       float64
	bump                            float64 // grows, so that old conflicts fade
}

// New returns an empty table for n columns.
func New(n int32) *Table {
	return &Table{gains: make([][2]gain, n), records: make([][2]record, n), bump: 1}
}

// Share returns a table for another worker.
func (t *Table) Share() *Table {
	shared := *t
	shared.records = append([][2]record(nil), t.records...)
	return &shared
}

// Select returns a new table for some of the columns, in which no gain counts
// as more than most observations.
func (t *Table) Select(columns []int32, most int32) *Table {
	selected := *t
	selected.gains, selected.records = make([][2]gain, len(columns)), make([][2]record, len(columns))
	for j, from := range columns {
		selected.records[j] = t.records[from]
		for side := range 2 {
			selected.gains[j][side].mean.Store(t.gains[from][side].mean.Load())
			selected.gains[j][side].count.Store(min(most, t.gains[from][side].count.Load()))
		}
	}
	return &selected
}

// Observe records that moving column j by distance raised the objective by rise.
func (t *Table) Observe(j int32, side uint8, distance, rise float64) {
	unit := max(rise, 0) / max(distance, 1e-4)
	g := &t.gains[j][side]
	mean, count := g.mean.Load(), g.count.Add(1)
	if count > 1<<20 {
		g.count.Store(1 << 19)
	}
	g.mean.Store(mean + (unit-mean)/float64(count))
	t.gain, t.observations = t.gain+unit, t.observations+1
}

// Branched records the bound changes that a branching implied, and whether the
// child was then found empty.
func (t *Table) Branched(j int32, side uint8, inferences int, cutoff bool) {
	r := &t.records[j][side]
	r.branchings, r.inferences = r.branchings+1, r.inferences+float32(inferences)
	t.branchings, t.inferences = t.branchings+1, t.inferences+float64(inferences)
	if cutoff {
		r.cutoffs++
		t.cutoffs++
	}
}

// Blame records that a bound of column j is part of a conflict.
func (t *Table) Blame(j int32, side uint8) {
	t.records[j][side].conflicts += t.bump
	t.conflicts += t.bump
}

// Fade makes the conflicts so far count for less than those to come.
func (t *Table) Fade() {
	if t.bump *= 1.02; t.bump < 1e30 {
		return
	}
	for j := range t.records {
		t.records[j][0].conflicts /= t.bump
		t.records[j][1].conflicts /= t.bump
	}
	t.conflicts, t.bump = t.conflicts/t.bump, 1
}

// Count returns the observations of column j in the direction that has fewer.
func (t *Table) Count(j int32) int32 {
	return min(t.gains[j][0].count.Load(), t.gains[j][1].count.Load())
}

func (t *Table) meanGain() float64 {
	if t.observations == 0 {
		return 1
	}
	return t.gain / t.observations
}

// Expect returns the rises of the objective that are expected of moving column
// j down by the fraction f and up by 1 − f.
func (t *Table) Expect(j int32, f float64) (down, up float64) {
	unit := func(g *gain) float64 {
		if g.count.Load() == 0 {
			return t.meanGain()
		}
		return g.mean.Load()
	}
	return f * unit(&t.gains[j][0]), (1 - f) * unit(&t.gains[j][1])
}

// Inferences returns the mean number of bound changes that a branching implies.
func (t *Table) Inferences(j int32, side uint8) float64 {
	r := &t.records[j][side]
	return float64(r.inferences / (r.branchings + 1e-3))
}

// Score rates branching on column j, given the rises of its two children.
// Conflicts, inferences and cutoffs decide where the rises say little.
func (t *Table) Score(j int32, down, up float64) float64 {
	a, b := &t.records[j][0], &t.records[j][1]
	rate := func(r *record) float64 { return float64(r.cutoffs / (r.branchings + 1e-3)) }
	return product(down, up, t.meanGain()) +
		1e-2*product(a.conflicts, b.conflicts, t.conflicts/float64(2*len(t.records))) +
		1e-4*product(t.Inferences(j, 0), t.Inferences(j, 1), t.inferences/(t.branchings+1)) +
		1e-4*product(rate(a), rate(b), t.cutoffs/(t.branchings+1))
}

// product maps a·b to between 0 and 1, with mean² at the middle. The offset
// lets one side count where the other is zero.
func product(a, b, mean float64) float64 {
	offset := 1e-4*mean + 1e-9
	p := (a + offset) * (b + offset)
	return p / (p + mean*mean + 1e-12)
}
