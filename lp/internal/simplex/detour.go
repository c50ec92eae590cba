package simplex

import "github.com/gomory/gomory/lp/internal/interior"

// The cost of the interior-point method can be told in advance, and that of the
// simplex method only guessed on the way. So a cold solve starts with the
// latter, and takes a detour through the former if that comes to look cheaper.
// With several workers the two race instead.

const (
	// leastDetour is the work within which a solve never leaves the simplex method.
	leastDetour = 3_000_000
	// iterationsPerViolation is what the simplex method usually still needs for
	// each violation that pricing has listed. It grows once there have been more
	// iterations than rows.
	iterationsPerViolation = 4
	// Whatever the outlook, the detour is taken no sooner and no later than when
	// these shares of its cost have been spent.
	earliestShare, latestShare = 0.05, 1.5
	// analysisShare is the most of the work that goes into finding that cost.
	analysisShare = 0.25
)

// rerouted is how a method ends whose basis has been replaced by a crossover.
const rerouted Status = -1

// A detour is the state of that decision.
type detour struct {
	open, phaseOne bool
	firstWork      int64
	// The totals when it was last considered.
	work, iterations int64
	solver           *interior.Solver
	rival            *rival // in its place, where there are several workers
}

func (s *Solver) openDetour() {
	s.run.detour = detour{open: true, firstWork: s.Work(), work: s.Work(), iterations: s.iterations}
}

// considerDetour reports whether it has replaced the basis.
func (s *Solver) considerDetour() bool {
	d := &s.run.detour
	spent, violations := float64(s.Work()-d.firstWork), len(s.list)
	if d.phaseOne {
		violations = max(violations, s.NumRows()/2) // phase two is yet to come
	}
	perViolation := iterationsPerViolation * max(1, float64(s.iterations-s.run.firstIteration)/float64(s.NumRows()+1))
	perIteration := float64(s.Work()-d.work) / float64(max(1, s.iterations-d.iterations))
	ahead := float64(violations) * perViolation * perIteration
	budget := min(max(ahead, spent/latestShare), spent/earliestShare)
	var taken bool
	switch {
	case spent < leastDetour:
	case s.run.limits.Workers > 1:
		taken = s.race(int64(budget))
	default:
		taken = s.takeDetour(int64(budget), int64(analysisShare*spent))
	}
	d.work, d.iterations = s.Work(), s.iterations
	return taken
}

// takeDetour reports whether it has replaced the basis. If the interior-point
// method costs more than the budget, its analysis more than the allowance, or if
// it fails, the simplex method can go on where it was.
func (s *Solver) takeDetour(budget, allowance int64) bool {
	d := &s.run.detour
	if d.solver == nil {
		if budget < interior.LeastCost(s.nonzeros, len(s.columns)-s.NumRows()) {
			return false
		}
		d.solver = interior.New(interior.Problem{Rows: s.NumRows(), Columns: s.columns, Cost: s.cost, Lower: s.lower, Upper: s.upper}, s.poll)
	}
	method, before := d.solver, d.solver.Work()
	var point *interior.Point
	if method.Cost() < budget && method.Analyze(allowance) && method.Cost() < budget {
		point, *d = method.Solve(func() int { return 1 }), detour{}
	}
	if s.work += method.Work() - before; point == nil {
		return false
	}
	s.crossOver(point)
	return true
}

// poll is cancelled for long work between refactorisations.
func (s *Solver) poll() bool {
	s.reportProgress()
	return s.cancelled()
}
