// Package gnpy reads the topologies of GNPy, and contracts each chain of fibres and amplifiers to a link.
package gnpy

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// topology is what GNPy's JSON and workbooks both come down to.
type topology struct {
	sites  []gnpySite
	chains []gnpyChain
	// mirrored says that the second half of the chains are the opposites of the first, in order.
	mirrored bool
}

// gnpySite becomes a node.
type gnpySite struct {
	at         input.Place
	id         string
	position   location
	attributes []network.Attribute
}

// gnpyChain is the fibres and amplifiers that lead one way from a site to the next.
type gnpyChain struct {
	at         input.Place
	from, to   int
	length     network.Amount
	via        []network.Point // the amplifiers and splices between its fibres
	cables     string
	cablesBack string // of its opposite, once the two are one link
}

// maxFibreKm keeps the sum of any chain far from overflow.
const maxFibreKm = 1_000_000

func parseFibreLength(at input.Place, name, text string, inMetres bool) (network.Amount, error) {
	length, err := record.ParseAmount(at, name, text)
	if err != nil {
		return length, err
	}
	const millimetres = 6 // decimal places of a km
	switch km := length.Float64(); {
	case !inMetres && km <= maxFibreKm:
		return length.Round(millimetres), nil
	case inMetres && km/1000 <= maxFibreKm:
		return network.NewAmount(length.Round(3).Units(3), millimetres), nil
	}
	return length, at.Errorf("%q is %q, which is more than a million km; check its unit", name, text)
}

// location is a position, if both of its coordinates are given.
type location struct {
	network.Optional[network.Point]
	halfOf string // as in record.Record
}

// gnpyPosition takes a latitude and a longitude.
func gnpyPosition(r *record.Record) location {
	point, on := r.TakePosition()
	if on == record.Globe {
		return location{Optional: network.Some(point)}
	}
	return location{halfOf: r.HalfOf}
}

func (g *topology) feed(src *input.Source, b *build.Builder) error {
	xKey, yKey := vocab.Longitude[0], vocab.Latitude[0]
	sketch := g.isSketch()
	if sketch {
		xKey, yKey = vocab.X[0], vocab.Y[0]
	} else {
		g.forgetOrigin()
	}
	var r record.Record
	progress := src.Start()
	for _, site := range g.sites {
		r.Reset(site.at)
		r.AddKnown(vocab.ID[0], site.id)
		r.HalfOf = site.position.halfOf
		if site.position.Set {
			r.AddKnown(xKey, strconv.FormatFloat(site.position.Value.X, 'g', -1, 64))
			r.AddKnown(yKey, strconv.FormatFloat(site.position.Value.Y, 'g', -1, 64))
		}
		for _, attribute := range site.attributes {
			r.AddKnown(attribute.Name, attribute.Value)
		}
		if err := b.AddNode(&r); err != nil {
			return err
		}
		if err := progress.Step(); err != nil {
			return err
		}
	}
	links := g.chains
	if !b.Net.Directed {
		links = g.pairDirections(b)
	}
	for i, link := range links {
		r.Reset(link.at)
		r.AddKnown(vocab.Source[0], g.sites[link.from].id)
		r.AddKnown(vocab.Target[0], g.sites[link.to].id)
		r.AddKm(link.length.String())
		link.addCables(&r, strconv.Itoa(len(links)+i+1))
		if !sketch || b.Options.Nodes == "" { // a table of nodes may move the sites off the sketch
			r.Route = g.route(link)
		}
		if err := b.AddLink(&r); err != nil {
			return err
		}
		if err := progress.Step(); err != nil {
			return err
		}
	}
	return nil
}

// addCables keeps each direction's cables where they differ, as merging two arcs does, so that a condition sees both.
func (c gnpyChain) addCables(r *record.Record, reverseID string) {
	const cable = "cable"
	if c.cablesBack == "" || c.cablesBack == c.cables {
		r.AddKnown(cable, c.cables)
		return
	}
	directions := network.Network{Links: []network.Link{
		{Target: 1, Attributes: []network.Attribute{{Name: cable, Value: c.cables}}},
		{Source: 1, Attributes: []network.Attribute{{Name: cable, Value: c.cablesBack}}},
	}}
	r.AddKnown(vocab.ReverseID[0], reverseID)
	for _, attribute := range directions.MergeOpposite().Links[0].Attributes {
		r.AddKnown(attribute.Name, attribute.Value)
	}
}

// isSketch reports whether the positions are a drawing on a grid, as in most of GNPy's examples.
func (g *topology) isSketch() bool {
	drawn := false
	for _, site := range g.sites {
		p := site.position.Value
		if p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y) {
			return false
		}
		drawn = drawn || p != network.Point{}
	}
	return drawn
}

// forgetOrigin drops 0, 0, which GNPy writes where a position is not known.
func (g *topology) forgetOrigin() {
	isOrigin := func(p network.Point) bool { return p == network.Point{} }
	for i := range g.sites {
		g.sites[i].position.Set = !isOrigin(g.sites[i].position.Value)
	}
	for i := range g.chains {
		g.chains[i].via = slices.DeleteFunc(g.chains[i].via, isOrigin)
	}
}

// route is nil where it would say no more than the positions of the ends.
func (g *topology) route(c gnpyChain) []network.Point {
	from, to := g.sites[c.from].position, g.sites[c.to].position
	points := slices.Compact(slices.Concat([]network.Point{from.Value}, c.via, []network.Point{to.Value}))
	offGlobe := func(p network.Point) bool { return !geometry.InDegrees(p) }
	if !from.Set || !to.Set || len(points) <= 2 || slices.ContainsFunc(points, offGlobe) {
		return nil
	}
	return points
}

// chainLikeness is what a chain must share with the reverse of another to be its opposite.
type chainLikeness struct {
	from, to int
	via      string
	length   network.Amount
}

func (c gnpyChain) reversed() gnpyChain {
	c.from, c.to, c.via = c.to, c.from, slices.Clone(c.via)
	slices.Reverse(c.via)
	return c
}

// opposites returns the index of each chain's opposite, or -1. The closest matches are made first,
// so that parallel routes do not swap directions.
func (g *topology) opposites() []int {
	opposite := slices.Repeat([]int{-1}, len(g.chains))
	if g.mirrored {
		for i := range opposite {
			opposite[i] = (i + len(opposite)/2) % len(opposite)
		}
		return opposite
	}
	for _, by := range []struct{ via, length bool }{{true, true}, {true, false}, {false, true}, {false, false}} {
		likeness := func(c gnpyChain) chainLikeness {
			like := chainLikeness{from: c.from, to: c.to}
			if by.via && len(c.via) > 0 {
				like.via = fmt.Sprint(slices.Compact(slices.Clone(c.via)))
			}
			if by.length {
				like.length = c.length
			}
			return like
		}
		waiting := map[chainLikeness][]int{}
		for i, chain := range g.chains {
			if opposite[i] >= 0 {
				continue
			}
			if wanted := likeness(chain.reversed()); len(waiting[wanted]) > 0 {
				other := waiting[wanted][0]
				opposite[i], opposite[other], waiting[wanted] = other, i, waiting[wanted][1:]
			} else {
				own := likeness(chain)
				waiting[own] = append(waiting[own], i)
			}
		}
	}
	return opposite
}

// pairDirections returns the earlier chain of each pair, with the greater length.
func (g *topology) pairDirections(b *build.Builder) (links []gnpyChain) {
	const usualRatio = 1.1 // of the lengths of two directions
	var oneWay, uneven build.Occurrences
	for i, other := range g.opposites() {
		link := g.chains[i]
		name := g.sites[link.from].id + " → " + g.sites[link.to].id
		switch {
		case other < 0:
			oneWay.Note(link.at, name)
		case other < i:
			continue
		default:
			link.cablesBack = g.chains[other].cables
			shorter := g.chains[other].length
			if shorter.Cmp(link.length) > 0 {
				shorter, link.length = link.length, shorter
			}
			if link.length.Float64() > usualRatio*shorter.Float64() {
				uneven.Note(link.at, name)
			}
		}
		links = append(links, link)
	}
	oneWay.WarnOfEach(b, "link", "no fibre runs back along %s, read as two-way: %s; add the other direction, or use --directed")
	uneven.WarnOfEach(b, "link", "the two directions differ in length by over a tenth on %s, and the longer is used: %s; check the lengths")
	return links
}
