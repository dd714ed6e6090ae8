// Package arcs orders the links of tools that list them once a direction, so that they merge rightly.
package arcs

import (
	"slices"
)

// Arc is one direction of a link.
type Arc struct {
	From, To string
	Circuit  string // what it shares with its opposite, and not with arcs parallel to that
}

// Order returns the indexes of the arcs in an order in which network.MergeOpposite, which takes the
// earliest opposite, pairs those of one circuit. Without parallel arcs it is the given order.
// Otherwise each arc is followed by its opposite, and those with none come last.
func Order(all []Arc) []int {
	order := make([]int, 0, len(all))
	if !anyParallel(all) {
		for i := range all {
			order = append(order, i)
		}
		return order
	}
	var single []int
	for i, other := range Opposites(all) {
		switch {
		case other < 0:
			single = append(single, i)
		case other > i:
			order = append(order, i, other)
		}
	}
	return append(order, single...)
}

// Opposites returns the index of each arc's opposite in its circuit, or -1.
func Opposites(all []Arc) []int {
	opposite := slices.Repeat([]int{-1}, len(all))
	waiting := map[Arc][]int{}
	for i, arc := range all {
		back := Arc{From: arc.To, To: arc.From, Circuit: arc.Circuit}
		earlier := waiting[back]
		if len(earlier) == 0 {
			waiting[arc] = append(waiting[arc], i)
			continue
		}
		opposite[i] = earlier[0]
		opposite[earlier[0]] = i
		waiting[back] = earlier[1:]
	}
	return opposite
}

func anyParallel(all []Arc) bool {
	seen := make(map[[2]string]bool, len(all))
	for _, arc := range all {
		ends := [2]string{arc.From, arc.To}
		if seen[ends] {
			return true
		}
		seen[ends] = true
	}
	return false
}
