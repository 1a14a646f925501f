// Package spool holds bytes that are written once and read back in any order:
// the first few megabytes in memory, the rest in a private temporary file.
package spool

import (
	"errors"
	"fmt"
	"io"
	"os"
)

const inMemory = 4 << 20

// Spool is an append-only store of bytes. The zero value is ready to use.
type Spool struct {
	head  []byte
	file  *os.File
	size  int64
	named bool // the file still has a name, which Close must remove
}

// Size returns the number of bytes written.
func (s *Spool) Size() int64 { return s.size }

// Write appends p.
func (s *Spool) Write(p []byte) (int, error) {
	n := min(len(p), inMemory-len(s.head))
	s.head = append(s.head, p[:n]...)
	if n < len(p) {
		if err := s.overflow(p[n:]); err != nil {
			return 0, fmt.Errorf("writing a temporary file: %w; set TMPDIR to a folder with room", err)
		}
	}
	s.size += int64(len(p))
	return len(p), nil
}

func (s *Spool) overflow(p []byte) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "theseus-*"); err != nil {
			return err
		}
		// Where an open file can lose its name, even a killed process leaves nothing behind.
		s.named = os.Remove(s.file.Name()) != nil
	}
	_, err = s.file.Write(p)
	return err
}

// ReadAt implements [io.ReaderAt].
func (s *Spool) ReadAt(p []byte, offset int64) (int, error) {
	n := 0
	if offset < int64(len(s.head)) {
		n = copy(p, s.head[offset:])
	}
	switch {
	case n == len(p):
		return n, nil
	case s.file == nil:
		return n, io.EOF
	}
	m, err := s.file.ReadAt(p[n:], offset+int64(n)-inMemory)
	return n + m, err
}

// Close discards everything, and leaves the spool empty.
func (s *Spool) Close() (err error) {
	if s.file != nil {
		err = s.file.Close()
		if s.named {
			err = errors.Join(err, os.Remove(s.file.Name()))
		}
	}
	*s = Spool{}
	return err
}
