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
	size := fileSize(r)
	if size > int64(l.bytes) {
		return nil, l.tooLarge()
	}
	buffered := bufio.NewReaderSize(r, 16<<10)
	head, err := buffered.Peek(6)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		if err := refuseArchive(head); err != nil {
			return nil, err
		}
		text, _, err := l.slurp(buffered, int(size), l.bytes, nil)
		return text, err
	}
	text, err := l.gunzip(buffered, l.expectedSize(r, size))
	var corrupt flate.CorruptInputError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, contentError("the gzip data is cut short")
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader), errors.As(err, &corrupt):
		return nil, contentError("the gzip data is damaged")
	}
	return text, err
}

func (l limits) tooLarge() error {
	return contentError(fmt.Sprintf("the input is larger than the limit of %d bytes", l.bytes))
}

func refuseArchive(head []byte) error {
	if len(head) == 6 && string(head[:3]) == "BZh" && string(head[4:]) == "1A" {
		return contentError("the file is compressed with bzip2: unpack it first")
	}
	for _, archive := range [...]struct{ magic, name string }{
		{"PK\x03\x04", "a spreadsheet or a zip archive: save it as CSV, or unpack it"},
		{"\xd0\xcf\x11\xe0", "a spreadsheet: save it as CSV"},
		{"\xfd7zXZ", "compressed with xz: unpack it first"},
		{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it first"},
	} {
		if bytes.HasPrefix(head, []byte(archive.magic)) {
			return contentError("the file is " + archive.name)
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
			return nil, 0, l.tooLarge()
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

// fileSize returns the size of r if it is a regular file, and otherwise 0.
func fileSize(r io.Reader) int64 {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// expectedSize guesses the size of the text in a gzip file of the given size.
// A good guess saves a copy, and a wrong one does no harm.
func (l limits) expectedSize(r io.Reader, size int64) int {
	var trailer [4]byte // gzip ends with the size of its text
	if file, ok := r.(io.ReaderAt); ok && size >= 4 {
		_, _ = file.ReadAt(trailer[:], size-4)
	}
	return int(min(int64(binary.LittleEndian.Uint32(trailer[:])), int64(l.kept)-1, size*int64(l.expansion)))
}
