package network

import (
	"cmp"
	"encoding/csv"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gomory/gomory/internal/textio"
)

// The columns of the two tables, as arcColumns and demandColumns order them.
const (
	fromColumn, toColumn, nameColumn                        = 0, 1, 2
	fixedColumn, capacityColumn, unitColumn, boundForColumn = 3, 4, 5, 6
	demandColumn                                            = 3
)

func arcColumns() []textio.Column {
	return []textio.Column{
		{Names: []string{"from", "tail", "source", "origin", "from node", "start", "src"}},
		{Names: []string{"to", "head", "target", "destination", "to node", "end", "dest", "dst", "sink"}},
		{Names: []string{"name", "id", "arc", "lane", "commodity", "arc id", "lane id"}, Optional: true},
		{Names: []string{"fixed cost", "fixed", "fixed charge", "design cost", "opening cost", "setup cost"}},
		{Names: []string{"capacity", "cap", "max load", "limit"}},
		{Names: []string{"unit cost", "variable cost", "flow cost", "cost per unit", "unit", "cost"}},
		{Names: []string{"bound for", "for destination", "final destination"}, Optional: true},
	}
}

func demandColumns() []textio.Column {
	return append(arcColumns()[:3:3], textio.Column{Names: []string{"demand", "quantity", "volume", "amount", "qty", "units", "weight", "flow"}})
}

// ReadTables reads an instance from two CSV tables as a planner keeps them.
// Columns are found by their headings, in any order, and others are ignored.
// Nodes are named by the cells, and numbered as they first appear.
//
//	from,to,fixed cost,capacity,unit cost      origin,destination,demand
//	Leeds,York,400,26,1.5                      Leeds,Hull,7.5
//
// Both tables may have a column "name". An empty capacity is unlimited. For unit
// costs that depend on the destination, add a column "bound for": a row that
// names a node there is no arc, but gives the unit cost for that destination on
// the nearest arc above with the same ends.
func ReadTables(arcs, demands io.Reader) (*Instance, error) {
	var tables [2]*textio.Table
	for i, r := range [...]io.Reader{arcs, demands} {
		s, err := textio.NewScanner("network", r)
		if err != nil {
			return nil, err
		}
		if tables[i], err = s.Table([...][]textio.Column{arcColumns(), demandColumns()}[i]...); err != nil {
			return nil, err
		}
	}
	return fromTables(tables[0], tables[1])
}

func readJoinedTables(s *textio.Scanner) (*Instance, error) {
	tables, err := s.Tables(arcColumns(), demandColumns())
	if err != nil {
		return nil, err
	}
	return fromTables(tables[0], tables[1])
}

// A tableReader builds an instance row by row, and keeps the first error.
type tableReader struct {
	in    Instance
	nodes map[string]int
	// spelling has the first spelling of each name, by its folded form.
	spelling map[string]string
	err      error
}

func fromTables(arcs, demands *textio.Table) (*Instance, error) {
	t := &tableReader{nodes: map[string]int{}, spelling: map[string]string{}}
	latest := map[[2]int]int{}
	type exception struct {
		arc int
		row textio.Row
	}
	var exceptions []exception
	for _, row := range arcs.Rows {
		ends := [2]int{t.node(row, fromColumn), t.node(row, toColumn)}
		if row.Text(boundForColumn) == "" {
			latest[ends] = len(t.in.Arcs)
			t.in.Arcs = append(t.in.Arcs, Arc{Name: strings.Clone(row.Text(nameColumn)), From: ends[0], To: ends[1],
				FixedCost: t.amount(row, fixedColumn, "fixed cost"), Capacity: t.capacity(row), UnitCost: t.amount(row, unitColumn, "unit cost")})
		} else if a, ok := latest[ends]; ok {
			exceptions = append(exceptions, exception{a, row})
		} else {
			t.fail(row, "this unit cost for one destination has no row for its arc above it")
		}
	}
	for _, row := range demands.Rows {
		t.in.Commodities = append(t.in.Commodities, Commodity{Name: strings.Clone(row.Text(nameColumn)),
			Origin: t.node(row, fromColumn), Destination: t.node(row, toColumn), Demand: t.amount(row, demandColumn, "demand")})
	}
	for _, e := range exceptions {
		t.addException(&t.in.Arcs[e.arc], e.row)
	}
	if t.err != nil {
		return nil, t.err
	}
	return &t.in, nil
}

func (t *tableReader) addException(arc *Arc, row textio.Row) {
	d, known := t.nodes[norm.NFC.String(row.Text(boundForColumn))]
	if _, twice := arc.UnitCostTo[d]; !known {
		t.fail(row, "no arc or demand has the node %s", textio.Quote(row.Text(boundForColumn)))
	} else if twice {
		t.fail(row, "the arc already has a unit cost for %s", textio.Quote(t.in.Nodes[d]))
	}
	if row.Text(fixedColumn) != "" && t.amount(row, fixedColumn, "fixed cost") != arc.FixedCost ||
		row.Text(capacityColumn) != "" && t.capacity(row) != arc.Capacity {
		t.fail(row, "only the unit cost can depend on the destination; leave the fixed cost and capacity empty")
	}
	if arc.UnitCostTo == nil {
		arc.UnitCostTo = map[int]float64{}
	}
	arc.UnitCostTo[d] = t.amount(row, unitColumn, "unit cost")
}

func (t *tableReader) fail(row textio.Row, format string, args ...any) {
	if t.err == nil {
		t.err = row.Errorf(format, args...)
	}
}

// node refuses a name that differs from another only in case or blanks. That is
// most likely a slip, and would silently split a node in two.
func (t *tableReader) node(row textio.Row, column int) int {
	name := norm.NFC.String(row.Text(column))
	if v, ok := t.nodes[name]; ok {
		return v
	}
	name = strings.Clone(name)
	folded := strings.ToLower(strings.Join(strings.Fields(name), " "))
	if other, ok := t.spelling[folded]; name == "" {
		t.fail(row, "a node's name is missing")
	} else if ok && len(folded) > 1 {
		t.fail(row, "the node %s is spelled %s elsewhere", textio.Quote(name), textio.Quote(other))
	}
	t.nodes[name], t.spelling[folded] = len(t.in.Nodes), name
	t.in.Nodes = append(t.in.Nodes, name)
	return t.nodes[name]
}

func (t *tableReader) amount(row textio.Row, column int, what string) float64 {
	x, err := row.Float(column)
	if t.err = cmp.Or(t.err, err); err == nil {
		if err := checkAmount(what, x); err != nil {
			t.fail(row, "%v", err)
		}
	}
	return x
}

func (t *tableReader) capacity(row textio.Row) float64 {
	switch strings.ToLower(row.Text(capacityColumn)) {
	case "", "inf", "+inf", "infinity", "∞", "unlimited":
		return math.Inf(1)
	}
	if x, err := row.Float(capacityColumn); err == nil && x >= 0 {
		return x
	}
	return t.amount(row, capacityColumn, "capacity")
}

// Write writes the instance as the two tables of [ReadTables], one below the
// other, for [Read]. A node without a name gets its number from 1, and one that
// no arc or commodity touches is lost.
func Write(w io.Writer, in *Instance) error {
	if err := in.Validate(); err != nil {
		return err
	}
	names, taken := make([]string, len(in.Nodes)), map[string]bool{}
	for v, name := range in.Nodes {
		if names[v] = cmp.Or(strings.TrimSpace(name), strconv.Itoa(v+1)); taken[names[v]] {
			return invalid("two nodes are named %q", names[v])
		}
		taken[names[v]] = true
	}
	// A fourth decimal keeps 1.234 from being taken for a grouped 1234.
	number := func(x float64) string {
		text := strconv.FormatFloat(x, 'g', -1, 64)
		if _, decimals, _ := strings.Cut(text, "."); len(decimals) == 3 && !strings.Contains(text, "e") {
			text += "0"
		}
		return text
	}
	rows := [][]string{{"from", "to", "fixed cost", "capacity", "unit cost", "bound for", "name"}}
	for _, a := range in.Arcs {
		rows = append(rows, []string{names[a.From], names[a.To], number(a.FixedCost), number(a.Capacity), number(a.UnitCost), "", a.Name})
		for _, d := range slices.Sorted(maps.Keys(a.UnitCostTo)) {
			rows = append(rows, []string{names[a.From], names[a.To], "", "", number(a.UnitCostTo[d]), names[d], ""})
		}
	}
	rows = append(rows, nil, []string{"origin", "destination", "demand", "name"})
	for _, c := range in.Commodities {
		rows = append(rows, []string{names[c.Origin], names[c.Destination], number(c.Demand), c.Name})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteFile is [Write] to the file at path, gzipped if that ends in ".gz". An
// existing file is replaced only when the new one is complete.
func WriteFile(path string, in *Instance) error {
	return textio.WriteFile(path, func(w io.Writer) error { return Write(w, in) })
}
