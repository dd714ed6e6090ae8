package ofds

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps/geojson"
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

// DetectGeoJSON reads only the first feature. Older versions of the standard have no featureType.
func DetectGeoJSON(src *input.Source) (found bool) {
	if geojson.Detect(src) {
		_ = eachFeature(src, func(f *ofdsFeature) error { // the parser reports bad syntax
			found = f.network != "" && (f.kind == "node" || f.kind == "span" || f.described || len(f.ends) > 0)
			return input.ErrSeenEnough
		})
	}
	return found
}

// ParseGeoJSON reads a file of nodes or spans, and its partner in the same folder.
func ParseGeoJSON(src *input.Source, b *build.Builder) error {
	p := newPublication()
	var embedded []ofdsItem
	add := func(f *ofdsFeature) error {
		p.titles[f.network] = f.title
		if f.kind == "span" || len(f.Lines) > 0 || f.Has(startNames) || f.Has(endNames) {
			p.spans, embedded = append(p.spans, f.ofdsItem), append(embedded, f.ends...)
		} else {
			p.nodes = append(p.nodes, f.ofdsItem)
		}
		return nil
	}
	if err := eachFeature(src, add); err != nil {
		return err
	}
	if len(p.nodes) > 0 && len(p.spans) > 0 {
		return p.build(src, b)
	}
	have, need := "nodes", "spans"
	if len(p.nodes) == 0 {
		have, need = need, have
	}
	switch other, err := loadPartner(src, have, need); {
	case errors.Is(err, fs.ErrNotExist) && len(embedded) > 0:
		b.Warnf(src.At(0), "the nodes are those that the spans embed, so any without a span is missing; %s", partnerRemedy(have, need))
		p.addEmbedded(embedded)
	case errors.Is(err, fs.ErrNotExist):
		return src.At(0).Errorf("this file holds only the %s of an OFDS network; %s", have, partnerRemedy(have, need))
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
	seen := map[[2]string]bool{}
	for _, node := range nodes {
		if key := [2]string{node.network, node.Given(vocab.ID)}; key[1] != "" && !seen[key] {
			seen[key], p.nodes = true, append(p.nodes, node)
		}
	}
}

func eachFeature(src *input.Source, use func(*ofdsFeature) error) error {
	s := jsonscan.New(src)
	err := s.Object(func(name string) error {
		if name != "features" {
			return s.Skip()
		}
		return s.List(func() error {
			var f ofdsFeature
			if err := f.read(&s); err != nil {
				return err
			}
			return use(&f)
		})
	})
	if err == nil && s.Peek() != 0 {
		return s.Expected("the end of the file")
	}
	return err
}

func (f *ofdsFeature) read(s *jsonscan.Scanner) error {
	f.At = s.Here()
	err := s.Object(func(name string) error {
		switch {
		case name == "geometry":
			return geojson.ReadGeometry(s, &f.Geometry)
		case name == "properties" && s.Peek() == '{':
			return s.Object(func(name string) error { return f.readProperty(s, name) })
		}
		return s.Skip()
	})
	for i := range f.ends {
		f.ends[i].network = f.network
	}
	return err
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

// loadPartner loads the file whose name has the word need for the last have, in the same case.
func loadPartner(src *input.Source, have, need string) (*input.Source, error) {
	name := filepath.Base(src.Path)
	for at := len(name) - len(have); at >= 0; at-- {
		word := name[at : at+len(have)]
		if !strings.EqualFold(word, have) {
			continue
		}
		if word == strings.ToUpper(have) {
			need = strings.ToUpper(need)
		} else if word != have {
			need = strings.ToUpper(need[:1]) + need[1:]
		}
		return src.Beside(name[:at] + need + name[at+len(have):])
	}
	return nil, fs.ErrNotExist
}

func partnerRemedy(have, need string) string {
	return "put the file of " + need + ` in the same folder, under the same name but with "` + need + `" for "` + have + `"`
}
