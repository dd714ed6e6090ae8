package write

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strings"
)

type xmlWriter struct {
	out *bufio.Writer
	err error
}

// enclose writes text, escaped, between two pieces of markup.
func (g *xmlWriter) enclose(before, text, after string) {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff }) {
		g.err = fmt.Errorf("XML cannot hold the control character in %.40q; remove it, or write JSON", text)
	}
	fmt.Fprint(g.out, before)
	_ = xml.EscapeText(g.out, []byte(text)) // out keeps the first error for Flush
	fmt.Fprint(g.out, after)
}
