package projection

import (
	"slices"
	"strings"
)

// element is a KEYWORD[…] of well-known text. Its methods take nil for one that is missing.
type element struct {
	keyword  string // in upper case
	values   []string
	children []*element
}

const (
	mostTextBytes = 1 << 16
	mostNesting   = 16
)

// parseElement returns nil if the text does not start with a whole element.
func parseElement(text string, depth int) (parsed *element, rest string) {
	open := strings.IndexAny(text, "[(")
	if open < 0 || depth > mostNesting {
		return nil, ""
	}
	parsed = &element{keyword: strings.ToUpper(strings.TrimSpace(text[:open]))}
	rest = text[open+1:]
	for {
		rest = strings.TrimLeft(rest, ", \t\r\n")
		end := strings.IndexAny(rest, ",[]()")
		switch {
		case end < 0:
			return nil, ""
		case rest[0] == ']' || rest[0] == ')':
			return parsed, rest[1:]
		case rest[0] == '"':
			var value string
			value, rest, _ = strings.Cut(rest[1:], `"`) // a doubled quote starts another value, which only shortens a name
			parsed.values = append(parsed.values, value)
		case rest[end] == '[' || rest[end] == '(':
			var child *element
			child, rest = parseElement(rest, depth+1)
			parsed.children = append(parsed.children, child)
		default:
			parsed.values = append(parsed.values, strings.TrimSpace(rest[:end]))
			rest = rest[end:]
		}
	}
}

// all returns the children that have one of these keywords.
func (e *element) all(keywords ...string) (found []*element) {
	if e == nil {
		return nil
	}
	for _, child := range e.children {
		if slices.Contains(keywords, child.keyword) {
			found = append(found, child)
		}
	}
	return found
}

func (e *element) child(keywords ...string) *element {
	if found := e.all(keywords...); found != nil {
		return found[0]
	}
	return nil
}

func (e *element) value(index int) string {
	if e == nil || index >= len(e.values) {
		return ""
	}
	return e.values[index]
}

func (e *element) name() string { return e.value(0) }

// number is 0 if the value is missing.
func (e *element) number(index int) float64 { return number(e.value(index)) }

// unit is the size, in metres or radians, of the element's own unit or its first axis's.
func (e *element) unit(otherwise float64) float64 {
	for _, holder := range []*element{e, e.child("AXIS")} {
		if unit := holder.child("UNIT", "LENGTHUNIT", "ANGLEUNIT"); unit != nil {
			return unit.number(1)
		}
	}
	return otherwise
}
