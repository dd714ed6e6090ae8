package input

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
	// MaxFileBytes holds before and after unpacking.
	MaxFileBytes = 1 << 30
	maxHeldBytes = 3 * MaxFileBytes // of all the files of one reading, packed and unpacked
	blockBytes   = 4 << 20

	standardInputPath = "-"
	standardInputName = "standard input"
)

// Loader is the one place where files are opened. The sources of one reading share it.
type Loader struct {
	Context   context.Context
	Open      func(path string) (fs.File, error)
	Stdin     fs.File      // nil where "-" is an ordinary path
	CheckSize func() error // of the network so far; nil until there is one

	OpenZip      func(src *Source, raw string) error // fills a source from a zip archive that is a workbook
	OpenCompound func(src *Source, raw string) error // fills a source from a compound file, as .xls is; may be nil
	FormatTitles func() string                       // lists the formats, for the error about a file that is not text

	Given     []string // the paths that the user named, the network's first
	Paths     []string // of every file that was read
	Warnings  []string
	held      int64            // bytes read so far
	rowFaults map[Place]string // why a workbook's row may fail to parse
}

// IsPiped reports whether path means standard input.
func (l *Loader) IsPiped(path string) bool { return path == standardInputPath && l.Stdin != nil }

// NameOf returns what messages call a path that the user gave.
func (l *Loader) NameOf(path string) string {
	if l.IsPiped(path) {
		return standardInputName
	}
	return path
}

// Load takes a path that the user gave.
func (l *Loader) Load(path string) (*Source, error) {
	l.Given = append(l.Given, filepath.Clean(path))
	src, raw, err := l.readGiven(path)
	if err != nil {
		return nil, err
	}
	if err := src.decode(raw); err != nil {
		return nil, err
	}
	return src, nil
}

func (l *Loader) readGiven(path string) (*Source, string, error) {
	if !l.IsPiped(path) {
		return l.readPath(path)
	}
	src := &Source{Loader: l, Path: standardInputName, piped: true}
	raw, err := src.await(func() (string, error) { return src.readFile(l.Stdin) })
	return src, raw, err
}

func (l *Loader) readPath(path string) (*Source, string, error) {
	src := &Source{Loader: l, Path: path}
	raw, err := src.await(func() (string, error) {
		file, err := l.Open(path)
		if err != nil {
			return "", src.cannotRead(err)
		}
		defer func() { _ = file.Close() }() // nothing was written, so nothing can be lost
		return src.readFile(file)
	})
	if err == nil && !slices.Contains(l.Paths, path) {
		l.Paths = append(l.Paths, path)
	}
	return src, raw, err
}

// await does not wait for read once the context ends: a pipe can block for ever, in Open as well as in Read.
func (s *Source) await(read func() (string, error)) (string, error) {
	var raw string
	done := make(chan error, 1)
	go func() {
		var err error
		raw, err = read()
		done <- err
	}()
	select {
	case <-s.Context.Done():
		return "", s.Stopped()
	case err := <-done:
		return raw, err
	}
}

func (s *Source) readFile(file fs.File) (string, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", s.cannotRead(err)
	case info.IsDir():
		return "", s.At(0).Errorf("this is a directory; name a file in it")
	case info.Size() > MaxFileBytes:
		return "", s.TooLarge("is")
	}
	return s.readAll(file, info.Size(), s.cannotRead)
}

// readAll stops early at bytes that decode is sure to refuse. It takes a size of 0 as unknown, and then
// gathers blocks: a buffer that grew would leave several times its size behind.
func (s *Source) readAll(from io.Reader, size int64, explain func(error) error) (string, error) {
	if s.held+size > maxHeldBytes {
		return "", s.tooMuchHeld()
	}
	if err := s.At(0).CheckMemory(size); err != nil {
		return "", err
	}
	var blocks []string
	var block strings.Builder
	block.Grow(int(max(size, 0)))
	chunk := make([]byte, 32<<10)
	for total := int64(0); ; {
		if err := s.Stopped(); err != nil {
			return "", err
		}
		count, err := from.Read(chunk)
		if total >= size && block.Len() >= blockBytes && count > 0 {
			const copies = 3 // the blocks are joined, and their space stays mapped
			if err := s.At(0).CheckMemory(copies * total); err != nil {
				return "", err
			}
			blocks = append(blocks, block.String())
			block.Reset()
			block.Grow(blockBytes + len(chunk))
		}
		block.Write(chunk[:count])
		total += int64(count)
		start := block.String()
		if len(blocks) > 0 {
			start = blocks[0]
		}
		switch {
		case total > MaxFileBytes:
			return "", s.TooLarge("is")
		case errors.Is(err, io.EOF), bytes.IndexByte(chunk[:count], 0) >= 0 && !s.mayHoldZeros(start):
			s.held += total
			return strings.Join(append(blocks, block.String()), ""), nil
		case err != nil:
			return "", explain(err)
		}
	}
}

func (s *Source) tooMuchHeld() error {
	return s.At(0).Errorf("with this one the files, unpacked, pass the limit of %d GiB in all; leave out fields and layers that are not needed", maxHeldBytes>>30)
}

// TooLarge is the error for a file that "is", or "unpacks to something", beyond MaxFileBytes.
func (s *Source) TooLarge(verb string) error {
	return s.At(0).Errorf("the file %s larger than the limit of %d GiB; leave out fields that are not needed", verb, MaxFileBytes>>30)
}

func (s *Source) cannotRead(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err // the message starts with the path already
	}
	if errors.Is(err, fs.ErrPermission) {
		return s.At(0).Errorf("%w; make the file readable", err)
	}
	return s.At(0).Errorf("%w; check the path", err)
}

// WarnOfDecoding is for doubts about the bytes, which come before there is a builder.
func (l *Loader) WarnOfDecoding(at Place, format string, args ...any) {
	l.Warnings = append(l.Warnings, at.Warningf(format, args...))
}
