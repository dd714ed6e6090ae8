package maps

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/network"
)

// gapFinder looks for places where two pieces of a network nearly meet.
type gapFinder struct {
	nodes  pointTree
	places []network.Node
	pieces graph.Sets
}

// otherPiece returns the nearest node that is not connected to node. It serves only a warning,
// so in a crowd it gives up rather than take quadratic time.
func (g *gapFinder) otherPiece(node int, from network.Point, within float64) (other int, metres float64, found bool) {
	s, triesLeft := searchAround(from, within), 64
	s.visit = func(candidate int, squared float64) {
		if g.pieces.Find(candidate) != g.pieces.Find(node) {
			other, metres, found, s.limit = candidate, geometry.ArcMetres(squared), true, squared
		}
		if triesLeft--; triesLeft == 0 {
			s.limit = 0
		}
	}
	g.nodes.search(&s)
	return other, metres, found
}

// passedBy returns a node of another piece that is within so many metres of a segment. It gives up as otherPiece does.
func (g *gapFinder) passedBy(node int, from, to network.Point, within float64) (other int, found bool) {
	east, north := math.Remainder(to.X-from.X, 360), to.Y-from.Y
	along := func(share float64) network.Point {
		return network.Point{X: from.X + share*east, Y: from.Y + share*north}
	}
	s, triesLeft := searchAround(along(0.5), max(geometry.MetresApart(from, along(0.5)), geometry.MetresApart(to, along(0.5)))+within), 64
	s.visit = func(candidate int, _ float64) {
		at := g.places[candidate].Position.Value
		squeeze := math.Pow(math.Cos(at.Y*math.Pi/180), 2) // degrees east are shorter than degrees north
		share := (squeeze*east*math.Remainder(at.X-from.X, 360) + north*(at.Y-from.Y)) / (squeeze*east*east + north*north + 1e-30)
		if g.pieces.Find(candidate) != g.pieces.Find(node) && geometry.MetresApart(at, along(min(max(share, 0), 1))) <= within {
			other, found = candidate, true
		}
		if triesLeft--; triesLeft == 0 || found {
			s.limit = 0
		}
	}
	g.nodes.search(&s)
	return other, found
}

// warnOfNearMisses is silent where every line names its ends, since positions then decide nothing.
func (j *Joiner) warnOfNearMisses() error {
	if !slices.ContainsFunc(j.lines, func(line *mapLine) bool { return line.named[0] == "" }) {
		return nil
	}
	nodes := j.b.Net.Nodes
	var g gapFinder
	count := len(nodes)
	g.pieces.Reset(len(nodes))
	for i := range j.lines {
		if g.pieces.Join(j.lines[i].ends[0], j.lines[i].ends[1]) {
			count--
		}
	}
	if count == 1 {
		return nil
	}
	g.nodes, g.places = j.nodeTree(), nodes
	var missed, passed build.Occurrences
	reach, widest := max(10*j.snap, 250), 0.0
	for node := len(j.points); node < len(nodes); node++ { // those made from the ends of lines
		if at := j.b.GlobePosition(node); at.Set {
			if _, metres, found := g.otherPiece(node, at.Value, reach); found && metres > j.snap {
				missed.Note(j.b.NodePlace(node), nodes[node].ID)
				widest = max(widest, metres)
			}
		}
		if err := j.Step(); err != nil {
			return err
		}
	}
	for i := range j.lines {
		line := j.lines[i]
		for at := 1; at < len(line.path); at++ {
			if other, found := g.passedBy(line.ends[0], line.path[at-1], line.path[at], j.snap); found {
				passed.Note(line.At, nodes[other].ID)
				break
			}
			if err := j.Step(); err != nil {
				return err
			}
		}
	}
	missed.Warn(j.b, "line end", "the network is in pieces that nearly meet at %s (%s); to join them, use --snap "+network.NewAmount(int64(math.Ceil(widest)), 0).String())
	passed.Warn(j.b, "line", "the network is in pieces, with %s passing a node of another piece (%s); lines join only at their ends, so split them there")
	return nil
}
