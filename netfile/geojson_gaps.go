package netfile

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/network"
)

// gapFinder looks for places where two pieces of a network nearly meet.
type gapFinder struct {
	nodes  pointTree
	pieces graph.Sets
}

// otherPiece returns the nearest node that is not connected to node. It serves only a warning,
// so in a crowd it gives up rather than take quadratic time.
func (g *gapFinder) otherPiece(node int, from network.Point, within float64) (other int, metres float64, found bool) {
	s, triesLeft := searchAround(from, within), 64
	s.visit = func(candidate int, squared float64) {
		if g.pieces.Find(candidate) != g.pieces.Find(node) {
			other, metres, found, s.limit = candidate, arcMetres(squared), true, squared
		}
		if triesLeft--; triesLeft == 0 {
			s.limit = 0
		}
	}
	g.nodes.search(&s)
	return other, metres, found
}

// warnOfNearMisses is silent where every line names its ends, since positions then decide nothing.
func (j *joiner) warnOfNearMisses() error {
	if !slices.ContainsFunc(j.lines, func(line *mapLine) bool { return line.named[0] == "" }) {
		return nil
	}
	nodes := j.b.net.Nodes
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
	g.nodes = j.nodeTree()
	var missed, passed occurrences
	reach, widest := max(10*j.snap, 250), 0.0
	for node := len(j.points); node < len(nodes); node++ { // those made from the ends of lines
		if at := j.b.globePosition(node); at.Set {
			if _, metres, found := g.otherPiece(node, at.Value, reach); found && metres > j.snap {
				missed.note(j.b.declared[node].at, nodes[node].ID)
				widest = max(widest, metres)
			}
		}
		if err := j.step(); err != nil {
			return err
		}
	}
	for i := range j.lines {
		line := j.lines[i]
		for _, point := range line.path {
			if other, _, found := g.otherPiece(line.ends[0], point, j.snap); found {
				passed.note(line.at, nodes[other].ID)
				break
			}
			if err := j.step(); err != nil {
				return err
			}
		}
	}
	missed.warn(j.b, "line end", "the network is in pieces that nearly meet at %s (%s); to join them, use --snap "+network.NewAmount(int64(math.Ceil(widest)), 0).String())
	passed.warn(j.b, "line", "the network is in pieces, with %s passing a node of another piece (%s); lines join only at their ends, so split them there")
	return nil
}
