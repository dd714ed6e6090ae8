package flow

import (
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
)

// A flow whose value equals the capacity of a cut is maximal.
func TestFlowEqualsBothCuts(t *testing.T) {
	type edge struct {
		u, v              int
		forward, backward int64
	}
	var n Network
	for seed := range 1000 {
		random := testnet.New(seed)
		nodes, edges := random.Between(2, 10), make([]edge, random.IntN(25))
		n.Reset(nodes)
		sent := int64(0)
		for i := range edges {
			e := edge{random.IntN(nodes), random.IntN(nodes), random.Int64N(9), random.Int64N(3)}
			n.Connect(e.u, e.v, e.forward, e.backward)
			edges[i], sent = e, sent+n.Augment(0, 1, 1)
		}
		sent += n.Augment(0, 1, 1000)
		capacity := func(marked []bool, source bool) (sum int64) {
			for _, e := range edges {
				if marked[e.u] == source && marked[e.v] != source {
					sum += e.forward
				} else if marked[e.v] == source && marked[e.u] != source {
					sum += e.backward
				}
			}
			return sum
		}
		if near, far := capacity(n.SourceSide(0), true), capacity(n.SinkSide(1), false); near != sent || far != sent {
			t.Fatalf("seed %d: flow %d, cuts %d and %d", seed, sent, near, far)
		}
	}
}
