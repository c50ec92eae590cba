package picture

import (
	"fmt"
	"html"
	"io"
)

func (p *Picture) writeSVG(w io.Writer) error {
	out := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="sans-serif">
<rect width="100%%" height="100%%" fill="white"/>
`, p.width, p.height)
	for _, s := range p.shapes {
		paint := fmt.Sprintf(`"#%02x%02x%02x"`, s.color.R, s.color.G, s.color.B)
		if s.color.A != 0xff {
			paint += fmt.Sprintf(` opacity="%.2f"`, float64(s.color.A)/0xff)
		}
		switch {
		case s.text != "":
			out = fmt.Appendf(out, `<text x="%.1f" y="%.1f" font-size="%.1f" text-anchor=%q fill=%s>%s</text>`,
				s.points[0].X, s.points[0].Y, s.size, [...]string{"start", "middle", "end"}[s.anchor], paint, html.EscapeString(s.text))
		case s.size > 0:
			out = fmt.Appendf(out, `<polyline points=%q fill="none" stroke-width="%.2f" stroke=%s/>`, coordinates(s.points), s.size, paint)
		default:
			out = fmt.Appendf(out, `<polygon points=%q fill=%s/>`, coordinates(s.points), paint)
		}
		out = append(out, '\n')
	}
	_, err := w.Write(append(out, "</svg>\n"...))
	return err
}

func coordinates(points []Point) []byte {
	var text []byte
	for _, point := range points {
		text = fmt.Appendf(text, " %.1f,%.1f", point.X, point.Y)
	}
	return text[1:]
}
