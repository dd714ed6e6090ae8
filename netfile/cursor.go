package netfile

import "strings"

const maxNesting = 100

// cursor is a position in a source. A copy is a bookmark.
type cursor struct {
	*source
	offset int
	line   int
	steps  int
}

func (s *source) start() cursor { return cursor{source: s, line: 1} }

func (c *cursor) here() place { return c.at(c.line) }

func (c *cursor) rest() string { return c.text[c.offset:] }

// peek returns the next byte, or 0 at the end: a source holds no NUL.
func (c *cursor) peek() byte {
	if c.offset == len(c.text) {
		return 0
	}
	return c.text[c.offset]
}

func (c *cursor) skipSpace() {
	for ; c.offset < len(c.text); c.offset++ {
		switch c.text[c.offset] {
		case '\n':
			c.line++
		case ' ', '\t', '\r':
		default:
			return
		}
	}
}

// takeLine passes and returns the text up to the next line end.
func (c *cursor) takeLine() string {
	line, _, _ := strings.Cut(c.rest(), "\n")
	c.offset += len(line)
	return line
}

// skipSpaceAndComments takes a comment to run from # to the end of its line.
func (c *cursor) skipSpaceAndComments() {
	for c.skipSpace(); c.peek() == '#'; c.skipSpace() {
		c.takeLine()
	}
}

// step belongs in every loop over a file; now and then it checks whether to stop.
func (c *cursor) step() error {
	if c.steps++; c.steps%1024 != 0 {
		return nil
	}
	return c.interrupted()
}

func (c *cursor) checkNesting(depth int) error {
	if depth > maxNesting {
		return c.here().errorf("values are nested more than %d deep; flatten them", maxNesting)
	}
	return nil
}

// expectedIn reports that the text does not go on as its language, such as "JSON", demands.
func (c *cursor) expectedIn(language, what string) error {
	if c.peek() == 0 {
		return c.here().errorf("the %s ends where %s should be; check that the file is complete", language, what)
	}
	return c.here().errorf("found %.20q where %s should be; correct the %s", firstLine(c.rest()), what, language)
}
