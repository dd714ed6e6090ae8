package risk

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Each risk must take down just what exhaustive search, which reads the kinds on its own, says one failure does.
func TestRisksAreTheSingleFailures(t *testing.T) {
	for seed := range 300 {
		net := testnet.New(seed).Messy(7, 14)
		for _, fail := range Kinds(SingleLinks, Matching, SingleNodes, Sets) {
			if HasPlaces(fail) { // package disks compares those with a grid
				continue
			}
			model, err := New(t.Context(), net, fail, plan.Reach{})
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, fail, err)
			}
			var got []testnet.Scenario
			byLink := make([][]int, len(net.Links))
			for i := range model.Len() {
				r := model.At(i)
				if len(r.Links)+len(r.Nodes) > 0 {
					got = append(got, testnet.Scenario{Links: mask(t, r.Links), Nodes: mask(t, r.Nodes)})
				}
				for _, l := range r.Links {
					byLink[l] = append(byLink[l], i)
				}
			}
			if want := testnet.Scenarios(net, fail, 1)[1:]; !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s: %v; want %v", seed, fail, got, want)
			}
			if !slices.EqualFunc(model.ByLink(), byLink, slices.Equal) {
				t.Fatalf("seed %d, %s: by link %v; want %v", seed, fail, model.ByLink(), byLink)
			}
		}
	}
}

func mask(t *testing.T, rising []int) (set uint64) {
	t.Helper()
	for _, i := range rising {
		if set>>i != 0 {
			t.Fatalf("%v does not rise", rising)
		}
		set |= 1 << i
	}
	return set
}

func path() *network.Network {
	net := testnet.Nodes(3)
	testnet.Join(net, 0, 1)
	testnet.Join(net, 1, 2)
	return net
}

func TestNewRefusesAnUnknownKindAndOneThatFailsNothing(t *testing.T) {
	for fail, want := range map[plan.FailureKind]string{"": "no kind", "comets": "no kind", plan.FailGroups: "no link is in a shared-risk group"} {
		if _, err := New(t.Context(), path(), fail, plan.Reach{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %q", fail, err, want)
		}
	}
}

func TestElementsListsEachRiskUnderItsOwnKind(t *testing.T) {
	matching, _ := New(t.Context(), path(), plan.FailMatching, plan.Reach{})
	nodes, _ := New(t.Context(), path(), plan.FailNodes, plan.Reach{})
	mixed := &Model{Shape: Sets, fail: plan.FailGroups, risks: []Risk{{Kind: plan.FailGroups, ID: "duct"}, nodes.At(1), matching.At(0)}}
	for _, c := range []struct {
		model *Model
		risks []int
		want  plan.Elements
	}{
		{matching, []int{1, 0}, plan.Elements{Links: []string{"e1", "e0"}}},
		{nodes, nil, plan.Elements{Nodes: []string{}}},
		{mixed, []int{0, 1, 2}, plan.Elements{Links: []string{"e0"}, Nodes: []string{"n1"}, Groups: []string{"duct"}}},
	} {
		got := c.model.Elements(c.risks)
		if !reflect.DeepEqual(got, c.want) || Count(got) != len(c.risks) {
			t.Errorf("%#v, which counts %d; want %#v", got, Count(got), c.want)
		}
	}
}

func TestKindsAreThoseOfTheShapes(t *testing.T) {
	if got := Kinds(SingleNodes, SingleLinks); !slices.Equal(got, []plan.FailureKind{plan.FailLinks, plan.FailNodes}) {
		t.Errorf("got %v", got)
	}
}
