package maps

import (
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// Survey follows the geometries of one map: how many vertices they have, and which systems they came in.
// The Joiner keeps one. A format that has no Joiner keeps its own.
type Survey struct {
	vertices int
}

// Add takes each geometry once it is read.
func (s *Survey) Add(g *Geometry, at input.Place) error {
	s.vertices += g.vertices
	if s.vertices > MaxVertices {
		return tooManyVertices(at)
	}
	return nil
}

// Report gives the notes and warnings on the map's systems.
func (s *Survey) Report(*build.Builder) {}
