package picture

import (
	"math"
	"strconv"
)

// A Chart shows up to four series as steps.
type Chart struct {
	Title, XLabel, YLabel string
	// LogX makes the horizontal axis logarithmic, from the least positive X.
	// Otherwise it starts at 0. It ends at the greatest X.
	LogX bool
	// Low and High are the ends of the vertical axis. Values beyond them run along its edge.
	Low, High float64
	Series    []Series
}

// A Series keeps each value from its X to the next point's.
type Series struct {
	Name string
	// Points are in the data's units, by rising X. Those that are not finite are left out.
	Points []Point
}

// The size of a chart and the edges of its frame, in pixels.
const (
	chartWidth, chartHeight  = 800, 480
	left, right, top, bottom = 100, chartWidth - 30, 76, chartHeight - 50
)

// Draw returns the chart's picture.
func (c Chart) Draw() *Picture {
	p := New(chartWidth, chartHeight)
	p.Text(Black, 15, Point{left, 20}, Start, c.Title)
	c.drawLegend(p)
	first, last, ok := c.extent()
	if !ok || !(c.Low < c.High) {
		p.Text(Gray, 15, Point{(left + right) / 2, (top + bottom) / 2}, Middle, "nothing to plot")
		return p
	}
	place := func(at Point) Point {
		share := at.X / last
		if c.LogX {
			share = math.Log(max(at.X, first)/first) / math.Log(last/first)
		}
		return Point{left + (right-left)*share, bottom - (bottom-top)*(min(max(at.Y, c.Low), c.High)-c.Low)/(c.High-c.Low)}
	}
	across := ticks(0, last)
	if c.LogX {
		across = logTicks(first, last)
	}
	for _, tick := range across {
		x := place(Point{X: tick}).X
		p.Line(Light, 1, Point{x, top}, Point{x, bottom})
		p.Text(Black, 12, Point{x, bottom + 14}, Middle, strconv.FormatFloat(tick, 'g', 8, 64))
	}
	for _, tick := range ticks(c.Low, c.High) {
		y := place(Point{Y: tick}).Y
		p.Line(Light, 1, Point{left, y}, Point{right, y})
		p.Text(Black, 12, Point{left - 8, y}, End, strconv.FormatFloat(tick+0, 'g', 10, 64))
	}
	p.Line(Gray, 1, Point{left, top}, Point{left, bottom}, Point{right, bottom})
	p.Text(Black, 12, Point{(left + right) / 2, chartHeight - 14}, Middle, c.XLabel)
	p.Text(Gray, 12, Point{left, top - 12}, Start, c.YLabel)
	for k, series := range c.Series {
		// Later series are thinner, so that one on top of another hides nothing.
		if line := series.steps(place); len(line) > 0 {
			behind := float64(len(c.Series) - 1 - k)
			p.Line(Palette(k), 1.8+0.6*behind, line...)
			p.Circle(Palette(k), line[len(line)-1], 3+1.5*behind)
		}
	}
	return p
}

func (c Chart) drawLegend(p *Picture) {
	x := float64(left)
	for k, series := range c.Series {
		p.Rect(Palette(k), Point{x, 42}, 20, 4)
		p.Text(Black, 12, Point{x + 28, 44}, Start, series.Name)
		x += 52 + TextWidth(12, series.Name)
	}
}

func (p Point) finite() bool {
	return math.Abs(p.X) <= math.MaxFloat64 && math.Abs(p.Y) <= math.MaxFloat64
}

// extent returns the least positive X and the greatest, apart, and whether there are any points.
func (c Chart) extent() (first, last float64, ok bool) {
	first, last = math.Inf(1), 1e-9
	for _, series := range c.Series {
		for _, at := range series.Points {
			if !at.finite() {
				continue
			}
			if last, ok = max(last, at.X), true; at.X > 0 {
				first = min(first, at.X)
			}
		}
	}
	return min(first, last/10), last, ok
}

// steps returns the corners of the series' line.
func (s Series) steps(place func(Point) Point) (line []Point) {
	for _, at := range s.Points {
		if !at.finite() {
			continue
		}
		at = place(at)
		if n := len(line); n > 1 && line[n-2].Y == line[n-1].Y {
			line[n-1].X = at.X
		} else if n > 0 {
			line = append(line, Point{at.X, line[n-1].Y})
		}
		if len(line) == 0 || line[len(line)-1].Y != at.Y {
			line = append(line, at)
		}
	}
	return line
}

// ticks returns about six round values from low to high.
func ticks(low, high float64) []float64 {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/8)))
	for _, factor := range [...]float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	var values []float64
	for k := math.Ceil(low / step); k*step <= high && len(values) < 10; k++ {
		values = append(values, k*step)
	}
	return values
}

// logTicks returns the powers of ten from low to high, and if those are few also 2 and 5 times each.
func logTicks(low, high float64) (values []float64) {
	factors := []float64{1}
	if high/low < 1e3 {
		factors = append(factors, 2, 5)
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, factor := range factors {
			if tick := factor * math.Pow10(power); tick >= low && tick <= high {
				values = append(values, tick)
			}
		}
	}
	return values
}
