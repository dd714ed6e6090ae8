package jsonscan

import (
	"strconv"

	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// These methods are for the bulk of a map, which is millions of numbers.

// Pass is many times quicker than Skip, but hardly checks the syntax, so it is for looking ahead.
// It returns how many lists and objects the value directly holds.
func (s *Scanner) Pass() (containers int, err error) {
	if !s.AtContainer() {
		return 0, s.Skip()
	}
	text, depth := s.Text, 0
	for at := s.Offset; at < len(text); at++ {
		if !isStructural[text[at]] {
			continue
		}
		switch text[at] {
		case '\n':
			s.Line++
		case '"':
			at = closingQuote(text, at)
		case '[', '{':
			depth++
			if depth == 2 {
				containers++
			}
		default:
			depth--
			if depth == 0 {
				s.Offset = at + 1
				s.SkipSpace()
				return containers, nil
			}
		}
	}
	s.Offset = len(text)
	return containers, s.Expected("a closing bracket")
}

var isStructural = [256]bool{'\n': true, '"': true, '[': true, ']': true, '{': true, '}': true}

func closingQuote(text string, opening int) int {
	at := opening + 1
	for ; at < len(text) && text[at] != '"'; at++ {
		if text[at] == '\\' {
			at++
		}
	}
	return at
}

// Member looks ahead in an object for the value of a name. The scanner that it is called on does not move.
func (s *Scanner) Member(wanted string) (value Scanner, found bool) {
	value = *s
	_ = value.Object(func(name string) error { // whoever reads the object reports bad syntax
		found = name == wanted
		if found {
			return input.ErrSeenEnough
		}
		_, err := value.Pass()
		return err
	})
	return value, found
}

// Pair passes a list of two or more plain decimal numbers, and returns the first two. At anything else it does not move.
func (s *Scanner) Pair() (x, y float64, ok bool) {
	offset, line := s.Offset, s.Line
	if s.accept('[') && s.decimal(&x) && s.accept(',') && s.decimal(&y) {
		var further float64
		ok = true
		for ok && s.accept(',') {
			ok = s.decimal(&further)
		}
		if ok && s.accept(']') {
			return x, y, true
		}
	}
	s.Offset, s.Line = offset, line
	return 0, 0, false
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// decimal passes digits with a sign and a fraction, and stops at any exponent.
func (s *Scanner) decimal(value *float64) bool {
	text, start := s.Text, s.Offset
	if s.Peek() == '-' {
		start++
	}
	whole, end := addDigits(0, text, start)
	count, places := end-start, 0
	if count == 0 {
		return false
	}
	if end < len(text) && text[end] == '.' {
		point := end
		whole, end = addDigits(whole, text, point+1)
		places = end - point - 1
		if places == 0 {
			return false
		}
	}
	if count+places <= digits.Exact { // both numbers are exact, so their quotient is correctly rounded
		*value = float64(whole) / powersOfTen[places]
	} else {
		*value, _ = strconv.ParseFloat(text[start:end], 64) // too large a number is infinite
	}
	if start > s.Offset {
		*value = -*value
	}
	s.Offset = end
	s.SkipSpace()
	return true
}

func addDigits(before uint64, text string, at int) (whole uint64, end int) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		before = before*10 + uint64(text[at]-'0')
	}
	return before, at
}
