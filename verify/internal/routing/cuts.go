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
		if err != nil || v == r.from || v == r.to || r.diverse != plan.FailNodes {
			return cut, inquiry.Refute("node %q limits nothing", id)
		}
		cut.nodes = append(cut.nodes, v)
	}
	if len(listed.Groups) > 0 || inquiry.HasRepeats(cut.links) || inquiry.HasRepeats(cut.nodes) {
		return cut, inquiry.Refute("a cut lists something twice, or a group")
	}
	return cut, nil
}

// avoidable reports whether some path misses the cut.
func (r *routing) avoidable(cut routeCut, leaving [][]int) bool {
	closed, isCut := make([]bool, len(r.net.Nodes)), make([]bool, len(r.net.Links))
	for _, v := range cut.nodes {
		closed[v] = true
	}
	for _, link := range cut.links {
		isCut[link] = true
	}
	closed[r.from] = true
	for reached := []int{r.from}; len(reached) > 0; reached = reached[1:] {
		for _, link := range leaving[reached[0]] {
			next := paths.OtherEnd(&r.net.Links[link], reached[0])
			if !isCut[link] && !closed[next] {
				closed[next] = true
				reached = append(reached, next)
			}
		}
	}
	return closed[r.to]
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
		switch err := cmp.Or(err, cutErr); {
		case err != nil:
			return inquiry.Refute("the cut of shared link %q: %v", s.ID, err)
		case r.avoidable(cut, leaving):
			return inquiry.Refute("the cut of shared link %q can be avoided", s.ID)
		case used.width(cut, own) >= r.paths:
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
		if t.onNode[node] > t.free {
			paths += t.paths
		} else {
			paths += t.free
		}
	}
	return paths
}

// checkInfeasible checks the obstacle if there is one, and else settles the matter by a flow.
// Only strict diversity of groups is no flow, and takes a search.
func (r *routing) checkInfeasible(obstacle *plan.Obstacle) error {
	if obstacle != nil {
		if err := r.checkObstacleEnds(obstacle); err != nil {
			return err
		}
		if len(obstacle.Groups) == 0 {
			return r.checkBottleneck(obstacle)
		}
		if err := r.keepOnlyGroups(obstacle); err != nil {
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
	strictGroups := r.strict && r.diverse == plan.FailGroups
	if fits && !strictGroups {
		return inquiry.Refute("the plan says that there are no such paths, but a flow finds them")
	}
	if !fits || r.groupsAreNarrowCut() {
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
	case len(obstacle.Terminals) > 1 || len(obstacle.Terminals) == 1 && !is(obstacle.Terminals[0], r.to):
		return inquiry.Refute("the obstacle's terminal is not where the paths end")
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
	for range cut.nodes {
		rooms = append(rooms, r.free)
	}
	width := 0
	for _, room := range rooms {
		width += min(room, math.MaxInt-width)
	}
	if width >= r.paths || obstacle.MostPaths != nil && *obstacle.MostPaths != width {
		return inquiry.Refute("the bottleneck has room for %d paths", width)
	}
	if r.avoidable(cut, r.leaving()) {
		return inquiry.Refute("the bottleneck can be avoided")
	}
	r.BoundConfirmed = true
	return nil
}

// keepOnlyGroups forgets the groups outside an obstacle, which says that its own leave no way.
func (r *routing) keepOnlyGroups(obstacle *plan.Obstacle) error {
	if len(obstacle.Links)+len(obstacle.Nodes) > 0 || obstacle.MostPaths != nil || inquiry.HasRepeats(obstacle.Groups) {
		return inquiry.Refute("an obstacle of groups lists each once, and nothing else")
	}
	blamed := make([]bool, len(r.groups))
	for _, name := range obstacle.Groups {
		group := slices.Index(r.groups, name)
		if group < 0 || !r.strict || r.diverse != plan.FailGroups {
			return inquiry.Refute("group %q limits nothing", name)
		}
		blamed[group] = true
	}
	for link, groups := range r.groupsOf {
		r.groupsOf[link] = slices.DeleteFunc(groups, func(group int) bool { return !blamed[group] })
	}
	return nil
}

// groupsAreNarrowCut reports whether every path touches a group, and all groups together take too few.
func (r *routing) groupsAreNarrowCut() bool {
	var cut routeCut
	inUse := map[int]bool{}
	for link, groups := range r.groupsOf {
		for _, group := range groups {
			inUse[group] = true
			cut.links = append(cut.links, link)
		}
	}
	return len(inUse) <= (r.paths-1)/max(r.free, 1) && !r.avoidable(cut, r.leaving())
}
