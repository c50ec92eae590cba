package textio

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// WriteFile replaces the file at path with what write produces, gzipped if path
// ends in ".gz". The old file stays as it was until the new one is complete, and
// for good if write fails. A link is followed, permissions are kept, and a
// device or pipe is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	compress := strings.EqualFold(filepath.Ext(path), ".gz")
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(stream(file, compress, write), file.Close())
	}
	path, file, err := createDraft(path)
	if err != nil {
		return err
	}
	draft := file.Name()
	// Both do nothing after a success; they clean up after an error or a panic.
	defer os.Remove(draft)
	defer file.Close()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	if err := stream(file, compress, write); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

// CheckWritable returns the error that [WriteFile] would meet in creating path,
// so that it can be reported before long work. It leaves nothing behind.
func CheckWritable(path string) error {
	if old, err := os.Stat(path); err == nil && old.IsDir() {
		return fmt.Errorf("%s is a folder", path)
	} else if err == nil && !old.Mode().IsRegular() {
		return nil
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	_, file, err := createDraft(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// createDraft makes an empty file beside the one that path leads to.
func createDraft(path string) (target string, draft *os.File, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".gomory-%016x.tmp", rand.Uint64()))
	if draft, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		err = &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
	}
	return target, draft, err
}

func stream(file io.Writer, compress bool, write func(io.Writer) error) error {
	if compress {
		packer := gzip.NewWriter(file)
		return errors.Join(stream(packer, false, write), packer.Close())
	}
	buffered := bufio.NewWriterSize(file, 64<<10)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
