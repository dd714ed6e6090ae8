package dot

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	mark                // punctuation, or an edge's -- or ->
	word                // unquoted: a name, a number or a keyword
	quoted
	html
)

type token struct {
	kind tokenKind
	text string
	at   input.Place
}

func (t token) isID() bool { return t.kind >= word }

func (t token) is(punctuation string) bool { return t.kind == mark && t.text == punctuation }

func (t token) isKeyword(keyword string) bool {
	return t.kind == word && strings.EqualFold(t.text, keyword)
}

// lexer holds the next token. The first failure sticks in err, and the file then seems to end.
type lexer struct {
	input.Cursor
	next token
	err  error
}

func newLexer(src *input.Source) lexer {
	l := lexer{Cursor: src.Start()}
	l.take()
	return l
}

func (l *lexer) fail(err error) {
	l.err = cmp.Or(l.err, err)
	if l.err != nil {
		l.next = token{at: l.next.at}
	}
}

func (l *lexer) expected(what string) {
	if l.next.kind == endOfFile {
		l.fail(l.next.at.Errorf("the DOT ends where %s should be; check that the file is complete", what))
	} else {
		l.fail(l.next.at.Errorf("found %.20q where %s should be; correct the DOT", l.next.text, what))
	}
}

func (l *lexer) accept(punctuation string) bool {
	if !l.next.is(punctuation) {
		return false
	}
	l.take()
	return true
}

func (l *lexer) takeID(what string) token {
	if !l.next.isID() {
		l.expected(what)
	}
	return l.take()
}

func (l *lexer) take() token {
	taken := l.next
	if l.err == nil {
		l.skipComments()
		l.next = token{at: l.Here()}
		l.next.kind, l.next.text = l.scan()
		l.fail(l.Step())
	}
	return taken
}

// pass moves over so many bytes, which may hold line ends.
func (l *lexer) pass(size int) string {
	text := l.Rest()[:size]
	l.Offset += size
	l.Line += strings.Count(text, "\n")
	return text
}

func (l *lexer) skipComments() {
	for {
		l.SkipSpaceAndComments()
		switch rest := l.Rest(); {
		case strings.HasPrefix(rest, "//"):
			l.TakeLine()
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				l.fail(l.Here().Errorf("a comment opens here and never closes; add the */"))
				return
			}
			l.pass(len(comment) + len("/**/"))
		default:
			return
		}
	}
}

func isWordByte(c byte) bool {
	return c == '_' || c == '.' || c >= 0x80 || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

func (l *lexer) scan() (tokenKind, string) {
	rest := l.Rest()
	switch {
	case rest == "":
		return endOfFile, ""
	case rest[0] == '"':
		return quoted, l.concatenation()
	case rest[0] == '<':
		return html, l.htmlString()
	case strings.HasPrefix(rest, "--"), strings.HasPrefix(rest, "->"):
		return mark, l.pass(2)
	}
	end := 0
	if len(rest) > 1 && rest[0] == '-' && strings.IndexByte(".0123456789", rest[1]) >= 0 {
		end++
	}
	for end < len(rest) && isWordByte(rest[end]) {
		end++
	}
	if end == 0 {
		return mark, l.pass(1)
	}
	return word, l.pass(end + exponentSize(rest[:end], rest[end:]))
}

// exponentSize measures the "-05" of 1e-05, which DOT lacks and programs write all the same.
func exponentSize(start, rest string) int {
	mantissa, found := strings.CutSuffix(strings.ToLower(start), "e")
	if !found || !digits.IsJSONNumber(mantissa) || rest == "" || rest[0] != '-' && rest[0] != '+' {
		return 0
	}
	after := strings.TrimLeft(rest[1:], "0123456789")
	if len(after) == len(rest)-1 {
		return 0
	}
	return len(rest) - len(after)
}

// concatenation reads "a" + "b".
func (l *lexer) concatenation() string {
	var text strings.Builder
	for {
		l.quotedString(&text)
		l.skipComments()
		if l.err != nil || l.Peek() != '+' {
			return text.String()
		}
		l.pass(1)
		l.skipComments()
		if l.Peek() != '"' {
			l.fail(l.ExpectedIn("DOT", "a quoted string"))
			return ""
		}
	}
}

// quotedString undoes only the escapes of a quote and of a line end. The rest, such as \n, belong to labels.
func (l *lexer) quotedString(text *strings.Builder) {
	rest := l.Rest()
	for end := 1; end < len(rest); end++ {
		if rest[end] == '"' {
			l.pass(end + 1)
			return
		}
		if rest[end] == '\\' && end+1 < len(rest) {
			end++
			if rest[end] == '\n' {
				continue
			}
			if rest[end] != '"' {
				text.WriteByte('\\')
			}
		}
		text.WriteByte(rest[end])
	}
	l.fail(l.Here().Errorf("a string opens here and never closes; add the closing quote"))
}

func (l *lexer) htmlString() string {
	depth := 0
	rest := l.Rest()
	for end := range len(rest) {
		switch rest[end] {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return l.pass(end + 1)[1:end]
		}
	}
	l.fail(l.Here().Errorf("an HTML string opens here and never closes; add the >"))
	return ""
}
