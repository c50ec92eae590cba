package colgen

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// An Exchange passes solutions and columns between a running [Solve] and code on
// other goroutines, such as a local search. The zero value is ready for
// Problem.Exchange. It serves one call of Solve, and a second is an error. It may be
// used before, during and after that call, by any number of goroutines.
type Exchange[T any] struct {
	pending, used atomic.Bool

	mutex     sync.Mutex
	offers    [][]Column[T]
	columns   []Column[T]
	best      Solution[T]
	objective *float64
	bound     *float64
	good      []Column[T]
}

// What an Exchange holds while Solve is busy. Beyond that the oldest columns are
// dropped, and of the offers the one with the middle cost.
const (
	maxOffers    = 32
	maxSuggested = 100_000
)

// Offer proposes a solution that has each of the columns once. The driver works
// out the values of the static columns, and makes it the incumbent if it is better.
// Its columns go to the pool either way. One that breaks a row ends Solve with an
// error.
//
// The Exchange copies the columns' Entries and keeps their Values.
func (e *Exchange[T]) Offer(columns ...Column[T]) {
	columns = cloneColumns(columns)
	cost := func(columns []Column[T]) (sum float64) {
		for _, column := range columns {
			sum += column.Cost
		}
		return sum
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	total := cost(columns)
	at := slices.IndexFunc(e.offers, func(other []Column[T]) bool { return cost(other) > total })
	if at < 0 {
		at = len(e.offers)
	}
	if e.offers = slices.Insert(e.offers, at, columns); len(e.offers) > maxOffers {
		e.suggest(e.offers[maxOffers/2])
		e.offers = slices.Delete(e.offers, maxOffers/2, maxOffers/2+1)
	}
	e.pending.Store(true)
}

// Suggest puts columns into the pool, from where they may enter the master and the
// restricted master. It copies their Entries and keeps their Values.
func (e *Exchange[T]) Suggest(columns ...Column[T]) {
	columns = cloneColumns(columns)
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.suggest(columns)
	e.pending.Store(true)
}

func (e *Exchange[T]) suggest(columns []Column[T]) {
	if e.columns = append(e.columns, columns...); len(e.columns) > maxSuggested {
		e.columns = slices.Clone(e.columns[len(e.columns)-maxSuggested/2:])
	}
}

func cloneColumns[T any](columns []Column[T]) []Column[T] {
	columns = slices.Clone(columns)
	for j := range columns {
		columns[j].Entries = slices.Clone(columns[j].Entries)
	}
	return columns
}

// Best returns the incumbent and its objective, if there is one. It must not be changed.
func (e *Exchange[T]) Best() (solution Solution[T], objective float64, ok bool) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.objective == nil {
		return solution, 0, false
	}
	return e.best, *e.objective, true
}

// Bound returns the proved bound, if there is a finite one.
func (e *Exchange[T]) Bound() (bound float64, ok bool) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.bound == nil {
		return 0, false
	}
	return *e.bound, true
}

// Columns returns those of a recent solution of the master: good parts to build a
// solution from. They must not be changed.
func (e *Exchange[T]) Columns() []Column[T] {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.good
}

func (e *Exchange[T]) publishBest(solution Solution[T], objective, sign float64) {
	if e == nil {
		return
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.objective == nil || sign*objective < sign**e.objective {
		e.best, e.objective = solution, &objective
	}
}

func (e *Exchange[T]) publishBound(bound float64) {
	if e == nil || math.IsInf(bound, 0) {
		return
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.bound = &bound
}

func (e *Exchange[T]) publishColumns(solution []term[T]) {
	if e == nil {
		return
	}
	columns := make([]Column[T], len(solution))
	for k, t := range solution {
		columns[k] = t.Column
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.good = columns
}

func (e *Exchange[T]) drain() (offers [][]Column[T], columns []Column[T]) {
	if e == nil || !e.pending.Swap(false) {
		return nil, nil
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	offers, columns, e.offers, e.columns = e.offers, e.columns, nil, nil
	return offers, columns
}

// suggestions are the caller's columns, on their way to the pool of each worker.
type suggestions[T any] struct {
	mutex   sync.Mutex
	columns []*column[T] // the latest
	total   atomic.Int64
	// proposals are solutions that only the caller's own Master can check.
	proposals []Solution[T]
}

func (s *suggestions[T]) add(columns []*column[T]) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.columns = append(s.columns, columns...); len(s.columns) > 2*maxSuggested {
		s.columns = slices.Clone(s.columns[len(s.columns)-maxSuggested:])
	}
	s.total.Add(int64(len(columns)))
}

// since returns the columns that follow the first so many, and the new total.
func (s *suggestions[T]) since(taken int) ([]*column[T], int) {
	if int(s.total.Load()) == taken {
		return nil, taken
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	total := int(s.total.Load())
	return s.columns[max(0, len(s.columns)-(total-taken)):], total
}

func (s *suggestions[T]) propose(solution Solution[T]) { s.proposals = append(s.proposals, solution) }

// takeOffers empties the Exchange, and pools what any worker has taken from it.
func (s *search[T]) takeOffers(ctx context.Context) error {
	offers, columns := s.run.problem.Exchange.drain()
	if s.sign < 0 {
		slices.Reverse(offers)
	}
	for _, offer := range offers {
		var solution Solution[T]
		for _, column := range offer {
			solution.Columns = append(solution.Columns, Weighted[T]{column, 1})
		}
		// The search that happens to see it gets no credit for it.
		improvements := s.improvements
		if err := s.offer(context.WithoutCancel(ctx), solution, true); err != nil {
			return callersFault("Exchange.Offer", err)
		}
		s.improvements, columns = improvements, append(columns, offer...)
	}
	var suggested []*column[T]
	for _, column := range columns {
		if err := s.problem.validateColumn(&column, s.listedRows(math.MaxInt)); err != nil {
			return err
		}
		suggested = append(suggested, newColumn(column, true))
	}
	if len(suggested) > 0 {
		s.run.suggestions.add(suggested)
	}
	if !s.local {
		suggested, s.suggested = s.run.suggestions.since(s.suggested)
		for _, c := range suggested {
			s.stock(c)
		}
	}
	return nil
}

// lastOffers takes the solutions that came while the workers were ending.
func (s *search[T]) lastOffers(ctx context.Context) error {
	defer s.key.Release()
	return s.takeOffers(ctx)
}
