package gnpy

import (
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// DetectServices matches nothing yet.
func DetectServices(*input.Source) bool { return false }

// ParseServices reads nothing yet.
func ParseServices(src *input.Source, _ *build.Builder) error {
	return src.At(0).Errorf("this format is not read yet; use another")
}
