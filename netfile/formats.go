package netfile

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/csplib"
	"github.com/backhoe/backhoe/netfile/internal/dimacs"
	"github.com/backhoe/backhoe/netfile/internal/dot"
	"github.com/backhoe/backhoe/netfile/internal/foreign"
	"github.com/backhoe/backhoe/netfile/internal/gnpy"
	"github.com/backhoe/backhoe/netfile/internal/graphs"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/lgf"
	"github.com/backhoe/backhoe/netfile/internal/maps/esri"
	"github.com/backhoe/backhoe/netfile/internal/maps/geojson"
	"github.com/backhoe/backhoe/netfile/internal/maps/geopackage"
	"github.com/backhoe/backhoe/netfile/internal/maps/kml"
	"github.com/backhoe/backhoe/netfile/internal/maps/shapefile"
	"github.com/backhoe/backhoe/netfile/internal/net2plan"
	"github.com/backhoe/backhoe/netfile/internal/netbox"
	"github.com/backhoe/backhoe/netfile/internal/ofds"
	"github.com/backhoe/backhoe/netfile/internal/pyntm"
	"github.com/backhoe/backhoe/netfile/internal/repetita"
	"github.com/backhoe/backhoe/netfile/internal/rocketfuel"
	"github.com/backhoe/backhoe/netfile/internal/sidefile"
	"github.com/backhoe/backhoe/netfile/internal/sndlib"
	"github.com/backhoe/backhoe/netfile/internal/stp"
	"github.com/backhoe/backhoe/netfile/internal/tables"
	"github.com/backhoe/backhoe/netfile/internal/tsplib"
)

// parser feeds a file's nodes to the builder, then its links and demands.
type parser func(*input.Source, *build.Builder) error

// format is one kind of file.
type format struct {
	name         string // for File.Format
	title        string // for messages
	detect       func(*input.Source) bool
	parse        parser
	workbook     bool // it reads a source's sheets, not its text
	binary       bool // it reads a source that is neither text nor a workbook
	impliesNodes bool // nodes are not declared: whatever a link names is one
	snaps        bool // it joins lines by their positions, so Options.Snap applies
	plain        bool // it is a table with no marks of its own
	tabular      bool // a plain table of nodes or demands may look like it
	demandsOnly  bool // it has demands between the nodes of another file
}

// takes reports whether the source is of the kind that the format reads.
func (f format) takes(src *input.Source) bool {
	isWorkbook := src.Sheets != nil
	return f.workbook == isWorkbook && f.binary == (!isWorkbook && src.Text == "")
}

// formats is every kind of file that is read. The first whose detector matches is taken,
// so they are in order of how much a match proves.
var formats = []format{
	// Words that only this format has.
	{title: "GNPy's services", detect: gnpy.DetectServices, parse: gnpy.ParseServices, demandsOnly: true},
	{title: "REPETITA's demands", detect: repetita.DetectDemands, parse: repetita.ParseDemands, demandsOnly: true},
	{name: "dimacs", title: "DIMACS", detect: dimacs.Detect, parse: dimacs.Parse},
	{name: "dot", title: "Graphviz DOT", detect: dot.Detect, parse: dot.Parse},
	{name: "esri-json", title: "Esri JSON", detect: esri.Detect, parse: esri.Parse, snaps: true},
	{name: "geopackage", title: "GeoPackage", detect: geopackage.Detect, parse: geopackage.Parse, binary: true, snaps: true},
	{name: "gml", title: "GML", detect: graphs.DetectGML, parse: graphs.ParseGML},
	{name: "gnpy", title: "GNPy", detect: gnpy.DetectJSON, parse: gnpy.ParseJSON},
	{name: "gnpy", title: "GNPy", detect: gnpy.DetectWorkbook, parse: gnpy.ParseWorkbook, workbook: true, tabular: true},
	{name: "kml", title: "KML", detect: kml.Detect, parse: kml.Parse, snaps: true},
	{name: "kml", title: "KML", detect: kml.DetectKMZ, parse: kml.ParseKMZ, binary: true, snaps: true},
	{name: "lgf", title: "LEMON's LGF", detect: lgf.Detect, parse: lgf.Parse},
	{name: "net2plan", title: "Net2Plan", detect: net2plan.Detect, parse: net2plan.Parse},
	{name: "netbox", title: "NetBox", detect: netbox.Detect, parse: netbox.Parse, impliesNodes: true, tabular: true},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectGeoJSON, parse: ofds.ParseGeoJSON},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectJSON, parse: ofds.ParseJSON},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectCSV, parse: ofds.ParseCSV, tabular: true},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectWorkbook, parse: ofds.ParseWorkbook, workbook: true, tabular: true},
	{name: "pyntm", title: "pyNTM", detect: pyntm.Detect, parse: pyntm.Parse},
	{name: "repetita", title: "REPETITA", detect: repetita.Detect, parse: repetita.Parse},
	{name: "shapefile", title: "a shapefile", detect: shapefile.Detect, parse: shapefile.Parse, binary: true, snaps: true},
	{name: "sndlib", title: "SNDlib", detect: sndlib.DetectNative, parse: sndlib.ParseNative},
	{name: "sndlib", title: "SNDlib", detect: sndlib.DetectXML, parse: sndlib.ParseXML},
	{name: "stp", title: "STP", detect: stp.Detect, parse: stp.Parse},
	{name: "tsplib", title: "TSPLIB", detect: tsplib.Detect, parse: tsplib.Parse},

	// A syntax that other formats use too, such as JSON.
	{name: "csplib", title: "CSPLib", detect: csplib.Detect, parse: csplib.Parse},
	{name: "geojson", title: "GeoJSON", detect: geojson.Detect, parse: geojson.Parse, snaps: true},
	{detect: foreign.Detect, parse: foreign.Refuse, tabular: true}, // before the readers that take any XML, JSON or text
	{name: "graphml", title: "GraphML", detect: graphs.DetectGraphML, parse: graphs.ParseGraphML},
	{name: "node-link", title: "node-link JSON", detect: graphs.DetectNodeLink, parse: graphs.ParseNodeLink},
	{name: "rocketfuel", title: "Rocketfuel", detect: rocketfuel.Detect, parse: rocketfuel.Parse, impliesNodes: true, tabular: true},
	{name: "wkt", title: "a table of WKT", detect: tables.DetectShapes, parse: tables.ParseShapes, snaps: true, tabular: true},
	{name: "wkt", title: "a table of WKT", detect: tables.DetectShapes, parse: tables.ParseShapes, workbook: true, snaps: true, tabular: true},

	// What nearly any text or workbook might have.
	{name: "csv", title: "CSV", detect: tables.DetectCSV, parse: tables.ParseCSV, impliesNodes: true, plain: true},
	{name: "edges", title: "an edge list", detect: tables.DetectEdgeList, parse: tables.ParseEdgeList, impliesNodes: true, plain: true},
	{name: "xlsx", title: "xlsx", detect: tables.DetectWorkbook, parse: tables.ParseWorkbook, workbook: true, impliesNodes: true, plain: true},
}

// demandFormats may hold a network too, but as Options.Demands their demands name the nodes of another.
var demandFormats = []format{
	{detect: gnpy.HoldsServices, parse: gnpy.ParseServices},
	{detect: net2plan.Detect, parse: net2plan.ParseDemands},
	{detect: sndlib.DetectDemands, parse: sndlib.ParseDemands},
}

// Formats returns the names that Options.Format takes.
func Formats() (names []string) {
	for _, f := range formats {
		if f.name != "" {
			names = append(names, f.name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// networkFormat refuses what can only be a side file.
func networkFormat(src *input.Source, name string) (format, error) {
	const advice = "this is %s, with no nodes or links; name the network first, and give this file with --demands"
	if name == "" && sidefile.DetectFlatMatrix(src) {
		return format{}, src.At(0).Errorf(advice, "a matrix of numbers")
	}
	f, err := detectFormat(src, name)
	if f.demandsOnly {
		return f, src.At(0).Errorf(advice, f.title)
	}
	return f, err
}

// detectFormat picks among the formats of this name, or among all. A name may have several forms.
func detectFormat(src *input.Source, name string) (format, error) {
	possible := slices.DeleteFunc(slices.Clone(formats), func(f format) bool {
		return !f.takes(src) || name != "" && f.name != name
	})
	for _, f := range possible {
		if f.detect(src) {
			return f, nil
		}
	}
	switch {
	case name != "" && len(possible) > 0:
		return possible[0], nil
	case name != "":
		return format{}, src.At(0).Errorf("this file cannot be read as %q; leave the format out, or use one of %s", name, strings.Join(Formats(), ", "))
	}
	if err := src.Interrupted(); err != nil {
		return format{}, err
	}
	if tables.LacksHeader(src) {
		return format{}, src.At(0).Errorf("these rows have more than two ends and a cost; add a header such as source target cost capacity, and use CSV for names with spaces")
	}
	return format{}, src.At(0).Errorf("unknown format, starting with %.30q; use %s", input.FirstLine(src.Text), formatTitles())
}

// formatTitles names the families, since the formats are too many for one line.
func formatTitles() string {
	return "a table of links (CSV, xlsx), a map (GeoJSON, KML, shapefile), a graph (GraphML, GML) or another format that --help lists under --format"
}
