package assess

import (
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// outage is a set of failed elements and, after measure, what it does to the network.
type outage struct {
	*instance
	failed []int
	gone   []bool // per edge
	hits   []int  // per edge, how many failed elements remove it

	forest graph.Forest
	lost   int64
	weight []int64 // as traffic.weight, counting only what is still connected
	below  []int64 // the weight of each subtree of forest
	joined graph.Sets
}

func newOutage(in *instance) *outage {
	return &outage{instance: in, gone: make([]bool, len(in.graph.Edges)), hits: make([]int, len(in.graph.Edges))}
}

func (o *outage) fail(elements ...int) {
	for _, element := range elements {
		o.failed = append(o.failed, element)
		o.hit(element, 1)
	}
}

// keep repairs all but the first count failed elements.
func (o *outage) keep(count int) {
	for _, element := range o.failed[count:] {
		o.hit(element, -1)
	}
	o.failed = o.failed[:count]
}

// become makes these the failed elements, and measures.
func (o *outage) become(elements ...[]int) {
	o.keep(0)
	for _, some := range elements {
		o.fail(some...)
	}
	o.measure()
}

func (o *outage) hit(element, change int) {
	for _, edge := range o.edges[element] {
		o.hits[edge] += change
		o.gone[edge] = o.hits[edge] > 0
	}
}

// measure takes O(n + m), plus the demands of the nodes outside the heaviest component.
func (o *outage) measure() {
	o.forest.Search(o.graph, o.gone)
	o.weight = append(o.weight[:0], o.traffic.weight...)
	o.sumSubtrees()
	if o.traffic.uniform {
		o.lost = o.traffic.atStake - connectedPairs(&o.forest)
		return
	}
	root, heaviest, twiceLost := o.forest.Root, o.heaviestRoot(), int64(0)
	for v, partners := range o.traffic.partners {
		if root[v] == heaviest {
			continue
		}
		for _, p := range partners {
			if root[p.node] == root[v] {
				continue
			}
			o.weight[v] -= p.amount
			twiceLost += p.amount
			if root[p.node] == heaviest {
				o.weight[p.node] -= p.amount
				twiceLost += p.amount
			}
		}
	}
	if o.lost = twiceLost / 2; o.lost > 0 {
		o.sumSubtrees()
	}
}

func (o *outage) sumSubtrees() {
	o.below = append(o.below[:0], o.weight...)
	for _, v := range slices.Backward(o.forest.Order) {
		if parent := o.forest.Parent[v]; parent != graph.None {
			o.below[parent] += o.below[v]
		}
	}
}

// heaviestRoot returns the root of the component with the most weight.
func (o *outage) heaviestRoot() int {
	heaviest := o.forest.Order[0]
	for _, root := range o.forest.Root {
		if o.below[root] > o.below[heaviest] {
			heaviest = root
		}
	}
	return heaviest
}

// whole returns the weight of v's component.
func (o *outage) whole(v int) int64 { return o.below[o.forest.Root[v]] }

// trim repairs failed elements until each of the rest adds to the loss. One pass is enough:
// an element that is needed stays needed when others are repaired at no gain.
func (o *outage) trim() {
	o.joined.Reset(o.graph.Nodes())
	for i, element := range slices.Backward(o.failed) {
		if o.hit(element, -1); o.reconnectsTraffic(element) {
			o.hit(element, 1)
			continue
		}
		o.failed = slices.Delete(o.failed, i, i+1)
		o.forest.Search(o.graph, o.gone)
	}
}

// reconnectsTraffic reports whether the edges of a repaired element, which forest does not have
// yet, join components with traffic between them.
func (o *outage) reconnectsTraffic(element int) bool {
	var roots []int
	for _, edge := range o.edges[element] {
		u, v := o.forest.Root[o.graph.Edges[edge].U], o.forest.Root[o.graph.Edges[edge].V]
		if !o.gone[edge] && o.joined.Join(u, v) {
			roots = append(roots, u, v)
		}
	}
	defer o.joined.Split(roots)
	if len(roots) == 0 || o.traffic.uniform {
		return len(roots) > 0
	}
	// Such traffic has an end outside the largest of these components, so that one is skipped.
	slices.SortFunc(roots, func(a, b int) int { return len(o.forest.Subtree(a)) - len(o.forest.Subtree(b)) })
	for _, root := range roots {
		if root == roots[len(roots)-1] {
			continue
		}
		for _, v := range o.forest.Subtree(root) {
			for _, p := range o.traffic.partners[v] {
				if other := o.forest.Root[p.node]; other != root && o.joined.Find(other) == o.joined.Find(root) {
					return true
				}
			}
		}
	}
	return false
}

// submit offers the measured outage to a ranking, trimmed. The outage must be measured again
// before further use.
func (o *outage) submit(to *ranking, place rank) {
	if o.lost < to.entry(place) {
		return
	}
	count := len(o.failed)
	if o.trim(); len(o.failed) < count && !place.isFirst() {
		// Whether a padded set is met at all can depend on timing. The search meets its core too.
		place = lastRank
	}
	to.add(record{slices.Sorted(slices.Values(o.failed)), o.lost, slices.Clone(place)})
}

// piecesBound bounds the loss of uniform traffic after budget more links fail: each makes at most
// one more piece, and equal pieces keep the fewest pairs.
func (o *outage) piecesBound(budget int) int64 {
	type component struct{ nodes, pieces int64 }
	kept := func(nodes, pieces int64) int64 {
		size, larger := nodes/pieces, nodes%pieces
		return larger*pairs(size+1) + (pieces-larger)*pairs(size)
	}
	components := make([]component, 0, 16)
	for v, parent := range o.forest.Parent {
		if parent == graph.None && o.below[v] > 1 {
			components = append(components, component{o.below[v], 1})
		}
	}
	bound := o.lost
	for range budget {
		best, most := 0, int64(0)
		for i, c := range components {
			if gain := kept(c.nodes, c.pieces) - kept(c.nodes, c.pieces+1); gain > most {
				best, most = i, gain
			}
		}
		if most == 0 {
			break
		}
		bound += most
		components[best].pieces++
	}
	return bound
}
