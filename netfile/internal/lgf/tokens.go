package lgf

import (
	"math"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

// section is the lines from one title, such as "@nodes", to the next.
type section struct {
	input.Cursor // at the end of the latest line
	at           input.Place
	tokens       []string // of the latest line
}

// next splits the next line into tokens, and reports false at the end of the section.
func (s *section) next() (bool, error) {
	s.SkipSpaceAndComments()
	if s.Peek() == 0 || s.Peek() == '@' {
		return false, nil
	}
	s.tokens = s.tokens[:0]
	rest := strings.TrimSpace(s.TakeLine())
	for rest != "" {
		token, after, closed := cutToken(rest)
		if !closed {
			return false, s.Here().Errorf("a string opens here and does not close on its line; add the closing quote")
		}
		s.tokens = append(s.tokens, token)
		if err := s.Here().CheckGathered(len(s.tokens), "values on a line"); err != nil {
			return false, err
		}
		rest = strings.TrimLeft(after, " \t")
	}
	return true, s.Step()
}

// each calls use on every line that is left.
func (s *section) each(use func(tokens []string) error) error {
	for {
		more, err := s.next()
		if !more || err != nil {
			return err
		}
		if err := use(s.tokens); err != nil {
			return err
		}
	}
}

func cutToken(text string) (token, rest string, closed bool) {
	if text[0] != '"' {
		end := strings.IndexAny(text, " \t")
		if end < 0 {
			return text, "", true
		}
		// A point may be written "(1, 2)".
		if text[0] == '(' && text[end-1] == ',' {
			if length := strings.IndexAny(text[end:], "()"); length >= 0 && text[end+length] == ')' {
				end += length + 1
			}
		}
		return text[:end], text[end:], true
	}
	for end := 1; end < len(text); end++ {
		switch text[end] {
		case '\\':
			end++
		case '"':
			return unescape(text[1:end]), text[end+1:], true
		}
	}
	return "", "", false
}

// unescape undoes the escapes of C. LEMON writes each byte of a non-ASCII letter as one.
func unescape(text string) string {
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, `\`)
		plain.WriteString(before)
		if !found || after == "" {
			return strings.ToValidUTF8(plain.String(), "?")
		}
		value, _, rest, err := strconv.UnquoteChar(text[len(before):], '"')
		if err != nil || value == 0 || value > math.MaxUint8 {
			plain.WriteByte(after[0])
			text = after[1:]
			continue
		}
		plain.WriteByte(byte(value))
		text = rest
	}
}
