package overlay

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
)

const (
	alone = -1

	defaultSnap = 10
	// Two carriers place one town's site less alike than one map places the ends of its lines.
	leastNearMiss = 1000
)

// findPartners returns, for each of the layer's nodes, the earlier node that is the same site, or alone.
func (s *stack) findPartners(layer *Layer) ([]int, error) {
	partners := slices.Repeat([]int{alone}, len(layer.Net.Nodes))
	if len(s.Nodes) == 0 {
		return partners, nil
	}
	var how string
	// Bare x and y are often a drawing's, in no unit.
	hasScale := s.Geographic || s.hasMap || s.snap > 0
	if hasScale && hasPositions(s.Nodes) && hasPositions(layer.Net.Nodes) {
		snap := cmp.Or(s.snap, defaultSnap)
		if err := s.joinByPosition(layer, partners, snap); err != nil {
			return nil, err
		}
		how = "within " + s.distance(snap)
	} else {
		how = s.joinByName(layer, partners)
	}
	joined := 0
	for _, partner := range partners {
		if partner != alone {
			joined++
		}
	}
	s.notef("Laid %s on the network, joining %s of its %s %s.", layer.label, words.Number(joined), words.Counted(len(partners), "site"), how)
	return partners, nil
}

func (s *stack) distance(value float64) string {
	number := strconv.FormatFloat(value, 'f', -1, 64)
	if s.Geographic {
		return number + " m"
	}
	return number + " units of the plane"
}

func (s *stack) vector(p network.Point) geometry.Vector {
	if s.Geographic {
		return geometry.OnGlobe(p)
	}
	return geometry.Vector{p.X, p.Y}
}

func (s *stack) joinByPosition(layer *Layer, partners []int, snap float64) error {
	var sites []site
	for i, node := range s.Nodes {
		if node.Position.Set {
			sites = append(sites, site{s.vector(node.Position.Value), i})
		}
	}
	tree := newSiteTree(sites)
	var misses []float64
	var unplaced []string
	for i, node := range layer.Net.Nodes {
		if err := s.Step(); err != nil {
			return err
		}
		if !node.Position.Set {
			unplaced = append(unplaced, node.Label())
			continue
		}
		nearest, squared := tree.nearest(s.vector(node.Position.Value))
		apart := math.Sqrt(squared)
		if s.Geographic {
			apart = geometry.ArcMetres(squared)
		}
		if apart <= snap {
			partners[i] = nearest
		} else {
			misses = append(misses, apart)
		}
	}
	if len(unplaced) > 0 {
		s.warnf(layer, "%s with no position cannot be joined to another file's (%s); add the positions", words.Counted(len(unplaced), "site"), words.Listed(unplaced, 8))
	}
	s.warnOfMisses(layer, misses, snap, len(misses)+len(unplaced) == len(partners))
	return nil
}

func (s *stack) warnOfMisses(layer *Layer, misses []float64, snap float64, noneJoined bool) {
	slices.Sort(misses)
	reach := 3 * snap
	if s.Geographic {
		reach = max(reach, leastNearMiss)
	}
	near, _ := slices.BinarySearch(misses, reach)
	switch {
	case near > 0:
		needed := math.Ceil(misses[near-1])
		s.warnf(layer, "not joined, though within %s of a site of another file: %s; if they are the same sites, use --snap %.0f", s.distance(needed), words.Counted(near, "site"), needed)
	case noneJoined:
		needed := math.Ceil(misses[0])
		s.warnf(layer, "no site is joined to another file's, and the nearest is %s away; if that is the same site, use --snap %.0f", s.distance(needed), needed)
	}
}

// joinByName goes by id unless the two have different names, since files number their nodes as they like.
func (s *stack) joinByName(layer *Layer, partners []int) (how string) {
	const repeated = -2
	byID := map[string]int{}
	byLabel := map[string]int{}
	for i, node := range s.Nodes {
		byID[node.ID] = i
		if _, seen := byLabel[node.Label()]; seen {
			byLabel[node.Label()] = repeated
		} else {
			byLabel[node.Label()] = i
		}
	}
	uses := map[string]int{}
	for _, node := range layer.Net.Nodes {
		uses[node.Label()]++
	}
	ids, names := 0, 0
	for i, node := range layer.Net.Nodes {
		sameID, hasID := byID[node.ID]
		sameLabel, hasLabel := byLabel[node.Label()]
		switch {
		case hasID && (node.Name == "" || s.Nodes[sameID].Name == "" || node.Name == s.Nodes[sameID].Name):
			partners[i] = sameID
			ids++
		case hasLabel && sameLabel != repeated && uses[node.Label()] == 1:
			partners[i] = sameLabel
			names++
		}
	}
	if ids+names == 0 {
		s.warnf(layer, "no site is joined to another file's, since none has the same id or name; name them alike, or give both files lon and lat")
	}
	if s.snap > 0 && !s.hasMap {
		s.warnf(layer, "--snap has no effect: there are not positions on both sides; leave it out")
	}
	return "without positions: " + words.Number(ids) + " by id and " + words.Number(names) + " by name"
}
