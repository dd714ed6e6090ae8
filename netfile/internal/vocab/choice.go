package vocab

import (
	"slices"
	"strings"
)

// ColumnChoice says that a table's Header holds a Field, such as "cost".
type ColumnChoice struct{ Field, Header string }

// IsFor reports whether the choice names this field.
func (c ColumnChoice) IsFor(f *Column) bool { return f.NameIndex(HeaderKey(c.Field)) >= 0 }

// IndexIn prefers the exact spelling, since "Cost $" and "Cost €" have one key.
func (c ColumnChoice) IndexIn(headers []string) int {
	wanted := strings.TrimSpace(c.Header)
	if at := slices.IndexFunc(headers, func(header string) bool { return header != "" && strings.EqualFold(header, wanted) }); at >= 0 {
		return at
	}
	key := HeaderKey(wanted)
	return slices.IndexFunc(headers, func(header string) bool { return key != "" && HeaderKey(header) == key })
}
