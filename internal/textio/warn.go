package textio

import (
	"strings"
	"unicode/utf8"
)

// WarnTo has warn, unless it is nil, told of each guess, starting with that of
// the encoding.
func (s *Scanner) WarnTo(warn func(error)) {
	if s.warn = warn; s.guessed == 0 || warn == nil {
		return
	}
	ahead := Scanner{text: s.text}
	line := ""
	for range s.guessed {
		line, _ = ahead.RawLine()
	}
	at := max(0, strings.IndexFunc(line, func(r rune) bool { return r >= utf8.RuneSelf }))
	word := line[strings.LastIndexAny(line[:at], separators)+1:]
	s.WarnAt(s.guessed, "the text is not UTF-8, and is read as Windows-1252: %s; if that looks wrong, save the file as UTF-8", Quote(word))
	s.guessed = 0
}

// Warns reports whether anyone listens to warnings.
func (s *Scanner) Warns() bool { return s.warn != nil }

// WarnAt tells of a guess at the given line.
func (s *Scanner) WarnAt(line int, format string, args ...any) {
	if s.warn != nil {
		s.warn(s.ErrorAt(line, format, args...))
	}
}

// DoubtEnd is for formats without a mark at their end, where no count shows a
// cut inside the last number. It warns if that number has no line end after it
// and is shorter than those that end the three lines above.
func (s *Scanner) DoubtEnd() {
	ending := func(text string) int { return len(text) - len(strings.TrimRight(text, digits+".")) }
	last, above := ending(s.text), s.text
	for range 3 {
		above = strings.TrimRight(above[:max(0, strings.LastIndexByte(above, '\n'))], " \t")
		if last == 0 || last >= ending(above) {
			return
		}
	}
	s.WarnAt(1+strings.Count(s.text, "\n"), "the last number, %s, is short and has no line end after it: is the file cut short?", s.text[len(s.text)-last:])
}
