package risk

import (
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// kind is one value of --fail or --diverse.
type kind struct {
	name      plan.FailureKind
	shape     Shape
	heedsSafe bool // it leaves alone a link that is not vulnerable
	// list is nil if the risks are the links, since their list would outweigh a large network.
	list func(*network.Network) ([]Risk, error)
}

// kinds is the one list of them. With a line here, design, protect and routes take a kind whose shape is Sets.
var kinds = []kind{
	{name: plan.FailLinks, shape: SingleLinks, heedsSafe: true},
	{name: plan.FailMatching, shape: Matching, heedsSafe: true},
	{name: plan.FailNodes, shape: SingleNodes, list: nodes},
	{name: plan.FailGroups, shape: Sets, list: groups},
}

// kindOf returns the zero kind for an unknown name.
func kindOf(fail plan.FailureKind) kind {
	for _, k := range kinds {
		if k.name == fail {
			return k
		}
	}
	return kind{}
}

// Kinds returns the kinds of failure that have one of these shapes: those that a solver of them takes.
func Kinds(shapes ...Shape) []plan.FailureKind {
	var names []plan.FailureKind
	for _, k := range kinds {
		if slices.Contains(shapes, k.shape) {
			names = append(names, k.name)
		}
	}
	return names
}

// ShapeOf returns the shape that a kind of failure has on every network.
func ShapeOf(fail plan.FailureKind) Shape { return kindOf(fail).shape }

// HeedsSafe reports whether it matters to a kind of failure which links are vulnerable.
func HeedsSafe(fail plan.FailureKind) bool { return kindOf(fail).heedsSafe }
