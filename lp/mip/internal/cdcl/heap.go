package cdcl

import "slices"

// A heap holds columns, the most active on top.
type heap struct {
	columns  []int32
	place    []int32 // by column, or -1
	activity []float64
}

func newHeap(n int32) heap {
	return heap{place: slices.Repeat([]int32{-1}, int(n)), activity: make([]float64, n)}
}

// promote inserts column j, or moves it up after its activity has risen.
func (h *heap) promote(j int32) {
	at := h.place[j]
	if at < 0 {
		at, h.columns = int32(len(h.columns)), append(h.columns, j)
	}
	for at > 0 && h.activity[h.columns[(at-1)/2]] < h.activity[j] {
		h.put(h.columns[(at-1)/2], at)
		at = (at - 1) / 2
	}
	h.put(j, at)
}

func (h *heap) pop() {
	size := int32(len(h.columns) - 1)
	top, j, at := h.columns[0], h.columns[size], int32(0)
	for child := int32(1); child < size; at, child = child, 2*child+1 {
		if child+1 < size && h.activity[h.columns[child+1]] > h.activity[h.columns[child]] {
			child++
		}
		if h.activity[h.columns[child]] <= h.activity[j] {
			break
		}
		h.put(h.columns[child], at)
	}
	h.put(j, at)
	h.columns, h.place[top] = h.columns[:size], -1
}

func (h *heap) put(j, at int32) { h.columns[at], h.place[j] = j, at }
