package routing

import (
	"cmp"
	"math"
	"slices"

	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
	"github.com/backhoe/backhoe/verify/internal/paths"
)

// routeCut is links and inner nodes that are said to lie across every path.
type routeCut struct{ links, nodes []int }

func (r *routing) resolveCut(listed plan.Elements) (cut routeCut, err error) {
	for _, id := range listed.Links {
		link, err := r.index.Link(id)
		if err != nil {
			return cut, inquiry.Refute("%v", err)
		}
		cut.links = append(cut.links, link)
	}
	for _, id := range listed.Nodes {
		v, err := r.index.Node(id)
		if err != nil || v == r.from || r.ending[v] == r.paths || r.diverse != plan.FailNodes {
			return cut, inquiry.Refute("node %q limits nothing", id)
		}
		cut.nodes = append(cut.nodes, v)
	}
	if len(listed.Groups)+len(listed.Places) > 0 || inquiry.HasRepeats(cut.links) || inquiry.HasRepeats(cut.nodes) {
		return cut, inquiry.Refute("a cut lists something twice, or a group or a place")
	}
	return cut, nil
}

// crossing returns how many of the paths cannot miss the cut, and the nodes that can be reached
// without crossing it. A path that ends at a node of the cut does not cross that.
func (r *routing) crossing(cut routeCut, leaving [][]int) (count int, reached []bool) {
	closed := make([]bool, len(r.net.Nodes))
	isCut := make([]bool, len(r.net.Links))
	for _, v := range cut.nodes {
		closed[v] = true
	}
	for _, link := range cut.links {
		isCut[link] = true
	}
	reached = make([]bool, len(r.net.Nodes))
	reached[r.from] = true
	count = r.paths
	for queue := []int{r.from}; len(queue) > 0; queue = queue[1:] {
		for _, link := range leaving[queue[0]] {
			next := paths.OtherEnd(&r.net.Links[link], queue[0])
			if isCut[link] || reached[next] {
				continue
			}
			reached[next] = true
			count -= r.ending[next]
			if !closed[next] {
				queue = append(queue, next)
			}
		}
	}
	return count, reached
}

// checkSharedCuts checks that each link's cut is too narrow if all that the plan shares may be shared, but that link.
func (r *routing) checkSharedCuts(shared []plan.Shared, used *tally) error {
	var leaving [][]int
	for _, s := range shared {
		if s.Cut == nil {
			continue
		}
		if r.PlanOnly || r.Stopped() {
			r.LeaveOpen("the cuts of its shared links")
			return nil
		}
		if leaving == nil {
			leaving = r.leaving()
		}
		own, err := r.index.Link(s.ID)
		cut, cutErr := r.resolveCut(*s.Cut)
		if err := cmp.Or(err, cutErr); err != nil {
			return inquiry.Refute("the cut of shared link %q: %v", s.ID, err)
		}
		crossing, _ := r.crossing(cut, leaving)
		switch {
		case crossing == 0:
			return inquiry.Refute("the cut of shared link %q can be avoided", s.ID)
		case used.width(cut, own) >= crossing:
			return inquiry.Refute("the cut of link %q has room for all paths without sharing it", s.ID)
		}
	}
	return nil
}

// width returns how many paths a cut takes if it shares only what the tally does, and not the spared link.
func (t *tally) width(cut routeCut, spared int) (paths int) {
	for _, link := range cut.links {
		if link != spared && t.onLink[link] > t.free {
			paths += t.room(link)
		} else {
			paths += min(t.room(link), t.free)
		}
	}
	for _, node := range cut.nodes {
		if t.onNode[node] > t.freeThrough(node) {
			paths += t.paths
		} else {
			paths += t.freeThrough(node)
		}
	}
	return paths
}

// checkInfeasible checks the obstacle if there is one, and else settles the matter by a flow.
// Only strict diversity of sets is no flow, and takes a search.
func (r *routing) checkInfeasible(obstacle *plan.Obstacle) error {
	if obstacle != nil {
		if err := r.checkObstacleEnds(obstacle); err != nil {
			return err
		}
		if len(obstacle.Groups)+len(obstacle.Places) == 0 {
			return r.checkBottleneck(obstacle)
		}
		if err := r.keepOnlyBlamed(obstacle); err != nil {
			return err
		}
	}
	if r.PlanOnly {
		return nil
	}
	fits := r.flowWithin(r.mayShareAll(), nil) != nil
	if r.Stopped() {
		return nil
	}
	strictSets := r.strict && r.countsSets()
	if fits && !strictSets {
		return inquiry.Refute("the plan says that there are no such paths, but a flow finds them")
	}
	if !fits || r.risksAreNarrowCut() {
		r.BoundConfirmed = true
		return nil
	}
	return r.challenge(sharingBound{count: math.MaxInt64}, nil)
}

func (r *routing) checkObstacleEnds(obstacle *plan.Obstacle) error {
	is := func(id string, node int) bool {
		v, err := r.index.Node(id)
		return err == nil && v == node
	}
	switch {
	case obstacle.MostFailures != nil:
		return inquiry.Refute(`"most_failures" has no place in an obstacle to routes`)
	case obstacle.Anchor != "" && !is(obstacle.Anchor, r.from):
		return inquiry.Refute("the obstacle's anchor is not where the paths start")
	case inquiry.HasRepeats(obstacle.Terminals):
		return inquiry.Refute("the obstacle lists a terminal twice")
	}
	for _, id := range obstacle.Terminals {
		if v, err := r.index.Node(id); err != nil || r.ending[v] == 0 {
			return inquiry.Refute("the obstacle's terminal is not where the paths end")
		}
	}
	return nil
}

func (r *routing) checkBottleneck(obstacle *plan.Obstacle) error {
	cut, err := r.resolveCut(obstacle.Elements)
	if err != nil {
		return err
	}
	if len(cut.nodes) > 0 && !r.strict {
		return inquiry.Refute("node %q limits nothing", obstacle.Nodes[0])
	}
	var rooms []int
	for _, link := range cut.links {
		rooms = append(rooms, r.room(link))
	}
	for _, node := range cut.nodes {
		rooms = append(rooms, r.freeThrough(node))
	}
	width := 0
	for _, room := range rooms {
		width += min(room, math.MaxInt-width)
	}
	if width >= r.paths || obstacle.MostPaths != nil && *obstacle.MostPaths != width {
		return inquiry.Refute("the bottleneck has room for %d paths", width)
	}
	crossing, reached := r.crossing(cut, r.leaving())
	isReached := func(id string) bool {
		v, err := r.index.Node(id)
		return err == nil && reached[v]
	}
	if crossing <= width || slices.ContainsFunc(obstacle.Terminals, isReached) {
		return inquiry.Refute("the bottleneck can be avoided")
	}
	r.BoundConfirmed = true
	return nil
}
