package verify

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// routing is a routes plan under check.
type routing struct {
	ctx         context.Context
	net         *network.Network
	index       *network.Index
	from, to    int
	paths, free int
	diverse     plan.FailureKind
	strict      bool
	steps       int64
}

// sharing is the two criteria, in order.
type sharing struct {
	count int64
	cost  network.Amount
}

func (a sharing) compare(b sharing) int {
	return cmp.Or(cmp.Compare(a.count, b.count), a.cost.Cmp(b.cost))
}

// loads counts the paths on each link, node and group, by id.
type loads struct{ links, nodes, groups map[string]int }

func newLoads() loads { return loads{map[string]int{}, map[string]int{}, map[string]int{}} }

func checkRoutes(ctx context.Context, net *network.Network, p *plan.Plan, effort Effort, verdict *Verdict) error {
	asked := p.Parameters
	r := &routing{ctx: ctx, paths: asked.Paths, free: *cmp.Or(asked.Share, new(1)), diverse: cmp.Or(asked.Diverse, plan.FailLinks), strict: asked.Strict}
	if r.paths < 1 || r.free < 0 || !slices.Contains([]plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups}, r.diverse) {
		return errors.New(`the plan's "parameters" need "paths" from 1 up; "share" is from 0 up, and "diverse" is links, nodes or groups`)
	}
	var err error
	if r.net, err = asked.Apply(p.Problem, net); err != nil {
		return err
	}
	ends, err := findEnds(r.net, asked)
	if err != nil {
		return err
	}
	if r.from, r.to, r.index = ends[0], ends[1], network.NewIndex(r.net); p.Status == plan.Infeasible {
		return r.checkInfeasible(p.Obstacle, effort, verdict)
	}
	used, err := r.checkPaths(p)
	if err != nil {
		return err
	}
	worth, _ := r.measure(used)
	objective := worth.cost
	if r.diverse != plan.FailLinks {
		objective = network.NewAmount(worth.count, 0)
	}
	verdict.Objective = &objective
	bound, err := claimedBound(p, objective, -1)
	if err != nil || bound == nil {
		return err
	}
	claim := sharing{cost: *bound}
	if r.diverse != plan.FailLinks {
		if claim, err = secondClaim(p, worth, *bound); err != nil {
			return err
		}
	}
	if effort == PlanOnly {
		return nil
	}
	return r.challenge(claim, effort, verdict)
}

func secondClaim(p *plan.Plan, worth sharing, bound network.Amount) (sharing, error) {
	second := &plan.Plan{Status: p.Status, Objective: p.SharedCost, Bound: p.SharedCostBound}
	costBound, err := claimedBound(second, worth.cost, -1)
	if err != nil {
		return sharing{}, refute("shared_cost: %v", err)
	}
	claim := sharing{count: leastCount(bound)}
	if costBound != nil && claim.count == worth.count {
		claim.cost = *costBound
	}
	return claim, nil
}

func (r *routing) checkPaths(p *plan.Plan) (loads, error) {
	used := newLoads()
	if len(p.Paths) != r.paths || p.Routing != nil && len(p.Routing.Paths) != r.paths {
		return used, refute("there are %d paths, but the parameters ask for %d", len(p.Paths), r.paths)
	}
	for i, path := range p.Paths {
		nodes, err := follow(r.net, r.index, r.from, path)
		switch {
		case err != nil:
			return used, refute("path %d: %v", i+1, err)
		case nodes[len(nodes)-1] != r.to:
			return used, refute("path %d ends at %q", i+1, r.net.Nodes[nodes[len(nodes)-1]].ID)
		case len(slices.Compact(slices.Sorted(slices.Values(nodes)))) < len(nodes):
			return used, refute("path %d visits a node twice", i+1)
		case p.Routing != nil && !r.describes(p.Routing.Paths[i], path, nodes):
			return used, refute("path %d is not as described", i+1)
		}
		r.add(used, path, nodes, 1)
	}
	if _, err := r.measure(used); err != nil {
		return used, err
	}
	if p.Routing != nil && (!r.lists(p.Routing.SharedLinks, used.links) || !r.lists(p.Routing.SharedNodes, used.nodes) || !r.lists(p.Routing.SharedGroups, used.groups)) {
		return used, refute("what the paths share is not as listed")
	}
	return used, nil
}

func (r *routing) link(id string) *network.Link {
	i, _ := r.index.Link(id)
	return &r.net.Links[i]
}

func (r *routing) describes(facts plan.PathFacts, path []string, nodes []int) bool {
	var cost, length network.Amount
	for _, id := range path {
		cost, length = cost.Add(r.link(id).Cost), length.Add(r.link(id).Length.Value)
	}
	return facts.Cost == cost && (facts.Length == nil || *facts.Length == length) &&
		slices.EqualFunc(facts.Nodes, nodes, func(id string, v int) bool { return id == r.net.Nodes[v].ID })
}

func (r *routing) lists(shared []plan.Shared, used map[string]int) bool {
	listed, actual := map[string]int{}, maps.Clone(used)
	maps.DeleteFunc(actual, func(_ string, paths int) bool { return paths <= r.free })
	for _, s := range shared {
		listed[s.ID] += s.Paths
	}
	return maps.Equal(listed, actual)
}

func (r *routing) add(used loads, path []string, nodes []int, change int) {
	var groups []string
	for _, id := range path {
		used.links[id] += change
		groups = append(groups, r.link(id).Groups...)
	}
	for _, v := range nodes[1 : len(nodes)-1] {
		used.nodes[r.net.Nodes[v].ID] += change
	}
	slices.Sort(groups)
	for _, group := range slices.Compact(groups) {
		used.groups[group] += change
	}
	r.steps += 150 * int64(len(path))
}

// measure returns what paths share, and refutes them if they pass a limit.
func (r *routing) measure(used loads) (worth sharing, err error) {
	for _, id := range slices.Sorted(maps.Keys(used.links)) {
		link := r.link(id)
		if link.MaxPaths.Set && used.links[id] > link.MaxPaths.Value {
			return worth, refute("link %q is on %d paths, but its max_paths is %d", id, used.links[id], link.MaxPaths.Value)
		}
		if used.links[id] > r.free {
			if worth.cost = worth.cost.Add(link.Cost); r.strict {
				return worth, refute("link %q is shared, but the plan is strict", id)
			}
		}
	}
	for _, paths := range map[plan.FailureKind]map[string]int{plan.FailNodes: used.nodes, plan.FailGroups: used.groups}[r.diverse] {
		if paths > r.free {
			worth.count++
		}
	}
	if r.steps += 200 * int64(len(used.links)); r.strict && worth.count > 0 {
		return worth, refute("%s are shared, but the plan is strict", r.diverse)
	}
	return worth, nil
}

// checkInfeasible checks that the obstacle is a cut, and too narrow. Without a cut it searches.
func (r *routing) checkInfeasible(obstacle *plan.Obstacle, effort Effort, verdict *Verdict) error {
	if obstacle == nil || len(obstacle.Groups) > 0 {
		if effort == PlanOnly {
			return nil
		}
		return r.challenge(sharing{count: int64(len(r.net.Nodes)+len(r.net.Links)) << 20}, effort, verdict)
	}
	room, closed := 0, map[int]bool{}
	for _, id := range obstacle.Nodes {
		v, err := r.index.Node(id)
		if err != nil || v == r.from || v == r.to || !r.strict || r.diverse != plan.FailNodes {
			return refute("node %q limits nothing", id)
		}
		room, closed[v] = room+min(r.free, r.paths), true
	}
	cut := map[string]bool{}
	for _, id := range obstacle.Links {
		if _, err := r.index.Link(id); err != nil {
			return refute("%v", err)
		}
		room, cut[id] = room+r.room(r.link(id)), true
	}
	if room >= r.paths || obstacle.MostPaths != nil && *obstacle.MostPaths != room {
		return refute("the bottleneck has room for %d paths", room)
	}
	leaving := r.leaving()
	closed[r.from] = true
	for reached := []int{r.from}; len(reached) > 0; reached = reached[1:] {
		for _, link := range leaving[reached[0]] {
			if next := link.Source + link.Target - reached[0]; !cut[link.ID] && !closed[next] {
				reached, closed[next] = append(reached, next), true
			}
		}
	}
	if closed[r.to] {
		return refute("the bottleneck can be avoided")
	}
	verdict.BoundConfirmed = true
	return nil
}

// room returns the most paths that a link may ever take.
func (r *routing) room(link *network.Link) int {
	room := r.paths
	if r.strict {
		room = min(room, r.free)
	}
	if link.MaxPaths.Set {
		room = min(room, link.MaxPaths.Value)
	}
	return room
}

// leaving returns the links by which a path may leave each node.
func (r *routing) leaving() [][]*network.Link {
	leaving := make([][]*network.Link, len(r.net.Nodes))
	for i := range r.net.Links {
		if link := &r.net.Links[i]; r.room(link) > 0 {
			if leaving[link.Source] = append(leaving[link.Source], link); !r.net.Directed {
				leaving[link.Target] = append(leaving[link.Target], link)
			}
		}
	}
	return leaving
}
