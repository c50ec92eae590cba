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
