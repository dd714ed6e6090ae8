package display

import (
	"math"
	"regexp"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Place says where a dig or a disaster is, and what it takes. The coordinates tell sites of one name apart.
func (n *Names) Place(place plan.Place) string {
	const mostNamed = 4
	text := n.Where(place)
	if len(place.Links) == 0 {
		return text
	}
	bundles := n.bundles(place.Links)
	if len(bundles) > mostNamed {
		bundles = bundles[:mostNamed-1]
	}
	var named []string
	rest := len(place.Links)
	for _, b := range bundles {
		rest -= b.links
		if b.links > 1 {
			b.ends += " (" + words.Number(b.links) + " of them)"
		}
		named = append(named, b.ends)
	}
	if rest > 0 {
		named = append(named, words.Number(rest)+" more")
	}
	if len(place.Links) == 1 {
		return text + ", on the link " + named[0]
	}
	return text + ", on the links " + Series(named, "and")
}

// bundle is the links between two nodes.
type bundle struct {
	ends  string
	links int
}

func (n *Names) bundles(ids []string) (bundles []bundle) {
	position := map[[2]int]int{}
	for _, id := range ids {
		link := n.LinkWithID(id)
		pair := [2]int{min(link.Source, link.Target), max(link.Source, link.Target)}
		if _, seen := position[pair]; !seen {
			position[pair] = len(bundles)
			bundles = append(bundles, bundle{ends: n.net.Nodes[link.Source].Label() + " – " + n.net.Nodes[link.Target].Label()})
		}
		bundles[position[pair]].links++
	}
	return bundles
}

// Where is Place without the links: "14 km north of Francistown (-21.05, 27.5)".
func (n *Names) Where(place plan.Place) string {
	east, north := place.X, place.Y
	if n.net.Geographic {
		east, north = place.Lon, place.Lat
	}
	if east != nil && north != nil {
		if near := n.Near(network.Point{X: *east, Y: *north}); near != "" {
			return near + " (" + place.String() + ")"
		}
	}
	return "at (" + place.String() + ")"
}

// Around is Where for a point.
func (n *Names) Around(point network.Point) string { return n.Where(n.PlaceAt(point)) }

// PlaceAt makes a place with no links, and with no more decimals than are of use.
func (n *Names) PlaceAt(point network.Point) plan.Place {
	east := n.Rounded(point.X)
	north := n.Rounded(point.Y)
	if n.net.Geographic {
		return plan.Place{Lon: &east, Lat: &north}
	}
	return plan.Place{X: &east, Y: &north}
}

// Rounded keeps a coordinate to about a metre on the globe, and to nine figures on a plane.
func (n *Names) Rounded(value float64) float64 {
	if n.net.Geographic {
		return math.Round(value*1e5) / 1e5
	}
	return significant(value, 9)
}

func significant(value float64, figures int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', figures-1, 64), 64)
	return rounded
}

// Near gives the way to a point from the nearest landmark, or "" if there is none. It looks at them all.
func (n *Names) Near(point network.Point) string {
	if n.landmarks == nil {
		n.findLandmarks()
	}
	if len(n.landmarks) == 0 {
		return ""
	}
	at := n.vector(point)
	nearest := n.landmarks[0]
	for _, other := range n.landmarks[1:] {
		if other.at.SquaredDistance(at) < nearest.at.SquaredDistance(at) {
			nearest = other
		}
	}
	name := n.net.Nodes[nearest.node].Label() // the coordinates tell namesakes apart
	from := n.net.Nodes[nearest.node].Position.Value
	distance := nearest.at.Minus(at).Length()
	east := point.X - from.X
	north := point.Y - from.Y
	if n.net.Geographic {
		distance = math.Round(geometry.MetresApart(from, point))
		east, north = heading(from, point)
	}
	if distance == 0 {
		return "at " + name
	}
	return Rough(distance, n.net.Geographic) + " " + compass(east, north) + " of " + name
}

// landmark is a node by which places are named.
type landmark struct {
	node int
	at   geometry.Vector
}

// junctionID is what reading a map calls a node where lines meet and there is no site.
var junctionID = regexp.MustCompile(`(^|:)n\d+$`)

// findLandmarks takes junctions only if no site has a position.
func (n *Names) findLandmarks() {
	const mostNamesakes = 2 // a commoner name, such as "fork", is that of no town
	junctions := []landmark{}
	for i, node := range n.net.Nodes {
		if !node.Position.Set {
			continue
		}
		found := landmark{i, n.vector(node.Position.Value)}
		if junctionID.MatchString(node.Label()) || n.labelled[node.Label()] > mostNamesakes {
			junctions = append(junctions, found)
		} else {
			n.landmarks = append(n.landmarks, found)
		}
	}
	if n.landmarks == nil {
		n.landmarks = junctions
	}
}

func (n *Names) vector(point network.Point) geometry.Vector {
	if n.net.Geographic {
		return geometry.OnGlobe(point)
	}
	return geometry.Vector{point.X, point.Y}
}

// heading is the direction in which the great circle sets out.
func heading(from, to network.Point) (east, north float64) {
	const radians = math.Pi / 180
	sinFrom, cosFrom := math.Sincos(from.Y * radians)
	sinTo, cosTo := math.Sincos(to.Y * radians)
	sinTurn, cosTurn := math.Sincos((to.X - from.X) * radians)
	return sinTurn * cosTo, cosFrom*sinTo - sinFrom*cosTo*cosTurn
}

func compass(east, north float64) string {
	points := [...]string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}
	eighths := int(math.Round(math.Atan2(east, north) / (math.Pi / 4)))
	return points[(eighths+len(points))%len(points)]
}

// Rough writes metres on the globe, or a distance on a plane, to two figures or in whole units.
func Rough(distance float64, onGlobe bool) string { return toFigures(distance, onGlobe, 2) }

// Length is Rough with three figures.
func Length(distance float64, onGlobe bool) string { return toFigures(distance, onGlobe, 3) }

func toFigures(distance float64, onGlobe bool, figures int) string {
	unit := ""
	switch {
	case onGlobe && distance >= 999.5:
		distance /= 1000
		unit = " km"
	case onGlobe:
		figures = 1
		unit = " m"
	}
	rounded := math.Round(distance)
	if distance < math.Pow10(figures) {
		rounded = significant(distance, figures)
	}
	return words.Thousands(strconv.FormatFloat(rounded, 'f', -1, 64)) + unit
}
