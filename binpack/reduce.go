package binpack

import (
	"context"

	"github.com/gomory/gomory/lp"
)

// packReduced sets the dominant bins aside, if there are any, and solves what is left.
// It reports whether that leaves nothing more to be tried.
//
// Most instances can be packed into as many bins as their bound, which allows less
// waste and so may fix far more. That is tried first.
func (s *grouped) packReduced(ctx context.Context, r *record) (done bool, err error) {
	target, open := r.target()
	if !open || len(s.sizes) > maxSizes {
		return !open, nil
	}
	fixed := s.dominantBins(ctx, target-1)
	if lower := r.lower(); lower < target-1 && s.waste(lower) < s.waste(target-1) {
		if hoped := s.dominantBins(ctx, lower); 2*(lower-hoped.Len()) < lower-fixed.Len() {
			if err := s.packRest(ctx, r, hoped, lower); err != nil {
				return true, err
			}
			if target, open = r.target(); !open {
				return true, nil
			}
		}
	}
	if len(fixed) == 0 {
		return false, nil
	}
	return true, s.packRest(ctx, r, fixed, target-1)
}

// packRest completes the bins that are dominant among the packings of at most so many.
// It offers a packing of more too, but searches no tree for one.
func (s *grouped) packRest(ctx context.Context, r *record, fixed Packing, most int64) error {
	target, _ := r.target()
	options, aside := r.options, float64(fixed.Len())
	bound := func(rest float64) float64 { return min(aside+rest, float64(most+1)) }
	options.Cutoff = new(float64(target) - aside)
	if options.Progress != nil {
		options.Progress = func(p lp.Progress) {
			p.Objective, p.Bound = aside+p.Objective, bound(p.Bound)
			r.Relay(p)
		}
	}
	own := newRecord(options)
	own.enough = min(r.enough, most+1) - fixed.Len()
	own.Prove("sizes", min(r.State().Bound, float64(most+1))-aside)
	packing, err := solveExactly(ctx, s.rest(s.capacity, fixed), own)
	if err != nil {
		return err
	}
	if own.State().Found {
		r.offer("branching", append(packing, fixed...))
	}
	r.Prove("branching", bound(min(own.State().Bound, own.State().Target)))
	r.account(own.iterations.Load(), own.nodes.Load())
	return nil
}
