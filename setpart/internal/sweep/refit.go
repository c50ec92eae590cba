package sweep

import (
	"context"
	"math"
	"slices"
)

// refit balances the weights again on the rows from first on, for a mixture of
// the next states. That changes no partition's rank. But it shows trouble that
// is spread over many groups, such as too many of them bound for too few rows.
// Refits take up to a third of the work.
func (s *sweep) refit(ctx context.Context, first int32) {
	const rounds, sample, preference = 6, 256, 0.5
	before := s.work
	shares := s.mixture(sample, preference)
	from, last := s.begun, first-1
	for _, share := range shares {
		g := &s.groups[share.group]
		from = min(from, g.from)
		for j := g.from; j < g.to; j++ {
			rows := s.a.Column(j)
			last = max(last, rows[len(rows)-1])
		}
	}
	// For a column that has been begun, its part in the mixture stands in for its weight.
	parts := make([]float64, s.begun-from)
	for range rounds {
		clear(parts)
		for _, share := range shares {
			g, total := &s.groups[share.group], 0.0
			for _, weight := range s.weight[g.from:g.to] {
				total += weight
			}
			for j := g.from; j < g.to; j++ {
				parts[j-from] += share.size / total * s.weight[j]
			}
			s.work += int64(2 * (g.to - g.from))
		}
		for i := first; i <= last && ctx.Err() == nil; i++ {
			s.fitRow(i, from, parts)
		}
	}
	if ctx.Err() != nil {
		return
	}
	clear(s.unbegun)
	for j := s.begun; int(j) < s.a.Columns(); j++ {
		for _, i := range s.a.Column(j) {
			s.unbegun[i] += s.weight[j]
		}
	}
	s.work += int64(s.a.Nonzeros() / 2)
	s.regroup(ctx)
	s.refitDue = s.work + 2*(s.work-before)
}

// fitRow scales the columns of row i so that they cover it once.
func (s *sweep) fitRow(i, from int32, parts []float64) {
	columns := s.a.Row(i)
	lo, _ := slices.BinarySearch(columns, from)
	mid, _ := slices.BinarySearch(columns, s.begun)
	sum := 1e-9
	for _, j := range columns[lo:mid] {
		sum += parts[j-from]
	}
	for _, j := range columns[mid:] {
		sum += s.weight[j]
	}
	// A mixture may have no balance at all, and must not run away with the weights.
	factor := min(2, max(0.5, 1/sum))
	for _, j := range columns[lo:mid] {
		parts[j-from] *= factor
	}
	for _, j := range columns {
		s.weight[j] = min(1e100, max(1e-100, s.weight[j]*factor))
	}
	s.work += int64(2*len(columns) + 50)
}

type share struct {
	group int32
	size  float64
}

// mixture returns the share of a sample of the next states that has each group. A
// state counts for the exponential of its score times preference.
func (s *sweep) mixture(sample int, preference float64) (shares []share) {
	states := s.next.states
	sample = min(sample, len(states))
	s.sampled = append(s.sampled, make([]float64, max(0, len(s.groups)-len(s.sampled)))...)
	total := 0.0
	for k := range sample {
		st := &states[k*len(states)/sample]
		weight := math.Exp(preference * float64(max(-100, st.score)))
		total += weight
		for _, e := range s.next.open(st) {
			if s.sampled[e.group()] == 0 {
				shares = append(shares, share{group: e.group()})
			}
			s.sampled[e.group()] += weight
		}
	}
	for k, share := range shares {
		shares[k].size, s.sampled[share.group] = s.sampled[share.group]/total, 0
	}
	return shares
}

// regroup makes the groups of the next states anew, and forgets all others.
func (s *sweep) regroup(ctx context.Context) {
	old := s.groups
	renamed := slices.Repeat([]int32{none}, len(old))
	for _, e := range s.next.entries {
		renamed[e.group()] = 0
	}
	s.groups = nil
	clear(s.due)
	for k, g := range old {
		if renamed[k] == none {
			continue
		}
		if renamed[k] = s.newGroup(g.from, g.to, g.depth); renamed[k]&0xff == 0 && ctx.Err() != nil {
			return
		}
	}
	for k := range s.next.states {
		st := &s.next.states[k]
		entries := s.next.open(st)
		for at, e := range entries {
			st.score += s.groups[renamed[e.group()]].weight - old[e.group()].weight
			entries[at] = newEntry(e.row(), renamed[e.group()])
		}
	}
	s.work += int64(4 * len(s.next.entries))
}
