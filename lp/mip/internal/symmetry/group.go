package symmetry

import (
	"context"

	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// maxElements and maxEntries bound the symmetries that are kept, and the
	// memory for them.
	maxElements = 500
	maxEntries  = 4_000_000
)

// A Group is some of a problem's symmetries: all, if they are few. It does not
// change, so goroutines may share it.
type Group struct {
	elements [][]int32 // each has the image of every column
	moved    []bool
}

// Detect returns symmetries of p, or nil if the given work finds none.
func Detect(ctx context.Context, p *problem.Problem, budget int64) (g *Group, work int64) {
	d := &detector{ctx: ctx, p: p, n: p.NumCols(), budget: budget, sizes: map[uint64]int32{}, dense: make([]float64, p.NumCols())}
	generators := d.generators()
	if len(generators) == 0 {
		return nil, d.work
	}
	d.budget += budget
	g = &Group{elements: d.expand(generators), moved: make([]bool, d.n)}
	for _, image := range generators {
		for j, k := range image {
			g.moved[j] = g.moved[j] || int32(j) != k
		}
	}
	return g, d.work
}

// Len returns the number of symmetries, not counting the identity.
func (g *Group) Len() int { return len(g.elements) }

// expand adds to the generators first their conjugates, which move as few
// columns as they do and so apply most often, and then products.
func (d *detector) expand(generators [][]int32) (elements [][]int32) {
	seen := map[uint64]bool{}
	image := make([]int32, d.n)
	isNew := func() bool {
		key := uint64(0)
		for j, k := range image {
			if d.p.IsInteger(k) {
				key = problem.Mix(key, uint64(j)<<32|uint64(k))
			}
		}
		d.work += 3 * int64(d.n)
		defer func() { seen[key] = true }()
		return !seen[key]
	}
	for j := range d.n {
		image[j] = j
	}
	isNew()
	keep := func() {
		if len(elements) < min(maxElements, maxEntries/int(d.n)) && isNew() {
			elements, image = append(elements, image), make([]int32, d.n)
		}
	}
	for _, g := range generators {
		copy(image, g)
		keep()
	}
	for _, conjugate := range [2]bool{true, false} {
		for next := 0; next < len(elements) && len(elements) < maxElements && !d.spent(); next++ {
			for _, g := range generators {
				for j, k := range elements[next] {
					if conjugate {
						j = int(g[j])
					}
					image[j] = g[k]
				}
				d.work += int64(d.n)
				keep()
			}
		}
	}
	return elements
}

// Restrict tightens d, the domain of the node that the branchings lead to from
// the root, by dynamic lexicographic reduction (van Doornmalen and Hojny, "A
// unified framework for symmetry handling", 2024). It returns the work.
//
// Of all images of a solution, the search need only find the one that takes the
// upper branch first. So while an image is known to follow the branchings, it
// must not go up where they go down.
func (g *Group) Restrict(d *domain.Domain, branchings []domain.Change, tighten func(domain.Change)) (work int64) {
	for _, image := range g.elements {
		for _, c := range branchings {
			work += 2
			if c.Col = image[c.Col]; d.Holds(c) {
				continue
			}
			if !c.Upper {
				break
			}
			if tighten(c); d.Failed() {
				return work
			}
		}
	}
	return work
}

// Moves reports whether some symmetry moves column j. Branchings on other
// columns may be left out of what Restrict is given.
func (g *Group) Moves(j int32) bool { return g.moved[j] }
