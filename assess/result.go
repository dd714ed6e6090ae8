package assess

import (
	"cmp"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// plan writes up what the curve knows.
func (c *curve) plan() *plan.Plan {
	t, worst, bound := c.traffic, c.worst(c.top()), c.bound(c.top())
	disconnected := t.given
	if len(c.asked.DownLinks)+len(c.asked.DownNodes) > 0 {
		disconnected = newTraffic(c.net, graph.Of(c.net)).given
	}
	o := newOutage(c.instance)
	o.become(worst.failed)
	result := &plan.Plan{
		Format: plan.Format, Problem: plan.Assess, Status: plan.Feasible, Parameters: c.asked,
		Objective: new(c.loss(o.lost)), Bound: new(c.loss(bound)), Elements: c.scenario(worst).Elements,
		Assessment: &plan.Assessment{
			CountsPairs:  t.uniform,
			Total:        t.amount(t.total),
			Kept:         t.amount(t.total - t.given - o.lost),
			Disconnected: t.amount(disconnected),
			LostToDown:   t.amount(t.given - disconnected),
			Islands:      o.islands(),
			LargestLost:  o.largestLost(),
			Curve:        c.points(),
		},
	}
	if o.lost == bound {
		result.Status = plan.Optimal
	}
	if c.options.Top > 1 {
		result.Assessment.Scenarios, result.Assessment.ScenariosProved = c.scenarios(worst), c.listed
	}
	return result
}

// loss adds what was lost before any failure.
func (c *curve) loss(lost int64) network.Amount { return c.traffic.amount(c.traffic.given + lost) }

func (c *curve) scenario(r record) plan.Scenario {
	ids := make([]string, len(r.failed))
	for i, element := range r.failed {
		ids[i] = c.ids[element]
	}
	return plan.Scenario{Lost: c.loss(r.lost), Elements: plan.NewElements(c.options.Fail, ids)}
}

func (c *curve) points() []plan.CurvePoint {
	points := []plan.CurvePoint{}
	mostLost, topBound := c.worst(c.top()).lost, c.bound(c.top())
	for failures := 1; failures <= min(c.top(), plan.LongestCurve); failures++ {
		worst, bound := c.worst(failures), c.bound(failures)
		points = append(points, plan.CurvePoint{Failures: failures, Bound: c.loss(bound), Scenario: c.scenario(worst)})
		if worst.lost == mostLost && bound == topBound {
			break
		}
	}
	return points
}

// scenarios lists the plan's own set first. If the search was cut short, sets found for fewer
// failures may be worse than any that the top level holds.
func (c *curve) scenarios(worst record) (list []plan.Scenario) {
	all := ranking{size: c.options.Top, floor: 1}
	all.add(record{worst.failed, worst.lost, firstRank})
	for failures := c.top(); failures > 0 && (failures == c.top() || !c.listed); failures-- {
		for i, r := range c.levels[failures].records {
			all.add(record{r.failed, r.lost, rank{-failures, i}})
		}
	}
	for _, r := range all.records {
		list = append(list, c.scenario(r))
	}
	return list
}

func (o *outage) islands() []plan.Island {
	var islands []plan.Island
	position := make([]int, len(o.net.Nodes))
	for v, root := range o.forest.Root { // a root is its component's first node
		if v == root {
			position[root], islands = len(islands), append(islands, plan.Island{})
		}
		islands[position[root]].Nodes = append(islands[position[root]].Nodes, o.net.Nodes[v].ID)
	}
	for _, demand := range o.net.Demands {
		if a, b := position[o.forest.Root[demand.Source]], position[o.forest.Root[demand.Target]]; a != b {
			islands[a].Lost, islands[b].Lost = islands[a].Lost.Add(demand.Amount), islands[b].Lost.Add(demand.Amount)
		}
	}
	for i := 0; o.traffic.uniform && i < len(islands); i++ {
		islands[i].Lost = o.traffic.amount(o.traffic.across(int64(len(islands[i].Nodes)), int64(len(o.net.Nodes))))
	}
	slices.SortStableFunc(islands, func(a, b plan.Island) int { return len(b.Nodes) - len(a.Nodes) })
	return islands
}

func (o *outage) largestLost() (lost []plan.Demand) {
	const listed = 10
	var allUp graph.Forest
	allUp.Search(graph.Of(o.net), nil)
	for i, d := range o.net.Demands {
		if o.forest.Root[d.Source] == o.forest.Root[d.Target] || allUp.Root[d.Source] != allUp.Root[d.Target] ||
			d.Amount.Sign() == 0 || len(lost) == listed && d.Amount.Cmp(lost[listed-1].Amount) <= 0 {
			continue
		}
		lost = append(lost, plan.Demand{Index: i + 1, Source: o.net.Nodes[d.Source].ID, Target: o.net.Nodes[d.Target].ID, Amount: d.Amount})
		slices.SortFunc(lost, func(a, b plan.Demand) int { return cmp.Or(b.Amount.Cmp(a.Amount), a.Index-b.Index) })
		lost = lost[:min(len(lost), listed)]
	}
	return lost
}
