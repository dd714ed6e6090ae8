package ofds

import (
	"errors"
	"io/fs"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps/geojson"
	"github.com/backhoe/backhoe/netfile/internal/projection"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// ofdsFeature is a node or a span of the GeoJSON form, which embeds what the JSON form refers to.
type ofdsFeature struct {
	ofdsItem
	kind, title string
	described   bool       // its network links to a schema
	ends        []ofdsItem // the nodes that a span embeds
}

// DetectGeoJSON reads only the properties of the first feature. Older versions of the standard have no featureType.
func DetectGeoJSON(src *input.Source) bool {
	if !geojson.Detect(src) {
		return false
	}
	var f ofdsFeature
	_ = eachFeature(src, func(s *jsonscan.Scanner, _ projection.System) error { // the parser reports bad syntax
		if properties, found := s.Member("properties"); found {
			_ = f.readProperties(&properties)
		}
		return input.ErrSeenEnough
	})
	if f.isDereferenced() {
		return f.looksLikeRecipe(src)
	}
	return f.network != "" && (f.kind == "node" || f.kind == "span" || f.described || len(f.ends) > 0)
}

// ParseGeoJSON reads a file of nodes or spans, and its partner in the same folder.
func ParseGeoJSON(src *input.Source, b *build.Builder) error {
	p := newPublication()
	var embedded []ofdsItem
	dereferenced := false
	add := func(s *jsonscan.Scanner, system projection.System) error {
		var f ofdsFeature
		if err := f.read(s, system); err != nil {
			return err
		}
		dereferenced = dereferenced || f.isDereferenced()
		f.restoreReferences()
		p.titles[f.network] = f.title
		if f.kind != "span" && len(f.Lines) == 0 && !f.Has(startNames) && !f.Has(endNames) {
			return p.keep(&p.nodes, &f.ofdsItem)
		}
		if err := p.keep(&p.spans, &f.ofdsItem); err != nil {
			return err
		}
		for _, end := range f.ends {
			end.network = f.network
			if err := p.keep(&embedded, &end); err != nil {
				return err
			}
		}
		return nil
	}
	if err := eachFeature(src, add); err != nil {
		return err
	}
	if len(p.nodes) > 0 && len(p.spans) > 0 {
		return p.build(src, b)
	}
	have := "nodes"
	if len(p.nodes) == 0 {
		have = "spans"
	}
	other, err := loadPartner(src, have)
	switch {
	case errors.Is(err, fs.ErrNotExist) && len(embedded) > 0:
		b.Warnf(src.At(0), "the nodes are those that the spans embed, so any without a span is missing; %s", partnerRemedy(have))
		p.addEmbedded(embedded)
		if dereferenced {
			p.placeNodesAtEndsOfRoutes()
		}
	case errors.Is(err, fs.ErrNotExist):
		return missingPartner(src, have)
	case err != nil:
		return err
	default:
		if err := eachFeature(other, add); err != nil {
			return err
		}
	}
	return p.build(src, b)
}

func (p *publication) addEmbedded(nodes []ofdsItem) {
	seen := map[nodeKey]bool{}
	for _, node := range nodes {
		key := nodeKey{node.network, node.Given(vocab.ID)}
		if key.id != "" && !seen[key] {
			seen[key] = true
			p.nodes = append(p.nodes, node)
		}
	}
}

// eachFeature has read consume each feature of a collection, or of a sequence.
func eachFeature(src *input.Source, read func(*jsonscan.Scanner, projection.System) error) error {
	s := jsonscan.New(src)
	systems := geojson.NewSystems(src, "crs")
	return s.Values(func() error {
		if geojson.IsLone(&s) {
			return read(&s, systems.OfFeature(&s, projection.System{}))
		}
		system := systems.Of(&s, projection.System{})
		return s.Object(func(name string) error {
			if name != "features" {
				return s.Skip()
			}
			return s.List(func() error { return read(&s, systems.OfFeature(&s, system)) })
		})
	})
}

func (f *ofdsFeature) read(s *jsonscan.Scanner, system projection.System) error {
	f.At = s.Here()
	if system.Recognised() { // else the standard's own, which is WGS 84
		f.System = system
	}
	return s.Object(func(name string) error {
		switch {
		case name == "geometry":
			return geojson.ReadGeometry(s, &f.Geometry)
		case name == "properties" && s.Peek() == '{':
			return f.readProperties(s)
		}
		return s.Skip()
	})
}

func (f *ofdsFeature) readProperties(s *jsonscan.Scanner) error {
	return s.Object(func(name string) error { return f.readProperty(s, name) })
}

func (f *ofdsFeature) readProperty(s *jsonscan.Scanner, name string) (err error) {
	switch isObject := s.Peek() == '{'; {
	case name == "featureType":
		f.kind, err = s.Scalar()
	case name == "network" && isObject:
		err = s.Object(func(name string) error { return f.readOfNetwork(s, name) })
	case (name == "start" || name == "end") && isObject:
		node := ofdsItem{Record: record.Record{At: s.Here()}}
		err = s.Object(func(name string) error { return node.readMember(s, name) })
		f.Add(vocab.NameField(name), node.Given(vocab.ID), record.Scalar, node.At.Line)
		f.ends = append(f.ends, node)
	default:
		err = f.readMember(s, name)
	}
	return err
}

func (f *ofdsFeature) readOfNetwork(s *jsonscan.Scanner, name string) (err error) {
	switch name {
	case "id":
		f.network, err = s.Scalar()
	case "name":
		f.title, err = s.Scalar()
	default:
		f.described = f.described || name == "links"
		err = s.Skip()
	}
	return err
}
