package network_test

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/backhoe/backhoe/network"
)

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

func TestMergeOppositeLeavesSharedGroupsAlone(t *testing.T) {
	shared := []string{"a", "b"}
	net := &network.Network{Links: []network.Link{{Target: 1, Groups: shared[:1]}, {Source: 1, Groups: []string{"c"}}}}
	net.MergeOpposite()
	if shared[1] != "b" || len(net.Links[0].Groups) != 1 {
		t.Errorf("the groups became %v, cut from %v", net.Links[0].Groups, shared)
	}
}

func TestMergeOppositePairsBuiltArcsWithEachOther(t *testing.T) {
	net := &network.Network{Links: []network.Link{
		{ID: "planned", Target: 1}, {ID: "built", Target: 1, Existing: true}, {ID: "half", Target: 1, Existing: true},
		{ID: "built-back", Source: 1, Existing: true}, {ID: "planned-back", Source: 1}, {ID: "half-back", Source: 1},
	}}
	var got []string
	for _, link := range net.MergeOpposite().Links {
		got = append(got, fmt.Sprint(link.ID, "/", link.ReverseID, " ", link.Existing))
	}
	if want := []string{"planned/planned-back false", "built/built-back true", "half/half-back false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMergingTwiceKeepsParallelLinksApart(t *testing.T) {
	net := &network.Network{Links: []network.Link{{ID: "a", Target: 1}, {ID: "b", Source: 1}, {ID: "c", Source: 1}, {ID: "d", Target: 1}}}
	once := net.MergeOpposite()
	if twice := once.MergeOpposite(); len(once.Links) != 2 || !reflect.DeepEqual(twice, once) {
		t.Errorf("%+v became %+v", once.Links, twice.Links)
	}
}

func TestMergeOppositeTakesTheWorseOfEachField(t *testing.T) {
	some := func(value int64) network.Optional[network.Amount] { return network.Some(whole(value)) }
	type link = network.Link
	for name, test := range map[string]struct{ first, second, want link }{
		"cost":          {link{Cost: whole(1)}, link{Cost: whole(2)}, link{Cost: whole(2)}},
		"length":        {link{Length: some(9)}, link{Length: some(8)}, link{Length: some(9)}},
		"one length":    {link{}, link{Length: some(0)}, link{Length: some(0)}},
		"capacity":      {link{Capacity: some(100)}, link{Capacity: some(10)}, link{Capacity: some(10)}},
		"one capacity":  {link{}, link{Capacity: some(10)}, link{Capacity: some(10)}},
		"max_paths":     {link{MaxPaths: network.Some(3)}, link{MaxPaths: network.Some(0)}, link{MaxPaths: network.Some(0)}},
		"one max_paths": {link{}, link{MaxPaths: network.Some(1)}, link{MaxPaths: network.Some(1)}},
		"half safe":     {link{Safe: true, Existing: true}, link{Existing: true}, link{Existing: true}},
		"half built":    {link{Safe: true, Existing: true}, link{Safe: true}, link{Safe: true}},
		"groups":        {link{Groups: []string{"a", "b"}}, link{Groups: []string{"b", "c"}}, link{Groups: []string{"a", "b", "c"}}},
	} {
		for _, arcs := range [][]link{{test.first, test.second}, {test.second, test.first}} {
			arcs[0].Target = 1
			arcs[1].Source = 1
			test.want.Target = 1
			got := (&network.Network{Links: arcs}).MergeOpposite().Links[0]
			got.Attributes = nil
			slices.Sort(got.Groups)
			if !reflect.DeepEqual(got, test.want) {
				t.Errorf("%s: got %+v, want %+v", name, got, test.want)
			}
		}
	}
}

func TestMergeOppositeTurnsTheOnlyRoute(t *testing.T) {
	back := []network.Point{{X: 3}, {X: 2}, {X: 1}}
	net := &network.Network{Links: []network.Link{{Target: 1}, {Source: 1, Route: back}}}
	got := net.MergeOpposite().Links[0].Route
	if !slices.Equal(got, []network.Point{{X: 1}, {X: 2}, {X: 3}}) || back[0].X != 3 {
		t.Errorf("got %v from %v", got, back)
	}
}
