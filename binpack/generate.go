package binpack

import (
	"fmt"
	"math/rand/v2"

	"github.com/gomory/gomory/internal/compat"
)

// GenerateOptions describe a random instance. The zero value gives one of
// Miyamoto's experiment: 100 items of sizes 1 to 9, and a capacity of 10.
type GenerateOptions struct {
	_ compat.Growable

	// Items is the number of items; 0 means 100.
	Items int
	// Capacity is that of a bin; 0 means 10.
	Capacity int64
	// Sizes are uniform from MinSize to MaxSize; 0 means 1, and one less than
	// the capacity.
	MinSize, MaxSize int64
	// Demands are uniform from 1 to MaxDemand; 0 means 1.
	MaxDemand int64
	// Seed picks the instance: the same options always give the same one.
	Seed uint64
}

const maxGenerated = 100_000_000

// Generate returns a random instance.
func Generate(options GenerateOptions) (*Instance, error) {
	o := options
	if o.Items == 0 {
		o.Items = 100
	}
	if o.Capacity == 0 {
		o.Capacity = 10
	}
	if o.MinSize == 0 {
		o.MinSize = 1
	}
	if o.MaxSize == 0 {
		o.MaxSize = max(o.MinSize, o.Capacity-1)
	}
	if o.Items < 0 || o.Items > maxGenerated || o.MinSize < 0 || o.MinSize > o.MaxSize || o.MaxSize > o.Capacity || o.MaxDemand < 0 {
		return nil, invalid("cannot generate %d items of sizes %d to %d and demands up to %d for the capacity %d",
			o.Items, o.MinSize, o.MaxSize, o.MaxDemand, o.Capacity)
	}
	random := rand.New(rand.NewPCG(o.Seed, 0))
	instance := &Instance{Name: fmt.Sprintf("random-%d", o.Seed), Capacity: o.Capacity, Items: make([]Item, o.Items)}
	for i := range instance.Items {
		instance.Items[i] = Item{Size: o.MinSize + random.Int64N(o.MaxSize-o.MinSize+1), Demand: 1 + random.Int64N(max(1, o.MaxDemand))}
	}
	if err := instance.Validate(); err != nil {
		return nil, err
	}
	return instance, nil
}
