package netfile

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/charset"
)

const (
	maxFileBytes = 1 << 30 // before and after unpacking

	gzipMagic = "\x1f\x8b"
	zipMagic  = "PK\x03\x04"

	standardInputPath = "-"
	standardInputName = "standard input"
)

// loader is the one place where files are opened and decoded. The sources of one reading share it.
type loader struct {
	ctx       context.Context
	open      func(path string) (fs.File, error)
	stdin     fs.File      // nil where "-" is an ordinary path
	checkSize func() error // of the network so far; nil until there is one

	paths     []string
	warnings  []string
	rowFaults map[place]string // why a workbook's row may fail to parse
}

// source is a decoded file. Readers slice its text, so most values cost no allocation.
type source struct {
	*loader
	path   string
	text   string  // valid UTF-8, not blank, with no byte-order mark, NUL or CR; empty for a workbook
	sheets []sheet // of a workbook
	piped  bool    // it came from standard input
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

func (s *source) at(line int) place { return place{s.path, line} }

// withText returns the same file with other text, such as a part of its own.
func (s *source) withText(text string) *source {
	part := *s
	part.text = text
	return &part
}

// opening is as much of a file as a detector looks at.
func (s *source) opening(size int) *source { return s.withText(s.text[:min(len(s.text), size)]) }

// interrupted says whether to stop: the context has ended, or the network has outgrown its limits.
func (s *source) interrupted() error {
	if err := s.stopped(); err != nil || s.checkSize == nil {
		return err
	}
	return s.checkSize()
}

func (s *source) stopped() error {
	if err := s.ctx.Err(); err != nil {
		return s.at(0).errorf("stopped before the file was read: %w", err)
	}
	return nil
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

func mayHoldZeros(start string) bool {
	return strings.HasPrefix(start, zipMagic) || strings.HasPrefix(start, gzipMagic) || charset.MayBeWide(start)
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

// refusedKinds are told by their first bytes.
var refusedKinds = []struct{ magic, complaint string }{
	{"\xd0\xcf\x11\xe0", "this is an old .xls workbook, or one with a password; save it as xlsx with no password, or as CSV"},
	{gzipMagic, "the file is compressed with gzip twice; unpack it first"},
	{"BZh91AY&SY", "the file is compressed with bzip2; unpack it, or use gzip"},
	{"\xfd7zXZ\x00", "the file is compressed with xz; unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "the file is compressed with Zstandard; unpack it, or use gzip"},
	{"7z\xbc\xaf", "this is a 7-Zip archive; unpack it, and name a file in it"},
}

func (s *source) decode(raw string) (err error) {
	if strings.HasPrefix(raw, gzipMagic) {
		if raw, err = s.gunzip(raw); err != nil {
			return err
		}
	}
	if strings.HasPrefix(raw, zipMagic) {
		return s.openWorkbook(raw)
	}
	for _, kind := range refusedKinds {
		if strings.HasPrefix(raw, kind.magic) {
			return s.at(0).errorf("%s", kind.complaint)
		}
	}
	return s.decodeText(raw)
}

func (s *source) decodeText(raw string) error {
	text, doubt, err := charset.Decode(raw)
	if fault, ok := errors.AsType[*charset.LineError](err); ok {
		return s.at(fault.Line).errorf("%w", fault)
	}
	switch {
	case err != nil:
		return s.at(0).errorf("%w; use %s", err, formatTitles())
	case strings.TrimSpace(text) == "":
		return s.at(0).errorf("the file is empty; check that it was saved")
	case doubt != nil:
		s.warnOfDecoding(s.at(doubt.Line), "%v", doubt)
	}
	s.text = text
	return nil
}

// gunzip unpacks twice, first only to measure, so that a file past the limit takes no memory.
func (s *source) gunzip(packed string) (string, error) {
	damaged := func(err error) error {
		return s.at(0).errorf("the gzip data is damaged (%w); copy or compress the file again", err)
	}
	unpacked, err := gzip.NewReader(strings.NewReader(packed))
	var size int64
	for err == nil {
		if err := s.stopped(); err != nil {
			return "", err
		}
		var count int64
		count, err = io.CopyN(io.Discard, unpacked, 1<<20)
		if size += count; size > maxFileBytes {
			return "", s.tooLarge("unpacks to something")
		}
	}
	if !errors.Is(err, io.EOF) || unpacked == nil {
		return "", damaged(err)
	}
	if err := unpacked.Reset(strings.NewReader(packed)); err != nil {
		return "", damaged(err)
	}
	return s.readAll(unpacked, size, damaged)
}
