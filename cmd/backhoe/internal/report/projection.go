package report

import (
	"math"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

// projection leads from a network's coordinates to the drawing. The page has the same in ground.js.
type projection struct {
	Globe  bool       `json:"globe"`
	Middle float64    `json:"middle"` // the longitude opposite the map's edge
	Origin [2]float64 `json:"origin"`
	Factor float64    `json:"factor"`
}

// flat is a position before the drawing is rescaled.
func (pr *projection) flat(p network.Point) point {
	if !pr.Globe {
		return point{p.X, -p.Y}
	}
	return mercator(network.Point{X: pr.Middle + math.Remainder(p.X-pr.Middle, 360), Y: p.Y})
}

func (pr *projection) scaled(p point) point { return p.minus(pr.Origin).times(pr.Factor) }

// disk returns a disk's centre and outline on the drawing. The map's edge does not tear it.
func (pr *projection) disk(d *Disk) (centre point, outline []point) {
	centre = pr.flat(d.centre())
	for _, p := range d.outline(pr.Globe) {
		at := point{centre[0] + p.X - d.Centre[0], pr.flat(p)[1]}
		outline = append(outline, pr.scaled(at))
	}
	return pr.scaled(centre), outline
}

// longestStep, in degrees, keeps a drawn line within about 20 m of the true one at middle latitudes.
const longestStep = 0.25

// followed adds points to a route, since what is straight in longitude and latitude is bent in Mercator's projection.
func followed(route []network.Point) (points []network.Point) {
	for i, to := range route {
		from := route[max(i-1, 0)]
		east := math.Remainder(to.X-from.X, 360)
		north := to.Y - from.Y
		steps := math.Ceil(min(math.Abs(east), math.Abs(north)) / longestStep)
		for step := 1.0; step < steps; step++ {
			points = append(points, network.Point{X: from.X + east*step/steps, Y: from.Y + north*step/steps})
		}
		points = append(points, to)
	}
	return points
}

// greatCircle returns the points between two, about a degree apart.
func greatCircle(from, to network.Point) (points []network.Point) {
	steps := math.Ceil(geometry.MetresApart(from, to) / geometry.EarthRadius / degree)
	for step := 1.0; step < steps; step++ {
		v := geometry.OnGlobe(from).Times(steps - step).Plus(geometry.OnGlobe(to).Times(step))
		points = append(points, network.Point{X: math.Atan2(v[1], v[0]) / degree, Y: math.Atan2(v[2], math.Hypot(v[0], v[1])) / degree})
	}
	return points
}
