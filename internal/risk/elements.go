package risk

import (
	"slices"

	"github.com/backhoe/backhoe/plan"
)

// Elements names these risks as a plan lists them: in this order, each under its own kind.
// With none, the list of the model's kind is there and empty.
func (m *Model) Elements(risks []int) plan.Elements {
	named := plan.NewElements(m.fail.Parts()[0], []string{})
	if m.disks != nil {
		named = plan.Elements{Places: []plan.Place{}}
	}
	for _, i := range risks {
		if place, found := m.Place(i); found {
			named.Places = append(named.Places, place)
			continue
		}
		switch r := m.At(i); r.Kind {
		case plan.FailNodes:
			named.Nodes = append(named.Nodes, r.ID)
		case plan.FailGroups:
			named.Groups = append(named.Groups, r.ID)
		default:
			named.Links = append(named.Links, r.ID)
		}
	}
	return named
}

// List is the ids of one kind among a plan's elements.
type List struct {
	Kind plan.FailureKind
	IDs  []string
}

// Lists takes elements apart, for a sentence about them. No list is empty, and places are in none.
func Lists(e plan.Elements) []List {
	all := []List{{plan.FailLinks, e.Links}, {plan.FailNodes, e.Nodes}, {plan.FailGroups, e.Groups}}
	return slices.DeleteFunc(all, func(l List) bool { return len(l.IDs) == 0 })
}

// Count returns how many risks the elements name.
func Count(e plan.Elements) int {
	count := len(e.Places)
	for _, list := range Lists(e) {
		count += len(list.IDs)
	}
	return count
}
