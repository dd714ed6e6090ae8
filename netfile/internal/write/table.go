package write

import (
	"encoding/csv"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/internal/spreadsheet"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// LinkTable writes the links as CSV.
func LinkTable(w io.Writer, net *network.Network) error {
	table := linkRows(net)
	if net.Directed {
		table.cells = func(c cells, net *network.Network, i int) cells {
			return append(linkCells(c, net, i), cell{"directed", "true", booleanCell})
		}
	}
	return writeTable(w, table, "links")
}

// NodeTable writes the nodes as CSV.
func NodeTable(w io.Writer, net *network.Network) error {
	return writeTable(w, nodeRows(net), "nodes")
}

// DemandTable writes the demands as CSV.
func DemandTable(w io.Writer, net *network.Network) error {
	return writeTable(w, demandRows(net), "demands")
}

func writeTable(w io.Writer, table rows, what string) error {
	if table.count == 0 {
		return fmt.Errorf("the network has no %s", what)
	}
	columns, position := table.columns()
	out, line := csv.NewWriter(w), make([]string, len(columns))
	for i, column := range columns {
		line[i] = spreadsheet.Text(column.name)
	}
	if err := out.Write(line); err != nil {
		return err
	}
	for _, row := range table.all {
		clear(line)
		for _, c := range row {
			line[position[vocab.NameField(c.name).Key]] = spreadsheet.Text(c.text)
		}
		if err := out.Write(line); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
