package neighborhood

import (
	"cmp"
	"context"

	"github.com/gomory/gomory/internal/compat"
)

// DescendOptions steer [Descend]. The zero value is a good default.
type DescendOptions struct {
	_ compat.Growable

	// Cyclic stays with a move until it fails and then goes to the next, round
	// and round. Otherwise every success returns to the first move.
	Cyclic bool
	// Patience is the number of misses in a row after which a move counts as
	// exhausted. 0 means 1000.
	Patience int
	// IterationLimit is the most tries to make. 0 means no limit.
	IterationLimit int64
}

// DescendResult is what [Descend] did.
type DescendResult struct {
	_ compat.Growable

	Stats
	// Converged is true if no move improves the state, and false if the
	// context or the limit ended the descent first.
	Converged bool
}

// mostIdleMoves is how many moves in a row may bring no new lowest cost, as they
// can when a state sets its running total right, before a move is taken to be faulty.
const mostIdleMoves = 1000

// Descend improves state in place until none of the moves can, which is
// variable neighbourhood descent. List the moves from cheapest to dearest.
// A neighbour must be better by a billionth of the cost, so that rounding
// drift in a state's running total does not pass for progress.
func Descend[S State](ctx context.Context, state S, moves []NeighborhoodMove[S], options DescendOptions) (DescendResult, error) {
	var result DescendResult
	if err := validateMoves(moves); err != nil {
		return result, err
	}
	if options.Patience < 0 || options.IterationLimit < 0 {
		return result, invalid("Patience and IterationLimit must not be negative")
	}
	patience := cmp.Or(options.Patience, 1000)
	threshold := below(state.Cost())
	current, misses := 0, 0
	lowest, idle, suspect := state.Cost(), 0, 0
	for failed := 0; failed < len(moves); {
		if ctx.Err() != nil || options.IterationLimit > 0 && result.Iterations >= options.IterationLimit {
			return result, nil
		}
		result.Iterations++
		outcome, err := moves[current].Try(ctx, state, threshold)
		if err != nil {
			return result, err
		}
		if outcome == Moved {
			result.Moves++
			cost := state.Cost()
			if !(cost < threshold) {
				suspect = current
			}
			if idle++; cost < lowest {
				lowest, idle = cost, 0
			} else if idle > mostIdleMoves {
				return result, invalid("move %d keeps reporting Moved, but the cost does not fall below %v", suspect, lowest)
			}
			threshold = below(cost)
			failed, misses = 0, 0
			if !options.Cyclic {
				current = 0
			}
			continue
		}
		if misses++; outcome == Exhausted || misses >= patience {
			failed, misses = failed+1, 0
			if current++; current == len(moves) {
				current = 0
			}
		}
	}
	result.Converged = ctx.Err() == nil
	return result, nil
}
