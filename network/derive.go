package network

import "slices"

// OnlyExisting returns the network without the links that are not built yet.
// The result shares its nodes and demands with n.
func (n *Network) OnlyExisting() *Network {
	built := *n
	built.Links = slices.DeleteFunc(slices.Clone(n.Links), func(link Link) bool { return !link.Existing })
	return &built
}
