package xmlscan

import (
	"errors"
	"io"
	"strings"
)

// encoding/xml has no limits of its own. It copies each token, and keeps the namespaces of every open element.
const (
	maxTagBytes   = 16 << 20
	maxTextBytes  = 128 << 20
	maxAttributes = 20_000
)

var errLongToken = errors.New("long token")

// tokenFeed gives the decoder a text, and fails where one token of it goes on too long.
type tokenFeed struct {
	text         string
	offset, stop int
}

// startToken is told where the next token starts, since the decoder may have read a byte ahead.
func (f *tokenFeed) startToken(offset int) {
	limit := maxTextBytes
	if rest := f.text[offset:]; strings.HasPrefix(rest, "<") && !strings.HasPrefix(rest, "<![") {
		limit = maxTagBytes
	}
	f.stop = min(len(f.text), offset+limit)
}

// ReadByte is all that the decoder uses.
func (f *tokenFeed) ReadByte() (byte, error) {
	if f.offset < f.stop {
		f.offset++
		return f.text[f.offset-1], nil
	}
	if f.offset == len(f.text) {
		return 0, io.EOF
	}
	return 0, errLongToken
}

// Read makes the feed an io.Reader, as xml.NewDecoder demands.
func (f *tokenFeed) Read(into []byte) (count int, err error) {
	if len(into) == 0 {
		return 0, nil
	}
	into[0], err = f.ReadByte()
	if err != nil {
		return 0, err
	}
	return 1, nil
}

func (s *Scanner) tooLong() error {
	return s.Here().Errorf("the XML passes the limit of %d MiB for a tag, or of %d MiB for a text; shorten it", maxTagBytes>>20, maxTextBytes>>20)
}
