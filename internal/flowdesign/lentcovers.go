package flowdesign

import (
	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
)

// Covers lends the problem's columns, one for each arc worth buying, and its rows to a larger
// model, whose own columns come after.
type Covers struct {
	separator *separator
	flow      *Flow
}

// NewCovers is for one thread.
func (a *Arcs) NewCovers(meter *work.Meter, seed uint64) *Covers {
	return &Covers{newSeparator(newFormulation(a, false), meter, seed), NewFlow(a, meter)}
}

// Columns returns the columns.
func (c *Covers) Columns() []branchcut.Column { return c.separator.columns() }

// Count returns their number.
func (c *Covers) Count() int { return len(c.separator.arcOf) }

// Arc returns a column's arc.
func (c *Covers) Arc(column int) int { return c.separator.arcOf[column] }

// Column returns an arc's column, or None if buying it gains nothing.
func (c *Covers) Column(arc int) int {
	if first := c.separator.first; first[arc] < first[arc+1] {
		return first[arc]
	}
	return graph.None
}

// Separate is as in branchcut.Oracle.
func (c *Covers) Separate(p branchcut.Point) []*branchcut.Cut { return c.separator.separate(p, c.flow) }
