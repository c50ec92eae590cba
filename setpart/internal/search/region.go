package search

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// A region is the instance that is left when a few related columns of a
// solution are freed and the others fixed.
type region struct {
	sparse.Part
	fixed []int32 // in the whole's columns
	freed []int32 // in the part's
	cost  float64 // of freed
	duals lagrange.Duals
}

// newRegion frees about the given share of the current solution's rows. It returns nil
// if the region's own bound shows that nothing can be gained there, or ctx ends.
func (w *worker) newRegion(ctx context.Context, share float64) *region {
	solution := w.solution()
	freed := w.related(solution, int(share*w.jitter(1.3)*float64(w.a.Rows())))
	r := &region{fixed: slices.DeleteFunc(slices.Clone(solution), func(j int32) bool { return freed[j] })}
	r.Part = w.a.Rest(ctx, r.fixed)
	if ctx.Err() != nil {
		return nil
	}
	w.spend(int64(4*w.a.Columns() + 10*w.a.Rows() + 6*r.Nonzeros()))
	if r.Rows() == 0 {
		w.offer(r.fixed, "region")
		return nil
	}
	for k, j := range r.ColumnOf {
		if freed[j] {
			r.freed = append(r.freed, int32(k))
		}
	}
	// A freed column whose rows all stay covered is not in the part, and may have
	// been there for a side row.
	if r.cost = r.Total(r.freed); math.IsInf(r.cost, 1) {
		return nil
	}
	r.duals = lagrange.Sift(ctx, r.Matrix, sparse.Gather(w.duals().Rows, r.RowOf), 1)
	w.spend(r.duals.Work)
	if w.room(r.cost, r.duals.Bound) < 0 || ctx.Err() != nil {
		return nil
	}
	return r
}

// offer offers the solution with the part's given columns in place of the freed.
func (r *region) offer(w *worker, columns []int32, stage string) {
	w.follow(append(sparse.Gather(r.ColumnOf, columns), r.fixed...), stage)
}

// charge counts the worker's effort since before toward its lineage.
func (w *worker) charge(before int64) { w.lineage.work += w.spent - before }

// related picks columns of solution that cover about so many rows. It grows the
// set by whatever is in the way of a column that nearly fits into it.
func (w *worker) related(solution []int32, rows int) map[int32]bool {
	a, owner := w.a, make([]int32, w.a.Rows())
	for _, k := range w.random.Perm(len(solution)) {
		for _, i := range a.Column(solution[k]) {
			owner[i] = solution[k]
		}
	}
	freed, open := map[int32]bool{}, sparse.NewSet(a.Rows())
	free := func(j int32) {
		freed[j] = true
		for _, i := range a.Column(j) {
			if !open.Has(i) {
				open.Add(i)
			}
		}
	}
	free(solution[w.random.IntN(len(solution))])
	for len(freed) < len(solution) && (len(open.Items) < rows || len(freed) < 3) {
		j, ok := w.nearlyFitting(&open)
		if !ok {
			free(solution[w.random.IntN(len(solution))])
			continue
		}
		for _, i := range a.Column(j) {
			if !open.Has(i) {
				free(owner[i])
			}
		}
	}
	return freed
}

// nearlyFitting samples columns through the open rows, and returns the one with
// the fewest other rows, but at least one.
func (w *worker) nearlyFitting(open *sparse.Set) (best int32, ok bool) {
	fewest := math.MaxInt
	const sample, mostTries = 6, 50
	for try := 0; try < sample || !ok && try < mostTries; try++ {
		columns := w.a.Row(open.Items[w.random.IntN(len(open.Items))])
		j, outside := columns[w.random.IntN(len(columns))], 0
		for _, i := range w.a.Column(j) {
			if !open.Has(i) {
				outside++
			}
		}
		if 0 < outside && outside < fewest {
			best, fewest, ok = j, outside, true
		}
	}
	return best, ok
}

// whenSolved returns share once there is an incumbent worth improving, and until then 0.
func (w *worker) whenSolved(share float64) float64 {
	if solution, _ := w.incumbent(); solution == nil || w.spent < w.settled {
		return 0
	}
	return share
}

// regionWalk is the tactic of a short walk in a region. A walk over all rows has to
// be lucky everywhere at once, and this one only here.
type regionWalk struct{ size float64 }

// regionPasses is the length of that walk, in passes over its core.
const regionPasses = 300

func (*regionWalk) share(w *worker) float64 { return w.whenSolved(regionShare) }

func (t *regionWalk) try(ctx context.Context, w *worker) error {
	defer w.charge(w.spent)
	r := w.newRegion(ctx, t.size)
	if r == nil {
		return nil
	}
	s := w.newCoreWalk(ctx, r.Matrix, r.duals, r.freed, r.cost, true)
	if s == nil {
		return nil
	}
	s.advance(ctx, w, regionPasses*s.nonzeros)
	if s.Best != nil {
		r.offer(w, s.best(), "region")
	}
	return nil
}

// subMIP is the tactic of solving a region by branch and bound. Regions grow
// while that is easy and shrink while it is not.
type subMIP struct{ size float64 }

func (*subMIP) share(w *worker) float64 { return w.whenSolved(subMIPShare) }

func (t *subMIP) try(ctx context.Context, w *worker) error {
	const grow, shrink, mostSize, mostNonzeros, nodes = 1.03, 0.85, 0.7, 30_000, 50
	defer w.charge(w.spent)
	t.size = min(mostSize, t.size*grow)
	r := w.newRegion(ctx, t.size)
	if r == nil {
		return nil
	}
	p := w.newProgram(r.Matrix, r.duals, r.cost)
	if p.Nonzeros() > mostNonzeros {
		t.size *= shrink
		return nil
	}
	result, err := p.solve(ctx, w, mip.Options{NodeLimit: nodes, NoPresolve: true, Cuts: mip.Off, Branching: mip.Low, Heuristics: mip.Off},
		func(columns []int32) { r.offer(w, columns, "sub-MIP") })
	if result.Status == lp.Unknown || result.Status == lp.Feasible {
		t.size *= shrink
	}
	return err
}
