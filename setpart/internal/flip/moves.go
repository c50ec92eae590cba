package flip

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

const none = -1

// Add is the move that adds the column which lowers z̃ most.
type Add struct{}

// Try implements [neighborhood.NeighborhoodMove].
func (Add) Try(_ context.Context, s *State, threshold float64) (neighborhood.Outcome, error) {
	best, least, cleared := int32(none), threshold-s.Cost(), s.cleared()
	scan := func(columns []int32) {
		add, price, saving := s.add, s.a.Cost, s.sideCost
		for _, j := range columns {
			if add[j] < cleared && s.objective+price[j] < s.incumbent && !s.chosen.Has(j) {
				s.consider(j)
			}
			if change := price[j] + add[j]; change-saving < least && !s.chosen.Has(j) {
				if change += s.sideChange(j, 1); change < least {
					best, least = j, change
				}
			}
		}
		s.work += int64(len(columns)) + 1
	}
	if least > 0 || s.sideCost > 0 {
		if s.all == nil {
			s.all = sparse.Range(s.a.Columns())
		}
		scan(s.all)
		return s.flipIfAny(best), nil
	}
	// Any other column raises both the objective and the penalty.
	scan(s.negative)
	for _, i := range s.bare.Items {
		scan(s.a.Row(i))
	}
	return s.flipIfAny(best), nil
}

// Drop is the move that drops the column which lowers z̃ most.
type Drop struct{}

// Try implements [neighborhood.NeighborhoodMove].
func (Drop) Try(_ context.Context, s *State, threshold float64) (neighborhood.Outcome, error) {
	best, least, cleared := int32(none), threshold-s.Cost(), s.cleared()
	for _, j := range s.chosen.Items {
		if s.drop[j] < cleared && s.objective-s.a.Cost[j] < s.incumbent {
			s.consider(j)
		}
		if change := s.Change(j); change < least {
			best, least = j, change
		}
	}
	s.work += int64(len(s.chosen.Items)) + 1
	return s.flipIfAny(best), nil
}

func (s *State) flipIfAny(j int32) neighborhood.Outcome {
	if j == none {
		return neighborhood.Exhausted
	}
	s.Flip(j)
	return neighborhood.Moved
}

// Swap is the 2-flip move. One try visits the chosen columns in order of their
// drop cost, and makes each one's best improving swap with a partner.
type Swap struct {
	lists *Lists
	order []int32
	// bonus is w⁺ + w⁻ on the rows that only the column in hand covers, and
	// otherwise 0: the last term of eq. 7.
	bonus []float64
}

// NewSwap returns a swap move for one goroutine.
func NewSwap(lists *Lists) *Swap {
	return &Swap{lists: lists, bonus: make([]float64, lists.a.Rows())}
}

// Try implements [neighborhood.NeighborhoodMove].
func (w *Swap) Try(ctx context.Context, s *State, threshold float64) (neighborhood.Outcome, error) {
	w.order = append(w.order[:0], s.chosen.Items...)
	slices.SortFunc(w.order, func(j, k int32) int {
		return cmp.Compare(s.drop[j]-s.a.Cost[j], s.drop[k]-s.a.Cost[k])
	})
	outcome, margin := neighborhood.Exhausted, threshold-s.Cost()
	for _, j := range w.order {
		if ctx.Err() != nil {
			if outcome != neighborhood.Moved {
				outcome = neighborhood.Missed
			}
			break
		}
		if k := w.best(s, j, margin); k != none {
			s.Flip(j)
			s.Flip(k)
			outcome, margin = neighborhood.Moved, min(margin, -math.Abs(margin))
		}
	}
	return outcome, nil
}

// best returns the partner whose swap for j changes z̃ least, if by less than
// limit, or none.
func (w *Swap) best(s *State, j int32, limit float64) int32 {
	most := 0.0
	for _, i := range s.a.Column(j) {
		if s.count[i] == 1 {
			w.bonus[i] = s.over[i] + s.under[i]
			most += w.bonus[i]
		}
	}
	best, least := int32(none), limit
	list, cleared := w.lists.Of(j), s.cleared()
	for _, k := range list {
		price, penalty := s.a.Cost[k]-s.a.Cost[j], s.drop[j]+s.add[k]
		if price+penalty-most-s.sideCost >= least && penalty-most >= cleared || s.chosen.Has(k) {
			continue
		}
		rows := s.a.Column(k)
		for _, i := range rows {
			penalty -= w.bonus[i]
		}
		s.work += int64(len(rows))
		if penalty < cleared && s.objective+price < s.incumbent {
			s.consider(j, k)
		}
		if change := price + penalty; change-s.sideCost < least {
			if change += s.swapSideChange(j, k); change < least {
				best, least = k, change
			}
		}
	}
	s.work += 2*int64(len(list)) + 1
	for _, i := range s.a.Column(j) {
		w.bonus[i] = 0
	}
	return best
}
