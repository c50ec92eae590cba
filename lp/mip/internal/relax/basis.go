package relax

import (
	"encoding/binary"
	"sync"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/cuts"
)

// A registry numbers the cuts that are tight in some encoded basis.
type registry struct {
	mu      sync.Mutex
	numbers map[*cuts.Cut]int32
	cuts    []*cuts.Cut
	entries int
}

func (r *registry) number(c *cuts.Cut) int32 {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.numbers[c] == 0 {
		r.cuts = append(r.cuts, c)
		r.numbers[c] = int32(len(r.cuts))
		r.entries += len(c.Index) + 16
	}
	return r.numbers[c]
}

func (r *registry) cut(number int32) *cuts.Cut {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.cuts[number-1]
}

// Registered returns the entries of all cuts that encoded bases keep in memory.
func (l *LP) Registered() int {
	l.registry.mu.Lock()
	defer l.registry.mu.Unlock()
	return l.registry.entries
}

func (l *LP) setPlace(number, place int32) {
	for int(number) >= len(l.place) {
		l.place = append(l.place, 0)
	}
	l.place[number] = place
}

// usual returns the state that an encoded basis leaves unsaid for variable k.
func (l *LP) usual(k int) simplex.State {
	if k < len(l.p.Cost) {
		return simplex.AtLower
	}
	return simplex.Basic
}

// Encode returns the basis in about a byte for each variable that is not in its
// usual state: the numbers of the tight cuts and a zero, then each such
// variable's state and its distance from the one before.
func (l *LP) Encode() string {
	l.states = l.Basis(l.states)
	data, first := l.buffer[:0], l.firstCut()
	for k, state := range l.states[first:] {
		if state == simplex.Basic {
			continue
		}
		if l.rows[k].number == 0 {
			l.rows[k].number = l.registry.number(l.Cuts[k])
			l.setPlace(l.rows[k].number, int32(k+1))
		}
		data = binary.AppendUvarint(data, uint64(l.rows[k].number))
	}
	data = append(data, 0)
	last := 0
	for k, state := range l.states[:first] {
		if state != l.usual(k) {
			data, last = binary.AppendUvarint(data, uint64(k-last)<<2|uint64(state)), k
		}
	}
	l.buffer = data
	return string(data)
}

// Decode sets an encoded basis, and first adds the cuts of it that are missing.
func (l *LP) Decode(basis string) {
	l.buffer = append(l.buffer[:0], basis...)
	data, first := l.buffer, l.firstCut()
	l.states = l.states[:0]
	for k := range first + len(l.Cuts) {
		l.states = append(l.states, l.usual(k))
	}
	for data[0] != 0 {
		number, size := binary.Uvarint(data)
		data = data[size:]
		if int(number) >= len(l.place) || l.place[number] == 0 {
			if l.banned {
				continue
			}
			l.AddCut(l.registry.cut(int32(number)), false)
			l.rows[len(l.rows)-1].number, l.states = int32(number), append(l.states, simplex.Basic)
			l.setPlace(int32(number), int32(len(l.rows)))
		}
		k := int(l.place[number] - 1)
		l.states[first+k], l.rows[k].idle = simplex.AtUpper, 0
	}
	for k, rest := 0, data[1:]; len(rest) > 0; {
		code, size := binary.Uvarint(rest)
		k, rest = k+int(code>>2), rest[size:]
		l.states[k] = simplex.State(code & 3)
	}
	l.SetBasis(l.states)
}

// BanCuts removes all cuts but the permanent ones, and keeps encoded bases from
// bringing them back. The next solve mends a basis that relied on them.
func (l *LP) BanCuts() {
	if !l.banned {
		l.banned = true
		l.Purge(0, 1)
	}
}
