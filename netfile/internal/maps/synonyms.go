package maps

import (
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// A map's properties are the columns of a table that people named, so they take the synonyms of tables.
// These are the ones needed to join lines; the builder knows the rest.
var (
	pointSynonyms = []*vocab.Column{vocab.NodeIDColumn, vocab.NodeNameColumn}
	lineSynonyms  = []*vocab.Column{vocab.LinkIDColumn}
	mapSynonyms   = slices.Concat(pointSynonyms, lineSynonyms, []*vocab.Column{vocab.SourceColumn, vocab.TargetColumn})
)

// synonymCache holds the field that each property's name stands for, or nil.
type synonymCache map[string]*vocab.Column

func (c synonymCache) meaning(name string) *vocab.Column {
	column, known := c[name]
	if !known {
		header := vocab.SplitHeader(name)
		if at := slices.IndexFunc(mapSynonyms, func(f *vocab.Column) bool { return f.ClaimBy(header) == vocab.SynonymClaim }); at >= 0 {
			column = mapSynonyms[at]
		}
		c[name] = column
	}
	return column
}

// find returns the first property with a value whose name is a synonym for column, or nil.
func (c synonymCache) find(r *record.Record, column *vocab.Column) *record.Field {
	for i := range r.Fields {
		if f := &r.Fields[i]; f.Value != "" && c.meaning(f.Name) == column {
			return f
		}
	}
	return nil
}

// adopt renames a synonym where the record has no field of the proper name.
func (c synonymCache) adopt(r *record.Record, columns []*vocab.Column) {
	for _, column := range columns {
		if f := c.find(r, column); f != nil && !r.Has(column.Names) {
			f.FieldName = vocab.NameField(column.Names[0])
		}
	}
}

// endFields returns the properties that name a line's ends, or two nils. On many maps "source"
// credits the data, so it gives way to a synonym unless there is a "target" too.
func (c synonymCache) endFields(r *record.Record) (source, target *record.Field) {
	if r.Given(vocab.Target) != "" {
		target = r.Find(vocab.Target[0])
	}
	if r.Given(vocab.Source) != "" {
		source = r.Find(vocab.Source[0])
	}
	if from := c.find(r, vocab.SourceColumn); from != nil && (source == nil || target == nil) {
		source = from
	}
	if target == nil {
		target = c.find(r, vocab.TargetColumn)
	}
	if source == nil || target == nil {
		return nil, nil
	}
	return source, target
}
