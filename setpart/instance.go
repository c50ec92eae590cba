package setpart

import (
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/internal/enum"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Kind says how many chosen columns must cover a row.
type Kind uint8

// The kinds of row.
const (
	// Partition rows are covered exactly once.
	Partition Kind = iota
	// Cover rows are covered at least once.
	Cover
	// Pack rows are covered at most once.
	Pack
	// Empty rows are not covered at all.
	Empty
	// Side rows are not set rows: they have any coefficients and bounds, as a base
	// limit or a budget does. They come from [Builder.AddSide] or [FromModel].
	Side
)

// String returns the constant's name in lower case.
func (k Kind) String() string { return enum.Name(k, "partition", "cover", "pack", "empty", "side") }

// costLimit is the magnitude from which package lp cannot use a cost.
const costLimit = 1e20

// An Instance asks for the cheapest choice of columns that covers each row as
// its kind demands, and keeps to the side rows. It is stored by column and by row, in
// 8 bytes a nonzero and 12 a column; side rows take a few times that. It never changes, so goroutines may share it.
//
// Get one from a [Builder], [Read], [FromModel] or [Generate].
type Instance struct {
	// matrix is always minimised: its costs are negated if sense is Maximize.
	// It has an Empty row as a packing row, and a Side row as one with no column.
	matrix   *sparse.Matrix
	sense    lp.Sense
	constant float64
	rowNames []string // of the first rows, if they have any
	fixings
	sideRows
}

// NumRows returns the number of rows, side rows included.
func (in *Instance) NumRows() int { return in.matrix.Rows() }

// NumColumns returns the number of columns.
func (in *Instance) NumColumns() int { return in.matrix.Columns() }

// NumNonzeros returns the total length of the columns, side rows left out.
func (in *Instance) NumNonzeros() int { return in.matrix.Nonzeros() }

// Kind returns the kind of row i, which must be in range.
func (in *Instance) Kind(i int) Kind {
	if i < len(in.empty) && in.empty[i] {
		return Empty
	}
	if in.sideOf(i) >= 0 {
		return Side
	}
	return Kind(in.matrix.Kind[i])
}

// RowName returns the name that row i, which must be in range, had in its model
// or MPS file, or "".
func (in *Instance) RowName(i int) string {
	if i >= len(in.rowNames) {
		return ""
	}
	return in.rowNames[i]
}

// Column returns the cost of column j, which must be in range, and a copy of
// its rows in ascending order. Its entries in side rows are in [Instance.Model].
func (in *Instance) Column(j int) (cost float64, rows []int) {
	return in.sense.Sign() * in.matrix.Cost[j], widen(in.matrix.Column(int32(j)))
}

// outward turns a cost of the matrix into an objective value.
func (in *Instance) outward(cost float64) float64 { return in.sense.Sign()*cost + in.constant }

// inward is the inverse of outward.
func (in *Instance) inward(objective float64) float64 {
	return in.sense.Sign() * (objective - in.constant)
}

func (in *Instance) validate() error {
	if in == nil || in.matrix == nil {
		return invalid("the instance is nil or was never built")
	}
	return nil
}

// A Builder collects the columns of an [Instance] in their compact form, so
// that millions of them need never exist in another.
type Builder struct {
	matrix *sparse.Matrix
	empty  []bool
	sides  []addedSide
	rows   []int32 // scratch
	err    error
}

// NewBuilder starts an instance with one row for each kind given. For m rows of
// one kind pass slices.Repeat([]Kind{kind}, m).
func NewBuilder(rows []Kind) *Builder { return newBuilder(rows, 0, 0) }

func newBuilder(rows []Kind, columns, nonzeros int) *Builder {
	b := &Builder{}
	kinds := make([]sparse.Kind, len(rows))
	for i, kind := range rows {
		if kind == Empty {
			if b.empty == nil {
				b.empty = make([]bool, len(rows))
			}
			b.empty[i], kind = true, Pack
		}
		if kind == Side && b.err == nil {
			b.err = invalid("row %d has the kind side, which only AddSide can give", i)
		}
		if kind > Side && b.err == nil {
			b.err = invalid("row %d has the unknown kind %d", i, kind)
		}
		kinds[i] = sparse.Kind(kind)
	}
	b.matrix = sparse.New(kinds, columns, nonzeros)
	return b
}

// Add appends a column that covers the given rows, which count from 0 and may
// come in any order. The cost may be zero or negative. [Builder.Build] reports
// the first column that is not valid.
func (b *Builder) Add(cost float64, rows ...int) {
	if b.matrix == nil {
		b.matrix = sparse.New(nil, 0, 0)
	}
	if b.err != nil {
		return
	}
	if err := b.add(cost, rows); err != nil {
		b.err = invalid("column %d %v", b.matrix.Columns(), err)
	}
}

func (b *Builder) add(cost float64, rows []int) error {
	if !(math.Abs(cost) < costLimit) {
		return fmt.Errorf("has the cost %g", cost)
	}
	// Indices are 32 bits wide, and each packing row may need a slack column.
	if room := math.MaxInt32 - b.matrix.Rows() - 1; len(rows) > room-b.matrix.Nonzeros() || b.matrix.Columns() >= room {
		return fmt.Errorf("takes the instance past %d nonzeros or columns", room)
	}
	b.rows = b.rows[:0]
	for _, i := range rows {
		if i < 0 || i >= b.matrix.Rows() {
			return fmt.Errorf("covers row %d, of %d rows", i, b.matrix.Rows())
		}
		b.rows = append(b.rows, int32(i))
	}
	slices.Sort(b.rows)
	for k := 1; k < len(b.rows); k++ {
		if b.rows[k] == b.rows[k-1] {
			return fmt.Errorf("lists row %d twice", b.rows[k])
		}
	}
	b.matrix.Append(cost, b.rows)
	return nil
}

// Build returns the instance of the columns added so far, to be minimised. More
// may be added afterwards, for another instance.
func (b *Builder) Build() (*Instance, error) {
	if b.err != nil {
		return nil, b.err
	}
	// A shallow copy will do, as Add only appends.
	matrix := *sparse.New(nil, 0, 0)
	if b.matrix != nil {
		matrix = *b.matrix
	}
	in := &Instance{matrix: &matrix, fixings: fixings{empty: b.empty}}
	if err := b.addSides(in); err != nil {
		return nil, err
	}
	matrix.Index()
	return in, nil
}

// An inputError keeps its cause apart, so that a reader can add the file's name.
type inputError struct{ text string }

func (e *inputError) Error() string { return fmt.Sprintf("setpart: %v: %s", lp.ErrInvalid, e.text) }
func (e *inputError) Unwrap() error { return lp.ErrInvalid }

func invalid(format string, args ...any) error { return &inputError{fmt.Sprintf(format, args...)} }

// label names a row or column in a message.
func label(what string, index int, name string) string {
	if name == "" {
		return fmt.Sprintf("%s %d", what, index)
	}
	return fmt.Sprintf("%s %d (%q)", what, index, name)
}

func widen(indices []int32) []int {
	wide := make([]int, len(indices))
	for k, index := range indices {
		wide[k] = int(index)
	}
	return wide
}
