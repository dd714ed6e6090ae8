package overlay

import (
	"cmp"
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
)

type site struct {
	at   geometry.Vector
	node int
}

// siteTree is a k-d tree in a slice: the middle site of each range divides it on its axis.
type siteTree struct {
	sites []site
	axes  []int
	box   geometry.Box
}

// newSiteTree takes at least one site. Of those at one place it keeps the first.
func newSiteTree(sites []site) siteTree {
	slices.SortStableFunc(sites, func(a, b site) int { return slices.Compare(a.at[:], b.at[:]) })
	sites = slices.CompactFunc(sites, func(a, b site) bool { return a.at == b.at })
	t := siteTree{sites, make([]int, len(sites)), boxAround(sites)}
	t.divide(0, len(sites))
	return t
}

func boxAround(sites []site) geometry.Box {
	box := geometry.Box{Low: sites[0].at, High: sites[0].at}
	for _, s := range sites {
		box.Include(s.at)
	}
	return box
}

func (t siteTree) divide(from, to int) {
	if to-from < 2 {
		return
	}
	part := t.sites[from:to]
	box := boxAround(part)
	axis := box.WidestAxis()
	slices.SortFunc(part, func(a, b site) int { return cmp.Compare(a.at[axis], b.at[axis]) })
	middle := (from + to) / 2
	t.axes[middle] = axis
	t.divide(from, middle)
	t.divide(middle+1, to)
}

// nearest prefers the first node among equals.
func (t siteTree) nearest(at geometry.Vector) (node int, squared float64) {
	squared = math.Inf(1)
	var search func(from, to int, box geometry.Box)
	search = func(from, to int, box geometry.Box) {
		if from == to || at.SquaredDistance(box.Nearest(at)) > squared {
			return
		}
		middle := (from + to) / 2
		s, axis := t.sites[middle], t.axes[middle]
		if apart := at.SquaredDistance(s.at); apart < squared || apart == squared && s.node < node {
			node, squared = s.node, apart
		}
		below, above := box, box
		below.High[axis] = s.at[axis]
		above.Low[axis] = s.at[axis]
		if at[axis] < s.at[axis] {
			search(from, middle, below)
			search(middle+1, to, above)
		} else {
			search(middle+1, to, above)
			search(from, middle, below)
		}
	}
	search(0, len(t.sites), t.box)
	return node, squared
}
