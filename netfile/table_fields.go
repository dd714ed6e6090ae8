package netfile

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// tableField is a field of the model and the headers that stand for it in tables. Of the other
// formats only GeoJSON shares the synonyms, since elsewhere a program named the keys.
type tableField struct {
	names    names
	synonyms []string // as headerKey gives them
	loose    []string // often mean something else, so they count only where nothing better is there
	numeric  bool
}

var (
	sourceColumn = &tableField{
		names:    sourceNames,
		synonyms: strings.Fields("from src aend enda origin sourcenode sourceid sourcesite srcnode fromnode fromid fromnodeid fromsite fromcity startnode"),
		loose:    strings.Fields("a u start node1 nodea anode site1 sitea asite end1 citya city1"),
	}
	targetColumn = &tableField{
		names: targetNames,
		synonyms: strings.Fields("to dst dest tgt zend bend endz endb destination sink targetnode targetid targetsite dstnode " +
			"destinationnode tonode toid tonodeid tosite tocity endnode"),
		loose: strings.Fields("b z v end node2 nodeb nodez bnode znode site2 siteb sitez bsite zsite end2 cityb cityz city2"),
	}
	linkIDColumn = &tableField{names: idNames, synonyms: strings.Fields("linkid edgeid spanid"), loose: strings.Fields("link edge span")}
	costColumn   = &tableField{names: costNames, numeric: true, synonyms: strings.Fields("costs price linkcost buildcost"), loose: strings.Fields("w metric capex")}
	lengthColumn = &tableField{names: lengthNames, numeric: true, synonyms: strings.Fields("km distance len kilometres kilometers linklength")}

	demandColumn = &tableField{names: demandNames, numeric: true, synonyms: strings.Fields("demands traffic volume demandvalue")}
	// In a table that is known to hold demands, any word for a quantity will do.
	knownDemandColumn = &tableField{
		names: demandNames, numeric: true, synonyms: demandColumn.synonyms,
		loose: strings.Fields("amount value flow load units quantity bandwidth weight gbps mbps"),
	}

	nodeIDColumn    = &tableField{names: idNames, synonyms: strings.Fields("nodeid siteid"), loose: strings.Fields("node site code sitecode")}
	nodeNameColumn  = &tableField{names: labelNames, synonyms: strings.Fields("nodename sitename")}
	longitudeColumn = &tableField{names: longitudeNames, numeric: true}
	latitudeColumn  = &tableField{names: latitudeNames, numeric: true}
	directedColumn  = &tableField{names: directedNames}

	// linkOnlyColumns tell a table of links from a table of demands.
	linkOnlyColumns = []*tableField{
		costColumn,
		lengthColumn,
		{names: capacityNames, numeric: true},
		{names: vulnerableNames, synonyms: strings.Fields("isvulnerable canfail")},
		{names: existingNames, synonyms: strings.Fields("isexisting exists built")},
		{names: groupNames, synonyms: strings.Fields("srlg srlgs srg riskgroup riskgroups sharedriskgroup sharedriskgroups"), loose: []string{"group"}},
		{names: maxPathsNames, numeric: true},
	}
)

// tableKind is what a table's rows are.
type tableKind struct {
	what     string
	fields   []*tableField
	required []*tableField
	matrix   bool // it may be a square matrix of demands
}

var (
	// networkTable holds links or, with a demand column and none that only links have, demands.
	networkTable = &tableKind{
		what: "links", matrix: true, required: []*tableField{sourceColumn, targetColumn},
		fields: append([]*tableField{
			sourceColumn, targetColumn, linkIDColumn, demandColumn, directedColumn, {names: routeNames}, {names: reverseIDNames},
		}, linkOnlyColumns...),
	}
	demandTable = &tableKind{
		what: "demands", matrix: true, required: []*tableField{sourceColumn, targetColumn, knownDemandColumn},
		fields: []*tableField{sourceColumn, targetColumn, knownDemandColumn},
	}
	nodeTable = &tableKind{
		what: "nodes", required: []*tableField{nodeIDColumn},
		fields: []*tableField{
			nodeIDColumn, nodeNameColumn, longitudeColumn, latitudeColumn,
			{names: xNames, numeric: true, synonyms: []string{"easting"}},
			{names: yNames, numeric: true, synonyms: []string{"northing"}},
			{names: terminalNames, synonyms: []string{"isterminal"}},
		},
	}
)

// claim is how surely a header stands for a field.
type claim int

const (
	noClaim claim = iota
	looseClaim
	synonymClaim
	nameClaim
	optionClaim
)

// headerKey ignores case, spacing and punctuation.
func headerKey(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, header)
}

// headerWords is a header as it is matched: "Length (km)" has the stem "length" and the unit "km".
type headerWords struct {
	text, key, stem, unit string
}

// perLength matches a rate, as in "Cost/km".
var perLength = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(/|per)[ _]*(km|m|mi|mile|met(re|er)|kilomet(re|er)|ft)\W*$`)
})

var headerUnits = strings.Fields("km m mi miles metres meters ft eur usd gbp chf gbps mbps tbps deg")

func splitHeader(header string) headerWords {
	const longest = 100 // spares the work on a line that is no header
	if len(header) > longest {
		return headerWords{}
	}
	words := headerWords{text: header, key: headerKey(header)}
	if at := strings.IndexAny(header, "(["); at > 0 {
		words.stem, words.unit = headerKey(header[:at]), headerKey(header[at:])
	} else if at := strings.LastIndexAny(header, " _-/\n"); at > 0 && slices.Contains(headerUnits, headerKey(header[at:])) {
		words.stem, words.unit = headerKey(header[:at]), headerKey(header[at:])
	} else if stem, found := strings.CutSuffix(words.key, "km"); found {
		words.stem, words.unit = stem, "km"
	}
	return words
}

func (f *tableField) nameIndex(key string) int {
	return slices.IndexFunc(f.names, func(name string) bool { return strings.ReplaceAll(name, "_", "") == key })
}

func (f *tableField) answersTo(key string) bool {
	return f.nameIndex(key) >= 0 || slices.Contains(f.synonyms, key)
}

func (f *tableField) claimBy(header headerWords) claim {
	var strength claim
	switch {
	case f.nameIndex(header.key) >= 0:
		return nameClaim
	case f.answersTo(header.key), f.answersTo(header.stem) && !header.isForeignLength():
		strength = synonymClaim
	case slices.Contains(f.loose, header.key), f.numeric && slices.Contains(f.loose, header.stem):
		strength = looseClaim
	default:
		return noClaim
	}
	if f == costColumn && perLength().MatchString(header.text) { // whereas "Length/km" is a length in km
		return noClaim
	}
	return strength
}

// isForeignLength reports a length in another unit than the model's km.
func (h headerWords) isForeignLength() bool {
	return h.key == "miles" || lengthColumn.answersTo(h.stem) && !slices.Contains([]string{"km", "inkm", "kilometres", "kilometers"}, h.unit)
}
