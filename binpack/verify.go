package binpack

import (
	"fmt"
	"math/big"
)

// Verify checks that no bin of packing is overfull and that each item is placed
// exactly as often as it is demanded, and returns the objective: the number of
// bins. The error names the first fault. Verify shares no logic with the solvers.
// An instance with Stock needs [VerifyStock].
func Verify(instance *Instance, packing Packing) (objective float64, err error) {
	if err := instance.Validate(); err != nil {
		return 0, err
	}
	if len(instance.Stock) > 0 {
		return 0, invalid("the instance has Stock: use VerifyStock")
	}
	if err := verifyBins(instance, packing, func(int) int64 { return instance.Capacity }); err != nil {
		return 0, err
	}
	return float64(packing.Len()), nil
}

// VerifyStock is [Verify] for an instance with Stock, where packing[b] is cut from
// Stock[stock[b]]. It also checks the quantities, and returns the cost. It takes the
// [Result] of an instance without Stock too.
func VerifyStock(instance *Instance, packing Packing, stock []int) (objective float64, err error) {
	if err := instance.Validate(); err != nil {
		return 0, err
	}
	if len(instance.Stock) == 0 && len(stock) == 0 {
		return Verify(instance, packing)
	}
	if len(stock) != len(packing) {
		return 0, fmt.Errorf("binpack: %d batches have %d rows of stock", len(packing), len(stock))
	}
	for b, k := range stock {
		if k < 0 || k >= len(instance.Stock) {
			return 0, fmt.Errorf("binpack: batch %d is cut from stock %d, of %d", b, k, len(instance.Stock))
		}
	}
	if err := verifyBins(instance, packing, func(b int) int64 { return instance.Stock[stock[b]].Length }); err != nil {
		return 0, err
	}
	used := make([]big.Rat, len(instance.Stock))
	for b, k := range stock {
		used[k].Add(&used[k], big.NewRat(packing[b].Bins, 1))
	}
	cost := new(big.Rat)
	for k, bar := range instance.Stock {
		if bar.Quantity != nil && used[k].Cmp(big.NewRat(*bar.Quantity, 1)) > 0 {
			return 0, fmt.Errorf("binpack: %s bars are cut from stock %d, which has %d", used[k].RatString(), k, *bar.Quantity)
		}
		cost.Add(cost, used[k].Mul(&used[k], instance.price(k)))
	}
	objective, _ = cost.Float64()
	return objective, nil
}

func verifyBins(instance *Instance, packing Packing, capacity func(batch int) int64) error {
	placed := make([]int64, len(instance.Items))
	for b, batch := range packing {
		if batch.Bins <= 0 {
			return fmt.Errorf("binpack: batch %d has %d bins", b, batch.Bins)
		}
		room := capacity(b) + instance.Kerf // which the last piece does not need
		for _, part := range batch.Pattern {
			if part.Item < 0 || part.Item >= len(placed) || part.Count <= 0 {
				return fmt.Errorf("binpack: batch %d has %d copies of item %d, of %d items", b, part.Count, part.Item, len(placed))
			}
			item := instance.Items[part.Item]
			// Both tests divide, since a product could overflow.
			if item.Size > room/part.Count-instance.Kerf {
				return fmt.Errorf("binpack: the bins of batch %d hold more than the capacity %s", b, instance.FormatSize(capacity(b)))
			}
			if part.Count > (item.Demand-placed[part.Item])/batch.Bins {
				return fmt.Errorf("binpack: %s is placed more often than its demand of %d", instance.label(part.Item), item.Demand)
			}
			room -= (item.Size + instance.Kerf) * part.Count
			placed[part.Item] += part.Count * batch.Bins
		}
	}
	for i, item := range instance.Items {
		if placed[i] != item.Demand {
			return fmt.Errorf("binpack: %s is placed %d times, for a demand of %d", instance.label(i), placed[i], item.Demand)
		}
	}
	return nil
}
