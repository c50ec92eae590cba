package network

// An item is a shipment that would gain by using an arc.
type item struct {
	shipment       int32
	profit, weight float64
	ratio          float64 // profit per weight
	share          float64 // the answer: how much of it is taken
}

// A knapsack chooses the shipments for one arc in the Lagrangian relaxation.
type knapsack struct {
	items []item
	// The search's state. Bit i of a set stands for items[i].
	best    float64
	bestSet uint64
	nodes   int
}

// knapsackNodes limits the search for a whole-item answer.
const knapsackNodes = 400

// sortItems orders items by falling ratio. There are few, as a rule, and on
// those a Shell sort beats the general one with its calls to compare.
func sortItems(items []item) {
	for gap := len(items)/5 | 1; ; gap = gap/3 | 1 {
		for i := gap; i < len(items); i++ {
			x, j := items[i], i
			for ; j >= gap && items[j-gap].ratio < x.ratio; j -= gap {
				items[j] = items[j-gap]
			}
			items[j] = x
		}
		if gap == 1 {
			return
		}
	}
}

// fractional fills the capacity with the best items, splitting one, and returns
// the profit and that item's ratio. The shares must be 0 beforehand. It finds the item by partitioning, as
// quickselect does, in linear expected time.
func (k *knapsack) fractional(capacity float64) (profit, critical float64) {
	for items := k.items; len(items) > 0; {
		last := len(items) - 1
		items[last/2], items[last] = items[last], items[last/2]
		pivot, better, weight, gain := items[last], 0, 0.0, 0.0
		for i := range items[:last] {
			// Ties are dealt to both sides, or equal items would take quadratic time.
			if it := items[i]; it.ratio > pivot.ratio || it.ratio == pivot.ratio && i&1 == 0 {
				items[i], items[better] = items[better], it
				better, weight, gain = better+1, weight+it.weight, gain+it.profit
			}
		}
		items[last], items[better] = items[better], pivot
		if weight > capacity {
			items = items[:better]
			continue
		}
		for i := range items[:better] {
			items[i].share = 1
		}
		capacity, profit = capacity-weight, profit+gain
		if pivot.weight > capacity {
			items[better].share = capacity / pivot.weight
			return profit + items[better].share*pivot.profit, pivot.ratio
		}
		items[better].share = 1
		capacity, profit = capacity-pivot.weight, profit+pivot.profit
		items = items[better+1:]
	}
	return profit, 0
}

// whole replaces the fractional answer with the best one in whole items, if a
// short search can prove which that is. Either way, no choice of whole items
// has more than the profit returned.
func (k *knapsack) whole(capacity, fractional float64) float64 {
	if len(k.items) > 64 {
		return fractional
	}
	sortItems(k.items)
	k.best, k.bestSet, k.nodes = 0, 0, 0
	if k.branch(0, capacity, 0, 0); k.nodes > knapsackNodes {
		return fractional
	}
	for i := range k.items {
		k.items[i].share = float64(k.bestSet >> i & 1)
	}
	return k.best
}

func (k *knapsack) branch(i int, room, profit float64, set uint64) {
	if profit > k.best {
		k.best, k.bestSet = profit, set
	}
	k.nodes++
	for ; i < len(k.items) && k.nodes <= knapsackNodes; i++ {
		if it := &k.items[i]; it.weight <= room {
			if profit+k.bound(i, room) <= k.best {
				return
			}
			k.branch(i+1, room-it.weight, profit+it.profit, set|1<<i)
		}
	}
}

// bound is Dantzig's, on the items from i on.
func (k *knapsack) bound(i int, room float64) (profit float64) {
	for ; i < len(k.items); i++ {
		it := &k.items[i]
		if it.weight > room {
			return profit + room*it.ratio
		}
		room -= it.weight
		profit += it.profit
	}
	return profit
}
