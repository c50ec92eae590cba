package setpart

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// An Oracle is a [colgen.PricingOracle] that prices by looking at every column
// of an instance. The master then holds only the few that matter, which is known
// as sifting. A column's Value is its index in the instance.
//
// The master's first rows must be the instance's, side rows included. Further rows, in which the
// columns have no entries, may follow. The oracle obeys branching on pairs of
// rows, the caller's own decisions, and cuts. It keeps no state. It cannot make the
// master take a column, and so refuses an instance with one that is fixed at 1 or
// continuous. Nor can it keep the master from taking a column twice, which matters
// for one that has only covering rows and helps a side row.
type Oracle struct {
	_ compat.Growable

	Instance *Instance
}

// Price returns for each row one column of good reduced cost, so that together
// they differ much, and the best reduced cost of all as the bound.
func (o Oracle) Price(ctx context.Context, duals colgen.Duals[int]) (colgen.Priced[int], error) {
	in := o.Instance
	if err := in.validate(); err != nil {
		return colgen.Priced[int]{}, err
	}
	switch {
	case len(duals.Rows) < in.NumRows():
		return colgen.Priced[int]{}, invalid("%d duals for %d rows", len(duals.Rows), in.NumRows())
	case len(in.taken) > 0:
		return colgen.Priced[int]{}, invalid("column %d is fixed at 1, which an Oracle cannot enforce", in.taken[0])
	case len(in.continuous) > 0:
		return colgen.Priced[int]{}, invalid("column %d is continuous, and an Oracle prices only binary ones", in.continuous[0].column)
	case duals.Sense != in.sense:
		return colgen.Priced[int]{}, invalid("the master and the instance differ in their sense")
	}
	sign := in.sense.Sign()
	p := newPricing(in, duals)
	for j := range int32(in.NumColumns()) {
		if j&0xffff == 0 && ctx.Err() != nil {
			return colgen.Priced[int]{}, nil
		}
		p.consider(j)
	}
	priced := colgen.Priced[int]{Bound: new(sign * min(p.least, p.threshold))}
	slices.SortStableFunc(p.best, func(a, b candidate) int { return cmp.Compare(a.reduced, b.reduced) })
	for _, c := range p.best {
		if c.reduced < p.threshold {
			priced.Columns = append(priced.Columns, in.generated(c.column, nil))
		}
	}
	return priced, nil
}

type candidate struct {
	column  int32
	reduced float64
}

// pricing is one call of the oracle, as a minimisation.
type pricing struct {
	in               *Instance
	duals            colgen.Duals[int]
	rows             []float64
	threshold, least float64
	best             []candidate // by row, and one more for columns with no row
	entries          []lp.Entry  // scratch
}

func newPricing(in *Instance, duals colgen.Duals[int]) *pricing {
	sign := in.sense.Sign()
	p := &pricing{in: in, duals: duals, rows: make([]float64, in.NumRows()), threshold: sign * duals.Threshold, least: math.Inf(1)}
	for i := range p.rows {
		p.rows[i] = sign * duals.Rows[i]
	}
	p.best = slices.Repeat([]candidate{{reduced: p.threshold}}, in.NumRows()+1)
	return p
}

// consider lets column j take the place of the worst candidate among its rows.
func (p *pricing) consider(j int32) {
	a := p.in.matrix
	reduced := a.SetReducedCost(j, p.rows)
	for _, e := range p.in.termsOf(j) {
		reduced -= e.Value * p.rows[e.Index]
	}
	if len(p.duals.Cuts)+len(p.duals.Variables) > 0 {
		reduced = p.in.sense.Sign() * p.duals.ReducedCost(p.view(j))
	}
	if reduced >= p.threshold || !p.in.open(j) {
		return
	}
	place := int32(a.Rows())
	for k, i := range a.Column(j) {
		if k == 0 || p.best[i].reduced > p.best[place].reduced {
			place = i
		}
	}
	if reduced >= p.best[place].reduced || len(p.duals.Pairs)+len(p.duals.Decisions) > 0 && !p.duals.Allows(p.view(j)) {
		return
	}
	p.best[place], p.least = candidate{j, reduced}, min(p.least, reduced)
}

// view returns column j, valid until the next call.
func (p *pricing) view(j int32) colgen.Column[int] {
	column := p.in.generated(j, p.entries[:0])
	column.Subproblem, p.entries = p.duals.Subproblem, column.Entries
	return column
}

// generated returns column j as the master sees it, with its entries appended to dst.
func (in *Instance) generated(j int32, dst []lp.Entry) colgen.Column[int] {
	for _, i := range in.matrix.Column(j) {
		dst = append(dst, lp.Entry{Index: int(i), Value: 1})
	}
	return colgen.Column[int]{Cost: in.sense.Sign() * in.matrix.Cost[j], Entries: append(dst, in.termsOf(j)...), Value: int(j)}
}
