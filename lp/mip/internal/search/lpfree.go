package search

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/tabu"
)

// The searches that need no LP take turns with the tree. These are their shares
// of its work.
const (
	// tabuShare and urgentShare hold while there is no solution. The latter is the clause
	// search's, which keeps it for as long as it looks likely to end the search.
	tabuShare, urgentShare = 0.25, 0.5
	// wideGapShare holds for tight clauses while the tree is far from a proof, and
	// idleShare otherwise.
	wideGapShare, idleShare = 0.15, 0.02
	// The shares shrink by these factors during the first relaxation, which often leads
	// straight to a solution, and where most columns need an LP anyway.
	unrelaxedFactor, continuousFactor = 0.5, 0.3
	// persistence is how many times longer than up to its last success the clause
	// search stays urgent, unless another solution is found.
	persistence = 3
	// headStart is the work of the tree that earns no turn once there is a solution:
	// an easy problem is done by then.
	headStart = 100_000_000
	// fewSteps is the number of objective values in the gap up to which a problem is
	// one of satisfiability, unless the relaxation has moved the bound.
	fewSteps = 2
	// fewStepsUnrelaxed takes its place while there is no relaxation to give a bound.
	fewStepsUnrelaxed = 10
	// tightGlue is the mean glue up to which clauses count as tight.
	tightGlue = 30
	// uselessGlue is that from which they get no turn once there is a solution.
	uselessGlue = 100
)

// A localSearch is the tabu search for a first solution.
type localSearch struct {
	*tabu.Search
	work, restartAt int64
}

func (w *worker) takesTurns() bool {
	return w.id == 0 && w.depth == 0 && w.Heuristics > 0 && len(w.lp.Integers()) > 0 && len(w.p.Guards) == 0 && w.Lazy == nil
}

// searchBeforeRelaxation fixes and propagates for a first solution. A problem that is
// small or has few rows gets its relaxation sooner.
func (w *worker) searchBeforeRelaxation() ending {
	const passes, most = 60, 100_000_000
	if !w.takesTurns() || w.restarts > 0 || w.p.Size() < sprintSize || w.p.IsWide() || problem.Finite(w.Limit()) {
		return proceeding
	}
	if w.searchClauses(w.effort(min(passes*w.p.Size(), most)), nil) {
		return exhausted
	}
	return proceeding
}

// evaluateInTurns is evaluateRoot for an LP that may take long: the other searches take
// their turns in the middle of it, and end it if they finish.
func (w *worker) evaluateInTurns() ending {
	ctx, finished := w.ctx, false
	inner, cancel := context.WithCancel(ctx)
	defer cancel()
	w.ctx, w.meanwhile = inner, func(int64) {
		if w.takeTurns() == exhausted || w.provedBound() > w.Limit() {
			finished = true
			cancel()
		}
	}
	result := w.evaluateRoot()
	if w.ctx, w.meanwhile = ctx, nil; finished {
		return exhausted
	}
	return result
}

// turnsDue returns the work that the clause search and the local search are owed,
// or 0 for either if that is too little to be worth a turn.
func (w *worker) turnsDue() (clauses, local int64) {
	if !w.takesTurns() {
		return 0, 0
	}
	c, main := &w.clauses, w.Work()-w.clauses.work-w.local.work
	due := func(share float64, spent int64) int64 {
		if w.x == nil {
			share *= unrelaxedFactor
		}
		if w.mostlyContinuous() {
			share *= continuousFactor
		}
		if owed := w.effort(int64(share*float64(main))) - spent; owed > 50*w.p.Size()+spent/8 {
			return owed
		}
		return 0
	}
	if !problem.Finite(w.Limit()) {
		clauses, local = due(urgentShare, c.work), due(tabuShare, w.local.work)
	} else if main -= headStart; w.nearlySatisfiability() {
		clauses = due(urgentShare, c.work)
	} else if c.Solver == nil && !w.p.IsWide() || c.Solver != nil && c.Glue() <= uselessGlue {
		share := idleShare
		if w.farFromProof && c.Solver != nil && c.Glue() <= tightGlue {
			share = wideGapShare
		}
		if clauses = due(share, c.work-c.firstWork); w.Limit() == c.wonLimit {
			clauses = max(clauses, min(due(urgentShare, c.work), persistence*c.wonAt-c.work))
		}
	}
	if c.retired {
		clauses = 0
	}
	return clauses, local
}

// nearlySatisfiability reports whether all that is left is to decide on an objective
// value or two, about which the relaxation has nothing to say.
func (w *worker) nearlySatisfiability() bool {
	if w.x == nil {
		return w.stepsLeft() < fewStepsUnrelaxed && w.clausesAreTight()
	}
	return w.stepsLeft() < fewSteps && w.provedBound() < w.uncutBound+w.step && w.clausesAreTight()
}

// stepsLeft returns about how many objective values are still of use, or +∞.
func (w *worker) stepsLeft() float64 {
	if gap := w.Limit() - w.provedBound(); w.step > 0 && gap >= 0 {
		return gap / w.step
	}
	return math.Inf(1)
}

// clausesAreTight reports whether the clause search, as far as it has been tried,
// learns short clauses and needs no LP.
func (w *worker) clausesAreTight() bool {
	c := &w.clauses
	return !c.retired && c.lp == nil && !w.p.IsWide() && (c.Solver == nil || c.Glue() <= tightGlue)
}

func (w *worker) turnIsDue() bool {
	clauses, local := w.turnsDue()
	return clauses+local > 0
}

// takeTurns runs the searches that are due. It leaves the domain as it is.
func (w *worker) takeTurns() ending {
	clauses, local := w.turnsDue()
	if clauses > 0 && w.searchClauses(clauses, w.x) {
		return exhausted
	}
	if local > 0 && !problem.Finite(w.Limit()) {
		w.searchLocally(local, w.x)
	}
	return proceeding
}

// takeTurnsAtRoot is takeTurns, and evaluates the root again if there is news.
func (w *worker) takeTurnsAtRoot() ending {
	if len(w.fractional) == 0 || !w.turnIsDue() {
		return proceeding
	}
	return w.perform(w.takeTurns, w.reconsider)
}

// searchLocally resumes the tabu search. Each time that its work has grown fourfold, it
// starts afresh from the guide, a solution of the relaxation.
func (w *worker) searchLocally(budget int64, guide []float64) {
	l, before := &w.local, int64(0)
	if l.Search == nil || guide != nil && l.work >= l.restartAt {
		l.Search = tabu.New(w.p, guide, w.random)
		if guide != nil {
			l.restartAt = 4 * (l.work + budget)
		}
	} else {
		before = l.Work
	}
	x := l.Run(w.ctx, budget)
	l.work += l.Work - before
	if w.Spend(l.Work - before); x != nil {
		w.Submit(x)
		l.Search = nil
	}
}
