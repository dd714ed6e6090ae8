package lpfile

import (
	"fmt"

	"github.com/backhoe/backhoe/network"
)

// Capacity is what a link may carry: Free units, and more for each variable in Paid.
type Capacity struct {
	Free int64
	Paid []Term
}

// Send adds a flow of so many units from source to sink, within each link's capacity. On an
// undirected network that limits both directions together. Its variables' names start with name.
func (m *Model) Send(name string, net *network.Network, source, sink int, units int64, capacity func(link int) Capacity) {
	balance := make([][]Term, len(net.Nodes))
	for i := range net.Links {
		u, v := net.Links[i].Source, net.Links[i].Target
		if u == v {
			continue
		}
		var row []Term
		for _, direction := range []string{"along", "against"} {
			if direction == "along" || !net.Directed {
				arc := m.Continuous(fmt.Sprintf("%s_%s_%d", name, direction, i+1), network.Amount{}, units)
				row, balance[u], balance[v] = append(row, Term{1, arc}), append(balance[u], Term{1, arc}), append(balance[v], Term{-1, arc})
			}
			u, v = v, u
		}
		limit := capacity(i)
		for _, paid := range limit.Paid {
			row = append(row, Term{-paid.Coefficient, paid.Variable})
		}
		m.Row(row, AtMost, limit.Free)
	}
	for v, terms := range balance {
		switch {
		case v == source:
			m.Row(terms, Equal, units)
		case v == sink:
			m.Row(terms, Equal, -units)
		case len(terms) > 0:
			m.Row(terms, Equal, 0)
		}
	}
}
