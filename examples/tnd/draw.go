package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/gomory/gomory/examples/internal/cli"
	"github.com/gomory/gomory/internal/picture"
	"github.com/gomory/gomory/network"
)

const (
	margin   = 110.0
	nameSize = 13.0
	loadSize = 11.0
	// mostLabels is the most open arcs whose loads are still written out.
	mostLabels = 70
	// longestName is the most characters of a node's name that are drawn.
	longestName = 24
)

// A band is the colour of the arcs that are at least so full.
type band struct {
	least float64
	color color.NRGBA
	name  string
}

var bands = [...]band{
	{0.95, color.NRGBA{0xc8, 0x37, 0x2d, 0xff}, "95% full or more"},
	{0.7, color.NRGBA{0xe6, 0x9f, 0x00, 0xff}, "70% or more"},
	{0, color.NRGBA{0x3b, 0x7d, 0xb8, 0xff}, "under 70%"},
}

// draw shows each open arc with a width for its load and a colour for how full it is.
func draw(in *network.Instance, s *network.Solution) *picture.Picture {
	labeled, spread := len(s.Open) <= mostLabels, 130.0
	if labeled {
		spread = 200
	}
	side := min(max(700, spread*math.Sqrt(float64(len(s.Open)))), 2400)
	title := fmt.Sprintf("Cost %s (fixed %s, flow %s); %d of %d arcs open",
		cli.Number(s.Cost()), cli.Number(s.FixedCost), cli.Number(s.FlowCost), len(s.Open), len(in.Arcs))
	all := len(in.Nodes)
	if in = usedPart(in, s.Open); len(in.Nodes) < all {
		title += fmt.Sprintf("; %d of %d nodes used", len(in.Nodes), all)
	}
	spots := layout(in, s.Open)
	width, height := fit(spots, side)
	p := picture.New(max(width, 720, 40+picture.TextWidth(16, title)), height+30)
	p.Text(picture.Black, 16, picture.Point{X: 20, Y: 24}, picture.Start, title)
	drawLegend(p, height+6, labeled)

	curves := drawArcs(p, in, s, spots)
	if labeled {
		drawLoads(p, in, s, spots, curves)
	}
	for v, at := range spots {
		drawTag(p, picture.White, picture.Black, nameSize, at, in.Nodes[v])
	}
	return p
}

// usedPart returns the nodes that open arcs touch, with names short enough to
// draw. The arcs keep their indices, and the open ones get their new ends.
func usedPart(in *network.Instance, open []int) *network.Instance {
	part, index := &network.Instance{Arcs: slices.Clone(in.Arcs)}, map[int]int{}
	for _, a := range open {
		for _, end := range []*int{&part.Arcs[a].From, &part.Arcs[a].To} {
			if _, ok := index[*end]; !ok {
				index[*end] = len(part.Nodes)
				part.Nodes = append(part.Nodes, picture.Shorten(in.Nodes[*end], longestName))
			}
			*end = index[*end]
		}
	}
	return part
}

// drawNothing stands in for a design, so that an older picture is not taken for this run's.
func drawNothing(result network.Result) *picture.Picture {
	reason := picture.Shorten(result.Reason, 160)
	p := picture.New(max(720, 40+picture.TextWidth(12, reason)), 80)
	p.Text(picture.Black, 16, picture.Point{X: 20, Y: 24}, picture.Start, fmt.Sprintf("No design: the status is %s", result.Status))
	p.Text(picture.Black, 12, picture.Point{X: 20, Y: 54}, picture.Start, reason)
	return p
}

func drawLegend(p *picture.Picture, y float64, labeled bool) {
	for i, b := range bands {
		x := 20 + 150*float64(i)
		p.Line(b.color, 4, picture.Point{X: x, Y: y}, picture.Point{X: x + 24, Y: y})
		p.Text(picture.Black, 12, picture.Point{X: x + 30, Y: y}, picture.Start, b.name)
	}
	note := "width: load"
	if labeled {
		note += "; label: load/capacity"
	}
	p.Text(picture.Black, 12, picture.Point{X: 470, Y: y}, picture.Start, note)
}

// drawArcs bends each arc to its right, and parallel ones further, so that none
// hides another. It returns their curves.
func drawArcs(p *picture.Picture, in *network.Instance, s *network.Solution, spots []picture.Point) (curves [][]picture.Point) {
	heaviest := slices.Max(append([]float64{1e-300}, s.Loads...))
	parallel := map[[2]int]float64{}
	for _, a := range s.Open {
		arc := in.Arcs[a]
		ends := [2]int{arc.From, arc.To}
		parallel[ends]++
		points := curve(spots[arc.From], spots[arc.To], 0.16*parallel[ends])
		curves = append(curves, points)
		stroke := bands[slices.IndexFunc(bands[:], func(b band) bool { return !(s.Loads[a] < b.least*arc.Capacity) })].color
		width := 1 + 4*s.Loads[a]/heaviest
		end := spots[arc.To]
		boxWidth, boxHeight := tagSize(nameSize, in.Nodes[arc.To])
		tip := len(points) - 1
		for tip > 1 && math.Abs(points[tip].X-end.X) < boxWidth/2+1 && math.Abs(points[tip].Y-end.Y) < boxHeight/2+1 {
			tip--
		}
		base := tip - 1
		for base > 0 && distance(points[base], points[tip]) < 10+3*width {
			base--
		}
		p.Line(stroke, width, points[:base+1]...)
		p.Arrow(stroke, width, points[base], points[tip])
	}
	return curves
}

// curve returns points of a parabola from a to b.
func curve(a, b picture.Point, bend float64) []picture.Point {
	points := make([]picture.Point, 8+int(distance(a, b)/4))
	for i := range points {
		t := float64(i) / float64(len(points)-1)
		off := 2 * bend * t * (1 - t)
		points[i] = picture.Point{X: a.X + t*(b.X-a.X) - off*(b.Y-a.Y), Y: a.Y + t*(b.Y-a.Y) + off*(b.X-a.X)}
	}
	return points
}

// A box is the room that a text takes.
type box struct {
	center        picture.Point
	width, height float64
}

func tagBox(size float64, at picture.Point, text string) box {
	width, height := tagSize(size, text)
	return box{at, width, height}
}

func (b box) overlaps(other box) bool {
	return 2*math.Abs(b.center.X-other.center.X) < b.width+other.width && 2*math.Abs(b.center.Y-other.center.Y) < b.height+other.height
}

// drawLoads labels each curve near its middle, where it hides no other text and
// little of other curves.
func drawLoads(p *picture.Picture, in *network.Instance, s *network.Solution, spots []picture.Point, curves [][]picture.Point) {
	var taken []box
	for v, at := range spots {
		taken = append(taken, tagBox(1.6*nameSize, at, in.Nodes[v])) // with room for arrowheads
	}
	for i, a := range s.Open {
		text := brief(s.Loads[a])
		if capacity := in.Arcs[a].Capacity; !math.IsInf(capacity, 1) {
			text += "/" + brief(capacity)
		}
		best, least := box{}, math.Inf(1)
		for k, at := range curves[i] {
			label := tagBox(loadSize, at, text)
			if harm := 12*math.Abs(float64(k)/float64(len(curves[i]))-0.5) + hidden(label, taken, curves, i); harm < least {
				best, least = label, harm
			}
		}
		drawTag(p, picture.Black, picture.White, loadSize, best.center, text)
		taken = append(taken, best)
	}
}

// hidden weighs what a label would cover: texts, and points of curves other than its own.
func hidden(label box, taken []box, curves [][]picture.Point, own int) (weight float64) {
	for _, other := range taken {
		if label.overlaps(other) {
			weight += 100
		}
	}
	for i, points := range curves {
		for _, at := range points {
			if i != own && label.overlaps(box{center: at}) {
				weight++
			}
		}
	}
	return weight
}

// brief writes six digits, or all those before the point.
func brief(x float64) string {
	if x >= 1e5 {
		return cli.Number(math.Round(x))
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

func drawTag(p *picture.Picture, ink, paper color.NRGBA, size float64, at picture.Point, text string) {
	width, height := tagSize(size, text)
	p.Rect(paper, picture.Point{X: at.X - width/2, Y: at.Y - height/2}, width, height)
	p.Text(ink, size, at, picture.Middle, text)
}

func distance(a, b picture.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func tagSize(size float64, text string) (width, height float64) {
	return picture.TextWidth(size, text) + 0.7*size, 1.5 * size
}
