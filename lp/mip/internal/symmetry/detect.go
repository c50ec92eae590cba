// Package symmetry finds permutations of the columns that map a problem onto
// itself, and keeps the search from visiting a node's mirror images.
package symmetry

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// A coloring gives each column, and then each row, a hash of all that tells it
// from the others. A symmetry can only map a line to one of the same colour.
type coloring []uint64

// A detector searches by individualisation and refinement (McKay, "Practical
// graph isomorphism", 1981), without backtracking: it may miss symmetries, but
// checks each that it reports.
type detector struct {
	ctx          context.Context
	p            *problem.Problem
	n            int32
	work, budget int64
	sizes        map[uint64]int32 // of the colour classes last counted
	dense        []float64
}

// generators returns symmetries that move integer columns, as the image of each column.
func (d *detector) generators() (found [][]int32) {
	colors := d.initial()
	d.refine(colors)
	for !d.spent() && len(found) < maxElements {
		cell := d.largestCell(colors)
		if len(cell) < 2 {
			break
		}
		first := d.single(colors, cell[0])
		orbit := map[int32]bool{cell[0]: true}
		var level [][]int32
		for misses, k := 0, 1; k < len(cell) && misses < 3 && !d.spent(); k++ {
			if orbit[cell[k]] {
				continue
			}
			if image := d.match(first, d.single(colors, cell[k])); image != nil {
				level = append(level, image)
				growOrbit(orbit, cell, level)
			} else {
				misses++
			}
		}
		found, colors = append(found, level...), first
	}
	return found
}

func growOrbit(orbit map[int32]bool, cell []int32, generators [][]int32) {
	queue := slices.DeleteFunc(slices.Clone(cell), func(j int32) bool { return !orbit[j] })
	for ; len(queue) > 0; queue = queue[1:] {
		for _, image := range generators {
			if j := image[queue[0]]; !orbit[j] {
				orbit[j], queue = true, append(queue, j)
			}
		}
	}
}

func (d *detector) spent() bool { return d.work > d.budget || d.ctx.Err() != nil }

func hashOf(seed uint64, values ...float64) uint64 {
	for _, v := range values {
		seed = problem.Mix(problem.Mix(seed, math.Float64bits(v+0)), 1)
	}
	return seed
}

func (d *detector) initial() (colors coloring) {
	p := d.p
	for j := range d.n {
		colors = append(colors, hashOf(2+uint64(p.Kind[j]), p.Cost[j], p.Lower[j], p.Upper[j]))
	}
	for i := range p.NumRows() {
		colors = append(colors, hashOf(1, p.RowLower[i], p.RowUpper[i]))
	}
	return colors
}

// refine mixes each colour with those of the line's neighbours, until that
// tells no more lines apart.
func (d *detector) refine(colors coloring) {
	columns, rows := colors[:d.n], colors[d.n:]
	for classes := -1; !d.spent(); {
		mixIn(rows, &d.p.Rows, columns)
		mixIn(columns, &d.p.Cols, rows)
		d.work += 2 * d.p.Size()
		if d.count(columns); len(d.sizes) == classes || len(d.sizes) == len(columns) {
			return
		}
		classes = len(d.sizes)
	}
}

func mixIn(colors coloring, lines *problem.Matrix, crossing coloring) {
	for i := range colors {
		index, value := lines.Line(int32(i))
		sum := uint64(0)
		for k, j := range index {
			sum += problem.Mix(problem.Mix(crossing[j], math.Float64bits(value[k])), 1)
		}
		colors[i] = problem.Mix(problem.Mix(colors[i], 3), sum)
	}
}

func (d *detector) count(colors coloring) {
	clear(d.sizes)
	for _, c := range colors {
		d.sizes[c]++
	}
	d.work += 10 * int64(len(colors))
}

// largestCell returns the largest set of integer columns of one colour.
func (d *detector) largestCell(colors coloring) (cell []int32) {
	d.count(colors[:d.n])
	color, size := uint64(0), int32(1)
	for j := range d.n {
		if d.p.IsInteger(j) && d.sizes[colors[j]] > size {
			color, size = colors[j], d.sizes[colors[j]]
		}
	}
	for j := range d.n {
		if size > 1 && colors[j] == color {
			cell = append(cell, j)
		}
	}
	return cell
}

// single returns the colouring in which column j has a colour of its own.
func (d *detector) single(colors coloring, j int32) coloring {
	colors = slices.Clone(colors)
	colors[j] = problem.Mix(colors[j], 5)
	d.refine(colors)
	return colors
}

// match looks for a symmetry that takes colouring a to b. It guesses that lines
// which can stay in place do, and if that fails, pins down one more pair.
func (d *detector) match(a, b coloring) []int32 {
	for !d.spent() {
		image, doubtful := d.guess(a, b)
		switch {
		case image == nil:
			return nil
		case d.isSymmetry(image):
			return image[:d.n:d.n]
		case doubtful < 0:
			return nil
		}
		a, b = d.single(a, doubtful), d.single(b, image[doubtful])
	}
	return nil
}

// guess maps the lines of each colour in a to those of that colour in b, or
// returns nil if their numbers differ. It also names a column whose image was
// one of several, or -1.
func (d *detector) guess(a, b coloring) (image []int32, doubtful int32) {
	vacant := map[uint64][]int32{}
	for k := range int32(len(b)) {
		if a[k] != b[k] {
			vacant[b[k]] = append(vacant[b[k]], k)
		}
	}
	d.count(a[:d.n])
	image, doubtful = make([]int32, len(a)), -1
	for k := range int32(len(a)) {
		if image[k] = k; a[k] == b[k] {
			continue
		}
		places := vacant[a[k]]
		if len(places) == 0 {
			return nil, -1
		}
		if doubtful < 0 && k < d.n && d.sizes[a[k]] > 1 {
			doubtful = k
		}
		image[k], vacant[a[k]] = places[0], places[1:]
	}
	return image, doubtful
}

// isSymmetry checks, on the numbers themselves, that the permutation of columns
// and rows leaves the problem as it is.
func (d *detector) isSymmetry(image []int32) bool {
	p := d.p
	d.work += 2 * p.Size()
	for j, k := range image[:d.n] {
		if k >= d.n || p.Cost[j] != p.Cost[k] || p.Lower[j] != p.Lower[k] || p.Upper[j] != p.Upper[k] || p.Kind[j] != p.Kind[k] {
			return false
		}
	}
	for i := range p.NumRows() {
		from, to := p.Row(i), p.Row(image[d.n+i]-d.n)
		same := from.Lower == to.Lower && from.Upper == to.Upper && len(from.Index) == len(to.Index)
		for k, j := range to.Index {
			d.dense[j] = to.Value[k]
		}
		for k, j := range from.Index {
			same = same && d.dense[image[j]] == from.Value[k]
		}
		for _, j := range to.Index {
			d.dense[j] = 0
		}
		if !same {
			return false
		}
	}
	return true
}
