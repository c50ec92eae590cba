// Package lu keeps a sparse LU factorisation of a simplex basis: Markowitz
// pivoting with a dense tail, Forrest-Tomlin updates that can be undone, and
// solves whose cost follows the number of nonzeros that they touch.
//
// Three index spaces meet here. A row is a row of the basis matrix, a position
// is one of its columns, and a slot is a pivot in elimination order. L and U
// are stored by slot, where they are plainly triangular, so a solve visits its
// nonzeros in order by scanning a bit set and needs no graph search.
//
// An update retires one slot and appends another. A retired slot keeps its
// place, silenced by an inverse pivot of 0 and a column of zeros. Nothing is
// ever deleted, so an update is undone by dropping what it appended.
package lu

const (
	// negligible is the magnitude below which a computed value is round-off.
	negligible = 1e-14
	// singular is the magnitude below which a value cannot be a pivot.
	singular = 1e-10
	// DefaultThreshold is the usual least ratio of a pivot to the largest
	// entry of its column.
	DefaultThreshold = 0.1
)

// An Entry is one nonzero of a sparse line.
type Entry struct {
	Value float64
	Index int32
	// Link fills what would be padding. In the factors it is the entry's line;
	// in a basis matrix it is the caller's to use.
	Link int32
}

// A span is the part of a pool that one line uses, up to end, and owns, up to limit.
type span struct{ start, end, limit int32 }

func (s span) len() int32 { return s.end - s.start }

// A slot is one pivot. Its fields lie together because a solve reads them together.
type slot struct {
	inverse    float64 // of the pivot; 0 once retired
	start, end int32   // the column of U, in uByColumn
	position   int32
	row        span // the row of U, in uByRow
}

// An eta is the row operation work[to] = work[from] − Σ value·work[index].
type eta struct {
	from, to   int32
	start, end int32   // in etaEntries
	inverse    float64 // that slot from had before it retired
	stamp      Stamp
}

// A Stamp identifies one state of the factors for [Factors.Rollback].
type Stamp uint64

// Factors is a factorised basis. The zero value is ready for Factorize.
type Factors struct {
	// Threshold trades sparsity for stability; 0 means DefaultThreshold.
	Threshold float64
	// LeastPivot, if set, is the magnitude below which a column counts as dependent.
	LeastPivot float64
	// Work counts the nonzeros touched so far.
	Work int64

	slots        []slot
	rowOfSlot    []int32 // by slot, for slots at which a row enters
	slotOfRow    []int32
	slotOf       []int32 // by position
	lStart       []int32 // by slot, for the slots of Factorize
	lByColumn    []Entry
	lRowStart    []int32
	lByRow       []Entry
	lSlots       []int32   // those whose column of L is not empty
	uByColumn    []Entry   // each divided by its column's pivot
	retired      []float64 // the values of retired columns, in order of retirement
	uByRow       []Entry
	etas         []eta
	etaEntries   []Entry
	freshEntries int // len(uByColumn) after Factorize

	base, clock Stamp
	buildWork   int64 // what Factorize cost
	updateWork  int64 // what the updates have since added to solves

	work     []float64 // by slot; all zero between solves
	pairs    []pair    // the same for two vectors at once
	marks    []uint64  // the slots of work that may be nonzero
	spike    []Entry   // the entering column, before the solve with U
	unitRow  []Entry   // the leaving row, after the solve with U
	elim     elimination
	capacity int // of slots
}

// Updates returns the number of updates since Factorize.
func (f *Factors) Updates() int { return len(f.etas) }

// Full reports whether the next update needs a Factorize first.
func (f *Factors) Full() bool { return len(f.slots) >= f.capacity }

// Stale reports whether the updates have by now slowed the solves by more than
// it costs to Factorize and to do the caller's extra work. For a slowdown that
// grows steadily, that is the moment of least cost per iteration.
func (f *Factors) Stale(extra int64) bool {
	return f.updateWork > f.buildWork+extra
}
