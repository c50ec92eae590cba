package textio

import (
	"bytes"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"
)

const errBinary = contentError("the input holds zero bytes: it is binary data or damaged, not text")

// decode turns saved text into UTF-8 in which every line ends with "\n" alone.
// It takes data over, so that ASCII is never copied. The line, unless 0, is that
// of the error, or else of the first byte that had to be read as Windows-1252.
func decode(data []byte) (text string, line int, err error) {
	if width, bigEndian := wideEncoding(string(data[:min(len(data), 512)])); width > 1 {
		if len(data)%width != 0 {
			return "", 0, contentError("the UTF-16 or UTF-32 text is cut short in the middle of a character")
		}
		data = narrow(data, width, bigEndian)
	}
	// Old DOS programs end a file with Ctrl-Z, and some pad it with zeros.
	data = bytes.TrimRight(data, "\x1a\x00")
	data = unifyLineEnds(data)
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return "", 1 + bytes.Count(data[:at], []byte("\n")), errBinary
	}
	text = unsafe.String(unsafe.SliceData(data), len(data)) // nothing writes to data from here on
	if !isASCII(text) {
		text, line = cleanRunes(text)
	}
	return text, line, nil
}

// wideEncoding returns the bytes per code unit, from a byte-order mark or else
// from where the zeros of the first characters fall.
func wideEncoding(text string) (width int, bigEndian bool) {
	switch {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"):
		return 4, false
	case strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return 4, true
	case strings.HasPrefix(text, "\xff\xfe"):
		return 2, false
	case strings.HasPrefix(text, "\xfe\xff"):
		return 2, true
	}
	if len(text) >= 8 && text[1:3] == "\x00\x00" && text[5:7] == "\x00\x00" && (text[0] == 0) != (text[3] == 0) {
		return 4, text[0] == 0
	}
	var zeros [2]int
	for i := range len(text) {
		if text[i] == 0 {
			zeros[i%2]++
		}
	}
	if most := max(zeros[0], zeros[1]); most > len(text)/4 && min(zeros[0], zeros[1]) <= most/8 {
		return 2, zeros[0] == most
	}
	return 1, false
}

// narrow converts UTF-16 or UTF-32 to UTF-8.
func narrow(text []byte, width int, bigEndian bool) []byte {
	unit := func(at int) (r rune) {
		for k := range width {
			if !bigEndian {
				k = width - 1 - k
			}
			r = r<<8 | rune(text[at+k])
		}
		return r
	}
	out := make([]byte, 0, len(text)/width)
	for at := 0; at < len(text); at += width {
		r := unit(at)
		if utf16.IsSurrogate(r) && at+width < len(text) {
			if r = utf16.DecodeRune(r, unit(at+width)); r != utf8.RuneError {
				at += width
			}
		}
		out = utf8.AppendRune(out, r)
	}
	return out
}

func isASCII(text string) bool {
	var bits byte
	for ; len(text) >= 8; text = text[8:] {
		bits |= text[0] | text[1] | text[2] | text[3] | text[4] | text[5] | text[6] | text[7]
	}
	for i := range len(text) {
		bits |= text[i]
	}
	return bits < utf8.RuneSelf
}

// cleanRunes reads each byte that is not UTF-8 as Windows-1252, and replaces
// the look-alikes that word processors and web pages put in.
func cleanRunes(text string) (clean string, guessed int) {
	// Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9f.
	windows := []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")
	var out strings.Builder
	out.Grow(len(text))
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			if guessed == 0 {
				guessed = 1 + strings.Count(out.String(), "\n")
			}
			if r = rune(text[0]); r < 0xa0 {
				r = windows[r-0x80]
			}
		}
		text = text[size:]
		switch r {
		case '\ufeff', '\u200b', '\u2060', '\u200e', '\u200f', '\u202a', '\u202c': // marks of no width
		case '\u00a0', '\u2002', '\u2003', '\u2007', '\u2009', '\u202f', '\u3000':
			out.WriteByte(' ')
		case '\u0085', '\u2028', '\u2029':
			out.WriteByte('\n')
		default:
			out.WriteRune(r)
		}
	}
	return out.String(), guessed
}

// unifyLineEnds replaces CR, CR LF and the CR CR LF of a file converted twice
// by LF, in place.
func unifyLineEnds(data []byte) []byte {
	first := bytes.IndexByte(data, '\r')
	if first < 0 {
		return data
	}
	out, rest := data[:first], data[first:]
	for len(rest) > 0 {
		if rest = rest[1:]; !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")) {
			out = append(out, '\n')
		}
		end := bytes.IndexByte(rest, '\r')
		if end < 0 {
			end = len(rest)
		}
		out, rest = append(out, rest[:end]...), rest[end:]
	}
	return out
}
