// Package picture draws simple pictures and saves them as SVG or PNG. It does
// nothing until it is used, so it costs a program no start-up time.
package picture

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/gomory/gomory/internal/textio"
)

// A Point is in pixels from the top left corner.
type Point struct{ X, Y float64 }

// Colors for everything that is not data.
var (
	Black = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	Gray  = color.NRGBA{0x88, 0x88, 0x88, 0xff}
	Light = color.NRGBA{0xe4, 0xe4, 0xe4, 0xff}
	White = color.NRGBA{0xff, 0xff, 0xff, 0xff}
)

// Palette returns the color for series k ≥ 0. Neighbors differ clearly, and
// white text is legible on each.
func Palette(k int) color.NRGBA {
	colors := [...]uint32{0x1f6fb5, 0xd0621b, 0x2a8a57, 0x9c4a9c, 0xb8303c, 0x17869b, 0x8a6d1c, 0x5a5fc4, 0x6b7f22, 0xc2497f}
	c := colors[k%len(colors)]
	return color.NRGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff}
}

// An Anchor says which part of a text stands at its point.
type Anchor int

// The anchors.
const (
	Start Anchor = iota
	Middle
	End
)

// A Picture is a list of shapes on white; later ones cover earlier ones.
type Picture struct {
	width, height float64
	shapes        []shape
}

// A shape is text if it has any, a line if it has a size, and otherwise a filled polygon.
type shape struct {
	points []Point
	color  color.NRGBA
	size   float64 // a line's width or a text's height
	text   string
	anchor Anchor
}

// New returns an empty picture of that many pixels.
func New(width, height float64) *Picture { return &Picture{width: width, height: height} }

// add skips a shape that has no place, such as one at a NaN.
func (p *Picture) add(s shape) {
	for _, point := range s.points {
		if !(math.Abs(point.X)+math.Abs(point.Y)+math.Abs(s.size) < 1e9) {
			return
		}
	}
	if len(s.points) > 0 {
		p.shapes = append(p.shapes, s)
	}
}

// Polygon fills the polygon with these corners.
func (p *Picture) Polygon(fill color.NRGBA, corners ...Point) {
	p.add(shape{points: corners, color: fill})
}

// Rect fills the rectangle whose top left corner is at.
func (p *Picture) Rect(fill color.NRGBA, at Point, width, height float64) {
	p.Polygon(fill, at, Point{at.X + width, at.Y}, Point{at.X + width, at.Y + height}, Point{at.X, at.Y + height})
}

// Circle fills a circle.
func (p *Picture) Circle(fill color.NRGBA, center Point, radius float64) {
	corners := make([]Point, 32)
	for k := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(len(corners)))
		corners[k] = Point{center.X + radius*cos, center.Y + radius*sin}
	}
	p.Polygon(fill, corners...)
}

// Line joins the points.
func (p *Picture) Line(stroke color.NRGBA, width float64, points ...Point) {
	if width > 0 {
		p.add(shape{points: points, color: stroke, size: width})
	}
}

// Arrow draws a line with its tip at to.
func (p *Picture) Arrow(stroke color.NRGBA, width float64, from, to Point) {
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	head := min(6+2*width, length)
	dx, dy := (to.X-from.X)/length*head, (to.Y-from.Y)/length*head
	base := Point{to.X - dx, to.Y - dy}
	p.Line(stroke, width, from, base)
	p.Polygon(stroke, to, Point{base.X - 0.4*dy, base.Y + 0.4*dx}, Point{base.X + 0.4*dy, base.Y - 0.4*dx})
}

// Text writes one line of the given height, centered vertically on at.
func (p *Picture) Text(fill color.NRGBA, size float64, at Point, anchor Anchor, text string) {
	if text != "" && size > 0 {
		baseline := Point{at.X, at.Y + 0.35*size}
		p.add(shape{points: []Point{baseline}, color: fill, size: size, text: strings.Map(drawable, text), anchor: anchor})
	}
}

// TextWidth estimates the width of a line of the given height, a little
// generously, as an SVG's font is the viewer's.
func TextWidth(size float64, text string) (width float64) {
	for _, r := range text {
		switch {
		case r >= 0x2e80 || strings.ContainsRune("MWmw@%…", r): // from the East Asian scripts on
			width += size
		case unicode.IsUpper(r):
			width += 0.74 * size
		case strings.ContainsRune(" .,:;/'()fijlrt", r):
			width += 0.36 * size
		default:
			width += 0.62 * size
		}
	}
	return width
}

// drawable turns what neither a font nor XML has into a blank.
func drawable(r rune) rune {
	if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
		return ' '
	}
	return r
}

// Shorten cuts text to at most that many characters, the last an ellipsis.
func Shorten(text string, most int) string {
	if characters := []rune(text); len(characters) > most {
		return string(characters[:most-1]) + "…"
	}
	return text
}

// CheckPath returns an error unless path ends in ".svg" or ".png".
func CheckPath(path string) error {
	if ending := strings.ToLower(filepath.Ext(path)); ending != ".svg" && ending != ".png" {
		return fmt.Errorf("%q does not end in .svg or .png", path)
	}
	return nil
}

// Save writes the picture in the format that the ending of path names.
func (p *Picture) Save(path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	return textio.WriteFile(path, func(w io.Writer) error {
		if strings.EqualFold(filepath.Ext(path), ".png") {
			return p.writePNG(w)
		}
		return p.writeSVG(w)
	})
}
