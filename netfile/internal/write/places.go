package write

import (
	"fmt"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// Place is netfile.Place.
type Place struct {
	Name    string
	Centre  network.Point
	Radius  float64
	Outline []network.Point
	Links   []int
}

func placeCells(net *network.Network, kind string, place *Place) (row cells) {
	var ids []string
	for _, link := range place.Links {
		ids = append(ids, net.Links[link].ID)
	}
	row.add(vocab.PlaceMark, kind, textCell)
	row.add("name", place.Name, textCell)
	row.add("radius", coordinateText(place.Radius), numberCell)
	row.add("links", strings.Join(ids, "|"), textCell)
	return row
}

// placeShape gives a centre on a plane as fields, since a map's coordinates are degrees.
func placeShape(row cells, net *network.Network, place *Place) (cells, []network.Point) {
	if net.Geographic {
		return row, []network.Point{place.Centre}
	}
	row.add("x", coordinateText(place.Centre.X), numberCell)
	row.add("y", coordinateText(place.Centre.Y), numberCell)
	return row, nil
}

func (k *kmlWriter) place(folder int, kind string, place *Place) {
	row := placeCells(k.net, kind, place)
	fmt.Fprint(k.out, "<Placemark>")
	k.name(place.Name)
	k.enclose("<Snippet/><description>", balloon(row), "</description>")
	fmt.Fprintf(k.out, "<styleUrl>#style%d</styleUrl><ExtendedData>", folder)
	k.data(row)
	fmt.Fprintf(k.out, "</ExtendedData><MultiGeometry><Point><coordinates>%s</coordinates></Point>", pointsText([]network.Point{place.Centre}, ",", " "))
	if len(place.Outline) > 0 {
		fmt.Fprintf(k.out, "<LineString><tessellate>1</tessellate><coordinates>%s</coordinates></LineString>", pointsText(place.Outline, ",", " "))
	}
	fmt.Fprintln(k.out, "</MultiGeometry></Placemark>")
}
