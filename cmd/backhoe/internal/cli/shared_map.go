package cli

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/network"
)

func (s *sharedRoutes) write(outputs []string) error {
	for _, path := range outputs {
		view := s.draw()
		if ending(path) == ".html" || ending(path) == ".svg" {
			s.dropEnds(view)
		}
		if err := atomicfile.Write(path, func(w io.Writer) error { return writeDrawn(w, path, s.net.Name, []*report.View{view}) }); err != nil {
			return err
		}
	}
	return nil
}

// dropEnds takes away the stretches' own nodes, whose dots would hide them in a picture.
func (s *sharedRoutes) dropEnds(view *report.View) {
	view.Net.Nodes = s.net.Nodes
	for _, stretch := range slices.Concat(s.Stretches, s.Crossings) {
		along := &s.net.Links[stretch.found.Links[0]]
		trace := &view.Net.Links[len(s.net.Links)+view.Traces]
		trace.Source = along.Source
		trace.Target = along.Target
		view.Traces++
	}
}

// draw adds each stretch to a copy of the network, as a link between two nodes of its own.
func (s *sharedRoutes) draw() *report.View {
	net := *s.net
	net.Nodes = slices.Clone(net.Nodes)
	net.Links = slices.Clone(net.Links)
	v := &question.Map{View: &report.View{Net: &net, Tab: "Shared routes", Answer: s.headline(), Notes: slices.Concat(net.Notes, s.Notes), Fixed: true}}
	s.drawFiles(v)
	v.CSV = &report.Table{Columns: s.columns()}
	table := report.Table{Title: "Stretches", Columns: []string{v.CSV.Columns[1], "where", "links"}}
	taken := idsOf(s.net)
	var running, between, crossing []int
	for i, stretch := range slices.Concat(s.Stretches, s.Crossings) {
		cells := s.cells(&stretch)
		link := addStretch(&net, taken, i+1, stretch.found.Route, v.CSV.Columns, cells)
		v.CSV.Rows = append(v.CSV.Rows, report.Row{Cells: cells})
		brief := []report.Cell{cells[1], {Text: s.names.Where(stretch.Place)}, {Text: strings.Join(s.linkNames(&stretch), "; ")}}
		table.Rows = append(table.Rows, report.Row{Cells: brief, Selection: report.Selection{Links: []int{link}}})
		switch {
		case stretch.found.Crossing:
			crossing = append(crossing, link)
		case stretch.joinsFiles():
			between = append(between, link)
		default:
			running = append(running, link)
		}
	}
	v.Layer("cross or touch", report.Pen{Colour: report.Purple, Width: 9}, crossing)
	v.Layer("run together", report.Pen{Colour: report.Orange, Width: 4}, running)
	if s.files != nil {
		v.Layer("between files", report.Pen{Colour: report.Vermilion, Width: 6}, between)
	}
	v.Tables = []report.Table{table}
	return v.View
}

func (s *sharedRoutes) drawFiles(v *question.Map) {
	if s.files == nil {
		v.Background()
		return
	}
	for i, file := range slices.Compact(slices.Clone(s.files)) {
		pen := question.SeriesPen(i)
		pen.Width = question.PlainPen.Width
		pen.Colour = []string{report.Blue, report.Green, report.Grey, report.Sky}[i%4]
		v.Layer(file, pen, v.LinksWhere(func(link int) bool { return s.files[link] == file }))
	}
}

func (s *sharedRoutes) columns() []string {
	columns := []string{"kind", "length", "where", "x", "y", "links", "names"}
	if s.net.Geographic {
		columns = []string{"kind", "km", "where", "lon", "lat", "links", "names"}
	}
	if s.files != nil {
		columns = append(columns, "files")
	}
	return columns
}

func (s *sharedRoutes) cells(stretch *sharedStretch) []report.Cell {
	kind := "stretch"
	if stretch.found.Crossing {
		kind = "crossing"
	}
	text := func(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }
	cells := []report.Cell{
		{Text: kind},
		{Text: text(stretch.Length), Numeric: true},
		{Text: s.names.Near(stretch.found.Middle)},
		{Text: text(s.names.Rounded(stretch.found.Middle.X)), Numeric: true},
		{Text: text(s.names.Rounded(stretch.found.Middle.Y)), Numeric: true},
		{Text: strings.Join(stretch.Links, "|")},
		{Text: strings.Join(s.linkNames(stretch), "; ")},
	}
	if s.files != nil {
		cells = append(cells, report.Cell{Text: strings.Join(stretch.Files, "|")})
	}
	return cells
}

func idsOf(net *network.Network) map[string]bool {
	ids := map[string]bool{}
	for i := range net.Nodes {
		ids[net.Nodes[i].ID] = true
	}
	for i := range net.Links {
		ids[net.Links[i].ID] = true
	}
	return ids
}

// addStretch returns the index of a new link that has the cells as its fields.
func addStretch(net *network.Network, taken map[string]bool, rank int, route []network.Point, columns []string, cells []report.Cell) int {
	id := "stretch " + strconv.Itoa(rank)
	for taken[id] || taken[id+" start"] || taken[id+" end"] {
		id += "'"
	}
	link := network.Link{ID: id, Source: len(net.Nodes), Target: len(net.Nodes) + 1, Route: route}
	for i, cell := range cells {
		link.Attributes = append(link.Attributes, network.Attribute{Name: "shared_" + columns[i], Value: cell.Text})
	}
	net.Nodes = append(net.Nodes,
		network.Node{ID: id + " start", Position: network.Some(route[0])},
		network.Node{ID: id + " end", Position: network.Some(route[len(route)-1])})
	net.Links = append(net.Links, link)
	return len(net.Links) - 1
}
