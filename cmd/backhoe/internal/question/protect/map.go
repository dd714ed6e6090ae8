package protect

import (
	"slices"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/plan"
)

// Drawable reports whether a plan has the detail that the solver writes.
func (Question) Drawable(p *plan.Plan) bool {
	if p.Status == plan.Infeasible {
		return p.Parameters.Failures != nil && question.NamesObstacle(p)
	}
	return p.Parameters.Failures != nil && p.Protection != nil
}

// Draw fills the map.
func (Question) Draw(v *question.Map) {
	used := v.Links(v.Plan.Links)
	v.Unused(used)
	isSafe := func(link int) bool { return v.Net.Links[link].Safe }
	v.Layer("vulnerable", report.Pen{Colour: report.Blue, Width: 3}, slices.DeleteFunc(slices.Clone(used), isSafe))
	v.Layer("safe", report.Pen{Colour: report.Green, Width: 6}, slices.DeleteFunc(slices.Clone(used), func(link int) bool { return !isSafe(link) }))
	v.Marked = v.Nodes(v.Plan.Parameters.From, v.Plan.Parameters.To)
	v.LinkTable("Links to use", used)
	table := report.Table{Title: "Stretches", Columns: []string{"from", "to", "ways", "cost"}}
	for _, s := range v.Plan.Protection.Stretches {
		table.Rows = append(table.Rows, report.Row{Selection: report.Selection{Links: v.Links(s.Links)}, Cells: []report.Cell{
			question.TextCell(v.Names.Node(s.From)), question.TextCell(v.Names.Node(s.To)), question.CountCell(len(s.Ways)), question.AmountCell(s.Cost),
		}})
	}
	v.Tables = append(v.Tables, table)
}
