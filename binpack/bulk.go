package binpack

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/colgen"
)

const (
	// bulkBins is the number of bins from which packBulk comes first.
	bulkBins = 1 << 20
	// treeBins is the number from which a float64 weight is too coarse to be
	// told from a whole number, so that a tree search means nothing.
	treeBins = 1 << 27
	// restNodes limits the search on what packBulk leaves over.
	restNodes = 200
)

// packBulk is for very large demands. It solves the LP with the demands scaled
// down to numbers that suit its tolerances, takes the whole part of each
// pattern's weight, and packs the few items left as an instance of their own.
func (s *stock) packBulk(ctx context.Context, b *board) error {
	_, exponent := math.Frexp(float64(b.lower) / 1024)
	scale := math.Ldexp(1, exponent)
	problem := s.problem(b.upper, b.best.patterns(), nil)
	for k := range problem.Rows {
		problem.Rows[k].Lower /= scale
	}
	result, err := colgen.Relax(ctx, problem, colgen.Options{Workers: 1})
	if err != nil {
		return fmt.Errorf("binpack: %w", err)
	}
	b.account(wholeBins(scale*result.Bound, b.upper), result.Iterations, 0)

	var bulk Packing
	left := slices.Clone(s.demands)
	for _, column := range result.Columns {
		if bins := int64(scale * column.Weight); bins > 0 {
			bulk = append(bulk, Batch{column.Value.kinds, bins})
			for _, part := range column.Value.kinds {
				left[part.Item] -= min(left[part.Item], bins*part.Count)
			}
		}
	}
	if len(bulk) == 0 {
		return nil
	}
	rest := &Instance{Capacity: s.capacity}
	for k, size := range s.sizes {
		rest.Items = append(rest.Items, Item{Size: size, Demand: left[k]})
	}
	own := newBoard(Options{Workers: b.options.Workers, Seed: b.options.Seed, NodeLimit: restNodes})
	packing, err := solveExactly(ctx, rest, own)
	if err != nil {
		return err
	}
	b.offer("rounding", append(bulk, packing...))
	b.account(0, own.iterations, 0)
	return nil
}

func (p Packing) patterns() []Pattern {
	patterns := make([]Pattern, len(p))
	for k, batch := range p {
		patterns[k] = batch.Pattern
	}
	return patterns
}
