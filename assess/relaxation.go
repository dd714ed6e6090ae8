package assess

import (
	"context"
	"iter"
	"slices"
)

// path is a line opened just before the slot start. Its nodes count from there, and edge e joins
// nodes e and e + 1.
type path struct {
	*line
	start int
	pairs iter.Seq[span] // by ascending last node
	total int64
	known []selection // by ascending price
}

func newPath(l *line, spans []span, start int) *path {
	p := &path{line: l, start: start}
	if l.traffic.uniform {
		p.pairs = p.uniformPairs
		for first := 0; first < l.slots(); first = l.pathEnd[first] {
			p.total += pairs(l.nodes[l.pathEnd[first]] - l.nodes[first])
		}
		for node := range l.slots() {
			p.total -= pairs(p.size(node))
		}
		return p
	}
	turned, n := make([]span, len(spans)), l.slots()
	for i, s := range spans {
		a, b := (s.first+n-start)%n, (s.last+n-start)%n
		turned[i] = span{min(a, b), max(a, b), s.amount}
		p.total += s.amount
	}
	slices.SortStableFunc(turned, func(a, b span) int { return a.last - b.last })
	p.pairs = slices.Values(turned)
	return p
}

func (p *path) size(node int) int64 {
	slot := (node + p.start) % p.slots()
	return p.nodes[slot+1] - p.nodes[slot]
}

func (p *path) uniformPairs(yield func(span) bool) {
	for last := range p.slots() {
		for first := last - 1; first >= 0 && p.pathEnd[first] > last; first-- {
			if !yield(span{first, last, p.size(first) * p.size(last)}) {
				return
			}
		}
	}
}

// relax is Algorithm I: it solves P(u) for u = price + ½ in O(n|K|), counting in halves.
func (p *path) relax(ctx context.Context, price int64) (selection, error) {
	edges := p.slots() - 1
	room := slices.Repeat([]int64{2*price + 1}, edges)
	// Of the pairs left unserved whose first saturated edge is e, the least last node.
	reach := slices.Repeat([]int{edges + 1}, edges)
	work := 0
	for pair := range p.pairs { // step 2: route as much as fits, by ascending sink
		route := room[pair.first:pair.last]
		sent := min(2*pair.amount, slices.Min(route))
		for e := range route {
			route[e] -= sent
		}
		if sent < 2*pair.amount {
			first := pair.first + slices.Index(route, 0)
			reach[first] = min(reach[first], pair.last)
		}
		const workBetweenChecks = 1 << 20
		if work += len(route); work > workBetweenChecks {
			if work = 0; ctx.Err() != nil {
				break
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return selection{}, err
	}
	// Step 3: from the right, an edge stays if it is the only one still selected on an unserved pair.
	// The paper says "saturated"; counting edges that were dropped already gives wrong answers.
	s, next := selection{price: price}, edges
	for e := edges - 1; e >= 0; e-- {
		if reach[e] <= next {
			s.edges, next = append(s.edges, e), e
		}
	}
	slices.Reverse(s.edges)
	for pair := range p.pairs { // step 4
		if at, _ := slices.BinarySearch(s.edges, pair.first); at == len(s.edges) || s.edges[at] >= pair.last {
			s.kept += pair.amount
		}
	}
	return s, nil
}
