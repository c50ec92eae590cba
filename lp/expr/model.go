package expr

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
)

// infinity is the magnitude from which a bound counts as missing, and a
// coefficient as unusable, as in package lp.
const infinity = 1e20

// A Model collects variables, constraints and an objective. The zero value is an
// empty minimisation. It must not be copied once it has variables.
type Model struct {
	name      string
	sense     lp.Sense
	objective Expr

	columns  []domain
	families []family
	declared map[string]bool // the families' names

	rows []row
	// entries are the terms of all rows in turn, in blocks that are never regrown.
	entries    [][]lp.Entry
	sets       []lp.SOS
	indicators []lp.Indicator

	faults     []error // the first few
	faultCount int
	place      []int32 // by column: scratch space of appendMerged, all 0 between calls
}

// A family is a run of columns. Their names are made only in the end.
type family struct {
	name  string
	count int
	// appendKey writes that of the k-th column. It is nil for a single variable.
	appendKey func(text []byte, k int) []byte
}

type row struct {
	lp.Row
	size int // its number of entries
}

// New returns an empty model with a name.
func New(name string) *Model { return &Model{name: name} }

// Var adds a variable. Its name must be new, unless it is empty.
func (m *Model) Var(name string, options ...Option) Var {
	return Var{model: m, index: m.declare(name, 1, options, nil)}
}

// declare adds count columns, and returns the index of the first.
func (m *Model) declare(name string, count int, options []Option, appendKey func([]byte, int) []byte) int {
	if m.declared[name] {
		m.report("the variable "+name, errors.New("the name is taken; for one variable per key, use Vars"))
	} else if name != "" {
		if m.declared == nil {
			m.declared = map[string]bool{}
		}
		m.declared[name] = true
	}
	first, d := len(m.columns), newDomain(options)
	m.columns = slices.Grow(m.columns, count)
	for range count {
		m.columns = append(m.columns, d)
	}
	m.families = append(m.families, family{name, count, appendKey})
	return first
}

// Minimize makes the sum of the terms the objective, in place of any earlier one.
func (m *Model) Minimize(terms ...Linear) { m.sense, m.objective = lp.Minimize, Expr{}.Plus(terms...) }

// Maximize is like [Model.Minimize], in the other direction.
func (m *Model) Maximize(terms ...Linear) { m.sense, m.objective = lp.Maximize, Expr{}.Plus(terms...) }

// Add adds a constraint as a row called name, or name(key,key,...) if there are keys.
func (m *Model) Add(name string, c Constraint, keys ...any) Row {
	last := len(m.entries) - 1
	if room := c.sum.size + 1; last < 0 || cap(m.entries[last])-len(m.entries[last]) < room {
		last++
		m.entries = append(m.entries, make([]lp.Entry, 0, max(room, smallestBlock<<min(last, blockDoublings))))
	}
	r, before := row{Row: m.check(keyed(name, keys), &c)}, len(m.entries[last])
	m.entries[last] = m.appendMerged(m.entries[last], &c.sum)
	r.size = len(m.entries[last]) - before
	if len(m.rows) == cap(m.rows) {
		m.rows = slices.Grow(m.rows, len(m.rows)) // doubling copies far less than append's growth
	}
	m.rows = append(m.rows, r)
	return Row{place: len(m.rows)}
}

// The blocks of entries start small for the many tiny models, and grow for the huge.
const smallestBlock, blockDoublings = 64, 10

// If adds a constraint that has to hold only while the binary variable on is 1. It
// is named like that of [Model.Add], but is an [lp.Indicator] and has no dual.
func (m *Model) If(name string, on Var, c Constraint, keys ...any) {
	m.addIndicator(keyed(name, keys), on, false, c)
}

// Unless is like [Model.If], for a constraint that has to hold while off is 0.
func (m *Model) Unless(name string, off Var, c Constraint, keys ...any) {
	m.addIndicator(keyed(name, keys), off, true, c)
}

func (m *Model) addIndicator(name string, on Var, negated bool, c Constraint) {
	if err := m.fault(on.Expr()); err != nil {
		m.report("the switch of "+name, err)
	}
	bounds := m.check(name, &c)
	m.indicators = append(m.indicators, lp.Indicator{Column: on.index, Negated: negated, Row: bounds, Entries: m.appendMerged(nil, &c.sum)})
}

// SOS1 allows at most one of the variables to be nonzero. The set is named like a
// row of [Model.Add].
func (m *Model) SOS1(name string, vars []Var, keys ...any) { m.addSet(keyed(name, keys), 1, vars) }

// SOS2 allows at most two of the variables to be nonzero, and only neighbours.
func (m *Model) SOS2(name string, vars []Var, keys ...any) { m.addSet(keyed(name, keys), 2, vars) }

func (m *Model) addSet(name string, setType int, vars []Var) {
	set := lp.SOS{Name: name, Type: setType}
	for _, v := range vars {
		if err := m.fault(v.Expr()); err != nil {
			m.report("the set "+name, err)
		}
		set.Columns = append(set.Columns, v.index)
	}
	m.sets = append(m.sets, set)
}

// check returns the row of c. If c is faulty it notes that, and empties it.
func (m *Model) check(name string, c *Constraint) lp.Row {
	row, err := c.bounds(), m.fault(c.sum)
	if !c.stated {
		err = errZeroConstraint
	} else if err == nil && (math.IsNaN(row.Lower) || math.IsNaN(row.Upper)) {
		err = errors.New("a constant is NaN")
	}
	if row.Name = name; err != nil {
		m.report("the constraint "+name, err)
		c.sum = Expr{}
	}
	return row
}

// fault says why e cannot be used in m.
func (m *Model) fault(e Expr) error {
	if e.err != nil {
		return e.err
	}
	if e.model != nil && e.model != m {
		return errors.New("a variable belongs to another model")
	}
	for term := range e.terms {
		if !(math.Abs(term.Value) < infinity) {
			return coefficientError{m, term}
		}
	}
	return nil
}

// A coefficientError looks up its column's name only if it is reported.
type coefficientError struct {
	model *Model
	term  lp.Entry
}

func (b coefficientError) Error() string {
	k := b.term.Index
	for _, f := range b.model.families {
		if k < f.count {
			return fmt.Sprintf("the coefficient of %s is %g", f.appendName(nil, k), b.term.Value)
		}
		k -= f.count
	}
	return fmt.Sprintf("a coefficient is %g", b.term.Value)
}

// mostFaults is how many are spelt out. One slip in a loop makes thousands.
const mostFaults = 10

func (m *Model) report(where string, err error) {
	if m.faultCount++; m.faultCount <= mostFaults {
		m.faults = append(m.faults, fmt.Errorf("%s: %w", where, err))
	}
}

// appendMerged appends the terms of e, with each variable once and none that cancels.
func (m *Model) appendMerged(terms []lp.Entry, e *Expr) []lp.Entry {
	if len(m.place) < len(m.columns) {
		m.place = make([]int32, cap(m.columns))
	}
	start := len(terms)
	for term := range e.terms {
		if place := m.place[term.Index]; place > 0 {
			terms[start+int(place)-1].Value += term.Value
		} else {
			terms = append(terms, term)
			m.place[term.Index] = int32(len(terms) - start)
		}
	}
	kept := terms[:start]
	for _, term := range terms[start:] {
		if m.place[term.Index] = 0; term.Value != 0 {
			kept = append(kept, term)
		}
	}
	return kept
}
