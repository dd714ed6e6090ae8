package protect

import (
	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/graph"
)

// againstNodes takes one link straight between the ends, which no failure touches, or k + 1 paths
// that share no node.
func (q *question) againstNodes() error {
	q.result.Method = string(Flow)
	split, linkOf := q.problem.SplitNodes(0, 1, 0)
	var best *flowdesign.Purchase
	offer := func(links ...int) {
		if purchase := q.problem.PurchaseOf(links); best == nil || purchase.Cost < best.Cost {
			best = &purchase
		}
	}
	for l := q.problem.Nodes; l < len(split.Links); l++ {
		if split.Links[l].Full = split.Units; split.Links[l].Edge == (graph.Edge{U: split.Source, V: split.Sink}) {
			offer(linkOf[l])
			split.Links[l].Full = 0
		}
	}
	arcs := split.Arcs()
	if flows, _, ok := arcs.Cheapest(q.meter, split.Source, split.Sink, func(arc int) (int, int64) { return arcs.Link(arc).Full, arcs.Link(arc).Cost }); ok {
		var links []int
		for _, l := range arcs.PurchaseFor(flows).Links {
			if linkOf[l] != graph.None {
				links = append(links, linkOf[l])
			}
		}
		offer(links...)
	}
	var cut []int
	if best == nil {
		for _, arc := range arcs.Widest(q.meter).Cut() {
			cut = append(cut, arcs.Ends[arc].U%q.problem.Nodes)
		}
	}
	switch {
	case q.meter.Stopped():
		return q.ctx.Err()
	case best == nil:
		q.impossible(q.risks.Elements(cut))
	default:
		q.conclude(best.Links, q.amount(best.Cost))
	}
	return nil
}
