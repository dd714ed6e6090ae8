package netfile

import (
	"encoding/csv"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/internal/spreadsheet"
	"github.com/backhoe/backhoe/network"
)

func writeTable(w io.Writer, net *network.Network, form Output) error {
	table := map[Output]rows{LinkTable: linkRows(net), NodeTable: nodeRows(net), DemandTable: demandRows(net)}[form]
	if table.count == 0 {
		return fmt.Errorf("the network has no %s", form)
	}
	if form == LinkTable && net.Directed {
		table.cells = func(c cells, net *network.Network, i int) cells {
			return append(linkCells(c, net, i), cell{"directed", "true", booleanCell})
		}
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
			line[position[nameField(c.name).key]] = spreadsheet.Text(c.text)
		}
		if err := out.Write(line); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
