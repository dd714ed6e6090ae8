package network_test

import (
	"testing"

	"github.com/backhoe/backhoe/network"
)

// The distances are arcs of known angle on a sphere of radius 6371.0088 km.
func TestGreatCircleKm(t *testing.T) {
	for _, test := range []struct {
		name string
		a, b network.Point
		want string
	}{
		{"same point", network.Point{X: 8, Y: 50}, network.Point{X: 8, Y: 50}, "0"},
		{"1° of latitude", network.Point{X: 8, Y: 50}, network.Point{X: 8, Y: 51}, "111.195"},
		{"1° across the date line", network.Point{X: 179.5}, network.Point{X: -179.5}, "111.195"},
		{"60° over the pole", network.Point{Y: 60}, network.Point{X: 180, Y: 60}, "6671.705"},
		{"60° along a parallel", network.Point{Y: 45}, network.Point{X: 90, Y: 45}, "6671.705"},
		{"antipodes", network.Point{X: 10, Y: 20}, network.Point{X: -170, Y: -20}, "20015.114"},
	} {
		there, back := network.GreatCircleKm(test.a, test.b), network.GreatCircleKm(test.b, test.a)
		if there.String() != test.want || back != there {
			t.Errorf("%s: %v there and %v back, want %s", test.name, there, back, test.want)
		}
	}
}
