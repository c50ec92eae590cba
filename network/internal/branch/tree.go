// Package branch is best-first branch and bound on the Lagrangian relaxation.
//
// A node takes over its parent's multipliers and mean flows, ascends a little, and fixes
// what its bound rules out. It then branches on whether an arc is open, or on whether
// an arc is in a tree. No LP is solved, so a node is cheap, and it keeps the
// strength of the knapsacks. The ascent is slow to close the last fraction of a gap,
// and so a node of which little is left goes to the MIP solver.
package branch

import (
	"container/heap"
	"math"
	"slices"
	"sync"

	"github.com/gomory/gomory/network/internal/record"
	"github.com/gomory/gomory/network/internal/relax"
)

const stage = "branch and bound"

// mostBytes is the memory of the open nodes beyond which the search goes depth first.
const mostBytes = 192 << 20

// A node is a part of its parent's domain.
type node struct {
	parent *relax.State
	split  *split // nil if the state is the node's own
	side   side
	bound  float64
}

// bytes is the node's share of the memory of its state.
func (n *node) bytes() int {
	if n.split == nil {
		return n.parent.Bytes()
	}
	return n.parent.Bytes() / 2
}

// A Tree is the open nodes. It is safe for concurrent use.
type Tree struct {
	record *record.Record
	costs  *pseudocosts

	mutex sync.Mutex // guards the rest
	queue queue
	// stack has the nodes that memory has no room to leave for later.
	stack []*node
	// held has those that are being solved, or that the MIP solver could not finish.
	held   []*node
	bytes  int
	solved int64
	latest *relax.State // that of the node taken last
}

// New returns a tree whose root has a state of the whole problem, and that bound.
func New(r *record.Record, root *relax.State, bound float64) *Tree {
	t := &Tree{record: r, costs: newPseudocosts(r.Problem)}
	t.add(&node{parent: root, bound: bound})
	return t
}

// Bound returns the least cost of a solution that beats the record's.
func (t *Tree) Bound() float64 {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	bound := math.Inf(1)
	for _, nodes := range [...][]*node{t.queue[:min(1, len(t.queue))], t.stack, t.held} {
		for _, n := range nodes {
			bound = min(bound, n.bound)
		}
	}
	return bound
}

// Nodes returns how many nodes have been solved, and how many are waiting.
func (t *Tree) Nodes() (solved int64, waiting int) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.solved, len(t.queue) + len(t.stack)
}

// Design returns the relaxed design of a recent node, or nil before the first.
func (t *Tree) Design() (design []float64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for a := int32(0); t.latest != nil && int(a) < t.record.Arcs(); a++ {
		design = append(design, t.latest.Y(a))
	}
	return design
}

func (t *Tree) add(n *node) {
	if t.bytes += n.bytes(); t.bytes > mostBytes {
		t.stack = append(t.stack, n)
	} else {
		heap.Push(&t.queue, n)
	}
}

// take returns the next node to solve, or nil if none is waiting.
func (t *Tree) take() (n *node) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	switch last := len(t.stack) - 1; {
	case last >= 0:
		n, t.stack[last], t.stack = t.stack[last], nil, t.stack[:last]
	case len(t.queue) > 0:
		n, _ = heap.Pop(&t.queue).(*node)
	default:
		return nil
	}
	t.bytes -= n.bytes()
	t.held, t.latest = append(t.held, n), n.parent
	return n
}

// replace puts nodes that have all its better solutions in the place of one that was taken.
func (t *Tree) replace(n *node, children ...*node) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.held = slices.DeleteFunc(t.held, func(other *node) bool { return other == n })
	t.solved++
	for _, child := range children {
		t.add(child)
	}
}

// A queue is a heap of nodes by their bound.
type queue []*node

func (q *queue) Len() int           { return len(*q) }
func (q *queue) Less(i, j int) bool { return (*q)[i].bound < (*q)[j].bound }
func (q *queue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

func (q *queue) Push(x any) {
	n, _ := x.(*node)
	*q = append(*q, n)
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}
