// Package sweep is a beam search for partitions that decides one row at a time,
// in the order of the rows. A row either begins a column or continues one that
// has been begun, and which column that is stays open for as long as it can.
//
// Choosing whole columns is easy at first and hopeless at the end, when the rows
// that are left fit no column. If columns span only a part of the order, as
// duties do in a timetable, a sweep meets that difficulty a little at a time.
// It needs no short columns to fill holes, as it leaves none.
//
// All rows must be partitioning rows.
package sweep

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// A Result is how far a sweep came.
type Result struct {
	// Reached is the number of rows that were decided. If that is all of them,
	// Columns are a partition. If not, they are the finished columns of the best
	// attempt.
	Reached int
	Columns []int32
}

// Each sweep draws its trust in the view from this range. No one value suits all instances.
const leastTrust, mostTrust = 0.75, 1.05

// A sweep is one search.
type sweep struct {
	a      *sparse.Matrix
	weight []float64 // by column
	key    []uint64  // by row: a random number
	// The columns from begun on have no row before the sweep's, and unbegun is
	// their weight in each row. The others have no row after horizon.
	begun, horizon int32
	unbegun        []float64

	groups  []group
	due     [][]int32 // by row: the groups that have it next
	view    view
	sampled []float64 // scratch by group, zero between uses
	// trust is the factor on the view's bonus.
	trust float32
	beam
	work int64
	// refitDue is the work from which the weights are due to be fitted again.
	refitDue int64
}

// Sweep looks for a partition of low energy. It keeps up to widths[k] attempts
// at the row in position k. Each call takes a somewhat different path. After
// each row it tells spend of its work, about one for each nonzero touched.
func (l *Layout) Sweep(ctx context.Context, widths []int, random *rand.Rand, spend func(work int64)) Result {
	s := newSweep(l.a, l.energy, random)
	var result Result
	for spent := int64(0); result.Reached < l.a.Rows(); result.Reached++ {
		alive := s.step(ctx, int32(result.Reached), widths[result.Reached])
		spend(s.work - spent)
		if spent = s.work; !alive {
			break
		}
	}
	best := slices.MaxFunc(s.now.states, func(a, b state) int { return cmp.Compare(a.score, b.score) })
	for done := best.done; done != nil; done = done.before {
		result.Columns = append(result.Columns, l.columnOf[done.column])
	}
	return result
}

// step decides one row. If no state survives that, or ctx ends, it keeps the
// states that it had and returns false.
func (s *sweep) step(ctx context.Context, row int32, width int) bool {
	root := s.begin(row)
	s.propose(row, root)
	s.choose(width)
	if len(s.moves) == 0 || ctx.Err() != nil {
		return false
	}
	s.advance(row, root)
	if s.work >= s.refitDue && row%2 == 0 {
		if s.refit(ctx, row+1); ctx.Err() != nil {
			return false // the next states may name groups that are gone
		}
	}
	if s.judge(ctx, row+1); len(s.next.states) == 0 || ctx.Err() != nil {
		return false
	}
	s.now, s.next = s.next, s.now
	for _, k := range s.due[row] {
		s.groups[k].outlook = outlook{} // for the garbage collector
	}
	return true
}

func newSweep(a *sparse.Matrix, energy []float64, random *rand.Rand) *sweep {
	m := a.Rows()
	s := &sweep{
		a: a, weight: make([]float64, len(energy)), key: make([]uint64, m), unbegun: make([]float64, m),
		due: make([][]int32, m+1), view: newView(m), trust: leastTrust + (mostTrust-leastTrust)*random.Float32(),
		beam: beam{now: generation{states: []state{{}}}}, work: int64(a.Nonzeros() + 20*a.Columns()),
	}
	for j, e := range energy {
		s.weight[j] = math.Exp(-min(200, max(-200, e))) * (1 + 0.05*random.Float64())
		for _, i := range a.Column(int32(j)) {
			s.unbegun[i] += s.weight[j]
		}
	}
	for i := range s.key {
		s.key[i] = random.Uint64()
	}
	return s
}

// begin returns the group of the columns whose first row this is, or none.
func (s *sweep) begin(row int32) int32 {
	from := s.begun
	for ; int(s.begun) < s.a.Columns() && s.a.Column(s.begun)[0] == row; s.begun++ {
		for _, i := range s.a.Column(s.begun) {
			s.unbegun[i] -= s.weight[s.begun]
			s.horizon = max(s.horizon, i)
		}
	}
	if from == s.begun {
		return none
	}
	return s.newGroup(from, s.begun, 1)
}

// judge drops the next states whose groups clash, and brings the bonus of the
// others up to date. Neighbors in the beam have most groups in common, so the
// view moves from each to the next by their difference.
func (s *sweep) judge(ctx context.Context, first int32) {
	s.view.reset(s.unbegun, first, s.horizon)
	// The faint claims count as they are on average, in a sample of the states.
	const leastSample, mostSample, statesPerSample = 4, 64, 64
	for _, share := range s.mixture(min(mostSample, leastSample+len(s.next.states)/statesPerSample), 0) {
		s.work += s.view.assume(&s.groups[share.group].outlook, share.size)
	}
	s.view.settle()
	var shown []entry
	kept := s.next.states[:0]
	for k, st := range s.next.states {
		if k&0xfff == 0 && ctx.Err() != nil {
			break
		}
		wanted := s.next.open(&st)
		for old, fresh := shown, wanted; len(old)+len(fresh) > 0; {
			switch {
			case len(fresh) == 0 || len(old) > 0 && old[0] < fresh[0]:
				s.work += s.view.change(&s.groups[old[0].group()].outlook, -1)
				old = old[1:]
			case len(old) == 0 || fresh[0] < old[0]:
				s.work += s.view.change(&s.groups[fresh[0].group()].outlook, 1)
				fresh = fresh[1:]
			default:
				old, fresh = old[1:], fresh[1:]
			}
		}
		if shown = wanted; s.view.clashes == 0 {
			bonus := s.trust * s.view.bonus()
			st.score, st.bonus = st.score+bonus-st.bonus, bonus
			kept = append(kept, st)
		}
	}
	s.next.states = kept
	s.work += int64(3*len(s.next.entries) + 2*int(s.horizon-first))
}
