package network

import "math"

// A queue is a binary min-heap of nodes. A node whose key falls is pushed again.
type queue []label

type label struct {
	key  float64
	node int32
}

func (q *queue) push(key float64, node int32) {
	*q = append(*q, label{})
	h := *q
	i := len(h) - 1
	for i > 0 && h[(i-1)/2].key > key {
		h[i] = h[(i-1)/2]
		i = (i - 1) / 2
	}
	h[i] = label{key, node}
}

func (q *queue) pop() label {
	h := *q
	top, last := h[0], h[len(h)-1]
	h = h[:len(h)-1]
	*q = h
	if len(h) == 0 {
		return top
	}
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].key < h[child].key {
			child++
		}
		if h[child].key >= last.key {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = last
	return top
}

// A dijkstra finds shortest paths between one node and all others, in
// O(arcs · log nodes), and reuses its memory.
type dijkstra struct {
	distance []float64
	via      []int32 // the arc at each node on its way to or from the source
	queue    queue
}

func newDijkstra(nodes int) *dijkstra {
	return &dijkstra{distance: make([]float64, nodes), via: make([]int32, nodes)}
}

// run searches from source along arcs[v], each of which ends at end[a]. It goes
// forward given the out-arcs and heads, and backward given the in-arcs and
// tails. A length of +∞ leaves an arc out.
func (d *dijkstra) run(source int32, arcs [][]int32, end []int32, length []float64) {
	for v := range d.distance {
		d.distance[v], d.via[v] = math.Inf(1), none
	}
	d.distance[source] = 0
	d.queue = append(d.queue[:0], label{0, source})
	for len(d.queue) > 0 {
		at := d.queue.pop()
		if at.key > d.distance[at.node] {
			continue
		}
		for _, a := range arcs[at.node] {
			if w, key := end[a], at.key+length[a]; key < d.distance[w] {
				d.distance[w], d.via[w] = key, a
				d.queue.push(key, w)
			}
		}
	}
}
