package routes

import "sort"

// spread finds the least limit on a link's paths that lets all paths through, or Paths if they
// never fit. A flow decides that: sets limit paths only under Strict, and
// Validate then allows no share above 1, which leaves no limit to choose.
func (q *question) spread() {
	q.mostOnALink = 1 + sort.Search(q.Paths-1, func(below int) bool {
		q.mostOnALink = below + 1
		q.build(q.Paths, min(*q.Share, q.Paths))
		return q.arcs.Widest(q.meter).Sent == q.Paths
	})
}
