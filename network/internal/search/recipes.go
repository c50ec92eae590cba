package search

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/gomory/gomory/network/internal/anneal"
)

// A span is a range from which a parameter is drawn, evenly in its logarithm. No one
// setting suits all instances. The fields of anneal.Recipe say what each trades.
type span struct{ low, high float64 }

func (s span) draw(random *rand.Rand) float64 { return anneal.Between(s.low, s.high, random.Float64()) }

const (
	// A quick run has no time to cool from high up, or to mend overloads late.
	quickHeat, quickFirmness = 0.1, 2.5
	// An interim run follows a relaxation that is still rough.
	interimThreshold, interimBias, interimHeat, interimFirmness = 0.05, 0.6, 0.3, 1.5
	// childBias is the most for a run from parents.
	childBias = 0.8
	// relaxedShare is the relaxation's part in a child's guide.
	relaxedShare = 0.3
	// The chance that a child only refines its better parent grows from the first to
	// the last over the epoch.
	firstRefining, lastRefining = 0.1, 0.7
	// One run in unguidedRuns may use every arc, as the guide may be wrong.
	unguidedRuns = 12
)

func interimRecipe(r anneal.Recipe, guide []float64) anneal.Recipe {
	r.Guide, r.Fresh = guide, true
	r.Threshold, r.Bias, r.Heat, r.Firmness = interimThreshold, interimBias, interimHeat, interimFirmness
	return r
}

// nextRecipe returns the next run, or false once the epoch is over.
func (e *epoch) nextRecipe(random *rand.Rand) (r anneal.Recipe, ok bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	done := e.done()
	if done >= 1 {
		return r, false
	}
	if guide := e.prover.guide(random); guide != nil {
		r = e.freshRecipe(random, guide)
	} else if e.runs < e.size || len(e.members) == 0 {
		r = e.freshRecipe(random, e.guides[(e.runs+1)%len(e.guides)])
	} else {
		r = e.childRecipe(random, done)
	}
	r.Length = anneal.Allowance{Tries: min(e.run.Tries, e.length.Tries-e.spent), Span: e.run.Span}
	if left := time.Duration((1 - done) * float64(e.length.Span)); left < e.run.Span*3/2 {
		r.Length.Span = left
	}
	firmness := span{0.6, 1.6}
	r.Firmness = firmness.draw(random) * float64(1+min(e.failures, 4))
	if e.failures > 1 && random.IntN(2) == 0 || random.IntN(unguidedRuns) == 0 && e.size > 4 {
		r.Threshold = 0
	}
	e.runs++
	e.spent += r.Length.Tries
	return r, true
}

func (e *epoch) freshRecipe(random *rand.Rand, guide []float64) anneal.Recipe {
	threshold, heat, bias := span{0.006, 0.1}, span{0.17, 0.42}, span{0.15, 0.9}
	return anneal.Recipe{Guide: guide, Threshold: threshold.draw(random), Start: e.first, Fresh: true,
		Heat: heat.draw(random), Bias: bias.draw(random)}
}

// childRecipe starts anew between its parents, or from a mix of their trees, or
// from the better of them at little heat. That last gets likelier toward the end.
func (e *epoch) childRecipe(random *rand.Rand, done float64) anneal.Recipe {
	threshold, refiningHeat, mixingHeat, rebuildingHeat := span{0.015, 0.3}, span{0.03, 0.12}, span{0.06, 0.25}, span{0.15, 0.4}
	parents := random.Perm(len(e.members))[:min(len(e.members), 2+random.IntN(2))]
	guide := slices.Clone(e.guides[0])
	for a := range guide {
		guide[a] *= relaxedShare
		for _, i := range parents {
			if e.members[i].open[a] {
				guide[a] += (1 - relaxedShare) / float64(len(parents))
			}
		}
	}
	better := e.members[slices.Min(parents)]
	r := anneal.Recipe{Guide: guide, Threshold: relaxedShare * threshold.draw(random), Bias: childBias * random.Float64(), Start: better.Plan, Weights: better.weights}
	switch {
	case random.Float64() < firstRefining+(lastRefining-firstRefining)*done*done:
		r.Heat, r.Bias = refiningHeat.draw(random), r.Bias/2
	case random.IntN(2) == 0:
		r.Heat, r.Fresh, r.Weights = rebuildingHeat.draw(random), true, nil
	default:
		r.Heat, r.Start = mixingHeat.draw(random), e.EmptyPlan()
		for cell := 0; cell < len(r.Start.Next); cell += e.Nodes {
			copy(r.Start.Next[cell:][:e.Nodes], e.members[parents[random.IntN(len(parents))]].Next[cell:])
		}
	}
	return r
}
