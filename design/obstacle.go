package design

import (
	"errors"
	"fmt"
	"strings"

	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/plan"
)

var errStopped = errors.New("stopped")

// findObstacle returns nil if building every link is a design.
func (q *question) findObstacle(whole *instance, meter *work.Meter) (*plan.Obstacle, error) {
	check := newChecker(whole, meter)
	// Cheap links nearly always do, and checking is faster with fewer.
	for count := 0; ; {
		for end := min(whole.paid, max(4*count, 4*whole.graph.Nodes())); count < end; count++ {
			check.add(count)
		}
		if check.survives(whole.terminals, nil) {
			return nil, nil
		}
		if meter.Stopped() {
			return nil, errStopped
		}
		if count == whole.paid {
			break
		}
	}
	// The anchor should be in the largest set of terminals that hold together, so that few are blamed.
	const mostAnchors = 6
	var anchor int
	var exposed []int
	for rest, tries := whole.terminals, 0; len(rest) > 0 && tries < mostAnchors && (exposed == nil || 2*len(exposed) > len(whole.terminals)); tries++ {
		candidate := whole.bestConnected(rest)
		cutOff := check.exposedFrom(candidate)
		if len(cutOff) > 0 && (exposed == nil || len(cutOff) < len(exposed)) {
			anchor, exposed = candidate, cutOff
		}
		rest = intersect(rest, cutOff)
	}
	if exposed == nil { // only where nodes fail: an anchor may hold to all, and others not to one another
		check.survives(whole.terminals, func(sink int) bool {
			anchor = sink
			return false
		})
		exposed = check.exposedFrom(anchor)
	}
	if meter.Stopped() {
		return nil, errStopped
	}
	return q.describeObstacle(check, anchor, exposed)
}

func (in *instance) bestConnected(nodes []int) int {
	best := nodes[0]
	for _, v := range nodes {
		if len(in.graph.Around(v)) > len(in.graph.Around(best)) {
			best = v
		}
	}
	return best
}

// intersect takes two ascending lists.
func intersect(a, b []int) (both []int) {
	for _, v := range a {
		for len(b) > 0 && b[0] < v {
			b = b[1:]
		}
		if len(b) > 0 && b[0] == v {
			both = append(both, v)
		}
	}
	return both
}

// exposedFrom returns the terminals that some failures cut from anchor.
func (c *checker) exposedFrom(anchor int) (exposed []int) {
	c.net.SetSource(c.exit(anchor), true)
	for _, t := range c.terminals {
		switch {
		case t == anchor || c.meter.Stopped():
		case c.reaches(t, nil):
			c.net.SetSource(t, true)
		default:
			exposed = append(exposed, t)
		}
	}
	for _, t := range c.terminals {
		c.net.SetSource(t, false)
	}
	c.net.SetSource(c.exit(anchor), false)
	return exposed
}

func (q *question) describeObstacle(check *checker, anchor int, exposed []int) (*plan.Obstacle, error) {
	obstacle := &plan.Obstacle{Anchor: q.net.Nodes[anchor].ID}
	for _, t := range exposed {
		obstacle.Terminals = append(obstacle.Terminals, q.net.Nodes[t].ID)
	}
	groups, _ := q.net.Groups()
	var ids []string
	check.holds(anchor, exposed[0], func(int) bool {
		ids = []string{}
		for _, element := range check.breach().failed {
			switch check.kind {
			case plan.FailNodes:
				ids = append(ids, q.net.Nodes[element].ID)
			case plan.FailGroups:
				ids = append(ids, groups[element])
			default:
				ids = append(ids, q.net.Links[check.links[element].origin[0]].ID)
			}
		}
		return false
	})
	if ids == nil {
		return nil, errStopped
	}
	obstacle.Elements = plan.Failing(q.Fail, ids)
	return obstacle, nil
}

func (q *question) explain(obstacle *plan.Obstacle) string {
	failed, kind := obstacle.Of(q.Fail), string(q.Fail)
	if q.Fail == plan.FailMatching {
		kind = string(plan.FailLinks)
	}
	reason := fmt.Sprintf("no links join terminal %q to %q", obstacle.Terminals[0], obstacle.Anchor)
	if len(failed) == 1 {
		kind = strings.TrimSuffix(kind, "s")
	}
	if len(failed) > 0 {
		reason = fmt.Sprintf("even with every link built, failing %s %s cuts terminal %q off from %q",
			kind, strings.Trim(fmt.Sprintf("%q", failed), "[]"), obstacle.Terminals[0], obstacle.Anchor)
	}
	if len(obstacle.Terminals) > 1 {
		reason += fmt.Sprintf("; %d terminals in all cannot be protected", len(obstacle.Terminals))
	}
	return reason
}
