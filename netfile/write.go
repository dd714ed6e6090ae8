package netfile

import (
	"bufio"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/netfile/internal/write"
	"github.com/backhoe/backhoe/network"
)

// Output is a kind of file that Write makes.
type Output string

// The forms. The three tables are CSV, and hold a network together; each other form holds it alone.
const (
	LinkTable   Output = "links"
	NodeTable   Output = "nodes"
	DemandTable Output = "demands"
	NodeLink    Output = "node-link"
	GraphML     Output = "graphml"
	GeoJSON     Output = "geojson"
)

// Write writes a network so that Read gives it back. Only CostBasis changes, and tables have no place for Name.
func Write(w io.Writer, net *network.Network, form Output) error {
	if err := net.Validate(); err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	var err error
	switch form {
	case LinkTable:
		err = write.LinkTable(out, net)
	case NodeTable:
		err = write.NodeTable(out, net)
	case DemandTable:
		err = write.DemandTable(out, net)
	case NodeLink:
		write.NodeLink(out, net)
	case GeoJSON:
		write.GeoJSON(out, net)
	case GraphML:
		err = write.GraphML(out, net)
	default:
		err = fmt.Errorf("there is no form %q", form)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}
