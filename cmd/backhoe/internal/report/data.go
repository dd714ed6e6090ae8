package report

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/spreadsheet"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// WriteCSV writes a view's CSV table, or else its first.
func WriteCSV(w io.Writer, view *View) error {
	table := cmp.Or(view.CSV, &view.Tables[0])
	lines := [][]string{table.Columns}
	for _, row := range table.Rows {
		line := make([]string, len(row.Cells))
		for i, cell := range row.Cells {
			line[i] = spreadsheet.Text(cell.Text)
		}
		lines = append(lines, line)
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// WriteGeoJSON writes the network, with what each link and node is in the view as the property plan_role.
func WriteGeoJSON(w io.Writer, view *View) error {
	return netfile.Write(w, withRoles(view), netfile.GeoJSON)
}

// WriteKML is WriteGeoJSON for Google Earth, as KML or KMZ, with a folder for each entry of the legend.
func WriteKML(w io.Writer, view *View, form netfile.Output) error {
	var folders []netfile.Folder
	for _, layer := range view.Layers {
		folders = append(folders, netfile.Folder{Name: layer.Name, Colour: layer.Colour, Width: layer.Width + 1, Links: layer.Links})
	}
	for i, island := range view.Islands {
		folders = append(folders, netfile.Folder{Name: islandName(i), Colour: Series(i), Nodes: island})
	}
	folders = append(folders,
		netfile.Folder{Name: "terminals", Colour: Yellow, Nodes: view.Marked},
		netfile.Folder{Name: "shared nodes", Colour: Orange, Nodes: view.Shared},
		// KML has no dashes, so width alone must set failed links apart.
		netfile.Folder{Name: failedLayer.Name, Colour: failedLayer.Colour, Width: 2 * failedLayer.Width, Links: view.Failed.Links, Nodes: view.Failed.Nodes},
	)
	headline := strings.Join(append([]string{view.Answer, view.Proof}, view.Notes...), "\n")
	return netfile.WriteInFolders(w, withRoles(view), form, headline, folders)
}

func islandName(i int) string { return "island " + strconv.Itoa(i+1) }

func withRoles(view *View) *network.Network {
	net := *view.Net
	net.Links, net.Nodes = slices.Clone(net.Links), slices.Clone(net.Nodes)
	mark := func(role string, chosen Selection) {
		for _, link := range chosen.Links {
			addRole(&net.Links[link].Attributes, role)
		}
		for _, v := range chosen.Nodes {
			addRole(&net.Nodes[v].Attributes, role)
		}
	}
	for i := range net.Links {
		net.Links[i].Attributes = withoutRole(net.Links[i].Attributes)
	}
	for v := range net.Nodes {
		net.Nodes[v].Attributes = withoutRole(net.Nodes[v].Attributes)
	}
	for _, layer := range view.Layers {
		mark(layer.Name, Selection{Links: layer.Links})
	}
	for i, island := range view.Islands {
		mark(islandName(i), Selection{Nodes: island})
	}
	mark("shared", Selection{Nodes: view.Shared})
	mark("terminal", Selection{Nodes: view.Marked})
	mark(failedLayer.Name, view.Failed)
	return &net
}

const roleName = "plan_role"

// withoutRole copies attributes, less the role that an earlier answer left.
func withoutRole(attributes []network.Attribute) []network.Attribute {
	return slices.DeleteFunc(slices.Clone(attributes), func(a network.Attribute) bool { return strings.EqualFold(a.Name, roleName) })
}

func addRole(attributes *[]network.Attribute, role string) {
	if last := len(*attributes) - 1; last >= 0 && (*attributes)[last].Name == roleName {
		(*attributes)[last].Value += "|" + role
		return
	}
	*attributes = append(*attributes, network.Attribute{Name: roleName, Value: role})
}
