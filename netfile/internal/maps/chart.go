package maps

import (
	"math"

	"github.com/backhoe/backhoe/internal/geometry"
)

// chart is the plane of a surface's own coordinates, scaled to metres at the equator. Segments are
// straight on it, so a search along one needs no trigonometry and meets only the boxes beside it.
func (s surface) chart() surface {
	if s.isPlane() {
		return s
	}
	return surface{metresPerDegree}
}

const (
	chartPole = 90 * metresPerDegree
	chartTurn = 360 * metresPerDegree
)

// strip is what may be within reach of a stretch of a line, on a chart. It holds no Vector,
// since arrays stay out of registers, and a strip is laid along every segment.
type strip struct {
	on    surface
	reach float64

	x, y, east, north float64 // the start of the chord, and the way to its end
	bulge             float64 // how far the line strays from the chord

	boxes int // that gather has tried
}

func (s surface) newStrip(reach float64) strip {
	const scaleError = 1.0001
	return strip{on: s, reach: min(reach, farthest)*scaleError + 4*treeStep}
}

// layAlong takes one segment, or several of which none crosses the antimeridian.
func (s *strip) layAlong(path Polyline) {
	scale, start := s.on.chart().metresPerUnit, path[0]
	east, north := path.last().X-start.X, path.last().Y-start.Y
	s.bulge = 0
	if len(path) == 2 {
		east = s.on.wrap(east)
	} else {
		s.bulge = scale * bulge(path, east, north)
	}
	s.x = scale * start.X
	s.y = scale * start.Y
	s.east = scale * east
	s.north = scale * north
}

// bulge is the greatest distance of a vertex from the chord that leads so far east and north.
func bulge(path Polyline, east, north float64) float64 {
	chord, widest := east*east+north*north, 0.0
	for _, vertex := range path {
		x, y := vertex.X-path[0].X, vertex.Y-path[0].Y
		if ahead := x*east + y*north; ahead > 0 && chord > 0 {
			share := min(ahead/chord, 1)
			x -= share * east
			y -= share * north
		}
		widest = max(widest, x*x+y*y)
	}
	return math.Sqrt(widest)
}

func (s surface) crossesAntimeridian(path Polyline) bool {
	for i := 1; i < len(path) && !s.isPlane(); i++ {
		if math.Abs(path[i].X-path[i-1].X) > 180 {
			return true
		}
	}
	return false
}

// reachEast is how far the reach may stretch east and west of a place between these two heights.
// It uses that a cosine lies above its chord.
func (s *strip) reachEast(low, high float64) float64 {
	if s.on.isPlane() {
		return s.reach
	}
	if -low > high {
		high = -low
	}
	toPole := chartPole - high - s.reach
	if toPole <= s.reach/4 {
		return chartTurn
	}
	return s.reach * chartPole / toPole
}

// misses reports whether a box is surely outside the strip: beyond its ends, or to one side of it.
func (s *strip) misses(low, high *geometry.Vector) bool {
	east, north := s.east, s.north
	halfHeight := (high[1]-low[1])/2 + s.reach + s.bulge
	up := (high[1]+low[1]-north)/2 - s.y
	if math.Abs(up) > halfHeight+math.Abs(north)/2 {
		return true
	}
	halfWidth := (high[0]-low[0])/2 + s.reachEast(low[1], high[1]) + s.bulge
	across := (high[0]+low[0]-east)/2 - s.x
	if math.Abs(across) > halfWidth+math.Abs(east)/2 {
		return true
	}
	return math.Abs(across*north-up*east) > halfWidth*math.Abs(north)+halfHeight*math.Abs(east)
}

// gather appends the entries that are in the strip, and gives up once it has more than most. It also looks a turn
// of the globe to the west and to the east, and moves what it finds there. Near a pole an entry may come twice.
func (s *strip) gather(t *pointTree, most int, found []treeEntry) []treeEntry {
	found = s.gatherBelow(t, most, found)
	if s.on.isPlane() {
		return found
	}
	start := s.x
	for _, shift := range [...]float64{-chartTurn, chartTurn} {
		s.x = start + shift
		first := len(found)
		found = s.gatherBelow(t, most, found)
		for i := first; i < len(found); i++ {
			found[i].at[0] -= shift
		}
	}
	s.x = start
	return found
}

func (s *strip) gatherBelow(t *pointTree, most int, found []treeEntry) []treeEntry {
	s.boxes++
	if len(found) > most || s.misses(&t.box.Low, &t.box.High) {
		return found
	}
	if t.halves != nil {
		found = s.gatherBelow(&t.halves[0], most, found)
		return s.gatherBelow(&t.halves[1], most, found)
	}
	s.boxes += len(t.entries)
	for i := 0; i < len(t.entries) && len(found) <= most; i++ {
		if entry := &t.entries[i]; !s.misses(&entry.at, &entry.at) {
			found = append(found, *entry)
		}
	}
	return found
}
