package binpack

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/textio"
)

// Read reads a file of one instance. It tells these formats apart by their
// contents:
//
//   - BPP: the number of items, the capacity, and each item's size.
//   - CSP: the number of items, the capacity, and a line with each item's size
//     and demand.
//   - OR-Library: the number of instances, and for each its name, a line with
//     the capacity, the number of items and a number that is ignored, and the
//     sizes.
//   - CSV: a table with the column "size", and perhaps "demand" and "name". The
//     capacity is a column too, or a line "capacity,100" above the header.
//
// Titles may stand above each. Sizes may have decimals, which are scaled away
// exactly. In a table they may also have fractions and a unit, as 23 1/2" and
// 2400 mm do; all must be in one unit. The file may be gzipped, and in any usual
// encoding. An error for bad input names the line and wraps [lp.ErrInvalid].
func Read(r io.Reader) (*Instance, error) { return ReadOptions{}.Read(r) }

// ReadFile is [Read] on the file at path.
func ReadFile(path string) (*Instance, error) { return ReadOptions{}.ReadFile(path) }

// ReadOptions steer reading. The zero value reads as the function [Read] does.
type ReadOptions struct {
	_ compat.Growable

	// Capacity, if not empty, is a number in the file's units that takes the
	// place of the file's capacity. It is text so that "12.1" is exact.
	Capacity string
	// Kerf, if not empty, is that of the saw. Like Capacity it is in the file's units.
	Kerf string
	// Stock, if not nil, is a table with the column "length", and perhaps "cost",
	// "quantity" and "name". It takes the place of any capacity. No cost means the
	// length, and no quantity means any number. One call uses the reader up.
	Stock io.Reader
	// Warn, if not nil, is told of each guess, such as that of a code page or of
	// the column that holds the sizes.
	Warn func(error)
}

// Read is like the function [Read].
func (options ReadOptions) Read(r io.Reader) (*Instance, error) {
	instances, err := options.ReadAll(r)
	if err != nil {
		return nil, err
	}
	if len(instances) > 1 {
		return nil, invalid("the file has %d instances: use ReadOptions.ReadAll", len(instances))
	}
	return instances[0], nil
}

// ReadFile is like the function [ReadFile].
func (options ReadOptions) ReadFile(path string) (*Instance, error) {
	return textio.ReadFile("binpack", path, options.Read)
}

// ReadAll is like [Read], for a file of one or more instances.
func (options ReadOptions) ReadAll(r io.Reader) ([]*Instance, error) {
	s, err := textio.NewScanner("binpack", r)
	if err != nil {
		return nil, err
	}
	s.WarnTo(options.Warn)
	in := reader{Scanner: s, units: new(textio.Units)}
	if options.Capacity != "" {
		capacity, err := in.option(options.Capacity, "the capacity")
		switch in.capacity = &capacity; {
		case err != nil:
			return nil, err
		case capacity.digits == 0:
			return nil, invalid("the capacity is 0")
		case options.Stock != nil:
			return nil, invalid("give either a capacity or stock")
		}
	}
	if options.Kerf != "" {
		if in.kerf, err = in.option(options.Kerf, "the kerf"); err != nil {
			return nil, err
		}
	}
	if options.Stock != nil {
		if in.stock, err = readStock(options.Stock, in.units, options.Warn); err != nil {
			return nil, err
		}
	}
	return in.read()
}

// option reads a length that the caller gives.
func (r reader) option(text, what string) (decimal, error) {
	number, err := r.units.Text(text, what)
	if err != nil {
		return decimal{}, invalid("%v", err)
	}
	d, err := parseDecimal(number)
	if err != nil {
		return d, invalid("%s, %s, %v", what, textio.Quote(text), err)
	}
	return d, nil
}

// read tells the formats apart.
func (r reader) read() ([]*Instance, error) {
	top := *r.Scanner
	first, err := top.Field("")
	if err != nil {
		return nil, r.ErrorAt(0, "there is no instance in it")
	}
	var instance *Instance
	switch {
	case isLibrary(*r.Scanner):
		r.SkipTitles()
		return r.library()
	case r.HasTable(tableColumns...) && !r.isList():
		instance, err = r.table()
	case isNumber(first) || strings.Trim(first, "0123456789.,;") == "":
		if instance, err = r.list(); err != nil && (r.capacity != nil || r.stock != nil) {
			err = fmt.Errorf("%w (a list of sizes alone needs the first line \"size\")", err)
		}
	default:
		err = top.Errorf("%s is neither a number of items nor the header of a table with a column \"size\" (or %s)",
			textio.Quote(first), strings.Join(tableColumns[sizeColumn].Names[2:], ", "))
		if r.SkipTitles() {
			instance, err = r.titledList(top.Line(), err)
		}
	}
	if err != nil {
		return nil, err
	}
	return []*Instance{instance}, nil
}

// isLibrary reports whether a count, a name and three numbers come next.
func isLibrary(s textio.Scanner) bool {
	if !s.SkipTitles() || s.CountFields() != 1 {
		return false
	}
	count, name, sizes := s.Fields(nil), s.Fields(nil), s.Fields(nil)
	return isNumber(count[0]) && len(name) > 0 && isName(name[0]) && len(sizes) == 3 && isNumber(sizes[0])
}

// isList reports whether a sound BPP or CSP list comes next. A comment in it, such
// as "# size demand", is then no header.
func (r reader) isList() bool {
	trial := *r.Scanner
	trial.WarnTo(nil)
	r.Scanner = &trial
	_, err := r.list()
	return err == nil
}

// titledList reads a list under a title, which may as well be the unknown heading
// of a column of sizes. If it is no list, the error is notList with the reason.
func (r reader) titledList(titleLine int, notList error) (*Instance, error) {
	instance, err := r.list()
	if cause, ok := errors.AsType[*textio.Error](err); ok {
		return nil, fmt.Errorf("%w; taken as a title, line %d: %w", notList, cause.Line, cause.Cause)
	}
	r.WarnAt(titleLine, "the line is skipped as a title, and the first two numbers are read as the number of items and the capacity")
	return instance, err
}

func isNumber(field string) bool {
	_, ok := textio.ParseFloat(field)
	return ok
}

func isName(field string) bool { return !isNumber(field) && !strings.ContainsAny(field, ",;") }

type reader struct {
	*textio.Scanner
	units *textio.Units
	// These are the caller's.
	capacity *decimal
	kerf     decimal
	stock    []draftStock
}

// parse reads a field of the given line.
func (r reader) parse(field, what string, line int) (decimal, error) {
	d, err := parseDecimal(field)
	if err != nil {
		return d, r.ErrorAt(line, "%s, %s, %v", what, textio.Quote(field), err)
	}
	return d, nil
}

func (r reader) number(what string) (decimal, error) {
	field, err := r.Field(what)
	if err != nil {
		return decimal{}, err
	}
	return r.parse(field, what, r.Line())
}

func (r reader) parseCount(field, what string, line int) (int64, error) {
	d, err := r.parse(field, what, line)
	if err == nil && d.places > 0 {
		err = r.ErrorAt(line, "%s %s is not a whole number", what, textio.Quote(field))
	}
	return d.digits, err
}

// list reads the formats BPP and CSP.
func (r reader) list() (*Instance, error) {
	n, err := r.Count("the number of items")
	if err != nil {
		return nil, err
	}
	var d draft
	if d.capacity, err = r.number("the capacity"); err != nil {
		return nil, err
	}
	d.line = r.Line()
	if d.items, err = r.items(n, r.hasDemands(n)); err != nil {
		return nil, err
	}
	if err := r.End(fmt.Sprintf("the last of the %d items", n)); err != nil {
		return nil, err
	}
	return r.finish(d)
}

// hasDemands tells CSP from BPP by the first line of items, so that a file that
// is cut short or too long is an error and not the other format. Only a single
// line is judged by its length.
func (r reader) hasDemands(n int) bool {
	ahead := *r.Scanner
	fields := ahead.CountFields()
	if ahead.Fields(nil); ahead.More() {
		return fields == 2
	}
	if n == 2 && fields == 2 {
		r.WarnAt(ahead.Line(), "the line is read as two sizes; if it is a size and its demand, the file is cut short")
	}
	return fields == 2*n
}

func (r reader) items(n int, demands bool) ([]draftItem, error) {
	items := make([]draftItem, n)
	for i := range items {
		if !r.More() {
			return nil, r.Errorf("the file ends after %d of its %d items", i, n)
		}
		size, err := r.number("the size")
		if err != nil {
			return nil, err
		}
		items[i] = draftItem{size: size, demand: 1, line: r.Line()}
		if !demands {
			continue
		}
		field, err := r.Field("the demand")
		if err == nil && r.Line() != items[i].line {
			err = r.ErrorAt(items[i].line, "a size has no demand, unlike the first")
		}
		if err == nil {
			items[i].demand, err = r.parseCount(field, "the demand", r.Line())
		}
		if err != nil {
			return nil, err
		}
	}
	return items, nil
}

// library reads the format of the OR-Library.
func (r reader) library() ([]*Instance, error) {
	n, err := r.Count("the number of instances")
	if err != nil {
		return nil, err
	}
	if n == 0 {
		return nil, r.Errorf("the number of instances is 0")
	}
	instances := make([]*Instance, n)
	for k := range instances {
		if !r.More() {
			return nil, r.Errorf("the file ends after %d of its %d instances", k, n)
		}
		if instances[k], err = r.libraryInstance(); err != nil {
			return nil, err
		}
	}
	if err := r.End(fmt.Sprintf("the last of the %d instances", n)); err != nil {
		return nil, err
	}
	return instances, nil
}

func (r reader) libraryInstance() (*Instance, error) {
	d := draft{name: strings.Clone(strings.Join(r.Fields(nil), " "))}
	if isNumber(d.name) {
		return nil, r.Errorf("the number %s stands where the name of an instance should", d.name)
	}
	var err error
	if d.capacity, err = r.number("the capacity"); err != nil {
		return nil, err
	}
	d.line = r.Line()
	n, err := r.Count("the number of items")
	if err != nil {
		return nil, err
	}
	if _, err := r.Float("the best known number of bins"); err != nil {
		return nil, err
	}
	if d.items, err = r.items(n, false); err != nil {
		return nil, err
	}
	return r.finish(d)
}
