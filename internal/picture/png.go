package picture

import (
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// maxPixels bounds a PNG's memory; a larger picture is scaled down.
const maxPixels = 32e6

// A canvas is a picture being turned into pixels.
type canvas struct {
	pixels *image.RGBA
	scale  float64
	raster vector.Rasterizer
	font   *opentype.Font
	faces  map[float64]font.Face // by size
}

func (p *Picture) writePNG(w io.Writer) error {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return err
	}
	c := &canvas{scale: min(2, math.Sqrt(maxPixels/(p.width*p.height))), font: typeface, faces: map[float64]font.Face{}}
	c.pixels = image.NewRGBA(image.Rect(0, 0, max(1, int(p.width*c.scale)), max(1, int(p.height*c.scale))))
	draw.Draw(c.pixels, c.pixels.Bounds(), image.White, image.Point{}, draw.Src)
	for _, s := range p.shapes {
		paint := image.NewUniform(s.color)
		switch {
		case s.text != "":
			if err := c.write(s, paint); err != nil {
				return err
			}
		case s.size > 0:
			for k := 1; k < len(s.points); k++ {
				c.stroke(s.points[k-1], s.points[k], s.size, paint)
			}
		default:
			c.fill(s.points, paint)
		}
	}
	return png.Encode(w, c.pixels)
}

// stroke fills a segment's rectangle, a little lengthened so that joints close.
func (c *canvas) stroke(a, b Point, width float64, paint image.Image) {
	length := math.Hypot(b.X-a.X, b.Y-a.Y)
	if length == 0 {
		return
	}
	dx, dy := (b.X-a.X)/length*width/2, (b.Y-a.Y)/length*width/2
	c.fill([]Point{{a.X - dx - dy, a.Y - dy + dx}, {b.X + dx - dy, b.Y + dy + dx}, {b.X + dx + dy, b.Y + dy - dx}, {a.X - dx + dy, a.Y - dy - dx}}, paint)
}

// fill rasterizes only the polygon's own box, so many small shapes stay cheap.
func (c *canvas) fill(corners []Point, paint image.Image) {
	var box image.Rectangle
	for _, corner := range corners {
		x, y := int(corner.X*c.scale), int(corner.Y*c.scale)
		box = box.Union(image.Rect(x, y, x+1, y+1))
	}
	if box = box.Intersect(c.pixels.Bounds()); box.Empty() {
		return
	}
	local := func(p Point) (x, y float32) {
		return float32(p.X*c.scale - float64(box.Min.X)), float32(p.Y*c.scale - float64(box.Min.Y))
	}
	c.raster.Reset(box.Dx(), box.Dy())
	c.raster.MoveTo(local(corners[0]))
	for _, corner := range corners[1:] {
		c.raster.LineTo(local(corner))
	}
	c.raster.ClosePath()
	c.raster.Draw(c.pixels, box, paint, image.Point{})
}

func (c *canvas) write(s shape, paint image.Image) error {
	face, ok := c.faces[s.size]
	if !ok {
		var err error
		if face, err = opentype.NewFace(c.font, &opentype.FaceOptions{Size: s.size * c.scale, DPI: 72}); err != nil {
			return err
		}
		c.faces[s.size] = face
	}
	drawer := font.Drawer{Dst: c.pixels, Src: paint, Face: face, Dot: fixed.P(int(s.points[0].X*c.scale), int(s.points[0].Y*c.scale))}
	drawer.Dot.X -= drawer.MeasureString(s.text) * fixed.Int26_6(s.anchor) / 2
	drawer.DrawString(s.text)
	return nil
}
