package network

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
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

// site is a node in space.
type site struct {
	at   geometry.Vector
	node int
}

func (n *Network) sites() ([]site, error) {
	sites := make([]site, 0, len(n.Nodes))
	for i, node := range n.Nodes {
		// The tests are negated so that NaN fails them.
		switch p := node.Position.Value; {
		case !node.Position.Set:
		case n.Geographic && !geometry.InDegrees(p):
			return nil, fmt.Errorf("node %q is at lon %v, lat %v, off the globe; correct its position", node.ID, p.X, p.Y)
		case !(max(math.Abs(p.X), math.Abs(p.Y)) <= maxCoordinate):
			return nil, fmt.Errorf("node %q is at x %v, y %v; keep coordinates within ±%g, with a larger unit if need be", node.ID, p.X, p.Y, maxCoordinate)
		case n.Geographic:
			sites = append(sites, site{geometry.OnGlobe(p), i})
		default:
			sites = append(sites, site{geometry.Vector{p.X, p.Y}, i})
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
