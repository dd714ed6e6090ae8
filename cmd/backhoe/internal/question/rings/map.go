package rings

import (
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Drawable reports whether a plan has the detail that the solver writes.
func (Question) Drawable(p *plan.Plan) bool {
	return !slices.ContainsFunc(p.Rings, func(ring plan.Ring) bool { return ring.Nodes == nil })
}

// Draw fills the map with demands in place of links, which play no part.
func (Question) Draw(v *question.Map) {
	const mostColumns = 60
	net := *v.Net
	net.Links, net.Directed, net.CostBasis, v.Net = nil, false, "", &net
	carried := report.Table{Title: "Demands", Columns: []string{"ring", "from", "to", "amount"}}
	sites, ringsAt := report.Table{Title: "ADMs by site and ring", Columns: []string{"site", "ADMs"}}, make([][]int, len(net.Nodes))
	for i, ring := range v.Plan.Rings {
		var links []int
		for _, d := range ring.Demands {
			demand, at := net.Demands[d.Index-1], len(net.Links)
			links, net.Links = append(links, at), append(net.Links, network.Link{
				ID: fmt.Sprintf("%d on ring %d", d.Index, i+1), Source: demand.Source, Target: demand.Target,
				Attributes: []network.Attribute{{Name: "amount", Value: d.Amount.String()}},
			})
			carried.Rows = append(carried.Rows, report.Row{Selection: report.Selection{Links: []int{at}}, Cells: []report.Cell{
				question.CountCell(i + 1), question.TextCell(v.Names.Node(d.Source)), question.TextCell(v.Names.Node(d.Target)), question.AmountCell(d.Amount),
			}})
		}
		nodes := v.Nodes(ring.Nodes...)
		for _, node := range nodes {
			ringsAt[node] = append(ringsAt[node], i)
		}
		v.Layer("ring "+words.Number(i+1), question.SeriesPen(i), links)
		title := fmt.Sprintf("Ring %d: %s full", i+1, display.Share(ring.Load(), *v.Plan.Parameters.Capacity))
		if v.Rings = append(v.Rings, report.Ring{Title: title, Colour: report.Series(i), Nodes: nodes}); i < mostColumns {
			sites.Columns = append(sites.Columns, "R"+words.Number(i+1))
		}
	}
	for node, rings := range ringsAt {
		if len(rings) == 0 {
			continue
		}
		cells := append([]report.Cell{question.TextCell(v.Names.NodeAt(node)), question.CountCell(len(rings))}, make([]report.Cell, len(sites.Columns)-2)...)
		for _, ring := range rings {
			if ring < mostColumns {
				cells[2+ring].Text = "●"
			}
		}
		v.Marked, sites.Rows = append(v.Marked, node), append(sites.Rows, report.Row{Selection: report.Selection{Nodes: []int{node}}, Cells: cells})
	}
	v.Tables = []report.Table{carried, sites}
}
