package maps

import (
	"math"

	"github.com/backhoe/backhoe/internal/memory"
	"github.com/backhoe/backhoe/internal/words"
)

// mostLinks is the builder's limit on links, and on nodes. A map is held whole before the builder sees it.
const mostLinks = 6_000_000

// What joining needs for each thing, in bytes, beyond what holds it until then.
const (
	pointBytes    = 800
	endsBytes     = 500 // to find the nodes of a line
	linkBytes     = 700 // with its nodes
	propertyBytes = 40
	vertexBytes   = 16
	touchBytes    = 50
)

// MaxVertices bounds a map's positions. Where memory has no limit, only the size of the file does.
func MaxVertices() int {
	const bytesEach = 80 // a list of them grows by copying
	budget, limited := memory.Budget()
	if !limited {
		return math.MaxInt
	}
	return int(budget / bytesEach)
}

// checkRoom takes a feature whose properties and vertices are counted already.
func (s *sortedFeatures) checkRoom(f *Feature) error {
	points, lines := len(f.Points), len(f.Lines)
	source, _ := s.synonyms.endFields(&f.Record)
	if source != nil && points == 0 {
		lines = 1
	}
	// Each part is about to get a record of its own.
	const recordBytes, fieldBytes = 250, 100
	needed := (points + lines) * (recordBytes + len(f.Fields)*fieldBytes)
	points += len(s.points)
	lines += len(s.lines)
	needed += points*pointBytes + lines*(endsBytes+linkBytes) + s.properties*propertyBytes
	if max(points, lines) <= mostLinks && memory.Fits(int64(needed)) {
		return nil
	}
	return f.At.Errorf("with %s points and lines, %s properties and %s vertices so far, this map passes the limit on its size, which is %s; export a part of it, or fewer fields",
		words.Number(points+lines), words.Number(s.properties), words.Number(s.vertices()), limitText())
}

// hasRoomToSplit also keeps the copies of properties in proportion to the map, lest a small file fill the memory.
func (s *sortedFeatures) hasRoomToSplit(cuts, copies, touches int) bool {
	const spareCopies = 50_000_000
	if len(s.lines)+cuts > mostLinks || copies > spareCopies+freeCopies*s.properties {
		return false
	}
	needed := (len(s.lines)+cuts)*linkBytes + (s.properties+copies)*propertyBytes + touches*touchBytes
	if cuts > 0 {
		needed += s.vertices() * vertexBytes
	}
	return memory.Fits(int64(needed))
}

func limitText() string {
	text := words.Number(mostLinks) + " nodes and as many links"
	if _, limited := memory.Budget(); limited {
		text = "what fits the memory that `ulimit -v` allows, up to " + text
	}
	return text
}
