package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
)

const (
	maxProposals = 5_000_000
	// maxCoordinate keeps a distance's thousandths within the whole numbers that a float64 holds.
	maxCoordinate = 1e12
)

// WithCandidates returns a network in which every link of n is Existing, followed by a proposed
// link from each node with a position to its nearest others, in order of source, then target.
// Ties go to the earlier node; on the globe, distances that agree to the metre are tied.
//
// A proposal leads from the earlier node, so merge a directed network first. It costs its
// distance and is called new:SOURCE:TARGET, followed by #2, #3 and so on if that id is taken.
// The result shares its nodes and demands with n.
func (n *Network) WithCandidates(nearest int) (*Network, error) {
	if nearest < 1 {
		return nil, fmt.Errorf("cannot propose links to the %d nearest nodes; give --candidates 1 or more", nearest)
	}
	sites, err := n.sites()
	if err != nil {
		return nil, err
	}
	pairs, err := nearPairs(sites, min(nearest, len(sites)-1), n.Geographic)
	if err != nil {
		return nil, err
	}
	extended := *n
	extended.Links = append(make([]Link, 0, len(n.Links)+len(pairs)), n.Links...)
	taken := make(takenIDs, cap(extended.Links))
	for i := range extended.Links {
		link := &extended.Links[i]
		link.Existing, taken[link.ID], taken[link.ReverseID] = true, true, true
	}
	for _, pair := range pairs {
		link := n.proposal(pair.ends())
		link.ID = taken.claim(link.ID)
		extended.Links = append(extended.Links, link)
	}
	costs := total{what: "costs of the existing and proposed links", places: extended.CostPlaces()}
	for i := range extended.Links {
		if err := costs.add(extended.Links[i].Cost); err != nil {
			return nil, err
		}
	}
	return &extended, nil
}

func (n *Network) proposal(source, target int) Link {
	from, to := n.Nodes[source].Position.Value, n.Nodes[target].Position.Value
	link := Link{ID: "new:" + n.Nodes[source].ID + ":" + n.Nodes[target].ID, Source: source, Target: target}
	if n.Geographic {
		link.Cost = GreatCircleKm(from, to)
		link.Length = Some(link.Cost)
	} else {
		link.Cost = NewAmount(int64(math.Round(1000*math.Hypot(to.X-from.X, to.Y-from.Y))), 3)
	}
	return link
}

type takenIDs map[string]bool

func (taken takenIDs) claim(wanted string) string {
	id := wanted
	for suffix := 2; taken[id]; suffix++ {
		id = wanted + "#" + strconv.Itoa(suffix)
	}
	taken[id] = true
	return id
}

// site is a node in space. The globe is the unit sphere, where chords rank as great circles do
// and neither the antimeridian nor the poles are special.
type site struct {
	at   [3]float64
	node int
}

func (n *Network) sites() ([]site, error) {
	sites := make([]site, 0, len(n.Nodes))
	for i, node := range n.Nodes {
		// The tests are negated so that NaN fails them.
		switch p := node.Position.Value; {
		case !node.Position.Set:
		case n.Geographic && !(math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90):
			return nil, fmt.Errorf("node %q is at lon %v, lat %v, off the globe; correct its position", node.ID, p.X, p.Y)
		case !(max(math.Abs(p.X), math.Abs(p.Y)) <= maxCoordinate):
			return nil, fmt.Errorf("node %q is at x %v, y %v; keep coordinates within ±%g, with a larger unit if need be", node.ID, p.X, p.Y, maxCoordinate)
		case n.Geographic:
			sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
			sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
			sites = append(sites, site{[3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}, i})
		default:
			sites = append(sites, site{[3]float64{p.X, p.Y}, i})
		}
	}
	if len(sites) < 2 {
		return nil, fmt.Errorf("proposing links takes at least two nodes with a position, and the network has %d; give lon and lat, or x and y, in a table with --nodes", len(sites))
	}
	return sites, nil
}

// nodePair packs two indices, the smaller on top, so that pairs sort as integers.
type nodePair uint64

func pairOf(a, b int) nodePair { return nodePair(min(a, b))<<32 | nodePair(max(a, b)) }

func (p nodePair) ends() (earlier, later int) { return int(p >> 32), int(uint32(p)) }

// nearPairs takes about O(n log² n + nk log nk) time for n sites and their k < n nearest.
func nearPairs(sites []site, nearest int, onGlobe bool) ([]nodePair, error) {
	tooMany := fmt.Errorf("linking each of %d nodes to its %d nearest proposes more than %d links; lower --candidates", len(sites), nearest, maxProposals)
	if nearest > 2*maxProposals/len(sites) { // even if every choice were mutual
		return nil, tooMany
	}
	tree, pairs := newSiteTree(sites), make([]nodePair, 0, len(sites)*nearest)
	search := neighbourSearch{onGlobe: onGlobe, best: make([]neighbour, nearest)}
	for _, from := range sites {
		for _, found := range search.run(tree, from) {
			pairs = append(pairs, pairOf(from.node, found.node))
		}
	}
	slices.Sort(pairs)
	if pairs = slices.Compact(pairs); len(pairs) > maxProposals {
		return nil, tooMany
	}
	return pairs, nil
}

// siteTree is a k-d tree.
type siteTree struct {
	low, high [3]float64 // the corners of the sites' bounding box
	earliest  int        // the least node, which lets a search skip a crowd of tied sites
	sites     []site
	halves    [2]*siteTree // nil in a leaf
}

// newSiteTree reorders sites.
func newSiteTree(sites []site) *siteTree {
	const leafSize = 8
	t := &siteTree{low: sites[0].at, high: sites[0].at, earliest: sites[0].node, sites: sites}
	for _, s := range sites {
		t.earliest = min(t.earliest, s.node)
		for axis, x := range s.at {
			t.low[axis], t.high[axis] = min(t.low[axis], x), max(t.high[axis], x)
		}
	}
	if len(sites) <= leafSize {
		return t
	}
	widest := 0
	for axis := range t.low {
		if t.high[axis]-t.low[axis] > t.high[widest]-t.low[widest] {
			widest = axis
		}
	}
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
	closest := s.from.at
	for axis, x := range closest {
		closest[axis] = min(max(x, t.low[axis]), t.high[axis])
	}
	return neighbour{s.remoteness(closest), t.earliest}
}

func (s *neighbourSearch) remoteness(to [3]float64) float64 {
	x, y, z := to[0]-s.from.at[0], to[1]-s.from.at[1], to[2]-s.from.at[2]
	squared := float64(x*x) + float64(y*y) + float64(z*z) // never fused, so every processor finds the same ties
	if !s.onGlobe {
		return squared
	}
	return math.Round(2000 * meanEarthRadiusKm * math.Asin(min(math.Sqrt(squared)/2, 1)))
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
