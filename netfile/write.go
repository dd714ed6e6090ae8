package netfile

import (
	"bufio"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/netfile/internal/write"
	"github.com/backhoe/backhoe/network"
)

// Output is a kind of file that Write makes.
type Output string

// The forms. The three tables are CSV, and hold a network together; each other form holds it alone.
const (
	LinkTable   Output = "links"
	NodeTable   Output = "nodes"
	DemandTable Output = "demands"
	NodeLink    Output = "node-link"
	GraphML     Output = "graphml"
	GeoJSON     Output = "geojson"
	KML         Output = "kml" // only for a network on the globe
	KMZ         Output = "kmz" // KML, zipped
)

// Write writes a network so that Read gives it back. Only CostBasis changes, and tables have no place for Name.
func Write(w io.Writer, net *network.Network, form Output) error {
	return WriteInFolders(w, net, form, "", nil)
}

// Folder is some links and nodes, by index, that KML shows together and alike.
type Folder struct {
	Name         string
	Colour       string  // as "#rrggbb"
	Width        float64 // of its lines, in pixels
	Links, Nodes []int
	Places       []Place
}

// Place is a disk on the map, such as a dig. It is no part of the network, and Read passes over it.
type Place struct {
	Name    string
	Centre  network.Point
	Radius  float64         // metres, or the plane's unit
	Outline []network.Point // which KML draws
	Links   []int           // those that it hits, by index
}

// WriteInFolders is Write with a description and folders, which only KML and KMZ show. GeoJSON has their places.
// Later folders are drawn over earlier ones. What is in several is still read back once.
func WriteInFolders(w io.Writer, net *network.Network, form Output, description string, folders []Folder) error {
	if err := net.Validate(); err != nil {
		return err
	}
	if err := checkPlaces(net, folders); err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	var err error
	switch form {
	case LinkTable:
		err = write.LinkTable(out, net)
	case NodeTable:
		err = write.NodeTable(out, net)
	case DemandTable:
		err = write.DemandTable(out, net)
	case NodeLink:
		write.NodeLink(out, net)
	case GeoJSON:
		write.GeoJSON(out, net, forWriter(folders))
	case GraphML:
		err = write.GraphML(out, net)
	case KML:
		err = write.KML(out, net, description, forWriter(folders))
	case KMZ:
		err = write.KMZ(out, net, description, forWriter(folders))
	default:
		err = fmt.Errorf("there is no form %q", form)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func checkPlaces(net *network.Network, folders []Folder) error {
	for _, folder := range folders {
		for _, place := range folder.Places {
			for _, link := range place.Links {
				if link < 0 || link >= len(net.Links) {
					return fmt.Errorf("a place has the index %d, of %d", link, len(net.Links))
				}
			}
		}
	}
	return nil
}

func forWriter(folders []Folder) []write.Folder {
	converted := make([]write.Folder, len(folders))
	for i, folder := range folders {
		converted[i] = write.Folder{Name: folder.Name, Colour: folder.Colour, Width: folder.Width, Links: folder.Links, Nodes: folder.Nodes}
		for _, place := range folder.Places {
			converted[i].Places = append(converted[i].Places, write.Place(place))
		}
	}
	return converted
}
