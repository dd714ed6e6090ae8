package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func (v viewer) obstacle() {
	v.background()
	if blamed := v.plan.Obstacle; blamed != nil {
		v.Failed, v.Marked = v.selection(blamed.Elements), v.nodes(append([]string{blamed.Anchor}, blamed.Terminals...)...)
	}
	v.linkTable("Links to blame", v.Failed.Links)
	v.Tables[0].Columns[0] = "link to blame" // so that it cannot pass for an answer in CSV
}

func (v viewer) assessment() {
	a, asked := v.plan.Assessment, v.plan.Parameters
	failing := func(e plan.Elements) report.Selection {
		return v.selection(plan.Elements{Links: slices.Concat(asked.DownLinks, e.Links), Nodes: slices.Concat(asked.DownNodes, e.Nodes), Groups: e.Groups})
	}
	v.background()
	v.Failed = failing(v.plan.Elements)
	for _, island := range a.Islands[min(1, len(a.Islands)):] {
		v.Islands = append(v.Islands, v.nodes(island.Nodes...))
	}
	scenarios := slices.Clone(a.Scenarios)
	for _, point := range a.Curve {
		v.Curve = append(v.Curve, report.Bar{
			Label: counted(point.Failures, singular(asked.Fail)), Text: fmt.Sprintf("%s (%s)", figure(point.Lost), share(point.Lost, a.Total)),
			Share: point.Lost.Float64() / max(a.Total.Float64(), 1e-18), Fails: failing(point.Elements),
		})
		if len(a.Scenarios) == 0 {
			scenarios = slices.Insert(scenarios, 0, point.Scenario)
		}
	}
	if len(scenarios) == 0 {
		scenarios = []plan.Scenario{{Lost: *v.plan.Objective, Elements: v.plan.Elements}}
	}
	table := report.Table{Title: "Worst scenarios", Columns: []string{"lost", "failures", string(asked.Fail)}, Fails: true}
	var before []report.Cell
	if down := strings.Join(v.names.all(plan.Elements{Links: asked.DownLinks, Nodes: asked.DownNodes}), ", "); down != "" {
		v.Proof, table.Columns, before = "Down beforehand, and counted: "+down+". "+v.Proof, append(table.Columns, "down beforehand"), []report.Cell{textCell(down)}
	}
	for _, s := range scenarios {
		failed := v.names.all(s.Elements)
		table.Rows = append(table.Rows, report.Row{Selection: failing(s.Elements), Cells: append([]report.Cell{
			amountCell(s.Lost), countCell(len(failed)), textCell(strings.Join(failed, ", ")),
		}, before...)})
	}
	v.Tables = append(v.Tables, table)
}

func (v viewer) design() {
	built, bought := v.linksWhere(func(link int) bool { return v.Net.Links[link].Existing }), v.links(v.plan.Links)
	v.unused(slices.Concat(built, bought))
	v.layer("existing", plainPen, built)
	v.layer("new", report.Pen{Colour: report.Blue, Width: 4}, bought)
	if len(v.plan.Parameters.Terminals) < len(v.Net.Nodes) {
		v.Marked = v.nodes(v.plan.Parameters.Terminals...)
	}
	v.linkTable("Links to build", bought)
}

func (v viewer) protection() {
	used := v.links(v.plan.Links)
	v.unused(used)
	isSafe := func(link int) bool { return v.Net.Links[link].Safe }
	v.layer("vulnerable", report.Pen{Colour: report.Blue, Width: 3}, slices.DeleteFunc(slices.Clone(used), isSafe))
	v.layer("safe", report.Pen{Colour: report.Green, Width: 6}, slices.DeleteFunc(slices.Clone(used), func(link int) bool { return !isSafe(link) }))
	v.Marked = v.nodes(v.plan.Parameters.From, v.plan.Parameters.To)
	v.linkTable("Links to use", used)
	table := report.Table{Title: "Stretches", Columns: []string{"from", "to", "ways", "cost"}}
	for _, s := range v.plan.Protection.Stretches {
		table.Rows = append(table.Rows, report.Row{Selection: report.Selection{Links: v.links(s.Links)}, Cells: []report.Cell{
			textCell(v.names.node(s.From)), textCell(v.names.node(s.To)), countCell(len(s.Ways)), amountCell(s.Cost),
		}})
	}
	v.Tables = append(v.Tables, table)
}

// seriesPen gives paths and rings dashes of their own, so that those on one link all show.
func seriesPen(i int) report.Pen {
	return report.Pen{Colour: report.Series(i), Width: 3.2, Dashes: [][]float64{nil, {12, 6}, {3, 7}, {18, 14}}[i%4]}
}

func (v viewer) routes() {
	var shared []string
	for _, link := range v.plan.Routing.SharedLinks {
		shared = append(shared, link.ID)
	}
	v.unused(v.links(slices.Concat(v.plan.Paths...)))
	v.layer("shared", report.Pen{Colour: report.Yellow, Width: 12}, v.links(shared))
	v.Marked = v.nodes(v.plan.Parameters.From, v.plan.Parameters.To)
	table := report.Table{Title: "Paths", Columns: []string{"path", "cost", "nodes"}}
	for i, facts := range v.plan.Routing.Paths {
		links, through := v.links(v.plan.Paths[i]), v.names.all(plan.Elements{Nodes: facts.Nodes})
		v.layer("path "+number(i+1), seriesPen(i), links)
		table.Rows = append(table.Rows, report.Row{Selection: report.Selection{Links: links}, Cells: []report.Cell{
			countCell(i + 1), amountCell(facts.Cost), textCell(strings.Join(through, " → ")),
		}})
	}
	v.Tables = append(v.Tables, table)
	v.linkTable("Shared links", v.links(shared))
	others := report.Table{Title: "Shared nodes and groups", Columns: []string{"kind", "name", "paths"}}
	add := func(kind string, which plan.Elements, paths int) {
		others.Rows = append(others.Rows, report.Row{Selection: v.selection(which), Cells: []report.Cell{textCell(kind), textCell(v.names.all(which)[0]), countCell(paths)}})
	}
	for _, node := range v.plan.Routing.SharedNodes {
		v.Shared = append(v.Shared, v.nodes(node.ID)...)
		add("node", plan.Elements{Nodes: []string{node.ID}}, node.Paths)
	}
	for _, group := range v.plan.Routing.SharedGroups {
		add("group", plan.Elements{Groups: []string{group.ID}}, group.Paths)
	}
	v.Tables = append(v.Tables, others)
}

// rings draws demands in place of links, which play no part.
func (v viewer) rings() {
	const mostColumns = 60
	net := *v.Net
	net.Links, net.Directed, net.CostBasis, v.Net = nil, false, "", &net
	carried := report.Table{Title: "Demands", Columns: []string{"ring", "from", "to", "amount"}}
	sites, ringsAt := report.Table{Title: "ADMs by site and ring", Columns: []string{"site", "ADMs"}}, make([][]int, len(net.Nodes))
	for i, ring := range v.plan.Rings {
		var links []int
		for _, d := range ring.Demands {
			demand, at := net.Demands[d.Index-1], len(net.Links)
			links, net.Links = append(links, at), append(net.Links, network.Link{
				ID: fmt.Sprintf("%d on ring %d", d.Index, i+1), Source: demand.Source, Target: demand.Target,
				Attributes: []network.Attribute{{Name: "amount", Value: d.Amount.String()}},
			})
			carried.Rows = append(carried.Rows, report.Row{Selection: report.Selection{Links: []int{at}}, Cells: []report.Cell{
				countCell(i + 1), textCell(v.names.node(d.Source)), textCell(v.names.node(d.Target)), amountCell(d.Amount),
			}})
		}
		nodes := v.nodes(ring.Nodes...)
		for _, node := range nodes {
			ringsAt[node] = append(ringsAt[node], i)
		}
		v.layer("ring "+number(i+1), seriesPen(i), links)
		title := fmt.Sprintf("Ring %d: %s full", i+1, share(ring.Load(), *v.plan.Parameters.Capacity))
		if v.Rings = append(v.Rings, report.Ring{Title: title, Colour: report.Series(i), Nodes: nodes}); i < mostColumns {
			sites.Columns = append(sites.Columns, "R"+number(i+1))
		}
	}
	for node, rings := range ringsAt {
		if len(rings) == 0 {
			continue
		}
		cells := append([]report.Cell{textCell(v.names.nodeAt(node)), countCell(len(rings))}, make([]report.Cell, len(sites.Columns)-2)...)
		for _, ring := range rings {
			if ring < mostColumns {
				cells[2+ring].Text = "●"
			}
		}
		v.Marked, sites.Rows = append(v.Marked, node), append(sites.Rows, report.Row{Selection: report.Selection{Nodes: []int{node}}, Cells: cells})
	}
	v.Tables = []report.Table{carried, sites}
}
