package gnpy

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// DetectJSON stops at the first key that settles it, and looks only at the start of the file.
func DetectJSON(src *input.Source) (found bool) {
	s := jsonscan.New(src.Opening(1 << 20))
	_ = eachMember(&s, func(name string) error { // a broken file is for a parser to report
		switch name {
		case "nodes", "edges", "links", "features", "networks":
			return input.ErrSeenEnough
		case "elements", "connections":
			return s.List(func() error {
				return cmp.Or(s.Object(func(name string) error {
					if found = name == "uid" || name == "from_node"; found {
						return input.ErrSeenEnough
					}
					return s.Skip()
				}), input.ErrSeenEnough)
			})
		}
		return s.Skip()
	})
	return found || strings.Contains(src.Opening(100).Text, `"gnpy-network-topology:topology"`)
}

type gnpyKind uint8

const (
	gnpyROADM gnpyKind = iota
	gnpyTransceiver
	gnpyFibre
	gnpyInline // an amplifier or a splice
)

var gnpyKinds = map[string]gnpyKind{
	"roadm": gnpyROADM, "transceiver": gnpyTransceiver, "fiber": gnpyFibre, "ramanfiber": gnpyFibre,
	"edfa": gnpyInline, "multiband_amplifier": gnpyInline, "fused": gnpyInline,
}

type gnpyElement struct {
	at                input.Place
	uid, city, region string
	kind              gnpyKind
	position          location
	length            network.Amount
}

func (e *gnpyElement) endsChains() bool { return e.kind == gnpyROADM || e.kind == gnpyTransceiver }

// ParseJSON reads a topology of elements and connections.
func ParseJSON(src *input.Source, b *build.Builder) error {
	var elements, connections *jsonscan.Scanner
	s := jsonscan.New(src)
	about := record.Record{At: s.Here()}
	member := func(name string) error {
		switch name {
		case requestList:
			warnOfRequests(b, s.Here())
		case "elements":
			return jsonscan.Bookmark(&elements, &s, name, s.Skip)
		case "connections":
			return jsonscan.Bookmark(&connections, &s, name, s.Skip)
		case "network_name":
			return s.Field(&about, vocab.NameField(vocab.Label[0]))
		}
		return s.Skip()
	}
	if err := eachMember(&s, member); err != nil {
		return err
	}
	if s.Peek() != 0 {
		return s.Expected("the end of the file")
	}
	if elements == nil || connections == nil {
		return src.At(0).Errorf(`this JSON is not a GNPy topology; it needs the lists "elements" and "connections"`)
	}
	if err := b.Describe(&about); err != nil {
		return err
	}
	graph := newElementGraph()
	err := elements.List(func() error {
		element, err := scanElement(elements)
		if err != nil {
			return err
		}
		return graph.add(element)
	})
	if err != nil {
		return err
	}
	if err := connections.Records(graph.connect); err != nil {
		return err
	}
	return graph.contract(b).feed(src, b)
}

func scanElement(s *jsonscan.Scanner) (gnpyElement, error) {
	r := record.Record{At: s.Here()}
	// flatten adds the wanted members of an object to r.
	var flatten func(owner string) error
	flatten = func(owner string) error {
		return s.Object(func(name string) error {
			switch path := owner + "/" + localName(name); path {
			case "/params", "/metadata", "/metadata/location":
				if s.Peek() == '{' {
					return flatten(path)
				}
			case "/uid", "/type", "/params/length", "/params/length_units",
				"/metadata/location/city", "/metadata/location/region", "/metadata/location/latitude", "/metadata/location/longitude":
				line := s.Line
				value, err := scanValue(s)
				r.Add(vocab.NameField(localName(name)), value, record.Scalar, line)
				return cmp.Or(err, s.Here().CheckGathered(len(r.Fields), "fields"))
			}
			return s.Skip()
		})
	}
	if err := flatten(""); err != nil {
		return gnpyElement{}, err
	}
	uid, kind := r.Require(vocab.Names{"uid"}, "element"), r.Require(vocab.Names{"type"}, "element")
	element := gnpyElement{at: r.At, city: r.Text(vocab.Names{"city"}), region: r.Text(vocab.Names{"region"}), position: gnpyPosition(&r)}
	if r.Err != nil {
		return element, r.Err
	}
	element.uid = uid.Value
	var known bool
	if element.kind, known = gnpyKinds[strings.ToLower(localName(kind.Value))]; !known {
		return element, s.At(kind.Line).Errorf("the type %.40q is not known; use Roadm, Transceiver, Fiber, RamanFiber, Edfa, Multiband_amplifier or Fused", kind.Value)
	}
	if element.kind != gnpyFibre {
		return element, nil
	}
	length, unit := r.Require(vocab.Names{"length"}, "fibre"), r.Require(vocab.Names{"length_units"}, "fibre")
	if r.Err != nil {
		return element, r.Err
	}
	if unit.Value != "km" && unit.Value != "m" {
		return element, s.At(unit.Line).Errorf(`"length_units" is %.40q; write km or m`, unit.Value)
	}
	var err error
	element.length, err = parseFibreLength(s.At(length.Line), length.Name, length.Value, unit.Value == "m")
	return element, err
}
