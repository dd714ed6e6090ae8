package netfile

import (
	"compress/gzip"
	"errors"
	"io"
	"strings"

	"github.com/backhoe/backhoe/internal/charset"
)

const (
	gzipMagic = "\x1f\x8b"
	zipMagic  = "PK\x03\x04"
)

// refusedKinds are told by their first bytes.
var refusedKinds = []struct{ magic, complaint string }{
	{"\xd0\xcf\x11\xe0", "this is an old .xls workbook, or one with a password; save it as xlsx with no password, or as CSV"},
	{gzipMagic, "the file is compressed with gzip twice; unpack it first"},
	{"BZh91AY&SY", "the file is compressed with bzip2; unpack it, or use gzip"},
	{"\xfd7zXZ\x00", "the file is compressed with xz; unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "the file is compressed with Zstandard; unpack it, or use gzip"},
	{"7z\xbc\xaf", "this is a 7-Zip archive; unpack it, and name a file in it"},
}

func mayHoldZeros(start string) bool {
	return strings.HasPrefix(start, zipMagic) || strings.HasPrefix(start, gzipMagic) || charset.MayBeWide(start)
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
