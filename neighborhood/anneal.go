package neighborhood

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// AnnealOptions steer [Anneal]. The zero value is a good default.
type AnnealOptions struct {
	_ compat.Growable

	// Seed seeds the thresholds.
	Seed uint64
	// IterationLimit is the number of tries over which to cool. If it is 0
	// the run cools until the context's deadline, or over 100,000 tries if
	// there is none.
	IterationLimit int64
	// StartRate and EndRate are the shares of tries that should go uphill at
	// the start and at the end; the temperature follows whatever gives them.
	// 0 means 0.1 and 0.0001. Lower StartRate to keep more of a good start.
	StartRate, EndRate float64
	// StartTemperature and EndTemperature, if both are set, replace that
	// calibration with geometric cooling from one to the other. A temperature
	// is the mean rise in cost that a try is allowed.
	StartTemperature, EndTemperature float64
	// Progress, if set, is told of each new best.
	Progress func(lp.Progress)
}

// AnnealResult is what [Anneal] found.
type AnnealResult[S any] struct {
	_ compat.Growable

	Stats
	// Status is Feasible, or Unknown if no feasible state was seen.
	Status lp.Status
	// Best is a copy of the best feasible state seen, and Objective its cost.
	// With none they are a copy of the last state and +∞.
	Best      S
	Objective float64
	// Temperature is where the cooling ended: a scale for later runs.
	Temperature float64
}

// Anneal is simulated annealing. It draws each try's threshold first, as the
// cost plus an exponential variate whose mean is the temperature. That is the
// Metropolis rule, and lets a move abandon a poor neighbour half built.
// The state is left wherever the walk ends; the result has the best.
// To anneal with several moves, combine them with [NewAdaptive].
func Anneal[S Cloner[S]](ctx context.Context, state S, move NeighborhoodMove[S], options AnnealOptions) (AnnealResult[S], error) {
	result := AnnealResult[S]{Objective: math.Inf(1)}
	if move == nil {
		return result, invalid("the move is nil")
	}
	cooling, err := newThermostat(ctx, options)
	if err != nil {
		return result, err
	}
	random := rand.New(rand.NewPCG(options.Seed, 0x616e6e65616c))
	record := func(cost float64) {
		if cost < below(result.Objective) && feasible(state) {
			result.Status, result.Best, result.Objective = lp.Feasible, state.Clone(), cost
			if options.Progress != nil {
				options.Progress(lp.Progress{Elapsed: time.Since(cooling.began), Stage: "annealing",
					Objective: cost, Bound: math.Inf(-1), Steps: result.Iterations})
			}
		}
	}
	record(state.Cost())
	for err == nil && ctx.Err() == nil && cooling.advance(result.Iterations) {
		before := state.Cost()
		var outcome Outcome
		outcome, err = move.Try(ctx, state, before+cooling.temperature*random.ExpFloat64())
		result.Iterations++
		if outcome == Moved {
			result.Moves++
			after := state.Cost()
			cooling.observe(before, after)
			record(after)
		}
	}
	if result.Status != lp.Feasible {
		result.Best = state.Clone()
	}
	result.Temperature = cooling.temperature
	return result, err
}

// A thermostat sets the temperature. When it calibrates, it is a feedback
// loop: each uphill move cools by a fixed factor, and each try warms by as
// much as balances that at the rate wanted.
type thermostat struct {
	began       time.Time
	span        time.Duration // if cooling by the clock
	limit       int64         // if cooling by tries
	fixed       bool          // start and end are temperatures, not rates
	start, end  float64
	temperature float64
	warming     float64 // per try
	largest     float64 // the largest change of cost seen
	uphill      int64
	next        int64 // the try at which to look at the schedule again
}

const (
	// gain is the relative cooling by one uphill move.
	gain = 0.01
	// ceiling limits the temperature, in largest changes of cost, where the
	// rate wanted is out of reach. Next to nothing is refused at that heat.
	ceiling = 4
)

func newThermostat(ctx context.Context, o AnnealOptions) (*thermostat, error) {
	t := &thermostat{began: time.Now(), limit: o.IterationLimit,
		start: cmp.Or(o.StartRate, 0.1), end: cmp.Or(o.EndRate, 0.0001)}
	switch {
	case o.IterationLimit < 0:
		return nil, invalid("IterationLimit is %d", o.IterationLimit)
	case !(t.start > 0 && t.start < 1 && t.end > 0 && t.end < 1):
		return nil, invalid("the rates %g and %g are not both between 0 and 1", t.start, t.end)
	case o.StartTemperature != 0 || o.EndTemperature != 0:
		t.fixed, t.start, t.end = true, o.StartTemperature, o.EndTemperature
		if !(t.start > 0 && t.end > 0) || math.IsInf(t.start+t.end, 0) {
			return nil, invalid("the temperatures %g and %g are not both positive and finite", t.start, t.end)
		}
	}
	if deadline, ok := ctx.Deadline(); t.limit == 0 && ok {
		t.span = deadline.Sub(t.began)
	} else if t.limit == 0 {
		t.limit = 100_000
	}
	return t, nil
}

// advance sets the temperature for the next try, or reports the run's end.
func (t *thermostat) advance(tries int64) bool {
	if tries >= t.next && !t.schedule(tries) {
		return false
	}
	if !t.fixed {
		t.temperature = min(t.temperature*t.warming, ceiling*t.largest)
		if t.largest == 0 {
			t.temperature = 0
			if tries >= 100 { // stuck from the start: any step shows the scale
				t.temperature = math.Inf(1)
			}
		}
	}
	return true
}

// schedule is kept out of most tries, because a clock and a power cost more
// than a fast move.
func (t *thermostat) schedule(tries int64) bool {
	var done float64
	if t.limit > 0 {
		done = float64(tries) / float64(t.limit)
		t.next = min(tries+1+t.limit/1024, t.limit)
	} else {
		elapsed := time.Since(t.began)
		if elapsed >= t.span {
			return false
		}
		done = float64(elapsed) / float64(t.span)
		t.next = tries + 1 + min(tries/64, int64(float64(tries)/(1024*done+1)))
	}
	target := t.start * math.Pow(t.end/t.start, done)
	if t.fixed {
		t.temperature = target
	} else {
		t.warming = math.Exp(t.gain() * target)
	}
	return done < 1
}

// gain is large at first, to find the right scale in few moves.
func (t *thermostat) gain() float64 { return gain + 4/float64(4+t.uphill) }

func (t *thermostat) observe(before, after float64) {
	change := math.Abs(after - before)
	if t.fixed || !(change > improvement*math.Abs(before)) || math.IsInf(change, 0) {
		return
	}
	if t.largest == 0 {
		t.temperature = change / 4
	}
	t.largest = max(t.largest, change)
	if after > before {
		t.temperature *= math.Exp(-t.gain())
		if t.uphill++; t.uphill < 1024 {
			t.next = 0 // the gain is still falling, and warming must match it
		}
	}
}
