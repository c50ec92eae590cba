package neighborhood

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Adaptive is a move that picks one of several at random, and learns to favour
// those that have lately lowered the cost most often for their effort, as in
// adaptive large neighbourhood search. No move is ever starved.
//
// Every try counts as the same effort, unless all the moves have a method
// Work() int64 that returns a running total in a common unit. The clock is
// never used, so a run repeats exactly. An Adaptive serves one goroutine.
type Adaptive[S State] struct {
	moves   []NeighborhoodMove[S]
	meters  []meter // nil unless every move has one
	records []record
	random  *rand.Rand
	tries   int
	// spent marks the moves exhausted at the threshold spentAt.
	spent   []bool
	spentAt float64
}

type meter interface{ Work() int64 }

// A record is a move's fading history.
type record struct {
	tries, successes, effort float64
	share                    float64
}

const (
	// segment is the number of tries per move between revisions of the shares.
	segment = 64
	// memory is what a revision keeps of the history.
	memory = 0.95
	// exploration is the part of the effort that is spread evenly.
	exploration = 0.2
)

// NewAdaptive returns an adaptive choice among moves.
func NewAdaptive[S State](seed uint64, moves ...NeighborhoodMove[S]) (*Adaptive[S], error) {
	if err := validateMoves(moves); err != nil {
		return nil, err
	}
	a := &Adaptive[S]{moves: slices.Clone(moves), records: make([]record, len(moves)),
		spent: make([]bool, len(moves)), spentAt: math.NaN(), random: rand.New(rand.NewPCG(seed, 0x6164617074))}
	for i, move := range moves {
		a.records[i].share = 1 / float64(len(moves))
		if m, ok := move.(meter); ok {
			a.meters = append(a.meters, m)
		}
	}
	if len(a.meters) < len(moves) {
		a.meters = nil
	}
	return a, nil
}

// Shares returns the probability with which each move is now picked.
func (a *Adaptive[S]) Shares() []float64 {
	shares := make([]float64, len(a.records))
	for i := range shares {
		shares[i] = a.records[i].share
	}
	return shares
}

// Try tries one of the moves. It reports Exhausted once all of them have, at
// this threshold and with no move in between.
func (a *Adaptive[S]) Try(ctx context.Context, state S, threshold float64) (Outcome, error) {
	if len(a.moves) == 0 {
		return Exhausted, nil
	}
	i := a.pick(threshold)
	r := &a.records[i]
	before, work := state.Cost(), a.work(i)
	outcome, err := a.moves[i].Try(ctx, state, threshold)
	r.tries++
	r.effort += float64(max(1, a.work(i)-work))
	if outcome == Moved {
		a.spentAt = math.NaN()
		if state.Cost() < below(before) {
			r.successes++
		}
	}
	if a.tries++; a.tries == segment*len(a.moves) {
		a.revise()
	}
	if outcome == Exhausted {
		outcome = a.exhaust(i, threshold)
	}
	return outcome, err
}

func (a *Adaptive[S]) work(i int) int64 {
	if a.meters == nil {
		return 0
	}
	return a.meters[i].Work()
}

func (a *Adaptive[S]) pick(threshold float64) int {
	i := 0
	for u := a.random.Float64(); i < len(a.records)-1; i++ {
		if u -= a.records[i].share; u < 0 {
			break
		}
	}
	for threshold == a.spentAt && a.spent[i] {
		i = (i + 1) % len(a.moves)
	}
	return i
}

func (a *Adaptive[S]) exhaust(i int, threshold float64) Outcome {
	if threshold != a.spentAt {
		clear(a.spent)
		a.spentAt = threshold
	}
	a.spent[i] = true
	if slices.Contains(a.spent, false) {
		return Missed
	}
	a.spentAt = math.NaN()
	return Exhausted
}

// revise shares out the effort in proportion to successes per effort, and
// turns that into shares of the tries.
func (a *Adaptive[S]) revise() {
	a.tries = 0
	var yield, total float64
	for _, r := range a.records {
		yield += r.yield()
	}
	for i := range a.records {
		r := &a.records[i]
		r.share = exploration / float64(len(a.records))
		if yield > 0 {
			r.share += (1 - exploration) * r.yield() / yield
		}
		if r.effort > 0 {
			r.share *= r.tries / r.effort
		}
		total += r.share
		r.tries, r.successes, r.effort = memory*r.tries, memory*r.successes, memory*r.effort
	}
	for i := range a.records {
		a.records[i].share /= total
	}
}

func (r record) yield() float64 { return r.successes / max(r.effort, 1) }
