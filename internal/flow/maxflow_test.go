package flow

import (
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
)

// A flow whose value equals the capacity of a cut is maximal.
func TestFlowEqualsBothCuts(t *testing.T) {
	type edge struct {
		u, v              int
		forward, backward float64
	}
	var n Network
	for seed := range 1000 {
		random := testnet.New(seed)
		nodes, edges := random.Between(3, 10), make([]edge, random.IntN(25))
		n.Reset(nodes)
		n.SetSource(1, true)
		n.SetSource(2, random.OneIn(2))
		sent := 0.0
		for i := range edges {
			e := edge{random.IntN(nodes), random.IntN(nodes), float64(random.IntN(9)) / 4, float64(random.IntN(3))}
			n.Connect(e.u, e.v, e.forward, e.backward)
			edges[i], sent = e, sent+n.Pull(0, 0.5)
		}
		sent += n.Pull(0, 1000)
		capacity := func(sourceSide bool) (sum float64) {
			for _, e := range edges {
				if n.Reached(e.u) == sourceSide && n.Reached(e.v) != sourceSide {
					sum += e.forward
				} else if n.Reached(e.v) == sourceSide && n.Reached(e.u) != sourceSide {
					sum += e.backward
				}
			}
			return sum
		}
		nearSink := capacity(false)
		n.SpreadFromSources()
		nearSources := capacity(true)
		if n.Drain(); nearSink != sent || nearSources != sent || n.Pull(0, 1000) != sent {
			t.Fatalf("seed %d: flow %v, cuts %v and %v", seed, sent, nearSink, nearSources)
		}
	}
}

// A flow whose cost equals the value of a dual solution is the cheapest.
func TestCostEqualsTheDual(t *testing.T) {
	type arc struct {
		from, to, capacity int
		cost               int64
	}
	var p Priced
	for seed := range 1000 {
		random := testnet.New(seed)
		nodes, arcs := random.Between(2, 8), make([]arc, random.IntN(30))
		p.Reset(nodes)
		for i := range arcs {
			arcs[i] = arc{random.IntN(nodes), random.IntN(nodes), random.IntN(4), random.Int64N(9)}
			p.Connect(arcs[i].from, arcs[i].to, arcs[i].capacity, arcs[i].cost)
		}
		var units, reported, primal int64
		for range 3 {
			sent, each := p.Send(0, 1, 2)
			units, reported = units+int64(sent), reported+int64(sent)*each
		}
		dual := units * p.Potential(1)
		for i, a := range arcs {
			primal += int64(p.Flow(i)) * a.cost
			dual -= int64(a.capacity) * max(0, p.Potential(a.to)-p.Potential(a.from)-a.cost)
		}
		if primal != reported || dual != reported {
			t.Fatalf("seed %d: reported %d, primal %d, dual %d", seed, reported, primal, dual)
		}
	}
}
