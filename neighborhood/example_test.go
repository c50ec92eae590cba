package neighborhood_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/neighborhood"
)

// A tour visits the points of a square grid.
type tour struct {
	stops  [][2]float64
	length float64
}

func (t *tour) Cost() float64 { return t.length }
func (t *tour) Clone() *tour  { return &tour{slices.Clone(t.stops), t.length} }

func (t *tour) distance(i, j int) float64 {
	a, b := t.stops[i%len(t.stops)], t.stops[j%len(t.stops)]
	return math.Hypot(a[0]-b[0], a[1]-b[1])
}

func gridTour(side int) *tour {
	t := &tour{}
	for i := range side * side {
		t.stops = append(t.stops, [2]float64{float64(i / side), float64(i % side)})
	}
	for i := range t.stops {
		t.length += t.distance(i, i+1)
	}
	return t
}

// twoOpt returns the move that reverses a random stretch of the tour.
func twoOpt(seed uint64) neighborhood.NeighborhoodMove[*tour] {
	random := rand.New(rand.NewPCG(seed, 0))
	return neighborhood.MoveFunc[*tour](func(_ context.Context, t *tour, threshold float64) (neighborhood.Outcome, error) {
		i, j := random.IntN(len(t.stops)), random.IntN(len(t.stops))
		i, j = min(i, j), max(i, j)
		length := t.length - t.distance(i, i+1) - t.distance(j, j+1) + t.distance(i, j) + t.distance(i+1, j+1)
		if i == j || length >= threshold {
			return neighborhood.Missed, nil
		}
		slices.Reverse(t.stops[i+1 : j+1])
		t.length = length
		return neighborhood.Moved, nil
	})
}

// A travelling salesman, with one move and a descent.
func Example() {
	t := gridTour(6)
	fmt.Printf("row by row: %.1f\n", t.Cost())
	moves := []neighborhood.NeighborhoodMove[*tour]{twoOpt(1)}
	if _, err := neighborhood.Descend(context.Background(), t, moves, neighborhood.DescendOptions{}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("local optimum: %.1f\n", t.Cost())
	// Output:
	// row by row: 62.6
	// local optimum: 39.7
}

// Annealing with the same move finds a shortest tour of the 36 points.
func ExampleAnneal() {
	result, err := neighborhood.Anneal(context.Background(), gridTour(6), twoOpt(1), neighborhood.AnnealOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", result.Objective)
	// Output: 36.0
}

// A move that never pays is left a small share of the tries.
func ExampleNewAdaptive() {
	idle := neighborhood.MoveFunc[*tour](func(context.Context, *tour, float64) (neighborhood.Outcome, error) {
		return neighborhood.Missed, nil
	})
	move, err := neighborhood.NewAdaptive(1, twoOpt(1), idle)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := neighborhood.Anneal(context.Background(), gridTour(6), move, neighborhood.AnnealOptions{}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", move.Shares())
	// Output: [0.9 0.1]
}

func ExampleParallel() {
	run := func(ctx context.Context, t *tour, seed uint64) (*tour, error) {
		result, err := neighborhood.Anneal(ctx, t, twoOpt(seed), neighborhood.AnnealOptions{Seed: seed})
		return result.Best, err
	}
	var pool neighborhood.Pool[*tour]
	if err := neighborhood.Parallel(context.Background(), gridTour(6), &pool, run, neighborhood.ParallelOptions{RunLimit: 8}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", pool.Cost())
	// Output: 36.0
}
