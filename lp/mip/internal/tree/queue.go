package tree

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// Order is a rule for picking the next node.
type Order int

// The orders.
const (
	Hybrid Order = iota
	BestBound
	BestEstimate
	DepthFirst
)

// A Queue holds the open nodes that no worker has. It keeps each in two heaps,
// one by bound and one by preference; a node that leaves one stays in the other
// until it comes up or the heap is swept.
type Queue struct {
	mu        sync.Mutex
	wake      sync.Cond
	order     Order
	byBound   heap
	preferred heap
	open      int
	turns     int
	held      []float64 // by worker: the bound of the nodes it has, +∞ if none
	busy      int
	closed    bool
	hungry    atomic.Int32
	limit     float64
}

// NewQueue returns a queue in which worker 0 holds the root, with a bound.
func NewQueue(order Order, workers int, rootBound float64) *Queue {
	q := &Queue{order: order, held: slices.Repeat([]float64{math.Inf(1)}, workers), busy: 1, limit: math.Inf(1)}
	q.wake.L, q.held[0] = &q.mu, rootBound
	return q
}

// Hungry reports whether a worker is waiting for a node.
func (q *Queue) Hungry() bool { return q.hungry.Load() > 0 }

// Put adds nodes of a worker that goes on with others.
func (q *Queue) Put(nodes []Node) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.put(nodes)
}

func (q *Queue) put(nodes []Node) {
	for _, n := range nodes {
		if n.LowerBound() > q.limit {
			continue
		}
		q.open++
		q.byBound.push(item{n.LowerBound(), n})
		switch q.order {
		case Hybrid, BestEstimate:
			q.preferred.push(item{n.Estimate[n.Side], n})
		case DepthFirst:
			q.preferred.push(item{-float64(n.depth), n})
		case BestBound:
		}
	}
	if len(nodes) > 0 && q.Hungry() {
		q.wake.Broadcast()
	}
}

// Release takes the nodes that a worker has made and not solved. The worker must
// have solved the one that it took.
func (q *Queue) Release(worker int, nodes []Node) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.put(nodes)
	q.held[worker] = math.Inf(1)
	q.busy--
}

// Abandon closes the queue for a worker that stops early, and counts the nodes
// that it has left, whose least bound is given, as open for good.
func (q *Queue) Abandon(worker int, bound float64) {
	q.mu.Lock()
	q.held[worker] = bound
	q.mu.Unlock()
	q.Close()
}

// Take waits for a node whose bound is at most limit. It returns false when the
// queue is closed, or is empty with no worker left to fill it.
func (q *Queue) Take(worker int, limit float64) (Node, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if limit < q.limit || len(q.byBound)+len(q.preferred) > 3*q.open+1000 {
		q.sweep(min(limit, q.limit))
	}
	for q.open == 0 && q.busy > 0 && !q.closed {
		q.hungry.Add(1)
		q.wake.Wait()
		q.hungry.Add(-1)
	}
	if q.open == 0 || q.closed {
		return Node{}, false
	}
	from := &q.preferred
	if q.turns++; q.order == BestBound || q.order == Hybrid && q.turns%2 == 0 {
		from = &q.byBound
	}
	from.skipTaken()
	n := from.pop().Node
	n.taken[n.Side] = true
	q.open--
	q.busy++
	q.held[worker] = n.LowerBound()
	return n, true
}

// sweep drops the nodes that are taken or have a bound above limit.
func (q *Queue) sweep(limit float64) {
	q.limit = limit
	for _, h := range [2]*heap{&q.byBound, &q.preferred} {
		*h = slices.DeleteFunc(*h, func(it item) bool { return it.taken[it.Side] || it.LowerBound() > limit })
		for k := len(*h)/2 - 1; k >= 0; k-- {
			h.sink(k)
		}
	}
	q.open = len(q.byBound)
}

// Close ends the search: Take returns false from now on.
func (q *Queue) Close() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.closed = true
	q.wake.Broadcast()
}

// State returns the least bound of all open nodes, the workers' too, or +∞ if
// there are none, and the number of nodes in the queue.
func (q *Queue) State() (bound float64, open int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	bound = slices.Min(q.held)
	if q.byBound.skipTaken(); len(q.byBound) > 0 {
		bound = min(bound, q.byBound[0].key)
	}
	return bound, q.open
}

type item struct {
	key float64
	Node
}

// before breaks ties for the deeper node, which is nearer to a solution.
func (a item) before(b item) bool { return a.key < b.key || a.key == b.key && a.depth > b.depth }

// A heap is a binary heap. It is written out because container/heap would
// allocate for each item.
type heap []item

func (h *heap) push(it item) {
	*h = append(*h, it)
	k, items := len(*h)-1, *h
	for ; k > 0 && it.before(items[(k-1)/2]); k = (k - 1) / 2 {
		items[k] = items[(k-1)/2]
	}
	items[k] = it
}

func (h *heap) pop() item {
	items, last := *h, len(*h)-1
	top := items[0]
	items[0], items[last] = items[last], item{}
	if *h = items[:last]; last > 0 {
		h.sink(0)
	}
	return top
}

func (h *heap) sink(k int) {
	items := *h
	it := items[k]
	for child := 2*k + 1; child < len(items); k, child = child, 2*child+1 {
		if child+1 < len(items) && items[child+1].before(items[child]) {
			child++
		}
		if !items[child].before(it) {
			break
		}
		items[k] = items[child]
	}
	items[k] = it
}

func (h *heap) skipTaken() {
	for len(*h) > 0 && (*h)[0].taken[(*h)[0].Side] {
		h.pop()
	}
}
