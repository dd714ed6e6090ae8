package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// The values of Options.Cost that name a rule, not a field.
const (
	costByLength = "length"
	costByHops   = "hops"
)

// CostKeys returns the fields that may hold the cost.
func costKeys(option string) vocab.Names {
	switch key := vocab.NameField(option).Key; key {
	case "":
		return vocab.Cost
	case costByLength, costByHops:
		return nil
	default:
		return vocab.Names{key}
	}
}

// keepCostFields leaves possible costs among a link's attributes. Which of them counts is
// decided for the whole file, so that one link's cost is never added to another's weight.
func (b *Builder) keepCostFields(r *record.Record) {
	for _, key := range b.CostKeys {
		if f := r.Find(key); f != nil {
			f.Taken = false
			b.sawCostField = b.sawCostField || !f.Adopted
		}
	}
}

// settleCosts applies the cost rule: the file's cost or weight, else length, else
// great-circle km, else 1, unless Options.Cost says which.
func (b *Builder) settleCosts() error {
	if len(b.Net.Links) == 0 || b.keepPrices() {
		return nil
	}
	option := vocab.NameField(b.Options.Cost).Key
	for _, key := range b.CostKeys {
		name, found := b.linkAttributeName(key)
		if !found {
			continue
		}
		err := b.costFromField(name)
		if err == nil && option == "" {
			b.warnOfUnitWeights(name)
		}
		return err
	}
	switch option {
	case costByHops:
		b.costOnePerLink()
		return nil
	case costByLength:
		return b.costFromLength()
	}
	fields := b.costLikeFields()
	if synonym := b.costSynonym(fields); synonym != nil && (option == "" || option == vocab.Cost[0]) {
		b.warnOfUnusedCosts(slices.DeleteFunc(fields, func(f *linkField) bool { return f == synonym }), weightHint)
		return b.costFromField(synonym.name)
	}
	if option != "" {
		return input.Place{Path: b.path}.Errorf("no link has a value for %q; use --cost with one of %s", b.Options.Cost, input.QuoteSome(b.costChoices()))
	}
	return b.costByDefault(fields)
}

// costByDefault is for links with no field for cost. The cruder the rule, the more fields are worth naming.
func (b *Builder) costByDefault(unused []*linkField) error {
	if b.sawCostField {
		b.Warnf(input.Place{Path: b.path}, "the field for cost is empty on every link, so it is not used")
	}
	switch {
	case b.lengths.stated:
		b.warnOfUnusedCosts(unused, weightHint)
	case b.allOnGlobe() || slices.ContainsFunc(b.Net.Links, func(link network.Link) bool { return link.Length.Set }):
		b.warnOfUnusedCosts(unused, lengthHint)
	default:
		b.warnOfUnusedCosts(unused, delayHint)
		b.costOnePerLink()
		return nil
	}
	return b.costFromLength()
}

// linkAttributeName returns the file's spelling of key, if any link has it.
func (b *Builder) linkAttributeName(key string) (name string, found bool) {
	for i := range b.Net.Links {
		if at := attributeIndex(&b.Net.Links[i], key); at >= 0 {
			return b.Net.Links[i].Attributes[at].Name, true
		}
	}
	return "", false
}

func (b *Builder) costFromField(name string) (err error) {
	isMetric := strings.EqualFold(name, "metric") // routing needs it whatever the cost is
	for i := range b.Net.Links {
		link := &b.Net.Links[i]
		at := attributeIndex(link, name)
		if at < 0 {
			return b.linkPlace(i).Errorf("link %q has no %q, though other links do; fill it in, or use --cost length or --cost hops", link.ID, name)
		}
		if link.Cost, err = record.ParseAmount(b.linkPlace(i), name, link.Attributes[at].Value); err != nil {
			return err
		}
		if !isMetric {
			removeAttribute(link, at)
		}
	}
	b.Net.CostBasis = fmt.Sprintf("the file's %q", name)
	return nil
}

// costFromLength fills a gap among the lengths with great-circle km, which is in the same unit.
func (b *Builder) costFromLength() error {
	estimated, first := 0, 0
	for i := range b.Net.Links {
		link := &b.Net.Links[i]
		if link.Length.Set {
			link.Cost = link.Length.Value
			continue
		}
		from, to := b.Net.Nodes[link.Source].Position, b.Net.Nodes[link.Target].Position
		if !b.Net.Geographic || !from.Set || !to.Set {
			return b.linkPlace(i).Errorf("link %q has no length to use as its cost; fill it in, give both its ends a lon and lat, or use --cost hops", link.ID)
		}
		link.Cost = network.GreatCircleKm(from.Value, to.Value)
		if estimated++; estimated == 1 {
			first = i
		}
	}
	switch estimated {
	case 0:
		b.Net.CostBasis = "length"
	case len(b.Net.Links):
		b.Net.CostBasis = "great-circle km"
	default:
		b.Net.CostBasis = "length, else great-circle km"
		b.Warnf(b.linkPlace(first), "great-circle km stand in as the cost of %s with no length, the first on this line", words.Counted(estimated, "link"))
	}
	return nil
}

func (b *Builder) costOnePerLink() {
	for i := range b.Net.Links {
		b.Net.Links[i].Cost = network.NewAmount(1, 0)
	}
	b.Net.CostBasis = "1 a link"
}

// costChoices suggests values for Options.Cost: the first link's numbers, and the rules.
func (b *Builder) costChoices() []string {
	choices := []string{costByHops, costByLength}
	for _, attribute := range b.Net.Links[0].Attributes {
		if _, err := network.ParseAmount(attribute.Value); err == nil {
			choices = append(choices, attribute.Name)
		}
	}
	return choices
}
