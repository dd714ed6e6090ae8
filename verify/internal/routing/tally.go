package routing

import (
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// sharing is the two criteria, in order. The count is 0 where only links are to be diverse.
type sharing struct {
	count int64
	cost  network.Amount
}

func (a sharing) less(b sharing) bool {
	return a.count < b.count || a.count == b.count && a.cost.Cmp(b.cost) < 0
}

// tally counts the paths on each link, inner node and risk, and keeps their sharing up to date.
type tally struct {
	*routing
	sharing
	onLink, onNode, onRisk []int
	overfull               int // paths beyond the room of their links
}

func (r *routing) tallyOf(routes []route) *tally {
	t := &tally{routing: r, onLink: make([]int, len(r.net.Links)), onNode: make([]int, len(r.net.Nodes)), onRisk: make([]int, len(r.risks))}
	for _, path := range routes {
		t.add(path, 1)
	}
	return t
}

// add puts a path in, with a change of 1, or takes it out, with -1.
func (t *tally) add(path route, change int) {
	// step changes a load, and returns the greater of the old and the new one.
	step := func(load *int) int {
		*load += change
		return max(*load, *load-change)
	}
	for _, link := range path.links {
		load := step(&t.onLink[link])
		if load > t.room(link) {
			t.overfull += change
		}
		switch {
		case load-1 != t.free:
		case change > 0:
			t.cost = t.cost.Add(t.net.Links[link].Cost)
		default:
			t.cost = t.cost.Sub(t.net.Links[link].Cost)
		}
	}
	for _, node := range path.innerNodes() {
		if step(&t.onNode[node])-1 == t.freeThrough(node) && t.diverse == plan.FailNodes {
			t.count += int64(change)
		}
	}
	for _, risk := range path.risks {
		if step(&t.onRisk[risk])-1 == t.free {
			t.count += int64(change)
		}
	}
	t.Steps += 5 * int64(len(path.links)+len(path.risks))
}

func (t *tally) withinLimits() bool { return t.overfull == 0 && (!t.strict || t.count == 0) }

// checkLimits names the limit that the paths pass, if any.
func (t *tally) checkLimits() error {
	if t.withinLimits() {
		return nil
	}
	for i, paths := range t.onLink {
		link := &t.net.Links[i]
		if link.MaxPaths.Set && paths > link.MaxPaths.Value {
			return inquiry.Refute("link %q is on %d paths, but its max_paths is %d", link.ID, paths, link.MaxPaths.Value)
		}
		if paths > t.room(i) {
			return inquiry.Refute("link %q is shared, but the plan is strict", link.ID)
		}
	}
	return inquiry.Refute("%s are shared, but the plan is strict", t.diverse)
}
