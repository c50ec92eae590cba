package textio

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
)

func scan(tb testing.TB, text string) *Scanner {
	tb.Helper()
	s, err := NewScanner("test", strings.NewReader(text))
	require.NoError(tb, err)
	return s
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func wide[T uint16 | rune](units []T, order binary.ByteOrder) string {
	out, _ := binary.Append(nil, order, units)
	return string(out)
}

func TestSavedFormsDecodeAlike(t *testing.T) {
	const clean = "café 5€\n\n1 2\n"
	marked := []rune("\ufeff" + clean)
	for name, saved := range map[string]string{
		"BOM":            string(marked),
		"CRLF":           strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"CRCRLF":         strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"no-break space": strings.ReplaceAll(clean, " ", "\u00a0"),
		"Ctrl-Z":         clean + "\x1a",
		"Windows-1252":   "caf\xe9 5\x80\n\n1 2\n",
		"UTF-16LE":       wide(utf16.Encode(marked), binary.LittleEndian),
		"UTF-16BE":       wide(utf16.Encode(marked), binary.BigEndian),
		"bare UTF-16LE":  wide(utf16.Encode(marked[1:]), binary.LittleEndian),
		"bare UTF-16BE":  wide(utf16.Encode(marked[1:]), binary.BigEndian),
		"UTF-32LE":       wide(marked, binary.LittleEndian),
		"bare UTF-32BE":  wide(marked[1:], binary.BigEndian),
		"gzip":           gzipped(string(marked)),
		"two gzips":      gzipped(clean[:3]) + gzipped(clean[3:]),
	} {
		assert.Equal(t, clean, scan(t, saved).Rest(), name)
	}
	assert.Equal(t, "a😀", scan(t, wide(utf16.Encode([]rune("\ufeffa😀")), binary.LittleEndian)).Rest())
}

func TestUnreadableInput(t *testing.T) {
	packed := gzipped(strings.Repeat("1 2 3\n", 100))
	for saved, cause := range map[string]string{
		packed[:len(packed)-9]:            "cut short",
		packed[:len(packed)-5] + "abcde":  "damaged",
		"BZh51AY&SY":                      "bzip2",
		"PK\x03\x04abc":                   "zip",
		"abcdefgh\x00\x00ijklmnopqrstuvw": "binary",
		"\xff\xfea\x00b":                  "cut short",
	} {
		_, err := NewScanner("test", strings.NewReader(saved))
		require.ErrorIs(t, err, lp.ErrInvalid)
		require.ErrorContains(t, err, cause)
	}
	broken := errors.New("broken disk")
	_, err := NewScanner("test", iotest.ErrReader(broken))
	require.ErrorIs(t, err, broken)
	require.NotErrorIs(t, err, lp.ErrInvalid)
}

// An endless reader repeats its text.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestLimits(t *testing.T) {
	_, err := NewScanner("test", &endless{text: gzipped(strings.Repeat("1\n", 1<<19))})
	require.ErrorContains(t, err, "limit of 250 times")

	small := limits{bytes: 1 << 20, expansion: 10000, trusted: 1, kept: 1 << 15}
	text := strings.Repeat("12345\n", 50000)
	for _, saved := range []string{text, gzipped(text)} {
		_, err = small.load(&endless{text: saved})
		require.ErrorContains(t, err, "limit of 1048576 bytes")
		got, err := small.load(strings.NewReader(saved))
		require.NoError(t, err)
		assert.Equal(t, text, string(got))
	}
}

func TestFieldsAndLines(t *testing.T) {
	s := scan(t, "# title\n\n 2\t3.0 // two\n1.5D1 a b # c\n% end\n")
	n, err := s.Count("the count")
	require.NoError(t, err)
	assert.Equal(t, []int{2, 3}, []int{n, s.Line()})
	n, err = s.Int("the size", 0, 3)
	require.NoError(t, err)
	assert.Equal(t, 3, n)
	x, err := s.Float("the cost")
	require.NoError(t, err)
	assert.InDelta(t, 15, x, 0)
	ahead := *s
	require.EqualError(t, ahead.End("the cost"), `test: line 4: "a" follows the cost: does a count not match?`)
	assert.Equal(t, []string{"a", "b"}, s.Fields(nil))
	require.NoError(t, s.End("b"))
	_, err = s.Float("the cost")
	require.EqualError(t, err, "test: line 4: the file ends where the cost should be")
}

func TestBadCounts(t *testing.T) {
	for text, cause := range map[string]string{
		"2000000000 1": "above the limit of 100000000",
		"1e30":         "too large",
		"50 1 2":       "ends before",
		"-1":           "at least 0",
		"NaN":          "not a number",
		"inf":          "not finite",
		"1.5":          "not a whole number",
		"1,5":          "with a point",
		"0x10":         "not a number",
	} {
		_, err := scan(t, "\n"+text).Count("the count")
		require.ErrorIs(t, err, lp.ErrInvalid)
		require.ErrorContains(t, err, "line 2")
		require.ErrorContains(t, err, cause)
	}
}

func TestParseFloatRoundsLikeStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		field := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(16)-6), 'f', random.IntN(14), 64)
		want, _ := strconv.ParseFloat(field, 64)
		if got, ok := ParseFloat(field); !ok || got != want {
			t.Fatalf("%s gives %v, %v", field, got, ok)
		}
	}
	for _, field := range []string{"", "-", ".", "1.2.3", "1_0", "--1"} {
		_, ok := ParseFloat(field)
		assert.False(t, ok, field)
	}
}

func TestWriteFileReplacesOnlyWhenComplete(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.txt.gz")
	write := func(text string, result error) error {
		return WriteFile(path, func(w io.Writer) error {
			_, _ = io.WriteString(w, text)
			return result
		})
	}
	require.NoError(t, write("old", nil))
	require.NoError(t, write("new", nil))
	require.ErrorIs(t, write("half", io.ErrShortWrite), io.ErrShortWrite)
	s, err := ReadFile("test", path, func(r io.Reader) (*Scanner, error) { return NewScanner("test", r) })
	require.NoError(t, err)
	assert.Equal(t, "new", s.Rest())
	require.ErrorContains(t, s.Errorf("fault"), path)
	require.NoError(t, CheckWritable(path))
	require.ErrorContains(t, CheckWritable(dir), "folder")
	require.ErrorIs(t, CheckWritable(filepath.Join(dir, "none", "a")), os.ErrNotExist)
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, left, 1)
}

// FuzzDecode checks that any bytes give an error or clean text.
func FuzzDecode(f *testing.F) {
	f.Add("a\r\n\xe9\u00a0")
	f.Add("\xff\xfe=\xd8\x00\xde")
	f.Add(gzipped("1 2\r"))
	f.Fuzz(func(t *testing.T, saved string) {
		s, err := NewScanner("test", strings.NewReader(saved))
		if err != nil {
			require.ErrorIs(t, err, lp.ErrInvalid)
			return
		}
		s.WarnTo(func(err error) { require.ErrorContains(t, err, "Windows-1252") })
		require.True(t, utf8.ValidString(s.Rest()))
		require.False(t, strings.ContainsAny(s.Rest(), "\r\x00"))
	})
}
