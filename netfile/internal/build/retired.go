package build

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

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
	key := strings.NewReplacer("mm", "m", "ss", "s").Replace(vocab.HeaderKey(text)) // people differ on the doubled letters
	return strings.HasPrefix(key, "decomisioned")
}

// LeaveOutDecommissioned is for a reader that must know before AddLink, lest the link add nodes.
// If it returns true, the link is counted for the note and is not to be added.
func (b *Builder) LeaveOutDecommissioned(r *record.Record) bool {
	if !b.IsDecommissioned(r) {
		return false
	}
	b.retired = append(b.retired, cmp.Or(r.Given(vocab.ID), b.NextLinkID()))
	b.SkipLink()
	return true
}

// SkipLink uses up a position, so that the ids of later links do not depend on what is left out.
func (b *Builder) SkipLink() { b.skippedLinks++ }

// dropLink leaves a link out. Where nodes are declared it holds its place until Finish.
func (b *Builder) dropLink(line int) {
	if b.impliesNodes {
		b.SkipLink()
		return
	}
	b.dropped = append(b.dropped, len(b.Net.Links))
	b.AppendLink(network.Link{}, line)
}

func (b *Builder) removeDroppedLinks() {
	if len(b.dropped) == 0 {
		return
	}
	kept := 0
	for i := range b.Net.Links {
		if len(b.dropped) > 0 && b.dropped[0] == i {
			b.dropped = b.dropped[1:]
			continue
		}
		b.Net.Links[kept] = b.Net.Links[i]
		b.linkLines[kept] = b.linkLines[i]
		kept++
	}
	b.Net.Links = b.Net.Links[:kept]
}

func (b *Builder) noteRetired() {
	if len(b.retired) > 0 {
		b.Notef("Left out %s: %s.", words.Counted(len(b.retired), "decommissioned link"), input.QuoteSome(b.retired))
	}
}
