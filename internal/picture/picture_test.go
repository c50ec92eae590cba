package picture

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNamesStayTextInSVG(t *testing.T) {
	const name = `</text><script>"größe" & 'co'`
	p := New(100, 50)
	p.Text(Black, 10, Point{5, 5}, Start, name+"\x01")
	p.Line(Black, 1, Point{math.NaN(), 0}, Point{1, 1})
	var file bytes.Buffer
	require.NoError(t, p.writeSVG(&file))
	assert.NotContains(t, file.String(), "NaN")
	var svg struct {
		Box  string   `xml:"viewBox,attr"`
		Text []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal(file.Bytes(), &svg))
	assert.Equal(t, "0 0 100 50", svg.Box)
	assert.Equal(t, []string{name + " "}, svg.Text)
}

func TestShapesLandOnTheirPixels(t *testing.T) {
	p := New(100, 50)
	p.Rect(Palette(0), Point{-10, -10}, 30, 30)
	p.Circle(Palette(1), Point{50, 25}, 5)
	p.Arrow(Palette(2), 4, Point{60, 40}, Point{120, 40})
	p.Text(Black, 10, Point{80, 10}, Middle, "text")
	var file bytes.Buffer
	require.NoError(t, p.writePNG(&file))
	pixels, err := png.Decode(&file)
	require.NoError(t, err)
	for at, want := range map[[2]int]color.NRGBA{{10, 10}: Palette(0), {50, 25}: Palette(1), {80, 40}: Palette(2), {30, 40}: White} {
		assert.Equal(t, want, color.NRGBAModel.Convert(pixels.At(2*at[0], 2*at[1])), at)
	}
}

func TestChartSteps(t *testing.T) {
	series := Series{Points: []Point{{0, math.Inf(1)}, {1, 5}, {2, 5}, {3, 5}, {4, 2}, {6, 2}}}
	assert.Equal(t, []Point{{1, 5}, {4, 5}, {4, 2}, {6, 2}}, series.steps(func(at Point) Point { return at }))
	assert.Equal(t, []float64{0, 2, 4, 6, 8}, ticks(-0.5, 9))
	assert.Equal(t, []float64{0.5, 1, 2, 5, 10}, logTicks(0.3, 12))

	chart := Chart{LogX: true, High: 10, Series: []Series{{Points: []Point{{0.1, 20}, {1, 5}, {10, 0}}}}}
	shapes := chart.Draw().shapes
	middle := Point{(left + right) / 2, (top + bottom) / 2}
	for k, want := range []Point{{left, top}, {middle.X, top}, middle, {right, middle.Y}, {right, bottom}} {
		got := shapes[len(shapes)-2].points[k]
		assert.InDelta(t, 0, math.Hypot(got.X-want.X, got.Y-want.Y), 1e-9)
	}
	assert.Equal(t, "nothing to plot", Chart{High: 1}.Draw().shapes[0].text)
}
