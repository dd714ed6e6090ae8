package netfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
)

func (b *builder) addLink(r *record) error {
	link := network.Link{
		ID:        r.text(idNames),
		Length:    r.amount(r.take(lengthNames)),
		Capacity:  b.takeCapacity(r),
		MaxPaths:  r.count(maxPathsNames),
		Safe:      !r.boolean(vulnerableNames, true),
		Existing:  r.boolean(existingNames, false),
		Groups:    b.takeGroups(r),
		Route:     takeRoute(r),
		ReverseID: r.text(reverseIDNames),
	}
	if link.ID == "" {
		link.ID = b.nextLinkID()
	}
	resolve := (*builder).declaredNode
	if b.impliesNodes {
		resolve = (*builder).impliedNode
	}
	link.Source, link.Target = b.ends(r, "link", resolve)
	b.keepCostFields(r)
	link.Attributes = b.attributes(r)
	b.appendLink(link, r.at.line)
	return r.err
}

// nextLinkID is the position, which names a link that has no id of its own.
func (b *builder) nextLinkID() string { return strconv.Itoa(len(b.net.Links) + 1) }

func (b *builder) appendLink(link network.Link, line int) {
	b.net.Links, b.linkLines = append(b.net.Links, link), append(b.linkLines, int32(line))
}

func (b *builder) linkPlace(link int) place { return place{b.path, int(b.linkLines[link])} }

// takeCapacity leaves a value such as "100G" as an attribute: no solver uses capacity,
// so it is no reason to refuse a file.
func (b *builder) takeCapacity(r *record) network.Optional[network.Amount] {
	f := r.take(capacityNames)
	if f == nil {
		return network.Optional[network.Amount]{}
	}
	if _, err := network.ParseAmount(f.value); err == nil {
		return r.amount(f)
	}
	if f.taken = false; !b.warnedOf.capacity {
		b.warnedOf.capacity = true
		b.warnf(r.at, "%q is %q, which is not a plain number; such capacities are kept as text", f.name, f.value)
	}
	return network.Optional[network.Amount]{}
}

func (b *builder) takeGroups(r *record) []string {
	groups := r.list(groupNames)
	for _, group := range groups {
		if !b.warnedOf.groups && strings.ContainsAny(group, ",;") {
			b.warnedOf.groups = true
			b.warnf(r.at, "%q is read as one group; to give several, write a|b", group)
		}
	}
	return groups
}

// takeRoute leaves a "route" that is not geometry, such as the name of a road, as an attribute.
func takeRoute(r *record) []network.Point {
	if r.route != nil {
		return r.route
	}
	for i := range r.fields {
		if f := &r.fields[i]; f.key == routeNames[0] && f.shape == scalar {
			if route := parseLineString(f.value); route != nil {
				f.taken = true
				return route
			}
		}
	}
	return nil
}

// settleDirection makes the network directed if every link says that it is an arc.
func (b *builder) settleDirection() {
	arcs, firstOther := 0, -1
	for i := range b.net.Links {
		link, isArc := &b.net.Links[i], false
		if at := attributeIndex(link, directedNames[0]); at >= 0 {
			isArc, _ = parseBoolean(link.Attributes[at].Value)
		}
		if isArc {
			arcs++
		} else if firstOther < 0 {
			firstOther = i
		}
	}
	if arcs == 0 {
		b.warnOfGephiArcs()
		return
	}
	if firstOther >= 0 {
		if !b.net.Directed {
			b.warnf(b.linkPlace(firstOther), "this link is not directed, though others are, so all are read as two-way; use --directed to read all as arcs")
		}
		return
	}
	b.net.Directed = true
	for i := range b.net.Links {
		link := &b.net.Links[i]
		removeAttribute(link, attributeIndex(link, directedNames[0]))
	}
}

func (b *builder) warnOfGephiArcs() {
	for i := 0; i < len(b.net.Links) && !b.net.Directed; i++ {
		if slices.Contains(b.net.Links[i].Attributes, network.Attribute{Name: "Type", Value: "Directed"}) {
			b.warnf(b.linkPlace(i), `"Type" is "Directed", as Gephi writes it, but links are read as two-way; to honour it, use --directed`)
			return
		}
	}
}

func (b *builder) checkLinkIDs() error {
	seen := newIDTable(len(b.net.Links))
	for i := range b.net.Links {
		id := b.net.Links[i].ID
		earlier, repeated := seen.add(id)
		if !repeated {
			continue
		}
		hint := ""
		if id == strconv.Itoa(i+1) || id == strconv.Itoa(earlier+1) {
			hint = " (a link without one takes its position)"
		}
		return b.linkPlace(i).errorf("the link id %q is also on line %d; give each link its own id%s", id, b.linkLines[earlier], hint)
	}
	for i := range b.net.Links {
		if id := b.net.Links[i].ReverseID; id != "" {
			if _, repeated := seen.add(id); repeated {
				return b.linkPlace(i).errorf("the reverse_id %q is in use already; give each direction of each link its own id", id)
			}
		}
	}
	return nil
}

func attributeIndex(link *network.Link, name string) int {
	return slices.IndexFunc(link.Attributes, func(a network.Attribute) bool { return strings.EqualFold(a.Name, name) })
}

func removeAttribute(link *network.Link, index int) {
	if link.Attributes = slices.Delete(link.Attributes, index, index+1); len(link.Attributes) == 0 {
		link.Attributes = nil
	}
}
