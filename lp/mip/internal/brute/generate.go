package brute

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/lp"
)

// Generate returns a small minimisation. The seeds take turns among unstructured
// models, knapsacks, set problems, fixed-charge networks and lot sizing, so that
// every reduction and separator meets what it looks for.
func Generate(seed uint64) *lp.Model {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 7)), Model: &lp.Model{}}
	[...]func(){g.general, g.knapsacks, g.general, g.sets, g.general, g.network, g.general, g.lotSizing}[seed%8]()
	return g.Model
}

type generator struct {
	*rand.Rand
	*lp.Model
}

func (g generator) between(low, high int) float64 { return float64(low + g.IntN(high-low+1)) }

func (g generator) chance(p float64) bool { return g.Float64() < p }

// general has all kinds of bounds and rows, most of them around a known point.
func (g generator) general() {
	unit := [...]float64{1, 1, 0.5, 0.1}[g.IntN(4)]
	var point []float64
	for range 1 + g.IntN(6) {
		c := lp.Binary(g.between(-6, 6) * unit)
		if g.chance(0.4) {
			c.Lower = g.between(-3, 1)
			c.Upper = c.Lower + g.between(0, 3)
		}
		point = append(point, g.between(int(c.Lower), int(c.Upper)))
		if g.chance(0.2) {
			c.Lower, c.Upper = c.Lower-0.4, c.Upper+0.7
		}
		g.AddColumn(c)
	}
	for range g.IntN(4) {
		c := lp.Column{Cost: g.between(-3, 3) * unit, Lower: g.between(-4, 2) * unit}
		c.Upper = c.Lower + g.between(0, 8)*unit
		point = append(point, c.Lower+(c.Upper-c.Lower)*g.between(0, 2)/2)
		if g.chance(0.25) {
			c.Lower = math.Inf(-1)
		}
		if g.chance(0.3) {
			c.Upper = math.Inf(1)
		}
		g.AddColumn(c)
	}
	g.Constant = g.between(-5, 5) * unit
	var entries []lp.Entry
	for range g.IntN(7) {
		entries = g.nextEntries(entries, unit)
		g.addRowAround(point, entries, unit)
	}
	if g.chance(0.3) {
		twin := g.Columns[g.IntN(len(g.Columns))]
		twin.Cost += g.between(0, 1)
		g.AddColumn(twin)
	}
}

// nextEntries returns a fresh row, or a multiple or an extension of the last.
func (g generator) nextEntries(last []lp.Entry, unit float64) (entries []lp.Entry) {
	if g.chance(0.25) {
		factor := [...]float64{1, -1, 2}[g.IntN(3)]
		for _, e := range last {
			entries = append(entries, lp.Entry{Index: e.Index, Value: factor * e.Value})
		}
	}
	size, count := [...]int{1, 3, 9}[g.IntN(3)], g.IntN(5)
	if entries == nil {
		count++
	} else {
		count /= 3
	}
	for _, j := range g.Perm(len(g.Columns))[:min(count, len(g.Columns))] {
		if !slices.ContainsFunc(entries, func(e lp.Entry) bool { return e.Index == j }) {
			entries = append(entries, lp.Entry{Index: j, Value: g.between(1, size) * (2*g.between(0, 1) - 1) * [...]float64{1, unit}[g.IntN(2)]})
		}
	}
	return entries
}

func (g generator) addRowAround(point []float64, entries []lp.Entry, unit float64) {
	activity := 0.0
	for _, e := range entries {
		activity += e.Value * point[e.Index]
	}
	if g.chance(0.05) {
		activity += g.between(-3, 3) * unit
	}
	below, above := activity-g.between(0, 3)*unit, activity+g.between(0, 3)*unit
	g.AddRow([...]lp.Row{lp.AtMost(above), lp.AtMost(above), lp.AtLeast(below), lp.AtLeast(below), lp.Exactly(activity), {Lower: below, Upper: above}}[g.IntN(6)], entries...)
}

// knapsacks has a few weighted rows over binary columns, and groups of which one may be chosen.
func (g generator) knapsacks() {
	n := 6 + g.IntN(5)
	for range n {
		g.AddColumn(lp.Binary(-g.between(1, 30)))
	}
	for range 1 + g.IntN(3) {
		var entries []lp.Entry
		total := 0.0
		for j := range n {
			weight := g.between(1, 25)
			if g.chance(0.1) {
				weight = -weight
			}
			entries, total = append(entries, lp.Entry{Index: j, Value: weight}), total+weight
		}
		g.AddRow(lp.AtMost(math.Floor(total*(0.2+0.4*g.Float64()))), entries...)
	}
	for j := 0; j+3 <= n && g.chance(0.7); j += 2 + g.IntN(2) {
		row := lp.AtMost(1)
		if g.chance(0.3) {
			row = lp.Exactly(1)
		}
		g.AddRow(row, lp.Entry{Index: j, Value: 1}, lp.Entry{Index: j + 1, Value: 1}, lp.Entry{Index: j + 2, Value: 1})
	}
}

// sets has packing, covering and partitioning rows, some columns complemented.
func (g generator) sets() {
	n, mix := 5+g.IntN(7), g.IntN(3)
	for range n {
		g.AddColumn(lp.Binary(g.between(1, 5) * [...]float64{-1, 1, 2*g.between(0, 1) - 1}[mix]))
	}
	for range n/2 + g.IntN(2*n) {
		var entries []lp.Entry
		b := 1.0
		for _, j := range g.Perm(n)[:2+g.IntN(2)*g.IntN(3)] {
			if entries = append(entries, lp.Entry{Index: j, Value: 1}); g.chance(0.1) {
				entries[len(entries)-1].Value, b = -1, b-1
			}
		}
		row := [...]lp.Row{lp.AtMost(b), lp.AtLeast(b)}[(mix+mix/2*g.IntN(2))%2]
		if g.chance(0.07) {
			row = lp.Exactly(b)
		}
		g.AddRow(row, entries...)
	}
}

// addArc adds a flow with the given entries that needs its switch to be on.
func (g generator) addArc(capacity float64, entries ...lp.Entry) {
	flow := g.AddColumn(lp.NonNegative(g.between(0, 4), entries...))
	open := g.AddColumn(lp.Binary(g.between(3, 30)))
	row := []lp.Entry{{Index: flow, Value: 1}, {Index: open, Value: -capacity}}
	if flow > 0 || !g.chance(0.5) {
		g.AddRow(lp.AtMost(0), row...)
		return
	}
	// The first arc may have small modules too, and some capacity for free.
	count := g.AddColumn(lp.Column{Integer: true, Cost: g.between(1, 9), Upper: 2})
	g.AddRow(lp.AtMost(g.between(0, 1)), append(row, lp.Entry{Index: count, Value: -g.between(2, 6)})...)
}

// network ships from node 0 to the others over arcs with fixed charges.
func (g generator) network() {
	nodes := 1 + g.IntN(3)
	for range nodes {
		demand := g.between(1, 18) / 2
		g.AddRow([...]lp.Row{lp.Exactly(demand), lp.AtLeast(demand)}[g.IntN(2)])
	}
	for k := range 4 + g.IntN(3) {
		entries := []lp.Entry{{Index: k % nodes, Value: 1}}
		if from := g.IntN(nodes + 1); from < nodes && from != k%nodes && k > 0 {
			entries = append(entries, lp.Entry{Index: from, Value: -1})
		}
		g.addArc(g.between(4, 20), entries...)
	}
}

// lotSizing meets the demand of each period from production, stock or backlog.
func (g generator) lotSizing() {
	periods := 3 + g.IntN(3)
	for range periods {
		g.AddRow(lp.Exactly(g.between(0, 9)))
	}
	for t := range periods {
		g.addArc(g.between(8, 40), lp.Entry{Index: t, Value: 1})
		if t > 0 {
			g.AddColumn(lp.NonNegative(g.between(1, 2), lp.Entry{Index: t - 1, Value: -1}, lp.Entry{Index: t, Value: 1}))
		}
		if t > 0 && g.chance(0.3) {
			g.AddColumn(lp.NonNegative(g.between(2, 5), lp.Entry{Index: t - 1, Value: 1}, lp.Entry{Index: t, Value: -1}))
		}
	}
}
