package maps

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// mapNode is a site, or a junction where lines end and there is no site.
type mapNode = network.Optional[network.Point]

func (s surface) supplyPosition(r *record.Record, point network.Point) {
	if !s.isPlane() {
		r.SupplyPosition(point)
		return
	}
	r.Withdraw(slices.Concat(vocab.Longitude, vocab.Latitude, vocab.Pair))
	r.Supply(vocab.X, strconv.FormatFloat(point.X, 'f', -1, 64))
	r.Supply(vocab.Y, strconv.FormatFloat(point.Y, 'f', -1, 64))
}

// positionIn leaves the record as it is, and its faults to the builder.
func positionIn(r *record.Record) (network.Point, record.Surface) {
	trial := record.Record{Fields: slices.Clone(r.Fields)}
	return trial.TakePosition()
}

func idOrName(r *record.Record) string { return cmp.Or(r.Given(vocab.ID), r.Given(vocab.Label)) }

// addOtherSites takes for points those sites of another file that the map lacks.
func (j *Joiner) addOtherSites() error {
	if len(j.b.Sites) == 0 {
		return nil
	}
	known := map[string]bool{}
	for i := range j.points {
		known[j.points[i].Given(vocab.ID)] = true
		known[j.points[i].Given(vocab.Label)] = true
	}
	for _, line := range j.lines {
		if j.b.Options.NoSplit {
			known[line.named[0]] = true
			known[line.named[1]] = true
		}
	}
	for _, site := range j.b.Sites {
		// With NoSplit, a row for a node that the map makes by itself amends that node and moves no line.
		id := idOrName(&site)
		if id != "" && known[id] || j.b.Options.NoSplit && looksMadeUp(id) {
			continue
		}
		if _, on := positionIn(&site); on != j.kind() && on != record.Unstated && j.vertices() > 0 && !looksMadeUp(id) && j.joinsByPosition() {
			return site.At.Errorf("one of this site and the map is in degrees and the other on a plane, so no line can be joined to it; export both in WGS 84 (EPSG:4326)")
		}
		site.Fields = slices.Clone(site.Fields)
		j.points = append(j.points, site)
	}
	return nil
}

// addPointNodes gives a point with no id its name, if that is its alone, or else a made-up id.
func (j *Joiner) addPointNodes() error {
	if err := j.dropRepeatedPoints(); err != nil {
		return err
	}
	uses, usesAsID := map[string]int{}, map[string]int{}
	for i := range j.points {
		id := idOrName(&j.points[i])
		uses[id]++
		if j.points[i].Given(vocab.ID) != "" {
			usesAsID[id]++
		}
		j.reserved.Add(id)
	}
	for _, line := range j.lines {
		j.reserved.Add(line.named[0])
		j.reserved.Add(line.named[1])
	}
	var renamed build.Occurrences
	numbers := numbering{taken: j.reserved, last: map[string]int{}}
	for i := range j.points {
		r := &j.points[i]
		switch id, name := r.Given(vocab.ID), r.Given(vocab.Label); {
		case usesAsID[id] > 1:
			renamed.Note(r.At, id)
			j.sharedIDs[id] = true
			r.Supply(vocab.ID, numbers.next(id))
		case id != "":
		case name != "" && uses[name] == 1:
			r.Supply(vocab.ID, name)
		default:
			r.Supply(vocab.ID, j.makeUpID())
		}
		if err := cmp.Or(j.Step(), j.addSite(r)); err != nil {
			return err
		}
	}
	renamed.Warn(j.b, "point", "an id is shared among %s in different places (%s), so they are ID.1, ID.2 and so on; give each site its own id")
	j.pointCount = len(j.points)
	j.points = nil
	return nil
}

func (j *Joiner) addSite(r *record.Record) error {
	if err := j.b.AddNode(r); err != nil {
		return err
	}
	node := len(j.nodes)
	position := j.b.GlobePosition(node)
	if j.isPlane() && !position.Set {
		position = j.b.Net.Nodes[node].Position
	} else if j.isPlane() {
		position = mapNode{}
	}
	j.nodes = append(j.nodes, position)
	j.siteCount++
	return nil
}

// dropRepeatedPoints keeps one of the points that have the same id and name and lie together, as when each
// layer of a map draws the sites again. It compares a point with the first and the latest of its kind.
func (j *Joiner) dropRepeatedPoints() error {
	type label struct{ id, name string }
	type places struct{ first, latest int }
	type exactly struct {
		label
		at network.Point
	}
	seen, seenAt := map[label]places{}, map[exactly]int{}
	var positions []network.Point
	kept := j.points[:0]
	for _, r := range j.points {
		key := label{r.Given(vocab.ID), r.Given(vocab.Label)}
		at, on := positionIn(&r)
		if key != (label{}) && on == j.kind() && (key.id != "" || !j.b.Options.NoSplit) {
			twin, repeated := seenAt[exactly{key, at}]
			earlier, known := seen[key]
			for _, other := range [2]int{earlier.first, earlier.latest} {
				if known && !repeated && j.apart(at, positions[other]) <= j.snap {
					twin, repeated = other, true
				}
			}
			if repeated {
				keepTerminal(&kept[twin], &r)
				keepGroups(&kept[twin], &r)
				continue
			}
			if !known {
				earlier.first = len(kept)
			}
			seen[key] = places{earlier.first, len(kept)}
			seenAt[exactly{key, at}] = len(kept)
		}
		kept = append(kept, r)
		positions = append(positions, at)
		if err := j.Step(); err != nil {
			return err
		}
	}
	if dropped := len(j.points) - len(kept); dropped > 0 {
		j.b.Notef("Merged %s into an earlier one with the same id, name and place.", words.Counted(dropped, "point"))
	}
	j.points = kept
	return nil
}

// keepTerminal makes a site a terminal if any of its copies is one.
func keepTerminal(site, again *record.Record) {
	if terminal, _ := record.ParseBoolean(again.Given(vocab.Terminal)); terminal {
		site.Supply(vocab.Terminal, "true")
	}
}

// keepGroups puts a site in the groups of all its copies.
func keepGroups(site, again *record.Record) {
	const mostFields = 1000 // keeps the search for repeats short
	for _, f := range again.Fields {
		if vocab.NodeGroupsColumn.ClaimBy(vocab.SplitHeader(f.Name)) == vocab.NoClaim {
			continue
		}
		isSame := func(own record.Field) bool { return own.Name == f.Name && own.Value == f.Value }
		if len(site.Fields) > mostFields || !slices.ContainsFunc(site.Fields, isSame) {
			if f.Shape == record.Scalar {
				f.Shape = record.ListItem // so that it is no second attribute of one name
			}
			site.Fields = append(slices.Clip(site.Fields), f)
		}
	}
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

func looksMadeUp(id string) bool {
	number, found := strings.CutPrefix(id, "n")
	return found && isNumber(number)
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
