package netfile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

const (
	maxFileBytes = 1 << 30
	maxNesting   = 100
)

type opener func(path string) (fs.File, error)

// source is a decoded file. Readers slice its text, so most values cost no allocation.
type source struct {
	path   string
	text   string  // valid UTF-8 with no byte-order mark, and not blank; empty for a workbook
	sheets []sheet // of a workbook
	ctx    context.Context
	open   opener
}

// beside loads a file of the same folder. If there is none, the error wraps fs.ErrNotExist.
func (s *source) beside(name string) (*source, error) {
	return load(s.ctx, s.open, filepath.Join(filepath.Dir(s.path), name))
}

// load is the one place where files are opened and decoded.
func load(ctx context.Context, open opener, path string) (*source, error) {
	src := &source{path: path, ctx: ctx, open: open}
	type outcome struct {
		raw string
		err error
	}
	// A pipe can block for ever, in Open as well as in Read.
	done := make(chan outcome, 1)
	go func() {
		raw, err := src.readAll(open)
		done <- outcome{raw, err}
	}()
	select {
	case <-ctx.Done():
		return nil, src.interrupted()
	case result := <-done:
		if result.err != nil {
			return nil, result.err
		}
		if err := src.decode(result.raw); err != nil {
			return nil, err
		}
		return src, nil
	}
}

func (s *source) at(line int) place { return place{s.path, line} }

func (s *source) interrupted() error {
	if err := s.ctx.Err(); err != nil {
		return s.at(0).errorf("stopped before the file was read: %w", err)
	}
	return nil
}

func (s *source) readAll(open opener) (string, error) {
	file, err := open(s.path)
	if err != nil {
		return "", s.cannotRead(err)
	}
	defer func() { _ = file.Close() }() // nothing was written, so nothing can be lost
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", s.cannotRead(err)
	case info.IsDir():
		return "", s.at(0).errorf("this is a directory; name a file in it")
	case info.Size() > maxFileBytes:
		return "", s.tooLarge()
	}
	var raw strings.Builder
	raw.Grow(int(max(info.Size(), 0)))
	chunk := make([]byte, 32<<10)
	for {
		if err := s.interrupted(); err != nil {
			return "", err
		}
		count, err := file.Read(chunk)
		raw.Write(chunk[:count])
		switch {
		case raw.Len() > maxFileBytes:
			return "", s.tooLarge()
		case errors.Is(err, io.EOF), bytes.IndexByte(chunk[:count], 0) >= 0 && !strings.HasPrefix(raw.String(), "PK"): // decode refuses a NUL: no need for the rest
			return raw.String(), nil
		case err != nil:
			return "", s.cannotRead(err)
		}
	}
}

func (s *source) tooLarge() error {
	return s.at(0).errorf("the file is larger than the limit of %d GiB; leave out fields that are not needed", maxFileBytes>>30)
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

func (s *source) decode(raw string) error {
	switch {
	case looksLikeUTF16(raw):
		return s.at(0).errorf("the file is in UTF-16; save it as UTF-8")
	case strings.HasPrefix(raw, "\x1f\x8b"):
		return s.at(0).errorf("the file is compressed with gzip; unpack it first")
	case strings.HasPrefix(raw, "PK\x03\x04"):
		return s.openWorkbook(raw)
	case strings.Contains(raw, "\x00"):
		return s.at(0).errorf("the file is not text; use %s", formatTitles())
	}
	text := strings.TrimPrefix(raw, "\ufeff")
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	if !utf8.ValidString(text) {
		return s.at(firstInvalidLine(text)).errorf("the text is not valid UTF-8; save the file as UTF-8")
	}
	if strings.TrimSpace(text) == "" {
		return s.at(0).errorf("the file is empty; check that it was saved")
	}
	s.text = text
	return nil
}

// looksLikeUTF16 looks for a byte-order mark, or two ASCII characters that each have a zero byte.
func looksLikeUTF16(raw string) bool {
	if strings.HasPrefix(raw, "\xff\xfe") || strings.HasPrefix(raw, "\xfe\xff") {
		return true
	}
	return len(raw) >= 4 && (raw[0] == 0) != (raw[1] == 0) && (raw[0] == 0) == (raw[2] == 0) && (raw[1] == 0) == (raw[3] == 0)
}

func firstInvalidLine(text string) int {
	number := 1
	for line := range strings.Lines(text) {
		if !utf8.ValidString(line) {
			break
		}
		number++
	}
	return number
}
