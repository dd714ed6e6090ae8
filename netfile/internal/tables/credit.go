package tables

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// setCreditAside drops the claim of a "source" that says where the data came from. It has no "target"
// beside it, its values are never targets, and another column makes a pair with the target's.
func (t *table) setCreditAside(b *build.Builder) {
	source, target := t.claimOf(vocab.SourceColumn), t.claimOf(vocab.TargetColumn)
	if source.strength != vocab.NameClaim || target.strength >= vocab.NameClaim {
		return
	}
	at := slices.IndexFunc(t.claims, func(c columnClaim) bool { return c.field == vocab.SourceColumn && c.strength == target.strength })
	if at < 0 || t.columnsMeet(source.index, target.index) {
		return
	}
	rival := t.headers[t.claims[at].index]
	paired := strings.HasPrefix(vocab.HeaderKey(rival), "from") && strings.HasPrefix(vocab.HeaderKey(t.headers[target.index]), "to")
	if !paired && !t.columnsMeet(t.claims[at].index, target.index) {
		return
	}
	t.claims = slices.DeleteFunc(t.claims, func(c columnClaim) bool { return c == source })
	b.Warnf(t.header, "%q is read as the source, and %q as a credit for the data; to choose, use --column source=HEADER", rival, t.headers[source.index])
}

// columnsMeet reports whether the first rows have a value in both columns.
func (t *table) columnsMeet(one, other int) (met bool) {
	const sample = 10_000
	inOne, inOther := map[string]bool{}, map[string]bool{}
	rows := 0
	t.anyRow(func(cells []string) bool {
		x, y := cellAt(cells, one), cellAt(cells, other)
		inOne[x] = x != ""
		inOther[y] = y != ""
		met = inOther[x] || inOne[y]
		rows++
		return met || rows == sample
	})
	return met
}
