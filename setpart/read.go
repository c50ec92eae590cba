package setpart

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/enum"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp/mps"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Format is the layout of a file. In the two of the OR-Library, numbers are
// separated by blanks or line ends, and rows and columns count from 1.
type Format int

// The formats that [Read] knows.
const (
	// Detect tells the others apart by their content.
	Detect Format = iota
	// MPS is a model that [FromModel] accepts.
	MPS
	// ByColumn is the layout of the spp and rail files: the numbers of rows and
	// of columns; then for each column its cost, its length and its rows. The
	// rows are partitioning rows unless [ReadOptions] say otherwise.
	ByColumn
	// ByRow is the layout of the scp files: the numbers of rows and of columns;
	// every column's cost; then for each row its length and its columns. The
	// rows are covering rows.
	ByRow
)

// String returns the constant's name in lower case.
func (f Format) String() string {
	return enum.Name(f, "detect", "mps", "by column", "by row")
}

// ReadOptions steer reading. The zero value reads as the function [Read] does.
type ReadOptions struct {
	_ compat.Growable

	Format Format
	// Cover turns every partitioning row into a covering row. The rail files
	// need it, since nothing in them tells them from spp files.
	Cover bool
	// Warn, if not nil, is told of each guess, such as that of a code page.
	Warn func(error)
}

// Read reads an instance, gzipped or not. An error for bad input wraps
// [lp.ErrInvalid], and names the file and the line, or for a model of another
// form the column.
func Read(r io.Reader) (*Instance, error) { return ReadOptions{}.Read(r) }

// ReadFile is [Read] on the file at path.
func ReadFile(path string) (*Instance, error) { return ReadOptions{}.ReadFile(path) }

// ReadFile is like the function [ReadFile].
func (options ReadOptions) ReadFile(path string) (*Instance, error) {
	return textio.ReadFile("setpart", path, options.Read)
}

// Read is like the function [Read].
func (options ReadOptions) Read(r io.Reader) (*Instance, error) {
	if r == nil {
		return nil, invalid("the reader is nil")
	}
	s, err := textio.NewScanner("setpart", r)
	if err != nil {
		return nil, err
	}
	s.WarnTo(options.Warn)
	var in *Instance
	switch options.Format {
	case Detect:
		in, err = readAny(s, options.Warn)
	case MPS:
		in, err = readMPS(s, options.Warn)
	case ByColumn:
		in, err = readByColumn(s)
	case ByRow:
		in, err = readByRow(s)
	default:
		err = invalid("the format %d is unknown", options.Format)
	}
	if err != nil {
		return nil, err
	}
	for i, kind := range in.matrix.Kind {
		if options.Cover && kind == sparse.Partition {
			in.matrix.Kind[i] = sparse.Cover
		}
	}
	return in, nil
}

// readAny tries both OR-Library layouts, as only the whole file tells them apart.
func readAny(s *textio.Scanner, warn func(error)) (*Instance, error) {
	ahead, size := *s, len(s.Rest())
	first, err := ahead.Field("")
	if err != nil {
		return nil, s.ErrorAt(0, "there is no instance in it")
	}
	if ahead = *s; startsMPS(first) || !ahead.SkipTitles() {
		if word := strings.ToLower(first); word[0] == '\\' || strings.HasPrefix(word, "minimi") || strings.HasPrefix(word, "maximi") {
			return nil, s.ErrorAt(0, "it is in the LP format: only MPS and the OR-Library's layouts are read")
		}
		return readMPS(s, warn)
	}
	columnwise, rowwise := *s, *s
	byColumn, columnErr := readByColumn(&columnwise)
	byRow, rowErr := readByRow(&rowwise)
	switch {
	case columnErr == nil && rowErr == nil && byColumn.NumRows()+byColumn.NumColumns() > 0:
		return nil, s.ErrorAt(0, "it is valid both by column (spp, rail) and by row (scp): name the format")
	case columnErr == nil:
		return byColumn, nil
	case rowErr == nil:
		return byRow, nil
	case columnErr.Error() == rowErr.Error():
		return nil, columnErr
	}
	// The reading that got further is the likelier. Near the start either may be.
	likely, other, left := columnErr, rowErr, len(columnwise.Rest())
	layouts := []string{"by column, as spp or rail", "by row, as scp"}
	if len(rowwise.Rest()) < left {
		likely, other, left = rowErr, columnErr, len(rowwise.Rest())
		slices.Reverse(layouts)
	}
	if second, ok := errors.AsType[*textio.Error](other); ok && left > size/2 {
		return nil, fmt.Errorf("%w (read %s; read %s, line %d: %w)", likely, layouts[0], layouts[1], second.Line, second.Cause)
	}
	return nil, fmt.Errorf("%w (read %s)", likely, layouts[0])
}

func startsMPS(word string) bool {
	return word[0] == '*' || slices.Contains([]string{"NAME", "OBJSENSE", "OBJNAME", "ROWS"}, strings.ToUpper(word))
}

func readMPS(s *textio.Scanner, warn func(error)) (*Instance, error) {
	model, err := mps.ReadOptions{Warn: warn}.Read(s.Reader())
	if err != nil {
		return nil, fmt.Errorf("setpart: %w", err)
	}
	in, err := FromModel(model)
	if cause, ok := errors.AsType[*inputError](err); ok {
		return nil, s.ErrorAt(0, "not a partitioning, covering or packing model, even with side rows: %s", cause.text)
	}
	return in, err
}

func readSizes(s *textio.Scanner) (rows, columns int, err error) {
	if ahead := *s; ahead.SkipTitles() {
		*s = ahead
	}
	// Rows may be empty and so take up no text, but not in their millions.
	if rows, err = s.Int("the number of rows", 0, max(1_000_000, len(s.Rest()))); err != nil {
		return 0, 0, err
	}
	columns, err = s.Count("the number of columns")
	return rows, columns, err
}

func readCost(s *textio.Scanner) (float64, error) {
	cost, err := s.Float("a column's cost")
	if err == nil && math.Abs(cost) >= costLimit {
		err = s.Errorf("the cost %g is too large: the limit is %g", cost, costLimit)
	}
	return cost, err
}

// A lister reads the lists of an OR-Library file: the rows of each column, or
// the columns of each row.
type lister struct {
	s               *textio.Scanner
	owner, member   string
	length, element string  // what the fields are called in errors
	listedBy        []int32 // by member: the last owner, from 1, to list it
	list            []int32
}

func newLister(s *textio.Scanner, owner, member string, members int) *lister {
	return &lister{
		s: s, owner: owner, member: member, listedBy: make([]int32, members),
		length: fmt.Sprintf("a %s's number of %ss", owner, member), element: fmt.Sprintf("a %s of a %s", member, owner),
	}
}

// read returns the members of the given owner, ascending and from 0. They are
// valid until the next call.
func (l *lister) read(owner int) ([]int32, error) {
	count, err := l.s.Int(l.length, 0, len(l.listedBy))
	if err != nil {
		return nil, err
	}
	l.list = l.list[:0]
	for range count {
		member, err := l.s.Int(l.element, 1, len(l.listedBy))
		if err != nil {
			return nil, err
		}
		if l.listedBy[member-1] == int32(owner+1) {
			return nil, l.s.Errorf("%s %d lists %s %d twice", l.owner, owner+1, l.member, member)
		}
		l.listedBy[member-1] = int32(owner + 1)
		l.list = append(l.list, int32(member-1))
	}
	slices.Sort(l.list)
	return l.list, nil
}

func readByColumn(s *textio.Scanner) (*Instance, error) {
	m, n, err := readSizes(s)
	if err != nil {
		return nil, err
	}
	// A nonzero seldom takes less than four bytes of text.
	a := sparse.New(make([]sparse.Kind, m), n, len(s.Rest())/4)
	lists := newLister(s, "column", "row", m)
	for j := range n {
		cost, err := readCost(s)
		if err != nil {
			return nil, err
		}
		rows, err := lists.read(j)
		if err != nil {
			return nil, err
		}
		a.Append(cost, rows)
	}
	if err := s.End(fmt.Sprintf("the last of the %d columns", n)); err != nil {
		return nil, err
	}
	return &Instance{matrix: a.Index()}, nil
}

func readByRow(s *textio.Scanner) (*Instance, error) {
	m, n, err := readSizes(s)
	if err != nil {
		return nil, err
	}
	costs := make([]float64, n)
	for j := range costs {
		if costs[j], err = readCost(s); err != nil {
			return nil, err
		}
	}
	transpose := sparse.New(make([]sparse.Kind, n), m, 0)
	lists := newLister(s, "row", "column", n)
	for i := range m {
		columns, err := lists.read(i)
		if err != nil {
			return nil, err
		}
		transpose.Append(0, columns)
	}
	if err := s.End(fmt.Sprintf("the last of the %d rows", m)); err != nil {
		return nil, err
	}
	transpose.Index()
	a := sparse.New(slices.Repeat([]sparse.Kind{sparse.Cover}, m), n, transpose.Nonzeros())
	for j, cost := range costs {
		a.Append(cost, transpose.Row(int32(j)))
	}
	return &Instance{matrix: a.Index()}, nil
}
