package setpart

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/setpart/internal/flip"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// A FlipState is the state of Umetani's search: any choice of columns, a penalty
// weight for each way to break a row, and the tables that price a flip. It is a
// [neighborhood.Penalized], to be searched by the [FlipMoves] and by moves of your own.
//
// As everywhere in package neighborhood, less is better: the costs of an instance that
// is maximised are negated. A FlipState serves one goroutine. Get one from [NewFlipState].
type FlipState struct {
	state *flip.State
	swap  *flip.Swap
	// columnOf has the instance's index of each column of the state, and placeOf the
	// reverse, with -1 for a column that cannot flip.
	columnOf, placeOf []int32
	taken             []int32
	offset            float64 // the cost of what is fixed
	best              []int32 // nil without an incumbent
}

// NewFlipState returns the state that has only the columns which the instance fixes at
// 1. It is an error if those already break a row beyond repair.
func NewFlipState(in *Instance) (*FlipState, error) {
	if err := in.validate(); err != nil {
		return nil, err
	}
	part, offset := sparse.Part{Matrix: in.matrix, ColumnOf: sparse.Range(in.NumColumns())}, in.sense.Sign()*in.constant
	if !in.plain() {
		rest, restPart, broken := in.unfixed()
		if broken != nil {
			return nil, invalid("%s cannot hold, whatever is flipped", label("row", int(broken[0]), in.RowName(int(broken[0]))))
		}
		part, offset = restPart, in.sense.Sign()*rest.constant
	}
	s := &FlipState{
		swap: flip.NewSwap(flip.NewLists(part.Matrix)), columnOf: part.ColumnOf, taken: in.taken, offset: offset,
		placeOf: slices.Repeat([]int32{-1}, in.NumColumns()),
	}
	for k, j := range part.ColumnOf {
		s.placeOf[j] = int32(k)
	}
	s.state = flip.NewState(part.Matrix, func(columns []int32) { s.best = columns })
	return s, nil
}

// Cost returns the objective plus the penalties: the paper's z̃.
func (s *FlipState) Cost() float64 { return s.state.Cost() + s.offset }

// Feasible reports whether the chosen columns break no row.
func (s *FlipState) Feasible() bool { return s.state.Violations() == 0 }

// Incumbent returns the cost of [FlipState.Best], or +∞. Like Cost, it includes the
// instance's constant and is negated when maximising.
func (s *FlipState) Incumbent() float64 { return s.state.Incumbent() + s.offset }

// Tighten raises the weights of the broken rows, just enough to lift Cost by gap.
func (s *FlipState) Tighten(gap float64) { s.state.Tighten(gap) }

// Relax lowers all weights by one factor.
func (s *FlipState) Relax() { s.state.Relax() }

// Columns returns a copy of the chosen columns, in ascending order.
func (s *FlipState) Columns() []int { return s.outward(s.state.Columns()) }

// Chosen reports whether column j is among [FlipState.Columns].
func (s *FlipState) Chosen(j int) bool {
	if s.flips(j) {
		return s.state.Has(s.placeOf[j])
	}
	return slices.ContainsFunc(s.taken, func(k int32) bool { return int(k) == j })
}

// Best returns the best solution that the state has been at or that one of the
// [FlipMoves] has looked at, in ascending order, or nil if there was none.
func (s *FlipState) Best() []int {
	if s.best == nil {
		return nil
	}
	return s.outward(s.best)
}

func (s *FlipState) outward(columns []int32) []int {
	all := append(sparse.Gather(s.columnOf, columns), s.taken...)
	slices.Sort(all)
	return widen(all)
}

// Change returns by how much [FlipState.Flip] of column j would change Cost. It takes
// constant time, plus that for the column's side rows. It is +∞ if j cannot flip.
func (s *FlipState) Change(j int) float64 {
	if !s.flips(j) {
		return math.Inf(1)
	}
	return s.state.Change(s.placeOf[j])
}

// Flip adds column j if it is not chosen, and otherwise drops it. It does nothing if j
// cannot flip: if it is out of range, continuous, fixed, or ruled out by what is fixed.
func (s *FlipState) Flip(j int) {
	if s.flips(j) {
		s.state.Flip(s.placeOf[j])
	}
}

func (s *FlipState) flips(j int) bool { return 0 <= j && j < len(s.placeOf) && s.placeOf[j] >= 0 }

// FlipMoves returns the moves of Umetani's 2-flip search, from cheapest to dearest:
//
//  1. Add the column that lowers Cost most.
//  2. Drop the column that lowers Cost most.
//  3. Visit the chosen columns in order of their drop cost, and make each one's best
//     improving swap with one of the columns that share most rows with it.
//
// They keep nothing of their own, so one set serves any number of states.
// [neighborhood.Reweight] with these and a cyclic descent is the search of the method
// [Paper]. With side rows, above all equations, it may never reach a solution that
// the default method finds.
func FlipMoves() []neighborhood.NeighborhoodMove[*FlipState] {
	return []neighborhood.NeighborhoodMove[*FlipState]{
		flipMove(func(*FlipState) neighborhood.NeighborhoodMove[*flip.State] { return flip.Add{} }),
		flipMove(func(*FlipState) neighborhood.NeighborhoodMove[*flip.State] { return flip.Drop{} }),
		flipMove(func(s *FlipState) neighborhood.NeighborhoodMove[*flip.State] { return s.swap }),
	}
}

// A flipMove finds the move that it stands for in a state.
type flipMove func(*FlipState) neighborhood.NeighborhoodMove[*flip.State]

// Try implements [neighborhood.NeighborhoodMove].
func (move flipMove) Try(ctx context.Context, s *FlipState, threshold float64) (neighborhood.Outcome, error) {
	if s == nil || s.state == nil {
		return neighborhood.Exhausted, invalid("the state is nil or does not come from NewFlipState")
	}
	return move(s).Try(ctx, s.state, s.state.Cost()+(threshold-s.Cost()))
}
