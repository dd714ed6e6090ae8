package write

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/network"
)

func jsonString(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}

func jsonObject(row cells) string {
	members := make([]string, len(row))
	for i, c := range row {
		if c.kind == textCell || c.kind == attributeCell && (!digits.IsJSONNumber(c.text) || !json.Valid([]byte(c.text))) {
			c.text = jsonString(c.text)
		}
		members[i] = jsonString(c.name) + ": " + c.text
	}
	return "{" + strings.Join(members, ", ") + "}"
}

// jsonList puts one item on a line.
type jsonList struct {
	out   *bufio.Writer
	begun bool
}

func (l *jsonList) add(item string) {
	opening := ",\n  "
	if !l.begun {
		opening, l.begun = "\n  ", true
	}
	fmt.Fprint(l.out, opening, item)
}

func writeJSONRows(out *bufio.Writer, table rows) {
	fmt.Fprint(out, "[")
	list := jsonList{out: out}
	for _, row := range table.all {
		list.add(jsonObject(row))
	}
	fmt.Fprint(out, "]")
}

// NodeLink writes NetworkX's node-link JSON.
func NodeLink(out *bufio.Writer, net *network.Network) {
	fmt.Fprintf(out, "{\"directed\": %t, \"multigraph\": true,\n \"nodes\": ", net.Directed)
	writeJSONRows(out, nodeRows(net))
	fmt.Fprint(out, ",\n \"links\": ")
	writeJSONRows(out, linkRows(net))
	fmt.Fprintf(out, ",\n \"graph\": {\"name\": %s, \"demands\": ", jsonString(net.Name))
	writeJSONRows(out, demandRows(net))
	fmt.Fprintln(out, "}}")
}

// GeoJSON gives geometry only to what is on the globe.
func GeoJSON(out *bufio.Writer, net *network.Network, folders []Folder) {
	fmt.Fprintf(out, "{\"type\": \"FeatureCollection\", \"name\": %s, \"directed\": %t,\n \"features\": [", jsonString(net.Name), net.Directed)
	list := jsonList{out: out}
	add := func(properties cells, points []network.Point) {
		outline := "null"
		if text := pointsText(points, ", ", "], ["); len(points) == 1 {
			outline = `{"type": "Point", "coordinates": [` + text + "]}"
		} else if len(points) > 1 {
			outline = `{"type": "LineString", "coordinates": [[` + text + "]]}"
		}
		list.add(`{"type": "Feature", "properties": ` + jsonObject(properties) + `, "geometry": ` + outline + "}")
	}
	for i, row := range nodeRows(net).all {
		add(nodeShape(row, net, i))
	}
	for i, row := range linkRows(net).all {
		add(linkShape(row, net, i))
	}
	for _, folder := range folders {
		for _, place := range folder.Places {
			add(placeShape(placeCells(net, folder.Name, &place), net, &place))
		}
	}
	fmt.Fprint(out, "],\n \"demands\": ")
	writeJSONRows(out, demandRows(net))
	fmt.Fprintln(out, "}")
}
