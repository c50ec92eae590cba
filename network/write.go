package network

import (
	"cmp"
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/gomory/gomory/internal/textio"
)

// Write writes the instance as the two tables of [ReadTables], one below the
// other, for [Read]. A node without a name gets its number from 1, and one that
// no arc or commodity touches is lost. A name that would not read back as it is,
// or that a spreadsheet would take for a formula, is written as text:"=name",
// with the escapes of a Go string.
func Write(w io.Writer, in *Instance) error {
	if err := in.Validate(); err != nil {
		return err
	}
	names, err := nodeCells(in.Nodes)
	if err != nil {
		return err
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
		rows = append(rows, []string{names[a.From], names[a.To], number(a.FixedCost), number(a.Capacity), number(a.UnitCost), "", nameCell(a.Name)})
		for _, d := range slices.Sorted(maps.Keys(a.UnitCostTo)) {
			rows = append(rows, []string{names[a.From], names[a.To], "", "", number(a.UnitCostTo[d]), names[d], ""})
		}
	}
	rows = append(rows, nil, []string{"origin", "destination", "demand", "name"})
	for _, c := range in.Commodities {
		rows = append(rows, []string{names[c.Origin], names[c.Destination], number(c.Demand), nameCell(c.Name)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteFile is [Write] to the file at path, gzipped if that ends in ".gz". An
// existing file is replaced only when the new one is complete.
func WriteFile(path string, in *Instance) error {
	return textio.WriteFile(path, func(w io.Writer) error { return Write(w, in) })
}

// nodeCells spells each node's name for a table.
func nodeCells(nodes []string) ([]string, error) {
	cells, taken, folded := make([]string, len(nodes)), map[string]bool{}, map[string]bool{}
	for v, name := range nodes {
		if name = cmp.Or(name, strconv.Itoa(v+1)); taken[name] {
			return nil, invalid("two nodes are named %q", name)
		}
		if cells[v] = nameCell(name); folded[fold(name)] && utf8.RuneCountInString(name) > 1 {
			cells[v] = exactCell(name)
		}
		taken[name], folded[fold(name)] = true, true
	}
	return cells, nil
}

// nameCell returns name if it reads back as it is, and no spreadsheet takes it for a formula.
func nameCell(name string) string {
	if name != "" && (strings.ContainsAny(name[:1], "=+-@#%/") || strings.HasPrefix(name, exactPrefix) || name != strings.TrimSpace(name) ||
		!utf8.ValidString(name) || !norm.NFC.IsNormalString(name) || strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) })) {
		return exactCell(name)
	}
	return name
}

func exactCell(name string) string { return exactPrefix + strconv.QuoteToASCII(name)[1:] }
