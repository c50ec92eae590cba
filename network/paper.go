package network

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/timeshare"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/neighborhood"
	"github.com/gomory/gomory/scaling"
)

// A paperRun is one run of the published algorithm.
type paperRun struct {
	*record
	mipTime time.Duration
	paths   []colgen.Column[Path] // all that were generated
	kept    []bool                // by arc: it survived the scaling
}

// largestArcFlow is the most pairs of shipment and arc for which AF is built.
// It then takes about a gigabyte.
const largestArcFlow = 1_000_000

func solvePaper(ctx context.Context, r *record) error {
	run := &paperRun{record: r, mipTime: 100 * time.Second, kept: filled(r.arcs(), true)}
	if deadline, ok := ctx.Deadline(); ok {
		run.mipTime = min(run.mipTime, max(time.Until(deadline)/5, time.Millisecond))
	}
	run.mipTime = cmp.Or(r.options.Paper.MIPTimeLimit, run.mipTime)

	// Steps 1 and 2: column generation, under capacity scaling.
	if err := run.scale(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	// Step 3: branch and bound on the arcs and paths that are left.
	if err := run.solveRestricted(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	// Step 4: MIP neighbourhood search on AF.
	return run.searchNeighborhoods(ctx)
}

// scale takes at most half of the time.
func (r *paperRun) scale(ctx context.Context) error {
	ctx, cancel := timeshare.Of(ctx, 0.5)
	defer cancel()
	master, err := newPathMaster(r.problem)
	if err != nil {
		return err
	}
	driver, err := colgen.NewDriver(master.colgenProblem())
	if err != nil {
		return err
	}
	options := colgen.Options{Workers: r.options.Workers, Progress: func(p lp.Progress) { r.prove(p.Bound, "column generation") }}
	relax := func(ctx context.Context, working []float64) (scaling.Relaxation, error) {
		if err := master.rescale(working); err != nil {
			return scaling.Relaxation{}, err
		}
		result, err := driver.Relax(ctx, options)
		if err == nil && options.Progress != nil { // only the first round is unscaled
			r.prove(result.Bound, "column generation")
		}
		r.paths, options.Progress = result.Generated, nil
		return scaling.Relaxation{Status: result.Status, Objective: result.Objective, Design: result.Values}, err
	}
	capacities := make([]float64, r.arcs())
	for a := range capacities {
		capacities[a] = r.capacity(a)
	}
	result, err := scaling.Solve(ctx, scaling.Problem{Relaxer: scaling.RelaxerFunc(relax), Capacities: capacities},
		scaling.Options{Alpha: cmp.Or(r.options.Paper.Alpha, 0.25), Gamma: cmp.Or(r.options.Paper.Gamma, 200), Tolerance: 1e-6})
	for _, a := range result.Dropped {
		r.kept[a] = false
	}
	return err
}

// solveRestricted solves PF(Ā, P̄). The paper then re-solves the flows with y and
// t fixed, which comes to following the trees.
func (r *paperRun) solveRestricted(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, r.mipTime)
	defer cancel()
	f := r.restrictedPathFlow()
	result, err := r.options.Solver.Solve(ctx, f.Model, r.mipOptions(f, "branch and bound"))
	if err != nil {
		return fmt.Errorf("network: %w", err)
	}
	r.offerValues(f, result.Values, "branch and bound")
	return nil
}

// restrictedPathFlow builds PF over the paths that use only kept arcs, with t
// and all forcing rows. Its y and t are laid out as AF's.
func (r *paperRun) restrictedPathFlow() *ArcFlow {
	b := r.newArcFlowBuilder(false)
	byShipment := make([][]colgen.Column[Path], len(r.shipments))
	for _, path := range r.paths {
		if !slices.ContainsFunc(path.Value.Arcs, func(a int) bool { return !r.kept[a] }) {
			byShipment[path.Subproblem] = append(byShipment[path.Subproblem], path)
		}
	}
	for t := range r.roots {
		member := filled(r.arcs(), none)
		for k := r.first[t]; k < r.first[t+1]; k++ {
			one, users := b.row(lp.Exactly(1), ""), map[int][]int{}
			for _, path := range byShipment[k] {
				z := b.column(lp.Column{Cost: path.Cost, Upper: 1}, "")
				b.set(one, z, 1)
				for _, a := range path.Value.Arcs {
					b.set(a, z, b.loadScale*r.shipments[k].demand)
					users[a] = append(users[a], z)
				}
			}
			for _, a := range slices.Sorted(maps.Keys(users)) {
				if member[a] == none {
					member[a] = b.column(lp.Binary(0), "")
				}
				row := b.row(lp.AtMost(0), "")
				b.set(row, member[a], -1)
				for _, z := range users[a] {
					b.set(row, z, 1)
				}
			}
		}
		b.addTree(int32(t), member)
	}
	return b.ArcFlow
}

// searchNeighborhoods starts from the best plan or, if there is none, from
// every kept arc open.
func (r *paperRun) searchNeighborhoods(ctx context.Context) error {
	if float64(len(r.shipments))*float64(r.arcs()) > largestArcFlow {
		return nil
	}
	f := r.arcFlow(r.everyChoice(), false)
	state := &neighborhood.Assignment{Values: make([]float64, len(f.Model.Columns)), Objective: r.target()}
	design := make([]int, r.arcs())
	for a, kept := range r.kept {
		if design[a] = a; kept {
			state.Values[a] = 1
		}
	}
	if best, _ := r.state(); best != nil {
		state.Values = f.values(best)
	}
	const stage = "neighborhood search"
	move, err := neighborhood.NewMIP(f.Model, neighborhood.MIPOptions{Columns: design, MustDrop: true, TimeLimit: r.mipTime,
		Radius: r.options.Paper.Radius, Beta: r.options.Paper.Beta, Solver: r.options.Solver, Search: r.mipOptions(f, stage)})
	if err != nil {
		return err
	}
	offering := func(ctx context.Context, state *neighborhood.Assignment, threshold float64) (neighborhood.Outcome, error) {
		outcome, err := move.Try(ctx, state, threshold)
		if outcome == neighborhood.Moved {
			r.offerValues(f, state.Values, stage)
		}
		return outcome, err
	}
	moves := []neighborhood.NeighborhoodMove[*neighborhood.Assignment]{neighborhood.MoveFunc[*neighborhood.Assignment](offering)}
	_, err = neighborhood.Descend(ctx, state, moves, neighborhood.DescendOptions{Patience: math.MaxInt32})
	return err
}

func (r *paperRun) mipOptions(f *ArcFlow, stage string) mip.Options {
	return mip.Options{Workers: r.options.Workers, Seed: r.options.Seed, NodeLimit: r.options.NodeLimit, Gap: -1,
		Incumbent: func(values []float64, _ float64) { r.offerValues(f, values, stage) }}
}
