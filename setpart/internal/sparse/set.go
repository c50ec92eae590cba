package sparse

// A Set holds some of the numbers from 0 to n-1, with every operation in O(1).
type Set struct {
	// Items are the members, in an order that Add and Remove change.
	Items []int32
	place []int32 // one more than a member's position in Items; 0 for others
}

// NewSet returns an empty set of numbers below n.
func NewSet(n int) Set { return Set{place: make([]int32, n)} }

// Has reports whether k is a member.
func (s *Set) Has(k int32) bool { return s.place[k] != 0 }

// Add adds k, which is not a member.
func (s *Set) Add(k int32) {
	s.Items = append(s.Items, k)
	s.place[k] = int32(len(s.Items))
}

// Remove removes the member k.
func (s *Set) Remove(k int32) {
	last := s.Items[len(s.Items)-1]
	s.Items[s.place[k]-1] = last
	s.place[last] = s.place[k]
	s.place[k] = 0
	s.Items = s.Items[:len(s.Items)-1]
}
