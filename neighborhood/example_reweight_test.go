package neighborhood_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/gomory/gomory/neighborhood"
)

// A cover picks vertices of a graph so that every edge has one. An edge with
// none costs its weight.
type cover struct {
	prices  []float64
	edges   [][2]int
	weights []float64
	picked  []bool
	best    float64
}

func (c *cover) bare(e int) bool { return !c.picked[c.edges[e][0]] && !c.picked[c.edges[e][1]] }

// Cost also notes every feasible cover that it is asked about.
func (c *cover) Cost() float64 {
	price, penalty := 0.0, 0.0
	for v, picked := range c.picked {
		if picked {
			price += c.prices[v]
		}
	}
	for e, weight := range c.weights {
		if c.bare(e) {
			penalty += weight
		}
	}
	if penalty == 0 {
		c.best = min(c.best, price)
	}
	return price + penalty
}

func (c *cover) Incumbent() float64 { return c.best }

func (c *cover) Tighten(float64) {
	for e := range c.weights {
		if c.bare(e) {
			c.weights[e]++
		}
	}
}

func (c *cover) Relax() {
	for e := range c.weights {
		c.weights[e] /= 2
	}
}

func flip(_ context.Context, c *cover, threshold float64) (neighborhood.Outcome, error) {
	for v := range c.picked {
		if c.picked[v] = !c.picked[v]; c.Cost() < threshold {
			return neighborhood.Moved, nil
		}
		c.picked[v] = !c.picked[v]
	}
	return neighborhood.Exhausted, nil
}

// starCover has all three leaves picked. No single flip improves on that,
// though the centre alone is cheaper.
func starCover() *cover {
	return &cover{prices: []float64{4, 2, 2, 2}, edges: [][2]int{{0, 1}, {0, 2}, {0, 3}},
		weights: []float64{9, 9, 9}, picked: []bool{false, true, true, true}, best: math.Inf(1)}
}

func ExampleReweight() {
	moves := []neighborhood.NeighborhoodMove[*cover]{neighborhood.MoveFunc[*cover](flip)}
	result, err := neighborhood.Reweight(context.Background(), starCover(), moves, neighborhood.ReweightOptions{RoundLimit: 20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective)
	// Output: 4
}
