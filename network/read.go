package network

import (
	"io"
	"strconv"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/textio"
)

// Read reads an instance in the dow format, or from one text that holds the two
// tables of [ReadTables], one below the other. The input may be gzipped. An error
// for bad input names the line, and wraps [lp.ErrInvalid].
//
// A dow file has a title line, which may be missing; a line with the numbers of
// nodes, arcs and commodities; a line per arc with its from and to node, unit
// cost, capacity and fixed cost, and perhaps two more fields that are ignored;
// and a line per commodity with its origin, destination and demand. Nodes count
// from 1, and those numbers become their names.
func Read(r io.Reader) (*Instance, error) { return ReadOptions{}.Read(r) }

// ReadFile is [Read] on the file at path.
func ReadFile(path string) (*Instance, error) { return ReadOptions{}.ReadFile(path) }

// ReadOptions steer reading. The zero value reads as the function [Read] does.
type ReadOptions struct {
	_ compat.Growable

	// Warn, if not nil, is told of each guess, such as that of a code page or of
	// the column that holds the demands.
	Warn func(error)
}

// Read is like the function [Read].
func (options ReadOptions) Read(r io.Reader) (*Instance, error) {
	s, err := options.scan(r)
	if err != nil {
		return nil, err
	}
	// The dow format goes first, as its comments may look like the headers of tables.
	dow := *s
	in, err := readDow(&dow)
	if err != nil && s.HasTable(arcColumns()[:2]...) {
		return readJoinedTables(s)
	}
	return in, err
}

// ReadFile is like the function [ReadFile].
func (options ReadOptions) ReadFile(path string) (*Instance, error) {
	return textio.ReadFile("network", path, options.Read)
}

func (options ReadOptions) scan(r io.Reader) (*textio.Scanner, error) {
	s, err := textio.NewScanner("network", r)
	if err == nil {
		s.WarnTo(options.Warn)
	}
	return s, err
}

// mostNodes limits a dow header, whose nodes need not appear in the file.
const mostNodes = 1_000_000

func readDow(s *textio.Scanner) (*Instance, error) {
	fields, err := dowHeader(s)
	if err != nil {
		return nil, err
	}
	l := dowLine{Scanner: s, fields: fields}
	nodes := l.whole(0, "the number of nodes", 0, mostNodes)
	arcs, commodities := l.count(1, "the number of arcs"), l.count(2, "the number of commodities")
	if l.err != nil {
		return nil, l.err
	}
	in := &Instance{Nodes: make([]string, nodes)}
	for v := range in.Nodes {
		in.Nodes[v] = strconv.Itoa(v + 1)
	}
	for a := 0; a < arcs && l.next("arc", a, arcs, 5, 7, "from, to, unit cost, capacity, fixed cost"); a++ {
		in.Arcs = append(in.Arcs, Arc{From: l.whole(0, "the from node", 1, nodes) - 1, To: l.whole(1, "the to node", 1, nodes) - 1,
			UnitCost: l.amount(2, "unit cost"), Capacity: l.capacity(3), FixedCost: l.amount(4, "fixed cost")})
	}
	for k := 0; k < commodities && l.next("commodity", k, commodities, 3, 3, "origin, destination, demand"); k++ {
		in.Commodities = append(in.Commodities, Commodity{Origin: l.whole(0, "the origin", 1, nodes) - 1,
			Destination: l.whole(1, "the destination", 1, nodes) - 1, Demand: l.amount(2, "demand")})
	}
	if l.err == nil {
		l.err = s.End("the last of the " + strconv.Itoa(commodities) + " commodities")
	}
	if l.err != nil {
		return nil, l.err
	}
	return in, nil
}

// dowHeader skips the titles and returns the three counts.
func dowHeader(s *textio.Scanner) ([]string, error) {
	for titles := range 10 {
		fields := s.Fields(nil)
		if len(fields) == 0 {
			break
		}
		numbers := 0
		for _, field := range fields {
			if _, ok := textio.ParseFloat(field); ok {
				numbers++
			}
		}
		if numbers == len(fields) && numbers == 3 {
			return fields, nil
		}
		if numbers == len(fields) && (numbers > 3 || titles > 0) {
			return nil, s.Errorf("found %d numbers where those of nodes, arcs and commodities should be", numbers)
		}
	}
	return nil, s.ErrorAt(0, `found neither a dow file's line of three counts nor a table with the headings "from" and "to"`)
}

// A dowLine parses the fields of one line after another, and keeps the first error.
type dowLine struct {
	*textio.Scanner
	fields []string
	err    error
}

func (l *dowLine) next(kind string, index, count, least, most int, layout string) bool {
	if l.err != nil {
		return false
	}
	switch l.fields = l.Fields(l.fields); {
	case len(l.fields) == 0:
		l.err = l.Errorf("the file ends before %s %d of %d", kind, index+1, count)
	case len(l.fields) < least || len(l.fields) > most:
		l.err = l.Errorf("%s %d of %d has %d fields; expected %s", kind, index+1, count, len(l.fields), layout)
	}
	return l.err == nil
}

func (l *dowLine) whole(i int, what string, low, high int) (n int) {
	if l.err == nil {
		n, l.err = l.ParseInt(l.fields[i], what, low, high)
	}
	return n
}

func (l *dowLine) count(i int, what string) (n int) {
	if l.err == nil {
		n, l.err = l.ParseCount(l.fields[i], what)
	}
	return n
}

func (l *dowLine) amount(i int, what string) (x float64) {
	if l.err != nil {
		return 0
	}
	if x, l.err = l.ParseFloat(l.fields[i], "the "+what); l.err == nil {
		if err := checkAmount(what, x); err != nil {
			l.err = l.Errorf("%v", err)
		}
	}
	return x
}

func (l *dowLine) capacity(i int) float64 {
	if x, ok := textio.ParseFloat(l.fields[i]); ok && x >= 0 {
		return x
	}
	return l.amount(i, "capacity")
}
