package network_test

import (
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/backhoe/backhoe/network"
)

func TestOnlyExisting(t *testing.T) {
	net, before := triangle(), triangle()
	net.Links[1].Existing, before.Links[1].Existing = true, true
	want := triangle()
	want.Links = before.Links[1:2]
	if got := net.OnlyExisting(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if !reflect.DeepEqual(net, before) {
		t.Errorf("the original became %+v", net)
	}
}

func TestMergeOppositePairsArcs(t *testing.T) {
	for _, test := range []struct {
		name string
		arcs [][2]int
		want []string // id/reverse id
	}{
		{"opposite", [][2]int{{0, 1}, {1, 0}}, []string{"1/2"}},
		{"one way", [][2]int{{0, 1}, {1, 2}}, []string{"1/", "2/"}},
		{"parallel", [][2]int{{0, 1}, {0, 1}}, []string{"1/", "2/"}},
		{"earliest first", [][2]int{{0, 1}, {0, 1}, {1, 0}, {1, 0}, {1, 0}, {0, 1}}, []string{"1/3", "2/4", "5/6"}},
		{"self-loops", [][2]int{{2, 2}, {2, 2}}, []string{"1/", "2/"}},
	} {
		net := &network.Network{Directed: true, Nodes: triangle().Nodes}
		for i, arc := range test.arcs {
			net.Links = append(net.Links, network.Link{ID: strconv.Itoa(i + 1), Source: arc[0], Target: arc[1]})
		}
		merged := net.MergeOpposite()
		var got []string
		for _, link := range merged.Links {
			got = append(got, link.ID+"/"+link.ReverseID)
		}
		if !slices.Equal(got, test.want) || merged.Directed || !net.Directed {
			t.Errorf("%s: got %v, directed %v; want %v", test.name, got, merged.Directed, test.want)
		}
	}
}

func TestMergeOppositeCombinesFields(t *testing.T) {
	km := func(value int64) network.Optional[network.Amount] { return network.Some(whole(value)) }
	for _, test := range []struct{ first, second, want network.Link }{
		{
			network.Link{Cost: whole(1), Length: km(9), Safe: true, Existing: true},
			network.Link{Cost: whole(2), Length: km(8), Safe: true},
			network.Link{Cost: whole(2), Length: km(9), Safe: true},
		},
		{
			network.Link{Cost: whole(3), Safe: true, Existing: true, Groups: []string{"a", "b"}},
			network.Link{Cost: whole(2), Length: km(0), Existing: true, Groups: []string{"b", "c"}},
			network.Link{Cost: whole(3), Length: km(0), Existing: true, Groups: []string{"a", "b", "c"}},
		},
	} {
		test.first.Target, test.second.Source, test.want.Target = 1, 1, 1
		net := &network.Network{Links: []network.Link{test.first, test.second}}
		if got := net.MergeOpposite().Links; !reflect.DeepEqual(got, []network.Link{test.want}) {
			t.Errorf("got %+v, want %+v", got, test.want)
		}
	}
}

func TestMergeOppositeLeavesSharedGroupsAlone(t *testing.T) {
	shared := []string{"a", "b"}
	net := &network.Network{Links: []network.Link{{Target: 1, Groups: shared[:1]}, {Source: 1, Groups: []string{"c"}}}}
	net.MergeOpposite()
	if shared[1] != "b" || len(net.Links[0].Groups) != 1 {
		t.Errorf("the groups became %v, cut from %v", net.Links[0].Groups, shared)
	}
}
