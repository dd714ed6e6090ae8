package overlay

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/geometry"
)

func TestNearestIsTheFirstOfTheClosest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	onGrid := func() geometry.Vector { // which makes ties
		return geometry.Vector{float64(random.IntN(8)), float64(random.IntN(8)), float64(random.IntN(2))}
	}
	for count := 1; count < 200; count++ {
		var sites []site
		for node := range count {
			sites = append(sites, site{onGrid(), node})
		}
		tree := newSiteTree(slices.Clone(sites))
		for range 20 {
			at, want := onGrid(), 0
			for node, s := range sites {
				if at.SquaredDistance(s.at) < at.SquaredDistance(sites[want].at) {
					want = node
				}
			}
			if got, _ := tree.nearest(at); got != want {
				t.Fatalf("of %d sites, %d is nearest to %v; got %d", count, want, at, got)
			}
		}
	}
}
