package connectdesign

import (
	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/risk"
)

// exit returns where flow leaves v. A node that can fail is split, and v is its entry.
func (in *instance) exit(v int) int {
	if in.shape == risk.SingleNodes {
		return v + in.graph.Nodes()
	}
	return v
}

// resetFlow empties a flow network but for the arcs through nodes, and returns their number.
func (in *instance) resetFlow(net *flow.Network) (pairs int) {
	n := in.graph.Nodes()
	net.Reset(in.exit(n-1) + 1)
	for ; in.shape == risk.SingleNodes && pairs < n; pairs++ {
		net.Connect(pairs, in.exit(pairs), 1, 0)
	}
	return pairs
}

// connect adds a link to a flow network, with these capacities from U to V and back.
func (in *instance) connect(net *flow.Network, l int, forward, backward float64) (pair int) {
	e := in.graph.Edges[l]
	if in.directed {
		backward = 0
	}
	if in.shape != risk.SingleNodes {
		return net.Connect(e.U, e.V, forward, backward)
	}
	net.Connect(in.exit(e.U), e.V, forward, 0)
	return net.Connect(in.exit(e.V), e.U, backward, 0) - 1
}

// resize is connect for a link that is there already.
func (in *instance) resize(net *flow.Network, pair int, forward, backward float64) {
	if in.directed {
		backward = 0
	}
	if in.shape != risk.SingleNodes {
		net.SetCapacity(pair, forward, backward)
		return
	}
	net.SetCapacity(pair, forward, 0)
	net.SetCapacity(pair+1, backward, 0)
}

// splitCut reads the latest search in a network of split nodes: a node whose exit alone is reached is cut.
func (in *instance) splitCut(net *flow.Network) (b failedCut) {
	for _, v := range net.Side() {
		if entry := v - in.graph.Nodes(); entry < 0 {
			b.side = append(b.side, v)
		} else if !net.Reached(entry) {
			b.failed = append(b.failed, entry)
		}
	}
	return b
}
