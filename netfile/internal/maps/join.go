package maps

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/idtable"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

const (
	defaultSnapMetres = 10
	unjoined          = -1
	// strayMetres is how far apart lines may end and still be believed to name one site.
	strayMetres = 5000
)

// Joiner finds the node at each end of each line.
type Joiner struct {
	input.Cursor
	sortedFeatures
	b        *build.Builder
	snap     float64
	reserved *idtable.Table // the ids that a made-up one must not be
	madeUp   int
	endNode  record.Record // reused
}

// NewJoiner starts a map. Give it each feature with Add, and then call Join.
func NewJoiner(src *input.Source, b *build.Builder) (*Joiner, error) {
	if snap := b.Options.Snap; snap < 0 || math.IsNaN(snap) {
		return nil, src.At(0).Errorf("the snapping distance is %v; give --snap a positive number of metres", snap)
	}
	return &Joiner{
		Cursor:         src.Start(),
		sortedFeatures: sortedFeatures{synonyms: synonymCache{}, additive: slices.Concat(b.CostKeys, vocab.Cost, vocab.Length), copiesLeft: len(src.Text) + 1<<20},
		b:              b,
		snap:           cmp.Or(b.Options.Snap, defaultSnapMetres),
		reserved:       idtable.New(0),
	}, nil
}

// Join passes the nodes and links to the builder.
func (j *Joiner) Join() error {
	if len(j.points)+len(j.lines) == 0 {
		return j.At(0).Errorf("this map has no points or lines; export the layers that hold the sites and the cables")
	}
	j.skipped.Warn(j.b, "feature", "skipped %s with a geometry of %s, the first on this line; only points and lines are read")
	j.split.Warn(j.b, "feature", "each part of %s (%s) is a link, with a share of any cost and length; to keep one whole, give it a source and a target")
	j.wrapped.Warn(j.b, "feature", "longitudes beyond 180 in %s (%s) are taken to run on round the globe; check that the map is in degrees")
	for _, stage := range []func() error{j.addPointNodes, j.joinByID, j.joinByPosition, j.addLinks, j.warnOfNearMisses} {
		if err := stage(); err != nil {
			return err
		}
	}
	return nil
}

// addPointNodes gives a point with no id its name, if that is its alone, or else a made-up id.
func (j *Joiner) addPointNodes() error {
	uses := map[string]int{}
	for i := range j.points {
		id := cmp.Or(j.points[i].Given(vocab.ID), j.points[i].Given(vocab.Label))
		uses[id]++
		j.reserved.Add(id)
	}
	for i := range j.lines {
		j.reserved.Add(j.lines[i].named[0])
		j.reserved.Add(j.lines[i].named[1])
	}
	for i := range j.points {
		r := &j.points[i]
		if r.Given(vocab.ID) == "" {
			id := r.Given(vocab.Label)
			if id == "" || uses[id] > 1 {
				id = j.makeUpID()
			}
			r.Supply(vocab.ID, id)
		}
		if err := cmp.Or(j.Step(), j.b.AddNode(r)); err != nil {
			return err
		}
	}
	return nil
}

func (j *Joiner) makeUpID() string {
	for {
		j.madeUp++
		id := "n" + strconv.Itoa(j.madeUp)
		if _, taken := j.reserved.Find(id); !taken {
			return id
		}
	}
}

func (j *Joiner) addEndNode(id string, line *mapLine, side int) (node int, err error) {
	r := &j.endNode
	r.Reset(line.At)
	r.Supply(vocab.ID, id)
	if line.path != nil {
		r.SupplyPosition(line.end(side))
	}
	node = len(j.b.Net.Nodes)
	return node, j.b.AddNode(r)
}

func (l *mapLine) end(side int) network.Point { return l.path[side*(len(l.path)-1)] }

func (j *Joiner) nodeTree() pointTree {
	var entries []treeEntry
	for node := range j.b.Net.Nodes {
		if position := j.b.GlobePosition(node); position.Set {
			entries = append(entries, newTreeEntry(position.Value, node))
		}
	}
	return newPointTree(entries)
}

// findNamedPoints runs before any other node is added, which would have the builder index names again.
func (j *Joiner) findNamedPoints() (err error) {
	for i := range j.lines {
		line := j.lines[i]
		for side, id := range line.named {
			line.ends[side] = unjoined
			if _, found := j.b.FindNode(id); !found {
				continue
			}
			if line.ends[side], err = j.b.KnownNode(id, line.At); err != nil {
				return err
			}
		}
	}
	return nil
}

// joinByID takes an id that no point has for the point at that end of the line, or else for a new node.
func (j *Joiner) joinByID() error {
	if err := j.findNamedPoints(); err != nil {
		return err
	}
	var unknown, stray build.Occurrences
	points, nodeOf := j.nodeTree(), map[string]int{}
	for i := range j.lines {
		line := j.lines[i]
		j.orient(line, nodeOf)
		for side, id := range line.named {
			if id == "" {
				continue
			}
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
			if at := j.b.GlobePosition(node); at.Set && line.path != nil && line.path.gapTo(at.Value) > max(j.snap, strayMetres) {
				stray.Note(line.At, id)
			}
			line.ends[side] = node
		}
		if err := j.Step(); err != nil {
			return err
		}
	}
	if len(j.points) > 0 {
		unknown.Warn(j.b, "id", "no point has %s that lines name (%s), so each is the point at that end of its line, or a new node; check the spelling")
	}
	stray.Warn(j.b, "line end", "the node that is named lies far away from %s (%s); check that source and target name nodes")
	return nil
}

// orient turns a line to run from its source to its target, as far as those are placed yet.
func (j *Joiner) orient(line *mapLine, nodeOf map[string]int) {
	var known [2]network.Optional[network.Point]
	for side, node := range line.ends {
		if earlier, seen := nodeOf[line.named[side]]; seen {
			node = earlier
		}
		if node != unjoined {
			known[side] = j.b.GlobePosition(node)
		}
	}
	if line.path != nil {
		line.path.Orient(known[0], known[1])
	}
}

func (j *Joiner) nodeForUnknownID(points *pointTree, line *mapLine, side int) (int, error) {
	if line.path != nil {
		if node, found := points.nearest(line.end(side), j.snap); found {
			return node, nil
		}
	}
	return j.addEndNode(line.named[side], line, side)
}

// joinByPosition gives each end that is left its nearest node. The first end with none becomes a node
// and claims the loose ends around it: such nodes are far apart, so each end is visited few times.
func (j *Joiner) joinByPosition() error {
	var loose []treeEntry
	nodes := j.nodeTree()
	for end := range 2 * len(j.lines) {
		line, side := j.lines[end/2], end%2
		if line.ends[side] != unjoined {
			continue
		}
		if node, found := nodes.nearest(line.end(side), j.snap); found {
			line.ends[side] = node
		} else {
			loose = append(loose, newTreeEntry(line.end(side), end))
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
		node, err := j.addEndNode(j.makeUpID(), line, side)
		if err := cmp.Or(err, j.Step()); err != nil {
			return err
		}
		around := searchAround(line.end(side), j.snap)
		around.visit = func(other int, _ float64) {
			if joined := &j.lines[other/2].ends[other%2]; *joined == unjoined {
				*joined = node
			}
		}
		looseEnds.search(&around)
	}
	return nil
}

func (j *Joiner) addLinks() error {
	var inflated, shrunk build.Occurrences
	var r record.Record
	j.b.ReserveLinks(len(j.lines))
	for i := range j.lines {
		line := j.lines[i]
		r.Reset(line.At)
		r.Fields, line.Fields = append(r.Fields, line.Fields...), nil
		r.Supply(vocab.Source, j.b.Net.Nodes[line.ends[0]].ID)
		r.Supply(vocab.Target, j.b.Net.Nodes[line.ends[1]].ID)
		if line.path != nil && !line.schematic {
			r.SupplyRoute(line.path, line.metres)
		}
		if err := cmp.Or(j.Step(), j.b.AddLink(&r)); err != nil {
			return err
		}
		if link := &j.b.Net.Links[i]; link.Route != nil && line.metres >= 1 && link.Length.Value.Float64()*1000 > 500*line.metres {
			inflated.Note(line.At, link.ID)
		} else if link.Route != nil && line.metres >= 100 && link.Length.Value.Float64()*1000 < line.metres/10 {
			shrunk.Note(line.At, link.ID)
		}
	}
	inflated.Warn(j.b, "link", "the length of %s (%s) is over 500 times that of its line, as if in metres; give it in km, or remove it to have it measured")
	shrunk.Warn(j.b, "link", "the length of %s (%s) is under a tenth of its line's, as if in degrees; give it in km, or remove it to have it measured")
	return nil
}
