package lp_test

import (
	"math"
	"math/rand/v2"

	"github.com/gomory/gomory/lp"
)

var inf = math.Inf(1)

// generator draws models from small integers, which makes them degenerate,
// around a hidden point, which makes most of them feasible.
type generator struct{ *rand.Rand }

func newGenerator(seed uint64) generator { return generator{rand.New(rand.NewPCG(seed, 7))} }

func (g generator) small() float64 { return float64(g.IntN(9) - 4) }

// boundsAround returns bounds of any kind, which now and then miss x.
func (g generator) boundsAround(x float64) (lower, upper float64) {
	if g.IntN(40) == 0 {
		x += g.small()
	}
	lower, upper = x-float64(g.IntN(3)), x+float64(g.IntN(3))
	switch g.IntN(10) {
	case 0:
		return -inf, inf
	case 1, 2:
		return x, x
	case 3, 4:
		return lower, inf
	case 5:
		return -inf, upper
	}
	return lower, upper
}

// entries may repeat an index and may be zero.
func (g generator) entries(size, most int) []lp.Entry {
	var entries []lp.Entry
	for range g.IntN(most + 1) {
		if size > 0 {
			entries = append(entries, lp.Entry{Index: g.IntN(size), Value: g.small()})
		}
	}
	return entries
}

func (g generator) model(size int) *lp.Model {
	m, n, most := g.IntN(size+1), g.IntN(2*size), 1+g.IntN(6)
	model := &lp.Model{Sense: lp.Sense(g.IntN(2)), Constant: g.small(), Rows: make([]lp.Row, m)}
	activity := make([]float64, m)
	for range n {
		x, column := g.small(), lp.Column{Cost: g.small(), Entries: g.entries(m, most)}
		column.Lower, column.Upper = g.boundsAround(x)
		if len(column.Entries) < 2 && g.IntN(size) > 1 {
			column.Lower, column.Upper = max(column.Lower, -9), min(column.Upper, 9)
		}
		if m > 1 && size%2 == 0 {
			// The last row is a multiple of the first.
			for at, e := range column.Entries {
				switch e.Index {
				case m - 1:
					column.Entries[at].Value = 0
				case 0:
					column.Entries = append(column.Entries, lp.Entry{Index: m - 1, Value: -2 * e.Value})
				}
			}
		}
		for _, e := range column.Entries {
			activity[e.Index] += e.Value * x
		}
		model.AddColumn(column)
	}
	for i := range model.Rows {
		model.Rows[i].Lower, model.Rows[i].Upper = g.boundsAround(activity[i])
	}
	return model
}

// badlyScaled returns the same problem in units up to 1000 times larger or smaller.
func (g generator) badlyScaled(model *lp.Model) *lp.Model {
	model = model.Clone()
	unit := func() float64 { return math.Pow(10, 6*g.Float64()-3) }
	rowUnit := make([]float64, len(model.Rows))
	for i := range model.Rows {
		rowUnit[i] = unit()
		model.Rows[i].Lower *= rowUnit[i]
		model.Rows[i].Upper *= rowUnit[i]
	}
	for j := range model.Columns {
		column, u := &model.Columns[j], unit()
		column.Cost, column.Lower, column.Upper = column.Cost*u, column.Lower/u, column.Upper/u
		// Repeats are summed first: scaled apart, they would not cancel exactly.
		sums := make([]float64, len(model.Rows))
		for _, e := range column.Entries {
			sums[e.Index] += e.Value
		}
		column.Entries = nil
		for i, sum := range sums {
			if sum != 0 {
				column.Entries = append(column.Entries, lp.Entry{Index: i, Value: sum * u * rowUnit[i]})
			}
		}
	}
	return model
}
