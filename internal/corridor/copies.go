package corridor

import "github.com/backhoe/backhoe/internal/geometry"

const (
	samplesPerRoute = 9
	// sameRouteMetres is about the width of a road.
	sameRouteMetres = 25
)

// Copy is a link that has other links beside it for most of its route, such as Other.
type Copy struct{ Link, Other int }

// Copies judges each route by a few evenly spaced points. Its work is bounded, so among thousands
// of long routes that cross it may stop early, and then complete is false.
func (m *Map) Copies() (copies []Copy, complete bool) {
	finder := copyFinder{Map: m, workLeft: 2_000_000 + 60*len(m.routes)}
	for link := range m.routes {
		if finder.workLeft < 0 {
			return copies, false
		}
		if !m.Has(link) {
			continue
		}
		if other, found := finder.companion(link); found {
			copies = append(copies, Copy{link, other})
		}
	}
	return copies, true
}

type copyFinder struct {
	*Map
	workLeft int
}

// companion returns the link that was beside the middle one of the points that have any.
func (f *copyFinder) companion(link int) (other int, found bool) {
	length := f.Length(link)
	if length == 0 {
		return 0, false
	}
	within := f.sameRouteWithin(length)
	others := make([]int, 0, samplesPerRoute)
	for i, position := range f.evenlySpaced(link, length) {
		if i-len(others) > samplesPerRoute/2 {
			return 0, false
		}
		if other, found := f.otherNear(link, f.Vector(f.PointAt(link, position)), within); found {
			others = append(others, other)
		}
	}
	if len(others) <= samplesPerRoute/2 {
		return 0, false
	}
	return others[len(others)/2], true
}

// sameRouteWithin is less for a short link, lest those that merely meet its ends count. A plane has no known unit.
func (m *Map) sameRouteWithin(length float64) float64 {
	if m.Globe {
		return min(sameRouteMetres, length/20)
	}
	return length / 200
}

// Alike reports whether two links have one route, in either direction, judging as Copies does.
func (m *Map) Alike(a, b int) bool { return m.follows(a, b) && m.follows(b, a) }

func (m *Map) follows(link, other int) bool {
	length := m.Length(link)
	if length == 0 {
		return true
	}
	within := m.sameRouteWithin(length)
	whole := m.Whole(other)
	for _, position := range m.evenlySpaced(link, length) {
		if !m.Reaches(&whole, m.Vector(m.PointAt(link, position)), within, within/100) {
			return false
		}
	}
	return true
}

// evenlySpaced returns the middles of equal parts of a route, as positions for PointAt.
func (m *Map) evenlySpaced(link int, length float64) (positions [samplesPerRoute]float64) {
	vectors := m.routes[link].vectors
	passed, next := 0.0, 0
	for segment := range len(vectors) - 1 {
		step := m.Apart(vectors[segment], vectors[segment+1])
		for ; next < samplesPerRoute; next++ {
			left := length*(float64(next)+0.5)/samplesPerRoute - passed
			if left >= step {
				break
			}
			positions[next] = float64(segment) + left/step
		}
		passed += step
	}
	return positions
}

func (f *copyFinder) otherNear(link int, point geometry.Vector, within float64) (other int, found bool) {
	at := geometry.Box{Low: point, High: point}
	for candidate := range f.boxes().meeting(at.Widened(within)) {
		f.workLeft--
		if candidate.Link != link && f.Reaches(candidate, point, within, within/100) {
			return candidate.Link, true
		}
	}
	return 0, false
}
