package neighborhood_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/neighborhood"
)

// A point is a state that is nothing but its cost.
type point struct {
	cost   float64
	broken bool
}

func (p *point) Cost() float64  { return p.cost }
func (p *point) Clone() *point  { return new(*p) }
func (p *point) Feasible() bool { return !p.broken }

type (
	move  = neighborhood.NeighborhoodMove[*point]
	moves = []move
)

// jump goes to the cost that next gives, or reports failure.
func jump(failure neighborhood.Outcome, next func(cost float64) float64) move {
	return neighborhood.MoveFunc[*point](func(_ context.Context, p *point, threshold float64) (neighborhood.Outcome, error) {
		if cost := next(p.cost); cost < threshold {
			p.cost = cost
			return neighborhood.Moved, nil
		}
		return failure, nil
	})
}

// walk is a random walk on the multiples of step that are not negative.
func walk(step float64) move {
	random := rand.New(rand.NewPCG(1, 1))
	return jump(neighborhood.Missed, func(c float64) float64 { return math.Abs(c + step*float64(random.IntN(21)-10)) })
}

var errBroken = errors.New("broken")

func failing(context.Context, *point, float64) (neighborhood.Outcome, error) {
	return neighborhood.Missed, errBroken
}

func TestDescendOrder(t *testing.T) {
	for cyclic, want := range map[bool]string{false: "abababab", true: "abbbba"} {
		trace := ""
		a := jump(neighborhood.Exhausted, func(c float64) float64 { trace += "a"; return c })
		b := jump(neighborhood.Exhausted, func(c float64) float64 { trace += "b"; return max(c-1, 0) })
		result, err := neighborhood.Descend(t.Context(), &point{cost: 3}, moves{a, b}, neighborhood.DescendOptions{Cyclic: cyclic})
		require.NoError(t, err)
		assert.Equal(t, want, trace)
		assert.Equal(t, neighborhood.DescendResult{Stats: neighborhood.Stats{Iterations: int64(len(want)), Moves: 3}, Converged: true}, result)
	}
}

func TestDescendEnds(t *testing.T) {
	descend := func(ctx context.Context, m move, options neighborhood.DescendOptions) neighborhood.DescendResult {
		result, err := neighborhood.Descend(ctx, &point{cost: -1e6}, moves{m}, options)
		require.NoError(t, err)
		return result
	}
	drift := jump(neighborhood.Missed, func(c float64) float64 { return c - 1e-8 })
	assert.Equal(t, neighborhood.Stats{Iterations: 7}, descend(t.Context(), drift, neighborhood.DescendOptions{Patience: 7}).Stats)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	endless := jump(neighborhood.Missed, func(c float64) float64 {
		if c < -1e6-10 {
			cancel()
		}
		return c - 1
	})
	assert.Equal(t, neighborhood.DescendResult{Stats: neighborhood.Stats{Iterations: 5, Moves: 5}}, descend(ctx, endless, neighborhood.DescendOptions{IterationLimit: 5}))
	assert.Equal(t, neighborhood.DescendResult{Stats: neighborhood.Stats{Iterations: 12, Moves: 12}}, descend(ctx, endless, neighborhood.DescendOptions{}))
	assert.Zero(t, descend(ctx, endless, neighborhood.DescendOptions{}))
}

func TestAnnealCalibratesAtAnyScale(t *testing.T) {
	for _, step := range []float64{1.0 / 1024, 1, 1 << 30} {
		for _, rate := range []float64{0.2, 0.01} {
			inner, uphill := walk(step), 0.0
			counting := func(ctx context.Context, p *point, threshold float64) (neighborhood.Outcome, error) {
				before := p.cost
				outcome, err := inner.Try(ctx, p, threshold)
				if p.cost > before {
					uphill++
				}
				return outcome, err
			}
			result, err := neighborhood.Anneal(t.Context(), &point{}, neighborhood.MoveFunc[*point](counting), neighborhood.AnnealOptions{StartRate: rate, EndRate: rate})
			require.NoError(t, err)
			assert.InEpsilon(t, rate, uphill/float64(result.Iterations), 0.1, step)
		}
	}
}

func TestAnnealIsMetropolis(t *testing.T) {
	var high float64
	toggle := jump(neighborhood.Missed, func(c float64) float64 { high += c; return 1 - c })
	result, err := neighborhood.Anneal(t.Context(), &point{}, toggle, neighborhood.AnnealOptions{StartTemperature: 0.5, EndTemperature: 0.5})
	require.NoError(t, err)
	assert.InDelta(t, 1/(1+math.Exp(2)), high/float64(result.Iterations), 0.005)
}

func TestAnnealKeepsTheBestFeasible(t *testing.T) {
	inner := walk(1)
	brokenBelow5 := neighborhood.MoveFunc[*point](func(ctx context.Context, p *point, threshold float64) (neighborhood.Outcome, error) {
		defer func() { p.broken = p.cost < 5 }()
		return inner.Try(ctx, p, threshold)
	})
	var reported []float64
	result, err := neighborhood.Anneal(t.Context(), &point{cost: 100}, brokenBelow5, neighborhood.AnnealOptions{StartRate: 0.3,
		Progress: func(p lp.Progress) { reported = append(reported, p.Objective) }})
	require.NoError(t, err)
	assert.Equal(t, &point{cost: 5}, result.Best)
	assert.IsDecreasing(t, reported)

	result, err = neighborhood.Anneal(t.Context(), &point{broken: true}, walk(1), neighborhood.AnnealOptions{IterationLimit: 50})
	require.NoError(t, err)
	assert.Equal(t, lp.Unknown, result.Status)
	assert.EqualValues(t, 50, result.Iterations)
}

func TestAnnealRepeatsAndHeedsItsDeadline(t *testing.T) {
	run := func(ctx context.Context) neighborhood.AnnealResult[*tour] {
		result, err := neighborhood.Anneal(ctx, gridTour(7), twoOpt(3), neighborhood.AnnealOptions{Seed: 5})
		require.NoError(t, err)
		return result
	}
	first := run(t.Context())
	assert.Equal(t, first, run(t.Context()))
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	assert.Equal(t, lp.Feasible, run(ctx).Status)
	<-ctx.Done()
	assert.Zero(t, run(ctx).Iterations)
}

// A metered move always improves, at a fixed effort.
type metered struct{ effort, total int64 }

func (m *metered) Work() int64 { return m.total }

func (m *metered) Try(_ context.Context, p *point, _ float64) (neighborhood.Outcome, error) {
	m.total += m.effort
	p.cost--
	return neighborhood.Moved, nil
}

func TestAdaptiveWeighsEffort(t *testing.T) {
	cheap, dear := &metered{effort: 1}, &metered{effort: 20}
	choice, err := neighborhood.NewAdaptive[*point](1, cheap, dear)
	require.NoError(t, err)
	_, err = neighborhood.Descend(t.Context(), &point{}, moves{choice}, neighborhood.DescendOptions{IterationLimit: 100_000})
	require.NoError(t, err)
	assert.Greater(t, cheap.total, 3*dear.total)
	assert.Greater(t, dear.total, cheap.total/10, "no move starves")
}

func TestAdaptiveIsExhaustedWhenAllAre(t *testing.T) {
	stuck := jump(neighborhood.Exhausted, func(c float64) float64 { return c })
	choice, err := neighborhood.NewAdaptive(1, stuck, stuck, jump(neighborhood.Exhausted, func(c float64) float64 { return max(c-1, 0) }), stuck)
	require.NoError(t, err)
	p := &point{cost: 20}
	result, err := neighborhood.Descend(t.Context(), p, moves{choice}, neighborhood.DescendOptions{})
	require.NoError(t, err)
	assert.Zero(t, p.cost)
	assert.LessOrEqual(t, result.Iterations, int64(21*4))
}

func TestReweightLimits(t *testing.T) {
	reweight := func(ctx context.Context, options neighborhood.ReweightOptions) neighborhood.ReweightResult {
		result, err := neighborhood.Reweight(ctx, starCover(), []neighborhood.NeighborhoodMove[*cover]{neighborhood.MoveFunc[*cover](flip)}, options)
		require.NoError(t, err)
		return result
	}
	one := reweight(t.Context(), neighborhood.ReweightOptions{RoundLimit: 1})
	assert.InDelta(t, 6, one.Objective, 0, "a descent alone is stuck")
	stalled := reweight(t.Context(), neighborhood.ReweightOptions{StallLimit: 30})
	assert.InDelta(t, 4, stalled.Objective, 0)
	assert.Greater(t, stalled.Rounds, int64(31))
	assert.EqualValues(t, 3, reweight(t.Context(), neighborhood.ReweightOptions{Round: func(n int64) bool { return n < 3 }}).Rounds)
	ctx, cancel := context.WithCancel(t.Context())
	assert.EqualValues(t, 1, reweight(ctx, neighborhood.ReweightOptions{Round: func(int64) bool { cancel(); return true }}).Rounds)
}

func TestPool(t *testing.T) {
	pool := neighborhood.Pool[*point]{Size: 3}
	_, ok := pool.Best()
	assert.False(t, ok)
	var records []bool
	p := &point{}
	for _, *p = range []point{{cost: 5}, {cost: 7}, {cost: 5}, {cost: 1, broken: true}, {cost: 9}, {cost: math.NaN()}, {cost: 3}, {cost: 8}} {
		records = append(records, pool.Offer(p))
	}
	assert.Equal(t, []bool{true, false, false, false, false, false, true, false}, records)
	assert.Equal(t, []*point{{cost: 3}, {cost: 5}, {cost: 7}}, pool.States())
}

func TestParallel(t *testing.T) {
	testenv.NoLeaks(t)
	type run = func(context.Context, *point, uint64) (*point, error)
	parallel := func(workers int, r run) (float64, error) {
		var pool neighborhood.Pool[*point]
		err := neighborhood.Parallel(t.Context(), &point{cost: 100}, &pool, r, neighborhood.ParallelOptions{Workers: workers, RunLimit: 40})
		return pool.Cost(), err
	}
	var runs atomic.Int32
	step := func(_ context.Context, p *point, _ uint64) (*point, error) { runs.Add(1); p.cost--; return p, nil }
	cost, err := parallel(1, step)
	require.NoError(t, err)
	assert.InDelta(t, 60, cost, 0, "each run starts from the best")
	cost, err = parallel(4, step)
	require.NoError(t, err)
	assert.Less(t, cost, 99.0)
	assert.EqualValues(t, 80, runs.Load())

	_, err = parallel(4, func(context.Context, *point, uint64) (*point, error) { return nil, errBroken })
	require.ErrorIs(t, err, errBroken)
	assert.PanicsWithValue(t, "boom", func() { _, _ = parallel(4, func(context.Context, *point, uint64) (*point, error) { panic("boom") }) })
}

func TestErrors(t *testing.T) {
	ctx, p, broken := t.Context(), &point{}, neighborhood.MoveFunc[*point](failing)
	_, err := neighborhood.Descend(ctx, p, moves{broken}, neighborhood.DescendOptions{})
	require.ErrorIs(t, err, errBroken)
	_, err = neighborhood.Anneal(ctx, p, broken, neighborhood.AnnealOptions{})
	require.ErrorIs(t, err, errBroken)
	_, err = neighborhood.Descend(ctx, p, moves{nil}, neighborhood.DescendOptions{})
	require.ErrorIs(t, err, lp.ErrInvalid)
	for _, options := range []neighborhood.AnnealOptions{{IterationLimit: -1}, {StartRate: 1}, {EndRate: math.NaN()}, {StartTemperature: 1}} {
		_, err = neighborhood.Anneal(ctx, p, walk(1), options)
		require.ErrorIs(t, err, lp.ErrInvalid)
	}
	require.ErrorIs(t, neighborhood.Parallel(ctx, p, nil, nil, neighborhood.ParallelOptions{}), lp.ErrInvalid)
}

// BenchmarkOverhead gives each loop's own time per try: the move does nothing.
func BenchmarkOverhead(b *testing.B) {
	idle := neighborhood.MoveFunc[*point](func(context.Context, *point, float64) (neighborhood.Outcome, error) {
		return neighborhood.Missed, nil
	})
	choice, err := neighborhood.NewAdaptive(1, idle, idle, idle, idle)
	require.NoError(b, err)
	for name, m := range map[string]move{"plain": idle, "adaptive": choice} {
		b.Run("descend/"+name, func(b *testing.B) {
			_, err := neighborhood.Descend(b.Context(), &point{}, moves{m}, neighborhood.DescendOptions{Patience: b.N})
			require.NoError(b, err)
		})
		b.Run("anneal/"+name, func(b *testing.B) {
			_, err := neighborhood.Anneal(b.Context(), &point{}, m, neighborhood.AnnealOptions{IterationLimit: int64(b.N)})
			require.NoError(b, err)
		})
	}
}

func TestAMoveThatOnlyClaimsToImproveIsAnError(t *testing.T) {
	type state = *neighborhood.Assignment
	liar := neighborhood.MoveFunc[state](func(context.Context, state, float64) (neighborhood.Outcome, error) { return neighborhood.Moved, nil })
	_, err := neighborhood.Descend(t.Context(), &neighborhood.Assignment{}, []neighborhood.NeighborhoodMove[state]{liar}, neighborhood.DescendOptions{})
	assert.ErrorContains(t, err, "keeps reporting Moved")
}

type level struct{ cost float64 }

func (l *level) Cost() float64 { return l.cost }

func TestTheErrorNamesTheFaultyMoveAndNotTheOneThatUndoesIt(t *testing.T) {
	honest := neighborhood.MoveFunc[*level](func(_ context.Context, l *level, threshold float64) (neighborhood.Outcome, error) {
		if threshold <= 1 {
			return neighborhood.Exhausted, nil
		}
		l.cost = 1
		return neighborhood.Moved, nil
	})
	uphill := neighborhood.MoveFunc[*level](func(_ context.Context, l *level, _ float64) (neighborhood.Outcome, error) {
		l.cost++
		return neighborhood.Moved, nil
	})
	for _, start := range []float64{1, 2} {
		_, err := neighborhood.Descend(t.Context(), &level{start}, []neighborhood.NeighborhoodMove[*level]{honest, uphill, honest}, neighborhood.DescendOptions{})
		assert.ErrorContains(t, err, "move 1 keeps")
		_, err = neighborhood.Descend(t.Context(), &level{start}, []neighborhood.NeighborhoodMove[*level]{honest, honest, uphill}, neighborhood.DescendOptions{Cyclic: true})
		assert.ErrorContains(t, err, "move 2 keeps")
	}
}

func TestParallelSharesTheTimeAmongItsRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		type state = *neighborhood.Assignment
		ctx, cancel := context.WithTimeout(t.Context(), 8*time.Second)
		defer cancel()
		spans := make(chan time.Duration, 8)
		require.NoError(t, neighborhood.Parallel(ctx, &neighborhood.Assignment{}, &neighborhood.Pool[state]{},
			func(ctx context.Context, s state, _ uint64) (state, error) {
				began := time.Now()
				<-ctx.Done()
				spans <- time.Since(began)
				return s, nil
			}, neighborhood.ParallelOptions{Workers: 2, RunLimit: 8}))
		require.Len(t, spans, 8)
		for range 8 {
			assert.Equal(t, 2*time.Second, <-spans)
		}
	})
}
