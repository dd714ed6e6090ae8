package netfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// This file maps the Open Fibre Data Standard (Open Telecoms Data) to the model.
// Each form of publication only fills an ofdsPackage, so all forms agree.

const ofdsName, ofdsTitle = "ofds", "Open Fibre Data Standard"

var (
	ofdsStartNames       = names{"start"}
	ofdsEndNames         = names{"end"}
	ofdsStatusNames      = names{"status"}
	ofdsFibreLengthNames = names{nameField("fibreLength").key}
	// Workbooks store these as 1 and 0, and CSV as True and False.
	ofdsBooleanNames = names{"power", nameField("accessPoint").key, nameField("darkFibre").key}
)

// ofdsItem is a node or a span. Its record holds the plain values, with each list as "a;b".
type ofdsItem struct {
	record
	drawnShape
	network string // a key that tells the package's networks apart
}

// ofdsPackage is all the networks of a publication.
type ofdsPackage struct {
	nodes, spans []ofdsItem
	titles       map[string]string // of networks, by key
	prefixes     map[string]string // for ids, by key; nil for a single network
}

func newOFDSPackage() *ofdsPackage { return &ofdsPackage{titles: map[string]string{}} }

func (p *ofdsPackage) build(src *source, b *builder) error {
	if len(p.nodes) == 0 {
		return src.at(0).errorf("this OFDS data holds no nodes; if it links to separate files or an API for its nodes and spans, embed them")
	}
	p.nameNetworks(src, b)
	progress := src.start()
	for i := range p.nodes {
		if err := cmp.Or(progress.step(), p.addNode(&p.nodes[i], b)); err != nil {
			return err
		}
	}
	if len(p.spans) == 0 {
		b.warnf(src.at(0), "this OFDS data holds no spans; if it links to a separate file or an API for them, embed them")
		return nil
	}
	b.path = p.spans[0].at.path // the builder's messages cite links' lines in it
	var tally spanTally
	for i := range p.spans {
		if err := cmp.Or(progress.step(), p.addSpan(&p.spans[i], b, &tally)); err != nil {
			return err
		}
	}
	return tally.report(b)
}

// nameNetworks keeps several networks apart, since an id is unique only within its own.
func (p *ofdsPackage) nameNetworks(src *source, b *builder) {
	keys := newIDTable(0)
	for i := range p.nodes {
		keys.add(p.nodes[i].network)
	}
	if len(keys.ids) == 1 {
		b.net.Name = p.titles[keys.ids[0]]
		return
	}
	p.prefixes = map[string]string{}
	var labels []string
	for i, key := range keys.ids {
		p.prefixes[key] = strconv.Itoa(i+1) + ":"
		labels = append(labels, p.prefixes[key]+p.titles[key])
	}
	b.warnf(src.at(0), "%d networks are read side by side, unconnected, and each id starts with its network's number: %s; to plan one, put it in a file of its own",
		len(labels), quoteSome(labels))
}

// tidy gives the fields the same values in every form.
func (p *ofdsPackage) tidy(item *ofdsItem) {
	for i := range item.fields {
		if f := &item.fields[i]; slices.Contains(ofdsBooleanNames, f.key) {
			if value, valid := parseBoolean(f.value); valid {
				f.value = strconv.FormatBool(value)
			}
		}
	}
	if id := item.given(idNames); id != "" {
		item.supply(idNames, p.prefixes[item.network]+id)
	}
}

func (p *ofdsPackage) addNode(node *ofdsItem, b *builder) error {
	if len(node.points) > 1 || len(node.lines) > 0 || node.unused != "" {
		return node.at.errorf("the location of this node is not one point; give it a Point")
	}
	p.tidy(node)
	if len(node.points) == 1 {
		node.supplyPosition(node.points[0])
	}
	return b.addNode(&node.record)
}

func (p *ofdsPackage) addSpan(span *ofdsItem, b *builder, tally *spanTally) error {
	if len(span.points) > 0 || span.unused != "" {
		return span.at.errorf("the route of this span is not a line; give it a LineString")
	}
	p.tidy(span)
	prefix := p.prefixes[span.network]
	start, hasStart := b.nodeIDs.find(prefix + span.text(ofdsStartNames))
	end, hasEnd := b.nodeIDs.find(prefix + span.text(ofdsEndNames))
	if !hasStart || !hasEnd {
		tally.skipped.note(span.at, span.given(idNames))
		return span.err
	}
	span.withdraw(slices.Concat(ofdsStartNames, ofdsEndNames))
	span.supply(sourceNames, b.net.Nodes[start].ID)
	span.supply(targetNames, b.net.Nodes[end].ID)
	if len(span.lines) > 0 {
		route, metres := span.asOneRoute()
		route.orient(b.globePosition(start), b.globePosition(end))
		span.supplyRoute(route, metres)
	} else if length := span.given(ofdsFibreLengthNames); length != "" && span.given(lengthNames) == "" {
		span.supply(lengthNames, length)
	}
	if !span.boolean(directedNames, false) {
		span.withdraw(directedNames)
	} else {
		span.supply(directedNames, "true") // for the builder, which weighs all links together
	}
	if span.given(existingNames) == "" {
		span.supply(existingNames, strconv.FormatBool(tally.isBuilt(span)))
	}
	return b.addLink(&span.record)
}

// spanTally is what there is to say of all spans together.
type spanTally struct{ skipped, unstated occurrences }

func (t *spanTally) isBuilt(span *ofdsItem) bool {
	switch status := span.given(ofdsStatusNames); strings.ToLower(strings.ReplaceAll(status, " ", "")) {
	case "operational", "inactive":
		return true
	case "underconstruction", "planned", "proposed", "decommissioned":
	default:
		t.unstated.note(span.at, cmp.Or(status, "none"))
	}
	return false
}

func (t *spanTally) report(b *builder) error {
	if len(b.net.Links) == 0 {
		return t.skipped.first.errorf(`no span has a known node at both ends; give each a "start" and an "end" that are ids of nodes`)
	}
	t.skipped.warn(b, "span", "skipped %s whose start or end is missing or is no node (%s), the first on this line; add the nodes")
	t.unstated.warn(b, "span", `the status of %s is missing or unknown (%s), which counts as not built yet; write "operational" for what is built`)
	return nil
}
