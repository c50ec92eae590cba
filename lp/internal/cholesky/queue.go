package cholesky

// A queue is a binary heap of nodes whose scores can change.
type queue struct {
	heap  []scored
	place []int32 // by node: one more than its place in heap, or 0
}

type scored struct {
	score float32
	node  int32
}

func newQueue(nodes int) queue {
	return queue{heap: make([]scored, 0, nodes), place: make([]int32, nodes)}
}

// set adds a node or changes its score.
func (q *queue) set(node int32, score float32) {
	if q.place[node] == 0 {
		q.heap = append(q.heap, scored{})
		q.place[node] = int32(len(q.heap))
	}
	q.sift(int(q.place[node]-1), scored{score, node})
}

// pop removes and returns the node of least score.
func (q *queue) pop() int32 {
	node := q.heap[0].node
	q.remove(node)
	return node
}

func (q *queue) remove(node int32) {
	at, last := int(q.place[node]-1), q.heap[len(q.heap)-1]
	q.heap, q.place[node] = q.heap[:len(q.heap)-1], 0
	if at < len(q.heap) {
		q.sift(at, last)
	}
}

// sift moves a gap in the heap to where item belongs, and puts it there.
func (q *queue) sift(at int, item scored) {
	heap := q.heap
	for at > 0 && item.score <= heap[(at-1)/2].score {
		q.put(at, heap[(at-1)/2])
		at = (at - 1) / 2
	}
	for child := 2*at + 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].score < heap[child].score {
			child++
		}
		if heap[child].score >= item.score {
			break
		}
		q.put(at, heap[child])
		at = child
	}
	q.put(at, item)
}

func (q *queue) put(at int, item scored) { q.heap[at], q.place[item.node] = item, int32(at+1) }
