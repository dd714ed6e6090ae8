package kml

import (
	"html"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// maxDescriptionBytes is how much of a description is looked at. Beyond it are embedded pictures.
const maxDescriptionBytes = 1 << 18

// esriNulls are what ArcGIS shows for no value, in its several languages.
var esriNulls = []string{"<null>", "<nulo>", "<nul>"}

// addDescription takes fields from rows of two cells, as ArcGIS writes its attributes, and from
// GeoServer's list of them. A description with neither is kept as plain text.
func (r *reader) addDescription(description string, line int) {
	pairs, text := readHTML(r.WithText(description).Opening(maxDescriptionBytes))
	if len(pairs) == 0 {
		r.fields.add("description", strings.ToValidUTF8(text, ""), line)
	}
	for _, pair := range pairs {
		name, value := strings.TrimSuffix(pair[0], ":"), pair[1]
		if slices.Contains(esriNulls, strings.ToLower(value)) {
			continue
		}
		if r.isProse(name, value) {
			name = vocab.AttributePrefix + name
			r.prose.Note(r.At(line), pair[0])
		}
		r.fields.add(name, value, line)
	}
}

// isProse reports a value such as "about 3 km" where the model wants a number. A balloon is written for people.
func (r *reader) isProse(name, value string) bool {
	numeric, known := r.numeric[name]
	if !known {
		header := vocab.SplitHeader(name)
		numeric = slices.ContainsFunc(vocab.LinkOnlyColumns, func(column *vocab.Column) bool {
			return column.Numeric && column.ClaimBy(header) >= vocab.SynonymClaim
		})
		r.numeric[name] = numeric
	}
	if !numeric || value == "" || r.fields.seen[vocab.NameField(name).Key] {
		return false
	}
	_, err := record.ParseAmount(input.Place{}, name, value)
	return err != nil
}

// readHTML returns the named values in a page, and all its text.
func readHTML(page *input.Source) (pairs [][2]string, text string) {
	var all strings.Builder
	var cells []int // where in the text each cell of the current row starts
	headings := 0   // among them
	endRow := func() {
		if len(cells) == 2 && headings < 2 {
			row := all.String()
			pairs = append(pairs, [2]string{tidy(row[cells[0]:cells[1]]), tidy(row[cells[1]:])})
		}
		cells = cells[:0]
		headings = 0
	}
	s := tagScanner{page.Start()}
	for t := s.next(); t.kind != endOfText; t = s.next() {
		switch {
		case t.kind == escapedText || t.kind == literalText:
			all.WriteString(t.text)
		case t.kind == startTag && t.isOneOf("script", "style"):
			_ = s.skip(t) // one that is never closed takes the rest, as in a browser
		case t.kind == startTag && t.is("table"):
			cells = cells[:0] // a row that holds a table only frames it
		case t.isOneOf("tr", "table"), t.kind == endTag && t.is("li"):
			endRow()
		case t.kind == startTag && (t.isOneOf("td", "th") || strings.HasPrefix(t.attribute("class"), "atr-")):
			cells = append(cells, all.Len())
			if t.is("th") {
				headings++
			}
		case t.isOneOf("br", "p", "div"):
			all.WriteByte(' ')
		}
	}
	endRow()
	return pairs, tidy(all.String())
}

func tidy(text string) string { return strings.Join(strings.Fields(html.UnescapeString(text)), " ") }
