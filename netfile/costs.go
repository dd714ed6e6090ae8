package netfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// The values of Options.Cost that name a rule, not a field.
const (
	costByLength = "length"
	costByHops   = "hops"
)

// costKeys returns the fields that may hold the cost.
func costKeys(option string) names {
	switch key := nameField(option).key; key {
	case "":
		return costNames
	case costByLength, costByHops:
		return nil
	default:
		return names{key}
	}
}

// keepCostFields leaves possible costs among a link's attributes. Which of them counts is
// decided for the whole file, so that one link's cost is never added to another's weight.
func (b *builder) keepCostFields(r *record) {
	for _, key := range b.costKeys {
		if f := r.find(key); f != nil {
			f.taken, b.sawCostField = false, true
		}
	}
}

// settleCosts applies the cost rule: the file's cost or weight, else length, else
// great-circle km, else 1, unless Options.Cost says which.
func (b *builder) settleCosts() error {
	if len(b.net.Links) == 0 || b.keepPrices() {
		return nil
	}
	for _, key := range b.costKeys {
		if name, found := b.linkAttributeName(key); found {
			return b.costFromField(name)
		}
	}
	file := place{path: b.path}
	measured := slices.ContainsFunc(b.net.Links, func(link network.Link) bool { return link.Length.Set })
	switch option := nameField(b.options.Cost).key; {
	case option == costByHops:
		b.costOnePerLink()
		return nil
	case option == costByLength:
		return b.costFromLength()
	case option != "":
		return file.errorf("no link has a value for %q; use --cost with one of %s", b.options.Cost, quoteSome(b.costChoices()))
	case b.sawCostField:
		b.warnf(file, "the field for cost is empty on every link, so it is not used")
	default:
		b.warnOfUnusedPrice()
	}
	if measured || b.allOnGlobe() {
		return b.costFromLength()
	}
	b.costOnePerLink()
	return nil
}

// warnOfUnusedPrice looks at every link, since those that are built already often have no price.
func (b *builder) warnOfUnusedPrice() {
	seen := newIDTable(0)
	for i := range b.net.Links {
		for _, a := range b.net.Links[i].Attributes {
			if _, repeated := seen.add(a.Name); repeated {
				continue
			}
			if key := nameField(a.Name).key; strings.Contains(key, "cost") || strings.Contains(key, "price") {
				b.warnf(b.linkPlace(i), "%q is not read as the cost; if it is what a whole link costs, use --cost %q", a.Name, a.Name)
				return
			}
		}
	}
}

// linkAttributeName returns the file's spelling of key, if any link has it.
func (b *builder) linkAttributeName(key string) (name string, found bool) {
	for i := range b.net.Links {
		if at := attributeIndex(&b.net.Links[i], key); at >= 0 {
			return b.net.Links[i].Attributes[at].Name, true
		}
	}
	return "", false
}

func (b *builder) costFromField(name string) (err error) {
	for i := range b.net.Links {
		link := &b.net.Links[i]
		at := attributeIndex(link, name)
		if at < 0 {
			return b.linkPlace(i).errorf("link %q has no %q, though other links do; fill it in, or use --cost length or --cost hops", link.ID, name)
		}
		if link.Cost, err = parseAmount(b.linkPlace(i), name, link.Attributes[at].Value); err != nil {
			return err
		}
		removeAttribute(link, at)
	}
	b.net.CostBasis = fmt.Sprintf("the file's %q", name)
	return nil
}

// costFromLength fills a gap among the lengths with great-circle km, which is in the same unit.
func (b *builder) costFromLength() error {
	estimated, first := 0, 0
	for i := range b.net.Links {
		link := &b.net.Links[i]
		if link.Length.Set {
			link.Cost = link.Length.Value
			continue
		}
		from, to := b.net.Nodes[link.Source].Position, b.net.Nodes[link.Target].Position
		if !b.net.Geographic || !from.Set || !to.Set {
			return b.linkPlace(i).errorf("link %q has no length to use as its cost; fill it in, give both its ends a lon and lat, or use --cost hops", link.ID)
		}
		link.Cost = network.GreatCircleKm(from.Value, to.Value)
		if estimated++; estimated == 1 {
			first = i
		}
	}
	switch estimated {
	case 0:
		b.net.CostBasis = "length"
	case len(b.net.Links):
		b.net.CostBasis = "great-circle km"
	default:
		b.net.CostBasis = "length, else great-circle km"
		b.warnf(b.linkPlace(first), "great-circle km stand in as the cost of %s with no length, the first on this line", counted(estimated, "link"))
	}
	return nil
}

func (b *builder) costOnePerLink() {
	for i := range b.net.Links {
		b.net.Links[i].Cost = network.NewAmount(1, 0)
	}
	b.net.CostBasis = "1 a link"
}

// costChoices suggests values for Options.Cost: the first link's numbers, and the rules.
func (b *builder) costChoices() []string {
	choices := []string{costByHops, costByLength}
	for _, attribute := range b.net.Links[0].Attributes {
		if _, err := network.ParseAmount(attribute.Value); err == nil {
			choices = append(choices, attribute.Name)
		}
	}
	return choices
}
