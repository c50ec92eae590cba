package binpack

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/binpack/internal/knapsack"
	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
)

// A Knapsack is a [colgen.PricingOracle] whose columns are the patterns of one
// kind of bin. It is exact at any capacity, in bounded memory, and returns many
// patterns that differ much from each other.
//
// It obeys [colgen.RyanFoster], and [colgen.OnVariables] if variable i is the
// count of item i. It returns an error for other decisions and for cuts. It
// reuses its memory, so each subproblem needs one of its own.
type Knapsack struct {
	instance Instance
	cost     float64
	spread   int
	solver   knapsack.Solver
}

const (
	// spread is the number of patterns of one round that an item may be in.
	spread = 5
	// precision is far below the LP's tolerance, and above the noise in duals.
	precision = 1e-9
)

// NewKnapsack returns the oracle for bins of the instance's capacity and the
// given cost. Item i counts in the master's row i, and a pattern has at most its
// Demand. An item larger than the bin is in no pattern, so that a problem can
// have bins of several sizes.
func NewKnapsack(instance *Instance, cost float64) (*Knapsack, error) {
	if err := instance.validateNumbers(); err != nil {
		return nil, err
	}
	if math.IsNaN(cost) || math.IsInf(cost, 0) {
		return nil, invalid("the cost of a bin is %g", cost)
	}
	return &Knapsack{instance: Instance{Capacity: instance.Capacity, Items: slices.Clone(instance.Items)}, cost: cost, spread: spread}, nil
}

// Price returns patterns whose reduced cost beats duals.Threshold, the best of
// all first, and a bound.
func (k *Knapsack) Price(ctx context.Context, duals colgen.Duals[Pattern]) (colgen.Priced[Pattern], error) {
	var priced colgen.Priced[Pattern]
	if err := k.validate(duals); err != nil {
		return priced, err
	}
	sign := duals.Sense.Sign()
	items, bundles := k.bundle(duals)
	selections, most := k.solver.Solve(ctx, &knapsack.Problem{
		Capacity: k.instance.Capacity, Waste: k.instance.Capacity, Items: items,
		Threshold: sign * (k.cost - duals.Threshold), Precision: precision, Spread: k.spread, Exact: true,
	})
	if math.IsInf(most, 1) {
		return priced, nil
	}
	for _, picks := range selections {
		var pattern Pattern
		for _, pick := range picks {
			for _, i := range bundles[pick.Item] {
				pattern = append(pattern, Part{i, pick.Count})
			}
		}
		slices.SortFunc(pattern, byItem)
		priced.Columns = append(priced.Columns, colgen.Column[Pattern]{Cost: k.cost, Entries: pattern.entries(), Value: pattern})
	}
	priced.Bound = new(k.cost - sign*most)
	return priced, nil
}

func byItem(a, b Part) int { return cmp.Compare(a.Item, b.Item) }

func (p Pattern) entries() []lp.Entry {
	entries := make([]lp.Entry, len(p))
	for k, part := range p {
		entries[k] = lp.Entry{Index: part.Item, Value: float64(part.Count)}
	}
	return entries
}

func (k *Knapsack) validate(duals colgen.Duals[Pattern]) error {
	n := len(k.instance.Items)
	switch {
	case k.instance.Capacity == 0:
		return invalid("a Knapsack must come from NewKnapsack")
	case len(duals.Rows) < n || duals.Fixed != nil && len(duals.Fixed) < n:
		return invalid("there are %d items, but fewer rows", n)
	case len(duals.Cuts)+len(duals.Decisions) > 0:
		return invalid("a Knapsack cannot price the caller's own cuts or decisions")
	case !(math.Abs(duals.Threshold) < 1e100):
		return invalid("the threshold is %g", duals.Threshold)
	}
	for i, dual := range duals.Rows[:n] {
		if !(math.Abs(dual) < 1e100) {
			return invalid("the dual of row %d is %g", i, dual)
		}
	}
	for _, e := range duals.Variables {
		if e.Index < 0 || e.Index >= n || !(math.Abs(e.Value) < 1e100) {
			return invalid("variable %d has the dual %g, and there are %d items", e.Index, e.Value, n)
		}
	}
	for _, pair := range duals.Pairs {
		if min(pair.First, pair.Second) < 0 || max(pair.First, pair.Second) >= n ||
			k.instance.Items[pair.First].Demand > 1 || k.instance.Items[pair.Second].Demand > 1 {
			return invalid("the rows %d and %d of a pair are not items of demand 1", pair.First, pair.Second)
		}
	}
	return nil
}

// bundle returns the knapsack's items, and the instance's items in each: those
// that must be together are one.
func (k *Knapsack) bundle(duals colgen.Duals[Pattern]) (items []knapsack.Item, bundles [][]int) {
	prices := slices.Clone(duals.Rows)
	for _, e := range duals.Variables {
		prices[e.Index] += e.Value
	}
	bundles, apart := duals.Groups(len(k.instance.Items))
	items = make([]knapsack.Item, len(bundles))
	tooLarge := k.instance.Capacity + 1
	for b, bundle := range bundles {
		it := knapsack.Item{Limit: MaxDemand, Conflicts: apart[b]}
		for _, i := range bundle {
			left := k.instance.Items[i].Demand
			if duals.Fixed != nil {
				left -= int64(math.Round(duals.Fixed[i]))
			}
			it.Size += min(k.instance.Items[i].Size, tooLarge-it.Size)
			it.Limit, it.Profit = min(it.Limit, left), it.Profit+duals.Sense.Sign()*prices[i]
		}
		items[b] = it
	}
	return items, bundles
}
