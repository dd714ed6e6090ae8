package netfile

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
