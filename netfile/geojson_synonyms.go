package netfile

import "slices"

// A map's properties are the columns of a table that people named, so they take the synonyms of tables.
// Those of yes-or-no fields are left out: on a map, "built" is as likely to be a year.
var (
	pointSynonyms = []*tableField{nodeIDColumn, nodeNameColumn}
	lineSynonyms  = append(slices.DeleteFunc(slices.Clone(linkOnlyColumns), isBooleanColumn), linkIDColumn)
	mapSynonyms   = slices.Concat(pointSynonyms, lineSynonyms, []*tableField{sourceColumn, targetColumn})
)

func isBooleanColumn(f *tableField) bool {
	return f.names[0] == vulnerableNames[0] || f.names[0] == existingNames[0]
}

// synonymCache holds the field that each property's name stands for, or nil.
type synonymCache map[string]*tableField

func (c synonymCache) meaning(name string) *tableField {
	column, known := c[name]
	if !known {
		header := splitHeader(name)
		if at := slices.IndexFunc(mapSynonyms, func(f *tableField) bool { return f.claimBy(header) == synonymClaim }); at >= 0 {
			column = mapSynonyms[at]
		}
		c[name] = column
	}
	return column
}

// find returns the first property with a value whose name is a synonym for column, or nil.
func (c synonymCache) find(r *record, column *tableField) *field {
	for i := range r.fields {
		if f := &r.fields[i]; f.value != "" && c.meaning(f.name) == column {
			return f
		}
	}
	return nil
}

// adopt renames a synonym where the record has no field of the proper name.
func (c synonymCache) adopt(r *record, columns []*tableField) {
	for _, column := range columns {
		if f := c.find(r, column); f != nil && !r.has(column.names) {
			f.fieldName = nameField(column.names[0])
		}
	}
}

// endFields returns the properties that name a line's ends, or two nils. On many maps "source"
// credits the data, so it gives way to a synonym unless there is a "target" too.
func (c synonymCache) endFields(r *record) (source, target *field) {
	if r.given(targetNames) != "" {
		target = r.find(targetNames[0])
	}
	if r.given(sourceNames) != "" {
		source = r.find(sourceNames[0])
	}
	if from := c.find(r, sourceColumn); from != nil && (source == nil || target == nil) {
		source = from
	}
	if target == nil {
		target = c.find(r, targetColumn)
	}
	if source == nil || target == nil {
		return nil, nil
	}
	return source, target
}
