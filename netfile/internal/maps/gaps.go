package maps

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
)

const (
	// Within one piece of a network, a near miss is an end within so many snapping distances.
	nearSnaps = 5
	// Between two pieces it may be farther, since there a gap is more likely a fault.
	pieceSnaps, pieceMetres = 10, 250
	// detour is how many times longer than a gap the way round must be, for closing it to matter.
	detour = 4
)

// gapFinder looks for places where the links that the builder has nearly meet. It serves only
// warnings, so in a crowd it gives up rather than take quadratic time.
type gapFinder struct {
	*Joiner
	graph    *graph.Graph
	pieces   graph.Sets
	degree   []int     // unlike the graph's, it counts loops
	metres   []float64 // of each link's line
	misses   []miss    // the nearest for each node
	passed   []bool    // a line that cannot be split runs through the node
	workLeft int
	stopped  bool // before all lines were searched
}

// miss is a node or a link that a larger snapping distance would join a node to.
type miss struct {
	from   int
	found  bool
	toLink bool
	to     int
	metres float64
}

// warnOfGaps is silent where every line names its ends.
func (j *Joiner) warnOfGaps() error {
	if !j.joinsByPosition() {
		return nil
	}
	g := gapFinder{
		Joiner: j, graph: graph.Of(j.b.Net), misses: make([]miss, len(j.nodes)), passed: make([]bool, len(j.nodes)),
		degree: make([]int, len(j.nodes)), workLeft: 4_000_000 + 32*j.vertices(),
	}
	g.pieces.Reset(len(j.nodes))
	pieces := len(j.nodes)
	for _, line := range j.lines {
		for part := range len(line.cuts) + 1 {
			from, to := line.stop(part), line.stop(part+1)
			g.metres = append(g.metres, to.along-from.along)
			g.degree[from.node]++
			g.degree[to.node]++
			if g.pieces.Join(from.node, to.node) {
				pieces--
			}
		}
	}
	reach := nearSnaps * j.snap
	if pieces > 1 {
		reach = max(pieceSnaps*j.snap, pieceMetres)
	}
	if loose := g.looseNodes(pieces > 1); len(loose) > 0 {
		if err := cmp.Or(g.findNodes(loose, reach), g.findLines(loose, reach)); err != nil {
			return err
		}
	}
	g.warnOfRows()
	g.warnOfMisses()
	g.warnOfCrowdedOut()
	g.warnOfBrokenFeatures()
	return nil
}

// looseNodes returns the dead ends and the lone points, and in a network in pieces all ends.
func (g *gapFinder) looseNodes(inPieces bool) (loose []anchor) {
	endsHere := make([]bool, len(g.nodes))
	for _, line := range g.lines {
		if !line.namesEnds() {
			endsHere[line.ends[0]] = true
			endsHere[line.ends[1]] = true
		}
	}
	for node, at := range g.nodes {
		links := g.degree[node]
		if at.Set && (links == 0 || endsHere[node] && (links == 1 || inPieces)) {
			loose = append(loose, anchor{at.Value, node})
		}
	}
	return loose
}

// matters reports whether joining node to a place so many metres off would change the network.
// The place is given by nodes, and the metres from each to it.
func (g *gapFinder) matters(node int, metres float64, beside ...stop) bool {
	if g.pieces.Find(node) != g.pieces.Find(beside[0].node) {
		return true
	}
	if g.degree[node] > 1 || metres > nearSnaps*g.snap {
		return false
	}
	type way struct {
		node, by int
		left     float64
	}
	ways := append(make([]way, 0, crowd), way{node, unjoined, detour * max(metres, g.snap)})
	for i := 0; i < len(ways); i++ {
		here := ways[i]
		g.workLeft -= stopWork
		if slices.ContainsFunc(beside, func(s stop) bool { return s.node == here.node && s.along <= here.left }) {
			return false
		}
		around := g.graph.Around(here.node)
		for _, step := range around[:min(len(around), crowd)] {
			if left := here.left - g.metres[step.Edge]; left >= 0 && step.Edge != here.by && len(ways) < crowd {
				ways = append(ways, way{step.To, step.Edge, left})
			}
		}
	}
	return true
}

func (g *gapFinder) isNearest(node int, metres float64) bool {
	return metres > g.snap && (!g.misses[node].found || metres < g.misses[node].metres-treeStep)
}

// findNodes looks around the junctions. No snapping distance makes one of two sites.
func (g *gapFinder) findNodes(loose []anchor, reach float64) error {
	nodes := g.nodeTree()
	for _, a := range loose {
		if a.node < g.siteCount {
			continue
		}
		around, tries := g.searchAround(a.at, reach), 0
		around.visit = func(other int, squared float64) {
			metres := g.arc(squared)
			if g.isNearest(a.node, metres) && g.matters(a.node, metres, stop{node: other}) {
				g.misses[a.node] = miss{from: a.node, found: true, to: other, metres: metres}
				around.limit = squared
			}
			if tries++; tries == crowd {
				around.limit = 0
			}
		}
		nodes.search(&around)
		if err := g.Step(); err != nil {
			return err
		}
	}
	return nil
}

// findLines looks along the lines, and warns of those that run through a node and cannot be split.
func (g *gapFinder) findLines(loose []anchor, reach float64) error {
	near := newAnchors(g.surface, loose)
	var named, whole build.Occurrences
	first := 0
	boxesLeft := 16_000_000 + 8*g.vertices()
	for _, line := range g.lines {
		along := walk{anchors: near, line: line, reach: g.snap, workLeft: &g.workLeft}
		if g.canSplit(line) {
			along.reach = reach
		}
		along.wants = func(node int, gap float64) bool {
			return !g.passed[node] && (!g.canSplit(line) || g.isNearest(node, gap))
		}
		along.visit = func(here stop) bool {
			part, _ := slices.BinarySearchFunc(line.cuts, here.along, func(cut stop, along float64) int { return cmp.Compare(cut.along, along) })
			from, to := line.stop(part), line.stop(part+1)
			from.along = here.along - from.along
			to.along -= here.along
			atNode := min(from.along, to.along) < crumbMetres
			switch {
			case atNode || !g.matters(here.node, here.gap, from, to):
			case g.canSplit(line):
				g.misses[here.node] = miss{from: here.node, found: true, toLink: true, to: first + part, metres: here.gap}
			case line.namesEnds():
				g.passed[here.node] = true
				named.Note(line.At, g.b.Net.Nodes[here.node].ID)
			default:
				g.passed[here.node] = true
				whole.Note(line.At, g.b.Net.Nodes[here.node].ID)
			}
			return g.Step() == nil
		}
		if !line.schematic && !along.run() {
			g.b.Warnf(line.At, "the search for near misses stopped at this line, since too many ends lie close together; use a smaller --snap")
			g.stopped = true
			break
		}
		boxesLeft -= along.boxes
		if boxesLeft < 0 {
			g.b.Notef("On a map so tangled, only the first %s were searched for near misses.", words.Counted(first+len(line.cuts)+1, "link"))
			g.stopped = true
			break
		}
		if err := g.Step(); err != nil {
			return err
		}
		first += len(line.cuts) + 1
	}
	named.Warn(g.b, "node", "lines that name their ends pass %s (%s) and are not joined there; to have them split, remove their source and target")
	whole.Warn(g.b, "node", "lines pass %s (%s) and are not joined there; to have them split, leave out --no-split")
	return g.Interrupted()
}

// warnOfRows is for ends that are within the snapping distance and yet in two junctions. It replaces
// their near misses, which would give the distance between the junctions.
func (g *gapFinder) warnOfRows() {
	var broken build.Occurrences
	noted := map[[2]int]bool{}
	for _, t := range g.unmerged {
		pair := [2]int{min(t.a, t.b), max(t.a, t.b)}
		if noted[pair] || g.pieces.Find(t.a) == g.pieces.Find(t.b) {
			continue
		}
		noted[pair] = true
		nodes := g.b.Net.Nodes
		broken.Note(g.b.NodePlace(pair[0]), fmt.Sprintf("%s m at %s – %s", metresText(math.Ceil(t.gap)), nodes[pair[0]].ID, nodes[pair[1]].ID))
		for side, node := range pair {
			if m := g.misses[node]; m.found && g.pieces.Find(g.nodeAt(m)) == g.pieces.Find(pair[1-side]) {
				g.misses[node] = miss{}
			}
		}
	}
	broken.Warn(g.b, "gap", "ends lie in a row too long for one junction, which leaves %s narrower than --snap open (%s); draw the ends together, or use a larger --snap")
}

// nodeAt returns the node that is missed, or an end of the link.
func (g *gapFinder) nodeAt(m miss) int {
	if m.toLink {
		return g.b.Net.Links[m.to].Source
	}
	return m.to
}

// warnOfMisses lists the narrowest gaps.
func (g *gapFinder) warnOfMisses() {
	const mostListed = 10
	var all []miss
	for node, m := range g.misses {
		mirrored := m.found && !m.toLink && m.to < node && g.misses[m.to].found && !g.misses[m.to].toLink && g.misses[m.to].to == node
		if m.found && !mirrored {
			all = append(all, m)
		}
	}
	if len(all) == 0 {
		return
	}
	slices.SortStableFunc(all, func(a, b miss) int { return cmp.Compare(a.metres, b.metres) })
	net := g.b.Net
	var listed []string
	for _, m := range all[:min(len(all), mostListed)] {
		var other string
		if m.toLink {
			other = fmt.Sprintf("link %.40q", net.Links[m.to].ID)
		} else {
			other = fmt.Sprintf("%.40q", net.Nodes[m.to].ID)
		}
		at := g.nodes[m.from].Value
		listed = append(listed, fmt.Sprintf("%.40q at (%.5f, %.5f) is %s m from %s", net.Nodes[m.from].ID, at.X, at.Y, metresText(math.Ceil(m.metres)), other))
	}
	remedy := "to join them, use --snap " + metresText(math.Ceil(all[len(all)-1].metres))
	if len(all) > mostListed {
		listed = append(listed, "and "+words.Number(len(all)-mostListed)+" more")
		remedy += ", or --snap " + metresText(math.Ceil(all[len(all)/2].metres)) + " for half of them"
	}
	places := words.Counted(len(all), "place")
	if g.stopped {
		places = "at least " + places
	}
	g.b.Warnf(g.b.NodePlace(all[0].from), "lines nearly meet a line or a site in %s: %s; %s", places, strings.Join(listed, ", "), remedy)
	g.b.Notef("Beware: lines nearly meet in %s, and are not joined there; %s.", places, remedy)
}

func metresText(metres float64) string { return strconv.FormatFloat(metres, 'f', -1, 64) }

// warnOfCrowdedOut explains why a point has no link though its neighbour has.
func (g *gapFinder) warnOfCrowdedOut() {
	if !slices.Contains(g.degree[:g.pointCount], 0) {
		return
	}
	explained := slices.Clone(g.passed)
	for _, m := range g.misses {
		if m.found && !m.toLink {
			explained[m.to] = true
		}
	}
	var crowdedOut build.Occurrences
	nodes := g.nodeTree()
	for node, at := range g.nodes[:g.pointCount] {
		if !at.Set || explained[node] || g.misses[node].found || g.degree[node] > 0 {
			continue
		}
		found, tries := false, 0
		around := g.searchAround(at.Value, 2*g.snap)
		around.visit = func(other int, _ float64) {
			found = g.degree[other] > 0
			if tries++; found || tries == crowd {
				around.limit = 0
			}
		}
		nodes.search(&around)
		if found {
			crowdedOut.Note(g.b.NodePlace(node), g.b.Net.Nodes[node].ID)
		}
	}
	crowdedOut.Warn(g.b, "point", "no line is joined to %s (%s), since another site there is nearer; if the two are one site, remove one")
}

// warnOfBrokenFeatures is for a feature whose parts nothing joins.
func (g *gapFinder) warnOfBrokenFeatures() {
	var broken build.Occurrences
	link, noted := 0, false
	for i, line := range g.lines {
		noted = noted && line.sequel
		if line.sequel && !noted && g.pieces.Find(line.ends[0]) != g.pieces.Find(g.lines[i-1].ends[0]) {
			broken.Note(line.At, g.b.Net.Links[link].ID)
			noted = true
		}
		link += len(line.cuts) + 1
	}
	broken.Warn(g.b, "feature", "there are gaps between the parts of %s, before the links %s, and they are not bridged; if the cable runs on, draw it through or use a larger --snap")
}
