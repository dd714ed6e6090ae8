package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/backhoe/backhoe/plan"
)

// progressLine rewrites one line of a terminal. Its clock runs even while the solver has no news.
type progressLine struct {
	terminal *os.File
	state    atomic.Pointer[string]
	shown    int
	done     chan struct{}
	running  sync.WaitGroup
}

// asTerminal returns nil unless w is a terminal.
func asTerminal(w io.Writer) *os.File {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return file
	}
	return nil
}

func startProgressLine(terminal *os.File) *progressLine {
	l, start := &progressLine{terminal: terminal, done: make(chan struct{})}, time.Now()
	l.state.Store(new("no plan yet"))
	l.running.Go(func() {
		for {
			select {
			case <-time.After(150 * time.Millisecond):
				l.write(fmt.Sprintf("%.1f s  %s", time.Since(start).Seconds(), *l.state.Load()))
			case <-l.done:
				return
			}
		}
	})
	return l
}

func (l *progressLine) update(p plan.Progress) {
	text := fmt.Sprintf("no plan yet  bound %s  %s", figure(p.Bound), p.Stage)
	if p.Best != nil {
		text = fmt.Sprintf("best %s  bound %s  gap %s  %s", figure(*p.Best), figure(p.Bound), gap(*p.Best, p.Bound), p.Stage)
	}
	l.state.Store(&text)
}

func (l *progressLine) write(text string) {
	// A line that wraps could not be overwritten.
	if width, _, err := term.GetSize(int(l.terminal.Fd())); err == nil && width > 1 {
		text = text[:min(len(text), width-1)]
	}
	fmt.Fprint(l.terminal, "\r", text, strings.Repeat(" ", max(0, l.shown-len(text))), "\r")
	l.shown = len(text)
}

func (l *progressLine) stop() {
	close(l.done)
	if l.running.Wait(); l.shown > 0 {
		l.write("")
	}
}
