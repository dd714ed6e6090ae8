package netfile

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
)

func init() {
	register(format{name: ofdsName, title: ofdsTitle, evidence: signature, detect: looksLikeOFDSMap, parse: parseOFDSMap})
}

// ofdsFeature is a node or a span of the GeoJSON form, which embeds what the JSON form refers to.
type ofdsFeature struct {
	ofdsItem
	kind, title string
	described   bool       // its network links to a schema
	ends        []ofdsItem // the nodes that a span embeds
}

// looksLikeOFDSMap reads only the first feature. Older versions of the standard have no featureType.
func looksLikeOFDSMap(src *source) (found bool) {
	if looksLikeGeoJSON(src) {
		_ = eachOFDSFeature(src, func(f *ofdsFeature) error { // the parser reports bad syntax
			found = f.network != "" && (f.kind == "node" || f.kind == "span" || f.described || len(f.ends) > 0)
			return errSeenEnough
		})
	}
	return found
}

func parseOFDSMap(src *source, b *builder) error {
	p := newOFDSPackage()
	var embedded []ofdsItem
	add := func(f *ofdsFeature) error {
		p.titles[f.network] = f.title
		if f.kind == "span" || len(f.lines) > 0 || f.has(ofdsStartNames) || f.has(ofdsEndNames) {
			p.spans, embedded = append(p.spans, f.ofdsItem), append(embedded, f.ends...)
		} else {
			p.nodes = append(p.nodes, f.ofdsItem)
		}
		return nil
	}
	if err := eachOFDSFeature(src, add); err != nil {
		return err
	}
	if len(p.nodes) > 0 && len(p.spans) > 0 {
		return p.build(src, b)
	}
	have, need := "nodes", "spans"
	if len(p.nodes) == 0 {
		have, need = need, have
	}
	switch other, err := ofdsPartner(src, have, need); {
	case errors.Is(err, fs.ErrNotExist) && len(embedded) > 0:
		b.warnf(src.at(0), "the nodes are those that the spans embed, so any without a span is missing; %s", partnerRemedy(have, need))
		p.addEmbedded(embedded)
	case errors.Is(err, fs.ErrNotExist):
		return src.at(0).errorf("this file holds only the %s of an OFDS network; %s", have, partnerRemedy(have, need))
	case err != nil:
		return err
	default:
		if err := eachOFDSFeature(other, add); err != nil {
			return err
		}
	}
	return p.build(src, b)
}

func (p *ofdsPackage) addEmbedded(nodes []ofdsItem) {
	seen := map[[2]string]bool{}
	for _, node := range nodes {
		if key := [2]string{node.network, node.given(idNames)}; key[1] != "" && !seen[key] {
			seen[key], p.nodes = true, append(p.nodes, node)
		}
	}
}

func eachOFDSFeature(src *source, use func(*ofdsFeature) error) error {
	s := scanJSON(src)
	err := s.object(func(name string) error {
		if name != "features" {
			return s.skip()
		}
		return s.list(func() error {
			var f ofdsFeature
			if err := f.read(&s); err != nil {
				return err
			}
			return use(&f)
		})
	})
	if err == nil && s.peek() != 0 {
		return s.expected("the end of the file")
	}
	return err
}

func (f *ofdsFeature) read(s *jsonScanner) error {
	f.at = s.here()
	err := s.object(func(name string) error {
		switch {
		case name == "geometry":
			return f.readJSON(s)
		case name == "properties" && s.peek() == '{':
			return s.object(func(name string) error { return f.readProperty(s, name) })
		}
		return s.skip()
	})
	for i := range f.ends {
		f.ends[i].network = f.network
	}
	return err
}

func (f *ofdsFeature) readProperty(s *jsonScanner, name string) (err error) {
	switch isObject := s.peek() == '{'; {
	case name == "featureType":
		f.kind, err = s.scalar()
	case name == "network" && isObject:
		err = s.object(func(name string) error { return f.readOfNetwork(s, name) })
	case (name == "start" || name == "end") && isObject:
		node := ofdsItem{record: record{at: s.here()}}
		err = s.object(func(name string) error { return node.readMember(s, name) })
		f.add(nameField(name), node.given(idNames), scalar, node.at.line)
		f.ends = append(f.ends, node)
	default:
		err = f.readMember(s, name)
	}
	return err
}

func (f *ofdsFeature) readOfNetwork(s *jsonScanner, name string) (err error) {
	switch name {
	case "id":
		f.network, err = s.scalar()
	case "name":
		f.title, err = s.scalar()
	default:
		f.described = f.described || name == "links"
		err = s.skip()
	}
	return err
}

// ofdsPartner loads the file whose name has the word need for the last have, in the same case.
func ofdsPartner(src *source, have, need string) (*source, error) {
	name := filepath.Base(src.path)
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
		return src.beside(name[:at] + need + name[at+len(have):])
	}
	return nil, fs.ErrNotExist
}

func partnerRemedy(have, need string) string {
	return "put the file of " + need + ` in the same folder, under the same name but with "` + need + `" for "` + have + `"`
}
