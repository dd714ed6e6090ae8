package input

import (
	"compress/gzip"
	"errors"
	"io"
	"strings"

	"github.com/backhoe/backhoe/internal/charset"
	"github.com/backhoe/backhoe/internal/memory"
)

const (
	gzipMagic     = "\x1f\x8b"
	zipMagic      = "PK\x03\x04"
	compoundMagic = "\xd0\xcf\x11\xe0"

	// ShapefileMagic starts a .shp or .shx file.
	ShapefileMagic = "\x00\x00\x27\x0a"
	// SQLiteMagic starts a database, such as a GeoPackage.
	SQLiteMagic = "SQLite format 3\x00"
)

// refusedKinds are told by their first bytes.
var refusedKinds = []struct{ magic, complaint string }{
	{compoundMagic, "this is an old .xls workbook, or one with a password; save it as xlsx with no password, or as CSV"},
	{gzipMagic, "the file is compressed with gzip twice; unpack it first"},
	{"BZh91AY&SY", "the file is compressed with bzip2; unpack it, or use gzip"},
	{"\xfd7zXZ\x00", "the file is compressed with xz; unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "the file is compressed with Zstandard; unpack it, or use gzip"},
	{"%PDF-", "this is a PDF document, which is not read as a network; ask its publisher for the KML or shapefile, or list its links as CSV"},
	{"7z\xbc\xaf", "this is a 7-Zip archive; unpack it, and name a file in it"},
}

func (s *Source) mayHoldZeros(start string) bool {
	return s.isBinary(start) || charset.MayBeWide(start) || strings.HasPrefix(start, "%PDF-") ||
		strings.HasPrefix(start, zipMagic) || strings.HasPrefix(start, gzipMagic) || strings.HasPrefix(start, compoundMagic)
}

// isBinary goes by the name for a dBASE table, which starts with no mark.
func (s *Source) isBinary(start string) bool {
	return strings.HasPrefix(start, ShapefileMagic) || strings.HasPrefix(start, SQLiteMagic) ||
		Ending(s.Path) == ".dbf" && strings.Contains(start, "\x00")
}

func (s *Source) decode(raw string) (err error) {
	if strings.HasPrefix(raw, gzipMagic) {
		if raw, err = s.gunzip(raw); err != nil {
			return err
		}
	}
	switch {
	case strings.HasPrefix(raw, zipMagic):
		return s.openZip(raw)
	case strings.HasPrefix(raw, compoundMagic) && s.OpenCompound != nil:
		return s.OpenCompound(s, raw)
	case s.isBinary(raw):
		s.Bytes = raw
		return nil
	}
	for _, kind := range refusedKinds {
		if strings.HasPrefix(raw, kind.magic) {
			return s.At(0).Errorf("%s", kind.complaint)
		}
	}
	return s.decodeText(raw)
}

// AsText decodes Bytes that hold a line or two, or nothing.
func (s *Source) AsText() (string, error) {
	text, _, err := charset.Decode(strings.TrimRight(s.Bytes[:min(len(s.Bytes), 1<<16)], "\x00"))
	if err != nil && strings.HasSuffix(s.Bytes, "\x00") { // the last letter of UTF-16 needs its zero
		text, _, err = charset.Decode(s.Bytes[:min(len(s.Bytes), 1<<16)])
	}
	if err != nil {
		return "", s.At(0).Errorf("the file is not readable text; export it again")
	}
	return strings.TrimSpace(text), nil
}

// checkCopies finds room for decoding, which copies a text once for each kind of line end,
// and many times over, as it grows, from another encoding.
func (s *Source) checkCopies(raw string) error {
	const small, lineEndCopies, recodingCopies = 1 << 20, 3, 14
	size := int64(len(raw))
	if size < small || memory.Fits(recodingCopies*size) {
		return nil
	}
	body := strings.TrimPrefix(raw, "\ufeff")
	switch {
	case !charset.IsPlain(body):
		return s.At(0).tooLittleMemory("save the file as UTF-8")
	case strings.Contains(body, "\r") && !memory.Fits(lineEndCopies*size):
		return s.At(0).tooLittleMemory("save the file with LF line ends")
	}
	return nil
}

func (s *Source) decodeText(raw string) error {
	if err := s.checkCopies(raw); err != nil {
		return err
	}
	text, doubt, err := charset.Decode(raw)
	if fault, ok := errors.AsType[*charset.LineError](err); ok {
		return s.At(fault.Line).Errorf("%w", fault)
	}
	switch {
	case err != nil:
		return s.At(0).Errorf("%w; use %s", err, s.FormatTitles())
	case strings.TrimSpace(text) == "":
		return s.At(0).Errorf("the file is empty; check that it was saved")
	case doubt != nil:
		s.WarnOfDecoding(s.At(doubt.Line), "%v", doubt)
	}
	s.Text = text
	return nil
}

// gunzip unpacks twice, first only to measure, so that a file past the limit takes no memory.
func (s *Source) gunzip(packed string) (string, error) {
	damaged := func(err error) error {
		return s.At(0).Errorf("the gzip data is damaged (%w); copy or compress the file again", err)
	}
	unpacked, err := gzip.NewReader(strings.NewReader(packed))
	var size int64
	for err == nil {
		if err := s.Stopped(); err != nil {
			return "", err
		}
		var count int64
		count, err = io.CopyN(io.Discard, unpacked, 1<<20)
		if size += count; size > MaxFileBytes {
			return "", s.TooLarge("unpacks to something")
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
