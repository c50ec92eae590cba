package binpack

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/binpack/internal/knapsack"
	"github.com/gomory/gomory/colgen"
)

// A pricer is the oracle, branching and separator of one search.
type pricer struct {
	*stock
	// waste is the most that a bin of a packing under the cutoff leaves unused.
	waste     int64
	precision float64
	residue   *residue
	solver    knapsack.Solver
	items     []knapsack.Item
	history   map[[2]int]record // by the kinds that stand for a pair of pieces
	random    *rand.Rand
}

func column(l *layout) colgen.Column[*layout] {
	return colgen.Column[*layout]{Cost: 1, Entries: l.kinds.entries(), Value: l}
}

// Price packs the node's pieces.
func (p *pricer) Price(ctx context.Context, duals colgen.Duals[*layout]) (colgen.Priced[*layout], error) {
	p.residue = p.residue.follow(p.stock, duals.Decisions)
	p.setProfits(duals)
	p.setLimits(duals.Fixed)
	selections, most := p.solver.Solve(ctx, &knapsack.Problem{
		Capacity: p.capacity, Waste: p.waste, Items: p.items, Penalties: p.setGroups(duals.Cuts),
		Threshold: 1, Precision: p.precision, Spread: spread,
	})
	priced := colgen.Priced[*layout]{Bound: new(1 - most)}
	for _, picks := range selections {
		l := &layout{pieces: make(Pattern, len(picks)), at: p.residue.at}
		for k, pick := range picks {
			l.pieces[k] = Part(pick)
		}
		l.kinds = p.residue.kinds(l.pieces)
		// In a dive, different pieces can compete for the last copies of a kind.
		if duals.Fixed == nil || p.copies(l.kinds, duals.Fixed) > 0 {
			priced.Columns = append(priced.Columns, column(l))
		}
	}
	return priced, nil
}

// setProfits gives a glued piece the profits of its halves, and the dual of the
// row that demands it. The sums are rounded up.
func (p *pricer) setProfits(duals colgen.Duals[*layout]) {
	p.items = slices.Grow(p.items[:0], len(p.residue.pieces))[:len(p.residue.pieces)]
	clear(p.items)
	for k, dual := range duals.Rows {
		p.items[k].Profit = dual
	}
	for _, cut := range duals.Cuts {
		if s, ok := cut.Cut.(demandStep); ok {
			p.items[s.piece].Profit = cut.Dual
		}
	}
	for _, decision := range duals.Decisions {
		if s := stepOf(decision); s.glued {
			p.items[s.piece].Profit = sumUp(sumUp(p.items[s.a].Profit, p.items[s.b].Profit), p.items[s.piece].Profit)
		}
	}
}

func sumUp(a, b float64) float64 { return a + b + 0x1p-51*math.Abs(a+b) }

func (p *pricer) setLimits(fixed []float64) {
	for i, piece := range p.residue.pieces {
		item := &p.items[i]
		item.Size, item.Limit, item.Conflicts = piece.size, piece.demand, piece.conflicts
		if slices.Contains(piece.conflicts, i) {
			item.Limit = min(item.Limit, 1)
		}
		if fixed != nil {
			item.Limit = min(item.Limit, p.copies(piece.kinds, fixed))
		}
	}
}

// copies returns how often a pattern fits into the demands that a dive has left.
func (p *pricer) copies(kinds Pattern, fixed []float64) int64 {
	copies := int64(math.MaxInt64)
	for _, part := range kinds {
		copies = min(copies, (p.demands[part.Item]-int64(math.Round(fixed[part.Item])))/part.Count)
	}
	return copies
}

// setGroups makes a group of each triple, and returns their penalties.
func (p *pricer) setGroups(cuts []colgen.CutDual[*layout]) []float64 {
	if len(cuts) == 0 {
		return nil
	}
	owner := make([]int, len(p.sizes)) // of the one copy of a kind of demand 1
	for i, piece := range p.residue.pieces {
		if piece.demand > 0 {
			for _, part := range piece.kinds {
				owner[part.Item] = i
			}
		}
	}
	var penalties []float64
	for _, cut := range cuts {
		t, ok := cut.Cut.(triple)
		if !ok {
			continue
		}
		for _, kind := range t {
			item := &p.items[owner[kind]]
			if n := len(item.Groups); n > 0 && item.Groups[n-1].Group == len(penalties) {
				item.Groups[n-1].Count++
			} else {
				item.Groups = append(item.Groups, knapsack.Membership{Group: len(penalties), Count: 1})
			}
		}
		penalties = append(penalties, max(0, -cut.Dual))
	}
	return penalties
}
