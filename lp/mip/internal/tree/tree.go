// Package tree stores the open nodes of a branch-and-bound search compactly,
// and hands them out to workers.
package tree

import (
	"encoding/binary"
	"math"
	"sync/atomic"

	"github.com/gomory/gomory/lp/mip/internal/domain"
)

// A Fork is a solved node that has been split in two. A node's bounds are not
// stored: they are the changes along the forks above it, which it shares with
// its relatives. A fork is garbage once no open node lies below it.
type Fork struct {
	// Value is that of column Col in the relaxation, whose optimum was Objective.
	// The lower child has x ≤ ⌊Value⌋, and the upper child the rest.
	Value, Objective float64
	// Bound and Estimate are by child.
	Bound, Estimate [2]float64
	Col             int32

	depth   int32
	parent  *Fork
	fixings string
	basis   string
	waiting atomic.Int32 // children that may still want the basis
	side    uint8        // which child of parent was split
	taken   [2]bool      // the queue's
}

// A Node is child 0 (lower) or 1 (upper) of a fork. The zero Node is the root.
type Node struct {
	*Fork
	Side uint8
}

// Split returns a fork of n. The fixings are bounds on integer columns that
// were found at n, and basis is kept for the children.
func (n Node) Split(fixings []domain.Change, basis string) *Fork {
	f := &Fork{parent: n.Fork, side: n.Side, depth: int32(n.Depth()), basis: basis}
	f.waiting.Store(2)
	buffer := make([]byte, 0, 256)
	for _, c := range fixings {
		if math.Abs(c.Value) > 1e15 {
			continue
		}
		key := uint64(c.Col) << 1
		if c.Upper {
			key++
		}
		buffer = binary.AppendVarint(binary.AppendUvarint(buffer, key), int64(c.Value))
	}
	f.fixings = string(buffer)
	return f
}

// Fixings yields the bounds that hold for both children.
func (f *Fork) Fixings(yield func(domain.Change) bool) {
	for data := []byte(f.fixings); len(data) > 0; {
		key, size := binary.Uvarint(data)
		value, more := binary.Varint(data[size:])
		data = data[size+more:]
		if !yield(domain.Change{Value: float64(value), Col: int32(key >> 1), Upper: key&1 == 1}) {
			return
		}
	}
}

// IsRoot reports whether n is the root.
func (n Node) IsRoot() bool { return n.Fork == nil }

// Parent returns the node that was split into n, which is not the root.
func (n Node) Parent() Node { return Node{n.parent, n.side} }

// Depth returns the number of forks above n.
func (n Node) Depth() int {
	if n.IsRoot() {
		return 0
	}
	return int(n.depth) + 1
}

// Change returns the bound that sets n apart from its sibling.
func (n Node) Change() domain.Change {
	if n.Side == 0 {
		return domain.AtMost(n.Col, math.Floor(n.Value))
	}
	return domain.AtLeast(n.Col, math.Floor(n.Value)+1)
}

// Distance returns how far Change moves the column from its value.
func (n Node) Distance() float64 { return math.Abs(n.Change().Value - n.Value) }

// LowerBound returns a bound on the objective of the solutions in n.
func (n Node) LowerBound() float64 {
	if n.IsRoot() {
		return math.Inf(-1)
	}
	return n.Bound[n.Side]
}

// TakeBasis returns the parent's basis. Each node may ask once, and the basis
// is released when both children have.
func (n Node) TakeBasis() string {
	basis := n.basis
	if n.waiting.Add(-1) == 0 {
		n.basis = ""
	}
	return basis
}
