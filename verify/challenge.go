package verify

import "github.com/backhoe/backhoe/network"

// affordableSteps is about a second's work, counted in nodes, links and demands visited.
const affordableSteps = 4e8

// leastCount returns the least whole number that a lower bound allows.
func leastCount(bound network.Amount) int64 {
	if bound.Places() > 0 {
		return bound.Units(0) + 1
	}
	return bound.Units(0)
}
