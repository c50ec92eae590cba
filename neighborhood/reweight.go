package neighborhood

import (
	"context"
	"math"

	"github.com/gomory/gomory/internal/compat"
)

// A Penalized state may break constraints, and pays for each breach at a
// weight. Its Cost is the objective plus those penalties.
type Penalized interface {
	State
	// Incumbent returns the objective of the best feasible solution known,
	// or +∞. The state records that solution itself, since its moves see
	// feasible neighbours that they never go to.
	Incumbent() float64
	// Tighten raises the weights of the constraints now broken. The gap is
	// Incumbent less Cost: positive, and +∞ while there is no incumbent.
	Tighten(gap float64)
	// Relax lowers the weights.
	Relax()
}

// ReweightOptions steer [Reweight]. With no limit set it runs until its
// context ends.
type ReweightOptions struct {
	_ compat.Growable

	// Descent steers each round's descent.
	Descent DescendOptions
	// RoundLimit is the most rounds to make. 0 means no limit.
	RoundLimit int64
	// StallLimit is the most rounds in a row that leave the incumbent as it
	// was. 0 means no limit.
	StallLimit int64
	// Round, if set, is called at each local optimum, before the weights
	// change, with the number of rounds done. Returning false ends the search.
	Round func(rounds int64) bool
}

// ReweightResult is what [Reweight] did.
type ReweightResult struct {
	_ compat.Growable

	Stats
	// Rounds is the number of descents that were completed.
	Rounds int64
	// Objective is the state's Incumbent at the end.
	Objective float64
}

// Reweight searches along the border of feasibility with adaptive penalty
// weights, after Umetani. Each round descends to a local optimum. If that
// costs no less than the incumbent, the penalties hide everything better and
// are relaxed. Otherwise it is cheap only by breaking constraints, and their
// weights are tightened.
func Reweight[S Penalized](ctx context.Context, state S, moves []NeighborhoodMove[S], options ReweightOptions) (ReweightResult, error) {
	result := ReweightResult{Objective: state.Incumbent()}
	if options.RoundLimit < 0 || options.StallLimit < 0 {
		return result, invalid("RoundLimit and StallLimit must not be negative")
	}
	var improvedAt int64
	for {
		descent, err := Descend(ctx, state, moves, options.Descent)
		result.Iterations += descent.Iterations
		result.Moves += descent.Moves
		if incumbent := state.Incumbent(); incumbent < result.Objective {
			result.Objective, improvedAt = incumbent, result.Rounds+1
		}
		if err != nil || ctx.Err() != nil {
			return result, err
		}
		result.Rounds++
		if options.Round != nil && !options.Round(result.Rounds) ||
			result.Rounds == options.RoundLimit ||
			options.StallLimit > 0 && result.Rounds-improvedAt >= options.StallLimit {
			result.Objective = math.Min(result.Objective, state.Incumbent())
			return result, nil
		}
		if incumbent, cost := state.Incumbent(), state.Cost(); cost < below(incumbent) {
			state.Tighten(incumbent - cost)
		} else {
			state.Relax()
		}
	}
}
