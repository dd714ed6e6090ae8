package netfile

import (
	"slices"
	"strings"
)

// tableColumn makes a field of a record from one cell of each row. A cell may feed two.
type tableColumn struct {
	fieldName
	index   int
	numeric bool
	degrees bool
}

// columns settles which column holds each field. The others become attributes.
func (t *table) columns(b *builder) ([]tableColumn, error) {
	if err := t.checkHeaders(b); err != nil {
		return nil, err
	}
	held := map[int][]tableColumn{}
	for _, f := range t.kind.fields {
		chosen := t.claimOf(f)
		if chosen.index < 0 || f == costColumn && !t.suppliesCost(b.options) {
			continue
		}
		if err := t.checkRivals(b, chosen); err != nil {
			return nil, err
		}
		header := nameField(t.headers[chosen.index])
		column := tableColumn{fieldName{header.name, f.names[0]}, chosen.index, f.numeric, f == longitudeColumn || f == latitudeColumn}
		switch {
		case f == costColumn:
			// The cost rule finds costs among the attributes, under the file's own name.
			if !slices.Contains(costNames, header.key) || chosen.strength == optionClaim || b.options.Cost != "" {
				b.costKeys = names{header.key}
			}
			continue
		case f == directedColumn:
			column.name = directedNames[0]
		case f == demandColumn && !t.holdsDemands():
			column.numeric = false
		}
		held[chosen.index] = append(held[chosen.index], column)
	}
	var columns []tableColumn
	for index, header := range t.headers {
		own := tableColumn{fieldName: nameField(header), index: index}
		own.numeric = t.kind == networkTable && slices.Contains(b.costKeys, own.key)
		columns = append(columns, held[index]...)
		if header == "" || held[index] != nil && !own.numeric || slices.ContainsFunc(held[index], func(c tableColumn) bool { return c.key == own.key }) {
			continue
		}
		if !own.numeric {
			own.key = "" // so that a column that lost its field to another is not taken for it
		}
		columns = append(columns, own)
	}
	return columns, nil
}

// suppliesCost reports whether the column for cost counts, rather than what Options.Cost names.
func (t *table) suppliesCost(options Options) bool {
	key := nameField(options.Cost).key
	return key == "" || key == costNames[0] && (t.claimOf(costColumn).strength == optionClaim ||
		!slices.ContainsFunc(t.headers, func(header string) bool { return strings.EqualFold(header, key) }))
}

func (t *table) checkHeaders(b *builder) error {
	seen := map[string]bool{}
	for _, header := range t.headers {
		key := nameField(header).key
		if seen[key] {
			return t.header.errorf("there are two columns named %q; rename or remove one", header)
		}
		seen[key] = key != ""
		if t.kind == networkTable && !t.has(lengthColumn) && splitHeader(header).isForeignLength() && !slices.Contains(b.costKeys, key) &&
			!slices.ContainsFunc(t.claims, func(c columnClaim) bool { return t.headers[c.index] == header }) {
			b.warnf(t.header, "%q is not read as the length, which is in km; convert it, or use it as the cost with --cost", header)
		}
	}
	return nil
}

// checkRivals lets a field's own name beat a synonym, with a warning, and refuses to choose among equals.
func (t *table) checkRivals(b *builder, chosen columnClaim) error {
	f, header := chosen.field, t.headers[chosen.index]
	// Beside "from" and "to", a lone "source" may say where the data came from.
	halfNamed := (f == sourceColumn || f == targetColumn) && min(t.claimOf(sourceColumn).strength, t.claimOf(targetColumn).strength) < nameClaim
	for _, rival := range t.claims {
		other := t.headers[rival.index]
		switch {
		case rival.field != f || rival.index == chosen.index:
		case rival.strength < chosen.strength && (chosen.strength == optionClaim || rival.strength == looseClaim):
		case chosen.strength != nameClaim || halfNamed || headerKey(header) == headerKey(other):
			return t.header.errorf("both %q and %q could be the %s; choose one with --column %s=HEADER", header, other, f.names[0], f.names[0])
		case f == costColumn && rival.strength == nameClaim: // the cost rule chooses, and reports its choice
		default:
			b.warnf(t.header, "%q is read as the %s, and %q is not; to choose, use --column %s=HEADER", header, f.names[0], other, f.names[0])
		}
	}
	return nil
}
