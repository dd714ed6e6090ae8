package network

import "slices"

// OnlyExisting returns the network without the links that are not built yet.
// The result shares its nodes and demands with n.
func (n *Network) OnlyExisting() *Network {
	built := *n
	built.Links = slices.DeleteFunc(slices.Clone(n.Links), func(link Link) bool { return !link.Existing })
	return &built
}

// MergeOpposite returns an undirected network in which each arc A→B and the earliest unpaired
// B→A before it are one link. That link has the first arc's id, the larger cost and length and
// the groups of both; it is safe, or existing, only if both arcs are. An arc with no opposite
// becomes a link by itself. The result shares its nodes and demands with n.
func (n *Network) MergeOpposite() *Network {
	merged := *n
	merged.Directed, merged.Links = false, nil
	unpaired := map[[2]int][]int{}
	for _, arc := range n.Links {
		forward, backward := [2]int{arc.Source, arc.Target}, [2]int{arc.Target, arc.Source}
		if waiting := unpaired[backward]; len(waiting) > 0 && forward != backward {
			merged.Links[waiting[0]].absorb(arc)
			unpaired[backward] = waiting[1:]
			continue
		}
		unpaired[forward] = append(unpaired[forward], len(merged.Links))
		merged.Links = append(merged.Links, arc)
	}
	return &merged
}

func (l *Link) absorb(opposite Link) {
	l.ReverseID = opposite.ID
	if opposite.Cost.Cmp(l.Cost) > 0 {
		l.Cost = opposite.Cost
	}
	if opposite.Length.Set && opposite.Length.Value.Cmp(l.Length.Value) >= 0 {
		l.Length = opposite.Length
	}
	l.Safe = l.Safe && opposite.Safe
	l.Existing = l.Existing && opposite.Existing
	for _, group := range opposite.Groups {
		if !slices.Contains(l.Groups, group) {
			l.Groups = append(slices.Clip(l.Groups), group)
		}
	}
}
