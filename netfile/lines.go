package netfile

import (
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/geometry"
)

// wordLines splits text into lines of words, without allocating for each line.
type wordLines struct {
	cursor
	at    place    // of the current line; after the last, it stays there
	whole string   // the current line, trimmed
	words []string // of the current line; empty at the end of the file
}

// openingLines is for detectors: it spares them splitting all of a JSON file that is one line.
func openingLines(src *source) wordLines {
	return wordLines{cursor: src.opening(16 << 10).start()}
}

// advance moves to the next line that is not blank.
func (l *wordLines) advance() error {
	l.skipSpace()
	l.whole, l.words = "", l.words[:0]
	if l.peek() == 0 {
		return nil
	}
	l.at, l.whole = l.here(), strings.Trim(l.takeLine(), " \t")
	for word := range strings.FieldsFuncSeq(l.whole, func(r rune) bool { return r == ' ' || r == '\t' }) {
		l.words = append(l.words, word)
	}
	return l.step()
}

func (l *wordLines) ended() bool { return len(l.words) == 0 }

// startsWith reports whether the first word is this keyword, in any case.
func (l *wordLines) startsWith(keyword string) bool {
	return !l.ended() && strings.EqualFold(l.words[0], keyword)
}

// expectWords checks the length of the current line against an example of its form.
func (l *wordLines) expectWords(count int, example string) error {
	if len(l.words) != count {
		return l.at.errorf("%.40q has %s, not %d; write it like %q", l.whole, counted(len(l.words), "word"), count, example)
	}
	return nil
}

// nodeIndex turns a node's number, from 1 to count, into its index.
func (l *wordLines) nodeIndex(word string, count int) (int, error) {
	number, err := strconv.Atoi(word)
	if err != nil || number < 1 || number > count {
		return 0, l.at.errorf("there is no node %.40q; use a number from 1 to %d, or correct the count of nodes", word, count)
	}
	return number - 1, nil
}

// coordinates parses up to three words.
func (l *wordLines) coordinates(words []string) (values geometry.Vector, err error) {
	r := record{at: l.at}
	for i, word := range words {
		axis := "xyz"[i : i+1]
		values[i] = r.coordinate(&field{fieldName: fieldName{axis, axis}, value: word, line: l.at.line})
	}
	return values, r.err
}

// declaredCount is how many of something a file says that it holds.
type declaredCount struct {
	at    place // the zero value until the file has said
	value int
}

func (c declaredCount) given() bool { return c.at.line > 0 }

func (c *declaredCount) parse(at place, keyword, text string) error {
	if c.given() {
		return at.errorf("%s is also on line %d; remove one", keyword, c.at.line)
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < 0 {
		return at.errorf("%s is %.40q; write a whole number, 0 or more", keyword, text)
	}
	*c = declaredCount{at, value}
	return nil
}

// check reports a mismatch at the place where the things counted end.
func (c declaredCount) check(end place, found int, noun string) error {
	return c.checkIn("section", end, found, noun)
}

// checkIn is check for things that something other than a section holds.
func (c declaredCount) checkIn(holder string, end place, found int, noun string) error {
	if found == c.value {
		return nil
	}
	remedy := "correct the count or remove the extra ones"
	if found < c.value {
		remedy = "if the file was cut short, copy it again, else correct the count"
	}
	return end.errorf("line %d calls for %s, but the %s has %d; %s", c.at.line, counted(c.value, noun), holder, found, remedy)
}
