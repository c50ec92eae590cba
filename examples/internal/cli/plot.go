package cli

import (
	"math"

	"github.com/gomory/gomory/internal/picture"
)

// plot draws the best objective and the bound as steps over time.
func plot(title string, history []sample) *picture.Picture {
	chart := picture.Chart{Title: title, XLabel: "seconds", YLabel: "objective"}
	chart.Low, chart.High = valueRange(history)
	for k, name := range []string{"best solution", "bound"} {
		series := picture.Series{Name: name + ": none"}
		for _, s := range history {
			if value := [...]float64{s.objective, s.bound}[k]; finite(value) {
				series.Name, series.Points = name+": "+Number(value), append(series.Points, picture.Point{X: s.seconds, Y: value})
			}
		}
		chart.Series = append(chart.Series, series)
	}
	return chart.Draw()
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
	if low == high {
		margin = max(0.01*math.Abs(high), 1)
	}
	return low - margin, high + margin
}
