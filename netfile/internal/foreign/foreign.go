// Package foreign names the formats that are not read, and says how to convert each.
package foreign

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/xmlscan"
)

// kind is a format, as the object of "this is", and what to do about it.
type kind struct{ name, remedy string }

const (
	listLinks   = "list its links as CSV, one a line under source,target"
	useGDAL     = "convert it with GDAL: ogr2ogr network.geojson FILE"
	useGephi    = "open it in Gephi and export it as GraphML"
	useNetworkX = "load it in NetworkX and use write_graphml"
	download    = "download the raw file, not the page that shows it"
)

// Detect reports whether the text is of a kind that is known and not read. It leaves GraphML and
// any JSON object that it cannot name to their readers.
func Detect(src *input.Source) bool { return identify(src).name != "" }

// Refuse returns the error that names the format.
func Refuse(src *input.Source, _ *build.Builder) error {
	k := identify(src)
	return src.At(0).Errorf("this is %s, which is not read as a network; %s", k.name, k.remedy)
}

func identify(src *input.Source) kind {
	opening := strings.TrimSpace(src.Opening(64 << 10).Text)
	switch {
	case strings.HasPrefix(opening, "<"):
		return identifyMarkup(src, opening)
	case strings.HasPrefix(opening, "{") && !strings.HasPrefix(opening, `{\rtf`):
		return identifyObject(src)
	case strings.HasPrefix(opening, "["):
		return identifyList(src)
	}
	return cmp.Or(identifyText(opening), identifyAdjacency(src.Path, opening), identifyYAML(opening))
}

func identifyMarkup(src *input.Source, opening string) kind {
	lower := strings.ToLower(opening[:min(len(opening), 1024)])
	if strings.HasPrefix(lower, "<!doctype html") || strings.HasPrefix(lower, "<html") {
		return kind{"an HTML page", download}
	}
	root := xmlscan.RootName(src.WithText(opening))
	switch strings.ToLower(root) {
	case "", "graphml":
		return kind{}
	case "html":
		return kind{"an HTML page", download}
	case "mxfile", "mxgraphmodel":
		return kind{"a draw.io diagram", "a drawing's lines need not be links, so " + listLinks + " (in its XML, the cells with edge=\"1\")"}
	case "gexf":
		return kind{"GEXF", useGephi + ", or use NetworkX's read_gexf and write_graphml"}
	case "visiodocument":
		return kind{"a Visio drawing", "export a report of its connectors, and " + listLinks}
	case "osm":
		return kind{"OpenStreetMap XML", useGDAL + " lines"}
	case "gpx":
		return kind{"GPX", useGDAL + " tracks"}
	case "featurecollection":
		return kind{"Geography Markup Language", useGDAL}
	case "svg":
		return kind{"an SVG picture", "use the file that it was drawn from, or " + listLinks}
	case "workbook":
		return kind{"an XML spreadsheet of Excel 2003", "save it as .xlsx"}
	}
	// An edge list may have names in angle brackets, and GraphML may be wrapped in something else.
	text := strings.TrimSpace(src.Text)
	closed := strings.HasSuffix(text, "/>") || strings.HasSuffix(text, "/"+root+">") || strings.HasSuffix(text, ":"+root+">")
	if !closed && !strings.HasPrefix(lower, "<?xml") || strings.Contains(opening, "<graphml") {
		return kind{}
	}
	return kind{fmt.Sprintf("XML with the root <%.40s>", root), "export it as GraphML or KML, or " + listLinks}
}

// identifyObject goes by the outermost keys.
func identifyObject(src *input.Source) kind {
	var found kind
	s := jsonscan.New(src)
	_ = s.Object(func(name string) error { // broken JSON is for the node-link reader to report
		if name == "nodes" {
			found = kind{}
			return input.ErrSeenEnough
		}
		found = cmp.Or(found, kindWithKey(name))
		return s.Skip()
	})
	return found
}

func kindWithKey(name string) kind {
	switch name {
	case "arcs":
		return kind{"TopoJSON", useGDAL}
	case "osm3s":
		return kind{"OpenStreetMap's Overpass JSON", "export it as GeoJSON"}
	case "elements":
		return kind{"JSON with \"elements\", such as Cytoscape's", "export it as GraphML"}
	case "Edfa", "gnpy-eqpt-config:equipment":
		return kind{"GNPy's equipment library", "use the topology that goes with it"}
	case "ietf-network:networks":
		return kind{"an IETF network topology (RFC 8345)", listLinks}
	case "nbformat":
		return kind{"a Jupyter notebook", "use the file that it reads, or have it write GraphML"}
	}
	return kind{}
}

func identifyList(src *input.Source) kind {
	s := jsonscan.New(src)
	if s.Skip() != nil || s.Peek() != 0 {
		return kind{}
	}
	return kind{"a JSON list", `if it lists links, write {"nodes": [{"id": …}], "links": [{"source": …, "target": …}]}, or ` + listLinks}
}
