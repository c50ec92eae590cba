package simplex

import "github.com/gomory/gomory/lp/internal/interior"

// The cost of the interior-point method can be told in advance, and that of the
// simplex method only guessed on the way. So a cold solve starts with the
// latter, and takes a detour through the former if that comes to look cheaper.

const (
	// leastDetour is the work within which a solve never leaves the simplex method.
	leastDetour = 3_000_000
	// iterationsPerViolation is what the simplex method usually still needs for
	// each violation that pricing has listed.
	iterationsPerViolation = 4
	// Whatever the outlook, the detour is taken no sooner and no later than when
	// these shares of its cost have been spent.
	earliestShare, latestShare = 0.05, 1.5
	// analysisMargin is the multiple of the budget at which an analysis is broken
	// off. It is repeated if the budget grows that much.
	analysisMargin = 4
)

// rerouted is how a method ends whose basis has been replaced by a crossover.
const rerouted Status = -1

// A detour is the state of that decision.
type detour struct {
	open, phaseOne bool
	firstWork      int64
	// The totals when it was last considered.
	work, iterations int64
	cost             int64 // a floor until there is a solver
	solver           *interior.Solver
}

func (s *Solver) openDetour() {
	s.run.detour = detour{open: true, firstWork: s.Work(), work: s.Work(), iterations: s.iterations}
}

// affordable returns the most that a detour may cost to be worth taking now.
func (s *Solver) affordable() int64 {
	d := &s.run.detour
	spent, violations := float64(s.Work()-d.firstWork), len(s.list)
	perIteration := float64(s.Work()-d.work) / float64(max(1, s.iterations-d.iterations))
	d.work, d.iterations = s.Work(), s.iterations
	if spent < leastDetour {
		return 0
	}
	if d.phaseOne {
		violations = max(violations, s.NumRows()/2) // phase two is yet to come
	}
	ahead := iterationsPerViolation * float64(violations) * perIteration
	return int64(min(max(ahead, spent/latestShare), spent/earliestShare))
}

// takeDetour reports whether it has replaced the basis. If the interior-point
// method costs more than the budget, or fails, the simplex method can go on
// where it was.
func (s *Solver) takeDetour(budget int64) bool {
	d := &s.run.detour
	if budget <= d.cost {
		return false
	}
	problem := interior.Problem{Rows: s.NumRows(), Columns: s.columns, Cost: s.cost, Lower: s.lower, Upper: s.upper}
	if d.cost == 0 {
		d.cost = interior.LeastWork(problem)
	}
	if d.solver == nil && budget > d.cost {
		var work int64
		d.solver, d.cost, work = interior.New(problem, analysisMargin*float64(budget), s.poll)
		s.work += work
		d.work += work
	}
	if d.solver == nil || budget <= d.cost {
		return false
	}
	point, work := d.solver.Solve()
	s.work += work
	if *d = (detour{}); point == nil {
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
