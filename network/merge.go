package network

import (
	"slices"
	"strings"
)

// Where the two arcs of a merged link differ in a field, attributes with these prefixes hold each
// arc's own value. Being attributes, they are written to files and read back.
const (
	forwardPrefix = "forward:"
	reversePrefix = "reverse:"
)

// Such an attribute has bars between an arc's groups, so a bar in a name is escaped.
var (
	escapeGroup   = strings.NewReplacer("%", "%25", "|", "%7C").Replace
	unescapeGroup = strings.NewReplacer("%25", "%", "%7C", "|").Replace
)

// MergeOpposite returns an undirected network in which each arc A→B and the earliest unpaired
// B→A before it are one link. A built arc pairs with an unbuilt one only if neither finds its like,
// and a link that was merged before pairs with none. An arc with no opposite becomes a link by itself.
//
// The link has the first arc's id and the worse of everything else: the larger cost and length,
// the smaller capacity and path limit, and the groups of both. It is safe, or existing, only if
// both arcs are. Where the arcs differ in a field, the attributes "forward:FIELD" and
// "reverse:FIELD" keep their values, and a Condition holds if it does for either.
// The result shares its nodes and demands with n.
func (n *Network) MergeOpposite() *Network {
	merged := *n
	merged.Directed = false
	merged.Links = nil
	for i, other := range oppositeArcs(n.Links) {
		switch {
		case other < 0:
			merged.Links = append(merged.Links, n.Links[i])
		case other > i:
			merged.Links = append(merged.Links, mergeArcs(&n.Links[i], &n.Links[other]))
		}
	}
	return &merged
}

// oppositeArcs returns the index of the arc that each is paired with, or -1.
func oppositeArcs(arcs []Link) []int {
	opposite := slices.Repeat([]int{-1}, len(arcs))
	pairAmong := func(eligible func(*Link) bool) {
		waiting := map[[2]int][]int{}
		for i := range arcs {
			arc := &arcs[i]
			if opposite[i] >= 0 || arc.Source == arc.Target || arc.ReverseID != "" || !eligible(arc) {
				continue
			}
			forward := [2]int{arc.Source, arc.Target}
			backward := [2]int{arc.Target, arc.Source}
			earlier := waiting[backward]
			if len(earlier) == 0 {
				waiting[forward] = append(waiting[forward], i)
				continue
			}
			opposite[i] = earlier[0]
			opposite[earlier[0]] = i
			waiting[backward] = earlier[1:]
		}
	}
	pairAmong(func(arc *Link) bool { return !arc.Existing })
	if slices.ContainsFunc(arcs, func(arc Link) bool { return arc.Existing }) {
		pairAmong(func(arc *Link) bool { return arc.Existing })
		pairAmong(func(*Link) bool { return true })
	}
	return opposite
}

func mergeArcs(first, second *Link) Link {
	link := *first
	link.ReverseID = second.ID
	if second.Cost.Cmp(link.Cost) > 0 {
		link.Cost = second.Cost
	}
	if second.Length.Set && (!link.Length.Set || second.Length.Value.Cmp(link.Length.Value) > 0) {
		link.Length = second.Length
	}
	if second.Capacity.Set && (!link.Capacity.Set || second.Capacity.Value.Cmp(link.Capacity.Value) < 0) {
		link.Capacity = second.Capacity
	}
	if second.MaxPaths.Set && (!link.MaxPaths.Set || second.MaxPaths.Value < link.MaxPaths.Value) {
		link.MaxPaths = second.MaxPaths
	}
	link.Safe = first.Safe && second.Safe
	link.Existing = first.Existing && second.Existing
	for _, group := range second.Groups {
		if !slices.Contains(link.Groups, group) {
			link.Groups = append(slices.Clip(link.Groups), group)
		}
	}
	if link.Route == nil {
		link.Route = slices.Clone(second.Route)
		slices.Reverse(link.Route)
	}
	if !sameFields(first, second) {
		link.Attributes = mergeAttributes(first, second)
	}
	return link
}

// sameFields reports that no Condition but one on the id can tell two arcs apart.
func sameFields(a, b *Link) bool {
	return a.Cost == b.Cost && a.Length == b.Length && a.Capacity == b.Capacity && a.Existing == b.Existing &&
		slices.Equal(a.Groups, b.Groups) && slices.Equal(a.Attributes, b.Attributes)
}

// mergeAttributes returns the attributes of both arcs, and then each arc's own values where they differ.
// Of two numbers it keeps the larger, since the attribute may yet be taken as the cost.
func mergeAttributes(first, second *Link) []Attribute {
	type pair struct{ name, forward, reverse string }
	var pairs []pair
	position := map[string]int{}
	for _, a := range first.Attributes {
		position[strings.ToLower(a.Name)] = len(pairs)
		pairs = append(pairs, pair{name: a.Name, forward: a.Value})
	}
	for _, a := range second.Attributes {
		at, shared := position[strings.ToLower(a.Name)]
		if !shared {
			at = len(pairs)
			position[strings.ToLower(a.Name)] = at
			pairs = append(pairs, pair{name: a.Name})
		}
		pairs[at].reverse = a.Value
	}
	var merged []Attribute
	for _, p := range pairs {
		merged = append(merged, Attribute{p.name, largerOrFirst(p.forward, p.reverse)})
	}
	// An attribute hides the model's field of the same name, but only on the arc that has it.
	for _, field := range modelFields {
		forward := listValues(first, field)
		reverse := listValues(second, field)
		if at, hidden := position[field]; hidden {
			pairs[at] = pair{field, forward, reverse}
		} else if field != "id" && field != "dist" { // ReverseID and "length" have those
			pairs = append(pairs, pair{field, forward, reverse})
		}
	}
	for _, p := range pairs {
		if p.forward != p.reverse && p.forward != "" {
			merged = append(merged, Attribute{forwardPrefix + p.name, p.forward})
		}
		if p.forward != p.reverse && p.reverse != "" {
			merged = append(merged, Attribute{reversePrefix + p.name, p.reverse})
		}
	}
	return merged
}

func largerOrFirst(first, second string) string {
	a, errFirst := ParseAmount(first)
	b, errSecond := ParseAmount(second)
	if first == "" || errFirst == nil && errSecond == nil && b.Cmp(a) > 0 {
		return second
	}
	return first
}

// listValues writes an arc's values for a field as one text, which arcValues reads.
func listValues(arc *Link, field string) string {
	values := slices.Clone(arc.values(field))
	if field == "groups" {
		for i := range values {
			values[i] = escapeGroup(values[i])
		}
		slices.Sort(values)
	}
	return strings.Join(values, "|")
}

// arcValues returns values(field) for each arc that the link was merged from.
// Where there is one arc, or the two agree, it returns one list.
func (l *Link) arcValues(field string) [][]string {
	if l.ReverseID == "" {
		return [][]string{l.values(field)}
	}
	var arcs [][]string
	for _, prefix := range []string{forwardPrefix, reversePrefix} {
		text, found := l.attribute(prefix + field)
		switch {
		case !found:
			arcs = append(arcs, nil)
		case field == "groups":
			arcs = append(arcs, splitGroups(text))
		default:
			arcs = append(arcs, []string{text})
		}
	}
	_, isAttribute := l.attribute(field)
	switch {
	case arcs[0] != nil || arcs[1] != nil:
		return arcs
	case field == "id" && !isAttribute:
		return [][]string{{l.ID}, {l.ReverseID}}
	case field == "dist" && !isAttribute:
		return l.arcValues("length")
	}
	return [][]string{l.values(field)}
}

func splitGroups(text string) []string {
	groups := strings.Split(text, "|")
	for i := range groups {
		groups[i] = unescapeGroup(groups[i])
	}
	return groups
}
