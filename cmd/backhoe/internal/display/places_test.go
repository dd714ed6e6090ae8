package display

import (
	"testing"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func TestPlacesAreNamedFromTheNearestSite(t *testing.T) {
	at := func(x, y float64) network.Optional[network.Point] { return network.Some(network.Point{X: x, Y: y}) }
	net := &network.Network{
		Nodes: []network.Node{{ID: "1", Name: "Suva", Position: at(179.9, 0)}, {ID: "n1", Position: at(-179.9, 0)}, {ID: "Lima", Position: at(3, 4)}},
		Links: []network.Link{{ID: "a", Target: 1}, {ID: "b", Target: 2}, {ID: "c", Source: 2}},
	}
	for _, c := range []struct {
		onGlobe bool
		place   plan.Place
		want    string
	}{
		{true, plan.Place{Lon: new(-179.9), Lat: new(0.0), Links: []string{"a", "b"}}, "22 km east of Suva (0, -179.9), on the links Suva – n1 and Suva – Lima"},
		{true, plan.Place{Lon: new(3.0), Lat: new(3.995), Links: []string{"b"}}, "556 m south of Lima (3.995, 3), on the link Suva – Lima"},
		{true, plan.Place{Lon: new(3.0), Lat: new(4.0), Links: []string{"b", "c"}}, "at Lima (4, 3), on the links Suva – Lima (2 of them)"},
		{true, plan.Place{Lon: new(3.0), Lat: new(4.0)}, "at Lima (4, 3)"},
		{false, plan.Place{X: new(2.0), Y: new(5.0)}, "1.4 north-west of Lima (2, 5)"},
		{false, plan.Place{}, "at (nowhere)"},
	} {
		net.Geographic = c.onGlobe
		if got := NewNames(net).Place(c.place); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
