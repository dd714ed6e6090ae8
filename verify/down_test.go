package verify_test

import (
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

// With two terminals and failing links, design and protect ask the same of a set of links.
func TestWhatIsDownIsOfNoUse(t *testing.T) {
	held, cutByDown := 0, 0
	for seed := range 1000 {
		random := testnet.New(seed)
		net := random.Messy(6, 16)
		if len(net.Nodes) < 3 || len(net.Links) == 0 {
			continue
		}
		nodes := random.Perm(len(net.Nodes))
		from, to, downNode := nodes[0], nodes[1], nodes[2]
		downLink := random.IntN(len(net.Links))
		failures := random.IntN(2)
		p := &plan.Plan{Problem: plan.Protect, Parameters: plan.Parameters{
			Failures:  &failures,
			DownLinks: []string{net.Links[downLink].ID},
			DownNodes: []string{net.Nodes[downNode].ID},
		}}
		if seed%2 == 0 {
			p.Problem = plan.Design
			p.Parameters.Terminals = []string{net.Nodes[from].ID, net.Nodes[to].ID}
		} else {
			p.Parameters.From = net.Nodes[from].ID
			p.Parameters.To = net.Nodes[to].ID
		}
		var up uint64
		for i := range net.Links {
			link := &net.Links[i]
			isUp := i != downLink && link.Source != downNode && link.Target != downNode
			link.Existing = !isUp // a design must not count on it all the same
			if isUp {
				up |= 1 << i
				p.Links = append(p.Links, link.ID)
			}
		}
		survives := func(links uint64) bool {
			return !slices.ContainsFunc(testnet.Scenarios(net, plan.FailLinks, failures), func(s testnet.Scenario) bool {
				return testnet.Reach(net, links&^s.Links, from)>>to&1 == 0
			})
		}
		want := survives(up)
		if got := check(t, net, p, verify.PlanOnly); got.Holds != want {
			t.Fatalf("seed %d: %+v; want %v", seed, got, want)
		}
		switch {
		case want:
			held++
		case survives(1<<len(net.Links) - 1):
			cutByDown++
		}
		p.Links = append(p.Links, net.Links[downLink].ID)
		if check(t, net, p, verify.PlanOnly).Holds {
			t.Fatalf("seed %d: a plan holds that uses a link that is down", seed)
		}
	}
	if held < 30 || cutByDown < 30 {
		t.Fatalf("too one-sided a sample: %d held, and %d fell to what is down", held, cutByDown)
	}
}
