package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/backhoe/backhoe/plan"
)

// progressLine rewrites one line of a terminal.
type progressLine struct {
	terminal *os.File
	start    time.Time
	shown    int
}

// newProgressLine returns nil unless w is a terminal.
func newProgressLine(w io.Writer) *progressLine {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return &progressLine{terminal: file, start: time.Now()}
	}
	return nil
}

func (l *progressLine) show(p plan.Progress) {
	text := fmt.Sprintf("%.1f s  no plan yet  bound %s  %s", time.Since(l.start).Seconds(), figure(p.Bound), p.Stage)
	if p.Best != nil {
		text = fmt.Sprintf("%.1f s  best %s  bound %s  gap %s  %s",
			time.Since(l.start).Seconds(), figure(*p.Best), figure(p.Bound), gap(*p.Best, p.Bound), p.Stage)
	}
	l.write(text)
}

func (l *progressLine) write(text string) {
	// A line that wraps could not be overwritten.
	if width, _, err := term.GetSize(int(l.terminal.Fd())); err == nil && width > 1 {
		text = text[:min(len(text), width-1)]
	}
	fmt.Fprint(l.terminal, "\r", text, strings.Repeat(" ", max(0, l.shown-len(text))), "\r")
	l.shown = len(text)
}

func (l *progressLine) clear() {
	if l.shown > 0 {
		l.write("")
	}
}
