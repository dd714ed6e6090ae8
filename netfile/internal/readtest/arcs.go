package readtest

import (
	"fmt"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// ArcList writes links as id:source>target=cost/capacity[groups], with - for > in an undirected network.
func ArcList(net *network.Network) string {
	joint := "-"
	if net.Directed {
		joint = ">"
	}
	return Joined(net.Links, func(link network.Link) string {
		text := fmt.Sprintf("%s:%s%s%s=%v", link.ID, net.Nodes[link.Source].ID, joint, net.Nodes[link.Target].ID, link.Cost)
		if link.Capacity.Set {
			text += "/" + link.Capacity.Value.String()
		}
		if len(link.Groups) > 0 {
			text += fmt.Sprint(link.Groups)
		}
		return text + Attributes(link.Attributes)
	})
}

// Pairs writes the ids of the two arcs of each link that merging makes.
func Pairs(net *network.Network) string {
	return Joined(net.MergeOpposite().Links, func(link network.Link) string { return link.ID + "+" + link.ReverseID })
}

// Notes writes what a summary would say of the reading.
func Notes(net *network.Network) string { return strings.Join(net.Notes, " ") }

// Demands writes them as source>target=amount.
func Demands(net *network.Network) string {
	return Joined(net.Demands, func(d network.Demand) string {
		return fmt.Sprintf("%s>%s=%v", net.Nodes[d.Source].ID, net.Nodes[d.Target].ID, d.Amount)
	})
}
