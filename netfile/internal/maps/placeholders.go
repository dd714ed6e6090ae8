package maps

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// placeholders are what people and GIS programs write where they have no value, as vocab.HeaderKey spells them.
var placeholders = []string{"", "na", "nd", "null", "none", "unknown", "unk", "tbd", "tbc"}

func isPlaceholder(value string) bool { return slices.Contains(placeholders, vocab.HeaderKey(value)) }

// namesNoEnds reports a pair such as 0 and 0, or "N/A" and "N/A", on a line that plainly is no loop.
// Taken for ids, these would make one node of all such ends.
func (j *Joiner) namesNoEnds(f *Feature, source, target string) bool {
	if len(f.Lines) == 0 || source != target {
		return false
	}
	if !isPlaceholder(source) && source != "0" && source != "-1" {
		return false
	}
	return j.apart(f.Lines[0][0], f.Lines[len(f.Lines)-1].last()) > j.snap
}

// setAsideWordyLength keeps a length such as "1,200 km" or "n.a." as an attribute, since the line can be measured.
func (j *Joiner) setAsideWordyLength(f *Feature) {
	for i := range f.Fields {
		field := &f.Fields[i]
		if field.Value == "" || !slices.Contains(vocab.Length, field.Key) {
			continue
		}
		_, err := record.ParseAmount(f.At, field.Name, field.Value)
		if err != nil && isWordy(field.Value) {
			j.wordy.Note(f.At, field.Value)
			*field = record.Field{FieldName: vocab.NameField(vocab.AttributePrefix + field.Name), Value: field.Value, Line: field.Line}
		}
	}
}

// isWordy reports a placeholder, or a number and then a unit.
func isWordy(value string) bool {
	unit := strings.TrimLeft(value, "0123456789.,~ ")
	return isPlaceholder(value) || unit != value && unit != "" && !strings.ContainsAny(unit, "0123456789")
}
