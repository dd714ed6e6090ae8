package maps

import (
	"errors"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/projection"
)

// Reading is one pass over the features of a map.
type Reading struct {
	joiner    *Joiner
	instead   *projection.System // of what the file states, or nil
	projected bool               // the file states some system that is not geographic
}

// System is the one to give a Geometry for which the file states this.
func (r *Reading) System(stated projection.System) projection.System {
	r.projected = r.projected || !stated.Geographic()
	if r.instead != nil {
		return *r.instead
	}
	return stated
}

// Add is Joiner.Add.
func (r *Reading) Add(f *Feature) error { return r.joiner.Add(f) }

// Read has pass add every feature of a map, and returns the Joiner that holds them. Where the numbers belie the
// system that the file states or implies, it has pass start again, so pass must not touch the builder.
func Read(src *input.Source, b *build.Builder, pass func(*Reading) error) (*Joiner, error) {
	attempt := func(instead *projection.System) (*Reading, error) {
		joiner, err := NewJoiner(src, b)
		if err != nil {
			return nil, err
		}
		r := &Reading{joiner: joiner, instead: instead}
		return r, pass(r)
	}
	stated, err := attempt(nil)
	if errors.As(err, new(notDegreesError)) {
		flat, flatErr := attempt(new(projection.Unrecognised("")))
		// Among positions that could be degrees or are in a stated projection, a stray one is no sign of a plane.
		if flatErr == nil && (flat.joiner.survey.given.likeDegrees > 0 || flat.projected) {
			return nil, err
		}
		return flat.joiner, flatErr
	}
	if err != nil {
		return nil, err
	}
	if stated.joiner.survey.plainlyDegrees() {
		round, roundErr := attempt(new(projection.System{}))
		if roundErr == nil {
			b.Warnf(stated.joiner.survey.first, "the map says that it is in %s, but its positions are plainly degrees, and are read so; give its system as EPSG:4326", title(stated.joiner.survey.systems[0]))
			return round.joiner, nil
		}
	}
	return stated.joiner, nil
}
