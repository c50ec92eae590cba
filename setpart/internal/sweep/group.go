package sweep

import (
	"math"
	"math/bits"
)

const none = -1

// A group is a column that has been begun: all columns that share its rows so
// far, and that have no row between those and the sweep's. They are neighbors
// in the sorted matrix.
type group struct {
	from, to int32 // the columns
	depth    int32 // how many rows they share
	// row is the first that any of them has next, and those before split have it.
	// If there is none, the group is one finished column.
	row, split int32
	// taken and passed are what remains if the group takes row or leaves it to
	// another. They are made on first use.
	taken, passed int32
	weight        float32 // the logarithm of the columns' total weight
	// hash is equal for groups with the same future. For single columns it is a
	// sum over the rows to come, as only their union matters.
	hash uint64
	outlook
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x^0x2d358dccaa6c78a5, x^0x8bb84b93962eacc9)
	return hi ^ lo
}

// rowAfter returns the row of column j that follows its first depth, or the number
// of rows if it has no more.
func (s *sweep) rowAfter(j, depth int32) int32 {
	if rows := s.a.Column(j); int(depth) < len(rows) {
		return rows[depth]
	}
	return int32(s.a.Rows())
}

// newGroup returns the index of a new group of the given columns.
func (s *sweep) newGroup(from, to, depth int32) int32 {
	g := group{from: from, to: to, depth: depth, row: s.rowAfter(from, depth), split: from, taken: none, passed: none}
	total := 0.0
	for j := from; j < to; j++ {
		if s.rowAfter(j, depth) == g.row {
			g.split = j + 1
		}
		total += s.weight[j]
		var hash uint64
		for _, i := range s.a.Column(j)[depth:] {
			hash += s.key[i]
			s.view.note(i, s.weight[j])
		}
		if to-from > 1 {
			hash = mix(hash)
		}
		g.hash += hash
		s.work += 10 + 3*int64(len(s.a.Column(j)))
	}
	g.weight, g.outlook = float32(math.Log(total)), s.view.outlook(total)
	s.groups = append(s.groups, g)
	s.due[g.row] = append(s.due[g.row], int32(len(s.groups)-1))
	s.work += int64(200 + 30*len(g.claims))
	return int32(len(s.groups) - 1)
}

// branch makes sure that group k has its successors, and returns it.
func (s *sweep) branch(k int32) *group {
	if g := &s.groups[k]; g.taken != none {
		return g
	}
	g := s.groups[k]
	g.taken = s.newGroup(g.from, g.split, g.depth+1)
	if g.split < g.to {
		g.passed = s.newGroup(g.split, g.to, g.depth)
	}
	s.groups[k] = g
	return &s.groups[k]
}
