package sndlib

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/xmlscan"
	"github.com/backhoe/backhoe/network"
)

type xmlScanner struct {
	*xmlscan.Scanner
	sndlibNetwork
	strays xmlscan.Strays
}

// sndlibPart says how to read the children of one name. Only an item of a list may repeat.
type sndlibPart struct {
	name    string
	read    func(xmlscan.Element) error
	repeats bool
}

// DetectXML goes by the outermost element.
func DetectXML(src *input.Source) bool { return xmlscan.RootName(src) == "network" }

// ParseXML reads the XML form.
func ParseXML(src *input.Source, b *build.Builder) error {
	n, err := readXML(src, b)
	if err != nil {
		return err
	}
	if len(n.nodes) == 0 {
		return n.root.Errorf("this <network> has no <node> in <networkStructure> and <nodes>, as SNDlib's do; add them, or export it as GraphML")
	}
	return n.build(src, b)
}

func readXML(src *input.Source, b *build.Builder) (*sndlibNetwork, error) {
	s := xmlScanner{Scanner: xmlscan.New(src)}
	if err := s.Document(s.document); err != nil {
		return nil, err
	}
	s.strays.Warn(b)
	return &s.sndlibNetwork, nil
}

// parts reads the children of the current element, in any order.
func (s *xmlScanner) parts(parts ...sndlibPart) error {
	lines := make([]int, len(parts))
	return s.Children(func(e xmlscan.Element) error {
		for i, part := range parts {
			if part.name != e.Name {
				continue
			}
			if lines[i] > 0 && !part.repeats {
				return e.At.Errorf("<%s> is also on line %d; keep one of the two", e.Name, lines[i])
			}
			lines[i] = e.At.Line
			return cmp.Or(part.read(e), s.checkSize(e.At))
		}
		return s.strays.Skip(s.Scanner, e)
	})
}

func (s *xmlScanner) group(name string, parts ...sndlibPart) sndlibPart {
	return sndlibPart{name: name, read: func(xmlscan.Element) error { return s.parts(parts...) }}
}

func (s *xmlScanner) ignored(name string) sndlibPart {
	return sndlibPart{name: name, read: func(xmlscan.Element) error { return s.Skip() }}
}

func (s *xmlScanner) word(name string, into *string) sndlibPart {
	return sndlibPart{name: name, read: func(e xmlscan.Element) (err error) {
		*into, err = s.PlainText(e)
		return err
	}}
}

func (s *xmlScanner) amount(name string, use func(network.Amount)) sndlibPart {
	return sndlibPart{name: name, read: func(e xmlscan.Element) error {
		text, err := s.PlainText(e)
		if err != nil {
			return err
		}
		if text == "" {
			return e.At.Errorf("<%s> is empty; fill it in", name)
		}
		amount, err := record.ParseAmount(e.At, name, text)
		use(amount)
		return err
	}}
}

func (s *xmlScanner) document(root xmlscan.Element) error {
	s.root = root.At
	return s.parts(
		s.ignored("meta"),
		s.group("networkStructure", sndlibPart{name: "nodes", read: s.nodeList}, s.group("links", sndlibPart{"link", s.link, true})),
		s.group("demands", sndlibPart{"demand", s.demand, true}),
	)
}

func (s *xmlScanner) nodeList(e xmlscan.Element) error {
	switch kind := e.Attribute("coordinatesType"); strings.ToLower(kind) {
	case "geographical":
		s.surface = record.Globe
	case "pixel":
		s.surface = record.Plane
	case "":
		s.surface = record.Unstated
	default:
		return e.At.Errorf(`coordinatesType is %.40q; write "geographical" or "pixel"`, kind)
	}
	return s.parts(sndlibPart{"node", s.node, true})
}

func (s *xmlScanner) node(e xmlscan.Element) error {
	node := sndlibNode{id: e.Attribute("id"), line: e.At.Line}
	err := s.parts(s.group("coordinates", s.word("x", &node.x), s.word("y", &node.y)))
	s.nodes = append(s.nodes, node)
	return err
}

func (s *xmlScanner) link(e xmlscan.Element) error {
	link := sndlibLink{id: e.Attribute("id"), line: e.At.Line}
	module := func(e xmlscan.Element) error {
		priced := false
		err := s.parts(s.ignored("capacity"), s.amount("cost", func(cost network.Amount) { priced = true; link.offerModule(cost) }))
		if err == nil && !priced {
			return e.At.Errorf("this <addModule> has no <cost>; fill it in")
		}
		return err
	}
	err := s.parts(
		s.word("source", &link.source),
		s.word("target", &link.target),
		s.amount("routingCost", func(cost network.Amount) { link.routingCost = cost }),
		s.amount("setupCost", func(cost network.Amount) { link.setupCost = cost }),
		s.group("preInstalledModule", s.amount("capacity", func(capacity network.Amount) { link.installed = capacity }), s.ignored("cost")),
		s.group("additionalModules", sndlibPart{"addModule", module, true}),
	)
	s.links = append(s.links, link)
	return err
}

func (s *xmlScanner) demand(e xmlscan.Element) error {
	demand := sndlibDemand{line: e.At.Line}
	var hopLimit string
	path := func(e xmlscan.Element) error {
		s.notePathLimit(e.At)
		return s.Skip()
	}
	err := s.parts(
		s.word("source", &demand.source),
		s.word("target", &demand.target),
		s.word("demandValue", &demand.value),
		s.amount("routingUnit", func(unit network.Amount) { s.noteRoutingUnit(unit, e.At) }),
		s.word("maxPathLength", &hopLimit),
		s.group("admissiblePaths", sndlibPart{"admissiblePath", path, true}),
	)
	if hopLimit != "" && !strings.EqualFold(hopLimit, "UNLIMITED") {
		s.notePathLimit(e.At)
	}
	s.demands = append(s.demands, demand)
	return err
}
