package textio

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// A contentError is a fault of the input's bytes, as opposed to a failure to get them.
type contentError string

func (e contentError) Error() string { return string(e) }

// limits bounds what load accepts.
type limits struct {
	bytes     int // the largest input
	expansion int // the largest ratio of output to input of a gzip stream
	trusted   int // the output of a gzip stream up to which no ratio is asked
	kept      int // the output of a gzip stream that is stored before its size is known
}

func standardLimits() limits {
	return limits{bytes: MaxBytes, expansion: MaxExpansion, trusted: 32 << 20, kept: 128 << 20}
}

// load returns all of r, decompressed if it is gzip.
func (l limits) load(r io.Reader) ([]byte, error) {
	buffered := bufio.NewReaderSize(r, 16<<10)
	head, err := buffered.Peek(6)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		if err := refuseArchive(head); err != nil {
			return nil, err
		}
		text, _, err := l.slurp(buffered, l.expectedSize(r, false), l.bytes, nil)
		return text, err
	}
	text, err := l.gunzip(buffered, l.expectedSize(r, true))
	var corrupt flate.CorruptInputError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, contentError("the gzip data is cut short")
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader), errors.As(err, &corrupt):
		return nil, contentError("the gzip data is damaged")
	}
	return text, err
}

func refuseArchive(head []byte) error {
	for _, archive := range [...]struct{ magic, name string }{
		{"PK\x03\x04", "a zip archive or a spreadsheet"},
		{"\xd0\xcf\x11\xe0", "a spreadsheet"},
		{"\xfd7zXZ", "compressed with xz"},
		{"\x28\xb5\x2f\xfd", "compressed with zstd"},
		{"BZh91A", "compressed with bzip2"},
	} {
		if bytes.HasPrefix(head, []byte(archive.magic)) {
			return contentError("the file is " + archive.name + "; only text and gzipped text can be read")
		}
	}
	return nil
}

// gunzip decompresses r. A large output is first only counted and then
// decompressed again, so that one that never ends is never stored.
func (l limits) gunzip(r io.Reader, expected int) ([]byte, error) {
	var packed bytes.Buffer
	stream, err := gzip.NewReader(bufio.NewReaderSize(io.TeeReader(io.LimitReader(r, int64(l.bytes)), &packed), 16<<10))
	if err != nil {
		return nil, err
	}
	text, size, err := l.slurp(stream, expected, l.kept, func(size int) error {
		if size > l.trusted && size/l.expansion > packed.Len() {
			return contentError(fmt.Sprintf("the gzip data expands beyond the limit of %d times its size; if it is real, decompress it first", l.expansion))
		}
		return nil
	})
	if err != nil || len(text) == size {
		return text, err
	}
	if err := stream.Reset(&packed); err != nil {
		return nil, err
	}
	text = make([]byte, size)
	_, err = io.ReadFull(stream, text)
	return text, err
}

// slurp reads r to its end and returns its size, and its text if that size is
// at most keep. It calls check, unless nil, as the size grows.
func (l limits) slurp(r io.Reader, expected, keep int, check func(size int) error) (text []byte, size int, err error) {
	var chunks [][]byte
	chunk := make([]byte, max(expected+1, 4<<10))
	for {
		n, err := fill(r, chunk)
		if err != nil {
			return nil, 0, err
		}
		if size == 0 && bytes.Contains(chunk[:min(n, 4<<10)], make([]byte, 8)) {
			return nil, 0, errBinary
		}
		if size += n; size > l.bytes {
			return nil, 0, contentError(fmt.Sprintf("the input is larger than the limit of %d bytes", l.bytes))
		}
		if check != nil {
			if err := check(size); err != nil {
				return nil, 0, err
			}
		}
		last := n < len(chunk)
		if size > keep {
			chunks = nil
		} else {
			chunks = append(chunks, chunk[:n])
		}
		if last {
			return join(chunks), size, nil
		}
		if size <= keep {
			chunk = make([]byte, min(size, 4<<20))
		}
	}
}

// fill is io.ReadFull, except that it tells the end of the input, which is no
// error, from the io.ErrUnexpectedEOF of a truncated gzip stream.
func fill(r io.Reader, chunk []byte) (n int, err error) {
	for n < len(chunk) && err == nil {
		var more int
		more, err = r.Read(chunk[n:])
		n += more
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return n, err
}

func join(chunks [][]byte) []byte {
	if len(chunks) == 1 {
		return chunks[0]
	}
	return bytes.Join(chunks, nil)
}

// expectedSize guesses the size of a regular file's text, or returns 0. A good
// guess saves a copy, and a wrong one does no harm.
func (l limits) expectedSize(r io.Reader, gzipped bool) int {
	file, ok := r.(*os.File)
	if !ok {
		return 0
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() > int64(l.bytes) {
		return 0
	}
	if !gzipped {
		return int(info.Size())
	}
	var trailer [4]byte // gzip ends with the size of its text
	if _, err := file.ReadAt(trailer[:], info.Size()-4); err != nil {
		return 0
	}
	return int(min(int64(binary.LittleEndian.Uint32(trailer[:])), int64(l.kept)-1, info.Size()*int64(l.expansion)))
}
