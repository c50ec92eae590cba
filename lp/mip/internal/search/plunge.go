package search

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/problem"
	"github.com/gomory/gomory/lp/mip/internal/tree"
)

// crowded is the number of open nodes from which plunges run to their end, so
// that the queue stops growing.
const crowded = 1_500_000

// turnEvery is the number of nodes of a plunge after which other searches may take a turn.
const turnEvery = 8

// searchTree plunges from one open node after another. Worker 0 starts at the root.
func (w *worker) searchTree() {
	defer w.queue.Close()
	w.treeStart = w.Work()
	w.searchLattice()
	n, ok := tree.Node{}, true
	if w.id > 0 {
		n, ok = w.queue.Take(w.id, w.Limit())
	}
	for ok && w.plunge(n) {
		w.queue.Release(w.id, w.stack)
		w.searchLattice()
		if w.mayGoOn() && w.takeTurns() == exhausted {
			w.conclude(exhausted)
		}
		w.searchNeighborhoods()
		n, ok = w.queue.Take(w.id, w.Limit())
	}
}

// plunge searches depth first from n while the nodes are promising, since a
// child is much cheaper to solve than a distant node. It leaves the open nodes
// on the stack, and returns false if the search is to end.
func (w *worker) plunge(n tree.Node) bool {
	w.stack = w.stack[:0]
	lowest, open := w.queue.State()
	w.prove(w.roundUp(lowest))
	for steps, leaves := 0, 0; ; steps++ {
		if !w.mayGoOn() {
			return w.abandon(n)
		}
		fork, ok := w.visit(n, steps == 0)
		if !ok {
			return w.abandon(n)
		}
		if steps%turnEvery == turnEvery-1 && w.takeTurns() == exhausted {
			w.conclude(exhausted)
		}
		if fork != nil {
			n = tree.Node{Fork: fork, Side: w.preferredSide(fork)}
			w.stack = append(w.stack, tree.Node{Fork: fork, Side: 1 - n.Side})
		} else {
			w.closedWeight += math.Ldexp(1, -n.Depth())
			if leaves++; len(w.stack) == 0 {
				return true
			}
			n, w.stack = w.stack[len(w.stack)-1], w.stack[:len(w.stack)-1]
		}
		if open < crowded && w.Order != tree.DepthFirst && !w.promising(n, lowest, leaves) {
			w.stack = append(w.stack, n)
			return true
		}
		if len(w.stack) > 0 && w.queue.Hungry() {
			w.queue.Put(w.stack[:1])
			w.stack = slices.Delete(w.stack, 0, 1)
		}
		if steps%256 == 255 {
			lowest, _ = w.queue.State()
			w.prove(w.roundUp(lowest))
		}
	}
}

// abandon ends the search with n and the stack still open.
func (w *worker) abandon(n tree.Node) bool {
	bound := max(n.LowerBound(), w.rootBound)
	for _, other := range w.stack {
		bound = min(bound, other.LowerBound())
	}
	w.queue.Abandon(w.id, bound)
	return false
}

// mayGoOn reports whether another node may be solved.
func (w *worker) mayGoOn() bool {
	return !w.stopped() && !w.restart.Load() && ending(w.verdict.Load()) == proceeding &&
		(w.NodeLimit == 0 || w.solved == 0 && w.id == 0 || w.nodes.Load() < w.NodeLimit)
}

// promising reports whether a plunge that has met so many leaves should go on
// to n, while the best open node has the bound lowest.
func (w *worker) promising(n tree.Node, lowest float64, leaves int) bool {
	limit := w.Limit()
	switch {
	case n.LowerBound() > limit:
		return true // it is closed at once
	case w.latticeIsDue():
		return false
	case len(w.stack) > 1000+2*len(w.lp.Integers()):
		return false // a dive on wide columns may never meet a leaf
	case !problem.Finite(limit):
		return leaves < 20
	case leaves == 0:
		return true
	case w.searchAllowance() > 2*w.searchBudget():
		return false
	}
	return leaves < 100 && (n.LowerBound() <= lowest+0.5*(limit-lowest) || w.staysDeep(lowest))
}

// staysDeep reports whether a plunge should take up poor nodes too, while the best
// open node has the bound lowest. That is for nodes so cheap that a jump costs as
// much as their LP. Early on it teaches the pseudocosts what holds deep in the tree.
// Later, if the limit has long stood and the bound is halfway there, every open
// node is likely to need solving anyway.
func (w *worker) staysDeep(lowest float64) bool {
	if w.solved <= 200 || w.nodeIterations >= 12*w.solved || w.Order != tree.Hybrid {
		return false
	}
	return w.solved < 20_000 || w.solved > 2*w.improvedAt && lowest-w.rootBound > w.Limit()-lowest
}

// visit solves n, and returns its fork, or nil if it is closed. It returns
// false if it was interrupted.
func (w *worker) visit(n tree.Node, distant bool) (*tree.Fork, bool) {
	var basis string
	if !n.IsRoot() {
		basis = n.TakeBasis()
	}
	if n.LowerBound() > w.Limit() {
		return nil, true
	}
	if w.seenNews != w.news.Load() && (distant || w.Limit() < w.seenLimit) {
		if !w.catchUp() {
			return nil, true
		}
		if w.worthRestarting() {
			w.restart.Store(true)
			return nil, false
		}
	}
	if w.solved++; !n.IsRoot() {
		w.nodes.Add(1)
		w.bound = n.LowerBound()
	}
	if w.solved%reviewEvery == 0 {
		w.reviewNogoods()
	}
	if !w.enter(n) || !w.breakSymmetry() {
		return nil, true
	}
	if n.Fork != w.lastFork {
		w.lp.Decode(basis)
		w.cutPool.Add(w.lp.Purge(treeCutAge, 1+len(w.lp.Cuts)/8)...)
	}
	if w.noCuts.Load() {
		w.lp.BanCuts()
	}
	fork, ok := w.solveNode(n, distant)
	w.lastFork = fork
	return fork, ok
}

// enter makes the domain that of n: it undoes the levels that are not n's
// ancestors, and replays the rest. It returns false if n turns out to be empty.
func (w *worker) enter(n tree.Node) bool {
	if w.d.Failed() {
		if w.d.Level() == 0 {
			return false
		}
		w.retreat(w.d.Level() - 1)
	}
	w.fixings, w.route = w.fixings[:0], w.route[:0]
	a := n
	for ; !a.IsRoot() && !w.canResume(a); a = a.Parent() {
		w.route = append(w.route, a)
	}
	w.retreat(a.Depth())
	for k, a := range slices.Backward(w.route) {
		if a.Fork != w.lastFork || len(w.route) > 1 {
			for c := range a.Fixings {
				w.d.Tighten(c)
			}
		}
		// One propagation serves all the levels that are only passed through.
		if w.d.Failed() || k == 0 && !w.d.Propagate() {
			return false
		}
		w.path = append(w.path, level{Node: a, propagated: k <= 1})
		w.d.Push()
		w.d.Tighten(a.Change())
	}
	from := w.d.Len()
	ok := w.d.Propagate()
	if w.inferences = w.d.Len() - from; !ok && !n.IsRoot() {
		w.history.Branched(n.Col, n.Side, w.inferences, true)
		w.Learn(0)
	}
	return ok
}

// A level is a node whose branching has opened a level of the domain.
type level struct {
	tree.Node
	propagated bool // whether the domain up to this level has its consequences
}

// canResume reports whether backtracking gives the domain of n.
func (w *worker) canResume(n tree.Node) bool {
	return n.Depth() <= len(w.path) && w.path[n.Depth()-1] == level{Node: n, propagated: true}
}

// preferredSide returns the child to plunge into: the way that the column has
// moved since the root, or else the way that implies more.
func (w *worker) preferredSide(f *tree.Fork) uint8 {
	if w.root.x == nil {
		return 1
	}
	j := f.Col
	down := (w.root.x[j] - f.Value + 1) * (w.history.Inferences(j, 0) + 1)
	up := (f.Value - w.root.x[j] + 1) * (w.history.Inferences(j, 1) + 1)
	if down > up {
		return 0
	}
	return 1
}

// breakSymmetry cuts from the node in hand the solutions that have a mirror
// image in another node. It returns false if that is all of them.
func (w *worker) breakSymmetry() bool {
	if w.symmetries == nil {
		return true
	}
	w.branchings = w.branchings[:0]
	for _, n := range w.path {
		if w.symmetries.Moves(n.Col) {
			w.branchings = append(w.branchings, n.Change())
		}
	}
	w.Spend(w.symmetries.Restrict(w.d, w.branchings, w.restrict))
	return w.d.Propagate()
}
