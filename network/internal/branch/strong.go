package branch

import "context"

const (
	// A node ascends for nodePeriods, and a trial for trialPeriods. Its children go on from
	// there, so stopping early loses little.
	nodePeriods, trialPeriods = 3, 2
	// A node tries at most mostTrials of its best mostCandidates splits.
	mostTrials, mostCandidates = 8, 24
	// leastRise is the share of the gap that a side counts for even if its bound stays.
	leastRise = 0.01
)

// branch returns the children of a solved node, by reliability branching (Achterberg,
// Koch and Martin 2005): a split that has not been seen before is tried.
func (w *Worker) branch(ctx context.Context, n *node, splits []split, trialWork int64) (best []*node) {
	most, trials, until := -1.0, 0, w.Work()+trialWork
	for k, s := range splits[:min(len(splits), mostCandidates)] {
		mayTry := trials < mostTrials && w.Work() < until && ctx.Err() == nil
		if k > 0 && (!mayTry || !s.fractional) {
			break
		}
		children, score := []*node{{n.parent, &s, without, n.bound}, {n.parent, &s, with, n.bound}}, s.score
		if mayTry && !s.known {
			trials++
			if children, score = w.try(ctx, children); len(children) < 2 {
				return children
			}
		}
		if score > most || k == 0 {
			best, most = children, score
		}
	}
	return best
}

// try ascends on both sides of a split. It returns those that stay open, with what they
// have gained, and the product of their rises.
func (w *Worker) try(ctx context.Context, sides []*node) (open []*node, score float64) {
	cutoff, score := w.tree.record.Cutoff(), 1.0
	for _, n := range sides {
		bound := w.ascend(ctx, n, trialPeriods, cutoff)
		score *= max(bound-n.split.value, leastRise*(cutoff-n.split.value))
		if bound < cutoff {
			open = append(open, &node{parent: w.relaxation.Save(), bound: max(n.bound, bound)})
		}
	}
	return open, score
}
