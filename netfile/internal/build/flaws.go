package build

import (
	"strconv"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// flaw counts records with one fault. A few are passed over; many show that the file is misread.
type flaw struct {
	count int
	first input.Place
	err   error // of the first
}

func (f *flaw) add(at input.Place, format string, args ...any) {
	f.count++
	if f.count == 1 {
		f.first = at
		f.err = at.Errorf(format, args...)
	}
}

// lacksAnEnd counts a link that does.
func (b *Builder) lacksAnEnd(r *record.Record) bool {
	for _, end := range [2]vocab.Names{vocab.Source, vocab.Target} {
		if r.Given(end) == "" && r.Err == nil {
			b.endless.add(r.At, "this link has no value for %q; fill it in", end[0])
			return true
		}
	}
	return false
}

// SkipEndlessRow counts a row of a table of links that has only some text, and no value for the column.
func (b *Builder) SkipEndlessRow(at input.Place, text, column string) {
	b.endless.add(at, "the row with %.40q has no value for %q; fill it in, or remove the row", text, column)
	b.SkipLink()
}

func (b *Builder) reportFlaws() error {
	if f := b.endless; f.count > 0 {
		if f.count >= len(b.Net.Links) {
			return f.err
		}
		b.Warnf(f.first, "left out %s with an end missing, the first on this line; fill in both ends", words.Counted(f.count, "link"))
		b.Notef("Left out %s with an end missing.", words.Counted(f.count, "link"))
	}
	if f := b.halfPlaced; f.count > 0 {
		if 2*f.count > len(b.declared) {
			return f.err
		}
		b.Warnf(f.first, "half a position is read as none for %s, the first on this line; give both coordinates", words.Counted(f.count, "node"))
	}
	return nil
}

// warnOfCrossedNames catches NetworkX's GML, which numbers the nodes anew and keeps their own ids as labels.
func (b *Builder) warnOfCrossedNames() {
	count, first := 0, 0
	for i := range b.declared {
		node := &b.Net.Nodes[i]
		if node.Name == "" || node.Name == node.ID {
			continue
		}
		if _, isID := b.nodeIDs.Find(node.Name); !isID {
			continue
		}
		if count == 0 {
			first = i
		}
		count++
	}
	if count == 0 {
		return
	}
	others := ""
	if count > 1 {
		others = ", like " + strconv.Itoa(count-1) + " more,"
	}
	node := &b.Net.Nodes[first]
	b.Warnf(b.declared[first].at,
		"this node's label %.40q%s is another node's id, and options and tables go by the id; name this node as %.40q", node.Name, others, node.ID)
}
