package main

import (
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/internal/picture"
	"github.com/gomory/gomory/network"
)

// layout places the nodes so that their distances match the number of open arcs
// between them, by Zheng, Pawar and Goodman's stochastic descent on the stress.
// The files have no coordinates to go by.
func layout(in *network.Instance, open []int) []picture.Point {
	n := len(in.Nodes)
	random := rand.New(rand.NewPCG(1, 2))
	spots := make([]picture.Point, n)
	for v := range spots {
		spots[v] = picture.Point{X: random.Float64(), Y: random.Float64()}
	}
	neighbors := make([][]int, n)
	for _, a := range open {
		from, to := in.Arcs[a].From, in.Arcs[a].To
		neighbors[from], neighbors[to] = append(neighbors[from], to), append(neighbors[to], from)
	}
	// Each sweep pulls all nodes toward their right distance from one of them.
	sweeps := min(60*n, 20_000_000/(n+len(open)+1))
	for sweep := range sweeps {
		rate := 20 * math.Pow(0.001, float64(sweep)/float64(sweeps))
		v := random.IntN(n)
		for w, want := range hops(neighbors, v) {
			if d := distance(spots[v], spots[w]); w != v && d > 0 {
				pull := min(rate/(want*want), 1) * (d - want) / (2 * d)
				dx, dy := pull*(spots[w].X-spots[v].X), pull*(spots[w].Y-spots[v].Y)
				spots[v].X, spots[v].Y = spots[v].X+dx, spots[v].Y+dy
				spots[w].X, spots[w].Y = spots[w].X-dx, spots[w].Y-dy
			}
		}
	}
	return spots
}

// hops returns the arcs between source and each node. Those out of reach count
// as one more than the farthest.
func hops(neighbors [][]int, source int) []float64 {
	hops := make([]float64, len(neighbors))
	queue := []int{source}
	for i := 0; i < len(queue); i++ {
		for _, w := range neighbors[queue[i]] {
			if hops[w] == 0 && w != source {
				hops[w] = hops[queue[i]] + 1
				queue = append(queue, w)
			}
		}
	}
	for w := range hops {
		if hops[w] == 0 && w != source {
			hops[w] = max(hops[queue[len(queue)-1]]+1, 2)
		}
	}
	return hops
}

// fit scales and shifts the spots into a square with margins, and returns the
// size of the part that they use.
func fit(spots []picture.Point, side float64) (width, height float64) {
	low, high := picture.Point{X: math.Inf(1), Y: math.Inf(1)}, picture.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, s := range spots {
		low, high = picture.Point{X: min(low.X, s.X), Y: min(low.Y, s.Y)}, picture.Point{X: max(high.X, s.X), Y: max(high.Y, s.Y)}
	}
	scale := side / max(high.X-low.X, high.Y-low.Y, 1)
	for v, s := range spots {
		spots[v] = picture.Point{X: margin + scale*(s.X-low.X), Y: margin + scale*(s.Y-low.Y)}
		width, height = max(width, spots[v].X), max(height, spots[v].Y)
	}
	return width + margin, height + margin
}
