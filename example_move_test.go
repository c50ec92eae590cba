package gomory_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/neighborhood"
)

// loads is a state: where each item is, and how full each bin.
type loads struct{ binOf, load []int }

// Cost is least when the loads are level.
func (l *loads) Cost() (sum float64) {
	for _, load := range l.load {
		sum += float64(load * load)
	}
	return sum
}

func (l *loads) Clone() *loads { return &loads{slices.Clone(l.binOf), slices.Clone(l.load)} }

// The move shifts a random item to a random bin.
func Example_step6OwnMove() {
	sizes, rng := []int{1, 3, 6, 7}, rand.New(rand.NewPCG(1, 2))
	shift := func(_ context.Context, l *loads, threshold float64) (neighborhood.Outcome, error) {
		item, to := rng.IntN(len(sizes)), rng.IntN(len(l.load))
		from, size := l.binOf[item], sizes[item]
		rise := 2 * size * (size + l.load[to] - l.load[from])
		if to == from || l.Cost()+float64(rise) >= threshold {
			return neighborhood.Missed, nil
		}
		l.binOf[item], l.load[from], l.load[to] = to, l.load[from]-size, l.load[to]+size
		return neighborhood.Moved, nil
	}
	start := &loads{binOf: []int{0, 0, 0, 0}, load: []int{17, 0, 0}}
	result, err := neighborhood.Anneal(context.Background(), start, neighborhood.MoveFunc[*loads](shift), neighborhood.AnnealOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("loads", slices.Sorted(slices.Values(result.Best.load)))
	// Output: loads [4 6 7]
}
