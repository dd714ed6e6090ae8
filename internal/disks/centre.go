package disks

import (
	"math"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

const (
	mostMoves  = 100
	directions = 12
)

// Centre returns a point from which disk i's links are hit with room to spare, if there is any,
// in as few decimals as keep half of that room. Since the set is maximal, it hits no other link.
func (f *Found) Centre(i int) network.Point {
	disk := &f.Maximal[i]
	r := roomMeter{Found: f, links: disk.Links}
	for _, site := range f.sites {
		if site.Minus(disk.witness).Length() <= f.clear+mostMoves*f.radius {
			r.near = append(r.near, site)
		}
	}
	best, room := r.climb(disk.witness)
	exact := f.routes.Point(best)
	fewestDecimals := 0
	if f.routes.Globe {
		fewestDecimals = 3
	}
	for decimals := fewestDecimals; decimals <= 12; decimals++ {
		scale := math.Pow10(decimals)
		rounded := network.Point{X: math.Round(exact.X*scale) / scale, Y: math.Round(exact.Y*scale) / scale}
		if r.at(f.routes.Vector(rounded)) >= min(room/2, room) {
			return rounded
		}
	}
	return exact
}

// roomMeter says how far a centre can move before it misses one of the links or enters a clear zone.
type roomMeter struct {
	*Found
	links []int
	near  []geometry.Vector // sites
}

func (r *roomMeter) at(centre geometry.Vector) float64 {
	room := r.radius
	for _, site := range r.near {
		room = min(room, centre.Minus(site).Length()-r.clear-witnessOutsideClear*r.tolerance)
	}
	for _, link := range r.links {
		whole := r.routes.Whole(link)
		room = min(room, r.radius-r.routes.Nearest(&whole, centre, 2*r.radius, r.tolerance/64))
	}
	return room
}

// climb is a compass search, which halves its step where no direction is better.
func (r *roomMeter) climb(from geometry.Vector) (best geometry.Vector, room float64) {
	best, room = from, r.at(from)
	step := r.radius / 2
	for moves := 0; moves < mostMoves && step > max(r.tolerance/4, room/16); moves++ {
		from = best
		for direction := range directions {
			next := r.moved(from, step, 2*math.Pi*float64(direction)/directions)
			if more := r.at(next); more > room {
				best, room = next, more
			}
		}
		if best == from {
			step /= 2
		}
	}
	return best, room
}

func (r *roomMeter) moved(from geometry.Vector, step, angle float64) geometry.Vector {
	sin, cos := math.Sincos(angle)
	if !r.routes.Globe {
		return from.Plus(geometry.Vector{step * cos, step * sin})
	}
	sinLon, cosLon := math.Sincos(math.Atan2(from[1], from[0]))
	sinLat, cosLat := math.Sincos(math.Atan2(from[2], math.Hypot(from[0], from[1])))
	east, north := geometry.Vector{-sinLon, cosLon, 0}, geometry.Vector{-sinLat * cosLon, -sinLat * sinLon, cosLat}
	to := from.Plus(east.Times(step * cos)).Plus(north.Times(step * sin))
	return to.Times(geometry.EarthRadius / to.Length())
}
