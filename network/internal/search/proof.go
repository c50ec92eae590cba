package search

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/gomory/gomory/network/internal/branch"
	"github.com/gomory/gomory/network/internal/relax"
)

// A prover lends the workers to branch and bound between their annealing runs.
type prover struct {
	*search
	tree    *branch.Tree
	workers []*branch.Worker // each made on first use
	// rootBound is the relaxation's, and strengthening its part that fractional
	// knapsacks would lose.
	rootBound, strengthening float64

	mu         sync.Mutex
	fractional *bool // the tree's knapsacks, once that is decided
	// credit is the effort that the tree may still spend, and spent what it has.
	credit, spent time.Duration
}

// The tree's shares of all effort. Its bound rises with the logarithm of the effort,
// so a small share gets most of it. It gets a large one if a proof is in reach. That
// annealing keeps finding the same design may be chance, and against a deadline earns
// only convergedFactor.
const firstTreeShare, leastTreeShare, mostTreeShare, convergedFactor = 0.015, 0.1, 0.8, 3

const (
	// wholeWorth is the share of the root's gap that whole items must have closed for
	// the tree to use them, at a third of the speed.
	wholeWorth = 0.12
	// optimism scales the effort that is left when judging a proof in reach, since a
	// gap closes faster toward the end.
	optimism = 2
	// A node's trials take at most one of trialParts of the tree's effort.
	trialParts = 100
	// leastNodes is the size from which a tree tells that. Its first splits gain far more
	// than later ones.
	leastNodes = 30
	// leastClosed is the share of the root's gap from which the nodes guide annealing.
	leastClosed = 0.3
	// workTime is roughly what a unit of the relaxation's work takes.
	workTime = time.Nanosecond
)

func (s *search) newProver(root *relax.State, bound, strengthening float64) *prover {
	return &prover{search: s, tree: branch.New(s.Record, root, bound), workers: make([]*branch.Worker, len(s.movers)),
		rootBound: bound, strengthening: strengthening}
}

// earn credits the tree with its share, for so much effort on annealing. That is less
// where annealing has less than plenty of time.
func (p *prover) earn(ctx context.Context, annealing time.Duration, plenty float64, converged bool) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	share := leastTreeShare * plenty
	if _, paced := p.left(ctx); p.inReach(ctx) || converged && !paced {
		share = mostTreeShare
	} else if converged {
		share *= convergedFactor
	}
	p.credit += time.Duration(share / (1 - share) * float64(annealing))
}

// closed returns the share of the root's gap that the tree has closed.
func (p *prover) closed() float64 { return (p.tree.Bound() - p.rootBound) / (p.Cutoff() - p.rootBound) }

// guide returns the relaxed design of a node, the likelier the more of the gap is closed,
// or nil. The open nodes hold all better designs, and are by then far sharper than the root.
func (p *prover) guide(random *rand.Rand) []float64 {
	if p == nil || !(random.Float64() < p.closed()-leastClosed) {
		return nil
	}
	return p.tree.Design()
}

// inReach guesses whether the tree can be finished, from the rule that each doubling
// of the nodes closes the same part of the gap.
func (p *prover) inReach(ctx context.Context) bool {
	nodes, _ := p.tree.Nodes()
	closed := p.closed()
	left, paced := p.left(ctx)
	if left *= time.Duration(len(p.movers)); !paced {
		left = 10 * p.spent
	}
	return nodes > leastNodes && closed > 0 && math.Pow(float64(nodes), 1/closed-1)*float64(p.spent) < optimism*float64(left)
}

// work has a worker solve nodes while the tree has credit.
func (p *prover) work(ctx context.Context, index int) error {
	if p == nil || math.IsInf(p.Cutoff(), 1) {
		return nil
	}
	for effort := time.Duration(0); p.charge(effort) && ctx.Err() == nil; {
		w, began := p.worker(index), time.Now()
		before := w.Work()
		if more, err := w.Step(ctx, p.trialWork(ctx)); err != nil || !more {
			return err
		}
		effort = p.effort(ctx, began, time.Duration(w.Work()-before+1000)*workTime)
	}
	return nil
}

// trialWork is what one node may spend on trying splits. That pays only in a tree that
// will have many nodes.
func (p *prover) trialWork(ctx context.Context) int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	effort := p.spent + p.credit
	if left, paced := p.left(ctx); paced {
		effort += time.Duration(leastTreeShare * float64(left) * float64(len(p.movers)))
	}
	return int64(effort / workTime / trialParts)
}

// charge takes effort off the credit, and reports whether some is left.
func (p *prover) charge(effort time.Duration) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.credit, p.spent = p.credit-effort, p.spent+effort
	return p.credit > 0
}

func (p *prover) worker(index int) *branch.Worker {
	if p.workers[index] == nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.fractional == nil {
			p.fractional = new(p.strengthening < wholeWorth*(p.Cutoff()-p.rootBound))
		}
		l := p.relaxation.Fork()
		l.Fractional = *p.fractional
		p.workers[index] = p.tree.NewWorker(l)
	}
	return p.workers[index]
}

// advance gives the tree a first turn, in which it finishes an easy instance: as long
// as the search so far, or a small share of a deadline.
func (p *prover) advance(ctx context.Context, converged bool) {
	if p == nil {
		return
	}
	p.credit = p.nominalTime(p.Count(0))
	if left, paced := p.left(ctx); paced {
		p.credit = time.Duration(firstTreeShare * float64(left) * float64(len(p.movers)))
	}
	if converged {
		p.credit *= 4
	}
}
