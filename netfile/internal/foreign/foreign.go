// Package foreign names the formats that are not read.
package foreign

import (
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
)

// Detect matches nothing yet.
func Detect(*input.Source) bool { return false }

// Refuse reads nothing yet.
func Refuse(src *input.Source, _ *build.Builder) error {
	return src.At(0).Errorf("this format is not read yet; use another")
}
