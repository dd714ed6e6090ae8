package routes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/plan"
)

// tooNarrow ends the plan with a cut, as arcs, that lets only so many paths through.
func (q *question) tooNarrow(cut []int, most int) {
	bottleneck := q.elements(cut)
	ends := []int{q.sink}
	crossing := q.Paths
	if q.hubs != nil {
		ends = q.hubsBeyond(cut)
		crossing = len(ends)
		most -= q.Paths - crossing
		bottleneck.Nodes = append(bottleneck.Nodes, q.closedHubs(ends)...)
	}
	between := q.impossible(bottleneck, ends)
	q.result.Obstacle.MostPaths = &most
	q.result.Reason = "no usable links lead " + between
	if risk.Count(bottleneck) > 0 {
		q.result.Reason = fmt.Sprintf("every path %s crosses %s, which can take only %d of the %d", between, inWords(bottleneck), most, crossing)
	}
}

// closedHubs names the hubs before a cut that no path may pass through. They have no arc for that,
// so the cut leaves them out.
func (q *question) closedHubs(beyond []int) (ids []string) {
	if q.risks.Shape != risk.SingleNodes {
		return nil
	}
	for _, hub := range q.pathsTo().order {
		if q.problem.Links[hub].Full == 0 && !slices.Contains(beyond, hub) {
			ids = append(ids, q.net.Nodes[hub].ID)
		}
	}
	return ids
}

// alwaysShared ends the plan with groups or places, of which any paths share one.
func (q *question) alwaysShared(blamed plan.Elements) {
	between := q.impossible(blamed, q.endNodes()[1:])
	q.result.Reason = fmt.Sprintf("any %d paths %s share one of %s", q.Paths, between, inWords(blamed))
}

// impossible gives the plan its obstacle, and returns the words for what that lies between.
func (q *question) impossible(blamed plan.Elements, ends []int) string {
	obstacle := &plan.Obstacle{Anchor: q.result.Parameters.From, Elements: blamed}
	for _, end := range ends {
		if id := q.net.Nodes[end].ID; !slices.Contains(obstacle.Terminals, id) {
			obstacle.Terminals = append(obstacle.Terminals, id)
		}
	}
	q.result.Status = plan.Infeasible
	q.result.Obstacle = obstacle
	return fmt.Sprintf("from %q to %s", obstacle.Anchor, option.Quoted(obstacle.Terminals))
}

func inWords(blamed plan.Elements) string {
	var parts []string
	for _, list := range risk.Lists(blamed) {
		parts = append(parts, fmt.Sprintf("the %s %s", list.Kind, option.Quoted(list.IDs)))
	}
	for _, place := range blamed.Places {
		parts = append(parts, fmt.Sprintf("the place (%s)", place))
	}
	return strings.Join(parts, " and ")
}
