package textio

import (
	"strings"
)

// A Row is one row of a [Table].
type Row struct {
	Line  int
	table *Table
	cells []string
}

// Errorf returns an [*Error] at the row's line.
func (r Row) Errorf(format string, args ...any) error {
	return r.table.scanner.ErrorAt(r.Line, format, args...)
}

// Text returns the cell in column c without the blanks around it, or "" if there is none.
func (r Row) Text(c int) string {
	if p := r.table.position[c]; p >= 0 && p < len(r.cells) {
		return r.cells[p]
	}
	return ""
}

// Decimal returns the finite number in column c as text that strconv and
// math/big accept: with a decimal point and no grouping. A number such as 1,234
// is read as the table's other numbers suggest, and is an error if they do not.
func (r Row) Decimal(c int) (string, error) {
	cell := r.Text(c)
	if cell == "" {
		return "", r.Errorf("%s is missing", r.what(c))
	}
	mark := decimalMark(cell)
	if mark == eitherMark {
		if mark = r.table.usualMark(cell); mark == eitherMark {
			return "", r.Errorf("%s is %s, which could have decimals or thousands: drop the mark or add a decimal", r.what(c), Quote(cell))
		}
	}
	plain := ungroup(cell, mark)
	if _, err := finite(plain, r.what(c)); err != nil {
		return "", r.Errorf("%w", err)
	}
	return strings.Map(plainDigit, plain), nil
}

// Float returns the finite number in column c.
func (r Row) Float(c int) (float64, error) {
	text, err := r.Decimal(c)
	if err != nil {
		return 0, err
	}
	x, _ := ParseFloat(text)
	return x, nil
}

// Int returns the whole number from low to high in column c.
func (r Row) Int(c, low, high int) (int, error) {
	text, err := r.Decimal(c)
	if err != nil {
		return 0, err
	}
	here := *r.table.scanner
	here.line = r.Line
	return here.ParseInt(text, r.what(c), low, high)
}

func (r Row) what(c int) string { return "the " + r.table.columns[c].Names[0] }

// eitherMark stands for the mark of a number such as 1,234 or 1.234.
const eitherMark = '?'

// isNumeric reports whether cell is a number in any country's spelling.
func isNumeric(cell string) bool {
	return strings.ContainsAny(cell, "0123456789") && strings.Trim(cell, "0123456789.,+-eE '’") == ""
}

// decimalMark returns the decimal mark that cell's spelling implies: '.', ',',
// eitherMark, or 0 if it has no mark or is no number.
func decimalMark(cell string) byte {
	last := strings.LastIndexAny(cell, ".,")
	if last < 0 || !isNumeric(cell) {
		return 0
	}
	mark := cell[last]
	before, after := strings.TrimLeft(cell[:last], "+-"), cell[last+1:]
	switch {
	case strings.IndexByte(before, mark) >= 0: // only a group mark repeats
		if _, ok := ParseFloat(ungroup(cell, '.'+','-mark)); !ok {
			return 0
		}
		return '.' + ',' - mark
	case len(after) == 3 && allDigits(after) && len(before) <= 3 && allDigits(before) && before[0] != '0':
		return eitherMark
	}
	return mark
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// usualMark returns the decimal mark by which to read cell, which allows either.
func (t *Table) usualMark(cell string) byte {
	comma := strings.Contains(cell, ",")
	switch {
	case t.decimalPoint && t.decimalComma:
		return eitherMark
	case t.decimalPoint:
		return '.'
	case t.decimalComma:
		return ','
	case comma && t.separator == ';' && t.width > 1:
		return ','
	case !comma && (t.separator != ';' || t.width == 1):
		return '.'
	}
	return eitherMark
}

// ungroup rewrites a number whose decimal mark is mark with a point and with
// no marks between thousands. It returns anything else as it is.
func ungroup(cell string, mark byte) string {
	if !isNumeric(cell) {
		return cell
	}
	whole, fraction, hasFraction := strings.Cut(cell, string(rune(mark)))
	if at := strings.IndexAny(whole, "., '’"); at >= 0 {
		groups := strings.FieldsFunc(whole[at:], func(r rune) bool { return strings.ContainsRune("., '’", r) })
		for _, group := range groups {
			if len(group) != 3 {
				return cell
			}
		}
		whole = whole[:at] + strings.Join(groups, "")
	}
	if hasFraction {
		return whole + "." + fraction
	}
	return whole
}

func splitLine(line string, separator byte) []string {
	cells, _, _ := splitRecord(line, separator)
	return cells
}

// splitRecord returns the cells of the record at the start of text, without the
// empty ones at its end, and its size in bytes. It differs from encoding/csv in
// allowing blanks around quotes, and runs of blanks as the separator.
func splitRecord(text string, separator byte) (cells []string, size int, closed bool) {
	ends := func(c byte) bool { return c == separator || c == '\n' || separator == ' ' && c == '\t' }
	at, filled := 0, 0
	for more := true; more; at++ {
		for at < len(text) && (text[at] == ' ' || text[at] == '\t' && separator != '\t') {
			at++
		}
		quoted := ""
		if at < len(text) && text[at] == '"' {
			if quoted, size = unquote(text[at:]); size == 0 {
				return nil, len(text), false
			}
			at += size
		}
		start := at
		for at < len(text) && !ends(text[at]) {
			at++
		}
		cell := strings.TrimSpace(quoted + text[start:at])
		if cells = append(cells, cell); cell != "" {
			filled = len(cells)
		}
		more = at < len(text) && text[at] != '\n'
	}
	return cells[:filled], min(at, len(text)), true
}

// unquote returns the quoted cell at the start of text and its size, which is 0
// if the quotation never ends. Two quotation marks stand for one.
func unquote(text string) (cell string, size int) {
	for at := 1; at < len(text); at++ {
		if text[at] != '"' {
			continue
		}
		if at+1 == len(text) || text[at+1] != '"' {
			return strings.ReplaceAll(text[1:at], `""`, `"`), at + 1
		}
		at++
	}
	return "", 0
}
