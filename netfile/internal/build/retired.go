package build

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// retiredLinks are those that the file calls decommissioned.
type retiredLinks struct {
	ids     []string
	pending []int // in Net.Links until Finish, so that a reader's count of links stays right
}

// IsDecommissioned reports whether a link's status says so.
func (b *Builder) IsDecommissioned(r *record.Record) bool {
	for i := range r.Fields {
		f := &r.Fields[i]
		if f.Value == "" || !b.linkWords.at(i, f.Name).isStatus {
			continue
		}
		if saysDecommissioned(f.Value) {
			return true
		}
		if yes, _ := record.ParseBoolean(f.Value); yes && saysDecommissioned(f.Name) {
			return true
		}
	}
	return false
}

func saysDecommissioned(text string) bool {
	if text[0]|' ' != 'd' {
		return false
	}
	key := vocab.HeaderKey(text)
	return strings.HasPrefix(key, "decommissioned") || key == "decomissioned" || key == "decommisioned"
}

// LeaveOutDecommissioned is for a reader that must know before AddLink, lest the link add nodes.
// If it returns true, the link is counted for the note and is not to be added.
func (b *Builder) LeaveOutDecommissioned(r *record.Record) bool {
	if !b.IsDecommissioned(r) {
		return false
	}
	b.retired.ids = append(b.retired.ids, cmp.Or(r.Given(vocab.ID), b.NextLinkID()))
	b.SkipLink()
	return true
}

// SkipLink uses up a position, so that the ids of later links do not depend on what is left out.
func (b *Builder) SkipLink() { b.skippedLinks++ }

func (b *Builder) dropRetiredLinks() {
	if pending := b.retired.pending; len(pending) > 0 {
		kept := 0
		for i, link := range b.Net.Links {
			if len(pending) > 0 && pending[0] == i {
				b.retired.ids = append(b.retired.ids, link.ID)
				pending = pending[1:]
				continue
			}
			b.Net.Links[kept] = link
			b.linkLines[kept] = b.linkLines[i]
			kept++
		}
		b.Net.Links = b.Net.Links[:kept]
	}
	if ids := b.retired.ids; len(ids) > 0 {
		b.Notef("Left out %s: %s.", words.Counted(len(ids), "decommissioned link"), input.QuoteSome(ids))
	}
}
