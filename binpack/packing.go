package binpack

import (
	"fmt"
	"iter"
)

// A Part is Count copies of the item with that index in Instance.Items.
type Part struct {
	Item  int
	Count int64
}

// A Pattern is the contents of one bin.
type Pattern []Part

// A Batch is a number of bins with the same contents.
type Batch struct {
	Pattern Pattern
	Bins    int64
}

// A Packing places every item as often as it is demanded.
type Packing []Batch

// Len returns the number of bins.
func (p Packing) Len() int64 {
	bins := int64(0)
	for _, batch := range p {
		bins += batch.Bins
	}
	return bins
}

// Bins yields the bins one by one, each as a new list of indices in
// Instance.Items, with an index for every copy.
func (p Packing) Bins() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for _, batch := range p {
			for range batch.Bins {
				bin := make([]int, 0, len(batch.Pattern))
				for _, part := range batch.Pattern {
					for range part.Count {
						bin = append(bin, part.Item)
					}
				}
				if !yield(bin) {
					return
				}
			}
		}
	}
}

// Verify checks that no bin of packing is overfull and that each item is placed
// exactly as often as it is demanded, and returns the objective: the number of
// bins. The error names the first fault. Verify shares no logic with the solvers.
func Verify(instance *Instance, packing Packing) (objective float64, err error) {
	if err := instance.Validate(); err != nil {
		return 0, err
	}
	placed := make([]int64, len(instance.Items))
	for b, batch := range packing {
		if batch.Bins <= 0 {
			return 0, fmt.Errorf("binpack: batch %d has %d bins", b, batch.Bins)
		}
		room := instance.Capacity
		for _, part := range batch.Pattern {
			if part.Item < 0 || part.Item >= len(placed) || part.Count <= 0 {
				return 0, fmt.Errorf("binpack: batch %d has %d copies of item %d, of %d items", b, part.Count, part.Item, len(placed))
			}
			item := instance.Items[part.Item]
			// Both tests divide, since a product could overflow.
			if item.Size > room/part.Count {
				return 0, fmt.Errorf("binpack: the bins of batch %d hold more than the capacity %s", b, instance.FormatSize(instance.Capacity))
			}
			if part.Count > (item.Demand-placed[part.Item])/batch.Bins {
				return 0, fmt.Errorf("binpack: %s is placed more often than its demand of %d", instance.label(part.Item), item.Demand)
			}
			room -= item.Size * part.Count
			placed[part.Item] += part.Count * batch.Bins
		}
	}
	for i, item := range instance.Items {
		if placed[i] != item.Demand {
			return 0, fmt.Errorf("binpack: %s is placed %d times, for a demand of %d", instance.label(i), placed[i], item.Demand)
		}
	}
	return float64(packing.Len()), nil
}
