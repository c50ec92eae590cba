package textio

import (
	"slices"
	"strings"
	"unicode"
)

// A Column describes one column of a table.
type Column struct {
	// Names are the headings that mean this column, the preferred ones first.
	// Letter case, punctuation, blanks and a unit in brackets do not matter.
	Names []string
	// Optional columns may be absent.
	Optional bool
}

// A Table is CSV text, or the like with semicolons, tabs, bars or blanks,
// under a header. A column is addressed by its index among the [Column]s asked
// for, wherever it stands in the file; other columns are ignored.
type Table struct {
	// Titles are the lines above the header, split like the rows.
	Titles [][]string
	// Rows leave out empty rows and comments.
	Rows []Row

	scanner   *Scanner
	columns   []Column
	line      int   // of the header
	position  []int // of each column in a row, or -1
	width     int   // the cells of the header
	separator byte
	// Whether any cell can only be read with that decimal mark.
	decimalPoint, decimalComma bool
}

// Has reports whether the file has column c.
func (t *Table) Has(c int) bool { return t.position[c] >= 0 }

// HasTable reports whether one of the next 100 lines is a header with these
// columns. It reads nothing.
func (s *Scanner) HasTable(columns ...Column) bool {
	ahead := *s
	for range 100 {
		if table, _ := ahead.header([][]Column{columns}); table != nil {
			return true
		}
		ahead.RawLine()
	}
	return false
}

// Table reads the rest of the text as one table.
func (s *Scanner) Table(columns ...Column) (*Table, error) {
	tables, err := s.Tables(columns)
	if err != nil {
		return nil, err
	}
	return tables[0], nil
}

// Tables reads the rest of the text as one table of each kind. They may follow
// each other in any order, and are returned in the order of the kinds.
func (s *Scanner) Tables(kinds ...[]Column) ([]*Table, error) {
	tables := make([]*Table, len(kinds))
	var current *Table
	var titles []string
	for s.Rest() != "" {
		next, kind := s.header(kinds)
		switch {
		case next != nil:
			titles = append(titles, current.takeTitles()...)
			s.RawLine()
			if err := next.start(tables[kind], titles); err != nil {
				return nil, err
			}
			current, tables[kind], titles = next, next, nil
		case current == nil:
			line, _ := s.RawLine()
			titles = append(titles, line)
		default:
			if err := current.readRow(); err != nil {
				return nil, err
			}
		}
	}
	for kind, table := range tables {
		if table == nil {
			return nil, s.ErrorAt(0, "no header line names the columns %s", required(kinds[kind]))
		}
		if err := table.finish(); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

func required(columns []Column) string {
	var names []string
	for _, column := range columns {
		if !column.Optional {
			names = append(names, Quote(column.Names[0]))
		}
	}
	return strings.Join(names, ", ")
}

// header returns an empty table and its kind if the next line is a header. Of
// all kinds and separators it takes those that explain the most headings.
func (s *Scanner) header(kinds [][]Column) (best *Table, kind int) {
	line, _, _ := strings.Cut(s.Rest(), "\n")
	line = strings.TrimLeft(line, "#")
	if !mentionsHeading(line, kinds) {
		return nil, 0
	}
	most := 0
	for _, separator := range []byte(";,\t| ") {
		cells := splitLine(line, separator)
		if slices.ContainsFunc(cells, isNumeric) {
			continue
		}
		for k, columns := range kinds {
			position, found := match(cells, columns)
			// A sentence that happens to hold a heading is a title.
			if found > most && (separator != ' ' || found == len(cells)) {
				best = &Table{scanner: s, columns: columns, line: s.atLine, position: position, width: len(cells), separator: separator}
				kind, most = k, found
			}
		}
	}
	return best, kind
}

// mentionsHeading is a quick test that spares most rows the search for a header.
func mentionsHeading(line string, kinds [][]Column) bool {
	if !strings.ContainsFunc(line, unicode.IsLetter) {
		return false
	}
	line = letters(line)
	return slices.ContainsFunc(kinds, func(columns []Column) bool {
		return !slices.ContainsFunc(columns, func(column Column) bool {
			return !column.Optional && !slices.ContainsFunc(column.Names, func(name string) bool {
				return strings.Contains(line, letters(name))
			})
		})
	})
}

// twice is the position of a column whose heading stands more than once.
const twice = -2

// match returns the position of each column among cells and how many were
// found, or 0 if a required one was not.
func match(cells []string, columns []Column) (position []int, found int) {
	headings := make([]string, len(cells))
	for p, cell := range cells {
		if unit := strings.IndexAny(cell, "(["); unit > 0 {
			cell = cell[:unit]
		}
		headings[p] = letters(cell)
	}
	position = slices.Repeat([]int{-1}, len(columns))
	for c, column := range columns {
		for _, name := range column.Names {
			if p := slices.Index(headings, letters(name)); p >= 0 {
				position[c], headings[p] = p, "-"
				if slices.Contains(headings, letters(name)) {
					position[c] = twice
				}
				found++
				break
			}
		}
		if position[c] == -1 && !column.Optional {
			return nil, 0
		}
	}
	return position, found
}

// letters returns the letters and digits of text in lower case.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// start completes a table whose header was just read. It takes over the rows
// under an earlier header of its kind, as in files that were joined.
func (t *Table) start(earlier *Table, titles []string) error {
	if c := slices.Index(t.position, twice); c >= 0 {
		return t.scanner.Errorf("the header has two columns for %s", Quote(t.columns[c].Names[0]))
	}
	if earlier != nil {
		if len(earlier.Rows) > 0 && !slices.Equal(earlier.position, t.position) {
			return t.scanner.Errorf("this header differs from the one in line %d", earlier.line)
		}
		t.Titles, t.Rows = earlier.Titles, earlier.Rows
	}
	for _, title := range titles {
		if cells := splitLine(title, t.separator); len(cells) > 0 {
			t.Titles = append(t.Titles, cells)
		}
	}
	return nil
}

// takeTitles removes the last rows that are only a caption for the next table.
func (t *Table) takeTitles() (titles []string) {
	for t != nil && len(t.Rows) > 0 {
		last := t.Rows[len(t.Rows)-1].cells
		if len(last) > 1 || isNumeric(last[0]) {
			break
		}
		titles = append(titles, last[0])
		t.Rows = t.Rows[:len(t.Rows)-1]
	}
	slices.Reverse(titles)
	return titles
}

// readRow reads one row, which a quoted cell may carry over several lines.
func (t *Table) readRow() error {
	s := t.scanner
	text, line := s.Rest(), s.atLine
	if first := strings.TrimLeft(text, " \t"); first == "" || isComment(first) && !t.startsRow(first) {
		s.RawLine()
		return nil
	}
	cells, size, closed := splitRecord(text, t.separator)
	s.at += size
	s.line = line
	s.atLine += strings.Count(text[:size], "\n")
	if !closed {
		return s.Errorf("a quotation mark is never closed")
	}
	if len(cells) > 0 {
		t.Rows = append(t.Rows, Row{Line: line, cells: cells})
	}
	return nil
}

// startsRow tells a row whose first cell is a name such as "#12" from a comment.
func (t *Table) startsRow(text string) bool {
	line, _, _ := strings.Cut(text, "\n")
	cells := splitLine(line, t.separator)
	return len(cells) > 1 && len(cells) <= t.width && len(cells[0]) > 1 && cells[0][1] != ' ' &&
		slices.ContainsFunc(cells[1:], isNumeric)
}

// finish checks the rows' widths and notes which decimal mark they use.
func (t *Table) finish() error {
	for i := range t.Rows {
		row := &t.Rows[i]
		row.table = t
		if len(row.cells) > t.width {
			return row.Errorf("the row has %d cells and the header %d; with decimal commas, separate cells by semicolons", len(row.cells), t.width)
		}
		for c := range t.columns {
			switch decimalMark(row.Text(c)) {
			case '.':
				t.decimalPoint = true
			case ',':
				t.decimalComma = true
			}
		}
	}
	return nil
}
