package risk

import (
	"fmt"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// trench has three links from a to b that share their route, of which one is safe, and one from b to c with no route.
func trench() *network.Network {
	route := []network.Point{{X: 10, Y: 50}, {X: 10.1, Y: 50}}
	return &network.Network{
		Geographic: true,
		Nodes: []network.Node{
			{ID: "a", Position: network.Some(route[0]), Groups: []string{"power"}},
			{ID: "b", Position: network.Some(route[1])},
			{ID: "c", Position: network.Some(network.Point{X: 11, Y: 50}), Groups: []string{"power", "duct"}},
		},
		Links: []network.Link{
			{ID: "1", Target: 1, Route: route, Groups: []string{"duct"}},
			{ID: "2", Target: 1, Route: route},
			{ID: "3", Target: 1, Route: route, Safe: true},
			{ID: "4", Source: 1, Target: 2},
		},
	}
}

func metres(value float64) *plan.Distance { return &plan.Distance{Value: value, InMetres: true} }

func TestRisksOfEachKind(t *testing.T) {
	for _, c := range []struct {
		fail   plan.FailureKind
		reach  plan.Reach
		spared []int
		want   string
	}{
		{fail: plan.FailDigs, want: "digs[0 1][] links[3][]"},
		{fail: plan.FailDigs, reach: plan.Reach{Clear: metres(4000)}, want: "links[0][] links[1][] links[3][]"},
		{fail: plan.FailDisasters, reach: plan.Reach{Radius: metres(100)}, want: "disasters[0 1 2 3][]"},
		{fail: plan.FailDisasters, reach: plan.Reach{Radius: metres(100), Clear: metres(200)}, want: "disasters[0 1 2][] disasters[3][]"},
		{fail: plan.FailGroups, want: "groups[0 3][2] groups[0 1 2 3][0 2]"},
		{fail: plan.FailGroups, spared: []int{0}, want: "groups[0 3][2] groups[3][2]"},
		{fail: "nodes, links", spared: []int{0}, want: "links[0][] links[1][] links[3][] nodes[][] nodes[0 1 2 3][1] nodes[3][2]"},
	} {
		model, err := New(t.Context(), trench(), c.fail, c.reach, c.spared...)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for i := range model.Len() {
			r := model.At(i)
			got = append(got, fmt.Sprintf("%s%v%v", r.Kind, r.Links, r.Nodes))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %s, want %s", c.fail, got, c.want)
		}
	}
}

func TestADigIsNamedByAPointOnItsTrench(t *testing.T) {
	model, err := New(t.Context(), trench(), plan.FailDigs, plan.Reach{})
	if err != nil {
		t.Fatal(err)
	}
	named := model.Elements([]int{0, 1})
	place := named.Places[0]
	if *place.Lat != 50 || *place.Lon < 10.007 || *place.Lon > 10.093 || fmt.Sprint(place.Links, named.Links) != "[1 2] [4]" {
		t.Errorf("got %v on %v, and %v", place, place.Links, named.Links)
	}
}

func TestDistancesMustFitTheNetwork(t *testing.T) {
	plane := trench()
	plane.Geographic = false
	unplaced := &network.Network{Nodes: []network.Node{{ID: "a"}}}
	for _, c := range []struct {
		net    *network.Network
		fail   plan.FailureKind
		radius *plan.Distance
		want   string
	}{
		{trench(), plan.FailDigs, &plan.Distance{Value: 25}, "needs a unit: 25m or 25km"},
		{trench(), plan.FailDisasters, nil, "give --radius"},
		{plane, plan.FailDisasters, metres(25), "bare number"},
		{plane, plan.FailDigs, nil, "give --radius and --clear"},
		{unplaced, plan.FailDigs, nil, "no node has a position"},
	} {
		if _, err := New(t.Context(), c.net, c.fail, plan.Reach{Radius: c.radius}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestMixes(t *testing.T) {
	for given, want := range map[plan.FailureKind]plan.FailureKind{"groups,links": "links,groups", "nodes,nodes": "nodes", "links,digs": "links,digs"} {
		if got := Canonical(given); got != want || IsMix(given) != (want == "links,groups") {
			t.Errorf("%s: got %s, %v", given, got, IsMix(given))
		}
	}
}
