package risk

import (
	"context"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/plan"
)

// kind is one value of --fail or --diverse.
type kind struct {
	name      plan.FailureKind
	shape     Shape
	heedsSafe bool // it leaves alone a link that is not vulnerable
	mixes     bool // it may be one of several, as in "links,nodes"
	hasPlaces bool
	// list is nil if the risks are the links, since their list would outweigh a large network.
	list func(context.Context, *Model) ([]Risk, error)
}

// kinds is the one list of them. With a line here, the solvers take a kind whose shape is Sets.
var kinds = []kind{
	{name: plan.FailLinks, shape: SingleLinks, heedsSafe: true, mixes: true},
	{name: plan.FailMatching, shape: Matching, heedsSafe: true},
	{name: plan.FailNodes, shape: SingleNodes, mixes: true, list: nodes},
	{name: plan.FailGroups, shape: Sets, mixes: true, list: groups},
	{name: plan.FailDigs, shape: Sets, heedsSafe: true, hasPlaces: true, list: digs},
	{name: plan.FailDisasters, shape: Sets, hasPlaces: true, list: disasters},
}

// kindOf returns the zero kind for an unknown name. A mix is named in the order of the list.
func kindOf(fail plan.FailureKind) kind {
	var parts []kind
	var names []string
	named := fail.Parts()
	for _, k := range kinds {
		if k.name == fail {
			return k
		}
		if k.mixes && slices.Contains(named, k.name) {
			parts = append(parts, k)
			names = append(names, string(k.name))
		}
	}
	switch {
	case len(parts) == 0 || len(parts) < len(named):
		return kind{}
	case len(parts) == 1:
		return parts[0]
	}
	return kind{name: plan.FailureKind(strings.Join(names, ",")), shape: Sets, heedsSafe: parts[0].heedsSafe, list: mixOf(parts)}
}

// Kinds returns the kinds of failure that have one of these shapes: those that a solver of them takes.
// Mixes are not listed.
func Kinds(shapes ...Shape) []plan.FailureKind {
	var names []plan.FailureKind
	for _, k := range kinds {
		if slices.Contains(shapes, k.shape) {
			names = append(names, k.name)
		}
	}
	return names
}

// Canonical puts a mix in its usual order, with no repeats. It leaves an unknown name as it is.
func Canonical(fail plan.FailureKind) plan.FailureKind {
	if name := kindOf(fail).name; name != "" {
		return name
	}
	return fail
}

// IsMix reports whether this is a valid mix of several kinds.
func IsMix(fail plan.FailureKind) bool { return len(kindOf(fail).name.Parts()) > 1 }

// ShapeOf returns the shape that a kind of failure has on every network.
func ShapeOf(fail plan.FailureKind) Shape { return kindOf(fail).shape }

// HeedsSafe reports whether it matters to a kind of failure which links are vulnerable.
func HeedsSafe(fail plan.FailureKind) bool { return kindOf(fail).heedsSafe }

// HasPlaces reports whether failures of a kind are disks on the map, whose size a plan.Reach gives.
func HasPlaces(fail plan.FailureKind) bool { return kindOf(fail).hasPlaces }
