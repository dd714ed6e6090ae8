package branch

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/assess/internal/outage"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/risk"
)

// routingBound bounds every point at once: however the traffic is routed, k failures lose no more than
// the k busiest elements carry. It routes all traffic again and again on shortest paths that shun
// busy elements, and averages the rounds, which evens the loads out.
type routingBound struct {
	*outage.Curve
	rounds, source int
	rounded        float64   // the summed weight of the finished rounds
	carried        []float64 // per element, the weighted sum over rounds

	heap             graph.Heap[float64]
	distance, demand []float64
	via, order       []int
}

func (b *routingBound) finished() bool {
	const enough = 300
	return b.rounds >= enough
}

// step routes the traffic of one source.
func (b *routingBound) step() {
	if b.carried == nil {
		b.carried = make([]float64, b.Risks.Len())
	}
	weight := float64(b.rounds + 1) // later rounds know more
	b.demand = graph.Filled(b.demand, b.Graph.Nodes(), 0)
	hasTraffic := false
	b.Traffic.EachLater(b.source, func(target int, amount int64) {
		b.demand[target] = weight * float64(amount)
		hasTraffic = true
	})
	b.Spend(3 * b.Graph.Nodes())
	if hasTraffic {
		b.Spend(3 * b.PassCost())
		b.findPaths()
		b.send()
	}
	b.source++
	if b.source == b.Graph.Nodes() {
		b.rounds++
		b.source = 0
		b.rounded += weight
		b.publish()
	}
}

func (b *routingBound) findPaths() {
	b.distance = graph.Filled(b.distance, b.Graph.Nodes(), math.Inf(1))
	b.via = graph.Sized(b.via, b.Graph.Nodes())
	scale := 1 / max(1, slices.Max(b.carried))
	b.order = b.order[:0]
	b.distance[b.source] = 0
	for b.heap.Push(b.source, 0); b.heap.Len() > 0; {
		v, distance := b.heap.Pop()
		if distance > b.distance[v] {
			continue
		}
		b.order = append(b.order, v)
		for _, step := range b.Graph.Around(v) {
			further := distance
			for _, element := range b.Causes[step.Edge] {
				square := b.carried[element] * scale * b.carried[element] * scale
				further += 1e-6 + square*square*square*square
			}
			if further < b.distance[step.To] {
				b.distance[step.To] = further
				b.via[step.To] = step.Edge
				b.heap.Push(step.To, further)
			}
		}
	}
}

func (b *routingBound) send() {
	for _, v := range slices.Backward(b.order) {
		if b.Risks.Shape == risk.SingleNodes {
			b.carried[v] += b.demand[v]
		}
		if v == b.source {
			return
		}
		b.demand[b.Graph.Edges[b.via[v]].Other(v)] += b.demand[v]
		if b.Risks.Shape != risk.SingleNodes {
			for _, element := range b.Causes[b.via[v]] {
				b.carried[element] += b.demand[v]
			}
		}
	}
}

func (b *routingBound) publish() {
	// Only positive numbers are added, so the relative error is at most their count times 2^-53.
	margin := 1 + float64(b.rounds+2)*float64(b.Graph.Nodes()+b.Risks.Len())*float64(len(b.Graph.Edges)+2)*0x1p-52
	busiest := slices.Sorted(slices.Values(b.carried))
	sum := 0.0
	for failures := 1; failures <= b.MostFailures(); failures++ {
		sum += busiest[len(busiest)-failures]
		if bound := sum / b.rounded * margin; bound < float64(b.Ceiling) {
			b.Prove(failures, int64(bound))
		}
	}
}
