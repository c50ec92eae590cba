package cli

import (
	"math"
	"strconv"

	"github.com/gomory/gomory/examples/internal/picture"
)

// The size of a plot and the edges of its frame, in pixels.
const (
	plotWidth, plotHeight    = 800, 480
	left, right, top, bottom = 100, plotWidth - 30, 64, plotHeight - 50
)

// plot draws the best objective and the bound as steps over time.
func plot(title string, history []sample) *picture.Picture {
	p := picture.New(plotWidth, plotHeight)
	p.Text(picture.Black, 15, picture.Point{X: left, Y: 20}, picture.Start, title)
	p.Text(picture.Black, 12, picture.Point{X: (left + right) / 2, Y: plotHeight - 14}, picture.Middle, "seconds")
	last := history[len(history)-1]
	duration := max(last.seconds, 1e-6)
	low, high := valueRange(history)
	x := func(seconds float64) float64 { return left + (right-left)*seconds/duration }
	y := func(value float64) float64 { return bottom - (bottom-top)*(min(max(value, low), high)-low)/(high-low) }
	for _, tick := range ticks(0, duration) {
		p.Line(picture.Light, 1, picture.Point{X: x(tick), Y: top}, picture.Point{X: x(tick), Y: bottom})
		p.Text(picture.Black, 12, picture.Point{X: x(tick), Y: bottom + 14}, picture.Middle, strconv.FormatFloat(tick, 'g', 6, 64))
	}
	for _, tick := range ticks(low, high) {
		p.Line(picture.Light, 1, picture.Point{X: left, Y: y(tick)}, picture.Point{X: right, Y: y(tick)})
		p.Text(picture.Black, 12, picture.Point{X: left - 8, Y: y(tick)}, picture.End, Number(tick))
	}
	p.Line(picture.Gray, 1, picture.Point{X: left, Y: top}, picture.Point{X: left, Y: bottom}, picture.Point{X: right, Y: bottom})
	for k, name := range []string{"best solution", "bound"} {
		var steps []picture.Point
		label := name + ": none"
		for _, s := range history {
			value := [...]float64{s.objective, s.bound}[k]
			if !finite(value) {
				continue
			}
			if len(steps) > 0 {
				steps = append(steps, picture.Point{X: x(s.seconds), Y: steps[len(steps)-1].Y})
			}
			steps, label = append(steps, picture.Point{X: x(s.seconds), Y: y(value)}), name+": "+Number(value)
		}
		if len(steps) > 0 {
			p.Line(picture.Palette(k), 2, steps...)
			p.Circle(picture.Palette(k), steps[len(steps)-1], 5-2*float64(k))
		}
		legend := left + 280*float64(k)
		p.Rect(picture.Palette(k), picture.Point{X: legend, Y: 42}, 20, 4)
		p.Text(picture.Black, 12, picture.Point{X: legend + 28, Y: 44}, picture.Start, label)
	}
	return p
}

// valueRange returns the range of the vertical axis. A first solution or bound
// that is far off would flatten the rest, so it is left to run along the edge.
func valueRange(history []sample) (low, high float64) {
	span := func(from float64) (low, high float64) {
		low, high = math.Inf(1), math.Inf(-1)
		for k, s := range history {
			if k+1 < len(history) && history[k+1].seconds < from {
				continue
			}
			for _, value := range [...]float64{s.objective, s.bound} {
				if finite(value) {
					low, high = min(low, value), max(high, value)
				}
			}
		}
		return low, high
	}
	low, high = span(0)
	if low > high {
		return 0, 1
	}
	if lateLow, lateHigh := span(history[len(history)-1].seconds / 20); lateLow < lateHigh {
		low, high = max(low, 2*lateLow-lateHigh), min(high, 2*lateHigh-lateLow)
	}
	margin := max(0.05*(high-low), 1e-6*math.Abs(high), 1e-6)
	return low - margin, high + margin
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
