package assess

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

// oracle has the loss of every set of at most k failures, by bit mask, straight from the definition.
type oracle struct {
	ids  []string
	loss map[uint64]network.Amount
}

// causesOf returns what takes a link down, each named as by namesOf. Only places come from package risk;
// TestNoPointsOfAGridLoseMore looks at those.
func causesOf(net *network.Network, options Options) func(network.Link) []string {
	var all plan.Elements
	if risk.HasPlaces(options.Fail) {
		model, err := risk.New(context.Background(), net, options.Fail, options.Reach)
		if err != nil {
			panic(err)
		}
		indices := make([]int, model.Len())
		for i := range indices {
			indices[i] = i
		}
		all = model.Elements(indices)
	}
	return func(link network.Link) []string {
		var causes plan.Elements
		source, target := net.Nodes[link.Source], net.Nodes[link.Target]
		kinds := options.Fail.Parts()
		if slices.Contains(kinds, plan.FailLinks) && !link.Safe || slices.Contains(all.Links, link.ID) {
			causes.Links = []string{link.ID}
		}
		if slices.Contains(kinds, plan.FailNodes) {
			causes.Nodes = []string{source.ID, target.ID}
		}
		if slices.Contains(kinds, plan.FailGroups) {
			causes.Groups = slices.Concat(link.Groups, source.Groups, target.Groups)
		}
		for _, place := range all.Places {
			if slices.Contains(place.Links, link.ID) {
				causes.Places = append(causes.Places, place)
			}
		}
		return namesOf(causes)
	}
}

func namesOf(failed plan.Elements) (names []string) {
	for _, list := range risk.Lists(failed) {
		for _, id := range list.IDs {
			names = append(names, string(list.Kind)+" "+id)
		}
	}
	for _, place := range failed.Places {
		names = append(names, "place "+strings.Join(place.Links, " "))
	}
	return names
}

func newOracle(net *network.Network, options Options) oracle {
	causes := causesOf(net, options.withDefaults())
	o := oracle{loss: map[uint64]network.Amount{}}
	var up []network.Link
	var masks []uint64
	for _, link := range net.Links {
		if slices.Contains(options.DownLinks, link.ID) || slices.Contains(options.DownNodes, net.Nodes[link.Source].ID) ||
			slices.Contains(options.DownNodes, net.Nodes[link.Target].ID) {
			continue
		}
		for _, id := range causes(link) {
			if !slices.Contains(o.ids, id) {
				o.ids = append(o.ids, id)
			}
		}
		up, masks = append(up, link), append(masks, o.mask(causes(link)))
	}
	var grow func(set uint64, next int)
	grow = func(set uint64, next int) {
		o.loss[set] = lossByDefinition(net, up, func(i int) bool { return masks[i]&set != 0 })
		for ; next < len(o.ids) && bits.OnesCount64(set) < options.Failures; next++ {
			grow(set|1<<next, next+1)
		}
	}
	grow(0, 0)
	return o
}

func lossByDefinition(net *network.Network, links []network.Link, failed func(int) bool) (lost network.Amount) {
	piece := make([]int, len(net.Nodes))
	for v := range piece {
		piece[v] = v
	}
	for i, link := range links {
		from, to := piece[link.Source], piece[link.Target]
		for v := 0; v < len(piece) && from != to && !failed(i); v++ {
			if piece[v] == from {
				piece[v] = to
			}
		}
	}
	for _, demand := range net.Demands {
		if piece[demand.Source] != piece[demand.Target] {
			lost = lost.Add(demand.Amount)
		}
	}
	for u := 0; u < len(piece) && len(net.Demands) == 0; u++ {
		for v := range u {
			if piece[u] != piece[v] {
				lost = lost.Add(network.NewAmount(1, 0))
			}
		}
	}
	return lost
}

func (o oracle) mask(ids []string) (mask uint64) {
	for _, id := range ids {
		mask |= 1 << slices.Index(o.ids, id)
	}
	return mask
}

func (o oracle) worst(failures int) (worst network.Amount) {
	for set, lost := range o.loss {
		if bits.OnesCount64(set) <= failures && lost.Cmp(worst) > 0 {
			worst = lost
		}
	}
	return worst
}

func (o oracle) padded(set uint64) bool {
	for rest := set; rest != 0; rest &= rest - 1 {
		if o.loss[set&^(rest&-rest)] == o.loss[set] {
			return true
		}
	}
	return false
}

// top returns the losses of the worst sets that have no padding.
func (o oracle) top(count int) (losses []network.Amount) {
	for set, lost := range o.loss {
		if set != 0 && !o.padded(set) {
			losses = append(losses, lost)
		}
	}
	slices.SortFunc(losses, func(a, b network.Amount) int { return b.Cmp(a) })
	return losses[:min(count, len(losses))]
}

// requireExact compares all of a plan with exhaustive search, and has verify check it too.
func requireExact(t *testing.T, label string, net *network.Network, options Options, got *plan.Plan) {
	t.Helper()
	label = fmt.Sprintf("%s, %+v", label, options)
	o := newOracle(net, options)
	if want := o.worst(options.Failures); got.Status != plan.Optimal || *got.Objective != want || *got.Bound != want {
		t.Fatalf("%s: %s, %s of at most %s; want optimal %s", label, got.Status, got.Objective, got.Bound, want)
	}
	if o.padded(o.mask(namesOf(got.Elements))) {
		t.Fatalf("%s: %v is padded", label, namesOf(got.Elements))
	}
	curve := got.Assessment.Curve
	for _, point := range curve {
		if want := o.worst(point.Failures); point.Lost != want || point.Bound != want || o.padded(o.mask(namesOf(point.Elements))) {
			t.Fatalf("%s: the curve has %+v; want %s", label, point, want)
		}
	}
	if o.worst(len(curve)) != *got.Objective {
		t.Fatalf("%s: the curve ends at %d, too early", label, len(curve))
	}
	if options.Top > 1 {
		var losses []network.Amount
		for _, scenario := range got.Assessment.Scenarios {
			losses = append(losses, scenario.Lost)
		}
		if want := o.top(options.Top); !slices.Equal(losses, want) || !got.Assessment.ScenariosProved {
			t.Fatalf("%s: scenarios lose %v, proved %v; want %v", label, losses, got.Assessment.ScenariosProved, want)
		}
	}
	requireHolds(t, label, net, got)
}

func requireHolds(t *testing.T, label string, net *network.Network, got *plan.Plan) {
	t.Helper()
	if verdict, err := verify.Check(t.Context(), net, got, verify.PlanOnly); err != nil || !verdict.Holds {
		t.Fatalf("%s: verify: %s, %v", label, verdict.Reason, err)
	}
}

func mustSolve(t *testing.T, net *network.Network, options Options) *plan.Plan {
	t.Helper()
	got, err := Solve(t.Context(), net, options)
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return got
}
