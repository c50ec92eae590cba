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
	treeCutAge = 30
	// maxRegistered bounds the entries of the cuts that the tree keeps.
	maxRegistered = 8_000_000
)

// cutRoot adds rounds of cuts until the bound stalls.
func (w *worker) cutRoot() ending {
	if w.Cuts == 0 || len(w.fractional) == 0 {
		return proceeding
	}
	w.report("cuts")
	first, start := w.bound, w.Work()
	budget := int64(w.Cuts * float64(10*w.rootWork+20_000*min(w.p.Size(), 10_000)))
	patience := int(math.Ceil(3 * math.Sqrt(w.Cuts)))
	fewest := len(w.fractional)
	for round, stalls := 0, 0; stalls < patience && round < int(100*w.Cuts) && len(w.fractional) > 0; round++ {
		if w.stopped() || w.Work()-start > budget {
			break
		}
		before := w.bound
		if !w.separateRoot(round, stalls > 0) {
			break
		}
		if result := w.evaluateRoot(); result != proceeding {
			return result
		}
		if stalls++; w.progressed(first, before) || 10*len(w.fractional) < 9*fewest {
			stalls = 0
		}
		fewest = min(fewest, len(w.fractional))
		if w.Heuristics > 0 && round%5 == 4 {
			w.heuristics.Round(w.x, 0.2+0.6*w.random.Float64(), w.rootWork)
		}
		if result := w.reconsider(); result != proceeding {
			return result
		}
	}
	w.treeCuts = w.Cuts >= 1 && (w.bound > first+Resolution(first) || len(w.stage.cuts) > 0)
	return proceeding
}

// progressed reports whether the last round raised the bound from before by a
// fair share of what all rounds since first have, and of the gap.
func (w *worker) progressed(first, before float64) bool {
	rise, gap := w.bound-before, w.Limit()-before
	if !problem.Finite(gap) {
		gap = 0
	}
	return rise > max(0.005*(w.bound-first), 0.001*min(gap, 10*(w.bound-first)), Resolution(before))
}

func (w *worker) loadSeparator() *cuts.Separator {
	if w.structure == nil {
		w.structure = cuts.Analyze(w.p, w.implications)
		w.Spend(3 * w.p.Size())
	}
	if w.separator == nil {
		w.separator = cuts.NewSeparator(w.ctx, w.structure)
	}
	w.separator.Load(w.lp.Point())
	return w.separator
}

// separateRoot runs all separators, and reports whether the LP gained a cut.
// Lift-and-project is dear, and waits until the others have stalled.
func (w *worker) separateRoot(round int, stalled bool) bool {
	s := w.loadSeparator()
	budget := int64(min(w.Cuts, 2) * float64(min(100*w.p.Size(), 5_000_000)+100_000))
	s.Implications()
	s.Cliques(budget)
	s.GUBCovers(budget, w.random)
	s.Covers(budget, w.random)
	s.Rounding(budget, w.random)
	s.FlowCovers(budget, w.random)
	s.FlowPaths(budget, w.random)
	s.ZeroHalf(budget)
	s.Gomory(w.lp, 500, 2*budget, w.random)
	if w.Cuts > 1 || w.Cuts == 1 && stalled && round > 0 {
		s.LiftAndProject(w.lp.Clone(), 50, budget, w.random)
	}
	w.cutPool.Add(s.Take()...)
	selected := w.cutPool.Select(w.x, 100+int(w.p.NumRows())/2, 2000+len(w.p.Rows.Index)/2)
	if len(selected) == 0 {
		return false
	}
	w.cutPool.Add(w.lp.Purge(rootCutAge, 1)...)
	for _, c := range selected {
		w.lp.AddCut(c, false)
	}
	return true
}

// separateInTree adds cuts from the pool and, while their budget lasts, new
// ones. It reports whether the LP gained any.
func (w *worker) separateInTree(distant bool) bool {
	before := w.Work()
	if !w.treeCuts || float64(w.cutWork) > 0.05*w.Cuts*float64(before-w.treeStart+w.rootWork) {
		return false
	}
	if distant && w.lp.Registered() < maxRegistered {
		s, budget := w.loadSeparator(), 10*w.p.Size()
		s.Implications()
		s.Cliques(budget)
		s.GUBCovers(budget, w.random)
		s.Rounding(budget, w.random)
		s.FlowCovers(budget, w.random)
		s.Gomory(w.lp, 10, budget, w.random)
		w.cutPool.Add(s.Take()...)
	} else if !distant {
		return false
	}
	selected := w.cutPool.Select(w.x, 10, 200+len(w.p.Rows.Index)/20)
	for _, c := range selected {
		w.lp.AddCut(c, false)
	}
	w.cutWork += w.Work() - before + int64(len(selected))*w.p.Size()
	return len(selected) > 0
}
