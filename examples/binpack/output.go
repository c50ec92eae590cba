package main

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gomory/gomory/binpack"
	"github.com/gomory/gomory/examples/internal/cli"
	"github.com/gomory/gomory/internal/picture"
)

//go:embed sample.csv
var sampleText string

func sample() io.Reader { return strings.NewReader(sampleText) }

// maxListed is the most copies that the JSON lists bin by bin.
const maxListed = 50_000_000

// rawJSON is text that is JSON already, made only if it is printed.
type rawJSON func() []byte

var _ json.Marshaler = rawJSON(nil)

func (r rawJSON) MarshalJSON() ([]byte, error) { return r(), nil }

// fields lists the sizes in each bin. If there are too many for that, it gives
// each pattern once instead.
func fields(instance *binpack.Instance, packing binpack.Packing) []cli.Field {
	if copies(instance) > maxListed {
		return []cli.Field{{Name: "bins"}, {Name: "patterns", Value: rawJSON(func() []byte { return patternsJSON(instance, packing) })}}
	}
	return []cli.Field{{Name: "bins", Value: rawJSON(func() []byte { return binsJSON(instance, packing) })}}
}

func copies(instance *binpack.Instance) (count int64) {
	for _, item := range instance.Items {
		count += item.Demand
	}
	return count
}

func binsJSON(instance *binpack.Instance, packing binpack.Packing) []byte {
	text := append(make([]byte, 0, len(instance.Items)*(3+len(instance.FormatSize(instance.Capacity)))), '[')
	var bin []byte
	for _, batch := range packing {
		bin = append(bin[:0], '[')
		for _, part := range batch.Pattern {
			size := instance.FormatSize(instance.Items[part.Item].Size)
			for range part.Count {
				bin = append(append(bin, size...), ',')
			}
		}
		bin = append(closeList(bin), ',')
		for range batch.Bins {
			text = append(text, bin...)
		}
	}
	return closeList(text)
}

func patternsJSON(instance *binpack.Instance, packing binpack.Packing) []byte {
	text := []byte("[")
	for _, batch := range packing {
		text = fmt.Appendf(text, `{"bins":%d,"items":[`, batch.Bins)
		for _, part := range batch.Pattern {
			text = fmt.Appendf(text, `{"size":%s,"count":%d},`, instance.FormatSize(instance.Items[part.Item].Size), part.Count)
		}
		text = append(closeList(text), "},"...)
	}
	return closeList(text)
}

// closeList puts a bracket in the place of the last comma.
func closeList(text []byte) []byte {
	if text[len(text)-1] == ',' {
		text = text[:len(text)-1]
	}
	return append(text, ']')
}

// A line is the bins that look alike to a reader, who cannot tell apart items of
// the same size and name.
type line struct {
	binpack.Batch
	text string
	load int64
}

// lines returns the fullest bins first.
func lines(instance *binpack.Instance, packing binpack.Packing) []line {
	var all []line
	index := map[string]int{}
	for _, batch := range packing {
		l := newLine(instance, batch)
		if k, ok := index[l.text]; ok {
			all[k].Bins += batch.Bins
		} else {
			index[l.text], all = len(all), append(all, l)
		}
	}
	slices.SortStableFunc(all, func(a, b line) int { return cmp.Compare(b.load, a.load) })
	return all
}

func newLine(instance *binpack.Instance, batch binpack.Batch) line {
	l := line{Batch: binpack.Batch{Bins: batch.Bins}}
	items := instance.Items
	order := func(a, b binpack.Part) int {
		return cmp.Or(cmp.Compare(items[b.Item].Size, items[a.Item].Size), cmp.Compare(items[a.Item].Name, items[b.Item].Name))
	}
	for _, part := range slices.SortedFunc(slices.Values(batch.Pattern), order) {
		if n := len(l.Pattern); n > 0 && order(l.Pattern[n-1], part) == 0 {
			l.Pattern[n-1].Count += part.Count
		} else {
			l.Pattern = append(l.Pattern, part)
		}
		l.load += part.Count * items[part.Item].Size
	}
	words := make([]string, len(l.Pattern))
	for k, part := range l.Pattern {
		words[k] = strings.TrimSpace(instance.FormatSize(items[part.Item].Size) + " " + cli.Name(items[part.Item].Name))
		if part.Count > 1 {
			words[k] = fmt.Sprintf("%d × %s", part.Count, words[k])
		}
	}
	l.text = strings.Join(words, ", ")
	return l
}

func describe(w io.Writer, instance *binpack.Instance, packing binpack.Packing) {
	width := max(len("unused"), len(instance.FormatSize(instance.Capacity)))
	fmt.Fprintf(w, "%6s  %*s  contents of a bin of %s\n", "bins", width, "unused", instance.FormatSize(instance.Capacity))
	for _, l := range lines(instance, packing) {
		fmt.Fprintf(w, "%6d  %*s  %s\n", l.Bins, width, instance.FormatSize(instance.Capacity-l.load), l.text)
	}
}

// The drawing's measures, in pixels.
const (
	barWidth         = 860.0
	barHeight, pitch = 20.0, 24.0
	fontSize         = 11.0
	maxBars          = 300
)

// draw shows a bar for each line, with a colour for each size.
func draw(instance *binpack.Instance, packing binpack.Packing) *picture.Picture {
	all := lines(instance, packing)
	title := fmt.Sprintf("%d bins of %s", packing.Len(), instance.FormatSize(instance.Capacity))
	if len(all) > maxBars {
		title, all = fmt.Sprintf("%s: the fullest %d of %d patterns", title, maxBars, len(all)), all[:maxBars]
	}
	margin := 70.0
	for _, l := range all {
		margin = max(margin, 16+picture.TextWidth(fontSize, fmt.Sprintf("%d ×", l.Bins)))
	}
	p := picture.New(margin+barWidth+20, pitch*float64(len(all)+2)+10)
	p.Text(picture.Black, 15, picture.Point{X: margin, Y: pitch}, picture.Start, title)
	colors := map[int64]int{}
	for k, l := range all {
		at := picture.Point{X: margin, Y: pitch * float64(k+2)}
		p.Text(picture.Black, fontSize, picture.Point{X: margin - 8, Y: at.Y + barHeight/2}, picture.End, fmt.Sprintf("%d ×", l.Bins))
		p.Rect(picture.Light, at, barWidth, barHeight)
		for _, part := range l.Pattern {
			size := instance.Items[part.Item].Size
			if _, ok := colors[size]; !ok {
				colors[size] = len(colors)
			}
			at.X += drawPart(p, instance, part, at, colors[size])
		}
	}
	return p
}

// drawPart draws copies that are too thin to see as one block, and returns the
// width that it took.
func drawPart(p *picture.Picture, instance *binpack.Instance, part binpack.Part, at picture.Point, color int) float64 {
	size := instance.Items[part.Item].Size
	width, blocks, label := barWidth*float64(size)/float64(instance.Capacity), part.Count, instance.FormatSize(size)
	if width < 3 {
		width, blocks, label = width*float64(blocks), 1, fmt.Sprintf("%d × %s", blocks, label)
	}
	fits := func(text string) bool { return picture.TextWidth(fontSize, text)+4 < width }
	if named := label + " " + picture.Shorten(instance.Items[part.Item].Name, 40); fits(named) {
		label = strings.TrimSpace(named)
	}
	for k := range blocks {
		x := at.X + float64(k)*width
		p.Rect(picture.Palette(color), picture.Point{X: x, Y: at.Y}, max(width/2, width-1), barHeight)
		if fits(label) {
			p.Text(picture.White, fontSize, picture.Point{X: x + width/2, Y: at.Y + barHeight/2}, picture.Middle, label)
		}
	}
	return width * float64(blocks)
}
