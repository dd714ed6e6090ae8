// Package tsplib reads symmetric TSPLIB instances.
package tsplib

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

const (
	// maxTSPLIBNodes makes 5.1 million links, which take about a gigabyte.
	maxTSPLIBNodes  = 3200
	explicitWeights = "EXPLICIT"
)

var keywords = []string{
	"NAME", "TYPE", "COMMENT", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
	"EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
}

// Detect wants two keywords, since a table's header may start with "name:string,".
func Detect(src *input.Source) bool {
	t := reader{Scanner: linescan.Opening(src)}
	for range 2 {
		if t.Advance() != nil {
			return false
		}
		if keyword, _ := t.entry(); !slices.Contains(keywords, keyword) || strings.Contains(t.Whole, ",") && !strings.Contains(t.Whole, ":") {
			return false
		}
	}
	return true
}

// reader gathers a file's parts. The links are made at the end, once all have been checked.
type reader struct {
	linescan.Scanner
	b                        *build.Builder
	lineOf                   map[string]int // of each keyword seen
	dimension                linescan.Count
	weightType, weightFormat string
	coordinateType           string
	sites, display           []tsplibSite
	weights                  symmetricMatrix
}

// tsplibSite is a node's line in a section of coordinates.
type tsplibSite struct {
	at          input.Place
	coordinates geometry.Vector
}

// Parse reads an instance as a complete graph.
func Parse(src *input.Source, b *build.Builder) error {
	t := reader{Scanner: linescan.New(src), b: b, lineOf: map[string]int{}}
	err := t.Advance()
	for err == nil && !t.Ended() && !t.StartsWith("eof") {
		err = t.part()
	}
	if err != nil {
		return err
	}
	// EOF is optional, and a cut inside the last number leaves every count right.
	if last := src.Text[len(src.Text)-1]; t.Ended() && last >= '.' && last <= '9' {
		b.Warnf(t.At, "the file ends with neither EOF nor a line break; check that its last number was not cut short")
	}
	return t.build()
}

// entry splits "KEYWORD : value", where the colon may be missing.
func (t *reader) entry() (keyword, value string) {
	end := strings.IndexAny(t.Whole, ": \t")
	if end < 0 {
		end = len(t.Whole)
	}
	return strings.ToUpper(t.Whole[:end]), strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(t.Whole[end:]), ":"))
}

// part reads one entry or section, and stops on the line after it.
func (t *reader) part() error {
	keyword, value := t.entry()
	if earlier := t.lineOf[keyword]; earlier > 0 && keyword != "COMMENT" {
		return t.At.Errorf("%.40q is also on line %d; remove one", keyword, earlier)
	}
	t.lineOf[keyword] = t.At.Line
	if strings.HasSuffix(keyword, "_SECTION") {
		if value != "" {
			return t.At.Errorf("%.40q follows the name of a section; start the data on the next line", value)
		}
		return t.section(keyword)
	}
	if err := t.specify(keyword, value); err != nil {
		return err
	}
	return t.Advance()
}

func (t *reader) specify(keyword, value string) error {
	choice, _, _ := strings.Cut(strings.ToUpper(value), " ") // a remark may follow
	switch keyword {
	case "NAME":
		t.b.Net.Name = value
	case "TYPE":
		if choice == "ATSP" {
			return t.At.Errorf("TYPE is ATSP, and asymmetric instances are not read; list the arcs in CSV and use --directed")
		}
		if choice != "TSP" {
			return t.At.Errorf("TYPE is %.40q, which is not read; use an instance of TYPE TSP", value)
		}
	case "DIMENSION":
		if err := t.dimension.Parse(t.At, keyword, value); err != nil {
			return err
		}
		if t.dimension.Value > maxTSPLIBNodes {
			return t.At.Errorf("%d nodes are more than the limit of %d for a complete graph; list only the links worth building, in CSV", t.dimension.Value, maxTSPLIBNodes)
		}
	case "EDGE_WEIGHT_TYPE":
		if _, known := metrics[choice]; !known && choice != explicitWeights {
			return t.At.Errorf("EDGE_WEIGHT_TYPE is %.40q, which is not read; use one of %s or %s", value, listKeys(metrics), explicitWeights)
		}
		t.weightType = choice
	case "EDGE_WEIGHT_FORMAT":
		t.weightFormat = choice
	case "NODE_COORD_TYPE":
		t.coordinateType = choice
	default:
		if !slices.Contains(keywords, keyword) {
			return t.At.Errorf("%.40q is not a keyword of TSPLIB; correct it or remove the line", t.Words[0])
		}
	}
	return nil
}

func (t *reader) section(keyword string) (err error) {
	if !t.dimension.Given() || t.weightType == "" {
		return t.At.Errorf("the data starts too early; put DIMENSION and EDGE_WEIGHT_TYPE before this line")
	}
	switch keyword {
	case "NODE_COORD_SECTION":
		dimensions := max(metrics[t.weightType].dimensions, 2)
		if t.weightType == explicitWeights && t.coordinateType == "THREED_COORDS" {
			dimensions = 3
		}
		t.sites, err = t.siteSection(dimensions)
	case "DISPLAY_DATA_SECTION":
		t.display, err = t.siteSection(2)
	case "EDGE_WEIGHT_SECTION":
		if t.weightType != explicitWeights {
			return t.At.Errorf("weights are listed, but EDGE_WEIGHT_TYPE is %s; make it %s or remove this section", t.weightType, explicitWeights)
		}
		err = t.weightSection()
	case "EDGE_DATA_SECTION":
		err = t.At.Errorf("EDGE_DATA_SECTION makes the graph incomplete, which is not read; list the links in CSV")
	default:
		t.b.Warnf(t.At, "%.40q is not read, so plans take no account of it", keyword)
		err = t.eachDataLine(func() error { return nil })
	}
	return err
}

func startsData(first byte) bool { return strings.IndexByte("0123456789+-.", first) >= 0 }

// eachDataLine calls use on the lines up to the next keyword.
func (t *reader) eachDataLine(use func() error) error {
	for {
		if err := t.Advance(); err != nil || t.Ended() || !startsData(t.Whole[0]) {
			return err
		}
		if err := use(); err != nil {
			return err
		}
	}
}

func (t *reader) siteSection(dimensions int) ([]tsplibSite, error) {
	sites, found := make([]tsplibSite, t.dimension.Value), 0
	example := "1" + strings.Repeat(" 37.5", dimensions)
	err := t.eachDataLine(func() error {
		if err := t.ExpectWords(1+dimensions, example); err != nil {
			return err
		}
		node, err := t.NodeIndex(t.Words[0], len(sites))
		if err != nil {
			return err
		}
		site := &sites[node]
		if site.at.Line > 0 {
			return t.At.Errorf("node %d is also on line %d; give each node one line", node+1, site.at.Line)
		}
		found++
		site.at = t.At
		site.coordinates, err = t.Coordinates(t.Words[1:])
		return err
	})
	if err != nil {
		return nil, err
	}
	return sites, t.dimension.Check(t.At, found, "node")
}

func (t *reader) build() error {
	needed := "NODE_COORD_SECTION"
	if t.weightType == explicitWeights {
		needed = "EDGE_WEIGHT_SECTION"
	}
	if t.lineOf[needed] == 0 {
		return t.At.Errorf("the file ends with no %s; if it was cut short, copy it again, else add the section", needed)
	}
	t.b.AddNumberedNodes(t.dimension.Value, t.dimension.At)
	t.placeNodes()
	t.b.PricedBy = "the file's " + t.weightType + " weights"
	return t.linkAllPairs()
}

// placeNodes prefers the coordinates that costs come from to those that are only for display.
func (t *reader) placeNodes() {
	sites := t.sites
	if sites == nil || t.weightType == explicitWeights && t.display != nil {
		sites = t.display
	}
	for node, site := range sites {
		first, second := site.coordinates[0], site.coordinates[1]
		if t.weightType == "GEO" {
			t.b.PlaceNode(node, network.Point{X: decimalDegrees(second), Y: decimalDegrees(first)}, record.Globe, site.at)
		} else {
			t.b.PlaceNode(node, network.Point{X: first, Y: second}, record.Plane, site.at)
		}
	}
}

func (t *reader) linkAllPairs() error {
	nodes, weigh := t.b.Net.Nodes, t.weigher()
	t.b.ReserveLinks(len(nodes) * (len(nodes) - 1) / 2)
	for i := range nodes {
		if err := t.Interrupted(); err != nil {
			return err
		}
		for j := i + 1; j < len(nodes); j++ {
			cost, err := weigh(i, j)
			if err != nil {
				return err
			}
			t.b.AppendLink(network.Link{ID: nodes[i].ID + "-" + nodes[j].ID, Source: i, Target: j, Cost: cost}, 0)
		}
	}
	return nil
}

func (t *reader) weigher() func(i, j int) (network.Amount, error) {
	if t.weightType == explicitWeights {
		return func(i, j int) (network.Amount, error) { return *t.weights.at(i, j), nil }
	}
	const largestExact = 1e15
	measure := metrics[t.weightType].distance
	return func(i, j int) (network.Amount, error) {
		// NaN, from coordinates that overflow, fails this test too.
		if distance := measure(t.sites[i].coordinates, t.sites[j].coordinates); distance <= largestExact {
			return network.NewAmount(int64(distance), 0), nil
		}
		return network.Amount{}, t.sites[j].at.Errorf("the distance from node %d to node %d has more than 15 digits; use a larger unit", i+1, j+1)
	}
}
