// Package disks finds the maximal sets of links that one disk can hit, over all centres on the
// globe or a plane.
//
// It divides the surface into ever smaller cells. The links that any centre in a cell could hit
// are bounded from above, and the cell's own middle shows a set that is really hit. A cell is done
// when all that it could hit lies in a known set. This needs only distances, so routes that overlap,
// touch or cross are no special case, and work goes only where several links are near one another.
//
// No set is missed. A disk that falls short of a link by less than the tolerance may count as
// hitting it, and a centre within three tolerances of a clear zone may count as inside.
package disks

import (
	"context"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// Problem has its distances in the unit of its Routes.
type Problem struct {
	Routes      *corridor.Map
	Radius      float64 // above 0; a link this near to the centre is hit
	Sites       []network.Point
	Clear       float64 // the centre is more than this far from every site
	FewestLinks int     // smaller sets are not wanted; at least 1
}

// Disk is a set of links that one disk hits.
type Disk struct {
	Links   []int // rising
	witness geometry.Vector
}

// Found is the answer. Goroutines may share it.
type Found struct {
	Maximal []Disk // in the order of their links

	routes        *corridor.Map
	sites         []geometry.Vector
	radius, clear float64 // straight
	tolerance     float64
}

// Find returns an error only if the context ends.
func Find(ctx context.Context, problem Problem) (*Found, error) {
	routes := problem.Routes
	found := &Found{routes: routes, radius: routes.Straight(problem.Radius), clear: routes.Straight(problem.Clear)}
	bounds, isDrawn := routes.Bounds()
	if !isDrawn {
		return found, nil
	}
	found.tolerance = tolerance(problem, bounds)
	if !routes.Globe { // a larger disk hits no more, and its square might overflow
		found.radius = min(found.radius, bounds.High.Minus(bounds.Low).Length()+2*found.clear+found.tolerance+farthestSite(problem, bounds))
	}
	for _, site := range problem.Sites {
		found.sites = append(found.sites, routes.Vector(site))
	}
	all := contents{sites: found.sites}
	for link := range routes.Links() {
		if routes.Has(link) {
			all.pieces = append(all.pieces, routes.Whole(link))
		}
	}
	s := &search{
		Found: found, fewest: problem.FewestLinks, known: newFamily(routes.Links()),
		diameter: routes.Straight(2*problem.Radius) + found.tolerance/4,
	}
	for _, root := range rootCells(routes.Globe, bounds.Widened(found.radius+found.tolerance)) {
		s.waiting = append(s.waiting, task{root, &all})
	}
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	found.Maximal = s.known.disks()
	slices.SortFunc(found.Maximal, func(a, b Disk) int { return slices.Compare(a.Links, b.Links) })
	return found, nil
}

// tolerance is a millimetre on the globe, or less for a tiny disk. It stays far above rounding errors.
func tolerance(problem Problem, bounds geometry.Box) float64 {
	if problem.Routes.Globe {
		return min(1e-3, max(1e-6, problem.Radius*4e-5))
	}
	size := max(bounds.Low.Length(), bounds.High.Length(), math.SmallestNonzeroFloat32)
	return max(min(problem.Radius, size)*1e-7, (size+problem.Clear)*1e-12)
}

func farthestSite(problem Problem, bounds geometry.Box) (farthest float64) {
	for _, site := range problem.Sites {
		farthest = max(farthest, problem.Routes.Vector(site).Minus(bounds.Low).Length())
	}
	return farthest
}
