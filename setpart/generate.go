package setpart

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// GenerateOptions describe a random instance.
type GenerateOptions struct {
	_ compat.Growable

	Rows, Columns int
	// Length is the mean number of rows in a column, from 1 to Rows. 0 means 8,
	// or a third of the rows if that is less.
	Length float64
	// Cover makes the rows covering rows rather than partitioning rows.
	Cover bool
	Seed  uint64
}

// Generate returns a feasible instance that resembles crew scheduling. The same
// options give the same instance.
//
// The rows are tasks in time slots, and each can be followed by a few tasks of
// the next slot. Generate links all tasks into random chains, cuts those into
// duties of a half to three halves of Length, and repeats until it has enough
// distinct duties. So nearly every column belongs to a partition, and none
// stands out: a cost depends only on length and chance, and the columns are
// shuffled. Duplicates occur only if the timetable has too few duties.
func Generate(options GenerateOptions) (*Instance, error) {
	m, n := options.Rows, options.Columns
	length := cmp.Or(options.Length, max(1, min(8, float64(m)/3)))
	switch {
	case m < 1 || n < 1:
		return nil, invalid("cannot generate %d rows and %d columns", m, n)
	case !(length >= 1 && length <= float64(m)):
		return nil, invalid("the mean column length %g is not between 1 and the %d rows", length, m)
	case 2*length*float64(n)+float64(m) >= math.MaxInt32:
		return nil, invalid("%d columns of length %g are too many", n, length)
	case float64(n) < float64(m)/math.Ceil(length/2):
		return nil, invalid("%d columns of length %g may not suffice for one partition of %d rows", n, length, m)
	}
	kind := sparse.Partition
	if options.Cover {
		kind = sparse.Cover
	}
	random := rand.New(rand.NewPCG(options.Seed, 0x5e7))
	t := newTimetable(m, length, random)
	duties := sparse.New(slices.Repeat([]sparse.Kind{kind}, m), n, int(1.01*length*float64(n)))
	seen := make(map[uint64]struct{}, n)
	for barren := 0; duties.Columns() < n; barren++ {
		t.deal(float64(duties.Nonzeros()) < length*float64(duties.Columns()), func(duty []int32) {
			key := sparse.Hash(duty)
			if _, old := seen[key]; duties.Columns() == n || old && barren < 100 {
				return
			} else if !old {
				seen[key], barren = struct{}{}, 0
			}
			duties.Append(float64(1000+30*len(duty)+random.IntN(300)), duty)
		})
	}
	order := sparse.Range(n)
	random.Shuffle(n, func(j, k int) { order[j], order[k] = order[k], order[j] })
	return &Instance{matrix: duties.Select(order)}, nil
}

// successors is how many tasks can follow each task, at most.
const successors = 4

// A timetable numbers its tasks slot by slot, width to a slot. Only the last
// slot may have fewer.
type timetable struct {
	tasks, width      int
	shortest, longest int
	// links[slot][k] is one of the ways to match a slot's tasks with the next's.
	links  [][successors][]int
	random *rand.Rand
}

func newTimetable(tasks int, length float64, random *rand.Rand) *timetable {
	t := &timetable{tasks: tasks, random: random, shortest: int(math.Ceil(length / 2)), longest: int(math.Round(1.5 * length))}
	// A chain is about four duties long, and small timetables still have a choice.
	t.width = max(1, tasks/int(4*length), min(successors, tasks/t.longest))
	t.links = make([][successors][]int, (tasks+t.width-1)/t.width)
	for slot := range t.links {
		for k := range successors {
			t.links[slot][k] = random.Perm(t.width)
		}
	}
	return t
}

// deal yields the duties of one random partition. They lean to the long side or
// to the short, so that the caller can steer their mean.
func (t *timetable) deal(long bool, yield func(duty []int32)) {
	choice := make([]int, len(t.links))
	for slot := range choice {
		choice[slot] = t.random.IntN(successors)
	}
	chain := make([]int32, 0, len(t.links))
	for place := range t.width {
		chain = chain[:0]
		for slot, k := range choice {
			if task := slot*t.width + place; task < t.tasks {
				chain = append(chain, int32(task))
			}
			place = t.links[slot][k][place]
		}
		for rest := chain; len(rest) > 0; {
			size := t.cut(len(rest), long)
			yield(rest[:size])
			rest = rest[size:]
		}
	}
}

// cut returns the length of the next duty of a chain with so many tasks left.
func (t *timetable) cut(left int, long bool) int {
	most := min(t.longest, left-t.shortest)
	if most < t.shortest || left <= t.longest && (long || t.random.IntN(2) == 0) {
		return left
	}
	first, second := t.random.IntN(most-t.shortest+1), t.random.IntN(most-t.shortest+1)
	if long {
		return t.shortest + max(first, second)
	}
	return t.shortest + min(first, second)
}
