package input

import (
	"archive/zip"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
)

const (
	maxMembers      = 100_000 // a KMZ may hold a picture for each placemark
	maxArchiveDepth = 3       // a KMZ in a zip in a zip
	encryptedFlag   = 1       // of a zip member
)

// archive is an open zip file. Its names are only ever looked up in it, never on disk.
type archive struct {
	path  string
	files map[string]*zip.File
	names []string // of those that may hold data, sorted
	depth int      // 1 for one that is in no other
}

// Members returns the sorted names of an archive's files, without pictures, documents and
// what operating systems leave behind. It is nil for a source that is no archive.
func (s *Source) Members() []string {
	if s.contents == nil {
		return nil
	}
	return s.contents.names
}

// MembersEnding returns the members that have one of these endings, such as ".kml".
func (s *Source) MembersEnding(endings ...string) []string {
	return slices.DeleteFunc(slices.Clone(s.Members()), func(name string) bool {
		return !slices.Contains(endings, Ending(name))
	})
}

// Member loads one of Members.
func (s *Source) Member(name string) (*Source, error) {
	member, raw, err := s.unpack(s.contents, name)
	if err != nil {
		return nil, err
	}
	return member, member.decode(raw)
}

// Ending returns a name's last dot and what follows, in lower case.
func Ending(name string) string { return strings.ToLower(path.Ext(name)) }

func (l *Loader) unpack(from *archive, name string) (*Source, string, error) {
	member := &Source{Loader: l, Path: from.path + "/" + name, parent: from, memberName: name}
	file := from.files[name]
	switch {
	case file == nil:
		return nil, "", member.At(0).Errorf("%w; add it to the archive", fs.ErrNotExist)
	case file.Flags&encryptedFlag != 0:
		return nil, "", member.At(0).Errorf("the archive has a password; unpack it, and name a file in it")
	case file.UncompressedSize64 > MaxFileBytes:
		return nil, "", member.TooLarge("unpacks to something")
	}
	// archive/zip fails as soon as a member outgrows its stated size, so that size can be relied on.
	size := int64(file.UncompressedSize64)
	content, err := file.Open()
	if err != nil {
		return nil, "", member.damagedArchive(err)
	}
	defer func() { _ = content.Close() }() // nothing was written
	raw, err := member.readAll(content, size, member.damagedArchive)
	return member, raw, err
}

func (s *Source) damagedArchive(cause error) error {
	if errors.Is(cause, zip.ErrAlgorithm) {
		return s.At(0).Errorf("the archive is compressed in a way that is not read; unpack it, and name a file in it")
	}
	return s.At(0).Errorf("the zip archive is damaged (%w); copy or download it again", cause)
}

// openZip makes the source a workbook, the archive's only file, or an archive of maps.
func (s *Source) openZip(raw string) error {
	zipped, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if errors.Is(err, zip.ErrInsecurePath) {
		err = nil // no name is used as a path
	}
	switch {
	case err != nil && (Ending(s.Path) == ".zip" || Ending(s.Path) == ".kmz"):
		return s.damagedArchive(err)
	case err != nil || slices.ContainsFunc(zipped.File, marksWorkbook):
		return s.OpenZip(s, raw)
	case len(zipped.File) > maxMembers:
		return s.At(0).Errorf("the archive has more files than the limit of %d; unpack it, and name a file in it", maxMembers)
	}
	s.contents = s.listArchive(zipped)
	names := s.Members()
	switch {
	case s.contents.depth > maxArchiveDepth:
		return s.At(0).Errorf("archives are nested more than %d deep; unpack them, and name a file", maxArchiveDepth)
	case len(names) == 0:
		return s.At(0).Errorf("this zip archive holds no file of data; check that it is the right one")
	case len(names) == 1:
		return s.becomeMember(names[0])
	case len(s.MembersEnding(".shp", ".kml", ".kmz")) == 0:
		return s.At(0).Errorf("this zip archive holds %s, and no shapefile or KML; unpack it, and name the file of links", QuoteSome(names))
	}
	return nil
}

func (s *Source) becomeMember(name string) error {
	member, err := s.Member(name)
	if err != nil {
		return err
	}
	*s = *member
	return nil
}

func (s *Source) listArchive(zipped *zip.Reader) *archive {
	listed := &archive{path: s.Path, files: map[string]*zip.File{}, depth: 1}
	if s.parent != nil {
		listed.depth += s.parent.depth
	}
	for _, file := range zipped.File {
		name := memberName(file)
		if strings.HasSuffix(name, "/") || isClutter(name) {
			continue
		}
		name = path.Clean(name)
		if listed.files[name] != nil {
			s.WarnOfDecoding(s.At(0), "the archive has %.60q twice, and the later is read; remove one", name)
		} else {
			listed.names = append(listed.names, name)
		}
		listed.files[name] = file
	}
	slices.Sort(listed.names)
	return listed
}

func memberName(file *zip.File) string {
	return strings.ToValidUTF8(strings.ReplaceAll(file.Name, `\`, "/"), "\ufffd")
}

// marksWorkbook is true of OpenDocument files too, which the reader of workbooks explains.
func marksWorkbook(file *zip.File) bool {
	name := strings.ToLower(memberName(file))
	return name == "_rels/.rels" || name == "content.xml" || strings.HasPrefix(name, "xl/")
}

// clutterEndings are those of pictures, documents, models, styles and indexes.
var clutterEndings = []string{
	".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".svg", ".ico", ".webp", ".dae",
	".pdf", ".doc", ".docx", ".rtf", ".md", ".htm", ".html", ".css", ".xsl", ".xslt",
	".qml", ".qmd", ".qpj", ".sld", ".lyr", ".lyrx", ".sbn", ".sbx", ".qix", ".fix", ".atx", ".lock", ".gpkg-shm",
}

func isClutter(name string) bool {
	name = strings.ToLower(name)
	base := path.Base(name)
	stem := strings.TrimSuffix(base, ".txt")
	return strings.Contains(name, "__macosx/") || strings.HasPrefix(base, ".") || strings.HasSuffix(base, ".shp.xml") ||
		slices.Contains(clutterEndings, path.Ext(base)) ||
		slices.Contains([]string{"thumbs.db", "desktop.ini", "readme", "license", "licence", "copyright"}, stem)
}
