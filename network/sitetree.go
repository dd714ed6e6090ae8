package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
)

// siteTree is a k-d tree.
type siteTree struct {
	box      geometry.Box // around the sites
	earliest int          // the least node, which lets a search skip a crowd of tied sites
	sites    []site
	halves   [2]*siteTree // nil in a leaf
}

// newSiteTree reorders sites.
func newSiteTree(sites []site) *siteTree {
	const leafSize = 8
	t := &siteTree{box: geometry.Box{Low: sites[0].at, High: sites[0].at}, earliest: sites[0].node, sites: sites}
	for _, s := range sites {
		t.earliest = min(t.earliest, s.node)
		t.box.Include(s.at)
	}
	if len(sites) <= leafSize {
		return t
	}
	widest := t.box.WidestAxis()
	slices.SortFunc(sites, func(a, b site) int { return cmp.Or(cmp.Compare(a.at[widest], b.at[widest]), a.node-b.node) })
	t.halves = [2]*siteTree{newSiteTree(sites[:len(sites)/2]), newSiteTree(sites[len(sites)/2:])}
	return t
}

type neighbour struct {
	remoteness float64 // grows with distance: metres on the globe, the square on a plane
	node       int
}

func (a neighbour) before(b neighbour) bool {
	return a.remoteness < b.remoteness || a.remoteness == b.remoteness && a.node < b.node
}

type neighbourSearch struct {
	onGlobe bool
	from    site
	best    []neighbour // a heap with the farthest on top
}

// run returns the nearest sites in no order. They are valid until the next call.
func (s *neighbourSearch) run(tree *siteTree, from site) []neighbour {
	s.from = from
	for i := range s.best {
		s.best[i] = neighbour{remoteness: math.Inf(1)}
	}
	s.visit(tree)
	return s.best
}

func (s *neighbourSearch) visit(t *siteTree) {
	near, far := t.halves[0], t.halves[1]
	if near == nil {
		for _, other := range t.sites {
			if found := (neighbour{s.remoteness(other.at), other.node}); other.node != s.from.node && found.before(s.best[0]) {
				s.replaceFarthest(found)
			}
		}
		return
	}
	nearBound, farBound := s.bound(near), s.bound(far)
	if farBound.before(nearBound) {
		near, far, nearBound, farBound = far, near, farBound, nearBound
	}
	if nearBound.before(s.best[0]) {
		s.visit(near)
	}
	if farBound.before(s.best[0]) {
		s.visit(far)
	}
}

// bound returns a neighbour that no site of t comes before.
func (s *neighbourSearch) bound(t *siteTree) neighbour {
	return neighbour{s.remoteness(t.box.Nearest(s.from.at)), t.earliest}
}

func (s *neighbourSearch) remoteness(to geometry.Vector) float64 {
	squared := s.from.at.SquaredDistance(to)
	if !s.onGlobe {
		return squared
	}
	return math.Round(geometry.ArcMetres(squared))
}

func (s *neighbourSearch) replaceFarthest(found neighbour) {
	hole := 0
	for child := 1; child < len(s.best); child = 2*hole + 1 {
		if child+1 < len(s.best) && s.best[child].before(s.best[child+1]) {
			child++
		}
		if !found.before(s.best[child]) {
			break
		}
		s.best[hole], hole = s.best[child], child
	}
	s.best[hole] = found
}
