package search

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/cuts"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

const (
	// rootCutAge and treeCutAge are the numbers of LPs in a row in which a cut
	// must be slack to go back to the pool.
	rootCutAge = 2
	treeCutAge = 8
	// maxRegistered bounds the entries of the cuts that the tree keeps.
	maxRegistered = 8_000_000
	// shortCut is the most entries that a cut may have once long ones are too dear.
	shortCut = 8
	// smallSize is the size up to which the budget for cuts grows with the problem.
	smallSize = 10_000
)

// cutRoot adds rounds of cuts until the bound stalls.
func (w *worker) cutRoot() ending {
	if w.Cuts == 0 || w.cutsBanned || len(w.fractional) == 0 {
		return proceeding
	}
	w.report("cuts")
	budget := w.Cuts * float64(2*w.rootWork+3000*min(w.p.Size(), smallSize))
	patience, start, fewest := int(math.Ceil(3*math.Sqrt(w.Cuts))), w.Work(), len(w.fractional)
	affordable := w.affordableIteration()
	for round, stalls := 0, 0; stalls < patience && round < int(100*w.Cuts) && len(w.fractional) > 0; round++ {
		before := w.bound
		if w.stopped() || w.beyond(0.2) || !w.separateRoot(stalls > 0) && !(w.wakeSeparators() && w.separateRoot(true)) {
			break
		}
		if result := w.evaluateCuts(affordable); result != proceeding {
			return result
		}
		if w.bound < before {
			continue // the long cuts have gone
		}
		// The more the rounds have cost, the more each must gain.
		demand := 0.002 * math.Sqrt(0.1+float64(w.Work()-start)/budget) / w.Cuts
		switch progress := w.progress(before); {
		case w.p.Size() < smallSize && float64(w.Work()-start) > budget && w.cutsAreFutile():
			stalls++
		case progress > demand || 10*len(w.fractional) < 9*fewest:
			stalls = 0
		case progress < demand/10 && float64(w.Work()-start) > budget:
			stalls += 2
		default:
			stalls++
		}
		fewest = min(fewest, len(w.fractional))
		w.betweenRounds(round)
		if result := w.perform(w.reconsider, w.takeTurnsAtRoot); result != proceeding {
			return result
		}
	}
	return proceeding
}

// affordableIteration returns the most work that cuts may make a simplex iteration
// take. Few fractional columns promise a shallow tree, of which cuts can spare only
// a few levels, and each level is worth a factor of two.
func (w *worker) affordableIteration() float64 {
	if w.restarts > 0 || w.Cuts > 1 {
		return math.Inf(1)
	}
	uncut := float64(w.lp.Work()) / float64(w.lp.Iterations()+1)
	return max(uncut*math.Exp2(float64(len(w.fractional))/4), float64(w.p.Size()), 30_000)
}

// evaluateCuts evaluates the root with its new cuts. If an iteration takes more work
// than is affordable, it leaves only short cuts, now and from now on.
func (w *worker) evaluateCuts(affordable float64) ending {
	work, iterations := w.lp.Work()+50*w.p.Size(), w.lp.Iterations()-50 // the margins are for a solve's fixed costs
	if result := w.evaluateRoot(); result != proceeding || w.shortCuts.Load() || w.cutsCloseGap() ||
		float64(w.lp.Work()-work) <= affordable*float64(w.lp.Iterations()-iterations) {
		return result
	}
	w.shortCuts.Store(true)
	w.cutPool.Clear()
	w.lp.RemoveLonger(shortCut)
	w.bound = w.uncutBound
	return w.evaluateRoot()
}

// cutsCloseGap reports whether the cuts make up so much of the bound, as they do
// against a big M, that they are worth any price.
func (w *worker) cutsCloseGap() bool {
	const share = 0.2
	return w.bound-w.uncutBound > share*math.Abs(w.bound)
}

// cutsAreFutile reports whether the cuts have closed so little of the gap that the
// tree will have to do the work whatever more they gain.
func (w *worker) cutsAreFutile() bool {
	const share = 0.15
	return problem.Finite(w.Limit()) && w.bound-w.uncutBound < share*(w.Limit()-w.uncutBound)
}

// progress returns the rise of the bound from before, as a share of the gap. A
// poor incumbent, or none, says little, so what cuts have gained caps the gap.
func (w *worker) progress(before float64) float64 {
	if w.bound-before <= Resolution(before) {
		return 0
	}
	gained := w.bound - w.uncutBound
	return (w.bound - before) / max(min(w.Limit()-before, 0.3*gained), 0.02*gained)
}

func (w *worker) loadSeparator() *cuts.Separator {
	if w.structure == nil {
		w.structure = cuts.Analyze(w.p, w.implications)
		w.Spend(3 * w.p.Size())
	}
	if w.separator == nil {
		w.separator = cuts.NewSeparator(w.ctx, w.structure)
	}
	if w.shortCuts.Load() {
		w.separator.MaxLength = shortCut
	}
	w.separator.Load(w.lp.Point())
	return w.separator
}

// separateRoot runs all separators, and reports whether the LP gained a cut.
// Lift-and-project is dear, and waits until the others have stalled.
func (w *worker) separateRoot(stalled bool) bool {
	s := w.loadSeparator()
	budget := int64(min(w.Cuts, 2) * float64(min(100*w.p.Size(), 5_000_000)+100_000))
	separators := [numSeparators]func(){
		s.Implications,
		func() { s.Cliques(budget) },
		func() { s.GUBCovers(budget, w.random) },
		func() { s.Covers(budget, w.random) },
		func() { s.Rounding(budget, w.random) },
		func() { s.FlowCovers(budget, w.random) },
		func() { s.FlowPaths(budget, w.random) },
		func() { s.CutSets(budget, w.random) },
		func() { s.ZeroHalf(budget) },
		func() { s.Gomory(w.lp, 500, 2*budget, w.random) },
		func() {
			if w.Cuts > 1 || w.Cuts == 1 && stalled {
				s.LiftAndProject(w.lp.Clone(), 50, budget, w.random)
			}
		},
	}
	origin := map[*cuts.Cut]int{}
	for k, separate := range separators {
		if w.ctx.Err() != nil {
			return false
		}
		if m := &w.merits[k]; m.rest > 0 {
			m.rest--
			continue
		}
		before := s.Work
		separate()
		for _, c := range s.Take() {
			w.cutPool.Add(c)
			origin[c] = k
		}
		w.merits[k].work = s.Work - before
	}
	if w.ctx.Err() != nil {
		return false
	}
	selected := w.cutPool.Select(w.x, 100+int(w.p.NumRows())/2, 2000+len(w.p.Rows.Index)/2)
	for _, c := range selected {
		if k, fresh := origin[c]; fresh {
			w.merits[k].selected++
		}
	}
	w.judgeSeparators(len(selected))
	if len(selected) == 0 || w.ctx.Err() != nil {
		return false
	}
	w.cutPool.Add(w.lp.Purge(rootCutAge, 1)...)
	for _, c := range selected {
		w.lp.AddCut(c, false)
	}
	return true
}

// An audit weighs what the cuts add to the bounds of some nodes against what a
// level of branching adds.
type audit struct {
	samples        int
	cuts, branches float64
	next           int64 // the node from which the next sample is due
}

// auditCuts samples the node in hand, and with enough samples decides. Cuts make
// each node several times dearer, so they go unless they spare the tree a few
// levels; if they spare it many, more are sought.
func (w *worker) auditCuts(depth int) {
	const samples = 6
	a := &w.audit
	if w.id > 0 || a.samples == samples || w.solved < a.next+5 || len(w.lp.Cuts) == 0 || w.ctx.Err() != nil {
		return
	}
	without, work := w.lp.ValueWithoutCuts(w.ctx)
	w.Spend(work)
	a.cuts += w.lp.Value() - without
	a.branches += (w.lp.Value() - w.rootBound) / float64(depth)
	if a.samples, a.next = a.samples+1, w.solved; a.samples == samples {
		worth := (a.cuts - samples*Resolution(without)) / max(a.branches, Resolution(without))
		w.noCuts.Store(worth < 2.5 && w.Cuts <= 1)
		w.treeCuts.Store(w.Cuts > 1 || w.Cuts == 1 && worth > 5)
	}
}

// separateInTree adds cuts, while their budget lasts. It reports whether the LP
// gained any.
func (w *worker) separateInTree() bool {
	before := w.Work()
	if !w.treeCuts.Load() || float64(w.cutWork) > 0.03*w.Cuts*float64(before-w.treeStart) || w.lp.Registered() > maxRegistered {
		return false
	}
	s, budget := w.loadSeparator(), 10*w.p.Size()
	s.Implications()
	s.Cliques(budget)
	s.GUBCovers(budget, w.random)
	s.Rounding(budget, w.random)
	s.FlowCovers(budget, w.random)
	s.CutSets(budget, w.random)
	s.Gomory(w.lp, 10, budget, w.random)
	w.cutPool.Add(s.Take()...)
	selected := w.cutPool.Select(w.x, 10, 200+len(w.p.Rows.Index)/20)
	for _, c := range selected {
		w.lp.AddCut(c, false)
	}
	w.cutWork += w.Work() - before + int64(len(selected))*w.p.Size()
	return len(selected) > 0
}

const numSeparators = 11

// A merit is how a separator has fared in the last round, and what follows from it.
type merit struct {
	work     int64
	selected int
	misses   int // rounds in a row in which it did not pay
	rest     int // rounds to sit out
}

// judgeSeparators rests the separators whose share of the selected cuts is far
// below their share of the work, and for longer each time.
func (w *worker) judgeSeparators(selected int) {
	total := int64(1)
	for _, m := range w.merits {
		total += m.work
	}
	for k := range w.merits {
		switch m := &w.merits[k]; {
		case 20*m.work < total:
		case 5*int64(m.selected)*total > m.work*int64(selected):
			m.misses = 0
		default:
			m.misses++
			m.rest = 1<<min(m.misses, 5) - 1
		}
		w.merits[k].work, w.merits[k].selected = 0, 0
	}
}

// wakeSeparators ends all rests, and reports whether there was any.
func (w *worker) wakeSeparators() (woken bool) {
	for k := range w.merits {
		woken, w.merits[k].rest = woken || w.merits[k].rest > 0, 0
	}
	return woken
}
