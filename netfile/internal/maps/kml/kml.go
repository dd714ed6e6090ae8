// Package kml reads KML and KMZ.
package kml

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

// DetectKMZ matches nothing yet.
func DetectKMZ(*input.Source) bool { return false }

// ParseKMZ reads nothing yet.
func ParseKMZ(src *input.Source, _ *build.Builder) error {
	return src.At(0).Errorf("this format is not read yet; use another")
}
