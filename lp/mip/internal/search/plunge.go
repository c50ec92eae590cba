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

// searchTree plunges from one open node after another. Worker 0 starts at the root.
func (w *worker) searchTree() {
	w.treeStart = w.Work()
	n, ok := tree.Node{}, true
	if w.id > 0 {
		n, ok = w.queue.Take(w.id, w.Limit())
	}
	for ok {
		more := w.plunge(n)
		w.queue.Release(w.id, w.stack)
		if !more {
			return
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

// abandon keeps n open when the search ends early. The root cannot be queued,
// so a stand-in carries its bound.
func (w *worker) abandon(n tree.Node) bool {
	if n.IsRoot() {
		fork := n.Split(nil, "")
		fork.Bound[0] = w.bound
		n = tree.Node{Fork: fork}
	}
	w.stack = append(w.stack, n)
	return false
}

// mayGoOn reports whether another node may be solved.
func (w *worker) mayGoOn() bool {
	return !w.stopped() && !w.restart.Load() && (w.NodeLimit == 0 || w.solved == 0 && w.id == 0 || w.nodes.Load() < w.NodeLimit)
}

// promising reports whether a plunge that has met so many leaves should go on
// to n, while the best open node has the bound lowest.
func (w *worker) promising(n tree.Node, lowest float64, leaves int) bool {
	limit := w.Limit()
	switch {
	case n.LowerBound() > limit:
		return true // it is closed at once
	case !problem.Finite(limit):
		return leaves < 20
	case leaves == 0:
		return true
	}
	return leaves < 100 && n.LowerBound() <= lowest+0.5*(limit-lowest)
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
	if !w.enter(n) {
		return nil, true
	}
	if n.Fork != w.lastFork {
		w.lp.Decode(basis)
		w.cutPool.Add(w.lp.Purge(treeCutAge, 1+len(w.lp.Cuts)/8)...)
	}
	w.lastFork = n.Fork
	fork, ok := w.solveNode(n, distant)
	if fork != nil {
		w.lastFork = fork
	}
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
	for ; !a.IsRoot() && (a.Depth() > len(w.path) || w.path[a.Depth()-1] != a); a = a.Parent() {
		w.route = append(w.route, a)
	}
	w.retreat(a.Depth())
	for _, a := range slices.Backward(w.route) {
		if a.Fork != w.lastFork || len(w.route) > 1 {
			for c := range a.Fixings {
				w.d.Tighten(c)
			}
		}
		if !w.d.Propagate() {
			return false
		}
		from := w.d.Len()
		w.path = append(w.path, a)
		ok := w.d.Branch(a.Change())
		if w.inferences = w.d.Len() - from; !ok {
			w.history.Branched(a.Col, a.Side, w.inferences, true)
			w.Learn(0)
			return false
		}
	}
	return w.d.Propagate()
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
