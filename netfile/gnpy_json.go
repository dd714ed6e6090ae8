package netfile

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/network"
)

func init() {
	register(format{name: "gnpy", title: "GNPy", evidence: signature, detect: isGNPyJSON, parse: parseGNPyJSON})
}

// gnpyWrapper holds the topology in the YANG form of the file.
const gnpyWrapper = "gnpy-network-topology:topology"

// isGNPyJSON stops at the first key that settles it, and looks only at the start of the file.
func isGNPyJSON(src *source) (found bool) {
	s := scanJSON(src.opening(1 << 20))
	_ = s.object(func(name string) error { // a broken file is for a parser to report
		switch name {
		case gnpyWrapper:
			found = true
			return errSeenEnough
		case "nodes", "edges", "links", "features", "networks":
			return errSeenEnough
		case "elements", "connections":
			return s.list(func() error {
				return cmp.Or(s.object(func(name string) error {
					if found = name == "uid" || name == "from_node"; found {
						return errSeenEnough
					}
					return s.skip()
				}), errSeenEnough)
			})
		}
		return s.skip()
	})
	return found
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
	at                place
	uid, city, region string
	kind              gnpyKind
	position          network.Optional[network.Point]
	length            network.Amount
}

func (e *gnpyElement) endsChains() bool { return e.kind == gnpyROADM || e.kind == gnpyTransceiver }

func parseGNPyJSON(src *source, b *builder) error {
	var elements, connections *jsonScanner
	s := scanJSON(src)
	about := record{at: s.here()}
	var member func(name string) error
	member = func(name string) error {
		switch name {
		case gnpyWrapper:
			return s.object(member)
		case "elements":
			return bookmark(&elements, &s, name, s.skip)
		case "connections":
			return bookmark(&connections, &s, name, s.skip)
		case "network_name":
			return s.field(&about, nameField(labelNames[0]))
		}
		return s.skip()
	}
	if err := s.object(member); err != nil {
		return err
	}
	if s.peek() != 0 {
		return s.expected("the end of the file")
	}
	if elements == nil || connections == nil {
		return src.at(0).errorf(`this JSON is not a GNPy topology; it needs the lists "elements" and "connections"`)
	}
	if err := b.describe(&about); err != nil {
		return err
	}
	graph := newGNPyGraph()
	err := elements.list(func() error {
		element, err := scanGNPyElement(elements)
		if err != nil {
			return err
		}
		return graph.add(element)
	})
	if err != nil {
		return err
	}
	if err := connections.records(graph.connect); err != nil {
		return err
	}
	return graph.contract(b).feed(src, b)
}

func scanGNPyElement(s *jsonScanner) (gnpyElement, error) {
	r := record{at: s.here()}
	// flatten adds the wanted members of an object to r.
	var flatten func(owner string) error
	flatten = func(owner string) error {
		return s.object(func(name string) error {
			switch path := owner + "/" + name; path {
			case "/params", "/metadata", "/metadata/location":
				if s.peek() == '{' {
					return flatten(path)
				}
			case "/uid", "/type", "/params/length", "/params/length_units",
				"/metadata/location/city", "/metadata/location/region", "/metadata/location/latitude", "/metadata/location/longitude":
				return s.field(&r, nameField(name))
			}
			return s.skip()
		})
	}
	if err := flatten(""); err != nil {
		return gnpyElement{}, err
	}
	uid, kind := r.require(names{"uid"}, "element"), r.require(names{"type"}, "element")
	element := gnpyElement{at: r.at, city: r.text(names{"city"}), region: r.text(names{"region"}), position: gnpyPosition(&r)}
	if r.err != nil {
		return element, r.err
	}
	element.uid = uid.value
	var known bool
	if element.kind, known = gnpyKinds[strings.ToLower(kind.value)]; !known {
		return element, s.at(kind.line).errorf("the type %.40q is not known; use Roadm, Transceiver, Fiber, RamanFiber, Edfa, Multiband_amplifier or Fused", kind.value)
	}
	if element.kind != gnpyFibre {
		return element, nil
	}
	length, unit := r.require(names{"length"}, "fibre"), r.require(names{"length_units"}, "fibre")
	if r.err != nil {
		return element, r.err
	}
	if unit.value != "km" && unit.value != "m" {
		return element, s.at(unit.line).errorf(`"length_units" is %.40q; write km or m`, unit.value)
	}
	var err error
	element.length, err = parseFibreLength(s.at(length.line), length.name, length.value, unit.value == "m")
	return element, err
}
