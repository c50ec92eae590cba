package setpart

import (
	"cmp"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// sideRows are the rows of the kind Side, as the user stated them.
type sideRows struct {
	sides []sideRow // ascending
	// terms has by column its entries in those rows, ascending. It is nil without them.
	terms      [][]lp.Entry
	continuous []continuous // ascending
}

type sideRow struct {
	index        int
	lower, upper float64
	tolerance    float64
}

// A continuous column is in side rows alone. It has its least cost at rest, and leaves
// that only if it is in a single row and the row needs it.
type continuous struct {
	column             int32
	lower, upper, rest float64
}

// A side row holds if it is missed by no more than the first share of its largest
// coefficient, up to 1, plus the second share of that coefficient. The first allows for
// decimals that a file has cut off, and the second for rounding in the sum.
const sideTolerance, sumTolerance = 1e-7, 1e-11

// admit adds a side row, after all those with a lower index.
func (s *sideRows) admit(index int, row lp.Row) {
	s.sides = append(s.sides, sideRow{index: index, lower: unlimited(row.Lower), upper: unlimited(row.Upper)})
}

// setTolerances is called once all terms are there.
func (s *sideRows) setTolerances() {
	largest := make([]float64, len(s.sides))
	for j, terms := range s.terms {
		for _, e := range terms {
			if r := s.sideOf(e.Index); !s.isContinuous(int32(j)) {
				largest[r] = max(largest[r], math.Abs(e.Value))
			}
		}
	}
	for r, size := range largest {
		s.sides[r].tolerance = sideTolerance*min(1, cmp.Or(size, 1)) + sumTolerance*size
	}
}

// sideOf returns the position of row i among the side rows, or -1.
func (s *sideRows) sideOf(i int) int {
	if r, found := slices.BinarySearchFunc(s.sides, i, func(row sideRow, i int) int { return row.index - i }); found {
		return r
	}
	return -1
}

func (s *sideRows) termsOf(j int32) []lp.Entry {
	if s.terms == nil {
		return nil
	}
	return s.terms[j]
}

func (s *sideRows) isContinuous(j int32) bool {
	_, found := slices.BinarySearchFunc(s.continuous, j, func(c continuous, j int32) int { return int(c.column - j) })
	return found
}

// welcome reports whether moving a column with these terms in the given direction
// can bring one of their rows nearer to its bounds.
func (s *sideRows) welcome(terms []lp.Entry, direction float64) bool {
	return slices.ContainsFunc(terms, func(e lp.Entry) bool {
		row := s.sides[s.sideOf(e.Index)]
		if direction*e.Value > 0 {
			return !math.IsInf(row.lower, -1)
		}
		return !math.IsInf(row.upper, 1)
	})
}

// searchSides returns the side rows as the searches want them: with the fixed and the
// continuous columns folded in, and each times its scale, a power of two that makes its
// mean coefficient about 1. Broken are the rows whose bounds cross.
func (in *Instance) searchSides() (sides []sparse.Side, scales []float64, broken []int32) {
	sums, counts := make([]float64, len(in.sides)), make([]float64, len(in.sides))
	for j, terms := range in.terms {
		for _, e := range terms {
			if r := in.sideOf(e.Index); in.open(int32(j)) {
				sums[r], counts[r] = sums[r]+math.Abs(e.Value), counts[r]+1
			}
		}
	}
	for r, row := range in.sides {
		if row.lower > row.upper || math.IsInf(row.lower, 1) || math.IsInf(row.upper, -1) {
			broken = append(broken, int32(row.index))
		}
		_, exponent := math.Frexp(sums[r] / max(1, counts[r]))
		scale := math.Ldexp(1, min(200, 1-exponent))
		// With half the tolerance, what a search accepts passes Verify however that rounds.
		sides = append(sides, sparse.Side{Lower: scale * row.lower, Upper: scale * row.upper, Tolerance: scale * row.tolerance / 2})
		scales = append(scales, scale)
	}
	fold := func(j int32, value float64) {
		for _, e := range in.termsOf(j) {
			r := in.sideOf(e.Index)
			sides[r].Lower -= scales[r] * e.Value * value
			sides[r].Upper -= scales[r] * e.Value * value
		}
	}
	for _, j := range in.taken {
		fold(j, 1)
	}
	for _, c := range in.continuous {
		fold(c.column, c.rest)
		if terms := in.termsOf(c.column); len(terms) == 1 {
			r := in.sideOf(terms[0].Index)
			addSlacks(&sides[r], c, in.matrix.Cost[c.column], scales[r]*terms[0].Value)
		}
	}
	return sides, scales, broken
}

// addSlacks gives a side row the room that a continuous column has on either side of
// its rest.
func addSlacks(side *sparse.Side, c continuous, cost, coefficient float64) {
	for _, room := range [...]float64{c.upper - c.rest, c.lower - c.rest} {
		slacks, bound := &side.Above, side.Upper
		if room*coefficient > 0 {
			slacks, bound = &side.Below, side.Lower
		}
		if room != 0 && !math.IsInf(bound, 0) {
			*slacks = append(*slacks, sparse.Slack{Amount: math.Abs(room * coefficient), Price: math.Abs(cost / coefficient)})
			slices.SortStableFunc(*slacks, func(a, b sparse.Slack) int { return cmp.Compare(a.Price, b.Price) })
		}
	}
}

// An addedSide is a side row in a [Builder], with its entries by column.
type addedSide struct {
	row     lp.Row
	entries []lp.Entry
}

// AddSide appends a row of the kind [Side], such as a limit on the crews of one base or
// a budget. The entries are by column, and those of one column are summed. The columns
// may be added before or after. [Builder.Build] reports the first row that is not valid.
func (b *Builder) AddSide(row lp.Row, entries ...lp.Entry) {
	b.sides = append(b.sides, addedSide{row, merged(nil, entries)})
}

// addSides gives an instance that has only the builder's set rows its side rows.
func (b *Builder) addSides(in *Instance) error {
	if len(b.sides) == 0 {
		return nil
	}
	in.terms, in.matrix.Kind = make([][]lp.Entry, in.NumColumns()), slices.Clone(in.matrix.Kind)
	for _, side := range b.sides {
		i := len(in.matrix.Kind)
		name := label("row", i, side.row.Name)
		if math.IsNaN(side.row.Lower) || math.IsNaN(side.row.Upper) {
			return invalid("%s has a bound that is NaN", name)
		}
		for _, e := range side.entries {
			if e.Index < 0 || e.Index >= in.NumColumns() {
				return invalid("%s has an entry in column %d, of %d columns", name, e.Index, in.NumColumns())
			}
			if !(math.Abs(e.Value) < costLimit) {
				return invalid("%s has the coefficient %g in column %d", name, e.Value, e.Index)
			}
			in.terms[e.Index] = append(in.terms[e.Index], lp.Entry{Index: i, Value: e.Value})
		}
		in.matrix.Kind = append(in.matrix.Kind, sparse.Pack)
		in.admit(i, side.row)
		if side.row.Name != "" {
			in.rowNames = append(in.rowNames, make([]string, i-len(in.rowNames))...)
			in.rowNames = append(in.rowNames, side.row.Name)
		}
	}
	in.setTolerances()
	return nil
}
