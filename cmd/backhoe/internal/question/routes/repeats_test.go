package routes

import (
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/routes"
)

// The advice must be a question that has an answer, and one more path must have none.
func TestTheDisjointCountIsTheMostThatStrictAllows(t *testing.T) {
	for seed := range 300 {
		random := testnet.New(seed)
		net := random.Messy(6, 14)
		if len(net.Nodes) < 2 {
			continue
		}
		net.Directed = random.OneIn(2)
		for i := range net.Links {
			net.Links[i].MaxPaths.Set = random.OneIn(8) // with a value of 0
		}
		asked := plan.Parameters{From: net.Nodes[0].ID, To: net.Nodes[1].ID}
		for _, kind := range []plan.FailureKind{plan.FailLinks, plan.FailNodes} {
			count := countDisjoint(net, asked, kind == plan.FailNodes, 100)
			for paths := max(count, 1); paths <= count+1; paths++ {
				got, err := routes.Solve(t.Context(), net, routes.Options{From: asked.From, To: asked.To, Paths: paths, Diverse: kind, Strict: true})
				if err != nil || (got.Status == plan.Infeasible) != (paths > count) {
					t.Fatalf("seed %d, %s: %d were counted, and %d paths give %+v, %v", seed, kind, count, paths, got, err)
				}
			}
		}
	}
}
