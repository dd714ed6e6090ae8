package cli

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// viewer turns a plan into what the report shows.
type viewer struct {
	*report.View
	plan  *plan.Plan
	names *names
}

var (
	plainPen  = report.Pen{Colour: report.Grey, Width: 1.6}
	unusedPen = report.Pen{Colour: report.Faint, Width: 1, Dashes: []float64{3, 3}}
)

func networkView(net *network.Network) *report.View {
	v := viewer{View: &report.View{Net: net, Tab: "Network", Answer: headline(net), Notes: []string{"Costs: " + net.CostBasis + "."}}, names: newNames(net)}
	v.background()
	v.linkTable("Links", v.linksWhere(func(int) bool { return true }))
	return v.View
}

// planView takes its sentences from the summary, so that the two agree.
func planView(file *network.Network, p *plan.Plan) *report.View {
	summary, net := summarise(file, p)
	paragraphs := strings.Split(summary.text.String(), "\n\n")
	answer, proof, _ := strings.Cut(paragraphs[1], "\n")
	v := viewer{plan: p, names: newNames(net), View: &report.View{
		Net: net, Tab: string(p.Problem), Answer: answer, Proof: strings.Join(strings.Fields(proof), " "),
		Proved: p.Status == plan.Optimal && proof != "", Notes: []string{paragraphs[0]},
		FromTo: p.Problem == plan.Protect || p.Problem == plan.Routes, Fixed: p.Problem == plan.Rings,
	}}
	switch {
	case p.Status == plan.Infeasible:
		v.obstacle()
	case p.Problem == plan.Assess:
		v.assessment()
	case p.Problem == plan.Design:
		v.design()
	case p.Problem == plan.Protect:
		v.protection()
	case p.Problem == plan.Routes:
		v.routes()
	default:
		v.rings()
	}
	return v.View
}

func textCell(text string) report.Cell { return report.Cell{Text: text} }

func amountCell(amount network.Amount) report.Cell {
	return report.Cell{Text: amount.String(), Numeric: true}
}

func countCell(count int) report.Cell { return amountCell(network.NewAmount(int64(count), 0)) }

// selection finds elements in the network; a group is its links.
func (v viewer) selection(elements plan.Elements) (found report.Selection) {
	for _, id := range elements.Links {
		if link, err := v.names.index.Link(id); err == nil {
			found.Links = append(found.Links, link)
		}
	}
	for _, id := range elements.Nodes {
		if node, err := v.names.index.Node(id); err == nil {
			found.Nodes = append(found.Nodes, node)
		}
	}
	if len(elements.Groups) > 0 {
		found.Links = append(found.Links, v.linksWhere(func(link int) bool {
			return slices.ContainsFunc(v.Net.Links[link].Groups, func(group string) bool { return slices.Contains(elements.Groups, group) })
		})...)
	}
	return found
}

func (v viewer) links(ids []string) []int { return v.selection(plan.Elements{Links: ids}).Links }

func (v viewer) nodes(ids ...string) []int { return v.selection(plan.Elements{Nodes: ids}).Nodes }

func (v viewer) linksWhere(has func(link int) bool) (links []int) {
	for link := range v.Net.Links {
		if has(link) {
			links = append(links, link)
		}
	}
	return links
}

func (v viewer) layer(name string, pen report.Pen, links []int) {
	v.Layers = append(v.Layers, report.Layer{Name: name, Pen: pen, Links: links})
}

// background draws all links, and tells those that are not built from the others.
func (v viewer) background() {
	built := v.linksWhere(func(link int) bool { return v.Net.Links[link].Existing })
	others := v.linksWhere(func(link int) bool { return !v.Net.Links[link].Existing })
	if len(built) == 0 || len(others) == 0 {
		v.layer("link", plainPen, append(built, others...))
		return
	}
	v.layer("not built", unusedPen, others)
	v.layer("existing", plainPen, built)
}

// unused draws the links that are not among these.
func (v viewer) unused(used []int) {
	isUsed := make([]bool, len(v.Net.Links))
	for _, link := range used {
		isUsed[link] = true
	}
	v.PlanLinks = append([]int{}, v.linksWhere(func(link int) bool { return isUsed[link] })...)
	v.layer("unused", unusedPen, v.linksWhere(func(link int) bool { return !isUsed[link] }))
}

func (v viewer) linkTable(title string, links []int) {
	table := report.Table{Title: title, Columns: []string{"id", "from", "to", "cost"}}
	for _, at := range links {
		link := &v.Net.Links[at]
		table.Rows = append(table.Rows, report.Row{Selection: report.Selection{Links: []int{at}}, Cells: []report.Cell{
			textCell(link.ID), textCell(v.names.nodeAt(link.Source)), textCell(v.names.nodeAt(link.Target)), amountCell(link.Cost),
		}})
	}
	v.Tables = append(v.Tables, table)
}
