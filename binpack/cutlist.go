package binpack

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/lp"
)

// A cutList is an instance with Stock as the solver sees it. Its packings name
// kinds and no stock, which [Instance.allot] chooses.
type cutList struct {
	*grouped
	instance *Instance
	pieces   int64
	bars     []bar // without those that others replace
	// coin is the cost that is 1 in the master. If whole, all costs are multiples of it.
	coin  *big.Rat
	whole bool
}

// solveCutList is the method Default for an instance with Stock. It returns the
// reason if the stock is too little.
func solveCutList(ctx context.Context, instance *Instance, r *record) (reason string, err error) {
	if reason := instance.shortage(); reason != "" {
		r.Prove("lengths", math.Inf(1))
		return reason, nil
	}
	c := newCutList(instance)
	c.offer(r, "best fit", c.bestFitInto(byRate(c.bars)))
	r.Prove("lengths", c.volumeBound())
	switch {
	case len(c.sizes) == 0:
		r.Prove("lengths", r.State().Target)
	case r.State().Closed || ctx.Err() != nil:
	case len(c.bars) == 1:
		err = c.countBars(ctx, r)
	case len(c.sizes) > maxSizes:
	case c.lowerBound() >= bulkBins:
		err = c.cutBulk(ctx, r)
	default:
		err = c.branchAndPrice(ctx, r)
	}
	if math.IsInf(r.State().Bound, 1) {
		reason = "the stock is long enough in all, but every way to cut it leaves pieces over"
	}
	return reason, err
}

// maxWholeCost is the most coins that a bar may cost for bounds to be rounded to
// whole coins. Beyond it the LP cannot tell a coin from an error.
const maxWholeCost = 1 << 24

func newCutList(instance *Instance) *cutList {
	c := &cutList{grouped: newGrouped(instance.withoutKerf()), instance: instance, coin: big.NewRat(1, 1), whole: true}
	for _, demand := range c.demands {
		c.pieces += demand
	}
	for _, b := range instance.bars(c.unit) {
		same := slices.IndexFunc(c.bars, func(a bar) bool { return a.capacity == b.capacity && a.price.Cmp(b.price) == 0 })
		switch {
		case len(c.sizes) == 0 || b.capacity < c.sizes[len(c.sizes)-1]:
		case same >= 0:
			c.bars[same].quantity = min(c.pieces, c.bars[same].quantity+b.quantity)
		case !slices.ContainsFunc(c.bars, func(cheaper bar) bool { return cheaper.capacity >= b.capacity && cheaper.quantity >= c.pieces }):
			c.bars = append(c.bars, b)
		}
	}
	if n := len(c.bars); n > 0 && c.bars[n-1].price.Sign() > 0 {
		c.coin.SetInt64(0)
		for _, b := range c.bars {
			c.coin = commonMeasure(c.coin, b.price)
		}
		if c.whole = c.cost(c.bars[n-1]) <= maxWholeCost; !c.whole {
			c.coin.Quo(c.bars[n-1].price, big.NewRat(1024, 1))
		}
	}
	return c
}

// commonMeasure is the greatest common divisor of two fractions.
func commonMeasure(a, b *big.Rat) *big.Rat {
	x, y := new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	return new(big.Rat).SetFrac(x.GCD(nil, nil, x, y), y.Mul(a.Denom(), b.Denom()))
}

// cost is that of a bar in the master.
func (c *cutList) cost(b bar) float64 {
	cost, _ := new(big.Rat).Quo(b.price, c.coin).Float64()
	return cost
}

// price turns a value of the master into the instance's cost, rounded as
// [Instance.allot] rounds it.
func (c *cutList) price(value float64) float64 {
	if math.IsInf(value, 0) {
		return value
	}
	exact := new(big.Rat).SetFloat64(value)
	price, _ := exact.Mul(exact, c.coin).Float64()
	return price
}

// safeBound takes the rounding errors off a bound on the master.
func (c *cutList) safeBound(bound float64) float64 {
	if bound *= 1 - 1e-12; c.whole {
		bound = math.Ceil(bound - 1e-9)
	}
	return c.price(max(0, bound))
}

// offer takes a packing of all kinds, or nil for none.
func (c *cutList) offer(r *record, stage string, kinds Packing) {
	if kinds == nil && len(c.sizes) > 0 {
		return
	}
	packing := c.assign(c.instance, kinds)
	_, _, cost := c.instance.allot(packing)
	r.Offer(stage, cost, func() Packing { return packing })
}

// byRate returns the bars in the order of their cost for each unit of length.
func byRate(bars []bar) []bar {
	return slices.SortedStableFunc(slices.Values(bars), func(a, b bar) int {
		x, y := new(big.Rat).SetInt64(b.capacity), new(big.Rat).SetInt64(a.capacity)
		return cmp.Or(x.Mul(x, a.price).Cmp(y.Mul(y, b.price)), cmp.Compare(b.capacity, a.capacity))
	})
}

// volumeBound is the cost if the pieces could be poured into the bars.
func (c *cutList) volumeBound() float64 {
	left, _ := new(big.Float).SetInt(c.volume()).Float64()
	bound := 0.0
	for _, b := range byRate(c.bars) {
		used := min(left, float64(b.capacity)*float64(b.quantity))
		bound, left = bound+c.cost(b)*used/float64(b.capacity), left-used
	}
	return c.safeBound(bound)
}

// countBars is for one kind of stock, of which the fewest bars are the cheapest.
func (c *cutList) countBars(ctx context.Context, r *record) error {
	b, options := c.bars[0], r.options
	cost := func(bars float64) float64 {
		if bars > float64(b.quantity) {
			return math.Inf(1)
		}
		return c.price(bars * c.cost(b))
	}
	options.Cutoff, options.Progress = new(float64(b.quantity+1)), func(p lp.Progress) {
		p.Objective, p.Bound = cost(p.Objective), cost(p.Bound)
		r.Relay(p)
	}
	own := newRecord(options)
	kinds, err := solveExactly(ctx, c.rest(b.capacity, nil), own)
	c.offer(r, "branching", kinds)
	r.Prove("branching", cost(own.State().Bound))
	r.account(own.iterations.Load(), own.nodes.Load())
	return err
}

// problem is the model of Gilmore and Gomory, with a subproblem for each bar, and
// with the demands and quantities divided by scale.
func (c *cutList) problem(scale float64) (colgen.Problem[knapsack.Pattern], error) {
	var rows []lp.Row
	var items []knapsack.Item
	for k, size := range c.sizes {
		rows = append(rows, lp.AtLeast(float64(c.demands[k])/scale))
		items = append(items, knapsack.Item{Size: size, Max: c.demands[k], Entries: lp.Ones(k)})
	}
	bins := make([]knapsack.Bin, len(c.bars))
	for k, b := range c.bars {
		bins[k] = knapsack.Bin{Capacity: b.capacity, Cost: c.cost(b), Items: items}
		switch {
		case b.quantity >= c.pieces:
		case scale == 1:
			bins[k].Count = new(int(min(b.quantity, math.MaxInt)))
		default: // a Count is whole
			bins[k].Entries, rows = lp.Ones(len(rows)), append(rows, lp.AtMost(float64(b.quantity)/scale))
		}
	}
	problem, err := knapsack.NewProblem(lp.Minimize, rows, bins...)
	problem.Integral = c.whole
	// No pattern is worth more than its cost at these duals, which give the volume bound.
	cheapest := byRate(c.bars)[0]
	problem.StartDuals = make([]float64, len(rows))
	for k, size := range c.sizes {
		problem.StartDuals[k] = c.cost(cheapest) * float64(size) / float64(cheapest.capacity)
	}
	return problem, err
}

// branchAndPrice searches the tree of [colgen.OnRanges], which branches first on
// how many bars of each kind are used.
func (c *cutList) branchAndPrice(ctx context.Context, r *record) error {
	problem, err := c.problem(1)
	if err != nil {
		return fmt.Errorf("binpack: %w", err)
	}
	options := colgen.Options{Workers: r.options.Workers, Seed: r.options.Seed, NodeLimit: r.options.NodeLimit}
	target := r.State().Target
	if !math.IsInf(target, 1) {
		coin, _ := c.coin.Float64()
		if options.Cutoff = new(target / coin); c.whole {
			options.Cutoff = new(math.Ceil(*options.Cutoff * (1 - 1e-15)))
		}
	}
	if r.options.Progress != nil {
		options.Progress = func(p lp.Progress) {
			p.Objective, p.Bound = c.price(p.Objective), c.price(p.Bound)
			r.Relay(p)
		}
	}
	result, err := colgen.Solve(ctx, problem, options)
	if err != nil {
		return fmt.Errorf("binpack: %w", err)
	}
	if result.Status.HasSolution() {
		c.offer(r, "branching", wholeParts(result.Columns, 1))
	}
	switch result.Status {
	case lp.Optimal, lp.Cutoff, lp.Infeasible:
		r.Prove("branching", r.State().Target)
	default:
		r.Prove("branching", c.price(result.Bound))
	}
	r.account(result.Iterations, result.Nodes)
	return nil
}

// wholeParts returns the whole part of each weight times scale.
func wholeParts(columns []colgen.Weighted[knapsack.Pattern], scale float64) (packing Packing) {
	for _, column := range columns {
		if bins := int64(scale * column.Weight); bins > 0 {
			packing = append(packing, Batch{patternOf(column.Value), bins})
		}
	}
	return packing
}
