package binpack

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gomory/gomory/internal/compat"
)

// Stock is one kind of bar to cut from, or of bin to fill.
type Stock struct {
	_ compat.Growable

	// Name is optional.
	Name string
	// Length is in the unit of the items' sizes.
	Length int64
	// Cost is that of one bar, whether all of it is used or not. If it is nil, it
	// is the length, with Instance.Decimals taken into account, even beside bars that
	// have a price. So give an offcut that is free new(0.0).
	Cost *float64
	// Quantity is how many there are; nil means any number.
	Quantity *int64
}

// maxCost keeps the cost of MaxDemand bars far from overflow.
const maxCost = 1e18

func (in *Instance) validateStock() error {
	for k, bar := range in.Stock {
		switch {
		case bar.Length <= 0 || bar.Length > MaxCapacity-in.Kerf:
			return invalid("stock %d has the length %s; it must be positive, and with the kerf at most 10^18", k, in.FormatSize(bar.Length))
		case bar.Cost != nil && !(*bar.Cost >= 0 && *bar.Cost <= maxCost):
			return invalid("stock %d has the cost %g; it must be from 0 to 10^18", k, *bar.Cost)
		case bar.Quantity != nil && *bar.Quantity < 0:
			return invalid("stock %d has the negative quantity %d", k, *bar.Quantity)
		}
	}
	return nil
}

// price returns the cost of one bar of Stock[k] as the decimal that it stands for,
// so that three at 0.1 cost 0.3.
func (in *Instance) price(k int) *big.Rat {
	text := in.FormatSize(in.Stock[k].Length)
	if cost := in.Stock[k].Cost; cost != nil {
		text = fmt.Sprint(*cost)
	}
	price, _ := new(big.Rat).SetString(text)
	return price
}

// withoutKerf returns the instance without stock in which each item takes a kerf
// with it. The last in a bin does not, so the longest bar grows by one too.
func (in *Instance) withoutKerf() *Instance {
	if in.Kerf == 0 && len(in.Stock) == 0 {
		return in
	}
	plain := &Instance{Capacity: in.Capacity + in.Kerf, Items: slices.Clone(in.Items)}
	for i := range plain.Items {
		plain.Items[i].Size = min(plain.Items[i].Size, MaxCapacity+1) + in.Kerf
	}
	if len(in.Stock) > 0 {
		plain.Capacity = slices.MaxFunc(in.Stock, func(a, b Stock) int { return cmp.Compare(a.Length, b.Length) }).Length + in.Kerf
	}
	return plain
}

// A bar is a row of the stock, in the units of a grouped instance.
type bar struct {
	row                int
	capacity, quantity int64
	price              *big.Rat
}

// bars returns the stock that is in store, the cheapest first, and of equals the
// shortest. No quantity is above the number of pieces.
func (in *Instance) bars(unit int64) (bars []bar) {
	pieces := int64(0)
	for _, item := range in.Items {
		pieces += item.Demand
	}
	for k, stock := range in.Stock {
		b := bar{row: k, capacity: (stock.Length + in.Kerf) / unit, quantity: pieces, price: in.price(k)}
		if stock.Quantity != nil {
			b.quantity = min(pieces, *stock.Quantity)
		}
		if b.quantity > 0 {
			bars = append(bars, b)
		}
	}
	slices.SortStableFunc(bars, func(a, b bar) int {
		return cmp.Or(a.price.Cmp(b.price), cmp.Compare(in.Stock[a.row].Length, in.Stock[b.row].Length))
	})
	return bars
}

// allot gives the bins of a packing the cheapest stock that holds them, and returns
// them with the row of each batch, and the cost. The fullest bin chooses first.
// That is optimal, since every later one fits wherever it does. The cost is +∞ if
// the stock runs out.
func (in *Instance) allot(packing Packing) (allotted Packing, rows []int, cost float64) {
	type loaded struct {
		Batch
		load int64
	}
	batches := make([]loaded, len(packing))
	for b, batch := range packing {
		batches[b].Batch = batch
		for _, part := range batch.Pattern {
			batches[b].load += part.Count * (in.Items[part.Item].Size + in.Kerf)
		}
	}
	slices.SortStableFunc(batches, func(a, b loaded) int { return cmp.Compare(b.load, a.load) })
	bars, total := in.bars(1), new(big.Rat)
	for _, batch := range batches {
		for k := 0; k < len(bars) && batch.Bins > 0; k++ {
			if bins := min(batch.Bins, bars[k].quantity); bins > 0 && bars[k].capacity >= batch.load {
				allotted, rows = append(allotted, Batch{batch.Pattern, bins}), append(rows, bars[k].row)
				batch.Bins, bars[k].quantity = batch.Bins-bins, bars[k].quantity-bins
				total.Add(total, new(big.Rat).Mul(bars[k].price, big.NewRat(bins, 1)))
			}
		}
		if batch.Bins > 0 {
			return nil, nil, math.Inf(1)
		}
	}
	cost, _ = total.Float64()
	return allotted, rows, cost
}

// shortage says why the stock cannot suffice, if lengths alone show that: for some
// length, the pieces that are at least so long need more than the bars that hold one.
func (in *Instance) shortage() string {
	bars := in.bars(1)
	slices.SortFunc(bars, func(a, b bar) int { return cmp.Compare(b.capacity, a.capacity) })
	var order []int
	for i, item := range in.Items {
		if item.Demand > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(in.Items[b].Size, in.Items[a].Size) })
	switch {
	case len(order) == 0:
		return ""
	case len(bars) == 0:
		return "there is no stock"
	case in.Items[order[0]].Size > in.Stock[bars[0].row].Length:
		return fmt.Sprintf("%s has the length %s, but the longest stock on hand has %s", in.pieceLabel(order[0]), in.FormatSize(in.Items[order[0]].Size), in.FormatSize(in.Stock[bars[0].row].Length))
	}
	needed, pieces := new(big.Int), int64(0)
	for n, i := range order {
		size := in.Items[i].Size + in.Kerf
		needed, pieces = needed.Add(needed, product(size, in.Items[i].Demand)), pieces+in.Items[i].Demand
		if size == 0 || n+1 < len(order) && in.Items[order[n+1]].Size == in.Items[i].Size {
			continue
		}
		held, places := new(big.Int), int64(0)
		for _, b := range bars {
			if b.capacity >= size {
				held, places = held.Add(held, product(b.capacity, b.quantity)), min(pieces, places+min(pieces, b.capacity/size, pieces/b.quantity+1)*b.quantity)
			}
		}
		which := fmt.Sprintf("the %d pieces of %s or more", pieces, in.FormatSize(in.Items[i].Size))
		if places < pieces {
			return fmt.Sprintf("the stock has room for at most %d of %s", places, which)
		}
		if held.Cmp(needed) < 0 {
			return fmt.Sprintf("the stock that is long enough for %s is short of their total length by %s", which, in.formatSum(held.Sub(needed, held)))
		}
	}
	return ""
}

func (in *Instance) pieceLabel(i int) string {
	if name := in.Items[i].Name; name != "" {
		return fmt.Sprintf("the piece %q", name)
	}
	return "a piece"
}

func (in *Instance) formatSum(sum *big.Int) string {
	if sum.IsInt64() {
		return in.FormatSize(sum.Int64())
	}
	return "more than " + in.FormatSize(math.MaxInt64)
}
