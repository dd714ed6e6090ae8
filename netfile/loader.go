package netfile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

const (
	maxFileBytes = 1 << 30 // before and after unpacking

	standardInputPath = "-"
	standardInputName = "standard input"
)

// loader is the one place where files are opened. The sources of one reading share it.
type loader struct {
	ctx       context.Context
	open      func(path string) (fs.File, error)
	stdin     fs.File      // nil where "-" is an ordinary path
	checkSize func() error // of the network so far; nil until there is one

	paths     []string
	warnings  []string
	rowFaults map[place]string // why a workbook's row may fail to parse
}

// beside loads a file of the same folder. If there is none, the error wraps fs.ErrNotExist.
func (s *source) beside(name string) (*source, error) {
	if s.piped {
		return nil, s.at(0).errorf("%q cannot be beside it: %w; give the file's path, not -", name, fs.ErrNotExist)
	}
	return s.loadFile(filepath.Join(filepath.Dir(s.path), name))
}

func (l *loader) isPiped(path string) bool { return path == standardInputPath && l.stdin != nil }

// nameOf returns what messages call a path that the user gave.
func (l *loader) nameOf(path string) string {
	if l.isPiped(path) {
		return standardInputName
	}
	return path
}

// load takes a path that the user gave.
func (l *loader) load(path string) (*source, error) {
	if !l.isPiped(path) {
		return l.loadFile(path)
	}
	src := &source{loader: l, path: standardInputName, piped: true}
	return src.fill(func() (string, error) { return src.readFile(l.stdin) })
}

func (l *loader) loadFile(path string) (*source, error) {
	src := &source{loader: l, path: path}
	return src.fill(func() (string, error) {
		file, err := l.open(path)
		if err != nil {
			return "", src.cannotRead(err)
		}
		defer func() { _ = file.Close() }() // nothing was written, so nothing can be lost
		return src.readFile(file)
	})
}

// fill does not wait for read once the context ends: a pipe can block for ever, in Open as well as in Read.
func (s *source) fill(read func() (string, error)) (*source, error) {
	var raw string
	done := make(chan error, 1)
	go func() {
		var err error
		raw, err = read()
		done <- err
	}()
	select {
	case <-s.ctx.Done():
		return nil, s.stopped()
	case err := <-done:
		if err != nil {
			return nil, err
		}
	}
	if err := s.decode(raw); err != nil {
		return nil, err
	}
	if !s.piped && !slices.Contains(s.paths, s.path) {
		s.paths = append(s.paths, s.path)
	}
	return s, nil
}

func (s *source) readFile(file fs.File) (string, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", s.cannotRead(err)
	case info.IsDir():
		return "", s.at(0).errorf("this is a directory; name a file in it")
	case info.Size() > maxFileBytes:
		return "", s.tooLarge("is")
	}
	return s.readAll(file, info.Size(), s.cannotRead)
}

// readAll stops early at bytes that decode is sure to refuse.
func (s *source) readAll(from io.Reader, size int64, explain func(error) error) (string, error) {
	var raw strings.Builder
	raw.Grow(int(max(size, 0)))
	chunk := make([]byte, 32<<10)
	for {
		if err := s.stopped(); err != nil {
			return "", err
		}
		count, err := from.Read(chunk)
		raw.Write(chunk[:count])
		switch {
		case raw.Len() > maxFileBytes:
			return "", s.tooLarge("is")
		case errors.Is(err, io.EOF), bytes.IndexByte(chunk[:count], 0) >= 0 && !mayHoldZeros(raw.String()):
			return raw.String(), nil
		case err != nil:
			return "", explain(err)
		}
	}
}

func (s *source) tooLarge(verb string) error {
	return s.at(0).errorf("the file %s larger than the limit of %d GiB; leave out fields that are not needed", verb, maxFileBytes>>30)
}

func (s *source) cannotRead(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err // the message starts with the path already
	}
	if errors.Is(err, fs.ErrPermission) {
		return s.at(0).errorf("%w; make the file readable", err)
	}
	return s.at(0).errorf("%w; check the path", err)
}
