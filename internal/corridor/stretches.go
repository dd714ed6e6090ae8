package corridor

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// crossingRadii is how long two straight routes that cross at 30° are within one dig of each other.
const crossingRadii = 8

// Stretch is a part of one link's route, all along which some others are within one dig of it.
type Stretch struct {
	Links  []int // rising; the stretch is measured along the first
	Length float64
	Route  []network.Point
	Middle network.Point
	// Crossing says that the links only cross or touch here.
	Crossing bool

	span
}

// Stretches finds where the routes of the wanted links are within twice the radius of one another,
// longest first. It leaves out what no dig reaches whose centre is more than clearance from every node.
// Wherever a link is that near a later one, a stretch that lists both is that near too,
// unless they merely meet at a site.
// The time is about linear in the points, for each pair of links that are near.
func Stretches(ctx context.Context, net *network.Network, wanted func(*network.Link) bool, radius, clearance float64) ([]Stretch, error) {
	routes := OfRoutes(net, wanted)
	sites := ofNodes(net)
	precision := max(radius/500, 1e-3)
	if !net.Geographic {
		precision = radius / 500
	}
	f := stretchFinder{
		Map:       routes,
		radius:    radius,
		nearRoute: nearSearch{ctx: ctx, own: routes, others: routes, straight: routes.Straight(2 * radius), precision: precision},
		nearSite:  nearSearch{ctx: ctx, own: routes, others: sites, straight: routes.Straight(max(0, clearance-radius)), precision: precision},
		listedIn:  make([][]int, len(net.Links)),
	}
	for link := range net.Links {
		if routes.Has(link) {
			f.follow(link)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(f.found, func(a, b Stretch) int { return cmp.Compare(b.Length, a.Length) })
	return f.found, nil
}

// ofNodes maps each node as a route of no length.
func ofNodes(net *network.Network) *Map {
	points := network.Network{Geographic: net.Geographic}
	for i := range net.Nodes {
		if position := net.Nodes[i].Position; position.Set {
			points.Links = append(points.Links, network.Link{Route: []network.Point{position.Value, position.Value}})
		}
	}
	return OfRoutes(&points, Every)
}

type stretchFinder struct {
	*Map
	radius              float64
	nearRoute, nearSite nearSearch
	found               []Stretch
	listedIn            [][]int // by link, the stretches along earlier links that have it
}

// change is where another link comes near, or leaves.
type change struct {
	at    float64
	link  int
	comes bool
}

// follow adds the stretches along a link, with later links, that no earlier stretch stands for.
func (f *stretchFinder) follow(link int) {
	box := f.boxOf(link)
	beside := map[int][]span{}
	for other := range f.boxes().meeting(box.Widened(f.nearRoute.straight)) {
		if other.Link <= link {
			continue
		}
		if spans := f.nearRoute.spans(link, other.Link, wholeRoute); spans != nil {
			beside[other.Link] = spans
		}
	}
	if len(beside) == 0 {
		return
	}
	var atSites []span
	for site := range f.nearSite.others.boxes().meeting(box.Widened(f.nearSite.straight)) {
		atSites = append(atSites, f.nearSite.spans(link, site.Link, wholeRoute)...)
	}
	atSites = united(atSites)
	listed := f.listedAlready(link)
	var running, crossing []change
	for other, spans := range beside {
		holes := united(slices.Concat(atSites, listed[other]))
		for _, whole := range spans {
			changes := &running
			if f.lengthOf(f.pointsOf(link, whole)) <= crossingRadii*f.radius {
				if f.leavesSite(link, whole, atSites) {
					continue
				}
				changes = &crossing
			}
			for _, part := range whole.without(holes) {
				*changes = append(*changes, change{part.from, other, true}, change{part.to, other, false})
			}
		}
	}
	f.sweep(link, running, false)
	f.sweep(link, crossing, true)
}

// leavesSite reports whether a span has an end of its link that is at a site. Where the radius
// is near the clearance, all links of a site would otherwise touch just outside it.
func (f *stretchFinder) leavesSite(link int, s span, atSites []span) bool {
	last := float64(len(f.routes[link].points) - 1)
	if len(atSites) == 0 || f.nearSite.straight == 0 {
		return false
	}
	return s.from == 0 && atSites[0].from == 0 || s.to == last && atSites[len(atSites)-1].to == last
}

// listedAlready returns, by later link, the parts of this one that are near a stretch with both.
func (f *stretchFinder) listedAlready(link int) map[int][]span {
	listed := map[int][]span{}
	for _, i := range f.listedIn[link] {
		earlier := &f.found[i]
		later := earlier.Links[slices.Index(earlier.Links, link)+1:]
		if len(later) == 0 {
			continue
		}
		spans := f.nearRoute.spans(link, earlier.Links[0], earlier.span)
		for _, other := range later {
			listed[other] = append(listed[other], spans...)
		}
	}
	return listed
}

// sweep starts a new stretch at each change.
func (f *stretchFinder) sweep(link int, changes []change, crossing bool) {
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	present := map[int]bool{link: true}
	for i, c := range changes {
		if len(present) > 1 && c.at > changes[i-1].at {
			f.add(Stretch{Links: slices.Sorted(maps.Keys(present)), Crossing: crossing, span: span{changes[i-1].at, c.at}})
		}
		if c.comes {
			present[c.link] = true
		} else {
			delete(present, c.link)
		}
	}
}

func (f *stretchFinder) add(s Stretch) {
	s.Route = f.pointsOf(s.Links[0], s.span)
	s.Length = f.lengthOf(s.Route)
	if s.Length < 10*f.nearRoute.precision { // what rounding leaves between two changes at one place
		return
	}
	s.Middle = f.PointAt(s.Links[0], (s.from+s.to)/2)
	for _, link := range s.Links[1:] {
		f.listedIn[link] = append(f.listedIn[link], len(f.found))
	}
	f.found = append(f.found, s)
}

func (m *Map) pointsOf(link int, s span) []network.Point {
	inner := m.routes[link].points[int(s.from)+1 : max(int(s.from)+1, int(math.Ceil(s.to)))]
	return slices.Concat([]network.Point{m.PointAt(link, s.from)}, inner, []network.Point{m.PointAt(link, s.to)})
}

// lengthOf measures a long segment in steps, since on the globe it is no great circle.
func (m *Map) lengthOf(points []network.Point) (length float64) {
	at := m.Vector(points[0])
	for i, from := range points[:len(points)-1] {
		east, north := m.step(from, points[i+1])
		steps := 1
		if m.Globe {
			steps += int(math.Abs(east))
		}
		for step := range steps {
			share := float64(step+1) / float64(steps)
			next := m.Vector(network.Point{X: from.X + share*east, Y: from.Y + share*north})
			length += m.Apart(at, next)
			at = next
		}
	}
	return length
}

// PartCrossings sets the crossings apart, and makes one of those that are within a dig of each other.
func PartCrossings(stretches []Stretch, onGlobe bool, radius float64) (running, crossings []Stretch) {
	surface := Map{Globe: onGlobe}
	side := crossingRadii * radius
	inCell := map[geometry.Vector][]int{}
	for _, s := range stretches {
		if !s.Crossing {
			running = append(running, s)
			continue
		}
		at := surface.Vector(s.Middle)
		cell := geometry.Vector{math.Floor(at[0] / side), math.Floor(at[1] / side), math.Floor(at[2] / side)}
		var nearby []int
		for i := range 27 {
			nearby = append(nearby, inCell[cell.Plus(geometry.Vector{float64(i%3 - 1), float64(i/3%3 - 1), float64(i/9 - 1)})]...)
		}
		same := slices.IndexFunc(nearby, func(i int) bool { return surface.Apart(at, surface.Vector(crossings[i].Middle)) <= 2*radius })
		if same < 0 {
			inCell[cell] = append(inCell[cell], len(crossings))
			crossings = append(crossings, s)
			continue
		}
		first := &crossings[nearby[same]]
		first.Links = slices.Compact(slices.Sorted(slices.Values(slices.Concat(first.Links, s.Links))))
	}
	return running, crossings
}

// TotalLength adds stretches up.
func TotalLength(stretches []Stretch) (length float64) {
	for _, s := range stretches {
		length += s.Length
	}
	return length
}
