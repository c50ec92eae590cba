package binpack

import (
	"strings"

	"github.com/gomory/gomory/internal/textio"
)

// The columns of a table of items.
const (
	sizeColumn = iota
	demandColumn
	nameColumn
	capacityColumn
)

var tableColumns = []textio.Column{
	sizeColumn:     {Names: []string{"size", "sizes", "item size", "length", "width", "weight", "volume"}},
	demandColumn:   {Names: []string{"demand", "demands", "quantity", "qty", "count", "copies", "pieces", "amount"}, Optional: true},
	nameColumn:     {Names: []string{"name", "item", "item name", "label", "id", "part", "order"}, Optional: true},
	capacityColumn: {Names: []string{"capacity", "bin capacity", "bin size", "stock length"}, Optional: true},
}

// table reads the format CSV.
func (r reader) table() (*Instance, error) {
	table, err := r.Table(tableColumns...)
	if err != nil {
		return nil, err
	}
	var d draft
	for k, row := range table.Rows {
		if name := strings.ToLower(row.Text(nameColumn)); k > 0 && k == len(table.Rows)-1 && (name == "total" || name == "sum") {
			return nil, row.Errorf("the last row, %s, looks like a sum and not an item: delete or rename it", textio.Quote(row.Text(nameColumn)))
		}
		item := draftItem{name: strings.Clone(row.Text(nameColumn)), demand: 1, line: row.Line}
		if item.size, err = r.cell(row, sizeColumn, "the size"); err != nil {
			return nil, err
		}
		if table.Has(demandColumn) {
			text, err := row.Decimal(demandColumn)
			if err == nil {
				item.demand, err = r.parseDemand(text, row.Line)
			}
			if err != nil {
				return nil, err
			}
		}
		d.items = append(d.items, item)
	}
	if r.capacity == nil {
		if d.capacity, d.line, err = r.tableCapacity(table); err != nil {
			return nil, err
		}
	}
	return r.finish(d)
}

func (r reader) cell(row textio.Row, column int, what string) (decimal, error) {
	text, err := row.Decimal(column)
	if err != nil {
		return decimal{}, err
	}
	return r.parse(text, what, row.Line)
}

// tableCapacity finds the capacity in its column, or else above the header.
func (r reader) tableCapacity(table *textio.Table) (capacity decimal, line int, err error) {
	for _, row := range table.Rows {
		if row.Text(capacityColumn) == "" {
			continue
		}
		own, err := r.cell(row, capacityColumn, "the capacity")
		if err != nil {
			return capacity, 0, err
		}
		if line > 0 && own != capacity {
			return capacity, 0, row.Errorf("the capacity is %s here and %s on line %d, but all bins must be alike", own, capacity, line)
		}
		capacity, line = own, row.Line
	}
	if line > 0 {
		return capacity, line, nil
	}
	for _, title := range table.Titles {
		if text, ok := strings.CutPrefix(strings.ToLower(strings.Join(title, " ")), "capacity"); ok {
			if text = strings.Trim(text, " \t:=,;\""); text == "" || text[0] > '9' {
				continue // a title that only begins with the word
			}
			// A comma is a decimal one unless it could be grouping thousands.
			if whole, fraction, ok := strings.Cut(text, ","); ok && len(fraction) != 3 {
				text = whole + "." + fraction
			}
			capacity, err = r.parse(text, "the capacity above the header", 0)
			return capacity, 0, err
		}
	}
	return capacity, 0, r.ErrorAt(0, "the table has no capacity: give it as an option, in a column, or in a line \"capacity,100\" above the header")
}
