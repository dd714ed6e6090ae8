package tables

import (
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// DetectShapes matches nothing yet.
func DetectShapes(*input.Source) bool { return false }

// ParseShapes reads nothing yet.
func ParseShapes(src *input.Source, _ *build.Builder) error {
	return src.At(0).Errorf("this format is not read yet; use another")
}
