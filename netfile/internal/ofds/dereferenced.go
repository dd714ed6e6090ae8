package ofds

import (
	"strings"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// The standard's later recipe for GeoJSON has only plain properties: the network is its name,
// the id is "identifier", and an end of a span is written like "Accra (1)".

var (
	identifierNames = vocab.Names{"identifier"}
	networkNames    = vocab.Names{"network"}
	recipeNames     = vocab.Names{"networkproviders", "transmissionmediumowner", "accesspoint", "fibrelength"}
)

func (f *ofdsFeature) isDereferenced() bool {
	return f.network == "" && f.Has(identifierNames) && !f.Has(vocab.ID)
}

// looksLikeRecipe leaves nodes that have no spans to the reader of plain GeoJSON.
func (f *ofdsFeature) looksLikeRecipe(src *input.Source) bool {
	if f.Has(startNames) && f.Has(endNames) {
		_, _, isReference := splitReference(f.Given(startNames))
		return isReference && f.Has(networkNames) || f.Has(recipeNames)
	}
	if !f.Has(networkNames) || !f.Has(statusNames) && !f.Has(recipeNames) {
		return false
	}
	if f.Has(recipeNames) && strings.Contains(src.Text, `"start"`) {
		return true
	}
	spans, err := loadPartner(src, "nodes")
	return err == nil && strings.Contains(spans.Text, `"identifier"`) && strings.Contains(spans.Text, `"start"`)
}

// splitReference allows brackets in the name. Text that is no reference is an id.
func splitReference(text string) (name, id string, isReference bool) {
	open := strings.LastIndex(" "+text, " (")
	if open < 0 || !strings.HasSuffix(text, ")") {
		return "", text, false
	}
	return strings.TrimSpace(text[:open]), text[open+1 : len(text)-1], true
}

// restoreReferences gives a dereferenced feature the fields of the other forms.
func (f *ofdsFeature) restoreReferences() {
	if !f.isDereferenced() {
		return
	}
	f.network = f.Given(networkNames)
	f.title = f.network
	f.Supply(vocab.ID, f.Given(identifierNames))
	f.Withdraw(networkNames)
	f.Withdraw(identifierNames)
	for _, side := range []vocab.Names{startNames, endNames} {
		name, id, _ := splitReference(f.Given(side))
		if id == "" {
			continue
		}
		f.Supply(side, id)
		node := ofdsItem{Record: record.Record{At: f.At}}
		node.Supply(vocab.ID, id)
		if name != id && name != "" {
			node.Supply(vocab.Label, name)
		}
		f.ends = append(f.ends, node)
	}
}

// routeEnds are those of one span, seen from one of its nodes.
type routeEnds struct {
	near, far network.Point // if the route is drawn from start to end
	other     nodeKey
}

// placeNodesAtEndsOfRoutes allows for routes that are drawn backwards: a node is where its spans
// meet, or, if it has only one, at the end that is away from its neighbour.
func (p *publication) placeNodesAtEndsOfRoutes() {
	routes := map[nodeKey][]routeEnds{}
	for i := range p.spans {
		span := &p.spans[i]
		if len(span.Lines) == 0 {
			continue
		}
		lastLine := span.Lines[len(span.Lines)-1]
		first := span.Lines[0][0]
		last := lastLine[len(lastLine)-1]
		start := nodeKey{span.network, span.Given(startNames)}
		end := nodeKey{span.network, span.Given(endNames)}
		routes[start] = append(routes[start], routeEnds{first, last, end})
		routes[end] = append(routes[end], routeEnds{last, first, start})
	}
	meetings := map[nodeKey]network.Point{}
	for node, own := range routes {
		meetings[node] = meetingPoint(own)
	}
	for i := range p.nodes {
		node := &p.nodes[i]
		key := nodeKey{node.network, node.Given(vocab.ID)}
		own := routes[key]
		if len(own) == 0 {
			continue
		}
		position := meetings[key]
		neighbour := meetings[own[0].other]
		if len(own) == 1 && geometry.MetresApart(neighbour, own[0].near) < geometry.MetresApart(neighbour, own[0].far) {
			position = own[0].far
		}
		node.Points = []network.Point{position}
	}
}

// meetingPoint is an end of the first route: the one that it is drawn to have, unless the other is far nearer to the rest.
func meetingPoint(routes []routeEnds) network.Point {
	const doubtMetres = 1000
	gaps := func(point network.Point) (metres float64) {
		for _, route := range routes {
			metres += min(geometry.MetresApart(point, route.near), geometry.MetresApart(point, route.far))
		}
		return metres
	}
	if gaps(routes[0].near) > 2*gaps(routes[0].far)+doubtMetres {
		return routes[0].far
	}
	return routes[0].near
}
