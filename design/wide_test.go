package design

import (
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/protect"
)

// Far terminals take more rounds of cuts than any network that can be searched exhaustively.
// For two of them, a minimum-cost flow gives the optimum.
func TestFarTerminalsCostWhatDisjointPathsDo(t *testing.T) {
	const side = 12
	for seed := range 6 {
		random, net := testnet.New(seed), testnet.Nodes(side*side)
		for v := range net.Nodes {
			testnet.Join(net, v, v/side*side+(v+1)%side)
			testnet.Join(net, v, (v+side)%len(net.Nodes))
		}
		for i := range net.Links {
			net.Links[i].Cost = network.NewAmount(int64(random.Between(1, 99)), 0)
		}
		from, to := "n0", net.Nodes[side/2*(side+1)].ID
		failures, kind := 1+seed%3, []plan.FailureKind{plan.FailLinks, plan.FailNodes}[seed%2]
		want, err := protect.Solve(t.Context(), net, protect.Options{From: from, To: to, Failures: failures, Fail: kind})
		if err != nil {
			t.Fatal(err)
		}
		got, err := Solve(t.Context(), net, Options{Terminals: []string{from, to}, Failures: failures, Fail: kind})
		if err != nil || got.Status != plan.Optimal || *got.Objective != *want.Objective {
			t.Errorf("seed %d: got %+v, %v; want %v", seed, got, err, want.Objective)
		}
	}
}
