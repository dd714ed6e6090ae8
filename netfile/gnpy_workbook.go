package netfile

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
)

func init() {
	register(format{name: "gnpy", title: "GNPy", evidence: signature, workbook: true, detect: isGNPyWorkbook, parse: parseGNPyWorkbook})
}

const gnpyDefaultKm = 80

func gnpySheets(src *source) (nodes, links *gnpySheet) {
	return findGNPySheet(src, "Nodes", "city"), findGNPySheet(src, "Links", "node a", "node z")
}

// isGNPyWorkbook asks for more than the names of the ends, which plain tables use too.
func isGNPyWorkbook(src *source) bool {
	nodes, links := gnpySheets(src)
	return nodes != nil && links != nil && (links.columnUnder("east") >= 0 || slices.Contains(links.keys, "fiber type"))
}

// gnpyPlant is the sites and spans of a workbook, before the amplifier sites are contracted.
type gnpyPlant struct {
	places    []gnpyPlace
	cities    *idTable
	spans     []gnpySpan
	defaulted occurrences
}

type gnpyPlace struct {
	gnpySite
	kind   string // the Type column, in upper case
	spans  []int
	isNode bool
}

type gnpySpan struct {
	at         place
	a, z       int
	east, west network.Amount // from a to z, and back
	cable      string
}

func parseGNPyWorkbook(src *source, b *builder) error {
	nodes, links := gnpySheets(src)
	if nodes == nil || links == nil {
		return src.at(0).errorf(`this workbook is not a GNPy topology; it needs a sheet "Nodes" with a column "City", and a sheet "Links" with "Node A" and "Node Z"`)
	}
	links.markWest()
	nodes.warnOfOtherColumns(b, "city", "state", "country", "region", "latitude", "longitude", "type", "booster_restriction", "preamp_restriction")
	links.warnOfOtherColumns(b, "node a", "node z", "distance", "fiber type", "lineic att", "con_in", "con_out", "pmd", "cable id")
	plant := gnpyPlant{cities: newIDTable(0)}
	if err := nodes.each(src, plant.addPlace); err != nil {
		return err
	}
	if err := links.each(src, plant.addSpan); err != nil {
		return err
	}
	plant.defaulted.warnOfEach(b, "span", "GNPy's default of 80 km stands in for the distance of %s: %s; fill it in")
	if service := findGNPySheet(src, "Service", "source", "destination"); service != nil && len(service.rows) > service.header+1 && b.options.Demands == "" {
		b.warnf(service.at(service.header), "these path requests are not read as traffic; give traffic with --demands")
	}
	plant.chooseNodes(b)
	return plant.contract().feed(src, b)
}

func (p *gnpyPlant) addPlace(r *record) error {
	city := r.require(names{"city"}, "site")
	site := gnpyPlace{gnpySite: gnpySite{at: r.at, position: gnpyPosition(r)}, kind: strings.ToUpper(r.text(names{"type"}))}
	for _, key := range []string{"region", "state", "country"} {
		site.attributes = append(site.attributes, network.Attribute{Name: key, Value: r.text(names{key})})
	}
	if r.err != nil {
		return r.err
	}
	site.id = city.value
	if earlier, repeated := p.cities.add(site.id); repeated {
		return r.at.errorf("the city %q is also on line %d; keep one row for each site", site.id, p.places[earlier].at.line)
	}
	p.places = append(p.places, site)
	return nil
}

func (p *gnpyPlant) addSpan(r *record) error {
	end := func(key string) (index int) {
		if f := r.require(names{key}, "span"); f != nil {
			var found bool
			if index, found = p.cities.find(f.value); !found {
				r.failf(f.line, "the Nodes sheet has no city %q; add it or correct the span", f.value)
			}
		}
		return index
	}
	span := gnpySpan{at: r.at, a: end("node a"), z: end("node z"), cable: r.text(names{"cable id", "west cable id"})}
	distance := func(f *field, otherwise network.Amount) network.Amount {
		if f == nil || r.err != nil {
			return otherwise
		}
		var length network.Amount
		length, r.err = parseFibreLength(r.at, f.name, f.value, false)
		return length.Round(3) // as GNPy does
	}
	east := r.take(names{"distance"})
	span.east = distance(east, network.NewAmount(gnpyDefaultKm, 0))
	span.west = distance(r.take(names{"west distance"}), span.east)
	if r.err != nil {
		return r.err
	}
	a, z := &p.places[span.a], &p.places[span.z]
	if east == nil {
		p.defaulted.note(r.at, a.id+" → "+z.id)
	}
	a.spans = append(a.spans, len(p.spans))
	z.spans = append(z.spans, len(p.spans))
	p.spans = append(p.spans, span)
	return nil
}

// chooseNodes follows GNPy: a site that is not called a ROADM is one unless it has exactly two spans.
func (p *gnpyPlant) chooseNodes(b *builder) {
	var promoted, untyped, ringed occurrences
	typed := func(site *gnpyPlace) bool { return site.kind == "ILA" || site.kind == "FUSED" }
	for i := range p.places {
		site := &p.places[i]
		if site.isNode = site.kind == "ROADM" || len(site.spans) != 2; site.isNode && typed(site) {
			promoted.note(site.at, site.id)
		}
	}
	reached := make([]bool, len(p.spans))
	for i := range p.places {
		for _, span := range p.places[i].spans {
			if p.places[i].isNode {
				p.follow(i, span, func(span, _ int) { reached[span] = true })
			}
		}
	}
	for i := range p.places {
		switch site := &p.places[i]; {
		case site.isNode:
		case !reached[site.spans[0]]:
			site.isNode = true
			ringed.note(site.at, site.id)
		case !typed(site):
			untyped.note(site.at, site.id)
		}
	}
	promoted.warnOfEach(b, "site", "an ILA or FUSED site has two spans, so a ROADM is assumed at %s: %s; correct the type or the spans")
	untyped.warnOfEach(b, "site", "as in GNPy, an amplifier and not a node is assumed at %s with two spans and no known type: %s; write ROADM or ILA under Type")
	ringed.warnOfEach(b, "site", "a ring has no ROADM, so one is assumed at %s: %s; write ROADM or ILA under Type")
}

// follow goes from a site along a span to the next node, and returns that node.
func (p *gnpyPlant) follow(site, span int, visit func(span, from int)) int {
	for {
		visit(span, site)
		site = p.spans[span].a + p.spans[span].z - site
		next := &p.places[site]
		if next.isNode {
			return site
		}
		span = next.spans[0] + next.spans[1] - span
	}
}

// contract gives a link the place and the direction of its first row. The chains back follow all the others.
func (p *gnpyPlant) contract() *gnpyNetwork {
	net, siteOf := &gnpyNetwork{}, make([]int, len(p.places))
	for i := range p.places {
		if p.places[i].isNode {
			siteOf[i], net.sites = len(net.sites), append(net.sites, p.places[i].gnpySite)
		}
	}
	var backwards []gnpyChain
	done := make([]bool, len(p.spans))
	for first, row := range p.spans {
		if done[first] {
			continue
		}
		var outermost int
		start := p.follow(row.z, first, func(span, _ int) { outermost = span })
		chain := gnpyChain{at: row.at, from: siteOf[start]}
		var lengthBack network.Amount
		var cables []string
		chain.to = siteOf[p.follow(start, outermost, func(index, from int) {
			span := p.spans[index]
			if done[index] = true; from != span.a {
				span.east, span.west = span.west, span.east
			}
			chain.length, lengthBack = chain.length.Add(span.east), lengthBack.Add(span.west)
			if site := &p.places[from]; !site.isNode && site.position.Set {
				chain.via = append(chain.via, site.position.Value)
			}
			if span.cable != "" {
				cables = append(cables, span.cable)
			}
		})]
		chain.cables = strings.Join(slices.Compact(cables), "|")
		back := chain.reversed()
		back.length = lengthBack
		net.chains, backwards = append(net.chains, chain), append(backwards, back)
	}
	net.chains = append(net.chains, backwards...)
	return net
}
