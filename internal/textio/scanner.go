package textio

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// A Scanner walks through decoded text and counts its lines. The strings that
// it returns share the text's memory: clone the few that are kept.
//
// The methods that read fields skip blank lines and comments, which run from a
// field that starts with "#", "%" or "//" to the end of the line.
//
// To look ahead, read from a copy: ahead := *s.
type Scanner struct {
	pkg, file string
	text      string
	at        int // offset of the first byte not yet read
	atLine    int // the line of that byte
	line      int // the line of what was read last
	guessed   int // the first line that was not UTF-8, until the user is told; else 0
	warn      func(error)
}

// NewScanner reads all of r. Errors are prefixed with pkg, and name the file if
// r has a Name method, as an *os.File has.
func NewScanner(pkg string, r io.Reader) (*Scanner, error) {
	s := &Scanner{pkg: pkg, atLine: 1}
	if r == nil {
		return nil, s.Errorf("the reader is nil")
	}
	if named, ok := r.(interface{ Name() string }); ok {
		s.file = named.Name()
	}
	if passed, ok := r.(*namedReader); ok {
		s.text = passed.text[len(passed.text)-passed.Len():]
		s.guessed = passed.guessed
		return s, nil
	}
	text, err := standardLimits().load(r)
	line := 0
	if err == nil {
		s.text, line, err = decode(text)
	}
	var content contentError
	switch {
	case errors.As(err, &content):
		return nil, s.ErrorAt(line, "%w", err)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", pkg, err)
	}
	s.guessed = line
	return s, nil
}

// ReadFile opens path and hands it to read. An error in opening it is prefixed with pkg.
func ReadFile[T any](pkg, path string, read func(io.Reader) (T, error)) (T, error) {
	file, err := os.Open(path)
	if err != nil {
		var none T
		return none, fmt.Errorf("%s: %w", pkg, err)
	}
	defer file.Close()
	return read(file)
}

// Name returns the file's name, or "" if the input has none.
func (s *Scanner) Name() string { return s.file }

// Line returns the number of the line that was read from last.
func (s *Scanner) Line() int { return s.line }

// Rest returns the text not yet read.
func (s *Scanner) Rest() string { return s.text[s.at:] }

// Reader returns the decoded text not yet read under the file's name, so that
// one who has looked at the format can pass the input on to its reader.
func (s *Scanner) Reader() io.Reader {
	return &namedReader{Reader: strings.NewReader(s.Rest()), name: s.file, text: s.Rest(), guessed: s.guessed}
}

// A namedReader holds decoded text, which NewScanner takes over without a copy.
type namedReader struct {
	*strings.Reader
	name, text string
	guessed    int
}

func (r *namedReader) Name() string { return r.name }

// Errorf returns an [*Error] at the line that was read from last.
func (s *Scanner) Errorf(format string, args ...any) error {
	return s.ErrorAt(s.line, format, args...)
}

// ErrorAt returns an [*Error] at the given line, or for the whole file if that is 0.
func (s *Scanner) ErrorAt(line int, format string, args ...any) error {
	return &Error{Package: s.pkg, File: s.file, Line: line, Cause: fmt.Errorf(format, args...)}
}

// skip moves past size bytes, and makes their first line the one read last.
func (s *Scanner) skip(size int) {
	s.line = s.atLine
	s.atLine += strings.Count(s.text[s.at:s.at+size], "\n")
	s.at += size
}

// RawLine returns what is left of the current line as it stands, blank or not,
// and moves to the next. At the end of the text ok is false.
func (s *Scanner) RawLine() (line string, ok bool) {
	if s.at == len(s.text) {
		return "", false
	}
	line = s.text[s.at:]
	s.line = s.atLine
	if end := strings.IndexByte(line, '\n'); end >= 0 {
		s.at += end + 1
		s.atLine++
		return line[:end], true
	}
	s.at = len(s.text)
	return line, true
}

// Split appends the blank-separated fields of line to fields[:0]. It knows no
// comments, and stops after [MaxCells] fields, which no line may have.
func Split(fields []string, line string) []string {
	fields = fields[:0]
	for i := 0; i < len(line); i++ {
		if line[i] <= ' ' {
			continue
		}
		start := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		if fields = append(fields, line[start:i]); len(fields) == MaxCells {
			break
		}
	}
	return fields
}

func isComment(text string) bool {
	return text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//")
}

// More reports whether a field is left, and moves up to it.
func (s *Scanner) More() bool {
	for s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case c == '\n':
			s.atLine++
			s.at++
		case c <= ' ':
			s.at++
		case isComment(s.text[s.at:]):
			comment, _, _ := strings.Cut(s.text[s.at:], "\n")
			s.at += len(comment)
		default:
			return true
		}
	}
	return false
}

// Fields appends to fields[:0] the fields that are left on the next line that
// has any, and moves past that line. The result is empty at the end of the text.
func (s *Scanner) Fields(fields []string) []string {
	if !s.More() {
		return fields[:0]
	}
	line, _ := s.RawLine()
	fields = Split(fields, line)
	for i, field := range fields {
		if isComment(field) {
			return fields[:i]
		}
	}
	return fields
}

// CountFields returns how many fields [Scanner.Fields] finds next, however many.
// It reads nothing.
func (s *Scanner) CountFields() (count int) {
	ahead := *s
	for ahead.More() && (count == 0 || ahead.atLine == ahead.line) {
		_, _ = ahead.Field("")
		count++
	}
	return count
}

// SkipTitles moves past the lines that do not start with a number, and reports
// whether one that does follows within ten.
func (s *Scanner) SkipTitles() bool {
	for range 10 {
		ahead := *s
		field, err := ahead.Field("")
		if err != nil {
			break
		}
		if _, ok := ParseFloat(field); ok || isNumeric(field) {
			return true
		}
		ahead.RawLine()
		*s = ahead
	}
	return false
}

// Field returns the next field, on whichever line it is. Here and in the
// methods below, what names the field in an error, as in "the capacity".
func (s *Scanner) Field(what string) (string, error) {
	if !s.More() {
		return "", s.Errorf("the file ends where %s should be", what)
	}
	start, end := s.at, s.at
	for end < len(s.text) && s.text[end] > ' ' {
		end++
	}
	s.at, s.line = end, s.atLine
	return s.text[start:end], nil
}

// Float reads the next field as a finite number.
func (s *Scanner) Float(what string) (float64, error) {
	field, err := s.Field(what)
	if err != nil {
		return 0, err
	}
	return s.ParseFloat(field, what)
}

// Int reads the next field as a whole number from low to high.
func (s *Scanner) Int(what string, low, high int) (int, error) {
	field, err := s.Field(what)
	if err != nil {
		return 0, err
	}
	return s.ParseInt(field, what, low, high)
}

// Count reads the next field as the number of things that follow. It refuses
// more than [MaxCount], and more than the rest of the text could hold, so the
// result is safe to allocate.
func (s *Scanner) Count(what string) (int, error) {
	field, err := s.Field(what)
	if err != nil {
		return 0, err
	}
	return s.ParseCount(field, what)
}

// ParseFloat is Float for a field that was already read.
func (s *Scanner) ParseFloat(field, what string) (float64, error) {
	x, err := finite(field, what)
	if err != nil {
		return 0, s.Errorf("%w", err)
	}
	return x, nil
}

// ParseInt is Int for a field that was already read.
func (s *Scanner) ParseInt(field, what string, low, high int) (int, error) {
	n, err := whole(field, what)
	switch {
	case err != nil:
		return 0, s.Errorf("%w", err)
	case n < low:
		return 0, s.Errorf("%s is %d, and must be at least %d", what, n, low)
	case n > high:
		return 0, s.Errorf("%s is %d, above the limit of %d", what, n, high)
	}
	return n, nil
}

// ParseCount is Count for a field that was already read.
func (s *Scanner) ParseCount(field, what string) (int, error) {
	n, err := s.ParseInt(field, what, 0, MaxCount)
	if err == nil && n > (len(s.Rest())+1)/2 {
		return 0, s.Errorf("%s is %d, but the file ends before that many", what, n)
	}
	return n, err
}

// End returns an error if a field is left after the thing that after names, as
// in "the last of the 50 sizes".
func (s *Scanner) End(after string) error {
	if !s.More() {
		s.DoubtEnd()
		return nil
	}
	field, _ := s.Field("")
	return s.Errorf("%s follows %s: does a count not match?", Quote(field), after)
}
