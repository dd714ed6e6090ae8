package maps

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/graph"
)

const (
	// crumbMetres is the shortest part, since lengths are kept to the metre. Nodes closer than that along a line share a cut.
	crumbMetres = 1
	// wanderSnaps is how far a line may run between two visits to a node, in snapping distances, for them to be one.
	wanderSnaps = 20
	// junctionSnaps is how wide a junction may grow by merging, so that a dense map does not run into one node.
	junctionSnaps = 3
)

// touch is two nodes that meet on a line or at two ends.
type touch struct {
	a, b int
	gap  float64
}

// splitter finds each line's cuts. It gives up once the work is out of proportion to the map.
type splitter struct {
	*Joiner
	anchors  *anchors
	touches  []touch
	workLeft int

	ends   pointTree // of the anchors, on the surface
	cuts   int       // so far
	stops  []stop
	visits []visit // the latest to each node
}

// visit is a stretch of a line that stays near a node, or soon returns to it.
type visit struct {
	line     *mapLine
	stop     int // where it is nearest, in splitter.stops
	farthest float64
}

// split cuts lines at the sites and the ends that are within the snapping distance. Where so many
// lie together that this would take quadratic time, it uses a few at each place, and says so.
func (j *Joiner) split() error {
	if j.b.Options.NoSplit || !j.joinsByPosition() {
		return nil
	}
	const endsInCube = 8
	all := j.thinned(j.sitesAndEnds(), j.snap/2, endsInCube, true)
	for _, most := range []int{0, 4, 1} {
		if most > 0 {
			all = j.thinned(all, j.snap, most, false)
		}
		s := splitter{
			Joiner: j, anchors: newAnchors(j.surface, all), visits: make([]visit, len(j.nodes)),
			ends: j.treeOf(all), workLeft: 10_000_000 + 40*j.vertices(),
		}
		finished, err := s.cutAll()
		if err != nil {
			return err
		}
		if !finished {
			continue
		}
		if most > 0 {
			j.b.Warnf(j.At(0), "so many sites and ends lie within --snap of the same lines that these are split at only some of them; use a smaller --snap, or --no-split")
		}
		j.mergeTouching(s.touches)
		return nil
	}
	return j.At(0).Errorf("splitting would pass the limit on a map's size, which is %s; use a smaller --snap, or --no-split", limitText())
}

// sitesAndEnds leaves out the ends that say nothing of where their node is.
func (j *Joiner) sitesAndEnds() []anchor {
	all := make([]anchor, 0, j.siteCount+2*len(j.lines))
	for node, position := range j.nodes[:j.siteCount] {
		if position.Set {
			all = append(all, anchor{position.Value, node})
		}
	}
	for _, line := range j.lines {
		for side, node := range line.ends {
			at := j.nodes[node]
			if line.path == nil || line.namesEnds() && (line.schematic || at.Set && j.apart(at.Value, line.end(side)) > strayMetres) {
				continue
			}
			all = append(all, anchor{line.end(side), node})
		}
	}
	return all
}

func (j *Joiner) canSplit(line *mapLine) bool {
	return !j.b.Options.NoSplit && !line.namesEnds() && !line.schematic
}

func (s *splitter) cutAll() (finished bool, err error) {
	for _, a := range s.anchors.all {
		if err := s.Step(); err != nil || !s.touchEnds(a) {
			return false, err
		}
	}
	copies := 0
	for _, line := range s.lines {
		withinNode := line.ends[0] == line.ends[1] && line.metres <= 2*s.snap
		if !s.canSplit(line) || withinNode {
			continue
		}
		if err := s.Step(); err != nil || !s.findStops(line) {
			return false, cmp.Or(err, s.Interrupted())
		}
		line.cuts = s.chooseCuts(line)
		s.cuts += len(line.cuts)
		copies += len(line.cuts) * len(line.Fields)
		if !s.hasRoomToSplit(s.cuts, copies, len(s.touches)) {
			return false, nil
		}
	}
	return true, nil
}

// touchEnds notes the nearest end of another node, which claiming ends in the file's order may have left apart.
func (s *splitter) touchEnds(a anchor) (finished bool) {
	if a.node < s.siteCount {
		return true
	}
	nearest := touch{a: a.node, b: unjoined}
	around := s.searchAround(a.at, s.snap)
	around.visit = func(index int, squared float64) {
		s.workLeft -= stopWork
		if other := s.anchors.all[index].node; other != a.node {
			nearest.b = other
			nearest.gap = s.arc(squared)
			around.limit = squared
		}
	}
	s.ends.search(&around)
	if nearest.b != unjoined {
		s.touches = append(s.touches, nearest)
	}
	return s.workLeft >= 0
}

// findStops fills stops with the nearest place of each visit to a node, in order.
func (s *splitter) findStops(line *mapLine) (finished bool) {
	s.stops = s.stops[:0]
	along := walk{anchors: s.anchors, line: line, reach: s.snap, workLeft: &s.workLeft}
	along.visit = func(here stop) bool {
		s.stops = append(s.stops, here)
		// Any stop may become a part, and one line can have millions.
		const checkEvery = 1024
		if len(s.stops)%checkEvery == 0 && !s.hasRoomToSplit(s.cuts+len(s.stops), 0, len(s.touches)) {
			return false
		}
		return s.Step() == nil
	}
	if !along.run() {
		return false
	}
	slices.SortFunc(s.stops, alongLine)
	s.mergeVisits(line)
	slices.SortFunc(s.stops, alongLine)
	return true
}

func alongLine(a, b stop) int {
	return cmp.Or(a.segment-b.segment, cmp.Compare(a.share, b.share), cmp.Compare(a.gap, b.gap), a.node-b.node)
}

// mergeVisits keeps the nearest stop of each visit.
func (s *splitter) mergeVisits(line *mapLine) {
	kept := s.stops[:0]
	for _, here := range s.stops {
		v := &s.visits[here.node]
		if v.line != line || here.along-v.farthest > wanderSnaps*s.snap || s.callsElsewhere(here.node, kept[v.stop+1:], v.farthest) {
			*v = visit{line: line, stop: len(kept)}
			kept = append(kept, here)
		} else if here.isNearerThan(kept[v.stop]) {
			kept[v.stop] = here
		}
		v.farthest = max(v.farthest, here.along)
	}
	s.stops = kept
}

// callsElsewhere tells a trip to another node from slack: whether a stop beyond so many metres along is well clear of node.
func (s *splitter) callsElsewhere(node int, since []stop, along float64) bool {
	here := s.nodes[node]
	return slices.ContainsFunc(since[max(len(since)-crowd, 0):], func(other stop) bool {
		if other.along <= along {
			return false
		}
		there := s.nodes[other.node]
		return here.Set && there.Set && s.apart(here.Value, there.Value) > junctionSnaps*s.snap
	})
}

func (a stop) isNearerThan(b stop) bool {
	return cmp.Or(cmp.Compare(a.gap, b.gap), cmp.Compare(a.along, b.along)) < 0
}

// chooseCuts keeps one of the stops that are too close together to have a part between them, and notes that the rest touch it.
func (s *splitter) chooseCuts(line *mapLine) (cuts []stop) {
	crumb := min(crumbMetres, max(s.snap, 10*treeStep))
	for _, here := range s.stops {
		last := len(cuts) - 1
		switch {
		case here.along < crumb:
			s.noteTouch(here.node, line.ends[0], here.gap)
		case here.along > line.metres-crumb:
			s.noteTouch(here.node, line.ends[1], here.gap)
		case last < 0 || here.along-cuts[last].along >= crumb:
			cuts = append(cuts, here)
		default:
			s.noteTouch(here.node, cuts[last].node, max(here.gap, cuts[last].gap))
			if s.outranks(here, cuts[last]) {
				cuts[last] = here
			}
		}
	}
	return cuts
}

// outranks prefers a site to a junction, and then the nearer.
func (s *splitter) outranks(a, b stop) bool {
	if isSite := a.node < s.siteCount; isSite != (b.node < s.siteCount) {
		return isSite
	}
	return a.gap < b.gap
}

func (s *splitter) noteTouch(a, b int, gap float64) {
	if a != b && max(a, b) >= s.siteCount {
		s.touches = append(s.touches, touch{a, b, gap})
	}
}

// mergeTouching makes one node of those that touch, the closest first. Two sites stay two,
// and so do the ends of a short line.
func (j *Joiner) mergeTouching(touches []touch) {
	pairOf := func(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }
	widest := junctionSnaps * j.snap
	linked := map[[2]int]bool{}
	for _, line := range j.lines {
		if len(touches) > 0 && line.metres <= widest {
			linked[pairOf(line.ends[0], line.ends[1])] = true
		}
	}
	type group struct {
		lowest int // a site, if it has one
		box    geometry.Box
	}
	groups := make([]group, len(j.nodes))
	for node, position := range j.nodes {
		at := j.vector(position.Value)
		groups[node] = group{node, geometry.Box{Low: at, High: at}}
	}
	var sets graph.Sets
	sets.Reset(len(j.nodes))
	slices.SortStableFunc(touches, func(a, b touch) int { return cmp.Compare(a.gap, b.gap) })
	for _, t := range touches {
		a, b := groups[sets.Find(t.a)], groups[sets.Find(t.b)]
		a.box.Include(b.box.Low)
		a.box.Include(b.box.High)
		if max(a.lowest, b.lowest) < j.siteCount || linked[pairOf(t.a, t.b)] {
			continue
		}
		if a.box.Low.SquaredDistance(a.box.High) > widest*widest {
			j.unmerged = append(j.unmerged, t)
			continue
		}
		sets.Join(t.a, t.b)
		groups[sets.Find(t.a)] = group{min(a.lowest, b.lowest), a.box}
	}
	for i, t := range j.unmerged {
		j.unmerged[i] = touch{groups[sets.Find(t.a)].lowest, groups[sets.Find(t.b)].lowest, t.gap}
	}
	for _, line := range j.lines {
		for side, node := range line.ends {
			line.ends[side] = groups[sets.Find(node)].lowest
		}
		for i := range line.cuts {
			line.cuts[i].node = groups[sets.Find(line.cuts[i].node)].lowest
		}
		j.dropReturns(line)
	}
}

// dropReturns removes the cuts that would leave a short loop from a node to itself.
func (j *Joiner) dropReturns(line *mapLine) {
	wander := wanderSnaps * j.snap
	kept, before := line.cuts[:0], stop{node: line.ends[0]}
	for _, cut := range line.cuts {
		if cut.node != before.node || cut.along-before.along > wander {
			kept = append(kept, cut)
			before = cut
		}
	}
	if len(kept) > 0 && before.node == line.ends[1] && line.metres-before.along <= wander {
		kept = kept[:len(kept)-1]
	}
	line.cuts = kept
}
