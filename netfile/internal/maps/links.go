package maps

import (
	"cmp"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// addLinks gives the builder a link for each part of each line.
func (j *Joiner) addLinks() error {
	count := 0
	for _, line := range j.lines {
		count += len(line.cuts) + 1
	}
	j.b.ReserveLinks(count)
	j.noteCables()
	var lengths lengthCheck
	var r record.Record
	for _, line := range j.lines {
		var amounts shares
		if len(line.cuts) > 0 {
			amounts = j.amountsOf(&line.Record, line.metres)
		}
		first := len(j.b.Net.Links)
		for part := range len(line.cuts) + 1 {
			from, to := line.stop(part), line.stop(part+1)
			r.Reset(line.At)
			r.Fields = append(r.Fields, line.Fields...)
			amounts.handOut(&r, to.along)
			j.supplyID(&r, line)
			r.Supply(vocab.Source, j.b.Net.Nodes[from.node].ID)
			r.Supply(vocab.Target, j.b.Net.Nodes[to.node].ID)
			if line.path != nil && !line.schematic {
				// Rounding the ends makes the parts add up to the whole.
				r.SupplyRoute(j.between(line, from, to), math.Round(to.along)-math.Round(from.along))
			}
			if err := cmp.Or(line.Err, j.Step(), j.b.AddLink(&r)); err != nil {
				return err
			}
		}
		lengths.compare(line, j.b.Net.Links[first:])
		line.Fields = nil
	}
	lengths.warn(j.b)
	return nil
}

// stop counts the start of the line, then its cuts, then its end.
func (l *mapLine) stop(number int) stop {
	switch number {
	case 0:
		return stop{node: l.ends[0]}
	case len(l.cuts) + 1:
		return stop{node: l.ends[1], segment: len(l.path) - 2, share: 1, along: l.metres}
	}
	return l.cuts[number-1]
}

// between returns the route of one part.
func (s surface) between(line *mapLine, from, to stop) Polyline {
	if len(line.cuts) == 0 {
		return line.path
	}
	route := make(Polyline, 0, to.segment-from.segment+2)
	route = append(route, s.placeOf(line.path, from))
	route = append(route, line.path[from.segment+1:to.segment+1]...)
	route = append(route, s.placeOf(line.path, to))
	return slices.Compact(route)
}

// noteCables says where several features have one id.
func (j *Joiner) noteCables() {
	first := map[string]*mapLine{}
	shared := map[string]bool{}
	var restated build.Occurrences
	for _, line := range j.lines {
		id := line.id
		if line.sequel || !line.isPart {
			continue
		}
		earlier, repeated := first[id]
		if !repeated {
			first[id] = line
			continue
		}
		shared[id] = true
		if line.stated != "" && line.stated == earlier.stated && math.Abs(line.metres-earlier.metres) > 1 {
			restated.Note(line.At, id)
		}
	}
	if len(shared) > 0 {
		j.b.Notef("Read features with the same id as the parts ID.1, ID.2, … of one cable, for %s.", words.Counted(len(shared), "id"))
	}
	restated.Warn(j.b, "feature", "the cost or length of %s (%s) repeats that of another with its id, and each counts; if it is for the whole cable, divide it among them")
}

// noteJoins says what was split, and which ends were joined across a gap.
func (j *Joiner) noteJoins() {
	const sameSpotMetres = 0.05
	var split, parts, joined int
	var widest float64
	count := func(gap float64) {
		if gap > sameSpotMetres {
			joined++
			widest = max(widest, gap)
		}
	}
	for _, line := range j.lines {
		if line.namesEnds() {
			continue
		}
		for side, node := range line.ends {
			if at := j.nodes[node]; at.Set {
				count(j.apart(line.end(side), at.Value))
			}
		}
		for _, cut := range line.cuts {
			count(cut.gap)
		}
		if len(line.cuts) > 0 {
			split++
			parts += len(line.cuts) + 1
		}
	}
	if split > 0 {
		j.b.Notef("Split %s into %s where sites or the ends of lines lie within %s m; --no-split keeps lines whole.",
			words.Counted(split, "line"), words.Counted(parts, "link"), metresText(j.snap))
	}
	if joined > 0 {
		j.b.Notef("Joined lines to nodes across %s of up to %s m.", words.Counted(joined, "gap"), metresText(math.Ceil(widest)))
	}
}
