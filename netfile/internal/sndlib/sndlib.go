// Package sndlib reads the networks of SNDlib, native or XML.
package sndlib

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// sndlibNetwork is what SNDlib's native and XML forms both hold, so that they read alike.
type sndlibNetwork struct {
	nodes          []sndlibNode
	links          []sndlibLink
	demands        []sndlibDemand
	surface        record.Surface
	root           input.Place // of the XML form
	hasLinkSection bool        // of the native form

	// The first place where the file has something that the model does not.
	routingUnit, pathLimit input.Place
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

func (n *sndlibNetwork) noteRoutingUnit(unit network.Amount, at input.Place) {
	if unit != network.NewAmount(1, 0) {
		n.routingUnit = cmp.Or(n.routingUnit, at)
	}
}

func (n *sndlibNetwork) notePathLimit(at input.Place) { n.pathLimit = cmp.Or(n.pathLimit, at) }

// feeder passes a network to the builder.
type feeder struct {
	input.Cursor
	b *build.Builder
	r record.Record
}

func (n *sndlibNetwork) build(src *input.Source, b *build.Builder) error {
	f := feeder{Cursor: src.Start(), b: b}
	for _, node := range n.nodes {
		if err := cmp.Or(f.addNode(node), f.Step()); err != nil {
			return err
		}
	}
	// The format calls its coordinates longitude and latitude, and has no way to say otherwise.
	b.DeclareSurface(n.surface)
	b.ReserveLinks(len(n.links))
	for i := range n.links {
		if err := cmp.Or(f.addLink(&n.links[i]), f.Step()); err != nil {
			return err
		}
	}
	if b.PricedBy != "" && !slices.ContainsFunc(n.links, func(link sndlibLink) bool { return link.cost().Sign() > 0 }) {
		b.Warnf(src.At(0), "setup cost plus the cheapest module is 0 on every link; use --cost routing_cost, --cost length or --cost hops")
	}
	return f.addDemands(n)
}

// checkSize runs after each entry, since all are held before the builder sees any.
func (n *sndlibNetwork) checkSize(at input.Place) error {
	const checkEvery = 1 << 10
	const nodeBytes, linkBytes, demandBytes = 500, 700, 250 // in the builder, and in the copies that growing lists leave
	nodes, links, demands := len(n.nodes), len(n.links), len(n.demands)
	if (nodes+links+demands)%checkEvery != 0 {
		return nil
	}
	later := int64(nodes)*nodeBytes + int64(links)*linkBytes + int64(demands)*demandBytes
	return cmp.Or(build.CheckListed(at.Path, nodes, links, demands), at.CheckMemory(later))
}

func (f *feeder) addNode(node sndlibNode) error {
	f.r.Reset(f.At(node.line))
	f.r.AddKnown(vocab.ID[0], node.id)
	f.r.AddKnown(vocab.X[0], node.x)
	f.r.AddKnown(vocab.Y[0], node.y)
	return f.b.AddNode(&f.r)
}

func (f *feeder) addLink(link *sndlibLink) error {
	f.r.Reset(f.At(link.line))
	f.r.AddKnown(vocab.ID[0], link.id)
	f.r.AddKnown(vocab.Source[0], link.source)
	f.r.AddKnown(vocab.Target[0], link.target)
	f.r.AddKnown("setup_cost", link.setupCost.String())
	f.r.AddKnown("routing_cost", link.routingCost.String())
	if link.installed.Sign() > 0 {
		f.r.AddKnown(vocab.Capacity[0], link.installed.String())
		f.r.AddKnown(vocab.Existing[0], "true")
	}
	if f.b.Options.Cost != "" {
		f.r.AddKnown(vocab.Cost[0], link.cost().String())
		return f.b.AddLink(&f.r)
	}
	if err := f.b.AddLink(&f.r); err != nil {
		return err
	}
	f.b.Net.Links[len(f.b.Net.Links)-1].Cost = link.cost()
	f.b.PricedBy = "setup cost plus the cheapest module"
	return nil
}
