package walk

import (
	"math"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// sample is how many columns a step on a side row looks at.
const sample = 8

// A sideRow is a side row with its weight. Each column's price has its terms at the
// row's dual in it, so what is left to charge is the row's regret: by how much its
// slacks, its weighted excess and its activity at the dual cost more than they must.
// That is never negative, and so leaves the bounds of [Walk.bestColumn] valid.
type sideRow struct {
	*sparse.Side
	// All of these are in units of cost. The weight of a unit of excess is its
	// resting value plus the surcharge.
	dual, least, resting, surcharge float64
	// trial is scratch: the change of the activity under the move being priced.
	trial float64
}

func newSideRows(a *sparse.Matrix, duals []float64) []sideRow {
	rows := make([]sideRow, len(a.Sides))
	for r := range rows {
		side, dual := &a.Sides[r], duals[a.Rows()+r]
		least, _ := side.Support(dual, 0)
		rows[r] = sideRow{Side: side, dual: dual, least: least, resting: max(math.Abs(dual), side.Dearest())}
	}
	return rows
}

// penalty returns the cost of the slacks and of the weighted excess.
func (r *sideRow) penalty(activity float64) float64 {
	cost, excess := r.Charge(activity)
	return cost + (r.resting+r.surcharge)*math.Abs(excess)
}

func (r *sideRow) regret(activity float64) float64 {
	return r.penalty(activity) + r.dual*activity - r.least
}

// regret returns that of all side rows, in ticks: the most that a move can save there.
func (s *state) regret() int64 {
	sum := 0.0
	for r := range s.sides {
		sum += s.sides[r].regret(s.activities[r])
	}
	s.work += 5 * int64(len(s.sides))
	return s.ticks(sum)
}

// stage makes adding column j, or with sign -1 dropping it, part of the move being priced.
func (s *state) stage(j int32, sign float64) {
	for _, term := range s.a.Terms(j) {
		row := &s.sides[term.Side]
		if row.trial == 0 {
			s.staged = append(s.staged, term.Side)
		}
		row.trial += sign * term.Value
	}
}

// stagedRegret returns the change of the regret under the move being priced, and forgets it.
func (s *state) stagedRegret() int64 {
	change := 0.0
	for _, r := range s.staged {
		row, activity := &s.sides[r], s.activities[r]
		change += row.regret(activity+row.trial) - row.regret(activity)
		row.trial = 0
	}
	s.work += 5 + 15*int64(len(s.staged))
	s.staged = s.staged[:0]
	return s.ticks(change)
}

// moveRegret returns the change of the regret if column j is added and displaces the
// columns whose gain its clashes have used up. The slots must be as pricing j left them.
func (s *state) moveRegret(j int32) int64 {
	s.stage(j, 1)
	for _, i := range s.a.Column(j) {
		if slot := &s.slots[s.rows[i].slot]; slot.left == 0 && s.rows[i].slot != 0 {
			slot.left = 1 // so that it is dropped only once
			s.stage(s.cover[i][0], -1)
		}
	}
	s.work += 2 * int64(len(s.a.Column(j)))
	return s.stagedRegret()
}

// dropCost returns the change of the penalised cost if the chosen column j is dropped.
func (s *state) dropCost(j int32) int64 {
	if len(s.sides) == 0 {
		return s.gain(j)
	}
	s.stage(j, -1)
	return s.gain(j) + s.stagedRegret()
}

// addCost returns that change if column j is added, and nothing dropped.
func (s *state) addCost(j int32) int64 {
	cost := s.loss[j]
	for _, i := range s.a.Column(j) {
		cost += s.rows[i].clash
	}
	s.stage(j, 1)
	return cost + s.stagedRegret()
}

// brokenSides returns the side rows that are violated, valid until the next call.
func (s *state) brokenSides() []int32 {
	s.broken = s.broken[:0]
	for r, activity := range s.activities {
		if _, excess := s.sides[r].Charge(activity); excess != 0 {
			s.broken = append(s.broken, int32(r))
		}
	}
	s.work += 3 * int64(len(s.sides))
	return s.broken
}

// pickSide reports whether this step is for a side row, and which. Each violated row
// of either kind has the same chance.
func (w *Walk) pickSide() (side int32, ok bool) {
	broken := w.brokenSides()
	if len(broken) == 0 {
		return none, false
	}
	if k := w.random.IntN(len(broken) + len(w.violated.Items)); k < len(broken) {
		return broken[k], true
	}
	return none, false
}

// mendSide raises the weight of the violated side row r. If a column of a sample is
// then worth adding, it adds that. Otherwise it drops the column of a sample that is
// missed least, and the steps that mend its rows do so under the new weight.
func (w *Walk) mendSide(r int32) {
	w.sides[r].surcharge += float64(w.level.underRise) * w.tick
	if w.addIfWorthwhile() || len(w.chosen.Items) == 0 {
		return
	}
	victim, least := int32(none), int64(math.MaxInt64)
	for range 1 + w.random.IntN(sample) {
		j := w.pick(w.chosen.Items)
		if cost := w.dropCost(j); cost < least {
			victim, least = j, cost
		}
	}
	w.eject(victim)
}

// addIfWorthwhile adds the best of a sample of columns, if that lowers the penalised
// cost. A side row can want a column whose set rows are all covered.
func (w *Walk) addIfWorthwhile() bool {
	best, least := int32(none), int64(0)
	for range sample {
		j := w.random.Int32N(int32(w.a.Columns()))
		if w.chosen.Has(j) || w.barred[j] > w.step {
			continue
		}
		if cost := w.addCost(j); cost < least {
			best, least = j, cost
		}
	}
	if best != none {
		w.enter(best)
	}
	return best != none
}

// rescaleSides scales the surcharges as those of the set rows were, and recomputes
// the activities, which drift by rounding.
func (w *Walk) rescaleSides(factor float64) {
	if len(w.sides) == 0 {
		return
	}
	for r := range w.sides {
		w.sides[r].surcharge = min(w.sides[r].surcharge*factor, w.level.mean*w.tick*float64(w.a.Rows()))
	}
	w.activities = w.a.Activities(w.chosen.Items)
	clear(w.patched)
}

// patchedSlackCost returns what the side rows cost once each bare row has been given
// its stopgap, or +∞.
func (s *state) patchedSlackCost() float64 {
	sum := 0.0
	for r, activity := range s.activities {
		cost, excess := s.sides[r].Charge(activity + s.patched[r])
		if excess != 0 {
			return math.Inf(1)
		}
		sum += cost
	}
	return sum
}
