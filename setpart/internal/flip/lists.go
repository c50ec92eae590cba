package flip

import (
	"sync"
	"sync/atomic"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// listBudget is the most entries that all lists together may hold: 256 MB.
const listBudget = 64 << 20

// Lists holds for each column its partners in a swap: the 1% of its neighbours
// that share most rows with it, but no fewer than there are rows. A list is
// built on first use. Searches on several goroutines may share the lists.
type Lists struct {
	a       *sparse.Matrix
	lists   []atomic.Pointer[[]int32]
	entries atomic.Int64

	mutex  sync.Mutex // guards the rest
	built  []bool
	count  int
	shared []int32 // scratch by column, zero between uses
	seen   []int32
}

// NewLists returns the lists of a, none of them built.
func NewLists(a *sparse.Matrix) *Lists {
	n := a.Columns()
	return &Lists{a: a, lists: make([]atomic.Pointer[[]int32], n), built: make([]bool, n), shared: make([]int32, n)}
}

// Share returns the share of the columns whose list has been built.
func (l *Lists) Share() float64 {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return float64(l.count) / float64(max(1, len(l.built)))
}

// Of returns column j's partners.
func (l *Lists) Of(j int32) []int32 {
	if list := l.lists[j].Load(); list != nil {
		return *list
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	list := l.build(j)
	if l.entries.Add(int64(len(list))) > listBudget {
		for k := range l.lists {
			l.lists[k].Store(nil)
		}
		l.entries.Store(int64(len(list)))
	}
	l.lists[j].Store(&list)
	if !l.built[j] {
		l.built[j] = true
		l.count++
	}
	return list
}

// build selects by counting, in time linear in the lengths of j's rows.
func (l *Lists) build(j int32) []int32 {
	rows, seen := l.a.Column(j), l.seen[:0]
	for _, i := range rows {
		for _, k := range l.a.Row(i) {
			if l.shared[k] == 0 && k != j {
				seen = append(seen, k)
			}
			l.shared[k]++
		}
	}
	l.shared[j], l.seen = 0, seen

	sharing := make([]int, len(rows)+1) // how many neighbours share so many rows
	for _, k := range seen {
		sharing[l.shared[k]]++
	}
	size := min(len(seen), max(len(seen)/100, l.a.Rows()))
	least, room := len(rows), size
	for room > sharing[least] {
		room -= sharing[least]
		least--
	}

	// Ties at the threshold are thinned evenly, so that no row is favoured.
	list, credit := make([]int32, 0, size), 0
	for _, k := range seen {
		shared := int(l.shared[k])
		l.shared[k] = 0
		if shared == least {
			if credit += room; credit < sharing[least] {
				continue
			}
			credit -= sharing[least]
		}
		if shared >= least {
			list = append(list, k)
		}
	}
	return list
}
