package input

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Name returns the file's name without its folder or archive.
func (s *Source) Name() string { return filepath.Base(s.Path) }

// Beside loads a file of the same folder, on disk or in an archive, whatever the case of its ending.
// If there is none, the error wraps fs.ErrNotExist.
func (s *Source) Beside(name string) (*Source, error) {
	other, raw, err := s.readBeside(name)
	if err != nil {
		return nil, err
	}
	return other, other.decode(raw)
}

// BytesBeside is Beside for a file that is wanted as it is, in Bytes, even if it is empty.
func (s *Source) BytesBeside(name string) (*Source, error) {
	other, raw, err := s.readBeside(name)
	if err != nil {
		return nil, err
	}
	other.Bytes = raw
	return other, nil
}

func (s *Source) readBeside(name string) (*Source, string, error) {
	other, raw, err := s.readExactlyBeside(name)
	if !errors.Is(err, fs.ErrNotExist) {
		return other, raw, err
	}
	stem := strings.TrimSuffix(name, path.Ext(name))
	for _, sibling := range s.NamesBeside() {
		if strings.HasPrefix(sibling, stem) && strings.EqualFold(sibling, name) {
			return s.readExactlyBeside(sibling)
		}
	}
	return nil, "", err
}

func (s *Source) readExactlyBeside(name string) (*Source, string, error) {
	switch {
	case s.parent != nil:
		return s.unpack(s.parent, path.Join(path.Dir(s.memberName), name))
	case s.piped:
		return nil, "", s.At(0).Errorf("%q cannot be beside it: %w; give the file's path, not -", name, fs.ErrNotExist)
	}
	return s.readPath(filepath.Join(filepath.Dir(s.Path), name))
}

// PeekBeside returns the first bytes of a file of the same folder on disk, or "" if there are none to be had.
func (s *Source) PeekBeside(name string, size int) string {
	if s.piped || s.InArchive() {
		return ""
	}
	start, _ := s.await(func() (string, error) {
		file, err := s.Open(filepath.Join(filepath.Dir(s.Path), name))
		if err != nil {
			return "", err
		}
		defer func() { _ = file.Close() }() // nothing was written
		start, err := io.ReadAll(io.LimitReader(file, int64(size)))
		return string(start), err
	})
	return start
}

// NamesBeside returns the sorted names in the file's folder, or as many as can be listed.
func (s *Source) NamesBeside() []string {
	if s.parent != nil {
		return s.parent.namesIn(path.Dir(s.memberName))
	}
	if s.piped {
		return nil
	}
	folder, err := s.Open(filepath.Dir(s.Path))
	if err != nil {
		return nil
	}
	defer func() { _ = folder.Close() }() // nothing was written
	listable, ok := folder.(fs.ReadDirFile)
	if !ok {
		return nil
	}
	entries, _ := listable.ReadDir(-1)
	var names []string
	for _, entry := range entries {
		if entry.Type()&^fs.ModeSymlink == 0 {
			names = append(names, entry.Name())
		}
	}
	slices.Sort(names)
	return names
}

func (a *archive) namesIn(folder string) (names []string) {
	for _, name := range a.names {
		if path.Dir(name) == folder {
			names = append(names, path.Base(name))
		}
	}
	return names
}

// InArchive reports whether the file is a member of one.
func (s *Source) InArchive() bool { return s.parent != nil }
