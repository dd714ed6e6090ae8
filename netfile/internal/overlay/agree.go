package overlay

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
)

// withLinks leaves out the layers of sites alone, which have neither costs nor a direction.
func withLinks(layers []*Layer) []*Layer {
	return slices.DeleteFunc(slices.Clone(layers), func(l *Layer) bool { return len(l.Net.Links) == 0 })
}

func (s *stack) agreeOnDirection(layers []*Layer) error {
	layers = withLinks(layers)
	for _, layer := range layers {
		first := layers[0]
		s.Directed = first.Net.Directed
		if layer.Net.Directed != s.Directed {
			return layer.place().Errorf("one of this file and %s is directed and the other is not; use --merge-opposite to read all links as two-way, or --directed to read all as arcs", first.Path)
		}
	}
	return nil
}

const anyKm = "length, else great-circle km"

func isKm(basis string) bool {
	return basis == "length" || basis == "great-circle km" || basis == anyKm
}

func (s *stack) agreeOnCosts(layers []*Layer) error {
	layers = withLinks(layers)
	for i, layer := range layers {
		switch basis := layer.Net.CostBasis; {
		case i == 0:
			s.CostBasis = basis
		case strings.EqualFold(basis, s.CostBasis):
		case isKm(basis) && isKm(s.CostBasis):
			s.CostBasis = anyKm
		default:
			return layer.place().Errorf("its costs are %s and those of %s are %s, which cannot be added; use --cost length, --cost hops or a field that both have",
				basis, layers[0].Path, layers[0].Net.CostBasis)
		}
	}
	return nil
}

func hasPositions(nodes []network.Node) bool {
	return slices.ContainsFunc(nodes, func(node network.Node) bool { return node.Position.Set })
}

// agreeOnSurface keeps a drawing's x and y from passing for degrees.
func (s *stack) agreeOnSurface(layers []*Layer) error {
	onGlobe := slices.IndexFunc(layers, func(l *Layer) bool { return l.Net.Geographic })
	s.Geographic = onGlobe >= 0
	for _, layer := range layers {
		net := layer.Net
		if !s.Geographic || net.Geographic || !hasPositions(net.Nodes) {
			continue
		}
		if layer.IsMap {
			return layer.place().Errorf("this map is on a plane and %s is on the globe; export both in WGS 84 (EPSG:4326)", layers[onGlobe].Path)
		}
		s.warnf(layer, "its positions are on a plane and those of %s on the globe, so they are not used; to use them, give lon and lat", layers[onGlobe].Path)
		for i := range net.Nodes {
			net.Nodes[i].Position = network.Optional[network.Point]{}
		}
		for i := range net.Links {
			net.Links[i].Route = nil
		}
	}
	return nil
}

// noteWhatIsShared says where the terminals are from, and that lines stay as their own files have them.
func (s *stack) noteWhatIsShared(layers []*Layer) {
	var withTerminals []string
	for _, layer := range layers {
		if slices.ContainsFunc(layer.Net.Nodes, func(node network.Node) bool { return node.Terminal }) {
			withTerminals = append(withTerminals, layer.label)
		}
	}
	if len(withTerminals) > 0 {
		s.notef("The terminals that the files mark are those of %s.", words.Listed(withTerminals, len(layers)))
	}
	if s.hasMap {
		s.notef("Files meet only at their nodes: no line is split at a site of another file.")
	}
}
