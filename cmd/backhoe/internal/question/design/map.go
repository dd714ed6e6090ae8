package design

import (
	"slices"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/plan"
)

// Drawable reports whether a plan has the detail that the solver writes.
func (Question) Drawable(p *plan.Plan) bool {
	return p.Parameters.Failures != nil && (p.Status != plan.Infeasible || question.NamesObstacle(p))
}

// Draw fills the map.
func (Question) Draw(v *question.Map) {
	built, bought := v.LinksWhere(func(link int) bool { return v.Net.Links[link].Existing }), v.Links(v.Plan.Links)
	v.Unused(slices.Concat(built, bought))
	v.Layer("existing", question.PlainPen, built)
	v.Layer("new", report.Pen{Colour: report.Blue, Width: 4}, bought)
	if len(v.Plan.Parameters.Terminals) < len(v.Net.Nodes) {
		v.Marked = v.Nodes(v.Plan.Parameters.Terminals...)
	}
	v.LinkTable("Links to build", bought)
}
