// Package repetita reads REPETITA topologies.
package repetita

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

// DetectDemands matches nothing yet.
func DetectDemands(*input.Source) bool { return false }

// ParseDemands reads nothing yet.
func ParseDemands(src *input.Source, _ *build.Builder) error {
	return src.At(0).Errorf("this format is not read yet; use another")
}
