package design

import (
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/lpfile"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func requireCBC(t *testing.T, seed int, net *network.Network, options Options, write func(io.Writer) error) {
	t.Helper()
	got := mustSolve(t.Context(), t, fmt.Sprint("seed ", seed), net, options)
	testnet.RequireCBCAgrees(t, seed, got, write)
}

func TestCBCReachesTheSameOptimumFromTheFlowModel(t *testing.T) {
	t.Parallel()
	for seed := range 40 {
		net, options := randomQuestion(seed, plan.FailLinks)
		if seed%2 == 0 {
			net, options = denseQuestion(4 * seed)
		}
		requireCBC(t, seed, net, options, func(w io.Writer) error { return WriteLP(t.Context(), w, net, options) })
	}
}

// The model here is the definition: a row for each scenario and each split of the nodes.
func TestCBCAgreesOnNetworksTooLargeForExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 36 {
		random := testnet.New(seed)
		nodes := 8 - seed%2
		net := random.Dense(nodes, 30)
		options := Options{Failures: 1 + seed%2, Fail: allKinds[1+seed%3]}
		var terminals uint64
		for _, v := range random.Perm(nodes)[:random.Between(2, nodes)] {
			options.Terminals, terminals = append(options.Terminals, net.Nodes[v].ID), terminals|1<<v
		}
		requireCBC(t, seed, net, options, func(w io.Writer) error { return cutModel(net, options, terminals).Write(t.Context(), w) })
	}
}

func cutModel(net *network.Network, options Options, terminals uint64) *lpfile.Model {
	model, buy := lpfile.New(lpfile.Minimize), []lpfile.Variable{}
	for i, link := range net.Links {
		buy = append(buy, model.Integer(fmt.Sprint("x", i), link.Cost, 1))
	}
	scenarios := testnet.Scenarios(net, options.Fail, options.Failures)
	for side := range uint64(1) << (len(net.Nodes) - 1) {
		var crossing uint64
		for i, link := range net.Links {
			crossing |= (side>>link.Source ^ side>>link.Target) & 1 << i
		}
		var rows []uint64
		for _, s := range scenarios {
			if up := terminals &^ s.Nodes; up&side != 0 && up&^side != 0 {
				rows = append(rows, crossing&^s.Links)
			}
		}
		slices.Sort(rows)
		rows = slices.Compact(rows)
		for i, row := range rows {
			if slices.ContainsFunc(rows[:i], func(smaller uint64) bool { return smaller&^row == 0 }) {
				continue
			}
			var terms []lpfile.Term
			for l := range net.Links {
				if row>>l&1 == 1 {
					terms = append(terms, lpfile.Term{Coefficient: 1, Variable: buy[l]})
				}
			}
			model.Row(terms, lpfile.AtLeast, 1)
		}
	}
	return model
}
