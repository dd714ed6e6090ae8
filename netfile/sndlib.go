package netfile

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/network"
)

// sndlibNetwork is what SNDlib's native and XML forms both hold, so that they read alike.
type sndlibNetwork struct {
	nodes   []sndlibNode
	links   []sndlibLink
	demands []sndlibDemand
	surface surface

	// The first place where the file has something that the model does not.
	routingUnit, pathLimit place
}

type sndlibNode struct {
	id, x, y string
	line     int
}

type sndlibLink struct {
	id, source, target                string
	line                              int
	installed, routingCost, setupCost network.Amount
	cheapestModule                    network.Optional[network.Amount]
}

type sndlibDemand struct {
	source, target, value string
	line                  int
}

func (l *sndlibLink) offerModule(cost network.Amount) {
	if !l.cheapestModule.Set || cost.Cmp(l.cheapestModule.Value) < 0 {
		l.cheapestModule = network.Some(cost)
	}
}

func (l *sndlibLink) cost() network.Amount { return l.setupCost.Add(l.cheapestModule.Value) }

func (n *sndlibNetwork) noteRoutingUnit(unit network.Amount, at place) {
	if unit != network.NewAmount(1, 0) {
		n.routingUnit = cmp.Or(n.routingUnit, at)
	}
}

func (n *sndlibNetwork) notePathLimit(at place) { n.pathLimit = cmp.Or(n.pathLimit, at) }

// sndlibFeeder passes a network to the builder.
type sndlibFeeder struct {
	cursor
	b *builder
	r record
}

func (n *sndlibNetwork) build(src *source, b *builder) error {
	f := sndlibFeeder{cursor: src.start(), b: b}
	for _, node := range n.nodes {
		if err := cmp.Or(f.addNode(node, n.surface), f.step()); err != nil {
			return err
		}
	}
	f.settleSurface()
	b.reserveLinks(len(n.links))
	for i := range n.links {
		if err := cmp.Or(f.addLink(&n.links[i]), f.step()); err != nil {
			return err
		}
	}
	for _, demand := range n.demands {
		if err := cmp.Or(f.addDemand(demand), f.step()); err != nil {
			return err
		}
	}
	n.warn(b)
	return nil
}

func (n *sndlibNetwork) warn(b *builder) {
	if b.pricedBy != "" && !slices.ContainsFunc(n.links, func(link sndlibLink) bool { return link.cost().Sign() > 0 }) {
		b.warnf(place{path: b.path}, "setup cost plus the cheapest module is 0 on every link; use --cost routing_cost, --cost length or --cost hops")
	}
	if n.routingUnit.line > 0 {
		b.warnf(n.routingUnit, "routing units other than 1 are not applied; a demand is its value as written")
	}
	if n.pathLimit.line > 0 {
		b.warnf(n.pathLimit, "hop limits and admissible paths are not read; a demand may take any path")
	}
}

func (f *sndlibFeeder) addNode(node sndlibNode, on surface) error {
	f.r.reset(f.at(node.line))
	f.r.addKnown(idNames[0], node.id)
	f.r.addKnown(xNames[0], node.x)
	f.r.addKnown(yNames[0], node.y)
	if err := f.b.addNode(&f.r); err != nil {
		return err
	}
	if declared := &f.b.declared[len(f.b.declared)-1]; declared.surface != nowhere {
		declared.surface = on
	}
	return nil
}

// settleSurface judges coordinates as any bare pairs are judged, but without the warning:
// the format calls them longitude and latitude, and has no way to say otherwise.
func (f *sndlibFeeder) settleSurface() {
	on, _ := f.b.surfaceOfPairs()
	f.b.moveAll(unstated, on)
}

func (f *sndlibFeeder) addLink(link *sndlibLink) error {
	f.r.reset(f.at(link.line))
	f.r.addKnown(idNames[0], link.id)
	f.r.addKnown(sourceNames[0], link.source)
	f.r.addKnown(targetNames[0], link.target)
	f.r.addKnown("setup_cost", link.setupCost.String())
	f.r.addKnown("routing_cost", link.routingCost.String())
	if link.installed.Sign() > 0 {
		f.r.addKnown(capacityNames[0], link.installed.String())
		f.r.addKnown(existingNames[0], "true")
	}
	if f.b.options.Cost != "" {
		f.r.addKnown(costNames[0], link.cost().String())
		return f.b.addLink(&f.r)
	}
	if err := f.b.addLink(&f.r); err != nil {
		return err
	}
	f.b.net.Links[len(f.b.net.Links)-1].Cost, f.b.pricedBy = link.cost(), "setup cost plus the cheapest module"
	return nil
}

func (f *sndlibFeeder) addDemand(demand sndlibDemand) error {
	f.r.reset(f.at(demand.line))
	f.r.addKnown(sourceNames[0], demand.source)
	f.r.addKnown(targetNames[0], demand.target)
	f.r.addKnown(demandNames[0], demand.value)
	return f.b.addDemand(&f.r)
}
