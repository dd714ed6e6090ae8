package routes

import (
	"slices"

	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/work"
)

// primalDual is Algorithm 1. While a cut is too narrow, it raises that cut's dual until one of its
// arcs is paid for, and shares that arc. The duals' sum is a bound. If it is stopped, it returns start.
//
// As printed, the algorithm can miss its ratio, because a flow may cross a cut more than once. So
// this takes the cut nearest the source, and at the end drops what is not needed, latest first.
func primalDual(a *flowdesign.Arcs, start flowdesign.Purchase, meter *work.Meter) flowdesign.Result {
	flow, paid := flowdesign.NewFlow(a, meter), make([]int64, len(a.Ends))
	left := func(arc int) int64 { return a.Link(arc).Cost - paid[arc] }
	var shared []int
	var dual int64
	for !flow.Fill() && !meter.Stopped() {
		open := slices.DeleteFunc(flow.Cut(), func(arc int) bool { return flow.IsBought(arc) || a.Link(arc).Full == a.Link(arc).Free })
		slices.Sort(open)
		tight := open[0]
		for _, arc := range open {
			if left(arc) < left(tight) {
				tight = arc
			}
		}
		raise := left(tight)
		for _, arc := range open {
			paid[arc] += raise
		}
		flow.Purchase(tight)
		dual, shared = dual+raise, append(shared, tight)
	}
	if meter.Stopped() {
		return flowdesign.Result{Purchase: start, Bound: dual}
	}
	slices.Reverse(shared)
	flow.Prune(shared, a.Nodes)
	return flowdesign.Result{Purchase: a.Buy(flow.Bought()), Bound: dual}
}

// sublinear is Algorithm 3: the better of primalDual and all paths on one shortest path.
func sublinear(a *flowdesign.Arcs, start flowdesign.Purchase, meter *work.Meter) flowdesign.Result {
	found := primalDual(a, start, meter)
	if flows, _, ok := a.Cheapest(meter, a.Source, a.Sink, func(int) (int, int64) { return a.Units, 1 }); ok {
		if shortest := a.PurchaseFor(flows); len(shortest.Links) <= len(found.Links) {
			found.Purchase = shortest
		}
	}
	return found
}
