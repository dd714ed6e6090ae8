package build

import (
	"github.com/backhoe/backhoe/netfile/internal/wkt"
	"github.com/backhoe/backhoe/network"
)

// parseLineString reads the well-known text of one line in no stated system. It returns nil for any other text.
func parseLineString(text string) []network.Point {
	shape, err := wkt.Parse(text)
	isOneLine := len(shape.Lines) == 1 && len(shape.Points) == 0 && shape.Unused == ""
	if err != nil || !isOneLine || shape.SRID != 0 || len(shape.Lines[0]) < 2 {
		return nil
	}
	return shape.Lines[0]
}
