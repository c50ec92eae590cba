// Package walk is a focused variant of the flip search. Each step picks one
// violated row and makes the best compound move that mends it, uphill or not: it
// adds one column and drops every column that this makes worth dropping. Steps
// on neighbouring rows link up into ejection chains of any length.
//
// As in package flip, violated rows are charged adaptive weights, but here they
// are surcharges on the Lagrangian duals. So are side rows, for each unit of their
// excess. All set rows must be partitioning or covering rows, and each must have a
// column.
package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

const none = -1

// Settings are the character of a walk.
type Settings struct {
	// Learning is the share of the level by which a row's weight rises when
	// the row is picked.
	Learning float64
	// Overlap is how much dearer it is to cover a row twice than not at all.
	Overlap float64
	// Tenure is the least number of steps for which a dropped column stays out.
	Tenure int
	// Crowding multiplies Learning for a row that is covered twice.
	Crowding float64
}

// A Walk is one search. It serves one goroutine.
type Walk struct {
	state
	settings Settings
	random   *rand.Rand
	step     int64
	barred   []int64 // by column: the step from which it may be added again
	prefixes [][]uint8
	level    level

	// Best is the best solution seen other than the start, and Cost its cost,
	// or +∞.
	Best []int32
	Cost float64

	target float64 // the cost to beat, around which the penalised cost is held
	start  float64 // the cost of the start, which is not reported again
}

// New returns a walk from the columns of start, which need not be feasible.
func New(a *sparse.Matrix, duals []float64, start []int32, settings Settings, random *rand.Rand) *Walk {
	w := &Walk{
		state: newState(a, duals), settings: settings, random: random,
		barred: make([]int64, a.Columns()), prefixes: make([][]uint8, a.Rows()),
		Cost: math.Inf(1), target: math.Inf(1), start: math.Inf(1),
	}
	for _, j := range start {
		w.add(j)
	}
	if len(w.violated.Items) == 0 {
		w.start = a.Total(start)
		w.target = w.start
	}
	w.startLevel()
	return w
}

// Work returns the effort so far, about one for each nonzero touched.
func (w *Walk) Work() int64 { return w.work }

// Columns returns the columns now chosen, valid until the next Run.
func (w *Walk) Columns() []int32 { return w.chosen.Items }

// Violations returns the number of rows now violated.
func (w *Walk) Violations() int { return len(w.violated.Items) + len(w.brokenSides()) }

// Run walks on until it has done the given further work or ctx ends.
func (w *Walk) Run(ctx context.Context, work int64) {
	for end := w.work + work; w.work < end && ctx.Err() == nil; {
		for pause := min(end, w.work+200_000); w.work < pause; {
			w.step++
			w.move()
			w.harvest()
			w.steer()
		}
	}
}

// move makes one compound move.
func (w *Walk) move() {
	w.work += 100
	if len(w.sides) > 0 {
		if r, ok := w.pickSide(); ok {
			w.mendSide(r)
			return
		}
		if len(w.violated.Items) == 0 && w.addIfWorthwhile() {
			return
		}
	}
	for len(w.violated.Items) == 0 {
		w.eject(w.pick(w.chosen.Items))
	}
	i, rise := w.pick(w.violated.Items), w.level.underRise
	if len(w.cover[i]) > 0 {
		if i, rise = w.relieve(i), 0; i == none {
			return
		}
	}
	w.under[i] += rise
	if j := w.bestColumn(i, rise); j != none {
		w.enter(j)
	}
}

// enter adds column j, and drops the columns that this makes worth dropping.
func (w *Walk) enter(j int32) {
	w.add(j)
	for k := w.redundant(j); k != none; k = w.redundant(j) {
		w.eject(k)
	}
}

func (w *Walk) pick(items []int32) int32 { return items[w.random.IntN(len(items))] }

func (w *Walk) eject(j int32) {
	w.drop(j)
	w.barred[j] = w.step + 1 + int64(w.settings.Tenure+w.random.IntN(w.settings.Tenure+1))
}

// relieve raises the weight of the crowded row i and drops the column of it
// that is missed least. It returns a row that this leaves bare, or none.
func (w *Walk) relieve(i int32) int32 {
	w.over[i] += w.level.overRise
	w.describe(i)
	victim := w.cover[i][0]
	for _, k := range w.cover[i] {
		w.slots[w.slot[k]].gain -= w.level.overRise
		if w.gain(k) < w.gain(victim) {
			victim = k
		}
	}
	w.eject(victim)
	rows := w.a.Column(victim)
	first := w.random.IntN(len(rows))
	for k := range rows {
		if r := rows[(first+k)%len(rows)]; len(w.cover[r]) == 0 {
			return r
		}
	}
	return none
}

// redundant returns the column overlapping j whose drop pays most, or none.
func (w *Walk) redundant(j int32) int32 {
	best, least := int32(none), int64(1)
	for _, i := range w.a.Column(j) {
		for _, k := range w.cover[i] {
			if k == j {
				continue
			}
			if cost := w.dropCost(k); cost < least {
				best, least = k, cost
			}
		}
	}
	return best
}

// bestColumn returns the column of the bare row i whose compound move costs
// least, after lowering the loss of all of them by rise. The move costs
//
//	loss(j) + Σ min(the clashes of the rows j shares with k, gain(k))
//
// over the chosen columns k: each stays and overlaps, or goes. To that comes the
// side rows' regret after the move. Nearly all of a walk's time is spent here, hence
// the flat loops.
func (w *Walk) bestColumn(i int32, rise int64) int32 {
	best, least := int32(none), int64(math.MaxInt64/2)
	rows, slots, losses, stamp := w.rows, w.slots, w.loss, w.stamp
	columns, regret := w.a.Row(i), w.regret()
	prefixes := w.prefix(i)[:len(columns)]
	// The sum only grows, so it is cut short. If the first depth rows of one
	// column sum to floor, so do those of the next if it begins alike.
	depth, floor, touched := 0, int64(0), 0
	for at, j := range columns {
		loss := losses[j] - rise
		losses[j] = loss
		if int(prefixes[at]) < depth {
			depth, floor = 0, 0
		}
		room := least - loss
		if floor >= room {
			continue
		}
		stamp++
		depth, floor = 0, 0
		for _, r := range w.a.Column(j) {
			row := rows[r]
			slot := &slots[row.slot]
			left, rest := slot.gain, slot.left
			if slot.stamp == stamp {
				left = rest
			}
			charge := min(left, row.clash)
			slot.left, slot.stamp = left-charge, stamp
			depth++
			if floor += charge; floor >= room {
				break
			}
		}
		touched += depth + 4
		if floor >= room || w.barred[j] > w.step {
			continue
		}
		cost := loss + floor
		if len(w.sides) > 0 {
			cost += max(0, regret+w.moveRegret(j))
		}
		if cost < least {
			best, least = j, cost
		}
	}
	w.stamp = stamp
	w.work += int64(len(columns) + 2*touched)
	return best
}

// prefix returns, for each column of row i, how many of its first rows are
// those of the column before it.
func (w *Walk) prefix(i int32) []uint8 {
	if w.prefixes[i] == nil {
		lengths := make([]uint8, len(w.a.Row(i)))
		var before []int32
		for at, j := range w.a.Row(i) {
			rows, k := w.a.Column(j), 0
			for k < min(len(rows), len(before), math.MaxUint8) && rows[k] == before[k] {
				k++
			}
			lengths[at], before = uint8(k), rows
			w.work += int64(k) + 4
		}
		w.prefixes[i] = lengths
	}
	return w.prefixes[i]
}

// harvest records the state if it is a new best once each bare row has been
// given its stopgap.
func (w *Walk) harvest() {
	if w.crowded > 0 || w.stranded > 0 {
		return
	}
	cost := w.cost + w.repair + w.patchedSlackCost()
	if margin := 1e-9 * (math.Abs(cost) + w.tick*ticksPerScale); math.IsInf(cost, 1) || cost > w.Cost-margin || math.Abs(cost-w.start) <= margin {
		return
	}
	columns := slices.Clone(w.chosen.Items)
	for _, i := range w.violated.Items {
		columns = append(columns, w.stopgap[i])
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	// A stopgap that serves two rows was counted twice, in the side rows too.
	if cost = w.a.Total(columns); cost < w.Cost {
		w.Best, w.Cost, w.target = columns, cost, min(w.target, cost)
	}
}
