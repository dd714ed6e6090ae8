package option

import (
	"fmt"
	"strings"
	"time"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Impossible makes a plan infeasible, with an obstacle and its reason in words.
func Impossible(p *plan.Plan, obstacle *plan.Obstacle) {
	var failed []string
	for _, list := range risk.Lists(obstacle.Elements) {
		noun := string(list.Kind)
		if len(list.IDs) == 1 {
			noun = strings.TrimSuffix(noun, "s")
		}
		failed = append(failed, noun+" "+Quoted(list.IDs))
	}
	for _, place := range obstacle.Places {
		failed = append(failed, fmt.Sprintf("links %s at the place %s", Quoted(place.Links), place))
	}
	p.Status = plan.Infeasible
	p.Obstacle = obstacle
	p.Reason = fmt.Sprintf("no links lead from %q to %q", obstacle.Anchor, obstacle.Terminals[0])
	if len(failed) > 0 {
		p.Reason = fmt.Sprintf("even with every link, failing %s cuts %q off from %q", strings.Join(failed, " and "), obstacle.Terminals[0], obstacle.Anchor)
	}
	if len(obstacle.Terminals) > 1 {
		p.Reason += fmt.Sprintf("; %d terminals in all cannot be protected", len(obstacle.Terminals))
	}
	if obstacle.MostFailures != nil {
		p.Reason += fmt.Sprintf("; the most failures that can be survived is %d", *obstacle.MostFailures)
	}
}

// Quoted lists ids for a reason.
func Quoted(ids []string) string {
	text := fmt.Sprintf("%q", ids)
	return text[1 : len(text)-1]
}

// Conclude fills in a plan's objective, bound and status.
func Conclude(p *plan.Plan, objective, bound network.Amount) {
	if p.Status, p.Objective, p.Bound = plan.Feasible, &objective, &bound; objective == bound {
		p.Status = plan.Optimal
	}
}

// SecondsSince is for Plan.Seconds.
func SecondsSince(start time.Time) float64 { return float64(time.Since(start).Microseconds()) / 1e6 }
