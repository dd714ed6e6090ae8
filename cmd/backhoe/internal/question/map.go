package question

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Map turns a plan into what the report shows.
type Map struct {
	*report.View
	Plan  *plan.Plan
	Names *display.Names
}

// Pens for the links that a plan does not single out.
var (
	PlainPen  = report.Pen{Colour: report.Grey, Width: 1.6}
	unusedPen = report.Pen{Colour: report.Faint, Width: 1, Dashes: []float64{3, 3}}
)

// DrawNetwork draws a network with no plan.
func DrawNetwork(net *network.Network) *report.View {
	view := &report.View{Net: net, Tab: "Network", Answer: display.NameAndSize(net), Notes: slices.Concat(net.Notes, []string{"Costs: " + net.CostBasis + "."})}
	v := &Map{View: view, Names: display.NewNames(net)}
	v.Background()
	v.LinkTable("Links", v.LinksWhere(func(int) bool { return true }))
	return view
}

// Draw draws a plan under the sentences of its summary, so that the two agree.
func Draw(q Question, file *network.Network, p *plan.Plan) *report.View {
	summary := Summarise(q, file, p)
	proof := strings.Join(strings.Fields(summary.Proof.String()), " ")
	view := &report.View{
		Net:    summary.Net,
		Tab:    string(p.Problem),
		Answer: summary.Headline,
		Proof:  proof,
		Proved: p.Status == plan.Optimal && proof != "",
		Notes:  []string{strings.TrimSuffix(summary.Terms.String(), "\n")},
		FromTo: q.About().HasEnds(),
		Fixed:  q.About().IgnoresLinks,
	}
	v := &Map{View: view, Plan: p, Names: summary.Names}
	if p.Status == plan.Infeasible {
		v.obstacle()
	} else {
		q.Draw(v)
	}
	return view
}

// TextCell is a cell of a table that holds text.
func TextCell(text string) report.Cell { return report.Cell{Text: text} }

// AmountCell is a cell that holds an amount.
func AmountCell(amount network.Amount) report.Cell {
	return report.Cell{Text: amount.String(), Numeric: true}
}

// CountCell is a cell that holds a count.
func CountCell(count int) report.Cell { return AmountCell(network.NewAmount(int64(count), 0)) }

// Selection finds elements in the network; a group is what it takes down.
func (v *Map) Selection(elements plan.Elements) (found report.Selection) {
	for _, id := range elements.Links {
		if link, err := v.Names.Index.Link(id); err == nil {
			found.Links = append(found.Links, link)
		}
	}
	for _, id := range elements.Nodes {
		if node, err := v.Names.Index.Node(id); err == nil {
			found.Nodes = append(found.Nodes, node)
		}
	}
	var grouped []int
	for _, id := range elements.Groups {
		group := v.Names.Group(id)
		grouped = append(grouped, group.Links...)
		found.Nodes = append(found.Nodes, group.Nodes...)
	}
	slices.Sort(grouped)
	found.Links = append(found.Links, slices.Compact(grouped)...)
	return found
}

// Links finds links by id.
func (v *Map) Links(ids []string) []int { return v.Selection(plan.Elements{Links: ids}).Links }

// Nodes finds nodes by id.
func (v *Map) Nodes(ids ...string) []int { return v.Selection(plan.Elements{Nodes: ids}).Nodes }

// LinksWhere finds the links that pass a test.
func (v *Map) LinksWhere(has func(link int) bool) (links []int) {
	for link := range v.Net.Links {
		if has(link) {
			links = append(links, link)
		}
	}
	return links
}

// Layer draws links over those drawn so far.
func (v *Map) Layer(name string, pen report.Pen, links []int) {
	v.Layers = append(v.Layers, report.Layer{Name: name, Pen: pen, Links: links})
}

// Background draws all links, and tells those that are not built from the others.
func (v *Map) Background() {
	built := v.LinksWhere(func(link int) bool { return v.Net.Links[link].Existing })
	others := v.LinksWhere(func(link int) bool { return !v.Net.Links[link].Existing })
	if len(built) == 0 || len(others) == 0 {
		v.Layer("link", PlainPen, append(built, others...))
		return
	}
	v.Layer("not built", unusedPen, others)
	v.Layer("existing", PlainPen, built)
}

// Unused draws the links that are not among these.
func (v *Map) Unused(used []int) {
	isUsed := make([]bool, len(v.Net.Links))
	for _, link := range used {
		isUsed[link] = true
	}
	v.PlanLinks = append([]int{}, v.LinksWhere(func(link int) bool { return isUsed[link] })...)
	v.Layer("unused", unusedPen, v.LinksWhere(func(link int) bool { return !isUsed[link] }))
}

// LinkTable adds a table of links with their ends and costs.
func (v *Map) LinkTable(title string, links []int) {
	table := report.Table{Title: title, Columns: []string{"id", "from", "to", "cost"}}
	for _, at := range links {
		link := &v.Net.Links[at]
		table.Rows = append(table.Rows, report.Row{Selection: report.Selection{Links: []int{at}}, Cells: []report.Cell{
			TextCell(link.ID), TextCell(v.Names.NodeAt(link.Source)), TextCell(v.Names.NodeAt(link.Target)), AmountCell(link.Cost),
		}})
	}
	v.Tables = append(v.Tables, table)
}

func (v *Map) obstacle() {
	v.Background()
	if blamed := v.Plan.Obstacle; blamed != nil {
		v.Failed, v.Marked = v.Selection(blamed.Elements), v.Nodes(append([]string{blamed.Anchor}, blamed.Terminals...)...)
	}
	v.LinkTable("Links to blame", v.Failed.Links)
	v.Tables[0].Columns[0] = "link to blame" // so that it cannot pass for an answer in CSV
}

// SeriesPen gives paths and rings dashes of their own, so that those on one link all show.
func SeriesPen(i int) report.Pen {
	return report.Pen{Colour: report.Series(i), Width: 3.2, Dashes: [][]float64{nil, {12, 6}, {3, 7}, {18, 14}}[i%4]}
}
