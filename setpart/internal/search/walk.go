package search

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
	"github.com/gomory/gomory/setpart/internal/walk"
)

// Sizes of cores.
const (
	coverCore     = 15        // columns for each row
	partitionCore = 120       // columns for each row, to begin with
	widestCore    = 6_000_000 // nonzeros from which a core is widened no further
)

// overlap is how much dearer a walk finds a row that is covered twice than a bare one.
const overlap = 2.2

// A coreWalk is a walk on a core of some matrix.
type coreWalk struct {
	*walk.Walk
	core     []int32 // the matrix's index of each of the walk's columns
	nonzeros int64
	counted  int64 // the part of the walk's work that has been spent
}

// newCoreWalk chooses a core of a, among the columns that can be in a solution
// cheaper than cutoff, and adds those of known. A warm walk starts from them.
// If ctx ends it returns nil.
func (w *worker) newCoreWalk(ctx context.Context, a *sparse.Matrix, duals lagrange.Duals, known []int32, cutoff float64, warm bool) *coreWalk {
	core := w.core(ctx, a, duals, known, cutoff)
	// A walk is faster if columns that begin alike are neighbours.
	order := func(j, k int32) int {
		if c := slices.Compare(a.Column(j), a.Column(k)); c != 0 {
			return c
		}
		return int(j - k)
	}
	if a.Sort(ctx, core, order); ctx.Err() != nil {
		return nil
	}
	core = slices.Compact(core)
	var start []int32
	for _, j := range known {
		if at, _ := slices.BinarySearchFunc(core, j, order); warm {
			start = append(start, int32(at))
		}
	}
	matrix := a.Select(core)
	if ctx.Err() != nil {
		return nil
	}
	w.spend(int64(2*a.Nonzeros() + 100*len(core)))
	return &coreWalk{Walk: walk.New(matrix, duals.Rows, start, w.settings(matrix), w.random), core: core, nonzeros: int64(matrix.Nonzeros())}
}

// core returns the columns for a walk, in any order and some of them twice.
func (w *worker) core(ctx context.Context, a *sparse.Matrix, duals lagrange.Duals, known []int32, cutoff float64) []int32 {
	reduced := a.ReducedCosts(nil, duals.Rows)
	var core []int32
	switch size := w.breadth; {
	case !a.Has(sparse.Partition):
		core = lagrange.Core(ctx, a, reduced, coverCore*a.Rows())
	case a.Columns()/size <= a.Rows():
		core = sparse.Range(a.Columns())
	default:
		// Any columns make a cover, but those of least reduced cost tend to be long
		// and to hold no partition. Short ones fill the holes between them.
		short := size / 2
		core = lagrange.Core(ctx, a, reduced, (size-short)*a.Rows())
		toll := 3 * a.CostScale()
		tolled := make([]float64, len(reduced))
		for j, cost := range reduced {
			tolled[j] = cost + toll*float64(len(a.Column(int32(j))))
		}
		core = append(core, lagrange.Core(ctx, a, tolled, short*a.Rows())...)
	}
	if room := w.room(cutoff, duals.Bound); known != nil {
		core = append(slices.DeleteFunc(core, func(j int32) bool { return reduced[j] > room }), known...)
	}
	for j := range int32(a.Columns()) {
		if len(a.Column(j)) == 1 {
			core = append(core, j)
		}
	}
	return core
}

// settings draws the character of a walk. Long columns make deep local optima,
// which call for faster learning.
func (w *worker) settings(a *sparse.Matrix) walk.Settings {
	const coverLearning, mostLearning, learningPerSquare, mostCrowding, mostTenure = 0.07, 0.05, 2e-4, 4, 2
	if !a.Has(sparse.Partition) {
		return walk.Settings{Learning: coverLearning * w.jitter(2)}
	}
	length := float64(a.Nonzeros()) / float64(a.Columns())
	return walk.Settings{
		Learning: min(mostLearning, learningPerSquare*length*length) * w.jitter(1.5),
		Crowding: min(mostCrowding, max(1, length/4)),
		Overlap:  overlap * w.jitter(1.2),
		Tenure:   int(min(mostTenure, length/8+2*w.random.Float64())),
	}
}

// jitter returns a random factor from 1/most to most.
func (w *worker) jitter(most float64) float64 { return math.Pow(most, 2*w.random.Float64()-1) }

// turn returns the work after which a long walk gives way to the other tactics: a
// hundred passes over its core, or about a twentieth of a second.
func (s *coreWalk) turn() int64 { return min(20_000_000, 100*s.nonzeros) }

// advance walks on for so much work.
func (s *coreWalk) advance(ctx context.Context, w *worker, work int64) {
	s.Run(ctx, work)
	w.spend(s.Work() - s.counted)
	s.counted = s.Work()
}

// best returns the best solution of the walk, in the matrix's columns.
func (s *coreWalk) best() []int32 { return sparse.Gather(s.core, s.Best) }

// columns returns those now chosen, in the matrix's columns.
func (s *coreWalk) columns() []int32 { return sparse.Gather(s.core, s.Columns()) }

const (
	// The first walk has got going after so many passes over its core, or so much work.
	settlingPasses, mostSettling = 500, 4e8
	// A walk's patience grows by so many passes, or so much work, with each restart.
	patiencePasses, mostPatience = 3000, 1e9
)

// longWalk is the tactic of one long walk over all rows, begun afresh when it has
// long found nothing.
type longWalk struct {
	walk     *coreWalk
	bestAt   int64 // the walk's work at its last improvement
	patience int64
	restarts int
	warm     bool
	coldBest float64 // the best cost that a walk has reached without a start; +∞ for none
}

// share falls as the other tactics leave the walks behind, to a fifth. With covering
// rows there is no sweep to give the effort to.
func (r *longWalk) share(w *worker) float64 {
	const least = 0.2
	known, cost := w.incumbent()
	if known == nil || cost >= r.coldBest || w.a.Has(sparse.Cover) {
		return walkShare
	}
	bound := w.duals().Bound
	ratio := max(0, cost-bound) / max(r.coldBest-bound, 1e-100)
	return walkShare * min(1, max(least, ratio*ratio*ratio))
}

func (r *longWalk) try(ctx context.Context, w *worker) error {
	if r.walk == nil || r.walk.Work() > 2*r.bestAt+r.patience {
		known, cutoff := w.incumbent()
		if known == nil && r.walk != nil && r.walk.nonzeros < widestCore {
			w.breadth *= 2 // the core may hold no solution at all
		}
		r.warm = known != nil && r.restarts%2 == 1
		r.walk, r.bestAt = w.newCoreWalk(ctx, w.a, w.duals(), known, cutoff, r.warm), 0
		if r.walk == nil {
			return nil
		}
		if r.restarts++; r.restarts == 1 {
			w.settled = w.spent + min(mostSettling, settlingPasses*r.walk.nonzeros)
		}
		r.patience = int64(r.restarts) * min(mostPatience, patiencePasses*r.walk.nonzeros)
	}
	s, before := r.walk, r.walk.Cost
	s.advance(ctx, w, s.turn())
	if s.Cost < before {
		r.bestAt = s.Work()
		if w.offer(s.best(), "search"); !r.warm {
			r.coldBest = min(r.coldBest, s.Cost)
			w.nominate(s.best())
		}
	}
	w.approach(s.Violations(), s.columns)
	return nil
}
