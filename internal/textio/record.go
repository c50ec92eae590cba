package textio

import (
	"strconv"
	"strings"
)

// A record is one row of CSV text, which a quoted cell may carry over several lines.
type record struct {
	cells []string // without the empty ones at the end
	width int      // with them
	size  int      // in bytes
	fault string
}

// splitRecord returns the record at the start of text. It differs from
// encoding/csv in allowing blanks around quotes, and runs of blanks as the separator.
func splitRecord(text string, separator byte) (r record) {
	ends := func(c byte) bool { return c == separator || c == '\n' || separator == ' ' && c == '\t' }
	at := 0
	for more := true; more; at++ {
		for at < len(text) && (text[at] == ' ' || text[at] == '\t' && separator != '\t') {
			at++
		}
		quoted := ""
		if at < len(text) && text[at] == '"' {
			var size int
			if quoted, size = unquote(text[at:]); size == 0 {
				return record{fault: "a quotation mark is never closed"}
			}
			at += size
		}
		start := at
		for at < len(text) && !ends(text[at]) {
			at++
		}
		// A stray mark would otherwise swallow the rows up to the next one.
		if strings.TrimSpace(text[start:at]) != "" && strings.Contains(quoted, "\n") {
			return record{fault: "a quotation mark is closed only in the middle of a cell of a later line"}
		}
		if r.width++; r.width > MaxCells {
			return record{fault: "the row has more than the limit of " + strconv.Itoa(MaxCells) + " cells"}
		}
		if cell := strings.TrimSpace(quoted + text[start:at]); cell != "" {
			r.cells = append(append(r.cells, make([]string, r.width-1-len(r.cells))...), cell)
		}
		more = at < len(text) && text[at] != '\n'
	}
	r.size = min(at, len(text))
	return r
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
