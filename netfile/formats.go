package netfile

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/csplib"
	"github.com/backhoe/backhoe/netfile/internal/dimacs"
	"github.com/backhoe/backhoe/netfile/internal/gnpy"
	"github.com/backhoe/backhoe/netfile/internal/graphs"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps/geojson"
	"github.com/backhoe/backhoe/netfile/internal/ofds"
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
	impliesNodes bool // nodes are not declared: whatever a link names is one
	snaps        bool // it joins lines by their positions, so Options.Snap applies
}

// formats is every kind of file that is read. The first whose detector matches is taken,
// so they are in order of how much a match proves.
var formats = []format{
	// Words that only this format has.
	{name: "dimacs", title: "DIMACS", detect: dimacs.Detect, parse: dimacs.Parse},
	{name: "gml", title: "GML", detect: graphs.DetectGML, parse: graphs.ParseGML},
	{name: "gnpy", title: "GNPy", detect: gnpy.DetectJSON, parse: gnpy.ParseJSON},
	{name: "gnpy", title: "GNPy", detect: gnpy.DetectWorkbook, parse: gnpy.ParseWorkbook, workbook: true},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectGeoJSON, parse: ofds.ParseGeoJSON},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectJSON, parse: ofds.ParseJSON},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectCSV, parse: ofds.ParseCSV},
	{name: "ofds", title: "Open Fibre Data Standard", detect: ofds.DetectWorkbook, parse: ofds.ParseWorkbook, workbook: true},
	{name: "sndlib", title: "SNDlib", detect: sndlib.DetectNative, parse: sndlib.ParseNative},
	{name: "sndlib", title: "SNDlib", detect: sndlib.DetectXML, parse: sndlib.ParseXML},
	{name: "stp", title: "STP", detect: stp.Detect, parse: stp.Parse},
	{name: "tsplib", title: "TSPLIB", detect: tsplib.Detect, parse: tsplib.Parse},

	// A syntax that other formats use too, such as JSON.
	{name: "csplib", title: "CSPLib", detect: csplib.Detect, parse: csplib.Parse},
	{name: "geojson", title: "GeoJSON", detect: geojson.Detect, parse: geojson.Parse, snaps: true},
	{name: "graphml", title: "GraphML", detect: graphs.DetectGraphML, parse: graphs.ParseGraphML},
	{name: "node-link", title: "node-link JSON", detect: graphs.DetectNodeLink, parse: graphs.ParseNodeLink},

	// What nearly any text or workbook might have.
	{name: "csv", title: "CSV", detect: tables.DetectCSV, parse: tables.ParseCSV, impliesNodes: true},
	{name: "edges", title: "an edge list", detect: tables.DetectEdgeList, parse: tables.ParseEdgeList, impliesNodes: true},
	{name: "xlsx", title: "xlsx", detect: tables.DetectWorkbook, parse: tables.ParseWorkbook, workbook: true, impliesNodes: true},
}

// Formats returns the names that Options.Format takes.
func Formats() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// detectFormat picks among the formats of this name, or among all. A name may have several forms.
func detectFormat(src *input.Source, name string) (format, error) {
	possible := slices.DeleteFunc(slices.Clone(formats), func(f format) bool {
		return f.workbook != (src.Sheets != nil) || name != "" && f.name != name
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
	return format{}, src.At(0).Errorf("unknown format, starting with %.30q; use %s", input.FirstLine(src.Text), formatTitles())
}

func formatTitles() string {
	titles := make([]string, len(formats))
	for i, f := range formats {
		titles[i] = f.title
	}
	slices.Sort(titles)
	titles = slices.Compact(titles)
	last := len(titles) - 1
	return strings.Join(titles[:last], ", ") + " or " + titles[last]
}
