package build

import (
	"slices"
	"strings"
	"unicode"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// linkField is an attribute that links have, which may be a cost under another name.
type linkField struct {
	*meaning
	first   int // link
	amounts int // how many links have a number of 0 or more for it
}

// costLikeFields looks at every link, since those that are built already often have no price.
func (b *Builder) costLikeFields() []*linkField {
	const mostFields = 100
	var fields []*linkField
	var words glossary
	words.columns = linkColumns
	for i := range b.Net.Links {
		for position, a := range b.Net.Links[i].Attributes {
			m := words.at(position, a.Name)
			if m.hint == noHint {
				continue
			}
			at := slices.IndexFunc(fields, func(f *linkField) bool { return strings.EqualFold(f.name, a.Name) })
			if at < 0 && len(fields) == mostFields {
				continue
			}
			if at < 0 {
				at = len(fields)
				fields = append(fields, &linkField{meaning: m, first: i})
			}
			if amount, err := network.ParseAmount(a.Value); err == nil && amount.Sign() >= 0 {
				fields[at].amounts++
			}
		}
	}
	return fields
}

// costHint is what a name that is not a field's own suggests.
type costHint uint8

const (
	noHint costHint = iota
	delayHint
	lengthHint
	weightHint
	priceHint
)

func hintIn(name string) costHint {
	lower := strings.ToLower(name)
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(lower, part) })
	}
	hasWord := func(wanted ...string) bool {
		words := strings.FieldsFunc(lower, func(r rune) bool { return !unicode.IsLetter(r) })
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
	}
	switch {
	case strings.HasPrefix(lower, "forward:"), strings.HasPrefix(lower, "reverse:"):
		return noHint
	case has("cost", "price"):
		return priceHint
	case has("weight", "capex"), hasWord("metric"), lower == "value", lower == "w":
		return weightHint
	case has("shape"): // a GIS keeps such lengths by itself, in the unit of its projection
		return noHint
	case has("length", "distance"), hasWord("dist", "len", "km", "miles", "metres", "meters", "feet"):
		return lengthHint
	case has("latency", "delay"):
		return delayHint
	}
	return noHint
}

// costSynonym returns the surest synonym for cost that every link has a number for, or nil.
func (b *Builder) costSynonym(fields []*linkField) *linkField {
	var best *linkField
	for _, f := range fields {
		if f.column == vocab.CostColumn && f.amounts == len(b.Net.Links) && (best == nil || f.claim > best.claim) {
			best = f
		}
	}
	return best
}

// warnOfUnusedCosts names the fields with at least this hint.
func (b *Builder) warnOfUnusedCosts(fields []*linkField, least costHint) {
	var unused []*linkField
	for _, f := range fields {
		isLength := f.column == vocab.LengthColumn && b.lengths.stated
		if f.hint >= least && !isLength && (f.amounts > 0 || f.hint == priceHint) {
			unused = append(unused, f)
		}
	}
	if len(unused) == 0 {
		return
	}
	slices.SortStableFunc(unused, func(x, y *linkField) int { return int(y.hint) - int(x.hint) })
	first, others := unused[0], ""
	if len(unused) > 1 {
		var names []string
		for _, f := range unused[1:] {
			names = append(names, f.name)
		}
		others = ", nor is " + input.QuoteSome(names)
	}
	b.Warnf(b.linkPlace(first.first), "%q is not read as the cost%s; if it is what a whole link costs, use --cost %q", first.name, others, first.name)
}

// warnOfUnitWeights catches Gephi, which writes a weight of 1 on every edge that has none.
func (b *Builder) warnOfUnitWeights(name string) {
	one := network.NewAmount(1, 0)
	if !strings.EqualFold(name, "weight") || slices.ContainsFunc(b.Net.Links, func(link network.Link) bool { return link.Cost != one }) {
		return
	}
	if b.lengths.stated || b.allOnGlobe() {
		b.Warnf(b.linkPlace(0), "%q is 1 on every link, as Gephi writes it, and is read as the cost; to go by length, use --cost length", name)
		return
	}
	b.warnOfUnusedCosts(b.costLikeFields(), lengthHint)
}
