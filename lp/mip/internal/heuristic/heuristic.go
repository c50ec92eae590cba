// Package heuristic looks for good solutions of a mixed-integer program by
// rounding, by diving, and by solving smaller programs around what is known.
package heuristic

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/pseudocost"
	"github.com/gomory/gomory/lp/mip/internal/relax"
)

// A Host is the search that the heuristics work for.
type Host interface {
	// Limit returns the highest objective that is still of use.
	Limit() float64
	// Solutions returns the best solutions so far, the best last.
	Solutions() [][]float64
	// Submit offers a solution, and reports whether it is the new best.
	Submit(x []float64) bool
	// Work returns the effort of the calling worker so far.
	Work() int64
	// Spend adds to that effort.
	Spend(work int64)
	// Learn analyses the failure of the domain, or else the given LP status.
	Learn(status simplex.Status)
	// Explore searches a restriction of the problem with limited work, and
	// submits what it finds. It reports whether the search was complete.
	Explore(sub *problem.Problem, budget int64) (improved, complete bool)
}

// A Set is the heuristics of one worker. Each leaves the domain and the LP as
// it found them.
type Set struct {
	Host
	ctx     context.Context
	p       *problem.Problem
	d       *domain.Domain
	lp      *relax.LP
	history *pseudocost.Table
	random  *rand.Rand

	down, up   []int32 // locks
	snapshot   simplex.Snapshot
	x, key     []float64
	fractional []int32

	dives, neighborhoods []arm
}

// New returns the heuristics for a worker's domain, relaxation and history.
func New(ctx context.Context, host Host, p *problem.Problem, d *domain.Domain, lp *relax.LP, history *pseudocost.Table, random *rand.Rand) *Set {
	h := &Set{Host: host, ctx: ctx, p: p, d: d, lp: lp, history: history, random: random, key: make([]float64, p.NumCols())}
	h.down, h.up = p.Locks()
	h.dives, h.neighborhoods = make([]arm, numDives), make([]arm, numNeighborhoods)
	return h
}

// An arm is the record of one heuristic among several that take turns.
type arm struct {
	work      int64
	successes int
	// looseness is the logarithm of how much larger than usual its
	// neighbourhood should be.
	looseness float64
	// strained says that one of its MIPs has run out of work.
	strained bool
}

// pick returns the arm that has had the least work for its share and successes.
func pick(arms []arm, share func(k int) float64) int {
	best, least := -1, math.Inf(1)
	for k, a := range arms {
		if due := float64(a.work+1) / (share(k) * float64(1+2*a.successes)); due < least {
			best, least = k, due
		}
	}
	return best
}

// play runs a heuristic and books its work and success.
func (h *Set) play(a *arm, run func() bool) bool {
	before := h.Work()
	improved := run()
	if a.work += h.Work() - before + 100; improved {
		a.successes++
	}
	return improved
}

// incumbent returns the best solution, or nil.
func (h *Set) incumbent() []float64 {
	if solutions := h.Solutions(); len(solutions) > 0 {
		return solutions[len(solutions)-1]
	}
	return nil
}

// excursion runs visit, which may branch and solve, and then restores the
// domain and the LP.
func (h *Set) excursion(visit func() bool) bool {
	level := h.d.Level()
	h.lp.Flush()
	h.lp.Save(&h.snapshot)
	improved := visit()
	h.d.Backtrack(level)
	h.lp.Restore(&h.snapshot)
	return improved
}

// iterationsFor returns about how many simplex iterations the given work buys.
func (h *Set) iterationsFor(work int64) int64 {
	return 20 + max(work, 0)/(h.lp.Work()/(h.lp.Iterations()+1)+1)
}

// clamp returns the whole value nearest to v that column j may take.
func (h *Set) clamp(j int32, v float64) float64 {
	return max(h.d.Lower[j], min(h.d.Upper[j], math.RoundToEven(v)))
}

// tryFix fixes column j at v on a new level, unless propagation refutes that.
func (h *Set) tryFix(j int32, v float64) bool {
	level := h.d.Level()
	h.d.Push()
	if h.d.Fix(j, v); h.d.Propagate() {
		return true
	}
	h.d.Backtrack(level)
	return false
}
