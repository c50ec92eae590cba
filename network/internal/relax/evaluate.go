package relax

import (
	"context"
	"math"
	"math/bits"

	"github.com/gomory/gomory/network/internal/graph"
	"github.com/gomory/gomory/network/internal/knapsack"
)

// Survey draws up the near lists afresh, and evaluates the best multipliers. If ctx
// ends first it reports false, and the relaxation is of no use until the next survey.
func (l *Lagrangian) Survey(ctx context.Context) bool {
	return l.surveyWithin(ctx, leastReach, l.Value())
}

func (l *Lagrangian) surveyWithin(ctx context.Context, reach, value float64) bool {
	return l.listAround(ctx, l.ascent.Center(), reach, value) && l.ascent.Recenter(l.evaluate)
}

// listAround draws up the near lists for a box around some multipliers, which have
// roughly the value given. It reports false if ctx ends.
func (l *Lagrangian) listAround(ctx context.Context, center []float64, reach, value float64) bool {
	l.centerBox(center, reach, value)
	for a := range int32(l.Arcs()) {
		if a&63 == 0 && ctx.Err() != nil {
			return false
		}
		l.listNear(a, l.toll(a))
	}
	l.Work += int64(4*l.size() + 4*l.Domain.Size())
	return true
}

// centerBox makes the box, for each shipment, twice as wide as the multipliers have
// just strayed, and at least a share reach of the price of its path.
func (l *Lagrangian) centerBox(center []float64, reach, value float64) {
	count := len(l.Shipments)
	clear(l.reach)
	for row := 0; row+l.width < len(center); row += l.width {
		lower, upper := l.lower[row:][:count], l.upper[row:][:count]
		for k, u := range center[row:][:count] {
			if strayed := math.Abs(u - (lower[k]+upper[k])/2); strayed > l.reach[k] {
				l.reach[k] = strayed
			}
		}
	}
	leastSpan := 0.1 * max(value, l.scale) / float64(count)
	for k, s := range l.Shipments {
		span := math.Abs(center[l.supply[k]] - center[l.sink[k]])
		l.reach[k] = max(2*l.reach[k], reach*max(span, leastSpan))
		tree := count + int(s.Tree)
		l.reach[tree] = max(l.reach[tree], l.reach[k])
	}
	for row := 0; row+l.width < len(center); row += l.width {
		lower, upper := l.lower[row:][:l.width], l.upper[row:][:l.width]
		for column, u := range center[row:][:l.width] {
			lower[column], upper[column] = u-l.reach[column], u+l.reach[column]
		}
		for column := count; column < l.width; column++ {
			upper[column] = min(0, upper[column]) // the in-tree rows are ≤ rows
		}
	}
}

// listNear lists the families that gain by arc a anywhere in the box, or none
// if together they cannot gain more than toll.
func (l *Lagrangian) listNear(a int32, toll float64) {
	near, tail := l.near[a][:0], l.Tail[a]
	upper, lower := l.upper[l.at(tail, 0):][:l.width], l.lower[l.at(l.Head[a], 0):][:l.width]
	// The family in hand is of this tree, begins at first, and gains at most gain.
	tree, leader, first, gain := int32(graph.None), int32(graph.None), 0, 0.0
	var total float64
	finish := func() {
		if gain <= 0 {
			near = near[:first]
		} else {
			near[first].followers, total = int32(len(near)-first-1), total+gain
		}
		first = len(near)
	}
	for w, word := range l.Domain.set(a) {
		for ; word != 0; word &= word - 1 {
			k := int32(w<<6 + bits.TrailingZeros64(word))
			s := &l.Shipments[k]
			most := upper[k] - lower[k] - s.Demand*l.Unit[s.Tree][a]
			if most <= 0 {
				continue
			}
			if s.Tree != tree || l.leader[l.Cell(tree, tail)] == graph.None {
				finish()
				if tree, leader = s.Tree, l.leader[l.Cell(s.Tree, tail)]; leader == graph.None {
					leader = k
				}
				c := l.candidate(a, leader)
				if near, gain = append(near, c), l.upper[c.from]-l.lower[c.to]-c.cost; int(leader) < len(l.Shipments) && !l.Domain.Allows(leader, a) {
					gain = math.Inf(-1)
				}
			}
			if k != leader {
				near, gain = append(near, l.candidate(a, k)), gain+most
			}
		}
	}
	if finish(); total <= toll {
		near = near[:0]
	}
	l.near[a] = near
}

// toll returns the profit above which arc a is used.
func (l *Lagrangian) toll(a int32) float64 {
	if l.Domain.Open[a] {
		return 0
	}
	return l.price[a]
}

// evaluate is the [volume.Function]. It also sets opened and taken.
func (l *Lagrangian) evaluate(u, gradient []float64) float64 {
	clear(gradient)
	l.addSupplies(gradient)
	value := l.supplied(u)
	l.opened, l.taken = l.opened[:0], l.taken[:0]
	for a := range int32(len(l.near)) {
		near, toll := l.near[a], l.toll(a)
		if l.Domain.Open[a] {
			value += l.price[a]
			l.opened = append(l.opened, a)
		}
		l.Work += int64(2 * len(near))
		if likely := l.Y[a] > 0.5; !likely && unlimitedProfit(near, u) <= toll {
			continue
		}
		profit := l.pack(a, near, u, toll)
		if profit <= toll {
			continue
		}
		if value += toll - profit; !l.Domain.Open[a] {
			l.opened = append(l.opened, a)
		}
		for i := range l.sack.Items {
			if it := &l.sack.Items[i]; it.Share > 0 {
				c := &near[it.ID]
				gradient[c.from] -= it.Share
				gradient[c.to] += it.Share
				l.taken = append(l.taken, use{a*int32(l.width) + c.column, float32(it.Share)})
			}
		}
	}
	gradient[len(gradient)-1] = 0
	l.Work += int64(4 * len(u))
	return value
}

func (y *layout) addSupplies(gradient []float64) {
	for _, i := range y.supply {
		gradient[i]++
	}
	for _, i := range y.sink {
		gradient[i]--
	}
}

// supplied returns the right-hand sides' part of the value.
func (y *layout) supplied(u []float64) (value float64) {
	for _, i := range y.supply {
		value += u[i]
	}
	for _, i := range y.sink {
		value -= u[i]
	}
	return value
}

// positive is max(0, x) without a branch.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// unlimitedProfit ignores the capacity, which is enough to show most arcs to stay shut.
func unlimitedProfit(near []candidate, u []float64) (profit float64) {
	for i := 0; i < len(near); {
		end, family := i+1+int(near[i].followers), near[i].profit(u)
		for i++; i < end; i++ {
			family += positive(near[i].profit(u))
		}
		profit += positive(family)
	}
	return profit
}

// pack returns an upper bound on the profit of arc a's knapsack, and leaves the choice
// in the sack. It stops at the first bound that is no more than toll.
func (l *Lagrangian) pack(a int32, near []candidate, u []float64, toll float64) (profit float64) {
	items, weight := l.sack.Items[:0], 0.0
	for i := 0; i < len(near); {
		end, first := i+1+int(near[i].followers), len(items)
		gain, load := near[i].profit(u), near[i].weight
		items = append(items, knapsack.Item{Profit: gain, Weight: load, Share: 1, ID: int32(i)})
		for i++; i < end; i++ {
			if p := near[i].profit(u); p > 0 {
				items = append(items, knapsack.Item{Profit: p, Weight: near[i].weight, Share: 1, ID: int32(i)})
				gain, load = gain+p, load+near[i].weight
			}
		}
		if gain <= 0 {
			items = items[:first]
			continue
		}
		items[first].Followers, profit, weight = int32(len(items)-first-1), profit+gain, weight+load
	}
	l.sack.Items = items
	l.Work += int64(4 * len(near))
	limit := l.Limit[a]
	if weight <= limit || profit <= toll {
		return profit
	}
	// Any price on the capacity gives a bound, and the last one often saves the rest.
	if priced := l.sack.Priced(limit, l.critical[a]); priced <= toll {
		return priced
	}
	l.Work += int64(25 * len(items))
	if profit, l.critical[a] = l.sack.Fractional(limit); profit > toll && !l.Fractional {
		profit = l.sack.Whole(limit, profit, l.critical[a], toll)
		l.Work, l.sack.Effort = l.Work+int64(30*len(items))+10*l.sack.Effort, 0
	}
	return profit
}
