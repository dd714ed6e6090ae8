package netfile

// source is a decoded file. Readers slice its text, so most values cost no allocation.
type source struct {
	*loader
	path   string
	text   string  // valid UTF-8, not blank, with no byte-order mark, NUL or CR; empty for a workbook
	sheets []sheet // of a workbook
	piped  bool    // it came from standard input
}

func (s *source) at(line int) place { return place{s.path, line} }

// withText returns the same file with other text, such as a part of its own.
func (s *source) withText(text string) *source {
	part := *s
	part.text = text
	return &part
}

// opening is as much of a file as a detector looks at.
func (s *source) opening(size int) *source { return s.withText(s.text[:min(len(s.text), size)]) }

// interrupted says whether to stop: the context has ended, or the network has outgrown its limits.
func (s *source) interrupted() error {
	if err := s.stopped(); err != nil || s.checkSize == nil {
		return err
	}
	return s.checkSize()
}

func (s *source) stopped() error {
	if err := s.ctx.Err(); err != nil {
		return s.at(0).errorf("stopped before the file was read: %w", err)
	}
	return nil
}
