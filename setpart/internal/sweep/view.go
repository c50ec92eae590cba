package sweep

import "math"

// faint is the probability below which a claim says little about its state. Most claims
// are faint, so it pays not to follow them from state to state. But together they are
// all that covers the rows far ahead, which would look lost without them.
const faint = 0.06

// Odds are whole numbers, so that adding a group and removing it leaves no trace.
const (
	even    = 1 << 12 // odds of one to one
	certain = 1 << 22
)

// An outlook says how likely a group is to cover each row to come.
type outlook struct {
	claims, faint []claim
	// sure are the rows that all its columns have.
	sure []int32
	// absent is the logarithm of the chance that it covers none of the rows,
	// were they independent.
	absent float32
}

// A claim has the odds q/(1-q) of a row that is covered with probability q.
type claim struct{ row, odds int32 }

// A view judges whether some groups fit together and leave every row a chance.
// If group v covers row i with probability q_vi, and the columns not yet begun
// have the weight f_i there, then the row is covered exactly once with a
// probability proportional to
//
//	Π_v (1 − q_vi) · (f_i + Σ_v q_vi/(1 − q_vi)).
//
// The view keeps the logarithm of the second factor, summed over the rows, as
// groups come and go.
type view struct {
	odds    []int32 // by row: the second factor
	owners  []int32 // by row: the groups that are sure to cover it
	sum     int64   // of log2 of odds, less a constant
	clashes int     // pairs of owners of one row
	absent  float64 // the sum over the groups

	// The outlook being made, or the odds being assumed.
	weight  []float64
	touched []int32
}

func newView(rows int) view {
	return view{odds: make([]int32, rows), owners: make([]int32, rows), weight: make([]float64, rows)}
}

// log2 is the binary logarithm plus a constant, in units of 2^-23 and linear
// between powers of two.
func log2(x int32) int64 { return int64(math.Float32bits(float32(x))) }

// logUnit is the natural logarithm that one unit of log2 stands for.
const logUnit = math.Ln2 / (1 << 23)

// note counts a column of the given weight on row i toward the next outlook.
func (v *view) note(i int32, weight float64) {
	if v.weight[i] == 0 {
		v.touched = append(v.touched, i)
	}
	v.weight[i] += weight
}

// outlook returns that of the columns noted, which weigh total.
func (v *view) outlook(total float64) outlook {
	// The faint claims fill the same memory from its end.
	room, absent := make([]claim, len(v.touched)), 0.0
	o, end := outlook{claims: room[:0]}, len(room)
	for _, i := range v.touched {
		q := v.weight[i] / total
		v.weight[i] = 0
		odds := int32(min(certain, even*q/(1-q)))
		if q < faint {
			if odds > 0 {
				end--
				room[end] = claim{i, odds}
			}
			continue
		}
		if q == 1 {
			o.sure = append(o.sure, i)
		}
		o.claims = append(o.claims, claim{i, odds})
		absent -= math.Log1p(float64(odds) / even)
	}
	o.faint, o.absent, v.touched = room[end:], float32(absent), v.touched[:0]
	return o
}

// change adds an outlook if sign is 1, and removes it if sign is -1. Most of a
// sweep's time is spent here.
func (v *view) change(o *outlook, sign int32) (work int64) {
	odds, sum := v.odds, v.sum
	for _, c := range o.claims {
		old := odds[c.row]
		odds[c.row] = old + sign*c.odds
		sum += log2(old+sign*c.odds) - log2(old)
	}
	v.sum = sum
	for _, i := range o.sure {
		others := min(v.owners[i], v.owners[i]+sign)
		v.clashes += int(sign * others)
		v.owners[i] += sign
	}
	v.absent += float64(sign) * float64(o.absent)
	return int64(8 + 2*len(o.claims) + len(o.sure))
}

// reset removes all groups, which have only rows from first to last, and sets the f_i.
func (v *view) reset(unbegun []float64, first, last int32) {
	v.sum, v.absent, v.clashes = 0, 0, 0
	for i := first; i <= last; i++ {
		v.odds[i], v.owners[i] = 1+int32(even*min(100, max(0, unbegun[i]))), 0
	}
}

// assume counts the faint claims of a group that the given share of the states have.
func (v *view) assume(o *outlook, share float64) (work int64) {
	for _, c := range o.faint {
		v.note(c.row, share*float64(c.odds))
	}
	return int64(10 + 2*len(o.faint))
}

// settle adds what has been assumed to the f_i.
func (v *view) settle() {
	for _, i := range v.touched {
		v.odds[i], v.weight[i] = v.odds[i]+int32(v.weight[i]), 0
	}
	v.touched = v.touched[:0]
}

// bonus returns the logarithm of the product over all rows, less a constant.
func (v *view) bonus() float32 { return float32(v.absent + float64(v.sum)*logUnit) }
