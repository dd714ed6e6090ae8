package geojson

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/projection"
)

// Systems finds the reference system that an object states. As that may follow the coordinates it looks ahead,
// but only until it has met every mention in the file.
type Systems struct {
	member     string
	unmet      int
	lastText   string // most files that state it often state the same
	lastSystem projection.System
}

// NewSystems looks for members of this name, such as "crs".
func NewSystems(src *input.Source, member string) Systems {
	return Systems{member: member, unmet: strings.Count(src.Text, `"`+member+`"`)}
}

// Of returns the system of the object that s is at, without moving s.
func (m *Systems) Of(s *jsonscan.Scanner, inherited projection.System) projection.System {
	if m.unmet == 0 {
		return inherited
	}
	value, found := s.Member(m.member)
	if !found {
		return inherited
	}
	m.unmet--
	if m.lastText == "" || !strings.HasPrefix(value.Rest(), m.lastText) {
		start := value.Offset
		m.lastSystem = readSystem(&value)
		m.lastText = value.Text[start:min(value.Offset+1, len(value.Text))]
	}
	return cmp.Or(m.lastSystem, inherited)
}

// OfFeature looks in the feature's geometry too.
func (m *Systems) OfFeature(s *jsonscan.Scanner, inherited projection.System) projection.System {
	system := m.Of(s, inherited)
	if m.unmet == 0 {
		return system
	}
	if geometry, found := s.Member("geometry"); found {
		return m.Of(&geometry, system)
	}
	return system
}

// readSystem takes a text, or an object that holds a name, a code or an address, which is never opened.
// Of several it takes the first that is recognised.
func readSystem(s *jsonscan.Scanner) (system projection.System) {
	if s.Peek() != '{' {
		name, _ := s.Scalar() // whoever reads the object reports bad syntax
		return projection.FromName(name)
	}
	_ = s.Object(func(name string) error {
		switch name {
		case "properties", "name", "code", "urn", "href", "wkid", "latestWkid", "wkt", "wkt2":
			start := s.Offset
			stated := readSystem(s)
			if stated != (projection.System{}) && (system == projection.System{} || !system.Recognised()) {
				system = stated
			}
			if s.Offset > start {
				return nil
			}
		}
		return s.Skip()
	})
	return system
}
