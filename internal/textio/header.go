package textio

import (
	"slices"
	"strings"
	"unicode"
)

const (
	// separators are tried in this order. A blank stands for any run of blanks.
	separators = ";,\t| "
	// longestHeader bounds the text that is searched for headings at each line.
	longestHeader = 64 << 10
	// twice is the position of a column whose heading stands more than once.
	twice = -2
)

// A header says where the columns of one kind of table stand.
type header struct {
	kind      int
	columns   []Column
	headings  []string // without the empty ones at the end
	width     int      // with them
	position  []int    // of each column in a row, or -1
	rivals    []int    // of another heading that means the column, or -1
	found     int      // how many columns are present
	separator byte
	line      int
	size      int // in bytes
}

// A kind is the columns of one table, with their names reduced to letters.
type kind struct {
	columns []Column
	names   [][]string
}

func newKind(columns []Column) kind {
	k := kind{columns: columns, names: make([][]string, len(columns))}
	for c, column := range columns {
		for _, name := range column.Names {
			k.names[c] = append(k.names[c], letters(name))
		}
	}
	return k
}

type kinds []kind

func newKinds(columns [][]Column) (all kinds) {
	for _, one := range columns {
		all = append(all, newKind(one))
	}
	return all
}

// header reads the start of text as a header. Of all kinds and separators it
// takes those that explain the most headings.
func (all kinds) header(text string) (best header, ok bool) {
	start := headerText(text)
	plain := strings.TrimLeft(start, "#")
	if reduced := letters(plain); !slices.ContainsFunc(all, func(k kind) bool { return k.mentioned(reduced) == k.required() }) {
		return best, false
	}
	for _, separator := range []byte(separators) {
		r := splitRecord(plain, separator)
		// ",size" is two columns, of which the first has no heading.
		if slices.ContainsFunc(r.cells, isNumeric) || r.width == 1 && len(r.cells) == 1 && strings.Trim(r.cells[0], ",|") != r.cells[0] {
			continue
		}
		for k, kind := range all {
			h, lacks := kind.match(r.cells)
			// A sentence that happens to hold a heading is a title.
			if len(lacks) == 0 && h.found > best.found && (separator != ' ' || h.found == len(r.cells)) {
				best = h
				best.kind, best.separator, best.width, best.size = k, separator, r.width, len(start)-len(plain)+r.size
			}
		}
	}
	return best, best.found > 0
}

// headerText returns the first line of text, and a few more while a quoted
// heading goes on.
func headerText(text string) string {
	text = text[:min(len(text), longestHeader)]
	end, quotes := 0, 0
	for range 20 {
		line, _, more := strings.Cut(text[end:], "\n")
		if !more {
			break
		}
		end += len(line) + 1
		if quotes += strings.Count(line, `"`); quotes%2 == 0 {
			return text[:end]
		}
	}
	if end = strings.IndexByte(text, '\n'); end >= 0 {
		return text[:end+1]
	}
	if len(text) == longestHeader {
		return ""
	}
	return text
}

func (k kind) required() (count int) {
	for _, column := range k.columns {
		if !column.Optional {
			count++
		}
	}
	return count
}

// mentioned counts the required columns that have a name somewhere in these letters.
func (k kind) mentioned(reduced string) (count int) {
	for c, column := range k.columns {
		if !column.Optional && slices.ContainsFunc(k.names[c], func(name string) bool { return strings.Contains(reduced, name) }) {
			count++
		}
	}
	return count
}

// match finds the columns among cells, and lists the required ones that it lacks.
func (k kind) match(cells []string) (h header, lacks []int) {
	free := make([]heading, len(cells))
	for p, cell := range cells {
		free[p] = newHeading(cell)
	}
	find := func(names []string) (p, rank int) {
		for rank, name := range names {
			if p := slices.IndexFunc(free, func(h heading) bool { return h.means(name) }); p >= 0 {
				return p, rank
			}
		}
		return -1, 0
	}
	h = header{columns: k.columns, headings: cells}
	for c, names := range k.names {
		p, rank := find(names)
		rival := -1
		if p >= 0 {
			h.found++
			free[p] = heading{}
			if again, _ := find(names[rank : rank+1]); again >= 0 {
				p = twice
			} else if rank > 0 {
				rival, _ = find(names)
			}
		} else if !k.columns[c].Optional {
			lacks = append(lacks, c)
		}
		h.position, h.rivals = append(h.position, p), append(h.rivals, rival)
	}
	return h, lacks
}

// A heading is a cell reduced to letters, with and without its last word if that is a unit.
type heading struct{ whole, bare string }

// units may follow a heading without brackets, as in length_mm or "weight in kg".
const units = " mm cm m in inch inches ft g kg t lb lbs tons tonnes l pcs eur usd gbp "

func newHeading(cell string) heading {
	if unit := strings.IndexAny(cell, "([（"); unit > 0 {
		cell = cell[:unit]
	}
	h := heading{whole: letters(cell)}
	words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for len(words) > 1 && strings.Contains(units, " "+words[len(words)-1]+" ") {
		words = words[:len(words)-1]
	}
	h.bare = strings.Join(words, "")
	return h
}

func (h heading) means(name string) bool { return h.whole == name || h.bare == name }

// letters returns the letters and digits of text in lower case.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'Ａ' && r <= 'ｚ' { // full-width
			r += 'A' - 'Ａ'
		}
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// A miss is the line that came closest to being the header of a table.
type miss struct {
	line  int
	lacks []int
}

func (m *miss) consider(k kind, text string, line int) {
	if len(text) > longestHeader || 2*k.mentioned(letters(text)) < k.required() {
		return
	}
	for _, separator := range []byte(strings.TrimSuffix(separators, " ")) {
		_, lacks := k.match(splitRecord(text, separator).cells)
		if len(lacks) > 0 && 2*len(lacks) <= k.required() && (m.line == 0 || len(lacks) <= len(m.lacks)) {
			*m = miss{line, lacks}
		}
	}
}

// missing returns the error for a table whose header was not found.
func (k kind) missing(s *Scanner, closest miss) error {
	list := func(names []string) string { return `"` + strings.Join(names, `", "`) + `"` }
	if closest.line > 0 {
		names := k.columns[closest.lacks[0]].Names
		return s.ErrorAt(closest.line, "the header has no column %s; these headings would do: %s", Quote(names[0]), list(names))
	}
	var names []string
	for _, column := range k.columns {
		if !column.Optional {
			names = append(names, column.Names[0])
		}
	}
	return s.ErrorAt(0, "no header line names the columns %s", list(names))
}
