package maps

import (
	"cmp"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

const (
	unjoined  = -1
	namesakes = -2 // several points have the id or name that the line gives
	// strayMetres is how far apart lines may end and still be believed to name one site.
	strayMetres = 5000
	// crowd is how many neighbours a search looks at where looking at all could take quadratic time.
	crowd = 64
)

func (l *mapLine) end(side int) network.Point { return l.path[side*(len(l.path)-1)] }

// joinsByPosition is false where every line names its ends, so that positions decide nothing.
func (j *Joiner) joinsByPosition() bool {
	return slices.ContainsFunc(j.lines, func(line *mapLine) bool { return !line.namesEnds() })
}

func (j *Joiner) endRecord(id string, line *mapLine, side int) *record.Record {
	r := &j.endNode
	r.Reset(line.At)
	r.Supply(vocab.ID, id)
	if line.path != nil {
		j.supplyPosition(r, line.end(side))
	}
	return r
}

func (j *Joiner) nodeTree() pointTree {
	entries := make([]treeEntry, 0, len(j.nodes))
	for node, position := range j.nodes {
		if position.Set {
			entries = append(entries, j.treeEntry(position.Value, node))
		}
	}
	return newPointTree(entries)
}

// findNamedPoints runs before any other node is added, which would have the builder index names again.
func (j *Joiner) findNamedPoints() {
	for _, line := range j.lines {
		for side, id := range line.named {
			switch node, found := j.b.FindNode(id); {
			case j.sharedIDs[id] || found && node < 0:
				line.ends[side] = namesakes
			case found:
				line.ends[side] = node
			default:
				line.ends[side] = unjoined
			}
		}
	}
}

// joinByID takes an id that no point has for the point at that end of the line, or else for a new node.
func (j *Joiner) joinByID() error {
	if !slices.ContainsFunc(j.lines, (*mapLine).namesEnds) {
		return nil
	}
	j.findNamedPoints()
	var unknown, stray, short build.Occurrences
	points, nodeOf := j.nodeTree(), map[string]int{}
	for _, line := range j.lines {
		if !line.namesEnds() {
			continue
		}
		if err := cmp.Or(j.Step(), j.chooseAmongNamesakes(&points, line)); err != nil {
			return err
		}
		j.turnToEnds(line, nodeOf)
		for side, id := range line.named {
			node, seen := nodeOf[id]
			if line.ends[side] != unjoined {
				node = line.ends[side]
			} else if !seen {
				var err error
				if node, err = j.nodeForUnknownID(&points, line, side); err != nil {
					return err
				}
				nodeOf[id] = node
				unknown.Note(line.At, id)
			}
			line.ends[side] = node
		}
		for side, id := range line.named {
			if j.strays(line, side) {
				stray.Note(line.At, id)
			}
		}
		if j.fallsShort(line) {
			short.Note(line.At, line.named[0]+" – "+line.named[1])
		}
	}
	if j.pointCount > 0 {
		unknown.Warn(j.b, "id", "no point has %s that lines name (%s), so each is the point at that end of its line, or a new node; check the spelling")
	}
	stray.Warn(j.b, "line end", "the node that is named lies far away from %s (%s); check that source and target name nodes, or rename those fields to have lines joined where they are drawn")
	short.WarnOfEach(j.b, "line", "the length measured along %s (%s) is under half the distance between the ends that are named; draw the whole route, or give a length")
	return nil
}

// strays reports an end that is far from the node that it names. The leeway shrinks with the line, since
// each stretch of a cable often carries the ends of the whole, and would pass for a parallel link.
func (j *Joiner) strays(line *mapLine, side int) bool {
	at := j.nodes[line.ends[side]]
	if !at.Set || line.path == nil {
		return false
	}
	if j.gapTo(line.path, at.Value) > max(j.snap, strayMetres) {
		return true
	}
	leeway := max(j.snap, pieceMetres, line.metres/4)
	return j.apart(line.end(side), at.Value) > leeway && !j.fallsShort(line)
}

func (j *Joiner) fallsShort(line *mapLine) bool {
	from, to := j.nodes[line.ends[0]], j.nodes[line.ends[1]]
	if line.path == nil || line.schematic || !from.Set || !to.Set {
		return false
	}
	return line.metres < j.apart(from.Value, to.Value)/2-j.snap && line.Given(vocab.Length) == ""
}

// chooseAmongNamesakes takes the point of that id or name that is nearest to an end of the line.
func (j *Joiner) chooseAmongNamesakes(points *pointTree, line *mapLine) error {
	for side, id := range line.named {
		if line.ends[side] != namesakes {
			continue
		}
		if line.path != nil {
			line.ends[side] = j.nearestNamesake(points, line, side)
		}
		if line.ends[side] != namesakes {
			continue
		}
		if j.sharedIDs[id] {
			return line.At.Errorf("several points have the id %q, and none is at an end of this line; give each site its own id", id)
		}
		_, err := j.b.KnownNode(id, line.At)
		return err
	}
	return nil
}

func (j *Joiner) nearestNamesake(points *pointTree, line *mapLine, side int) int {
	id, best := line.named[side], namesakes
	limit := j.searchAround(line.end(side), max(j.snap, strayMetres)).limit
	for _, end := range [2]int{side, 1 - side} {
		around, tries := j.searchAround(line.end(end), 0), 0
		around.limit = limit
		around.visit = func(node int, squared float64) {
			site := &j.b.Net.Nodes[node]
			if node != line.ends[1-side] && (site.Name == id || j.sharedIDs[id] && strings.HasPrefix(site.ID, id+".")) {
				best = node
				limit = squared
				around.limit = squared
			}
			if tries++; tries == crowd {
				around.limit = 0
			}
		}
		points.search(&around)
	}
	return best
}

// turnToEnds makes a line run from its source to its target, as far as those are placed yet.
func (j *Joiner) turnToEnds(line *mapLine, nodeOf map[string]int) {
	var known [2]mapNode
	for side, node := range line.ends {
		if earlier, seen := nodeOf[line.named[side]]; seen {
			node = earlier
		}
		if node != unjoined {
			known[side] = j.nodes[node]
		}
	}
	if line.path != nil {
		j.orient(line.path, known[0], known[1])
	}
}

func (j *Joiner) nodeForUnknownID(points *pointTree, line *mapLine, side int) (int, error) {
	if line.path != nil {
		if node, found := points.nearest(j.searchAround(line.end(side), j.snap)); found {
			return node, nil
		}
	}
	node := len(j.nodes)
	return node, j.addSite(j.endRecord(line.named[side], line, side))
}

// joinByPosition gives each end that is left its nearest site. The first end with none becomes a junction
// and claims the loose ends around it: junctions are far apart, so each end is visited few times.
func (j *Joiner) joinByPosition() error {
	var loose []treeEntry
	sites := j.nodeTree()
	for end := range 2 * len(j.lines) {
		line, side := j.lines[end/2], end%2
		if line.namesEnds() {
			continue
		}
		line.ends[side] = unjoined
		if node, found := sites.nearest(j.searchAround(line.end(side), j.snap)); found {
			line.ends[side] = node
		} else {
			loose = append(loose, j.treeEntry(line.end(side), end))
		}
		if err := j.Step(); err != nil {
			return err
		}
	}
	looseEnds := newPointTree(loose)
	for end := range 2 * len(j.lines) {
		line, side := j.lines[end/2], end%2
		if line.ends[side] != unjoined {
			continue
		}
		around := j.searchAround(line.end(side), j.snap)
		around.visit = func(other int, _ float64) {
			if joined := &j.lines[other/2].ends[other%2]; *joined == unjoined {
				*joined = len(j.nodes)
			}
		}
		looseEnds.search(&around)
		line.ends[side] = len(j.nodes)
		j.nodes = append(j.nodes, network.Some(line.end(side)))
		if err := j.Step(); err != nil {
			return err
		}
	}
	return nil
}

// addJunctions numbers the junctions that are left in the order of the ends, and gives them to the builder.
func (j *Joiner) addJunctions() error {
	numberOf := make([]int, len(j.nodes))
	for node := range numberOf {
		numberOf[node] = node
		if node >= j.siteCount {
			numberOf[node] = unjoined
		}
	}
	j.b.Net.Nodes = slices.Grow(j.b.Net.Nodes, len(j.nodes)-j.siteCount)
	j.nodes = j.nodes[:j.siteCount]
	for end := range 2 * len(j.lines) {
		line, side := j.lines[end/2], end%2
		if numberOf[line.ends[side]] == unjoined {
			numberOf[line.ends[side]] = len(j.nodes)
			j.nodes = append(j.nodes, network.Some(line.end(side)))
			if err := cmp.Or(j.Step(), j.b.AddNode(j.endRecord(j.makeUpID(), line, side))); err != nil {
				return err
			}
		}
		line.ends[side] = numberOf[line.ends[side]]
	}
	for _, line := range j.lines {
		for i := range line.cuts {
			line.cuts[i].node = numberOf[line.cuts[i].node]
		}
	}
	for i, t := range j.unmerged {
		j.unmerged[i] = touch{numberOf[t.a], numberOf[t.b], t.gap}
	}
	return nil
}
