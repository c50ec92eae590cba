package lagrange

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Core returns, ascending, about size columns of low reduced cost that are spread
// over all rows. Each row has a quota, and a column competes for a place in
// whichever of its rows is now worst served. Every row that has a column keeps
// one. It takes one pass over the matrix. If ctx ends it may return nil.
func Core(ctx context.Context, a *sparse.Matrix, reduced []float64, size int) []int32 {
	if size >= a.Columns() || a.Rows() == 0 {
		return sparse.Range(a.Columns())
	}
	quota := max(1, size/a.Rows())
	// Each row's places are a heap with the worst on top; bar is its reduced cost.
	places := slices.Repeat([]int32{-1}, quota*a.Rows())
	bar := slices.Repeat([]float64{math.Inf(1)}, a.Rows())
	key := func(j int32) float64 {
		if j < 0 {
			return math.Inf(1)
		}
		return reduced[j]
	}
	for j := range int32(a.Columns()) {
		if sparse.Ended(ctx, j) {
			return nil
		}
		row, worst := -1, reduced[j]
		for _, i := range a.Column(j) {
			if bar[i] > worst {
				row, worst = int(i), bar[i]
			}
		}
		if row >= 0 {
			heap := places[row*quota : (row+1)*quota]
			replaceTop(heap, j, key)
			bar[row] = key(heap[0])
		}
	}
	places = slices.DeleteFunc(places, func(j int32) bool { return j < 0 })
	places = append(places, cheapestOfEachRow(ctx, a, reduced)...)
	if ctx.Err() != nil {
		return nil
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func replaceTop(heap []int32, j int32, key func(int32) float64) {
	at, own := 0, key(j)
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && key(heap[child+1]) > key(heap[child]) {
			child++
		}
		if key(heap[child]) <= own {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = j
}

func cheapestOfEachRow(ctx context.Context, a *sparse.Matrix, reduced []float64) []int32 {
	best := slices.Repeat([]int32{-1}, a.Rows())
	least := slices.Repeat([]float64{math.Inf(1)}, a.Rows())
	for j, cost := range reduced {
		if sparse.Ended(ctx, int32(j)) {
			break
		}
		for _, i := range a.Column(int32(j)) {
			if cost < least[i] {
				best[i], least[i] = int32(j), cost
			}
		}
	}
	return slices.DeleteFunc(best, func(j int32) bool { return j < 0 })
}

// Sift is [Volume] for many columns. Each round runs it on a core, and then
// prices all columns to renew the core. The bound holds for all of a.
func Sift(ctx context.Context, a *sparse.Matrix, start []float64, rounds int) Duals {
	const perRow = 5
	iterations := 200
	if a.Columns() <= 4*perRow*a.Rows() {
		return Volume(ctx, a, start, rounds*iterations)
	}
	best := Duals{Rows: start, Bound: math.Inf(-1)}
	var core []int32
	var reduced []float64
	for round, duals := 0, start; ; round++ {
		reduced = a.ReducedCosts(reduced, duals)
		best.Work += 4 * int64(a.Nonzeros())
		bound := boundOf(a, duals, reduced)
		if bound <= best.Bound+1e-4*math.Abs(best.Bound) {
			iterations = min(600, 3*iterations/2) // the last fraction takes longer runs
		}
		if bound > best.Bound {
			best.Rows, best.Bound = duals, bound
		}
		if round == rounds || ctx.Err() != nil {
			return best
		}
		core = renew(ctx, a, core, reduced, perRow*a.Rows())
		found := Volume(ctx, a.Select(core), best.Rows, iterations)
		if duals, best.Work = found.Rows, best.Work+found.Work; ctx.Err() != nil {
			return best
		}
	}
}

// renew adds size fresh columns to the core, of which it keeps the best 3·size.
func renew(ctx context.Context, a *sparse.Matrix, core []int32, reduced []float64, size int) []int32 {
	if len(core) > 3*size {
		core = sparse.Gather(core, Core(ctx, a.Select(core), sparse.Gather(reduced, core), 3*size))
	}
	core = append(core, Core(ctx, a, reduced, size)...)
	slices.Sort(core)
	return slices.Compact(core)
}

func boundOf(a *sparse.Matrix, duals, reduced []float64) float64 {
	bound := 0.0
	for _, dual := range duals[:a.Rows()] {
		bound += dual
	}
	for r, dual := range duals[a.Rows():] {
		value, _ := a.Sides[r].Support(dual, 0)
		bound += value
	}
	for _, cost := range reduced {
		if cost < 0 {
			bound += cost
		}
	}
	return bound
}
