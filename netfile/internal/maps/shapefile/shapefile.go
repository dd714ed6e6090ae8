// Package shapefile reads Esri shapefiles.
package shapefile

import (
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// Detect matches nothing yet.
func Detect(*input.Source) bool { return false }

// Parse reads nothing yet.
func Parse(src *input.Source, _ *build.Builder) error {
	return src.At(0).Errorf("this format is not read yet; use another")
}
