package problem

// A Set is a set of indices that can be sampled.
type Set struct {
	// Members is for reading only.
	Members []int32
	place   []int32 // counted from 1
}

// NewSet returns an empty set of indices below n.
func NewSet(n int32) Set { return Set{place: make([]int32, n)} }

// Put adds i if member is true, and removes it if not.
func (s *Set) Put(i int32, member bool) {
	switch at := s.place[i]; {
	case member && at == 0:
		s.Members = append(s.Members, i)
		s.place[i] = int32(len(s.Members))
	case !member && at > 0:
		last := s.Members[len(s.Members)-1]
		s.Members[at-1], s.place[last] = last, at
		s.Members, s.place[i] = s.Members[:len(s.Members)-1], 0
	}
}
