package binpack

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp"
)

// A strategy is the settings of one search.
type strategy struct {
	colgen.Options
	noCuts bool
}

// solveExactly is the method Default for bins of one size. It returns the best
// packing under the cutoff, or nil.
func solveExactly(ctx context.Context, instance *Instance, r *record) (Packing, error) {
	s := newGrouped(instance)
	r.Prove("sizes", float64(s.lowerBound()))
	if len(s.sizes) == 0 {
		r.offer("sizes", s.assign(instance, nil))
		return r.State().Best, nil
	}
	r.offer("best fit", s.bestFit())
	if err := s.improve(ctx, r); err != nil || !r.State().Found {
		return nil, err
	}
	return s.assign(instance, r.State().Best), nil
}

// maxSizes is the number of rows beyond which the LP is hopeless.
const maxSizes = 50_000

// improve closes the gap that best fit has left.
func (s *grouped) improve(ctx context.Context, r *record) error {
	if done, err := s.packReduced(ctx, r); done {
		return err
	}
	if target, _ := r.target(); target > r.lower()+1 && len(s.sizes) >= manySizes && ctx.Err() == nil {
		if err := s.packCoarse(ctx, r); err != nil {
			return err
		}
	}
	if len(s.sizes) > maxSizes {
		return nil
	}
	if _, open := r.target(); open && r.lower() >= bulkBins && ctx.Err() == nil {
		if err := s.packBulk(ctx, r); err != nil || r.lower() >= treeBins {
			return err
		}
	}
	// The root's bound and one dive settle most instances.
	patterns, _, err := s.search(ctx, r, r.State().Best.patterns(), strategy{Options: colgen.Options{NodeLimit: 1}, noCuts: true})
	if _, open := r.treeTarget(); !open || err != nil || r.options.NodeLimit == 1 {
		return err
	}
	return s.race(ctx, r, patterns)
}

// maxRacers is the number of searches beyond which another seldom wins.
const maxRacers = 8

// race lets each worker search the whole tree in a way of its own, until one is
// done. The time of a search depends so much on its early choices that this
// gains more than to share out one tree.
func (s *grouped) race(ctx context.Context, r *record, patterns []Pattern) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return parallel.Run(ctx, min(maxRacers, parallel.Workers(r.options.Workers)), func(ctx context.Context, worker int) error {
		plan := strategy{Options: colgen.Options{NodeLimit: r.options.NodeLimit, Seed: uint64(worker)}}
		var err error
		if worker%2 == 0 {
			err = s.restart(ctx, r, patterns, plan)
		} else {
			plan.Discrepancies, plan.NoSmoothing = 1, true
			_, _, err = s.search(ctx, r, patterns, plan)
		}
		if _, open := r.treeTarget(); !open {
			cancel()
		}
		return err
	})
}

// A restarting search has so many nodes at first, and so many times more after each
// restart. Between two trees it makes some dives from the root.
const firstNodes, nodeGrowth, divesBetween = 16, 4, 2

// restart searches ever larger trees, each from the last one's patterns in a new order.
// The LP has many optimal solutions, and a search that follows an unlucky one can take
// a hundred times as long as a dive from another.
func (s *grouped) restart(ctx context.Context, r *record, patterns []Pattern, plan strategy) error {
	random, left := rand.New(rand.NewPCG(r.options.Seed, plan.Seed)), cmp.Or(plan.NodeLimit, math.MaxInt64)
	patterns = slices.Clone(patterns)
	for round, size := 0, int64(firstNodes); left > 0; round++ {
		random.Shuffle(len(patterns), func(i, j int) { patterns[i], patterns[j] = patterns[j], patterns[i] })
		plan.Seed, plan.NodeLimit, plan.noCuts = random.Uint64(), 1, true
		if round%(1+divesBetween) == 0 {
			plan.NodeLimit, plan.noCuts, size = min(size, left), false, size*nodeGrowth
		}
		generated, nodes, err := s.search(ctx, r, patterns, plan)
		if _, open := r.treeTarget(); !open || err != nil || nodes < plan.NodeLimit {
			return err
		}
		patterns, left = generated, left-nodes
	}
	return nil
}

// search looks for a better packing than the record's by branch and price from
// the given patterns, and returns those that it ends with and the nodes it took.
func (s *grouped) search(ctx context.Context, r *record, patterns []Pattern, plan strategy) ([]Pattern, int64, error) {
	target, open := r.treeTarget()
	if plan.NodeLimit == 1 {
		target, open = r.target()
	}
	if !open || ctx.Err() != nil {
		return patterns, 0, nil
	}
	options := plan.Options
	options.Workers, options.StrongBranching, options.NoRestrictedMaster, options.NoLocalSearch = 1, 1, true, true
	options.Cutoff, options.Progress = new(float64(target)), r.relay(target)
	problem := s.problem(target-1, patterns, rand.New(rand.NewPCG(r.options.Seed, plan.Seed)))
	if plan.noCuts {
		problem.Separator = nil
	}
	result, err := colgen.Solve(ctx, problem, options)
	if err != nil {
		return nil, 0, fmt.Errorf("binpack: %w", err)
	}
	if result.Status.HasSolution() {
		var packing Packing
		for _, column := range result.Columns {
			packing = append(packing, Batch{column.Value.kinds, int64(column.Weight)})
		}
		r.offer("branching", packing)
	}
	r.Prove("branching", wholeBins(result.Bound, target))
	r.account(result.Iterations, result.Nodes)
	patterns = make([]Pattern, len(result.Generated))
	for j, column := range result.Generated {
		patterns[j] = column.Value.kinds
	}
	return patterns, result.Nodes, nil
}

// problem is the cutting-stock model of Gilmore and Gomory, less the patterns
// that waste too much to be in a packing of so many bins.
func (s *grouped) problem(bins int64, patterns []Pattern, random *rand.Rand) colgen.Problem[*layout] {
	p := &pricer{grouped: s, waste: s.capacity, history: map[[2]int]outcome{}, random: random}
	// What the pricer overlooks in each bin must not add up to a whole one.
	p.precision = max(1e-13, min(precision, 1e-3/float64(bins)))
	if knapsack.FitsTable(len(s.sizes), s.capacity) {
		p.waste = s.waste(bins)
	}
	problem := colgen.Problem[*layout]{
		Subproblems: []colgen.Subproblem[*layout]{{Oracle: p}},
		MinCost:     1, Integral: true, Branching: p, Separator: p,
	}
	for k, size := range s.sizes {
		problem.Rows = append(problem.Rows, lp.AtLeast(float64(s.demands[k])))
		// No pattern is worth more than 1 at these duals, which give the volume bound.
		problem.StartDuals = append(problem.StartDuals, float64(size)/float64(s.capacity))
	}
	for _, pattern := range patterns {
		if s.capacity-s.load(pattern) <= p.waste {
			problem.Start = append(problem.Start, column(&layout{kinds: pattern, pieces: pattern}))
		}
	}
	return problem
}
