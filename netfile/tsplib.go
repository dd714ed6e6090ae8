package netfile

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
)

const (
	// maxTSPLIBNodes makes 5.1 million links, which take about a gigabyte.
	maxTSPLIBNodes  = 3200
	explicitWeights = "EXPLICIT"
)

var tsplibKeywords = []string{
	"NAME", "TYPE", "COMMENT", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
	"EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
}

func init() {
	register(format{name: "tsplib", title: "TSPLIB", evidence: signature, detect: detectTSPLIB, parse: parseTSPLIB})
}

// detectTSPLIB wants two keywords, since a table's header may start with "name:string,".
func detectTSPLIB(src *source) bool {
	t := tsplibReader{wordLines: openingLines(src)}
	for range 2 {
		if t.advance() != nil {
			return false
		}
		if keyword, _ := t.entry(); !slices.Contains(tsplibKeywords, keyword) || strings.Contains(t.whole, ",") && !strings.Contains(t.whole, ":") {
			return false
		}
	}
	return true
}

// tsplibReader gathers a file's parts. The links are made at the end, once all have been checked.
type tsplibReader struct {
	wordLines
	b                        *builder
	lineOf                   map[string]int // of each keyword seen
	dimension                declaredCount
	weightType, weightFormat string
	coordinateType           string
	sites, display           []tsplibSite
	weights                  symmetricMatrix
}

// tsplibSite is a node's line in a section of coordinates.
type tsplibSite struct {
	at          place
	coordinates geometry.Vector
}

func parseTSPLIB(src *source, b *builder) error {
	t := tsplibReader{wordLines: wordLines{cursor: src.start()}, b: b, lineOf: map[string]int{}}
	err := t.advance()
	for err == nil && !t.ended() && !t.startsWith("eof") {
		err = t.part()
	}
	if err != nil {
		return err
	}
	// EOF is optional, and a cut inside the last number leaves every count right.
	if last := src.text[len(src.text)-1]; t.ended() && last >= '.' && last <= '9' {
		b.warnf(t.at, "the file ends with neither EOF nor a line break; check that its last number was not cut short")
	}
	return t.build()
}

// entry splits "KEYWORD : value", where the colon may be missing.
func (t *tsplibReader) entry() (keyword, value string) {
	end := strings.IndexAny(t.whole, ": \t")
	if end < 0 {
		end = len(t.whole)
	}
	return strings.ToUpper(t.whole[:end]), strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(t.whole[end:]), ":"))
}

// part reads one entry or section, and stops on the line after it.
func (t *tsplibReader) part() error {
	keyword, value := t.entry()
	if earlier := t.lineOf[keyword]; earlier > 0 && keyword != "COMMENT" {
		return t.at.errorf("%.40q is also on line %d; remove one", keyword, earlier)
	}
	t.lineOf[keyword] = t.at.line
	if strings.HasSuffix(keyword, "_SECTION") {
		if value != "" {
			return t.at.errorf("%.40q follows the name of a section; start the data on the next line", value)
		}
		return t.section(keyword)
	}
	if err := t.specify(keyword, value); err != nil {
		return err
	}
	return t.advance()
}

func (t *tsplibReader) specify(keyword, value string) error {
	choice, _, _ := strings.Cut(strings.ToUpper(value), " ") // a remark may follow
	switch keyword {
	case "NAME":
		t.b.net.Name = value
	case "TYPE":
		if choice == "ATSP" {
			return t.at.errorf("TYPE is ATSP, and asymmetric instances are not read; list the arcs in CSV and use --directed")
		}
		if choice != "TSP" {
			return t.at.errorf("TYPE is %.40q, which is not read; use an instance of TYPE TSP", value)
		}
	case "DIMENSION":
		if err := t.dimension.parse(t.at, keyword, value); err != nil {
			return err
		}
		if t.dimension.value > maxTSPLIBNodes {
			return t.at.errorf("%d nodes are more than the limit of %d for a complete graph; list only the links worth building, in CSV", t.dimension.value, maxTSPLIBNodes)
		}
	case "EDGE_WEIGHT_TYPE":
		if _, known := tsplibMetrics[choice]; !known && choice != explicitWeights {
			return t.at.errorf("EDGE_WEIGHT_TYPE is %.40q, which is not read; use one of %s or %s", value, listKeys(tsplibMetrics), explicitWeights)
		}
		t.weightType = choice
	case "EDGE_WEIGHT_FORMAT":
		t.weightFormat = choice
	case "NODE_COORD_TYPE":
		t.coordinateType = choice
	default:
		if !slices.Contains(tsplibKeywords, keyword) {
			return t.at.errorf("%.40q is not a keyword of TSPLIB; correct it or remove the line", t.words[0])
		}
	}
	return nil
}

func (t *tsplibReader) section(keyword string) (err error) {
	if !t.dimension.given() || t.weightType == "" {
		return t.at.errorf("the data starts too early; put DIMENSION and EDGE_WEIGHT_TYPE before this line")
	}
	switch keyword {
	case "NODE_COORD_SECTION":
		dimensions := max(tsplibMetrics[t.weightType].dimensions, 2)
		if t.weightType == explicitWeights && t.coordinateType == "THREED_COORDS" {
			dimensions = 3
		}
		t.sites, err = t.siteSection(dimensions)
	case "DISPLAY_DATA_SECTION":
		t.display, err = t.siteSection(2)
	case "EDGE_WEIGHT_SECTION":
		if t.weightType != explicitWeights {
			return t.at.errorf("weights are listed, but EDGE_WEIGHT_TYPE is %s; make it %s or remove this section", t.weightType, explicitWeights)
		}
		err = t.weightSection()
	case "EDGE_DATA_SECTION":
		err = t.at.errorf("EDGE_DATA_SECTION makes the graph incomplete, which is not read; list the links in CSV")
	default:
		t.b.warnf(t.at, "%.40q is not read, so plans take no account of it", keyword)
		err = t.eachDataLine(func() error { return nil })
	}
	return err
}

// eachDataLine calls use on the lines up to the next keyword.
func (t *tsplibReader) eachDataLine(use func() error) error {
	for {
		if err := t.advance(); err != nil || t.ended() || !strings.ContainsAny(t.whole[:1], "0123456789+-.") {
			return err
		}
		if err := use(); err != nil {
			return err
		}
	}
}

func (t *tsplibReader) siteSection(dimensions int) ([]tsplibSite, error) {
	sites, found := make([]tsplibSite, t.dimension.value), 0
	example := "1" + strings.Repeat(" 37.5", dimensions)
	err := t.eachDataLine(func() error {
		if err := t.expectWords(1+dimensions, example); err != nil {
			return err
		}
		node, err := t.nodeIndex(t.words[0], len(sites))
		if err != nil {
			return err
		}
		site := &sites[node]
		if site.at.line > 0 {
			return t.at.errorf("node %d is also on line %d; give each node one line", node+1, site.at.line)
		}
		found++
		site.at = t.at
		site.coordinates, err = t.coordinates(t.words[1:])
		return err
	})
	if err != nil {
		return nil, err
	}
	return sites, t.dimension.check(t.at, found, "node")
}

func (t *tsplibReader) build() error {
	needed := "NODE_COORD_SECTION"
	if t.weightType == explicitWeights {
		needed = "EDGE_WEIGHT_SECTION"
	}
	if t.lineOf[needed] == 0 {
		return t.at.errorf("the file ends with no %s; if it was cut short, copy it again, else add the section", needed)
	}
	t.b.addNumberedNodes(t.dimension.value, t.dimension.at)
	t.placeNodes()
	t.b.pricedBy = "the file's " + t.weightType + " weights"
	return t.linkAllPairs()
}

// placeNodes prefers the coordinates that costs come from to those that are only for display.
func (t *tsplibReader) placeNodes() {
	sites := t.sites
	if sites == nil || t.weightType == explicitWeights && t.display != nil {
		sites = t.display
	}
	for node, site := range sites {
		first, second := site.coordinates[0], site.coordinates[1]
		if t.weightType == "GEO" {
			t.b.placeNode(node, network.Point{X: decimalDegrees(second), Y: decimalDegrees(first)}, globe, site.at)
		} else {
			t.b.placeNode(node, network.Point{X: first, Y: second}, plane, site.at)
		}
	}
}

func (t *tsplibReader) linkAllPairs() error {
	nodes, weigh := t.b.net.Nodes, t.weigher()
	t.b.reserveLinks(len(nodes) * (len(nodes) - 1) / 2)
	for i := range nodes {
		if err := t.interrupted(); err != nil {
			return err
		}
		for j := i + 1; j < len(nodes); j++ {
			cost, err := weigh(i, j)
			if err != nil {
				return err
			}
			t.b.appendLink(network.Link{ID: nodes[i].ID + "-" + nodes[j].ID, Source: i, Target: j, Cost: cost}, 0)
		}
	}
	return nil
}

func (t *tsplibReader) weigher() func(i, j int) (network.Amount, error) {
	if t.weightType == explicitWeights {
		return func(i, j int) (network.Amount, error) { return *t.weights.at(i, j), nil }
	}
	const largestExact = 1e15
	measure := tsplibMetrics[t.weightType].distance
	return func(i, j int) (network.Amount, error) {
		// NaN, from coordinates that overflow, fails this test too.
		if distance := measure(t.sites[i].coordinates, t.sites[j].coordinates); distance <= largestExact {
			return network.NewAmount(int64(distance), 0), nil
		}
		return network.Amount{}, t.sites[j].at.errorf("the distance from node %d to node %d has more than 15 digits; use a larger unit", i+1, j+1)
	}
}
