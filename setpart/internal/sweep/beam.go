package sweep

import (
	"math"
	"math/bits"
	"slices"
)

// A state is one attempt: the columns that it has finished, and the groups that
// it has open. Together they cover each row so far once.
type state struct {
	from, to int32 // its entries in the generation
	// score estimates the logarithm of the total weight of the partitions that
	// complete the state. It is the sum over its columns and groups, plus bonus
	// for how well they fit together.
	score, bonus float32
	hash         uint64 // the sum over its groups
	done         *link
}

// A link is a list of columns, whose tail other states may share.
type link struct {
	column int32
	before *link
}

// An entry is an open group, with its next row in the high half. A state's
// entries ascend, so those that can take the sweep's row come first.
type entry uint64

func newEntry(row, group int32) entry { return entry(row)<<32 | entry(group) }
func (e entry) row() int32            { return int32(e >> 32) }
func (e entry) group() int32          { return int32(e) }

// A generation is the states at one row.
type generation struct {
	states  []state
	entries []entry
}

func (g *generation) open(st *state) []entry { return g.entries[st.from:st.to] }

// contenders returns how many of the entries can take the row.
func contenders(entries []entry, row int32) int {
	n := 0
	for n < len(entries) && entries[n].row() == row {
		n++
	}
	return n
}

// A move gives the row to one of a state's entries, or with none to a new group.
type move struct {
	hash          uint64
	score, bonus  float32 // as in a state
	state, winner int32
}

// superseded stands for the state of a move that a better one has made needless.
const superseded = -1

type beam struct {
	now, next generation
	moves     []move
	table     []int32 // an open-addressed set of moves, each plus 1
}

// propose lists every way to give the row to a group. Root is the new group.
func (s *sweep) propose(row, root int32) {
	s.moves = s.moves[:0]
	for k := range s.now.states {
		st := &s.now.states[k]
		entries := s.now.open(st)
		entries = entries[:contenders(entries, row)]
		// First let all pass the row. Those that cannot are bound to take it.
		first := len(s.moves)
		passing, bound := move{hash: st.hash, score: st.score, bonus: st.bonus, state: int32(k), winner: none}, 0
		for _, e := range entries {
			g := s.branch(e.group())
			if passing = passing.without(g); g.passed == none {
				bound++
			} else {
				passing = passing.with(&s.groups[g.passed])
			}
		}
		if bound == 0 && root != none {
			s.moves = append(s.moves, passing.with(&s.groups[root]))
		}
		for winner, e := range entries {
			g := &s.groups[e.group()]
			passing.winner = int32(winner)
			if bound == 0 {
				s.moves = append(s.moves, passing.without(&s.groups[g.passed]).with(&s.groups[g.taken]))
			} else if bound == 1 && g.passed == none {
				s.moves = append(s.moves, passing.with(&s.groups[g.taken]))
			}
		}
		s.normalize(s.moves[first:], st.score)
	}
	s.work += 40 * int64(len(s.moves))
}

// normalize takes the row out of the bonus of one state's moves. That bonus has the
// chance that the row is covered once, and so have the moves between them: the state
// would otherwise be judged on it twice.
func (s *sweep) normalize(moves []move, score float32) {
	if len(moves) == 0 {
		return
	}
	chance := moves[0].score - score // as a logarithm
	if len(moves) > 1 {
		sum := 1e-30
		for _, m := range moves {
			sum += math.Exp(float64(min(50, m.score-score)))
		}
		chance = float32(math.Log(sum))
	}
	for k := range moves {
		moves[k].score -= s.trust * chance
		moves[k].bonus -= s.trust * chance
	}
}

func (m move) with(g *group) move {
	m.hash, m.score = m.hash+g.hash, m.score+g.weight
	return m
}

func (m move) without(g *group) move {
	m.hash, m.score = m.hash-g.hash, m.score-g.weight
	return m
}

// choose keeps about the best width of the moves, in their order, and of those
// with the same future only the best. It lowers all scores so that the top is 0.
func (b *beam) choose(width int) {
	const bins, binsPerUnit = 1024, 24
	top := float32(math.Inf(-1))
	for _, m := range b.moves {
		top = max(top, m.score)
	}
	bin := func(m move) int { return int(min(bins-1, (top-m.score)*binsPerUnit)) }
	var count [bins]int
	for _, m := range b.moves {
		count[bin(m)]++
	}
	last, room := 0, width
	for ; last < bins-1 && count[last] < room; last++ {
		room -= count[last]
	}
	size := 2 << bits.Len(uint(min(width, len(b.moves))))
	b.table = slices.Grow(b.table[:0], size)[:size]
	clear(b.table)
	all := b.moves
	b.moves = b.moves[:0]
	for _, m := range all {
		at := bin(m)
		if at == last {
			room--
		}
		if at < last || at == last && room >= 0 {
			m.score -= top
			b.keep(m)
		}
	}
}

// keep adds a move unless one with the same hash is no worse. With the same future
// they deserve the same bonus, so that is left out.
func (b *beam) keep(m move) {
	at := int(m.hash>>33) & (len(b.table) - 1)
	for b.table[at] != 0 && b.moves[b.table[at]-1].hash != m.hash {
		at = (at + 1) & (len(b.table) - 1)
	}
	if b.table[at] != 0 {
		twin := &b.moves[b.table[at]-1]
		if twin.score-twin.bonus >= m.score-m.bonus {
			return
		}
		twin.state = superseded
	}
	b.moves = append(b.moves, m)
	b.table[at] = int32(len(b.moves))
}

// advance makes the next generation from the moves.
func (s *sweep) advance(row, root int32) {
	next := &s.next
	next.states, next.entries = next.states[:0], next.entries[:0]
	for _, m := range s.moves {
		if m.state == superseded {
			continue
		}
		parent := &s.now.states[m.state]
		entries := s.now.open(parent)
		n := contenders(entries, row)
		child := state{from: int32(len(next.entries)), score: m.score, bonus: m.bonus, hash: m.hash, done: parent.done}
		next.entries = append(next.entries, entries[n:]...)
		if m.winner == none {
			s.enter(&child, root)
		}
		for k, e := range entries[:n] {
			if g := &s.groups[e.group()]; int32(k) == m.winner {
				s.enter(&child, g.taken)
			} else {
				s.enter(&child, g.passed)
			}
		}
		child.to = int32(len(next.entries))
		next.states = append(next.states, child)
	}
	s.work += int64(40*len(next.states) + len(next.entries))
}

// enter adds group k to the state whose entries are the last of the next generation.
func (s *sweep) enter(st *state, k int32) {
	g := &s.groups[k]
	if int(g.row) == s.a.Rows() {
		st.done = &link{g.from, st.done}
		return
	}
	e := newEntry(g.row, k)
	entries := append(s.next.entries, e) //nolint:gocritic // It is stored below.
	at := len(entries) - 1
	for ; at > int(st.from) && entries[at-1] > e; at-- {
		entries[at] = entries[at-1]
	}
	entries[at], s.next.entries = e, entries
}
