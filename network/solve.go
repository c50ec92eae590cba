package network

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/enum"
	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// Method chooses the algorithm.
type Method int

// The methods.
const (
	// Default is this package's best: Lagrangian relaxation and scaling,
	// annealing with tree moves, and restricted MIPs.
	Default Method = iota
	// Paper is the published algorithm, with nothing added to its search.
	Paper
)

// String returns the constant's name in lower case.
func (m Method) String() string {
	return enum.Name(m, "default", "paper")
}

// Options steer [Solve]. The zero value is the best default.
type Options struct {
	_ compat.Growable

	Method Method
	// Workers is the number of goroutines that search; 0 means GOMAXPROCS.
	Workers int
	// Seed drives all random choices. With one worker and an IterationLimit,
	// or one worker and no deadline, a run repeats exactly.
	Seed uint64
	// Progress, if not nil, is told of each better solution and bound.
	Progress func(lp.Progress)
	// Cutoff, if not nil, admits only solutions that cost strictly less.
	Cutoff *float64
	// Gap ends the search, as optimal, once Objective − Bound is at most
	// Gap·Objective. At 0 or below only rounding errors remain, of a billionth
	// at most.
	Gap float64
	// Start, if not nil, has a path per commodity that [Verify] accepts, such
	// as last week's plan. The result is no worse.
	Start [][]int
	// IterationLimit is about the most tree moves that the default method
	// tries. It then paces itself by them, not by the deadline. 0 means none.
	IterationLimit int64
	// NodeLimit is the most nodes of any one MIP; 0 means no limit.
	NodeLimit int64
	// Solver solves the integer programs; nil means [mip.Solve]. Several workers
	// may call it at once.
	Solver mip.Solver
	// Paper has the parameters of that method.
	Paper PaperOptions
}

// PaperOptions are the parameters of the published algorithm. A zero stands for
// the default given with each.
type PaperOptions struct {
	_ compat.Keyed

	// Alpha is the step of capacity scaling: 0.25, the middle of the published range.
	Alpha float64
	// Gamma is the number of fractional arcs at which scaling stops: 200.
	Gamma int
	// Radius is M, the most open arcs that one neighbourhood may close: 20.
	Radius int
	// Beta divides the radius after a search that ran out of time: 2.
	Beta float64
	// MIPTimeLimit limits each MIP: 100 s, or a fifth of the time to the deadline
	// if that is less.
	MIPTimeLimit time.Duration
}

// Result is what [Solve] has established.
type Result struct {
	_ compat.Growable

	// Status is Optimal, Infeasible or Cutoff only with a proof.
	Status lp.Status
	// Objective is the cost of Solution, or +∞ if there is none.
	Objective float64
	// Bound is proved: no solution costs less. It is +∞ if Infeasible.
	Bound float64
	// Solution has passed [Verify]. It is nil if none was found.
	Solution *Solution
	// Reason says why an instance is Infeasible.
	Reason string
	// Unroutable lists the commodities that have no route even on their own.
	Unroutable []int
	// Iterations counts the tree moves that were tried.
	Iterations int64
}

// Solve designs a network of least cost. The default method runs until it has a
// proof or ctx ends, and fits its phases to ctx's deadline; all but small
// instances need one. The end of ctx is no error: the result then has the best
// solution and bound so far. An error for bad input wraps [lp.ErrInvalid].
func Solve(ctx context.Context, in *Instance, options Options) (Result, error) {
	if err := in.Validate(); err != nil {
		return Result{}, err
	}
	if err := options.validate(); err != nil {
		return Result{}, err
	}
	options.Workers = parallel.Workers(options.Workers)
	if options.Solver == nil {
		options.Solver = mip.SolverFunc(mip.Solve)
	}
	ctx, finish := context.WithCancel(ctx)
	defer finish()
	p := newProblem(in)
	r := newRecord(p, options, finish)
	if err := r.offerStart(); err != nil {
		return Result{}, err
	}
	if result, infeasible := p.screen(ctx); infeasible {
		return result, nil
	}
	var err error
	switch {
	case len(p.shipments) == 0:
		r.offer(p.emptyPlan(), "start")
	case ctx.Err() != nil || r.settled():
	case options.Method == Paper:
		err = solvePaper(ctx, r)
	default:
		err = solveDefault(ctx, r)
	}
	if err != nil {
		return Result{}, err
	}
	return r.result()
}

func (o *Options) validate() error {
	switch p := o.Paper; {
	case o.Method != Default && o.Method != Paper:
		return invalid("there is no method %d", o.Method)
	case o.Workers < 0 || o.IterationLimit < 0 || o.NodeLimit < 0:
		return invalid("Workers, IterationLimit and NodeLimit must not be negative")
	case o.Cutoff != nil && math.IsNaN(*o.Cutoff):
		return invalid("Cutoff is NaN")
	case !(o.Gap <= 1):
		return invalid("Gap is %g; it must be at most 1", o.Gap)
	case !(p.Alpha >= 0 && p.Alpha <= 1):
		return invalid("Alpha is %g, outside [0, 1]", p.Alpha)
	case p.Beta != 0 && !(p.Beta > 1):
		return invalid("Beta is %g; it must be above 1", p.Beta)
	case p.Gamma < 0 || p.Radius < 0 || p.MIPTimeLimit < 0:
		return invalid("Gamma, Radius and MIPTimeLimit must not be negative")
	}
	return nil
}

func (r *record) offerStart() error {
	if r.options.Start == nil {
		return nil
	}
	solution, err := NewSolution(r.instance, r.options.Start)
	if err != nil {
		return invalid("Start is not a solution: %v", err)
	}
	start := r.emptyPlan()
	start.cost = solution.Cost()
	for k, path := range solution.Paths {
		for _, a := range path {
			start.next[r.cell(r.shipments[r.shipment[k]].tree, r.tail[a])] = int32(a)
		}
	}
	r.offer(start, "start")
	return nil
}

// screen looks for the causes of infeasibility that can be named.
func (p *problem) screen(ctx context.Context) (result Result, infeasible bool) {
	result = Result{Status: lp.Infeasible, Objective: math.Inf(1), Bound: math.Inf(1)}
	widest := make([]float64, len(p.shipments))
	for t := range p.roots {
		if ctx.Err() != nil {
			return result, false
		}
		widths := p.widths(p.roots[t])
		for k := p.first[t]; k < p.first[t+1]; k++ {
			widest[k] = widths[p.shipments[k].origin]
		}
	}
	for k, i := range p.shipment {
		if i != none && widest[i] < p.shipments[i].demand {
			result.Unroutable = append(result.Unroutable, k)
		}
	}
	if len(result.Unroutable) == 0 {
		result.Reason = p.chokedNode()
		return result, result.Reason != ""
	}
	k := result.Unroutable[0]
	result.Reason = p.instance.commodityName(k) + " has no route"
	if i := p.shipment[k]; widest[i] >= 0 {
		result.Reason += fmt.Sprintf(" with room for the %.9g units between these nodes; the widest takes %.9g", p.shipments[i].demand, widest[i])
	}
	if more := len(result.Unroutable) - 1; more > 0 {
		result.Reason += fmt.Sprintf(" (and %d more)", more)
	}
	return result, true
}

// widths returns the most that one path can carry from each node to root, or
// -1 where there is no path.
func (p *problem) widths(root int32) []float64 {
	widths := filled(p.nodes, -1.0)
	widths[root] = math.Inf(1)
	for q := (queue{{math.Inf(-1), root}}); len(q) > 0; {
		at := q.pop()
		if -at.key < widths[at.node] {
			continue
		}
		for _, a := range p.in[at.node] {
			if v, width := p.tail[a], min(-at.key, p.limit[a]); width > widths[v] {
				widths[v] = width
				q.push(-width, v)
			}
		}
	}
	return widths
}

// chokedNode describes a node whose own demand exceeds all its arcs' capacity.
func (p *problem) chokedNode() string {
	sent, received := make([]float64, p.nodes), make([]float64, p.nodes)
	for _, s := range p.shipments {
		sent[s.origin] += s.demand
		received[p.roots[s.tree]] += s.demand
	}
	capacity := func(arcs []int32) (sum float64) {
		for _, a := range arcs {
			sum += p.limit[a]
		}
		return sum
	}
	for v := range p.nodes {
		if room := capacity(p.out[v]); sent[v] > room {
			return fmt.Sprintf("%s sends %.9g units, but the arcs out of it take only %.9g", p.instance.nodeName(v), sent[v], room)
		}
		if room := capacity(p.in[v]); received[v] > room {
			return fmt.Sprintf("%s receives %.9g units, but the arcs into it take only %.9g", p.instance.nodeName(v), received[v], room)
		}
	}
	return ""
}
